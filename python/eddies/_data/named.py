"""The tables and files that only one constructor takes: paths, events and directed hyperedges."""

from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any, TypeVar

from eddies._data.attributes import unused_numbers
from eddies._data.roles import Columns, may_weigh, plain, position
from eddies._data.tables import Table
from eddies._errors import InputError
from eddies._options import show

_Reader = TypeVar("_Reader", bound=Callable[..., Any])
_read_file: Callable[..., Any]


def reads_sequences(read: _Reader) -> _Reader:
    """Register what reads a file of paths or events. The readers import the kinds of data."""
    global _read_file
    _read_file = read
    return read


def from_file(
    path: str | PathLike[str], what: str, build: Callable[[Any], Any], columns: Columns | None
) -> Any:
    """What ``build`` makes of the paths or the events in a file."""
    return _read_file(path, what, build, columns=columns)


def named_columns(
    table: Table, synonyms: Mapping[str, str], chosen: Columns | None, *forms: tuple[str, ...]
) -> dict[str, int]:
    """The column of each role that has one. All the roles of one of the ``forms`` must have one.

    If as many columns are left as the first form lacks, they fill it in order.
    """
    chosen = chosen or {}
    for role in chosen.keys() - synonyms.keys():
        raise InputError(f"columns names the role {show(role)}; choose from {', '.join(synonyms)}")
    found: dict[str, int] = {}
    for role, choice in chosen.items():
        if len(several := choice if isinstance(choice, list) else [choice]) > 1:
            raise InputError(f"the role {show(role)} takes one column")
        if several and choice is not None:
            found[role] = position(table.names, several[0])
    for role in (role for role in synonyms if role not in chosen):
        free = {plain(name): at for at, name in enumerate(table.names) if at not in found.values()}
        if names := [name for name in (plain(role), *synonyms[role].split()) if name in free]:
            found[role] = free[names[0]]
    spare = [at for at in range(len(table.names)) if at not in found.values()]
    is_complete = any(found.keys() >= {*form} for form in forms)
    missing = [] if is_complete else [role for role in forms[0] if role not in found]
    if len(spare) == len(missing):
        found |= zip(missing, spare, strict=True)
    elif missing:
        example = ", ".join(f"{role!r}: ..." for role in missing)
        raise InputError(
            f"cannot tell which of the columns {show(list(table.names))} holds the "
            f"{' and the '.join(missing)}; name them with columns={{{example}}}"
        )
    elif not any("weight" in role for role in (*found, *chosen)):
        numeric = [table.names[at] for at in spare if table.is_numeric(at)]
        if amounts := [*filter(may_weigh, numeric)]:
            table.source.warn(unused_numbers("column", amounts))
    used = ", ".join(f"{role} = {show(table.names[at])}" for role, at in found.items())
    table.source.notes.append(f"columns: {used}")
    table.source.drop("unused columns", len(table.names) - len(found))
    return found
