"""Percolate a hypergraph over a grid of settings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from eddies._data import Hypergraph
from eddies._errors import InputError
from eddies._lazy import pl
from eddies._options import finite, show
from eddies._percolation import percolate_large, percolate_small
from eddies._results.cover import Cover
from eddies._results.members import Members
from eddies._results.result import Result
from eddies._results.summary import Summary, counted, thinned
from eddies._runtime.progress import Progress
from eddies._runtime.workers import ExecutorLike, run_each

PARAMETERS = {"large": ("min_size", "shared"), "small": ("max_size", "fraction")}
_SHARES = ("largest_share", "overlapping_share", "unassigned_share")


class PercolationScan(Result):
    """A cover for each combination of two percolation settings. ``scan`` returns it."""

    def __init__(self, covers: Sequence[Cover]) -> None:
        """Not for users."""
        self._covers = covers

    @property
    def parameters(self) -> tuple[str, str]:
        """The names of the two settings."""
        return PARAMETERS[self._covers[0].settings["method"]]

    @property
    def covers(self) -> list[Cover]:
        """The covers, in the order of the table's rows."""
        return list(self._covers)

    def to_polars(self) -> pl.DataFrame:
        """A row for each cover: the two settings and the number of ``communities``.

        ``largest_share``, ``overlapping_share`` and ``unassigned_share`` are shares of all nodes.
        """
        columns = [*self.parameters, "communities", *_SHARES]
        return pl.DataFrame([*map(self._row, self._covers)], columns, orient="row")

    def _row(self, cover: Cover) -> list[float]:
        settings = [cover.settings[name] for name in self.parameters]
        return [*settings, len(cover), *(getattr(cover, share) for share in _SHARES)]

    def _summary(self) -> Summary:
        shown, note = thinned(self._covers)
        return Summary(
            [f"Percolation scan: {counted(len(self._covers), 'setting')}{note}"],
            [*self.parameters, "communities", "largest", "overlapping", "unassigned"],
            [
                [*(f"{n:,}" for n in row[:3]), *(f"{share:.1%}" for share in row[3:])]
                for row in map(self._row, shown)
            ],
        )


def scan_grid(
    hypergraph: object,
    axes: Mapping[str, Sequence[Any]],
    threads: int | None,
    executor: ExecutorLike | None,
    progress: Progress,
) -> PercolationScan:
    if not isinstance(hypergraph, Hypergraph):
        raise InputError(f"a percolation scan needs a Hypergraph, not {show(hypergraph)}")
    found = run_each(_percolate, hypergraph, _points(axes), "setting", threads, executor, progress)
    labels = hypergraph.nodes, hypergraph.names
    return PercolationScan([Cover._from_members(ids, *labels, used) for ids, used in found])


def _points(axes: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """Every combination, but for those that ask hyperedges to share all their nodes or more."""
    if tuple(axes) not in (*PARAMETERS.values(), ("min_size",)):
        raise InputError(
            "a percolation scan takes min_size with or without shared, or max_size with fraction, "
            f"not {' and '.join(axes)}"
        )
    for name, values in axes.items():
        for value in values:
            finite(name, value)
    points = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    possible = [p for p in points if "shared" not in p or p["shared"] < p["min_size"]]
    if not possible:
        raise InputError("shared must be below min_size in at least one combination")
    return possible


def _percolate(
    threads: int | None, hypergraph: Hypergraph, point: Mapping[str, Any]
) -> tuple[Members, dict[str, Any]]:
    """A cover without its labels, which need not travel back."""
    if "min_size" in point:
        cover = percolate_large(hypergraph, **point, threads=threads)
    else:
        cover = percolate_small(hypergraph, **point, threads=threads)
    return cover._members, cover.settings
