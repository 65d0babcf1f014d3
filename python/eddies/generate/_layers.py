"""The multilayer generators of De Domenico, Lancichinetti, Arenas and Rosvall (2015)."""

from collections.abc import Hashable

import numpy as np

from eddies import _core
from eddies._arrays import Ids, LinkArrays
from eddies._data import MultilayerNetwork
from eddies._data.multilayer import MultilayerArrays
from eddies._options import fraction
from eddies.generate._results import Planted
from eddies.generate._settings import checked_seed, count


def multilayer_benchmark(
    modes: int = 3,
    layers_per_mode: int = 3,
    *,
    num_nodes: int = 128,
    num_communities: int = 4,
    degree: int = 16,
    mixing: float = 0.05,
    seed: int = 0,
) -> Planted[MultilayerNetwork]:
    """Layers sampled from independent graphs, or modes, that each group the nodes their own way.

    Args:
        modes: The number of graphs. Each has modules of its own.
        layers_per_mode: How many consecutive layers sample each graph. A layer keeps each link
            with probability ``1 / layers_per_mode``.
        num_nodes: Nodes and layers are numbered from 0.
        num_communities: The number of groups in each mode, as equal as can be.
        degree: Each node's degree in a mode. A few nodes can fall short of it.
        mixing: The fraction of a node's links that leave its group.
        seed: Picks the network.

    >>> network, truth = multilayer_benchmark(2, 3)
    >>> network.num_layers, len(set(truth.values()))
    (6, 8)
    """
    model = (
        count("modes", modes),
        count("layers_per_mode", layers_per_mode),
        count("num_nodes", num_nodes, 2),
        count("num_communities", num_communities),
        count("degree", degree),
        fraction("mixing", mixing),
    )
    links, modules = _core.generate.multilayer(model, checked_seed(seed), _core.Job())
    return _planted(links, modules.reshape(-1, num_nodes))


def clique_layers(
    overlap: float = 0.5,
    *,
    num_layers: int = 2,
    num_cliques: int = 8,
    clique_size: int = 32,
    seed: int = 0,
) -> Planted[MultilayerNetwork]:
    """Layers that each split the nodes into cliques, joined in a ring by single links.

    A planted module is one clique through all layers.

    Args:
        overlap: The share of a clique's nodes that stay in it from one layer to the next,
            rounded to whole nodes. The rest are dealt out evenly to the other cliques.
        num_layers: Nodes and layers are numbered from 0.
        num_cliques: The number of cliques in each layer.
        clique_size: The number of nodes in each.
        seed: Picks the network.

    >>> network, truth = clique_layers(0.75)
    >>> sum(truth[node, 0] == truth[node, 1] for node in network.nodes) / network.num_nodes
    0.75
    """
    model = (
        fraction("overlap", overlap),
        count("num_layers", num_layers),
        count("num_cliques", num_cliques, 2),
        count("clique_size", clique_size, 2),
    )
    links, modules = _core.generate.cliques(model, checked_seed(seed), _core.Job())
    return _planted(links, modules.reshape(num_layers, -1))


def _planted(links: Ids, modules: Ids) -> Planted[MultilayerNetwork]:
    """The network, and the modules of just the states that its flow will have."""
    num_layers, num_nodes = modules.shape
    layers, sources, targets = (links[start::3].copy() for start in range(3))
    intra = LinkArrays(num_nodes, sources, targets, np.ones(len(layers)), directed=False)
    arrays = MultilayerArrays(intra, num_layers, layers, None)
    network = MultilayerNetwork._from_arrays(
        arrays, nodes=range(num_nodes), layers=range(num_layers)
    )

    is_state = np.zeros(modules.shape, np.bool_)
    is_state[layers, sources] = is_state[layers, targets] = True
    rows = np.column_stack([np.argwhere(is_state), modules[is_state] + 1])
    truth: dict[Hashable, int] = {
        (node, layer): module for layer, node, module in zip(*rows.T.tolist(), strict=True)
    }
    unlinked = np.flatnonzero(~is_state.any(axis=0)).tolist()
    truth.update({(node, None): own for own, node in enumerate(unlinked, int(modules.max()) + 2)})
    return Planted(network, truth)
