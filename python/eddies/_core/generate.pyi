from eddies._arrays import Floats, Ids, Offsets
from eddies._core import Job

# Each `model` holds the fields of the crate's struct, in their order.

def modular(
    model: tuple[int, int, list[int], list[int], float], seed: int, job: Job
) -> tuple[tuple[Offsets, Ids], Ids]:
    """The hyperedges, and each node's community."""

def hyperbolic(
    model: tuple[int, float, float], sizes: tuple[str, int, int, float], seed: int, job: Job
) -> tuple[tuple[Offsets, Ids], Floats, Floats, int]:
    """The hyperedges, the radii, the angles, and how many hyperedges were wanted.

    ``sizes`` is the distribution's name, its bounds, and its mean or exponent.
    """

def multilayer(
    model: tuple[int, int, int, int, int, float], seed: int, job: Job
) -> tuple[Ids, Ids]:
    """The links as runs of (layer, node, node), and the nodes' modules layer by layer."""

def cliques(model: tuple[float, int, int, int], seed: int, job: Job) -> tuple[Ids, Ids]:
    """The same arrays as ``multilayer``."""
