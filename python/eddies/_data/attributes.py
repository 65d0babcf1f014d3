"""Choose the attribute that holds the weights, by the rules for a table's columns."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

from eddies._data.roles import Columns, is_relation, listing, may_weigh, plain, role_of
from eddies._data.source import Source
from eddies._errors import InputError
from eddies._options import show


def record_weights(
    records: Sequence[Mapping[Any, Any]], chosen: Columns | None, source: Source
) -> list[Any] | None:
    """The weights of links or hyperedges, each of which has a mapping of attributes."""
    given: dict[Hashable, list[Any]] = {}
    for record in records:
        for name, value in record.items():
            given.setdefault(name, []).append(value)

    def values_of(name: Hashable) -> list[Any]:
        return [record.get(name) for record in records]

    def seen_of(name: Hashable) -> list[Any]:
        return given[name] + [None] * (len(given[name]) < len(records))

    return attribute_weights(list(given), values_of, chosen, source, seen_of)


def attribute_weights(
    names: Sequence[Hashable],
    values_of: Callable[[Hashable], list[Any]],
    chosen: Columns | None,
    source: Source,
    seen_of: Callable[[Hashable], list[Any]] | None = None,
) -> list[Any] | None:
    """The values of the chosen attribute, or of the one named like a weight; 1 where absent.

    ``seen_of`` gives the same values with one ``None`` for all absent ones, which is quicker.
    """
    chosen, seen_of = chosen or {}, seen_of or values_of
    for role, choice in chosen.items():
        if role != "weight" and choice not in (None, []):
            raise InputError(f"of a graph, columns can name only the weight, not the {show(role)}")
    for name in filter(is_relation, names if "layer" not in chosen else ()):
        if len(set(map(str, seen_of(name)))) > 1:
            source.warn(
                f"links of every {show(name)} were taken alike; "
                "pass columns={'layer': None} if that is meant"
            )
    if "weight" in chosen:
        found = _chosen(names, chosen["weight"])
    elif "weight" in names:
        found = ["weight"]
    else:
        numeric = [n for n in names if may_weigh(n) and _are_numbers(seen_of(n))]
        found = [name for name in numeric if role_of(name) in ("weight", "edge_weight")]
        if numeric and len(found) != 1:
            source.warn(unused_numbers("attribute", found or numeric))
            return None
    if not found:
        return None
    values = values_of(found[0])
    source.notes.append(f"weights from the attribute {show(found[0])}")
    if absent := sum(value is None for value in values):
        source.notes.append(f"{absent:,} without that attribute weigh 1")
    return [1.0 if value is None else _number(value) for value in values]


def _number(value: Any) -> Any:
    """Files often give a number as text."""
    try:
        return float(value) if isinstance(value, str) else value
    except ValueError:
        return value


def _chosen(names: Sequence[Hashable], choice: Any) -> list[Hashable]:
    several = choice if isinstance(choice, list) else [] if choice is None else [choice]
    if len(several) > 1:
        raise InputError("the role 'weight' takes one attribute")
    if several and several[0] not in names:
        raise InputError(
            f"there is no attribute {show(several[0])} among {listing(names) or 'none'}; "
            "name another, or None to leave the weights out"
        )
    return several


def _are_numbers(values: list[Any]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    if str in kinds:
        kinds = set(map(type, map(_number, values))) - {type(None)}
    return bool(kinds) and bool not in kinds and all(issubclass(kind, Real) for kind in kinds)


def unused_numbers(what: str, names: Sequence[Hashable]) -> str:
    """The warning that columns or attributes which may hold weights were left out."""
    names = sorted(names, key=lambda name: plain(name) == "score")
    last = show(names[-1])
    others = f", nor were {show(list(names[:-1]))}" if len(names) > 1 else ""
    return (
        f"{what} {last} was not used{others}; pass columns={{'weight': {last}}} if it holds "
        "weights, or columns={'weight': None} if not"
    )
