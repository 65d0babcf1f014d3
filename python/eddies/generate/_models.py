"""The generators. They check their settings' types, and the extension how those fit together.

The hypergraphs are those of Kovács, Benedek and Palla (2025), and the multilayer networks those of
De Domenico, Lancichinetti, Arenas and Rosvall (2015).
"""

from collections.abc import Hashable, Iterable
from numbers import Integral
from typing import Literal, TypeAlias, get_args

import numpy as np

from eddies import _core
from eddies._arrays import Ids, LinkArrays, Offsets
from eddies._data import Hypergraph, MultilayerNetwork
from eddies._data.incidences import HypergraphArrays
from eddies._data.multilayer import MultilayerArrays
from eddies._errors import InputError, TooLargeError, warn
from eddies._options import choice, finite, fraction, integer, show, thread_count
from eddies.generate._results import Embedded, Planted

Distribution: TypeAlias = Literal["fixed", "uniform", "binomial", "power_law"]

_MAX_COUNT = 10**18
_DEFAULT_EXPONENT = 1.5
_SHORTFALL_WORTH_A_WARNING = 0.1


def modular_hypergraph(
    num_nodes: int = 500,
    num_communities: int = 10,
    *,
    sizes: int | Iterable[int] = (6, 7, 8),
    noise_sizes: int | Iterable[int] = (3, 4, 5),
    noise: float = 0.1,
    seed: int = 0,
) -> Planted[Hypergraph]:
    """Random hyperedges inside blocks of nodes, then random hyperedges across all nodes.

    Args:
        num_nodes: The nodes are numbered from 0.
        num_communities: The number of blocks of consecutive nodes, as equal as can be.
        sizes: For each of these sizes, a block gets as many hyperedges as it has nodes.
        noise_sizes: For each of these, ``noise * num_nodes`` hyperedges are drawn from all nodes.
        noise: 0 or more.
        seed: Picks the hypergraph.

    >>> hypergraph, truth = modular_hypergraph(100, 4, sizes=3, noise=0)
    >>> hypergraph, truth[99]
    (<Hypergraph: 100 nodes, 100 hyperedges, 300 memberships>, 4)
    """
    model = (
        _count("num_nodes", num_nodes, 2),
        _count("num_communities", num_communities),
        _sizes("sizes", sizes),
        _sizes("noise_sizes", noise_sizes),
        finite("noise", noise),
    )
    edges, communities = _core.generate.modular(model, _seed(seed), _core.Job())
    truth: dict[Hashable, int] = dict(enumerate((communities + 1).tolist()))
    return Planted(_hypergraph(len(communities), *edges), truth)


def hyperbolic_hypergraph(
    num_nodes: int = 200,
    *,
    mean_degree: float = 10.0,
    sizes: int | tuple[int, int] = (3, 7),
    distribution: Distribution | None = None,
    mean_size: float | None = None,
    exponent: float | None = None,
    alpha: float = 0.8,
    seed: int = 0,
    threads: int | None = None,
) -> Embedded:
    """Hyperedges that each join a random node to its nearest neighbours on a hyperbolic disk.

    Communities arise as angular sectors. No hyperedge repeats, so each size has fewer hyperedges
    than there are nodes; a warning says when that costs over a tenth of those wanted.

    Args:
        num_nodes: The nodes are numbered from 0.
        mean_degree: The mean number of hyperedges that hold a node.
        sizes: One size, or the smallest and the largest.
        distribution: How sizes are drawn. By default it is ``"fixed"`` for one size,
            ``"power_law"`` if there is an exponent, and ``"binomial"`` otherwise.
        mean_size: The mean of a binomial distribution; the middle of the range by default.
        exponent: A power law draws sizes in proportion to ``size ** -exponent``; 1.5 by default.
        alpha: Above 0.5. Lower values put more nodes near the centre, where they become hubs.
        seed: Picks the hypergraph.
        threads: How many cores to use; all by default.

    >>> hypergraph, coordinates = hyperbolic_hypergraph(1000, mean_degree=2, sizes=5)
    >>> hypergraph, len(coordinates)
    (<Hypergraph: 1,000 nodes, 400 hyperedges, 2,000 memberships>, 1000)
    """
    model = (
        _count("num_nodes", num_nodes, 2),
        finite("mean_degree", mean_degree),
        finite("alpha", alpha),
    )
    drawn = _distribution(_sizes("sizes", sizes), distribution, mean_size, exponent)
    edges, radii, angles, wanted = _core.generate.hyperbolic(
        model, drawn, _seed(seed), _core.Job(thread_count(threads))
    )
    hypergraph = _hypergraph(len(radii), *edges)
    if hypergraph.num_edges < (1 - _SHORTFALL_WORTH_A_WARNING) * wanted:
        warn(
            f"only {hypergraph.num_edges:,} of the {wanted:,} hyperedges wanted are distinct, so "
            f"the mean degree is {hypergraph.num_memberships / len(radii):.3g}; widen the range "
            "of sizes or lower mean_degree"
        )
    return Embedded(hypergraph, dict(enumerate(zip(radii.tolist(), angles.tolist(), strict=True))))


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
        _count("modes", modes),
        _count("layers_per_mode", layers_per_mode),
        _count("num_nodes", num_nodes, 2),
        _count("num_communities", num_communities),
        _count("degree", degree),
        fraction("mixing", mixing),
    )
    links, modules = _core.generate.multilayer(model, _seed(seed), _core.Job())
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
        _count("num_layers", num_layers),
        _count("num_cliques", num_cliques, 2),
        _count("clique_size", clique_size, 2),
    )
    links, modules = _core.generate.cliques(model, _seed(seed), _core.Job())
    return _planted(links, modules.reshape(num_layers, -1))


def _count(name: str, value: object, low: int = 1) -> int:
    if isinstance(value, Integral) and int(value) > _MAX_COUNT:
        raise TooLargeError(f"{name} is {show(value)}, far more than any memory holds; lower it")
    return integer(name, value, low, _MAX_COUNT)


def _seed(seed: object) -> int:
    return integer("seed", seed, 0, 2**64 - 1)


def _sizes(name: str, sizes: int | Iterable[int]) -> list[int]:
    return [_count(name, size, 2) for size in (sizes if isinstance(sizes, Iterable) else [sizes])]


def _distribution(
    bounds: list[int], name: str | None, mean_size: float | None, exponent: float | None
) -> tuple[str, int, int, float]:
    if len(bounds) not in (1, 2):
        raise InputError(f"sizes must be one size or (smallest, largest), not {len(bounds)} values")
    low, high = bounds[0], bounds[-1]
    if name is None:
        name = "fixed" if len(bounds) == 1 else "binomial" if exponent is None else "power_law"
    name = choice("distribution", name, get_args(Distribution))
    if name == "fixed" and low != high:
        raise InputError(f"a fixed distribution takes one size, not {low} to {high}")
    if mean_size is not None and name != "binomial":
        raise InputError(f"mean_size is for the binomial distribution, not for {name!r}")
    if exponent is not None and name != "power_law":
        raise InputError(f"exponent is for the power_law distribution, not for {name!r}")
    if name == "power_law":
        shape = _DEFAULT_EXPONENT if exponent is None else finite("exponent", exponent)
    else:
        shape = (low + high) / 2 if mean_size is None else finite("mean_size", mean_size)
    return name, low, high, shape


def _hypergraph(num_nodes: int, offsets: Offsets, members: Ids) -> Hypergraph:
    num_edges = len(offsets) - 1
    weights = np.ones(len(members)), np.ones(num_edges)
    arrays = HypergraphArrays(num_nodes, offsets, members, *weights)
    return Hypergraph._from_arrays(arrays, nodes=range(num_nodes), edge_ids=range(num_edges))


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
