"""Recognise what a constructor was handed."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from os import PathLike
from typing import Any

import numpy as np

from eddies._errors import InputError
from eddies._input.forms.content import Content, Form
from eddies._input.forms.rows import EVENT, ROLES, Rows, stacked
from eddies._input.forms.table import Table
from eddies._input.objects.arrays import (
    ArrayTable,
    anndata_form,
    array_form,
    array_table,
    matrix_of,
)
from eddies._input.objects.hypergraphs import hypernetx_form, xgi_form
from eddies._input.objects.igraph import igraph_form, matched_vertices
from eddies._input.objects.networkx import networkx_form
from eddies._input.objects.pandas import PandasTable, series_incidences
from eddies._input.objects.polars import PolarsTable
from eddies._input.objects.python import (
    ListTable,
    from_pairs,
    named_lists,
    python_members,
    python_paths,
    python_rows,
)
from eddies._input.request import Request, picked
from eddies._input.roles.is_matrix import array_is_matrix
from eddies._input.roles.kinds import decide
from eddies._input.roles.links import table_rows
from eddies._input.source import Source
from eddies._libraries import is_graph, library_of
from eddies._options import show
from eddies._runtime.fork import check_polars

_LIBRARIES: dict[str, Callable[[Any, Request], Form | None]] = {
    "scipy": matrix_of,
    "anndata": anndata_form,
    "networkx": networkx_form,
    "igraph": igraph_form,
    "xgi": xgi_form,
    "hypernetx": hypernetx_form,
}


def object_form(item: Any, request: Request) -> Form:
    """The neutral form of an object, for the kind that is being built."""
    kind, item = request.sequences or request.kind or "", _collected(item)
    library, is_grid = library_of(item), isinstance(item, np.ndarray) and item.ndim == 2
    if (table := _table(item, request, kind in (*ROLES, "events"))) is not None:
        if kind == "hypergraph" and isinstance(item, Mapping) and not picked(request.columns):
            request.source.warn(
                "took the keys for the names of columns; name them with columns= if they are, "
                "or pass list(edges.values()) if they are hyperedges"
            )
        return table
    if kind == "events" and is_grid:
        return ArrayTable(item, request)
    if kind == "events":
        return Content(kind, python_rows(item, EVENT, request))
    if kind in ("paths", "directed_hypergraph") and library != "xgi":
        if request.columns:
            what = "paths" if kind == "paths" else "hyperedges"
            raise InputError(f"columns applies to a frame, and these {what} are not in one")
        return Content(kind, python_paths(item)) if kind == "paths" else from_pairs(item)
    if library in _LIBRARIES and (form := _LIBRARIES[library](item, request)) is not None:
        return form
    if is_grid:
        return array_form(item, request)
    if kind == "hypergraph" and library in ("pandas", "polars") and hasattr(item, "to_list"):
        return series_incidences(item, request.source)
    if kind == "hypergraph":
        return python_members(item, request)
    if (layers := _layers(item, kind == "multilayer", request.source)) is None:
        return Content(kind, python_rows(item, ROLES[kind], request))
    if kind != "multilayer":
        raise InputError(
            "these are several graphs or matrices; pass them to eddies.MultilayerNetwork"
        )
    return Content(kind, _stacked(layers, replace(request, kind="network"), layers is item))


def object_rows(item: Any, roles: tuple[str, ...], request: Request) -> Rows:
    """Rows that hold a label for each of the ``roles``, then perhaps a weight."""
    table = _table(item := _collected(item), request, True)
    if isinstance(item, np.ndarray) and item.ndim == 2:
        table = array_table(item, roles, request)
    return python_rows(item, roles, request) if table is None else table_rows(table, roles)


def _collected(item: Any) -> Any:
    """What a lazy frame or an iterator stands for."""
    if isinstance(item, str | PathLike):
        raise InputError(f"{show(str(item))} is not data; use eddies.read for a file")
    if library_of(item) == "dask" and hasattr(item, "compute"):
        return item.compute()
    return list(item) if isinstance(item, Iterator) else item


def _table(item: Any, request: Request, of_links: bool) -> Table | None:
    library = library_of(item)
    if library == "polars" and hasattr(item, "collect_schema"):
        check_polars("reading a polars frame")
        return PolarsTable(item.lazy().collect(), request)
    if library == "pandas" and getattr(item, "ndim", 0) == 2:
        return PandasTable(item, request)
    named = named_lists(item, bool(picked(request.columns) - {"weight"}), of_links)
    return ListTable(named, request) if named else None


def _layers(item: Any, are_expected: bool, source: Source) -> Mapping[Any, Any] | None:
    """``{layer: links}``, from that or from a sequence of graphs, matrices or frames."""

    def is_layer(value: object) -> bool:
        is_view = library_of(value) == "networkx" and "Edge" in type(value).__name__
        return is_view or is_graph(value) or len(getattr(value, "shape", ())) == 2

    def holds_rows(value: Any) -> bool:
        return isinstance(value, list | tuple | set) and all(
            isinstance(row, list | tuple) for row in value
        )

    if isinstance(item, np.ndarray) and item.ndim == 3:
        if item.shape[0] == item.shape[1] != item.shape[2]:
            raise InputError(
                f"an array of shape {item.shape} needs its layers on the first axis; pass "
                "numpy.moveaxis(array, 2, 0), or list(array) if they are there"
            )
        item = list(item)
    is_listing = isinstance(item, Collection) and not isinstance(item, Mapping)
    if is_listing and getattr(item, "shape", None) != ():
        if any(map(is_layer, islice(item, 100))):
            is_keyed = library_of(item) == "pandas" and item.index.is_unique
            return dict(item.items() if is_keyed else enumerate(item))
        if are_expected and len(item) and all(map(holds_rows, item)):
            if any(len(it) != 3 or list in map(type, it) for it in item):
                return dict(enumerate(item))
            if list in map(type, item):
                source.warn(
                    "took each three tuples for the labels of a layer, a source and a target; "
                    "pass dict(enumerate(layers)) if they are the links of a layer"
                )
    if not isinstance(item, Mapping) or not item:
        return None
    key, value = next(iter(item.items()))
    is_links = (
        not isinstance(key, tuple)
        or isinstance(value, list | tuple | set)
        or library_of(value) == "networkx"
    )
    return item if is_layer(value) or (are_expected and is_links) else None


def _stacked(layers: Mapping[Any, Any], request: Request, are_keyed: bool) -> Rows:
    """Square arrays of one shape are matrices. Under keys, one of them must show that."""
    shapes = {it.shape if isinstance(it, np.ndarray) else () for it in layers.values()}
    shape = shapes.pop()
    is_stack = not shapes and len(shape) == 2 and len({*shape}) == 1 and not picked(request.columns)
    if is_stack and are_keyed:
        is_stack = any(array_is_matrix(it, "network") for it in layers.values())
    form_of = matrix_of if is_stack else object_form
    layers = matched_vertices(layers, request.source)
    return stacked({key: decide(form_of(it, request), request).rows for key, it in layers.items()})
