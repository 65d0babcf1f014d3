"""Which kind of data a neutral form holds, and its rows."""

from typing import Any

from eddies._errors import InputError
from eddies._input.forms.content import Content, Form
from eddies._input.forms.graph import Graph
from eddies._input.forms.matrix import Matrix
from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import LAYERED, ROLES
from eddies._input.forms.table import Table
from eddies._input.request import Request
from eddies._input.roles.graphs import graph_content
from eddies._input.roles.is_matrix import table_matrix
from eddies._input.roles.links import layered_content, refuse_kind, table_rows
from eddies._input.roles.matrices import matrix_content
from eddies._input.roles.members import shows_directions, table_directions, table_incidences
from eddies._input.roles.names import kind_of, names_two_layers
from eddies._input.roles.papers import is_export, paper_members
from eddies._input.roles.paths import table_paths
from eddies._input.roles.plausible import warn_if_implausible
from eddies._input.roles.times import table_events
from eddies._options import show


def decide(form: Form, request: Request) -> Content[Any]:
    """The content of a form, of the kind that was asked for or that the form shows."""
    if isinstance(form, Table):
        return table_content(form)
    if isinstance(form, Matrix):
        return matrix_content(form, request)
    if isinstance(form, Graph):
        return graph_content(form, request)
    if isinstance(form, Incidences):
        kind = "hypergraph" if form.in_head is None else "directed_hypergraph"
        return Content(request.kind_among(kind), form)
    return form


def table_content(table: Table) -> Content[Any]:
    """The content of a table, whose own request may have been narrowed by its reader."""
    request = table.request
    if request.sequences == "paths":
        return Content("paths", table_paths(table))
    if request.sequences == "events":
        return Content("events", table_events(table))
    if request.kind in (None, "hypergraph") and is_export(table):
        return Content("hypergraph", paper_members(table))
    may_be_matrix = request.kind in (None, "network", "bipartite", "hypergraph")
    if may_be_matrix and (matrix := table_matrix(table)):
        return matrix_content(matrix, request)
    kind = request.kind or kind_of(table.names, request.columns)
    may_direct = request.directed if request.kind else request.directed is not False
    if kind == "directed_hypergraph" or (
        kind in (None, "hypergraph") and may_direct and shows_directions(table)
    ):
        members = table_directions(table)._replace(may_be_empty=request.is_file)
        return Content("directed_hypergraph", members)
    if kind is None:
        raise InputError(
            f"the columns {show(list(table.names))} could hold several kinds of data; "
            "pass kind='hypergraph', 'network', 'bipartite' or 'multilayer'"
            + ("" if request.source.format == "parquet" else ", or format='matrix' for a matrix")
        )
    refuse_kind(kind)
    if kind == "multilayer" and names_two_layers(table.names, request.columns):
        return layered_content(table_rows(table, LAYERED), request)
    rows = table_incidences(table) if kind == "hypergraph" else table_rows(table, ROLES[kind])
    content = Content(kind, rows)
    warn_if_implausible(content, request)
    return content
