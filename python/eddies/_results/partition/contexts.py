"""The hyperedges or layers through which each module's flow passes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._columns import label_column
from eddies._data import Hypergraph
from eddies._errors import InputError
from eddies._flow import Flow, walk_of
from eddies._lazy import pl
from eddies._options import integer, mapping, show
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.solution import Solution
from eddies._results.partition.tables import path_column

Context = Literal["hyperedge", "layer"]


class _Parts(NamedTuple):
    """Each state's flow, divided among hyperedges or layers."""

    labels: Sequence[Hashable]
    states: Ids
    contexts: Ids
    flows: Floats


def check(flow: Flow, context: Context) -> None:
    """Refuse a flow that has no hyperedges, or no layers."""
    if context == "hyperedge" and not isinstance(flow.data, Hypergraph):
        raise InputError(f"hyperedges need a Hypergraph, not a {type(flow.data).__name__}")
    if context == "layer" and walk_of(flow).states.kind != "layer":
        raise InputError("layers need a partition of a multilayer flow")


def _parts(solution: Solution, context: Context) -> _Parts:
    states, visits = solution.states, solution.flows.visits
    visits = visits if visits.sum() > 0 else np.ones(len(visits))
    if context == "hyperedge" or states.kind != "layer":
        check(solution.flow, context)
    if states.kind == "layer":
        tagged = np.flatnonzero(states.tags != NONE).astype(np.uint32)
        return _Parts(states.tag_labels, tagged, states.tags[tagged], visits[tagged])
    data = cast(Hypergraph, solution.flow.data)
    _, offsets, members, _, weights = data._arrays
    sizes = np.diff(offsets)
    pulls = np.where(sizes > 1, weights / weights.max(), 0)
    if (bias := solution.flow.options["size_bias"]) is not None:
        pulls = pulls * np.maximum(sizes - 1.0, 1) ** (bias + 1)
    edges = np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes)
    odds = pulls[edges] / np.maximum(np.bincount(members, pulls[edges])[members], 1e-300)
    # In these walks, node i is state i.
    return _Parts(data.edge_ids, members, edges, visits[members] * odds)


def _strongest(parts: _Parts, module_of: Ids, top: int) -> tuple[Ids, Ids, Floats]:
    """Rows of a module, one of its strongest contexts, and that one's share of its flow."""
    pairs = module_of[parts.states].astype(np.uint64) << np.uint64(32) | parts.contexts
    pairs, row_of = np.unique(pairs, return_inverse=True)
    modules, flows = (pairs >> np.uint64(32)).astype(np.uint32), np.bincount(row_of, parts.flows)
    order = np.lexsort((-flows, modules))
    order = order[(np.arange(len(order)) - np.searchsorted(modules, modules) < top)]
    order = order[flows[order] > 0]
    shares = flows[order] / np.bincount(modules, flows)[modules[order]]
    return modules[order], pairs[order].astype(np.uint32), shares


def _named(labels: Sequence[Hashable], names: Mapping[Any, Hashable] | None) -> list[Hashable]:
    given = mapping("names", names)
    if given and given.keys().isdisjoint(labels):
        raise InputError(
            f"names has keys such as {show(next(iter(given)))}, but the labels to name look like "
            f"{show(labels[0])}"
        )
    return [given.get(label, label) for label in labels]


def table(
    solution: Solution,
    context: Context,
    level: Level,
    top: int,
    names: Mapping[Any, Hashable] | None,
) -> pl.DataFrame:
    parts = _parts(solution, context)
    top = integer("top", top, 1, NONE)
    modules, contexts, shares = _strongest(parts, solution.at_level(level), top)
    column = label_column(context, _named(parts.labels, names), contexts)
    return pl.DataFrame([path_column(solution, modules), column, pl.Series("share", shares)])


def module_names(
    solution: Solution, context: Context, top: int, names: Mapping[Any, Hashable] | None
) -> dict[int, Hashable]:
    """A name for every module with flow, at every level."""
    parts, top = _parts(solution, context), integer("top", top, 1, NONE)
    texts = [
        f"{context} {label}" if isinstance(label, int | np.integer) else str(label)
        for label in _named(parts.labels, names)
    ]
    hierarchy = solution.hierarchy
    found: dict[int, list[str]] = {}
    for level in range(1, hierarchy.depth + 1):
        modules, contexts, _ = _strongest(parts, hierarchy.at_level(level), top)
        here = hierarchy.depths[modules] == level
        for module, at in zip(modules[here].tolist(), contexts[here].tolist(), strict=True):
            found.setdefault(module, []).append(texts[at])
    return {module: ", ".join(words) for module, words in found.items()}
