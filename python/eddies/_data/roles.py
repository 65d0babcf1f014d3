"""Decide which column of a table plays which role."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

from eddies._errors import InputError
from eddies._options import show

Columns: TypeAlias = Mapping[str, Hashable | list[Hashable]]
"""The user's choice: a name or position for a role, ``None`` for no column, a list for members."""

Roles: TypeAlias = dict[str, list[int]]

_SYNONYMS = {
    "source": "source from src u i sender origin fromnodeid fromnode sourceid sourcenode",
    "target": "target to dst dest v j receiver recipient destination tonodeid tonode targetid "
    "targetnode",
    "left": "left leftnode",
    "right": "right rightnode",
    "layer": "layer layerid",
    "from_layer": "fromlayer layerfrom sourcelayer layer1",
    "to_layer": "tolayer layerto targetlayer layer2",
    "state": "state stateid",
    "edge": "edge edges edgeid hyperedge hyperedges hyperedgeid paper paperid publication article "
    "doi group groupid team event basket",
    "node": "node nodes nodeid vertex member members memberid author authors authorid person "
    "participant participants user item items",
    "weight": "weight weights w value count strength memberweight nodeweight gamma combinedscore",
    "edge_weight": "edgeweight hyperedgeweight omega",
    "other": "id index time timestamp date year type label note notes comment comments remarks "
    "description title",
}
_ROLE_OF = {name: role for role, names in _SYNONYMS.items() for name in names.split()}
_NUMBERED = {"node1": "source", "nodea": "source", "node2": "target", "nodeb": "target"}
_LISTS = {"authors", "members", "participants"}
_RELATIONS = {
    "layer",
    "layerid",
    "relation",
    "relationship",
    "interaction",
    "type",
    "edgetype",
    "direction",
    "sign",
}
_INDEX = re.compile(r"|unnamed\d+|indexlevel\d+|level0|rowid|rownames?|rownr")
_NO_AMOUNTS = {"id", "key", "index", "idx", "t", "time", "timestamp", "date", "datetime", "year"}
_TIMES = {"t", "time", "timestamp", "date", "datetime", "day", "year"}
_ENDS = {
    "source": {"from", "source", "src", "origin", "sender"},
    "target": {"to", "target", "dst", "dest", "destination", "receiver", "recipient"},
}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_MEMBER = re.compile(r"(node|member|author|person|item)\d+")


def check_columns(columns: object) -> None:
    """Refuse a choice of columns that does not say their roles."""
    if columns is not None and not isinstance(columns, Mapping):
        raise InputError(
            f"columns must map roles to columns, as in {{'source': 'caller'}}, not {show(columns)}"
        )


def with_weight(columns: Columns | None, weight: Hashable) -> Columns | None:
    """The choice of columns, with a constructor's ``weight`` unless that is the default."""
    check_columns(columns)
    if isinstance(weight, str) and weight == "weight":
        return columns
    if not isinstance(weight, str | int | tuple | None) or isinstance(weight, bool):
        raise InputError(
            f"weight must name an attribute or a column, or be None, not {show(weight)}"
        )
    if (columns or {}).get("weight", weight) != weight:
        raise InputError("weight and columns name different weights; pass one of them")
    return {**(columns or {}), "weight": weight}


def picked(chosen: Columns | None) -> set[str]:
    """The roles that the user gave a column, and did not switch off."""
    return {role for role, choice in (chosen or {}).items() if choice not in (None, [])}


def is_unweighted(chosen: Columns | None) -> bool:
    """Whether the user switched the weights off."""
    return "weight" in (chosen or {}) and "weight" not in picked(chosen)


def refuse_columns(chosen: Columns | None, what: str) -> None:
    """Refuse a column that was chosen where there are none."""
    for role in sorted(picked(chosen)):
        choice = show((chosen or {})[role])
        raise InputError(f"there is no column {choice} for the {role} in {what}; leave it out")


def refuse_names(chosen: Columns | None) -> None:
    """Refuse a column that was chosen by name where columns have only positions."""
    for choice in (chosen or {}).values():
        for name in choice if isinstance(choice, list) else [choice]:
            if isinstance(name, str) and not name.isdigit():
                raise InputError(
                    f"there is no column {show(name)}: no row of names was found; give positions "
                    "from 0, or pass header=True"
                )


def plain(name: object) -> str:
    """A column's name without case, blanks and punctuation."""
    return re.sub(r"[\W_]+", "", str(name)).casefold()


def role_of(name: object) -> str | None:
    """The role that a column's name suggests; ``"other"`` for a known name that has none."""
    key = plain(name)
    if _INDEX.fullmatch(key) and (key or not str(name).strip()):
        return "other"
    return _ROLE_OF.get(key) or _NUMBERED.get(key) or ("node" if _MEMBER.fullmatch(key) else None)


def _words(name: object) -> set[str]:
    return {word.lower() for word in _WORD.findall(str(name))}


def may_weigh(name: object) -> bool:
    """Whether numbers under a name could be amounts, and not ids, times or a frame's index."""
    return role_of(name) != "other" and not _words(name) & _NO_AMOUNTS


def is_relation(name: object) -> bool:
    """Whether a name is that of a link's kind."""
    return plain(name) in _RELATIONS


def is_pair(names: Sequence[Hashable]) -> bool:
    """Whether the first two names are one word numbered, as ``protein1`` and ``protein2`` are."""
    keys = [*map(plain, names), ""]
    stem = keys[0][:-1]
    is_word = (len(stem) > 2 or stem == "id") and stem.isalpha() and not _is_member(keys[0])
    return is_word and any(
        keys[:2] == [stem + first, stem + second] and stem + third not in keys
        for first, second, third in ("123", "abc")
    )


def _is_time_or_index(name: object) -> bool:
    return bool(
        _INDEX.fullmatch(plain(name)) or (_words(name) & _TIMES and not plain(name).endswith("1"))
    )


def hinted(names: Sequence[Hashable]) -> dict[str, int]:
    """The ends of links by a word of their names, as in ``to_id``, where each has one column."""
    found: Roles = {}
    for at, name in enumerate(names):
        words = _words(name)
        ends = [end for end, marks in _ENDS.items() if words & marks]
        if len(ends) == 1 and not words & {"time", "date", "year", "weight", "type"}:
            layer = "from_layer" if ends == ["source"] else "to_layer"
            found.setdefault(layer if "layer" in words else ends[0], []).append(at)
    first = next((at for at, name in enumerate(names) if not _is_time_or_index(name)), 0)
    if not found and is_pair(names[first:]):
        return {"source": first, "target": first + 1}
    return {
        role: found[role][0]
        for pair in (("source", "target"), ("from_layer", "to_layer"))
        if all(len(found.get(role, ())) == 1 for role in pair)
        for role in pair
    }


def names_two_layers(names: Sequence[Hashable], chosen: Columns | None) -> bool:
    """Whether each end of a link has a layer of its own."""
    roles = {*map(role_of, names), *hinted(names), *picked(chosen)}
    is_one = "layer" in picked(chosen) or not roles & {"layer", "from_layer"}
    return "to_layer" in picked(chosen) or ("to_layer" in roles and not is_one)


def kind_of(names: Sequence[Hashable], chosen: Columns | None) -> str | None:
    """The kind of data that the chosen roles, or else the columns' names, leave no doubt about."""
    named = {role_of(name) for name in names} - (set(chosen or ()) - picked(chosen))
    for roles in (picked(chosen), named):
        if roles & {"layer", "from_layer"} or (roles >= {"source", "target"} and "layer" in named):
            return "multilayer"
        if roles >= {"left", "right"}:
            return "bipartite"
        if roles >= {"edge", "node"} or sum(map(_is_member, names)) > 2:
            return "hypergraph"
        if roles >= {"source", "target"}:
            return "network"
    plains = set(map(plain, names))
    if plains & _LISTS or ("title" in plains and "node" in named):
        return "hypergraph"
    ends = hinted(names)
    return "multilayer" if "to_layer" in ends else "network" if ends else None


def row_name(names: Sequence[Hashable]) -> list[int]:
    """The column, if any, that says what a row is about: its id, or else its title."""
    return [at for key in ("id", "title") for at, name in enumerate(names) if plain(name) == key][
        :1
    ]


def _is_member(name: object) -> bool:
    return _MEMBER.fullmatch(plain(name)) is not None


def named_roles(names: Sequence[Hashable], roles: Sequence[str], chosen: Columns | None) -> Roles:
    """The columns that the user chose, or that their names give, for some of the ``roles``."""
    found: Roles = {}
    for role, choice in (chosen or {}).items():
        if role not in roles and (role not in _SYNONYMS or role in picked(chosen)):
            raise InputError(f"columns names the role {show(role)}; choose from {', '.join(roles)}")
        several = choice if isinstance(choice, list) else [] if choice is None else [choice]
        if len(several) > 1 and role != "node":
            raise InputError(f"the role {show(role)} takes one column")
        found[role] = [position(names, name) for name in several]
    for at, name in enumerate(names):
        if plain(name) in roles and at not in _taken(found):
            found.setdefault(plain(name), [at])
    settled, taken = set(found), _taken(found)
    for at, name in enumerate(names):
        member = "edge" in roles and _is_member(name)
        named = "node" if member else role_of(name)
        if named is None or named not in roles or named in settled or at in taken:
            continue
        if named in found and not member:
            both = f"{show(names[found[named][0]])} and {show(name)}"
            raise InputError(
                f"columns {both} could both be the {named}; choose with columns={{{named!r}: ...}}"
            )
        found.setdefault(named, []).append(at)
    if "stringId_A" in names and "score" in names:  # As STRING's web service calls the weight.
        found.setdefault("weight", [names.index("score")])
    return found


def position(names: Sequence[Hashable], name: Hashable) -> int:
    """Where the column stands that the user means by a name or a number."""
    if name in names:
        return names.index(name)
    if isinstance(name, int) and 0 <= name < len(names):
        return name
    alike = [at for at, other in enumerate(names) if plain(other) == plain(name)]
    if len(alike) != 1:
        raise InputError(f"there is no column {show(name)} among {listing(names)}")
    return alike[0]


def _taken(found: Roles) -> set[int]:
    return {at for columns in found.values() for at in columns}


def unused(names: Sequence[Hashable], found: Roles) -> list[int]:
    """The columns without a role, but for those that are known to have none, such as a date."""
    taken = _taken(found)
    return [at for at, name in enumerate(names) if at not in taken and role_of(name) != "other"]


def fill_by_position(
    names: Sequence[Hashable], found: Roles, missing: list[str], numeric: set[int]
) -> list[str]:
    """Give the ``missing`` roles to the unused columns, in order, if that leaves no choice.

    Returns the roles that went to a column whose name says otherwise.
    """
    for role, at in hinted(names).items():
        if role in missing and at not in _taken(found):
            found[role] = [at]
    missing = [role for role in missing if not found.get(role)]
    if not missing:
        spare = unused(names, found)
        if "weight" not in found and len(spare) == 1 and spare[0] in numeric:
            found["weight"] = [at for at in spare if may_weigh(names[at])]
        return []
    free = unused(names, found)
    if len(free) < len(missing):
        free = [at for at in range(len(names)) if at not in _taken(found)]
        named = [at for at in free if not _INDEX.fullmatch(plain(names[at]))]
        free = named if len(named) >= len(missing) else free
    known = [at for at in free if role_of(names[at]) is not None]
    words = [at for at in free if at not in numeric]
    has_spare = len(free) == len(missing) + 1
    if len(known) == len(missing):
        free = known
    elif has_spare and len(words) == len(missing):
        free, spare = words, [at for at in free if at in numeric]
        found.setdefault("weight", [at for at in spare if may_weigh(names[at])])
    elif has_spare and not found.get("weight"):
        found.setdefault("weight", [at for at in free[-1:] if may_weigh(names[at])])
        free.pop()
    if len(free) != len(missing):
        example = ", ".join(f"{role!r}: ..." for role in missing)
        raise InputError(
            f"cannot tell which of the columns {listing(names)} holds the "
            f"{' and the '.join(missing)}; name them with columns={{{example}}}"
        )
    found.update({role: [at] for role, at in zip(missing, free, strict=True)})
    return [role for role in missing if _contradicts(names[found[role][0]], role)]


def _contradicts(name: Hashable, role: str) -> bool:
    named, words = role_of(name), _words(name)
    if role == "layer":
        return named not in (None, "other") or any(words & marks for marks in _ENDS.values())
    if words & {"layer", "time", "timestamp", "date", "year"} or named in ("weight", "edge_weight"):
        return role not in ("edge", "from_layer", "to_layer") or named == "weight"
    if role in ("edge", "node"):
        return named in ("source", "target", "edge", "node")
    return role in _ENDS and any(words & marks for end, marks in _ENDS.items() if end != role)


def listing(names: Sequence[Hashable]) -> str:
    """The first names, for a message."""
    return ", ".join(map(show, names[:12])) + (", ..." if len(names) > 12 else "")
