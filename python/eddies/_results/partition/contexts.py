"""What each module is about: its main hyperedges, layers, members or values of an attribute."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from eddies._arrays import NONE, Floats, Ids
from eddies._columns import label_column
from eddies._data import BipartiteNetwork, Hypergraph
from eddies._errors import InputError
from eddies._flow import Flow, states_of
from eddies._labels import encode, is_unknown
from eddies._lazy import pl
from eddies._options import choice, integer, mapping, show
from eddies._results.partition import measures, nodes
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.network import links_of
from eddies._results.partition.solution import Solution
from eddies._results.partition.tables import path_column

Context = Literal["hyperedge", "layer", "left", "right"]

SOURCES: dict[str, tuple[Context, ...]] = {
    "hyperedges": ("hyperedge",),
    "layers": ("layer",),
    "members": ("left", "right"),
    "left": ("left",),
    "right": ("right",),
}
"""What modules can be named by."""


class _Parts(NamedTuple):
    """Each state's flow, divided among hyperedges, layers, links or values."""

    labels: Sequence[Hashable]
    states: Ids
    contexts: Ids
    flows: Floats
    partners: Ids | None = None
    """The other end of each link, which counts only if both ends are in one module."""


def check(flow: Flow, context: Context) -> None:
    """Refuse a flow that has no hyperedges, no layers, or no two sides."""
    if context == "hyperedge" and not isinstance(flow.data, Hypergraph):
        raise InputError(f"hyperedges need a Hypergraph, not a {type(flow.data).__name__}")
    if context == "layer" and states_of(flow).kind != "layer":
        raise InputError("layers need a partition of a multilayer flow")
    if context in ("left", "right") and not isinstance(flow.data, BipartiteNetwork):
        raise InputError(
            f"members of either side need a BipartiteNetwork, not a {type(flow.data).__name__}"
        )


def _parts(solution: Solution, context: Context) -> _Parts:
    states, visits = solution.states, solution.flows.visits
    visits = visits if visits.sum() > 0 else np.ones(len(visits))
    if context != "layer" or states.kind != "layer":
        check(solution.flow, context)
    if context in ("left", "right"):
        left, right, weights, _ = links_of(solution.flow.data)
        own, partners = (left, right) if context == "left" else (right, left)
        return _Parts(states.labels, own, own, weights, partners)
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


def _values(solution: Solution, attribute: Any) -> _Parts:
    """Each node counts once for its value, divided among its states."""
    if not hasattr(attribute, "items"):
        raise InputError(f"attribute must be {{node: value}}, not {show(attribute)}")
    states, given = solution.states, dict(attribute.items())
    given = {node: value for node, value in given.items() if not is_unknown(value)}
    values, found = encode(list(given.values()), "value"), nodes.find(states, list(given))
    if not (is_known := found < states.num_nodes).any():
        raise InputError(
            "attribute has no value for any node of this partition; its nodes look like "
            + show(nodes.plain_keys(states)[0])
        )
    value_of = np.full(len(states.labels), NONE, np.uint32)
    value_of[found[is_known]] = values.ids[is_known]
    amounts = nodes.state_amounts(solution)
    counts = amounts / np.bincount(states.nodes, amounts)[states.nodes]
    # All flow sums to 1, so half of it breaks ties and never outweighs a node.
    counts += np.nan_to_num(solution.flows.visits) / 2
    kept = np.flatnonzero(value_of[states.nodes] != NONE).astype(np.uint32)
    return _Parts(values.labels, kept, value_of[states.nodes[kept]], counts[kept])


def _strongest(parts: _Parts, module_of: Ids, top: int) -> tuple[Ids, Ids, Floats]:
    """Rows of a module, one of its strongest contexts, and that one's share of its flow."""
    modules, contexts, _, row_of = measures.memberships(module_of[parts.states], parts.contexts)
    counts = parts.partners is None or module_of[parts.partners] == module_of[parts.states]
    flows = np.bincount(row_of, parts.flows * counts)
    order = np.lexsort((-flows, modules))
    order = order[(np.arange(len(order)) - np.searchsorted(modules, modules) < top)]
    order = order[flows[order] > 0]
    shares = flows[order] / np.bincount(modules, flows)[modules[order]]
    return modules[order], contexts[order], shares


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


def members_table(solution: Solution, level: Level, top: int) -> pl.DataFrame:
    top, module_of = integer("top", top, 1, NONE), solution.at_level(level)
    sides = [_strongest(_parts(solution, side), module_of, top) for side in SOURCES["members"]]
    modules, members, shares = map(np.concatenate, zip(*sides, strict=True))
    order = np.argsort(modules, kind="stable")
    columns = [path_column(solution, modules[order]), *solution.states.node_columns(members[order])]
    return pl.DataFrame([*columns, pl.Series("share", shares[order])])


def _leading(solution: Solution, parts: _Parts, top: int) -> dict[int, list[int]]:
    """The strongest contexts of every module that has any, at every level."""
    hierarchy, top = solution.hierarchy, integer("top", top, 1, NONE)
    found: dict[int, list[int]] = {}
    for level in range(1, hierarchy.depth + 1):
        modules, contexts, _ = _strongest(parts, hierarchy.at_level(level), top)
        here = hierarchy.depths[modules] == level
        for module, context in zip(modules[here].tolist(), contexts[here].tolist(), strict=True):
            found.setdefault(module, []).append(context)
    return found


def module_names(
    solution: Solution, source: str | None, top: int, names: Mapping[Any, Hashable] | None
) -> dict[int, Hashable]:
    """Names from one of ``SOURCES``: by default, the one that the data has."""
    if source is None:
        has_layers = solution.is_multilayer_network or not solution.has_links
        has_sides = solution.states.kind == "side" and not solution.states.right_is_edges
        source = "members" if has_sides else "layers" if has_layers else "hyperedges"
    found: dict[int, list[str]] = {}
    for context in SOURCES[choice("source", source, tuple(SOURCES))]:
        parts = _parts(solution, context)
        labels = _named(parts.labels, names)
        if context in ("left", "right"):
            labels = [solution.states.names.get(label, label) for label in labels]
        for module, leading in _leading(solution, parts, top).items():
            texts = (
                f"{context} {label}" if isinstance(label, int | np.integer) else str(label)
                for label in map(labels.__getitem__, leading)
            )
            found.setdefault(module, []).append(", ".join(texts))
    return {module: "; ".join(texts) for module, texts in found.items()}


def attribute_names(
    solution: Solution, attribute: Any, top: int, names: Mapping[Any, Hashable] | None
) -> dict[int, Hashable]:
    """A lone value is the name as it stands, and several are joined as text."""
    parts = _values(solution, attribute)
    labels = _named(parts.labels, names)
    return {
        module: labels[leading[0]] if top == 1 else ", ".join(str(labels[at]) for at in leading)
        for module, leading in _leading(solution, parts, top).items()
    }
