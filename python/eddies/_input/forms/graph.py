"""A graph whose links carry attributes, from a file or from another library."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import Rows

Record: TypeAlias = dict[str, Any]


class Attributes(NamedTuple):
    """The attributes of links. A value is ``None`` where a link lacks it."""

    names: Sequence[Hashable]
    values: Callable[[Hashable], list[Any]]
    seen: Callable[[Hashable], list[Any]]
    """The values that occur, in a time that depends only on the links that give one."""

    @classmethod
    def of_records(
        cls, records: Sequence[Mapping[Any, Any]], defaults: Sequence[Mapping[Any, Any]] = ()
    ) -> Self:
        """From a record for each link, and each one's ``defaults``, which many of them share."""
        shared = [*{id(default): default for default in defaults}.values()] or [{}]
        given: dict[Hashable, list[Any]] = {name: [] for default in shared for name in default}
        for record in records:
            for name, value in record.items():
                given.setdefault(name, []).append(value)

        def values(name: Hashable) -> list[Any]:
            if not defaults:
                return [record.get(name) for record in records]
            return [r.get(name, d.get(name)) for r, d in zip(records, defaults, strict=True)]

        def seen(name: Hashable) -> list[Any]:
            is_everywhere = len(given[name]) == len(records)
            return given[name] + [default.get(name) for default in shared if not is_everywhere]

        return cls(list(given), values, seen)


class Graph(NamedTuple):
    """Links among one set of labels, or hyperedges."""

    links: Rows | Incidences
    attributes: Attributes
    one_way: bool | list[bool | None] = False
    """Whether all links are directed; or whether each is, if it says."""
    marks: Sequence[object] = (None,)
    """Each node's attribute ``bipartite`` or ``type``."""
    names: Mapping[Hashable, str] = {}
