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
    "weight": "weight weights w value count strength memberweight nodeweight gamma",
    "edge_weight": "edgeweight hyperedgeweight omega",
    "other": "id index time timestamp date year type label note notes comment comments remarks "
    "description title",
}
_ROLE_OF = {name: role for role, names in _SYNONYMS.items() for name in names.split()}
_NUMBERED = {"node1": "source", "nodea": "source", "node2": "target", "nodeb": "target"}
_LISTS = {"authors", "members", "participants"}
_MEMBER = re.compile(r"(node|member|author|person|item)\d+")


def check_columns(columns: object) -> None:
    """Refuse a choice of columns that does not say their roles."""
    if columns is not None and not isinstance(columns, Mapping):
        raise InputError(
            f"columns must map roles to columns, as in {{'source': 'caller'}}, not {show(columns)}"
        )


def plain(name: object) -> str:
    """A column's name without case, blanks and punctuation."""
    return re.sub(r"[\W_]+", "", str(name)).casefold()


def role_of(name: object) -> str | None:
    """The role that a column's name suggests; ``"other"`` for a known name that has none."""
    key = plain(name)
    return _ROLE_OF.get(key) or _NUMBERED.get(key) or ("node" if _MEMBER.fullmatch(key) else None)


def kind_of(names: Sequence[Hashable], chosen: Columns | None) -> str | None:
    """The kind of data that the chosen roles, or else the columns' names, leave no doubt about."""
    named = {role_of(name) for name in names}
    for roles in (set(chosen or ()), named):
        if roles & {"layer", "from_layer"} or (roles >= {"source", "target"} and "layer" in named):
            return "multilayer"
        if roles >= {"left", "right"}:
            return "bipartite"
        if roles >= {"edge", "node"} or sum(map(_is_member, names)) > 2:
            return "hypergraph"
        if roles >= {"source", "target"}:
            return "network"
    plains = set(map(plain, names))
    return "hypergraph" if plains & _LISTS or ("title" in plains and "node" in named) else None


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
        if role not in roles:
            raise InputError(f"columns names the role {show(role)}; choose from {', '.join(roles)}")
        several = choice if isinstance(choice, list) else [] if choice is None else [choice]
        if len(several) > 1 and role != "node":
            raise InputError(f"the role {show(role)} takes one column")
        found[role] = [_position(names, name) for name in several]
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
    return found


def _position(names: Sequence[Hashable], name: Hashable) -> int:
    if name in names:
        return names.index(name)
    if isinstance(name, int) and 0 <= name < len(names):
        return name
    alike = [at for at, other in enumerate(names) if plain(other) == plain(name)]
    if len(alike) != 1:
        raise InputError(f"there is no column {show(name)} among {_listing(names)}")
    return alike[0]


def _taken(found: Roles) -> set[int]:
    return {at for columns in found.values() for at in columns}


def unused(names: Sequence[Hashable], found: Roles) -> list[int]:
    """The columns without a role, but for those that are known to have none, such as a date."""
    taken = _taken(found)
    return [
        at
        for at, name in enumerate(names)
        if at not in taken and role_of(name) != "other" and name != ""
    ]


def fill_by_position(
    names: Sequence[Hashable], found: Roles, missing: list[str], numeric: set[int]
) -> None:
    """Give the ``missing`` roles to the unused columns, in order, if that leaves no choice."""
    free = unused(names, found)
    if len(free) < len(missing):
        free = [at for at in range(len(names)) if at not in _taken(found)]
    known = [at for at in free if role_of(names[at]) is not None]
    words = [at for at in free if at not in numeric]
    may_weigh = "weight" not in found and len(free) == len(missing) + 1
    if len(known) == len(missing):
        free = known
    elif may_weigh and len(words) == len(missing):
        free, found["weight"] = words, [at for at in free if at in numeric]
    elif may_weigh:
        found["weight"] = [free.pop()]
    if len(free) != len(missing):
        example = ", ".join(f"{role!r}: ..." for role in missing)
        raise InputError(
            f"cannot tell which of the columns {_listing(names)} holds the "
            f"{' and the '.join(missing)}; name them with columns={{{example}}}"
        )
    found.update({role: [at] for role, at in zip(missing, free, strict=True)})


def _listing(names: Sequence[Hashable]) -> str:
    return ", ".join(map(show, names[:12])) + (", ..." if len(names) > 12 else "")
