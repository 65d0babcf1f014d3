from collections.abc import Callable, Sequence
from typing import Any, Self, TypeAlias, final

from eddies._arrays import Floats, Ids, Mask, Tree, Trial

from . import checks as checks
from . import generate as generate
from . import measure as measure
from . import membership as membership
from . import percolation as percolation
from . import scan as scan
from . import text as text
from . import update as update
from . import validate as validate

__version__: str

_Options: TypeAlias = dict[str, Any]
_Placed: TypeAlias = tuple[Ids, Tree] | None
"""Some states, and a tree over them."""
_Search: TypeAlias = tuple[_Options, _Options, int, _Placed, _Placed]
"""The objective, the options of the search, its seed, ``initial`` and ``fixed``."""

@final
class Job:
    """How to run a call. ``progress`` hears the steps done so far, about 20 times a second."""

    def __new__(
        cls,
        threads: int | None = None,
        progress: Callable[[float], object] | None = None,
        timers: dict[str, float] | None = None,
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
    def is_selected_thoroughly(self) -> bool: ...
    @property
    def most_compared(self) -> int: ...
    @property
    def is_at_rest(self) -> bool: ...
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
    def with_metadata(self, categories: Ids) -> Flow:
        """The same flow, sharing its links, with a category for each state."""
    def expanded_size(self) -> int:
        """An upper bound on the links of the expanded network, without building it."""
    def expand(self, weights: bool, job: Job) -> tuple[Ids, Ids, Floats]:
        """Every directed link with its flow, or with its weight before power iteration."""
    def score(self, objective: _Options, trees: list[Tree], job: Job) -> list[float]:
        """Each tree's codelength or stability. Stability takes each state's own module."""
    def module_flows(
        self, objective: _Options, tree: Tree, job: Job
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Each state's visit rate, then each module's flow, enter flow and exit flow."""
    def module_links(self, tree: Tree, leaves: bool, job: Job) -> tuple[Ids, Ids, Floats]:
        """Directed flow between sibling modules.

        With ``leaves``, also between the states of a module, which are numbered after the modules.
        """
    def canonical(self, tree: Tree) -> tuple[Ids, Ids]:
        """The tree without empty modules, in depth-first order, siblings by falling flow."""
    def search(
        self, search: _Search, trials: Sequence[Trial] | None, job: Job
    ) -> tuple[tuple[Ids, Ids], Floats, list[tuple[Ids, Ids]]]:
        """The best canonical tree, every trial's score, and the kept trials' canonical trees.

        Given the ``trials`` of all shares, it runs only the rest of the search.
        """
    def search_share(self, search: _Search, share: int, shares: int, job: Job) -> list[Trial]:
        """One of some shares of the independent trials."""

@final
class Data:
    """Some data, checked. It shares arrays, which must not change afterwards."""

    def __new__(
        cls,
        kind: str,
        arrays: tuple[object, ...],
        node_weights: Floats | None = None,
        layer_positions: Ids | None = None,
    ) -> Self: ...
    def thresholded(self, threshold: float) -> Data:
        """The data with the weight 0 for the links or hyperedges that weigh less."""
    def flow(self, walk: _Options, job: Job) -> Flow: ...
    def walk_size(self, walk: _Options) -> tuple[int, int, int]:
        """For a hypergraph: at most a walk's states, stored links and pins, and expanded links."""

def memory_network(
    sizes: Ids, nodes: Ids, weights: Floats, order: int
) -> tuple[list[list[int]], Ids, Ids, Floats]:
    """For paths of these sizes: the nodes that each state remembers, and the links."""

def best(objective: _Options, scores: Sequence[float]) -> int | None:
    """The position of the best score; of equals, the first."""
