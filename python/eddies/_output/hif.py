"""Hypergraphs in the Hypergraph Interchange Format, with modules as attributes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids
from eddies._columns import label_column
from eddies._data import DirectedHypergraph, Hypergraph
from eddies._data.incidences import HypergraphArrays
from eddies._errors import InputError
from eddies._formats import writes
from eddies._input.forms.members import TAIL_AND_HEAD
from eddies._lazy import pl
from eddies._output.documents import figures, write_document
from eddies._output.text import File, as_text, encodable
from eddies._results.cover import Cover
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.measures import memberships
from eddies._results.partition.nodes import heaviest_modules
from eddies._results.partition.tables import id_column, path_column

_Attributes: TypeAlias = "dict[str, list[pl.Series]]"
"""Columns of attributes for the ``nodes``, the ``edges`` and the ``incidences``."""

AnyHypergraph: TypeAlias = Hypergraph | DirectedHypergraph


@writes(".hif", takes=(Partition, Cover))
@writes(".hif", ".json", takes=(Hypergraph, DirectedHypergraph))
def write_hif(subject: AnyHypergraph | Partition | Cover, file: File) -> None:
    """A hypergraph; a partition with its hypergraph; or a cover, with communities as hyperedges."""
    if isinstance(subject, AnyHypergraph):
        _write(subject, file, {}, {})
    elif isinstance(subject, Cover):
        write_covered(_as_hypergraph(subject), file, subject)
    elif isinstance(data := subject.flow.data, AnyHypergraph):
        _write(data, file, _module_attributes(solution_of(subject), data), figures(subject))
    else:
        raise InputError(
            f"HIF holds hypergraphs, and this is a partition of a {type(data).__name__}; "
            "write .json, .csv or .tree instead"
        )


def write_covered(data: Hypergraph, file: File, cover: Cover) -> None:
    """A hypergraph whose nodes, which are also the cover's, list their communities."""
    nodes, communities = cover._members.pairs()
    lists = _lists(nodes, pl.Series("communities", communities + 1), data.num_nodes)
    _write(data, file, {"nodes": [lists]}, figures(cover))


def _as_hypergraph(cover: Cover) -> Hypergraph:
    nodes, _ = cover._members.pairs()
    offsets = np.cumsum([0, *cover.sizes])
    weights = np.ones(len(nodes)), np.ones(len(cover))
    arrays = HypergraphArrays(len(cover.nodes), offsets, nodes, *weights)
    numbers = range(1, len(cover) + 1)
    return Hypergraph._from_arrays(arrays, cover.names, nodes=cover.nodes, edge_ids=numbers)


def _module_attributes(solution: Solution, data: AnyHypergraph) -> _Attributes:
    """A node's ``module`` and ``path`` are where most of its flow is; ``paths`` lists them all."""
    states, hierarchy, visits = solution.states, solution.hierarchy, solution.flows.visits
    rows, count = memberships(states.nodes, hierarchy.module_of), len(states.labels)
    columns = _placed(solution, heaviest_modules(states.nodes, hierarchy.module_of, visits, count))
    columns.append(_lists(rows.nodes, path_column(solution, rows.modules), count).alias("paths"))
    flows = np.bincount(rows.nodes, np.bincount(rows.row_of, visits))
    totals = pl.Series("flow", flows[: data.num_nodes])
    found = {"nodes": [*(column.head(data.num_nodes) for column in columns), totals]}
    if states.right_is_edges:
        found["edges"] = [column.slice(data.num_nodes) for column in columns]
    if states.kind == "layer":
        held = pl.DataFrame({"node": states.nodes, "edge": states.tags, "at": hierarchy.module_of})
        joined = _incidences(data).join(held, ["node", "edge"], "left", maintain_order="left")
        found["incidences"] = _placed(solution, joined["at"].fill_null(NONE).to_numpy())
    return found


def _placed(solution: Solution, modules: Ids) -> list[pl.Series]:
    """The top ``module`` and the ``path`` of some modules; null for ``NONE``."""
    hierarchy, at = solution.hierarchy, pl.Series(modules).replace(NONE, None)
    tops = pl.Series("module", hierarchy.numbers[hierarchy.ancestors(1)])
    return [tops.gather(at), path_column(solution, modules), *id_column(solution, modules)]


def _lists(owners: Ids, items: pl.Series, count: int) -> pl.Series:
    """For each of ``count`` owners, the list of its items."""
    groups = pl.DataFrame([pl.Series("owner", owners), items]).group_by("owner").agg(pl.all())
    everyone = pl.DataFrame({"owner": np.arange(count, dtype=np.uint32)})
    joined = everyone.join(groups, "owner", "left", maintain_order="left")
    return joined.select(pl.col(items.name).fill_null([])).to_series()


def _incidences(data: AnyHypergraph) -> pl.DataFrame:
    """The ``edge``, ``node``, ``weight`` and any ``direction`` of each membership, as ids."""
    labelled, values, _ = data._table()
    ids = {name: column[1] for name, column in labelled.items()}
    return pl.DataFrame({**ids, "weight": values["weight"]})


def _ids(name: str, labels: Sequence[Hashable]) -> pl.Series:
    """HIF's ids are integers or strings, so any other label becomes its text."""
    column = label_column(name, labels)
    if column.dtype.is_integer() or (column.dtype == pl.String and not column.has_nulls()):
        return column
    ids = [label if type(label) is int else encodable(label) for label in column.to_list()]
    if len(set(ids)) < len(ids):
        raise InputError(f"two {name} labels have the same text, which HIF cannot tell apart")
    return label_column(name, ids)


def _write(
    data: AnyHypergraph, file: File, attributes: _Attributes, result: dict[str, Any]
) -> None:
    pairs, directed = _incidences(data), isinstance(data, DirectedHypergraph)
    nodes, edges = _ids("node", data.nodes), _ids("edge", data.edge_ids)
    # The standard keeps a weight in the record, and XGI among the attributes.
    edge_weights = pl.Series("weight", [*data.weights.values()], pl.Float64)
    member_weights = pairs["weight"]
    weights = [] if data._node_weights is None else [pl.Series("weight", data._node_weights)]
    names = [as_text(label_column("name", [*map(data.names.get, data.nodes)]))] * bool(data.names)
    members = [edges.gather(pairs["edge"]), nodes.gather(pairs["node"]), member_weights]
    if directed:
        members.append(pl.Series("direction", TAIL_AND_HEAD).gather(pairs["direction"]))
    parts = {
        "nodes": ([nodes, *weights], [*names, *weights]),
        "edges": ([edges, edge_weights], [edge_weights]),
        "incidences": (members, [member_weights] * bool((member_weights != 1).any())),
    }
    kind = "directed" if directed else "undirected"
    content: dict[str, Any] = {"network-type": kind, "metadata": {"eddies": result}}
    for key, (columns, own) in parts.items():
        if extras := [*own, *attributes.get(key, [])]:
            columns.append(pl.DataFrame(extras).to_struct("attrs"))
        content[key] = pl.DataFrame(columns)
    write_document(content if result else content | {"metadata": {}}, file)
