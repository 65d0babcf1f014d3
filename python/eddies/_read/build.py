"""Turn what a reader found into data."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from eddies._arrays import Ids, Offsets
from eddies._data import (
    BipartiteNetwork,
    Data,
    DirectedHypergraph,
    Hypergraph,
    MultilayerNetwork,
    Network,
)
from eddies._data.directions import shows_directions, table_directions
from eddies._data.incidences import Incidences
from eddies._data.inputs import INTRA, LAYERED, LINK, SIDES
from eddies._data.matrices import claimed
from eddies._data.roles import kind_of, names_two_layers
from eddies._data.rows import Rows
from eddies._data.tables import Table, table_incidences, table_rows
from eddies._errors import InputError
from eddies._labels import Column
from eddies._options import show
from eddies._read.grid import Grid, rows_with
from eddies._read.layered import from_layered_links
from eddies._read.lists import NO_STATES
from eddies._read.request import Request
from eddies._read.sequences import from_sequence_table


def from_rows(rows: Rows, kind: str, request: Request) -> Data[Any]:
    """Data from its links. A hypergraph's rows are (node, hyperedge)."""
    if kind == "hypergraph":
        return Hypergraph(Incidences.of_sides(rows))
    if kind == "bipartite":
        return BipartiteNetwork(rows)
    if kind == "multilayer":
        return MultilayerNetwork(rows, directed=request.directed)
    if kind == "network":
        return Network(rows, directed=request.directed)
    if kind == "directed_hypergraph":
        raise InputError(
            "a directed hypergraph needs a table with edge, node and direction, or HIF"
        )
    raise InputError(NO_STATES)


def from_table(table: Table, request: Request, format: str) -> Data[Any]:
    """Data from a table, of the kind that was asked for or that the columns' names tell."""
    request.source.format = request.source.format or format
    if request.sequences:
        return from_sequence_table(table, request, request.sequences)
    kind = request.kind or kind_of(table.names, request.columns)
    may_direct = request.directed if request.kind else request.directed is not False
    if kind == "directed_hypergraph" or (
        kind in (None, "hypergraph") and may_direct and shows_directions(table, request.columns)
    ):
        table.member_separator = request.member_separator
        return DirectedHypergraph(
            table_directions(table, request.columns)._replace(may_be_empty=True)
        )
    if kind is None:
        raise InputError(
            f"the columns {show(list(table.names))} could hold several kinds of data; "
            "pass kind='hypergraph', 'network', 'bipartite' or 'multilayer'"
            + ("" if format == "parquet" else ", or format='matrix' for a matrix")
        )
    if kind == "hypergraph":
        table.member_separator = request.member_separator
        return Hypergraph(table_incidences(table, request.columns))
    if kind == "multilayer" and names_two_layers(table.names, request.columns):
        rows = table_rows(table, LAYERED, request.columns, request.directed)
        return from_layered_links(rows, request)
    roles = {"bipartite": SIDES, "multilayer": INTRA}.get(kind, LINK)
    return from_rows(table_rows(table, roles, request.columns, request.directed), kind, request)


def numbered(grid: Grid, column: Column, count: int, sizes: Ids | None = None) -> Column:
    """A column of ids from 1 to a header's ``count``, all of which become labels."""
    labels = claimed(count, len(column.ids), first=1)
    values: Offsets = grid.integers(column, sizes)
    outside = (values < 1) | (values > count)
    grid.refuse(rows_with(outside, sizes), f"the header allows ids from 1 to {count:,}")
    return Column(labels, (values - 1).astype(np.uint32))


def sharing_labels(columns: Sequence[Column]) -> list[Column]:
    """Columns that were ``numbered`` alike, as columns of one label space."""
    return [Column(columns[0].labels, column.ids) for column in columns]
