"""The result that users hold."""

from __future__ import annotations

from eddies._atomic import PathLike
from eddies._formats import save
from eddies._lazy import pl
from eddies._results.cover import Cover
from eddies._results.partition import affiliations, summary, tables
from eddies._results.partition.affiliations import THRESHOLD
from eddies._results.partition.base import PartitionBase
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level
from eddies._results.result import Result
from eddies._results.summary import Summary
from eddies._results.validation import Validation


class Partition(PartitionBase, Result):
    """Modules of states, possibly nested, with their score and the settings that gave them.

    Searches return it. A node with states in several modules is in each of them. A *path* names
    a module by its number at each level, top first; siblings count from 1 by falling flow.
    Where a method takes a ``level``, 1 is the top, -1 is each state's finest module, and
    ``"main"`` is the cut through the hierarchy with the highest modularity.

    >>> import eddies
    >>> edges = [["a", "b", "c"], ["a", "b", "c"], ["c", "d"], ["d", "e", "f"]]
    >>> partition = eddies.find_modules(eddies.Hypergraph(edges))
    >>> partition.assignments
    {'a': (1,), 'b': (1,), 'c': (1,), 'd': (2,), 'e': (2,), 'f': (2,)}
    """

    @property
    def validation(self) -> Validation[Partition] | None:
        """The evidence behind a result of ``select_modules``; ``None`` after any other search."""
        found: Validation[Partition] | None = self._validation
        return found

    def _summary(self) -> Summary:
        return summary.summarise(self)

    def to_polars(self) -> pl.DataFrame:
        """A row for each state: its ``node``, top ``module``, ``path`` (as ``2:1``) and ``flow``.

        Columns ``name``, ``layer``, ``side``, ``came_from`` and ``state`` appear where they apply.
        """
        return tables.states_table(self)

    def module_table(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each module, depth first, or for the modules at one level.

        The columns are ``path``, ``level``, ``leaf``, ``flow``, ``enter``, ``exit``, ``size``
        (in nodes), ``states`` and ``top_node``, the node with the most flow in the module.
        """
        return tables.module_table(self, level)

    def node_table(self) -> pl.DataFrame:
        """A row for each physical node, placed in the leaf module that has most of its flow.

        The columns are ``node``, ``module``, ``path``, ``flow``, ``modules`` and ``overlap``.
        """
        return tables.node_table(self)

    def flow_shares(self, level: Level = LEAVES) -> pl.DataFrame:
        """A row for each module that a node is in: ``node``, ``path``, ``flow`` and ``share``.

        A node's shares sum to 1.
        """
        return tables.flow_shares(self, level)

    def layer_similarity(self, level: Level = LEAVES) -> pl.DataFrame:
        """A row for each ordered pair of layers, ``layer_a`` and ``layer_b``.

        Of the ``shared_nodes`` that are in both layers, ``similarity`` is the fraction whose two
        states are in one module. It is null for layers that share no node.
        """
        return tables.layer_similarity(self, level)

    def affiliations(self, level: Level = MAIN, *, min_share: float = 0.0) -> pl.DataFrame:
        """Where each node's steps lead: ``node``, a module's ``path``, and its ``share`` of them.

        A node's shares sum to 1, unless those below ``min_share`` are left out. A node that takes
        no step belongs wholly to its own module.
        """
        return affiliations.table(self, level, min_share)

    def to_cover(self, threshold: float = THRESHOLD, level: Level = MAIN) -> Cover:
        """Overlapping communities: a node also joins each module with ``threshold`` of its steps.

        It always stays in the module with most of its flow. Nodes without flow are unassigned.

        >>> import eddies
        >>> links = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
        >>> sorted(eddies.find_modules(eddies.Network(links)).to_cover(0.3).overlapping)
        [3, 4]
        """
        return affiliations.cover(self, threshold, level)

    def roles(self, level: Level = MAIN) -> pl.DataFrame:
        """A row for each ``node``, with the ``path`` of the module that has most of its flow.

        ``participation`` is 1 less the sum of its squared ``affiliations``. ``z_score`` compares
        its flow into its own module with that of the module's other nodes. ``centrality`` is its
        modular centrality: the bits a step that those nodes would save without its code word.
        """
        return affiliations.roles(self, level)

    def save(self, path: PathLike, *, level: Level = 1, states: bool = True) -> None:
        """Write a file in the format of its extension. ``.eddies`` keeps the whole result.

        ``level`` picks the modules of a ``.clu`` file. With ``states=False``, ``.tree``, ``.ftree``
        and ``.clu`` files list physical nodes instead of states.
        """
        save(self, path, level=level, states=states)
