"""Point out a result that data of its kind hardly ever gives, where the roles were inferred."""

from typing import Any

import numpy as np

from eddies._input.forms.content import Content
from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import Rows
from eddies._input.request import Request, picked
from eddies._labels import unify

_FEW_ROWS = 20
"""Fewer rows than this can look so by chance."""


def warn_if_implausible(content: Content[Any], request: Request) -> None:
    rows = content.rows
    if request.skips_weights and content.kind == "network" and _is_complete(rows):
        request.source.warn(
            "without their weights, the links join all nodes alike, and have no modules; "
            "keep the weights, and pass negative='drop' if some are negative"
        )
    if not isinstance(rows, Rows | Incidences) or picked(request.columns):
        return
    oddity = _of_links(rows, content.kind) if isinstance(rows, Rows) else _of_members(rows, request)
    if oddity:
        options = "columns=" + ", separator= or kind=" * request.is_file
        request.source.warn(f"{oddity}; if the rows were taken the wrong way, pass {options}")


def _is_complete(rows: Rows) -> bool:
    """Whether every two of several nodes are linked, as in a table of correlations."""
    size = max(len(column.labels) for column in rows.columns)
    if size < 3 or 2 * len(rows.columns[0].ids) < size * (size - 1):
        return False
    labels, (sources, targets) = unify(*rows.columns)
    linked = np.eye(len(labels), dtype=np.bool_)
    linked[sources, targets] = True
    return len(labels) > 3 and bool((linked | linked.T).all())


def _of_links(rows: Rows, kind: str) -> str | None:
    *layers, (labels, sources), (others, targets) = rows.columns
    count = len(sources)
    if count < _FEW_ROWS:
        return None
    if layers and len(layers[0].labels) == count:
        return "every link has a layer of its own"
    if (
        isinstance(rows.weights, np.ndarray)
        and rows.weights.dtype.kind == "f"
        and not rows.weights[0]
        and not rows.weights.any()
    ):
        return "every link has weight 0"
    are_apart = len(labels) == len(others) == count and (
        kind == "bipartite" or {*labels}.isdisjoint(others)
    )
    if are_apart or (labels is others and len(labels) == 2 * count):
        return "no two links share a node"
    if kind == "bipartite" or labels[sources[0]] != others[targets[0]]:
        return None
    _, ends = unify(*rows.columns[-2:])
    return "every link joins a node to itself" if (ends[0] == ends[1]).all() else None


def _of_members(rows: Incidences, request: Request) -> str | None:
    """Groups that share no node are meant, if the user called them hyperedges."""
    edges, members = len(rows.edges.labels), len(rows.nodes.ids)
    if edges < _FEW_ROWS:
        return None
    if edges == members and request.source.format == "hyperedges":
        return "every hyperedge has one member"
    is_apart = request.kind is None and len(rows.nodes.labels) == members
    return "no two hyperedges share a node" if is_apart else None
