"""Links that name a layer at each end."""

from typing import Any

import numpy as np

from eddies._data import Data, MultilayerNetwork, StateNetwork
from eddies._data.rows import Rows
from eddies._labels import Column, encode_array, unify
from eddies._read.grid import Grid
from eddies._read.numerals import is_number
from eddies._read.request import Request


def keeps_layer_or_node(row: list[str]) -> bool:
    """Whether five fields are two pairs that agree in one part, and a weight."""
    return len(row) == 5 and (row[0] == row[2] or row[1] == row[3]) and is_number(row[4])


def extended_rows(grid: Grid) -> Rows | None:
    """Rows of five fields as (layer, node, layer, node), if most keep their layer or their node.

    muxViz puts the node first, and Infomap the layer. The layers are taken to be the fewer.
    """
    rows = grid.sample
    if (grid.widths != 5).any() or sum(map(keeps_layer_or_node, rows)) < 0.75 * len(rows):
        return None
    evens, odds = grid.labels(0, 2), grid.labels(1, 3)
    layer, node = (0, 1) if len(evens[0].labels) < len(odds[0].labels) else (1, 0)
    layers, nodes = (odds, evens) if layer else (evens, odds)
    other = {
        "from_layer": node,
        "source": layer,
        "to_layer": node + 2,
        "target": layer + 2,
        "weight": 4,
    }
    order = "node layer" if layer else "layer node"
    grid.request.source.warn(
        f"took the five fields for '{order} {order} weight'; "
        f"pass columns={other} for the other order"
    )
    return Rows([layers[0], nodes[0], layers[1], nodes[1]], grid.weights(4))


def from_layered_links(rows: Rows, request: Request) -> Data[Any]:
    """From (layer, node, layer, node) rows, a network of ``(node, layer)`` states.

    Such rows spell out every step, so no coupling is added. Only if all stay within their layers
    and a multilayer network was asked for is the result one, which a relax rate then couples.
    """
    directed = rows.directed if request.directed is None else request.directed
    layers, (from_layers, to_layers) = unify(rows.columns[0], rows.columns[2])
    nodes, ends = unify(rows.columns[1], rows.columns[3])
    if request.kind == "multilayer" and (from_layers == to_layers).all():
        columns = [Column(layers, from_layers), *(Column(nodes, ids) for ids in ends)]
        return MultilayerNetwork(Rows(columns, rows.weights), directed=directed)
    request.source.notes.append("links name both layers, so they join (node, layer) states")
    keys = np.column_stack(ends).astype(np.int64) * len(layers)
    keys += np.column_stack([from_layers, to_layers])
    found, ids = encode_array(keys.ravel())
    pairs = (divmod(key, len(layers)) for key in np.array(found).tolist())
    states = {(nodes[node], layers[layer]): nodes[node] for node, layer in pairs}
    links = Rows([Column(list(states), ids[end::2].copy()) for end in (0, 1)], rows.weights)
    return StateNetwork(states, links, directed=bool(directed))
