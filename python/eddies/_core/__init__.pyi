from collections.abc import Callable
from typing import Literal, Self, TypeAlias, final

from eddies._arrays import (
    BipartiteArrays,
    Floats,
    HypergraphArrays,
    Ids,
    LinkArrays,
    Mask,
    MultilayerArrays,
    StateArrays,
    Tree,
)

from . import generate as generate
from . import percolation as percolation
from . import text as text

__version__: str

# (name, markov_time, type_information)
_Objective: TypeAlias = tuple[Literal["map", "continuous", "stability", "linearized"], float, float]

@final
class Job:
    """How to run a call. ``progress`` hears the steps done so far, about 20 times a second."""

    def __new__(
        cls, threads: int | None = None, progress: Callable[[int], object] | None = None
    ) -> Self: ...

@final
class Flow:
    """Links plus relays. It does not pickle; equal arguments build an equal flow."""

    @property
    def num_states(self) -> int: ...
    @property
    def num_links(self) -> int: ...
    @property
    def num_relays(self) -> int: ...
    @property
    def num_pins(self) -> int: ...
    @property
    def nbytes(self) -> int: ...
    @property
    def directed(self) -> bool: ...
    @property
    def converged(self) -> bool: ...
    @property
    def iterations(self) -> int: ...
    @property
    def residual(self) -> float: ...
    def visits(self) -> Floats: ...
    def nodes(self) -> Ids:
        """Each state's physical node. Right nodes and hyperedges follow the left nodes."""
    def tags(self) -> Ids:
        """Each state's layer, or the node a hyperedge state came from, or ``NONE``."""
    def has_flow(self) -> Mask: ...
    def expanded_size(self) -> int:
        """An upper bound on the links of the expanded network, without building it."""
    def expand(self, weights: bool, job: Job) -> tuple[Ids, Ids, Floats]:
        """Every directed link with its flow, or with its weight before power iteration."""
    def score(self, objective: _Objective, trees: list[Tree], job: Job) -> list[float]:
        """Each tree's codelength or stability. Stability takes each state's own module."""
    def module_flows(
        self, objective: _Objective, tree: Tree, job: Job
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Each state's visit rate, then each module's flow, enter flow and exit flow."""
    def module_links(self, tree: Tree, leaves: bool, job: Job) -> tuple[Ids, Ids, Floats]:
        """Directed flow between sibling modules.

        With ``leaves``, also between the states of a module, which are numbered after the modules.
        """
    def canonical(self, tree: Tree) -> tuple[Ids, Ids]:
        """The tree without empty modules, in depth-first order, siblings by falling flow."""
    def search(
        self,
        objective: _Objective,
        seed: int,
        first_trial: int,
        trials: int,
        two_level: bool,
        initial: Tree | None,
        keep: int,
        job: Job,
    ) -> tuple[tuple[Ids, Ids], Floats, list[Ids]]:
        """The best canonical tree, every trial's score, and the kept trials' leaf modules.

        Trials numbered below ``keep`` are kept. Of equal scores the first wins.
        """

def hypergraph_flow(
    data: HypergraphArrays,
    representation: str,
    lazy: bool,
    similarity: bool,
    size_bias: float | None,
    teleportation: float,
    job: Job,
) -> Flow: ...
def hypergraph_cost(
    data: HypergraphArrays, representation: str, lazy: bool, similarity: bool
) -> tuple[int, int, int]:
    """A walk's states, its stored links and pins, and its links once expanded, as upper bounds."""

def network_flow(
    data: LinkArrays, teleportation: float, teleport_to: str, recorded: bool, job: Job
) -> Flow: ...
def bipartite_flow(data: BipartiteArrays, coded: str, job: Job) -> Flow: ...
def multilayer_flow(
    data: MultilayerArrays,
    relax_rate: float | None,
    teleportation: float,
    teleport_to: str,
    job: Job,
) -> Flow: ...
def state_flow(
    data: StateArrays, teleportation: float, teleport_to: str, recorded: bool, job: Job
) -> Flow: ...
def agreement(partitions: list[Ids], job: Job) -> float:
    """The mean NMI, normalised by the larger entropy, over a bounded sample of the pairs."""
