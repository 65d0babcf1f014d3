from eddies._arrays import Ids, Offsets
from eddies._core import Job
from eddies._data.incidences import HypergraphArrays

def large(data: HypergraphArrays, min_size: int, shared: int, job: Job) -> tuple[Offsets, Ids, Ids]:
    """Rows of nodes, as offsets and members, then the row of each community's core, or ``NONE``.

    The first rows hold each community's members outside its core. The cores follow.
    """

def small(
    data: HypergraphArrays, max_size: int, fraction: float, job: Job
) -> tuple[Offsets, Ids, Ids]:
    """The same arrays as ``large``."""
