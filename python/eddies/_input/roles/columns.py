"""Which column of a table plays which role."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.table import Table
from eddies._input.forms.weights import RawWeights, checked_weights
from eddies._input.request import Columns, chosen_columns, picked
from eddies._input.roles.names import (
    ENDS,
    INDEX,
    SYNONYMS,
    Roles,
    hinted,
    is_member,
    is_stacked,
    is_time,
    listing,
    may_weigh,
    name_words,
    role_of,
)
from eddies._input.roles.weights import refuse_words, unused_numbers
from eddies._input.spelling import plain
from eddies._labels import Column
from eddies._options import show


def named_roles(names: Sequence[Hashable], roles: Sequence[str], chosen: Columns | None) -> Roles:
    """The columns that the user chose, or that their names give, for some of the ``roles``."""
    found: Roles = {}
    for role, choice in (chosen or {}).items():
        if role not in roles and (role not in SYNONYMS or role in picked(chosen)):
            raise _unknown_role(role, roles)
        found[role] = _positions(names, role, choice, many=role == "node")
    for at in free_columns(names, found):
        if plain(names[at]) in roles:
            found.setdefault(plain(names[at]), [at])
    settled = set(found)
    for at in free_columns(names, found):
        member = "edge" in roles and is_member(names[at])
        named = "node" if member else role_of(names[at])
        if named is None or named not in roles or named in settled:
            continue
        if named in found and not member:
            both = f"{show(names[found[named][0]])} and {show(names[at])}"
            raise InputError(
                f"columns {both} could both be the {named}; choose with columns={{{named!r}: ...}}"
            )
        found.setdefault(named, []).append(at)
    if "stringId_A" in names and "score" in names:  # As STRING's web service calls the weight.
        found.setdefault("weight", [names.index("score")])
    return found


def _unknown_role(role: str, roles: Iterable[str]) -> InputError:
    return InputError(f"columns names the role {show(role)}; choose from {', '.join(roles)}")


def _positions(names: Sequence[Hashable], role: str, choice: Any, many: bool = False) -> list[int]:
    if len(chosen_columns(choice)) > 1 and not many:
        raise InputError(f"the role {show(role)} takes one column")
    return [_position(names, name) for name in chosen_columns(choice)]


def _position(names: Sequence[Hashable], name: Hashable) -> int:
    """Where the column stands that the user means by a name or a number."""
    if name in names:
        return names.index(name)
    if isinstance(name, int) and 0 <= name < len(names):
        return name
    alike = [at for at, other in enumerate(names) if plain(other) == plain(name)]
    if len(alike) != 1:
        raise InputError(f"there is no column {show(name)} among {listing(names)}")
    return alike[0]


def free_columns(names: Sequence[Hashable], found: Roles) -> list[int]:
    taken = {at for columns in found.values() for at in columns}
    return [at for at in range(len(names)) if at not in taken]


def unused(names: Sequence[Hashable], found: Roles) -> list[int]:
    """The columns without a role, but for those that are known to have none, such as a date."""
    return [
        at
        for at in free_columns(names, found)
        if role_of(names[at]) != "other" or (names[at] == "level_0" and is_stacked(names))
    ]


def _fill_by_position(
    names: Sequence[Hashable], found: Roles, missing: list[str], numeric: set[int]
) -> list[str]:
    """Give the ``missing`` roles to the unused columns, in order, if that leaves no choice.

    Returns the roles that went to a column whose name says otherwise.
    """
    for role, at in hinted(names).items():
        if role in missing and at in free_columns(names, found):
            found[role] = [at]
    missing = [role for role in missing if not found.get(role)]
    if not missing:
        spare = unused(names, found)
        if "weight" not in found and len(spare) == 1 and spare[0] in numeric:
            found["weight"] = [at for at in spare if may_weigh(names[at])]
        return []
    free = unused(names, found)
    if len(free) < len(missing):
        free = free_columns(names, found)
        named = [at for at in free if not INDEX.fullmatch(plain(names[at]))]
        free = named if len(named) >= len(missing) else free
    known = [at for at in free if role_of(names[at]) and names[at] != "level_0"]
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
        raise _open_roles(names, missing)
    found.update({role: [at] for role, at in zip(missing, free, strict=True)})
    return [role for role in missing if _contradicts(names[found[role][0]], role)]


def _contradicts(name: Hashable, role: str) -> bool:
    named, words = role_of(name), name_words(name)
    if role == "layer":
        return named not in (None, "other") or any(words & marks for marks in ENDS.values())
    if "layer" in words or is_time(name) or named in ("weight", "edge_weight"):
        return role not in ("edge", "from_layer", "to_layer") or named == "weight"
    if role in ("edge", "node"):
        return named in ("source", "target", "edge", "node")
    return role in ENDS and any(words & marks for end, marks in ENDS.items() if end != role)


def completed(table: Table, found: Roles, needed: Sequence[str]) -> Roles:
    """Complete the roles that names gave, and record the choice."""
    missing = [role for role in needed if not found.get(role)]
    numeric = {at for at in unused(table.names, found) if table.is_numeric(at)}
    is_weight_named = "weight" in found
    for role in _fill_by_position(table.names, found, missing, numeric) if missing else ():
        table.source.warn(
            f"took column {show(table.names[found[role][0]])} for the {role} by its position, "
            f"against its name; choose with columns={{{role!r}: ...}}"
        )
    if not is_weight_named and found.get("weight") and _counts_rows(table, found):
        found["weight"] = []
    for at in () if is_weight_named else found.get("weight", ()):
        if at not in numeric:
            cells = [row[at] for row in table.head(100) if len(row) > at]
            refuse_words(cells, f"column {show(table.names[at])}", table.request)
    spare = [at for at in unused(table.names, found) if at in numeric]
    spare = [at for at in spare if may_weigh(table.names[at]) and plain(table.names[at]) != "sign"]
    if spare and not is_weight_named and not found.get("weight") and "edge_weight" not in found:
        table.source.warn(unused_numbers("column", [table.names[at] for at in spare]))
    _record(table, found)
    return found


def _counts_rows(table: Table, found: Roles) -> bool:
    """Whether the column taken for the weights comes first and numbers the rows."""
    if found["weight"] != [0] or len(table) < 2:
        return False
    labels: Sequence[Any] = table.labels([0])[0].labels
    is_whole = len(labels) == len(table) and set(map(type, labels)) == {int}
    return is_whole and list(labels) == sorted(labels)


def named_columns(
    table: Table, synonyms: Mapping[str, str], chosen: Columns | None, *forms: tuple[str, ...]
) -> Roles:
    """The column of each role that has one. All the roles of one of the ``forms`` must have one.

    If as many columns are left as the first form lacks, they fill it in order.
    """
    chosen = chosen or {}
    for role in chosen.keys() - synonyms.keys():
        raise _unknown_role(role, synonyms)
    given = {role: _positions(table.names, role, choice) for role, choice in chosen.items()}
    found = {role: columns for role, columns in given.items() if columns}
    for role in (role for role in synonyms if role not in chosen):
        free = {plain(table.names[at]): at for at in free_columns(table.names, found)}
        if names := [name for name in (plain(role), *synonyms[role].split()) if name in free]:
            found[role] = [free[names[0]]]
    spare = free_columns(table.names, found)
    is_complete = any(found.keys() >= {*form} for form in forms)
    missing = [] if is_complete else [role for role in forms[0] if role not in found]
    if len(spare) == len(missing):
        found |= {role: [at] for role, at in zip(missing, spare, strict=True)}
    elif missing:
        raise _open_roles(table.names, missing)
    elif not any("weight" in role for role in (*found, *chosen)):
        numeric = [table.names[at] for at in spare if table.is_numeric(at)]
        if amounts := [*filter(may_weigh, numeric)]:
            table.source.warn(unused_numbers("column", amounts))
    _record(table, found)
    return found


def _open_roles(names: Sequence[Hashable], missing: list[str]) -> InputError:
    example = ", ".join(f"{role!r}: ..." for role in missing)
    return InputError(
        f"cannot tell which of the columns {listing(names)} holds the "
        f"{' and the '.join(missing)}; name them with columns={{{example}}}"
    )


def _record(table: Table, found: Roles) -> None:
    roles = [f"{role} = {show(table.names[at])}" for role in found for at in found[role]]
    table.source.notes.append(f"columns: {', '.join(roles)}")
    table.source._roles |= {role: table.names[at] for role in found for at in found[role]}
    table.source.drop("unused columns", len(table.names) - len(roles))


def weights_in(table: Table, found: Roles, role: str = "weight") -> RawWeights:
    """The weights in the column of a role, if it has one."""
    return table.weights(found[role][0]) if found.get(role) else None


def group_weights(
    table: Table, groups: Column, values: RawWeights, what: str, signed: bool = True
) -> RawWeights:
    """The weight of each hyperedge or path, on which all its rows must agree."""
    if values is None:
        return None
    by_row = checked_weights(values, len(table), lambda row: f"{what} {groups.show(row)}", signed)
    weights = np.ones(len(groups.labels))
    weights[groups.ids] = by_row
    if (differs := weights[groups.ids] != by_row).any():
        row = int(differs.argmax())
        raise InputError(f"{table.place(row)}: {what} {groups.show(row)} has two weights")
    return weights
