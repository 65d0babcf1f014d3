"""The hypergraph generators of Kovács, Benedek and Palla (2025)."""

import warnings
from collections.abc import Iterable
from typing import Literal, TypeAlias, get_args

import numpy as np

from eddies import _core
from eddies._arrays import Ids, Offsets
from eddies._data import Hypergraph
from eddies._data.incidences import HypergraphArrays
from eddies._errors import EddiesWarning, InputError
from eddies._options import choice, finite, thread_count
from eddies.generate._results import Embedded, Planted
from eddies.generate._settings import checked_seed, count

Distribution: TypeAlias = Literal["fixed", "uniform", "binomial", "power_law"]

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
        count("num_nodes", num_nodes, 2),
        count("num_communities", num_communities),
        _sizes("sizes", sizes),
        _sizes("noise_sizes", noise_sizes),
        finite("noise", noise),
    )
    edges, communities = _core.generate.modular(model, checked_seed(seed), _core.Job())
    return Planted(
        _hypergraph(len(communities), *edges), dict(enumerate((communities + 1).tolist()))
    )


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
    edges, radii, angles, wanted = _core.generate.hyperbolic(
        (
            count("num_nodes", num_nodes, 2),
            finite("mean_degree", mean_degree),
            finite("alpha", alpha),
        ),
        _distribution(_sizes("sizes", sizes), distribution, mean_size, exponent),
        checked_seed(seed),
        _core.Job(thread_count(threads)),
    )
    hypergraph = _hypergraph(len(radii), *edges)
    if hypergraph.num_edges < (1 - _SHORTFALL_WORTH_A_WARNING) * wanted:
        warnings.warn(
            f"only {hypergraph.num_edges:,} of the {wanted:,} hyperedges wanted are distinct, so "
            f"the mean degree is {hypergraph.num_memberships / len(radii):.3g}; widen the range "
            "of sizes or lower mean_degree",
            EddiesWarning,
            stacklevel=2,
        )
    return Embedded(hypergraph, dict(enumerate(zip(radii.tolist(), angles.tolist(), strict=True))))


def _sizes(name: str, sizes: int | Iterable[int]) -> list[int]:
    return [count(name, size, 2) for size in (sizes if isinstance(sizes, Iterable) else [sizes])]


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
    arrays = HypergraphArrays(
        num_nodes, offsets, members, np.ones(len(members)), np.ones(num_edges)
    )
    return Hypergraph._from_arrays(arrays, nodes=range(num_nodes), edge_ids=range(num_edges))
