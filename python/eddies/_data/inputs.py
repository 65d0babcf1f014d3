"""Recognise what a constructor was handed, and take its rows."""

from collections.abc import Hashable, Mapping
from os import PathLike
from typing import Any

import numpy as np

from eddies._data import graphs, matrices
from eddies._data.frames import ArrayTable, PandasTable, PolarsTable
from eddies._data.incidences import Incidences, from_members
from eddies._data.labels import Column, encode_array
from eddies._data.roles import Columns, check_columns, kind_of
from eddies._data.rows import Rows, python_rows, stacked
from eddies._data.source import Source
from eddies._data.tables import Table, table_incidences, table_rows
from eddies._errors import InputError
from eddies._options import show
from eddies._runtime.fork import check_polars

LINK = ("source", "target")
SIDES = ("left", "right")
INTRA = ("layer", "source", "target")
INTER = ("from_layer", "node", "to_layer")


def _library(item: object) -> str:
    """The library that an object's class, or a class it derives from, belongs to."""
    known = ("polars", "pandas", "scipy", "networkx", "igraph", "xgi", "hypernetx")
    homes = (cls.__module__.partition(".")[0] for cls in type(item).__mro__)
    return next((home for home in homes if home in known), "")


def _is_numeric_grid(item: object) -> bool:
    return isinstance(item, np.ndarray) and item.ndim == 2 and item.dtype.kind in "biuf"


def _is_labelled_matrix(item: Any, columns: Columns | None) -> bool:
    """Whether a pandas frame is a table of numbers by label, as ``crosstab`` makes them."""
    if columns or _library(item) != "pandas" or item.ndim != 2:
        return False
    if any(dtype.kind not in "biuf" for dtype in item.dtypes) or kind_of(list(item.columns), None):
        return False
    is_numbered = item.index.dtype.kind in "iu"
    if item.index.equals(item.columns):
        return not is_numbered or matrices.is_adjacency(item.to_numpy(np.float64))
    return item.columns.name is not None or (not is_numbered and not item.all(axis=None))


def _table(item: Any, source: Source) -> Table | None:
    if isinstance(item, str | PathLike):
        raise InputError(f"{show(str(item))} is not data; use eddies.read for a file")
    library = _library(item)
    if library == "polars" and hasattr(item, "collect_schema"):
        check_polars("reading a polars frame")
        return PolarsTable(item.lazy().collect(), source)
    if library == "pandas" and item.ndim == 2:
        return PandasTable(item, source)
    return item if isinstance(item, Table) else None


def _weight_attribute(columns: Columns | None) -> Hashable:
    choice = (columns or {}).get("weight", "weight")
    return object() if choice is None or isinstance(choice, list) else choice


def _graph_rows(item: Any, columns: Columns | None) -> Rows | None:
    library = _library(item)
    if library == "networkx" and hasattr(item, "is_directed"):
        return graphs.networkx_rows(item, _weight_attribute(columns))
    return graphs.igraph_rows(item, _weight_attribute(columns)) if library == "igraph" else None


def as_rows(
    item: Any,
    roles: tuple[str, ...],
    source: Source,
    columns: Columns | None = None,
    directed: bool | None = None,
) -> Rows:
    """Rows that hold a label for each of the ``roles``, then perhaps a weight."""
    check_columns(columns)
    if isinstance(item, Rows):
        return item
    if roles == SIDES and _is_labelled_matrix(item, columns):
        return matrices.labelled_rows(item)
    if roles == LINK and _is_labelled_matrix(item, columns):
        if set(item.index) != set(item.columns):
            raise InputError("an adjacency matrix needs the same labels in its index and columns")
        return matrices.matrix_links(matrices.labelled_rows(item.loc[:, item.index]), directed)
    if (table := _table(item, source)) is not None:
        return table_rows(table, roles, columns)
    if roles == INTRA and isinstance(item, Mapping) and not isinstance(next(iter(item), ()), tuple):
        layers = {k: as_rows(v, LINK, source, columns, directed) for k, v in item.items()}
        return stacked(layers)
    if roles == LINK:
        if _library(item) == "scipy" or (_is_numeric_grid(item) and matrices.is_adjacency(item)):
            return matrices.matrix_links(matrices.matrix_rows(item), directed)
        if (rows := _graph_rows(item, columns)) is not None:
            return rows.both_ways() if directed and not rows.directed else rows
    if roles == SIDES:
        if _library(item) == "scipy" or (_is_numeric_grid(item) and matrices.is_biadjacency(item)):
            return matrices.matrix_rows(item)
        if (rows := _graph_rows(item, columns)) is not None:
            return graphs.split_sides(rows, graphs.marked_sides(item))
    if isinstance(item, np.ndarray) and item.ndim == 2:
        by_position = dict(zip((*roles, "weight"), range(item.shape[1]), strict=False))
        if not columns and item.shape[1] - len(roles) not in (0, 1):
            raise InputError(f"an array of shape {item.shape} is not rows of {roles} and a weight")
        return table_rows(ArrayTable(item, source), roles, columns or by_position)
    return python_rows(item, roles)


def as_incidences(item: Any, source: Source, columns: Columns | None) -> Incidences:
    """The memberships of a hypergraph."""
    check_columns(columns)
    if isinstance(item, Incidences):
        return item
    if _is_labelled_matrix(item, columns):
        return Incidences.of_sides(matrices.labelled_rows(item))
    if (table := _table(item, source)) is not None:
        return table_incidences(table, columns)
    library = _library(item)
    if library == "xgi" and hasattr(item, "edges"):
        return graphs.xgi_incidences(item, _weight_attribute(columns))
    if library == "hypernetx":
        return graphs.hypernetx_incidences(item, _weight_attribute(columns))
    if (links := _graph_rows(item, columns)) is not None:
        ends = np.column_stack([column.ids for column in links.columns])
        nodes = Column(links.columns[0].labels, ends.ravel())
        return Incidences.of_sizes(np.full(len(ends), 2), nodes, links.weights)
    if _is_numeric_grid(item) and columns:
        return table_incidences(ArrayTable(item, source), columns)
    if library == "scipy" or (_is_numeric_grid(item) and matrices.is_incidence(item)):
        return Incidences.of_sides(matrices.matrix_rows(item))
    if _is_numeric_grid(item) and np.isfinite(item).all():
        return Incidences.of_sizes(np.full(len(item), item.shape[1]), encode_array(item.ravel()))
    if library == "pandas" and hasattr(item, "to_dict"):
        return from_members(item.to_dict())
    return from_members(item)
