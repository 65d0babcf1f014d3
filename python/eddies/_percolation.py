"""The two forms of hyperedge percolation (Kovács, Benedek and Palla, 2025)."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from eddies import _core
from eddies._arrays import Ids, Offsets
from eddies._data import Hypergraph
from eddies._data.convert import unweighted_hypergraph
from eddies._data.incidences import HypergraphArrays
from eddies._errors import InputError, warn
from eddies._labels import Labels, label_order
from eddies._options import finite, integer, thread_count
from eddies._results.cover import Cover
from eddies._results.members import Members

_MAX_SIZE = 10**18
_SIZES_LISTED = 12


def percolate_large(
    hypergraph: Hypergraph | Any,
    min_size: int,
    shared: int | None = None,
    *,
    threads: int | None = None,
) -> Cover:
    """Overlapping communities made of large hyperedges, for data whose small ones are noise.

    A community is the union of a connected set of adjacent hyperedges, unless it lies inside
    another. Weights play no part.

    Args:
        hypergraph: The data, which may be XGI's or HyperNetX's. A graph's links count as pairs.
        min_size: Hyperedges with fewer members are left out.
        shared: How many nodes adjacent hyperedges have in common: from 1 to ``min_size - 1``,
            which is the default.
        threads: How many cores to use; all by default.

    >>> cover = percolate_large(Hypergraph([[1, 2, 3], [2, 3, 4], [4, 5, 6], [6, 7]]), 3)
    >>> [sorted(community) for community in cover.communities], cover.unassigned
    ([[1, 2, 3, 4], [4, 5, 6]], frozenset({7}))
    """
    min_size = integer("min_size", min_size, 2, _MAX_SIZE)
    shared = min_size - 1 if shared is None else integer("shared", shared, 1, min_size - 1)
    job = _core.Job(thread_count(threads))
    return _percolate(
        hypergraph,
        lambda arrays: _core.percolation.large(arrays, min_size, shared, job),
        {"method": "large", "min_size": min_size, "shared": shared},
        f"{min_size} members or more",
    )


def percolate_small(
    hypergraph: Hypergraph | Any, max_size: int, fraction: float, *, threads: int | None = None
) -> Cover:
    """Overlapping communities made of small hyperedges, for data whose large ones are noise.

    A community grows from one hyperedge until no other joins. One that lies inside another is
    dropped. Weights play no part.

    Args:
        hypergraph: The data, which may be XGI's or HyperNetX's. A graph's links count as pairs.
        max_size: Hyperedges with more members, or with under two, are left out.
        fraction: A hyperedge joins when ``floor(fraction * size)`` of its members are inside.
            It is at least 0.5 and below 1.
        threads: How many cores to use; all by default.

    >>> hypergraph = Hypergraph([[1, 2, 3], [2, 3, 4], [4, 5, 6], [1, 2, 5, 6, 7]])
    >>> [sorted(community) for community in percolate_small(hypergraph, 3, 0.75).communities]
    [[1, 2, 3, 4], [4, 5, 6]]
    """
    max_size, fraction = integer("max_size", max_size, 2, _MAX_SIZE), finite("fraction", fraction)
    job = _core.Job(thread_count(threads))
    return _percolate(
        hypergraph,
        lambda arrays: _core.percolation.small(arrays, max_size, fraction, job),
        {"method": "small", "max_size": max_size, "fraction": fraction},
        f"from 2 to {max_size} members",
    )


def _percolate(
    hypergraph: Any,
    form: Callable[[HypergraphArrays], tuple[Offsets, Ids, Ids]],
    settings: dict[str, Any],
    wanted: str,
) -> Cover:
    hypergraph = unweighted_hypergraph(hypergraph)
    if not isinstance(hypergraph, Hypergraph):
        raise InputError(
            f"percolation needs a Hypergraph, not a {type(hypergraph).__name__}; "
            "build one with eddies.Hypergraph(edges)"
        )
    hypergraph._require_nodes()
    # Numbering the nodes by label orders communities of one size alike for any order of input.
    arrays, order = hypergraph._arrays, _order(hypergraph.nodes)
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order), dtype=np.uint32)
    offsets, ranks, core_of = form(arrays._replace(members=rank.take(arrays.members)))
    if not len(core_of):
        warn(f"the cover is empty: no hyperedge has {wanted}; {_existing_sizes(arrays)}")
    members = Members(offsets, order.take(ranks), core_of)
    return Cover._from_members(members, hypergraph.nodes, hypergraph.names, settings)


def _order(labels: Labels) -> Ids:
    """``label_order``, but in numpy for integers that fit."""
    if set(map(type, labels)) == {int}:
        with suppress(OverflowError):
            return np.fromiter(labels, np.int64, len(labels)).argsort().astype(np.uint32)
    return label_order(labels)


def _existing_sizes(arrays: HypergraphArrays) -> str:
    sizes = [str(size) for size in np.unique(np.diff(arrays.offsets))]
    if len(sizes) > _SIZES_LISTED:
        sizes[_SIZES_LISTED // 2 : -_SIZES_LISTED // 2] = ["..."]
    return f"the sizes that exist are {', '.join(sizes)}" if sizes else "there are no hyperedges"
