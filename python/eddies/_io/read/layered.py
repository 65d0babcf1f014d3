"""Links that name a layer at each end."""

from typing import Any

import numpy as np

from eddies._data import Data, MultilayerNetwork, StateNetwork
from eddies._data.labels import Column, encode_array, unify
from eddies._data.rows import Rows
from eddies._io.read.request import Request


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
