"""Recognise what a constructor was handed, and take its rows."""

from collections.abc import Hashable, Iterator, Mapping
from itertools import chain
from os import PathLike
from typing import Any

import numpy as np

from eddies._arrays import NONE
from eddies._data import graphs, matrices
from eddies._data.frames import ArrayTable, ListTable, PandasTable, PolarsTable, warn_of_rounding
from eddies._data.incidences import Incidences, from_cells, from_members
from eddies._data.roles import (
    Columns,
    check_columns,
    is_unweighted,
    kind_of,
    names_two_layers,
    picked,
    refuse_columns,
    role_of,
)
from eddies._data.rows import Rows, python_rows, stacked
from eddies._data.source import Source
from eddies._data.tables import Table, matrix_of, table_incidences, table_rows
from eddies._errors import InputError
from eddies._labels import Column, encode_array, is_missing, unify
from eddies._libraries import library_of
from eddies._options import show
from eddies._runtime.fork import check_polars

LINK = ("source", "target")
SIDES = ("left", "right")
INTRA = ("layer", "source", "target")
INTER = ("from_layer", "node", "to_layer")
LAYERED = ("from_layer", "source", "to_layer", "target")


def names_of(item: object) -> dict[Hashable, str]:
    """The display names that a graph has for its nodes."""
    return graphs.igraph_names(item) if library_of(item) == "igraph" else {}


def _is_numeric_grid(item: object) -> bool:
    return isinstance(item, np.ndarray) and item.ndim == 2 and item.dtype.kind in "biuf"


def _is_labelled_matrix(item: Any, columns: Columns | None, source: Source, square: bool) -> bool:
    """Whether a pandas frame is a table of numbers by label, as ``crosstab`` makes them."""
    if picked(columns) or library_of(item) != "pandas" or item.ndim != 2:
        return False
    if any(dtype.kind not in "biuf" for dtype in item.dtypes) or kind_of(list(item.columns), None):
        return False
    is_numbered = item.index.dtype.kind in "iuM"
    if item.index.equals(item.columns):
        return not is_numbered or matrices.is_adjacency(item.to_numpy(np.float64))
    if item.columns.name is not None or (not is_numbered and not item.all(axis=None)):
        return True
    if square:
        return item.shape[0] == item.shape[1] and set(item.index) == set(item.columns)
    if any(role_of(name) and len(str(name)) > 1 for name in item.columns):
        return False
    if is_numbered:
        values = item.to_numpy(np.float64)
        return matrices.is_biadjacency(values) and matrices.is_sparse(values)
    if item.index.is_unique and item.shape[1] <= 3:
        source.warn(
            "took the frame for a matrix, whose index labels the rows; "
            "name its columns with columns= if each row is a link or a membership"
        )
    return bool(item.index.is_unique)


def _collected(item: Any) -> Any:
    """What a lazy frame or an iterator stands for."""
    if isinstance(item, str | PathLike):
        raise InputError(f"{show(str(item))} is not data; use eddies.read for a file")
    if library_of(item) == "dask" and hasattr(item, "compute"):
        return item.compute()
    return list(item) if isinstance(item, Iterator) else item


def _table(item: Any, source: Source, columns: Columns | None, of_links: bool) -> Table | None:
    library = library_of(item)
    if library == "polars" and hasattr(item, "collect_schema"):
        check_polars("reading a polars frame")
        return PolarsTable(item.lazy().collect(), source)
    if library == "pandas" and item.ndim == 2:
        return PandasTable(item, source)
    named = _named_lists(item, bool(picked(columns) - {"weight"}), of_links)
    return ListTable(named, source) if named else item if isinstance(item, Table) else None


def _named_lists(item: Any, is_chosen: bool, of_links: bool) -> Mapping[Hashable, Any] | None:
    """The columns of records, of a structured array, or of ``{name: values}``.

    Hyperedges take the same shapes, so there the names must be those of a table.
    """

    def is_header(names: list[Any]) -> bool:
        roles = set(map(role_of, names[:100]))
        is_known = kind_of(names[:100], None) if of_links else roles >= {"edge", "node"}
        return is_chosen or (bool(is_known) and all(isinstance(name, str) for name in names))

    if isinstance(item, np.ndarray) and item.dtype.names:
        fields = list(item.dtype.names)
        return {name: item[name].tolist() for name in fields} if is_header(fields) else None
    if isinstance(item, Mapping):
        if not is_header(list(item)) or not all(
            isinstance(v, list | np.ndarray) for v in item.values()
        ):
            return None
        is_flat = all(len(v) and np.isscalar(v[0]) for v in item.values())
        return item if is_flat and len(set(map(len, item.values()))) == 1 else None
    if not isinstance(item, list | tuple) or not item:
        return None
    if isinstance(item[0], Mapping) and all(isinstance(row, Mapping) for row in item):
        names = list(dict.fromkeys(chain.from_iterable(item)))
        is_table = of_links or (is_header(names) and len(names) == len(item[0]))
        return {name: [row.get(name) for row in item] for name in names} if is_table else None
    fields = list(getattr(item[0], "_fields", ()))
    if (is_chosen or (fields and is_header(fields))) and all(
        isinstance(r, list | tuple) for r in item
    ):
        if len(set(map(len, item))) > 1:
            raise InputError("columns need rows that are all of one length")
        return dict(zip(fields or range(len(item[0])), zip(*item, strict=True), strict=True))
    return None


def _graph_rows(item: Any, columns: Columns | None, source: Source) -> Rows | None:
    library = library_of(item)
    if library == "networkx" and hasattr(item, "is_directed"):
        return graphs.networkx_rows(item, columns, source)
    return graphs.igraph_rows(item, columns, source) if library == "igraph" else None


def _matrix_rows(item: Any, columns: Columns | None) -> Rows:
    refuse_columns(columns, "a matrix")
    return matrices.matrix_rows(item)


def _warn_of_missing(columns: list[Column], source: Source) -> None:
    """In plain lists any hashable is a label, but these more often stand for an empty cell."""
    for labels, _ in columns:
        for label in () if set(map(type, labels)) <= {int} else filter(is_missing, labels):
            source.warn(f"{show(label)} was taken for a label; remove it if it marks a gap")


def as_rows(
    item: Any,
    roles: tuple[str, ...],
    source: Source,
    columns: Columns | None = None,
    directed: bool | None = None,
) -> Rows:
    """Rows that hold a label for each of the ``roles``, then perhaps a weight."""
    check_columns(columns)
    rows = (
        item
        if isinstance(item, Rows)
        else _rows(_collected(item), roles, source, columns, directed)
    )
    return rows._replace(weights=None) if is_unweighted(columns) else rows


def _rows(
    item: Any,
    roles: tuple[str, ...],
    source: Source,
    columns: Columns | None,
    directed: bool | None,
) -> Rows:
    library = library_of(item)
    if roles == SIDES and _is_labelled_matrix(item, columns, source, square=False):
        return matrices.labelled_rows(item, source)
    if roles == LINK and _is_labelled_matrix(item, columns, source, square=True):
        return matrices.labelled_links(matrices.labelled_rows(item, source), directed, source)
    if (table := _table(item, source, columns, of_links=True)) is not None:
        if roles in (LINK, SIDES) and (entries := matrix_of(table, columns)):
            return entries if roles == SIDES else matrices.labelled_links(entries, directed, source)
        if roles == INTRA and names_two_layers(table.names, columns):
            return _within_layers(table_rows(table, LAYERED, columns, directed))
        return table_rows(table, roles, columns, directed)
    if roles == INTRA and isinstance(item, list | tuple) and item and _is_layer(item[0]):
        item = dict(enumerate(item))
    if roles == INTRA and _holds_layers(item):
        is_igraph = all(library_of(layer) == "igraph" for layer in item.values())
        layers = graphs.igraph_layers(item) if is_igraph else item
        return stacked({k: as_rows(v, LINK, source, columns, directed) for k, v in layers.items()})
    is_grid = _is_numeric_grid(item) and not picked(columns)
    if roles == LINK:
        if library == "anndata":
            return matrices.matrix_links(
                graphs.anndata_rows(item, columns, source), directed, source
            )
        if library == "scipy" or (is_grid and matrices.is_adjacency(item)):
            return matrices.matrix_links(_matrix_rows(item, columns), directed, source)
        if (rows := _graph_rows(item, columns, source)) is not None:
            return rows.both_ways() if directed and not rows.directed else rows
    if roles == SIDES:
        if library == "scipy" or (is_grid and matrices.is_biadjacency(item)):
            return _matrix_rows(item, columns)
        if (rows := _graph_rows(item, columns, source)) is not None:
            return graphs.split_sides(rows, graphs.marked_sides(item), source)
    if library in ("xgi", "hypernetx") and hasattr(item, "edges"):
        raise InputError("this is a hypergraph; pass it to eddies.Hypergraph")
    if isinstance(item, np.ndarray) and item.ndim == 2:
        if not picked(columns):
            if item.shape[1] - len(roles) not in (0, 1):
                raise InputError(
                    f"an array of shape {item.shape} is not rows of {roles} and a weight"
                )
            by_position = zip((*roles, "weight"), range(item.shape[1]), strict=False)
            columns = {**dict(by_position), **(columns or {})}
        return table_rows(ArrayTable(item, source), roles, columns)
    rows = python_rows(item, roles, columns, source)
    _warn_of_missing(rows.columns, source)
    if roles == LINK and library == "networkx" and graphs.is_directed_view(item):
        return rows._replace(directed=True)
    return rows


def _holds_layers(item: object) -> bool:
    """Whether this is ``{layer: links}``, and not ``{(layer, u, v): weight}``."""
    if not isinstance(item, Mapping) or not item:
        return False
    key, value = next(iter(item.items()))
    return not isinstance(key, tuple) or _is_layer(value) or getattr(value, "ndim", 0) == 2


def _is_layer(item: object) -> bool:
    return library_of(item) in ("networkx", "igraph", "scipy", "anndata") and (
        hasattr(item, "is_directed") or len(getattr(item, "shape", ())) == 2
    )


def _within_layers(rows: Rows) -> Rows:
    """Rows of (layer, node, layer, node) as (layer, node, node)."""
    layers, (starts, ends) = unify(rows.columns[0], rows.columns[2])
    if (starts != ends).any():
        raise InputError(
            f"{rows.describe('link', int((starts != ends).argmax()))} joins two layers; pass such "
            "links as inter, in rows of (layer, node, layer), or save the table and let "
            "eddies.read make a StateNetwork of it"
        )
    return rows._replace(columns=[Column(layers, starts), *rows.columns[1::2]])


def as_incidences(item: Any, source: Source, columns: Columns | None) -> Incidences:
    """The memberships of a hypergraph."""
    check_columns(columns)
    rows = item if isinstance(item, Incidences) else _incidences(_collected(item), source, columns)
    if not is_unweighted(columns):
        return rows
    has_column = hasattr(item, "columns") or "edge_weight" in picked(columns)
    return rows._replace(
        member_weights=None, edge_weights=rows.edge_weights if has_column else None
    )


def _incidences(item: Any, source: Source, columns: Columns | None) -> Incidences:
    if _is_labelled_matrix(item, columns, source, square=False):
        return Incidences.of_sides(matrices.labelled_rows(item, source))
    if (table := _table(item, source, columns, of_links=False)) is not None:
        if isinstance(item, Mapping) and not picked(columns):
            source.warn(
                "took the keys for the names of columns; name them with columns= if they are, "
                "or pass list(edges.values()) if they are hyperedges"
            )
        entries = matrix_of(table, columns)
        return Incidences.of_sides(entries) if entries else table_incidences(table, columns)
    library = library_of(item)
    if library == "xgi" and hasattr(item, "edges"):
        return graphs.xgi_incidences(item, columns, source)
    if library == "hypernetx":
        return graphs.hypernetx_incidences(item, columns)
    if library == "anndata":
        return as_pairs(as_rows(item, LINK, source, columns), source)
    if (links := _graph_rows(item, columns, source)) is not None:
        return as_pairs(links, source)
    is_array = isinstance(item, np.ndarray) and item.ndim == 2
    if is_array and picked(columns):
        return table_incidences(ArrayTable(item, source), columns)
    if library == "scipy" or (_is_numeric_grid(item) and matrices.is_incidence(item)):
        return Incidences.of_sides(_matrix_rows(item, columns))
    refuse_columns(columns, "lists of members")
    if is_array:
        cells = np.asarray(item).ravel()
        warn_of_rounding(cells, "the array", source)
        labels, ids = encode_array(cells)
        filled = ids != NONE
        return Incidences.of_sizes(filled.reshape(item.shape).sum(1), Column(labels, ids[filled]))
    if library in ("pandas", "polars") and hasattr(item, "to_list"):
        return _series_incidences(item, source)
    rows = from_members(item)
    _warn_of_missing([rows.nodes], source)
    if len(rows.nodes.ids) > 2 * len(rows.edges.labels) and {*rows.nodes.labels[:3]} == {0, 1}:
        source.warn("the only members are 0 and 1; pass a numpy array if the rows are a matrix")
    return rows


def as_pairs(links: Rows, source: Source) -> Incidences:
    """A hyperedge for each link."""
    ends = np.column_stack([column.ids for column in links.columns])
    source.leave_out("directions", len(ends) * bool(links.directed), "eddies.Network keeps them")
    nodes = Column(links.columns[0].labels, ends.ravel())
    return Incidences.of_sizes(np.full(len(ends), 2), nodes, links.weights)


def _series_incidences(series: Any, source: Source) -> Incidences:
    """A hyperedge for each cell, labelled by pandas' index unless that repeats."""
    rows = from_cells(series.to_list())
    if not hasattr(getattr(series, "index", None), "is_unique"):
        return rows
    if not series.index.is_unique:
        source.warn("the index repeats, so each row is a hyperedge, numbered from 0")
        return rows
    return rows._replace(edges=Column(series.index.tolist(), rows.edges.ids))
