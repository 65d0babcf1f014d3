"""The links in a table, with their directions and their layers."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies._arrays import Mask
from eddies._errors import InputError
from eddies._input.forms.content import Content
from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import Rows
from eddies._input.forms.table import Table
from eddies._input.request import Request
from eddies._input.roles.columns import completed, free_columns, named_roles, weights_in
from eddies._input.roles.names import is_relation
from eddies._input.spelling import plain
from eddies._labels import Column, encode, encode_array, unify
from eddies._options import show

_ONE_WAY = {
    "type": {"directed": True, "undirected": False, "mutual": False},
    "direction": {"directed": True, "undirected": False},
    "directed": {"true": True, "false": False, "yes": True, "no": False, "1": True, "0": False},
}


def table_rows(table: Table, roles: tuple[str, ...]) -> Rows:
    """The table's columns for the ``roles``, its weights, and any directions that it gives."""
    chosen, directed = table.request.columns, table.request.directed
    aliases = {"source": "left", "target": "right"} if "left" in roles else {}
    found = named_roles(table.names, (*roles, *aliases, "weight"), chosen)
    for alias, role in aliases.items():
        if alias in found:
            found.setdefault(role, found.pop(alias))
    found = completed(table, found, roles)
    columns: dict[str, Column] = {}
    for space in (("source", "target"), ("from_layer", "to_layer"), *((role,) for role in roles)):
        if space[0] in roles and space[0] not in columns:
            columns.update(zip(space, table.full([found[role][0] for role in space]), strict=True))
    rows = Rows([columns[role] for role in roles], weights_in(table, found))
    for at in free_columns(table.names, found):
        name = table.names[at]
        if not (is_relation(name) or plain(name) in _ONE_WAY):
            continue
        (cells,) = table.labels([at])
        if (one_way := _one_way(name, cells)) is not None:
            if "source" in roles and rows.directed is None:
                rows = rows.oriented(one_way, directed)
        elif len(cells.labels) > 1 and "layer" not in (chosen or {}):
            how = " and kind='multilayer'" * (table.request.kind not in (None, "multilayer"))
            how = how if table.request.is_file else " to eddies.MultilayerNetwork"
            table.source.warn(
                f"links of every {show(name)} were taken alike; pass columns={{'layer': "
                f"{show(name)}}}{how} for a multilayer network, or columns={{'layer': None}} if not"
            )
    return rows


def _one_way(name: Hashable, cells: Column) -> Mask | None:
    """Which links are directed, if a column tells, as ``Type`` does in Gephi's tables."""
    meaning = _ONE_WAY.get(plain(name), {})
    words = [*map(plain, cells.labels)]
    if not words or not meaning.keys() >= set(words):
        return None
    said = [meaning[word] for word in words]
    return np.array([*said, all(said)]).take(cells.ids, mode="clip")


def layered_content(rows: Rows, request: Request) -> Content[Rows]:
    """From (layer, node, layer, node) rows, a network of ``(node, layer)`` states.

    Such rows spell out every step, so no coupling is added. Only if all stay within their layers
    and a multilayer network was asked for is the result one, which a relax rate then couples.
    """
    layers, (from_layers, to_layers) = unify(rows.columns[0], rows.columns[2])
    nodes, ends = unify(rows.columns[1], rows.columns[3])
    if request.kind == "multilayer" and (from_layers == to_layers).all():
        columns = [Column(layers, from_layers), *(Column(nodes, ids) for ids in ends)]
        return Content("multilayer", rows._replace(columns=columns))
    if not request.is_file:
        raise InputError(
            f"{rows.describe('link', int((from_layers != to_layers).argmax()))} joins two layers; "
            "pass such links as inter, in rows of (layer, node, layer), or save the table and let "
            "eddies.read make a StateNetwork of it"
        )
    request.source.notes.append("links name both layers, so they join (node, layer) states")
    keys = np.column_stack(ends).astype(np.int64) * len(layers)
    keys += np.column_stack([from_layers, to_layers])
    found, ids = encode_array(keys.ravel())
    pairs = (divmod(key, len(layers)) for key in np.array(found).tolist())
    states = [(nodes[node], layers[layer]) for node, layer in pairs]
    links = rows._replace(columns=[Column(states, ids[end::2].copy()) for end in (0, 1)])
    declared = Rows([encode(states, "state"), encode([node for node, _ in states], "node")])
    return Content("states", links, states=declared)


def link_content(rows: Rows, kind: str) -> Content[Any]:
    """Links as data of a kind. A hypergraph's rows are (node, hyperedge)."""
    if kind != "hypergraph":
        return Content(kind, rows)
    return Content(kind, Incidences(rows.columns[1], rows.columns[0], rows.weights))


def refuse_kind(kind: str) -> None:
    """Refuse the kinds that rows of links cannot hold."""
    if kind == "states":
        raise InputError("a state network needs a *States section; or use eddies.StateNetwork")
    if kind == "directed_hypergraph":
        raise InputError(
            "a directed hypergraph needs a table with edge, node and direction, or HIF"
        )
