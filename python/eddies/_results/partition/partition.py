"""The result that users hold."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import NONE
from eddies._atomic import PathLike
from eddies._data.labels import encode
from eddies._errors import InputError
from eddies._formats import save
from eddies._lazy import pl
from eddies._options import choice, mapping
from eddies._results.cover import Cover
from eddies._results.partition import affiliations, contexts, layers, summary, tables
from eddies._results.partition import nodes as by_node
from eddies._results.partition.affiliations import THRESHOLD
from eddies._results.partition.base import PartitionBase
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, ModulePath
from eddies._results.partition.subtree import subtree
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

    def labels(
        self, level: Level = MAIN, nodes: Iterable[Hashable] | None = None
    ) -> NDArray[np.int64]:
        """An array with each node's module, numbered from 0 without gaps.

        A node in several modules gets the one with most of its flow.

        Args:
            level: Which modules of a hierarchy to take: 1 (the top), -1 (the finest) or "main".
            nodes: The nodes to label, in this order. By default they are ``data.nodes``, which
                for a matrix or a graph is its own order; for two-mode rows, the left side and
                then the right.

        >>> import eddies
        >>> partition = eddies.find_modules(eddies.Network([("a", "b", 2), ("c", "d", 1)]))
        >>> partition.labels(), partition.labels(nodes=["d", "a"])
        (array([0, 0, 1, 1]), array([1, 0]))
        """
        return by_node.labels(self, level, nodes)

    def to_sets(self, level: Level = MAIN) -> list[set[Hashable]]:
        """The modules as sets of nodes that do not overlap, as networkx returns communities.

        Set ``i`` holds the nodes to which ``labels`` gives ``i``.
        """
        return by_node.sets(self, level)

    def annotate(self, graph_or_anndata: Any, name: str = "module", level: Level = MAIN) -> None:
        """Write ``labels`` into a networkx or igraph graph, an XGI hypergraph or an AnnData.

        They become the node attribute ``name``, or a categorical column of ``obs``. Nodes are
        matched by label. The graph can be a part of the partitioned data or hold all of it; a
        node that the partition lacks gets no module.
        """
        by_node.annotate(self, graph_or_anndata, name, level)

    def to_polars(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each state: its ``node``, top ``module``, ``path`` (as ``2:1``) and ``flow``.

        With a ``level``, the path ends at that level, and ``module`` numbers the modules there
        from 1, as ``membership`` does. Columns ``name``, ``layer``, ``side``, ``came_from``,
        ``state`` and ``module_name`` appear where they apply.
        """
        return tables.states_table(self, level)

    def module_table(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each module, depth first, or for the modules at one level.

        The columns are ``path``, ``level``, ``leaf``, ``flow``, ``enter``, ``exit``, ``size``
        (in nodes), ``states`` and ``top_node``, the node with the most flow in the module; and
        ``module_name`` if modules have names.
        """
        return tables.module_table(
            self, None if level is None else np.unique(self._modules_at(level))
        )

    def node_table(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each physical node, placed in the leaf module that has most of its flow.

        The columns are ``node``, ``module``, ``path``, ``flow``, ``modules`` and ``overlap``.
        With a ``level``, they are all about the modules at that level.
        """
        return tables.node_table(self, level)

    def children(self, path: ModulePath = ()) -> pl.DataFrame:
        """The rows of ``module_table`` for the submodules of one module, or for the top modules.

        Write ``path`` as ``(2, 1)`` or as ``"2:1"``.
        """
        return tables.module_table(self, self._hierarchy.children(self._hierarchy.find(path)))

    def subtree(self, path: ModulePath = ()) -> Partition:
        """One module as a partition of its own, whose top modules are the module's children.

        Flows and names stay as they are here. The result has no links and no score.

        >>> import eddies
        >>> ring = eddies.Network([(1, 2), (2, 3), (3, 4), (4, 1)])
        >>> nested = eddies.evaluate(ring, {1: (1, 1), 2: (1, 1), 3: (1, 2), 4: (2,)})
        >>> nested.subtree(1).assignments
        {1: (1,), 2: (1,), 3: (2,)}
        """
        module = self._hierarchy.find(path)
        return self if module == NONE else subtree(self, module)

    def main_hyperedges(
        self, level: Level = MAIN, *, top: int = 3, names: Mapping[Any, Hashable] | None = None
    ) -> pl.DataFrame:
        """Each module's main hyperedges: its ``path``, a ``hyperedge`` and that one's ``share``.

        The share is the fraction of the module's flow that leaves its nodes by the hyperedge. In
        a multilayer walk, it is the fraction in the states of the hyperedge.

        Args:
            level: Which modules of a hierarchy to take: 1 (the top), -1 (the finest) or "main".
            top: The most hyperedges to list for each module.
            names: What to call some of the hyperedges, in place of their ids.
        """
        return contexts.table(self, "hyperedge", level, top, names)

    def main_layers(
        self, level: Level = MAIN, *, top: int = 3, names: Mapping[Any, Hashable] | None = None
    ) -> pl.DataFrame:
        """Each module's main layers: its ``path``, a ``layer`` and its ``share`` of the flow.

        The options are those of ``main_hyperedges``.
        """
        return contexts.table(self, "layer", level, top, names)

    def with_names(self, names: Mapping[Any, Hashable] | None = None) -> Partition:
        """A copy in which some modules have names, for tables, pictures and saved files.

        The keys are paths. Earlier names stay, unless they are replaced, or removed with ``None``.

        >>> import eddies
        >>> partition = eddies.find_modules(eddies.Network([("a", "b", 2), ("c", "d", 1)]))
        >>> partition.with_names({1: "Physics"}).module_names
        {(1,): 'Physics'}
        """
        given = mapping("names", names)
        encode(list(given.values()), "module name")
        found = {self._hierarchy.find(path): name for path, name in given.items()}
        if NONE in found:
            raise InputError("the empty path stands for no module, so it takes no name")
        return self._renamed({**self._names, **found})

    def named_by(
        self,
        source: Literal["hyperedges", "layers"] | None = None,
        *,
        top: int = 2,
        names: Mapping[Any, Hashable] | None = None,
    ) -> Partition:
        """A copy in which every module is named after its main hyperedges or layers.

        ``source`` is by default the one that the data has. The other options are those of
        ``main_hyperedges``.

        >>> import eddies
        >>> fossils = eddies.Hypergraph({1: ["a", "b", "c"], 2: ["d", "e"]})
        >>> stages = {1: "Albian", 2: "Danian"}
        >>> eddies.find_modules(fossils).named_by("hyperedges", names=stages).module_names
        {(1,): 'Albian', (2,): 'Danian'}
        """
        if source is None:
            source = (
                "layers" if self._flow is None or self._is_multilayer_network() else "hyperedges"
            )
        is_layers = choice("source", source, ("hyperedges", "layers")) == "layers"
        return self._renamed(
            contexts.module_names(self, "layer" if is_layers else "hyperedge", top, names)
        )

    def _renamed(self, names: Mapping[int, Hashable]) -> Partition:
        renamed = copy(self)
        renamed._names = {module: name for module, name in names.items() if name is not None}
        return renamed

    def flow_shares(self, level: Level = LEAVES) -> pl.DataFrame:
        """A row for each module that a node is in: ``node``, ``path``, ``flow`` and ``share``.

        A node's shares sum to 1.
        """
        return tables.flow_shares(self, level)

    def layer_table(self, level: Level = MAIN) -> pl.DataFrame:
        """A row for each module that a layer has, by sorted ``layer``.

        A module has the same ``module`` and ``path`` in every layer. ``size`` counts its nodes with
        flow there, and ``flow`` sums their visit rates.
        """
        return layers.layer_table(self, level)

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

        ``level`` picks the modules of a ``.clu`` file or a table, and ``.html`` gives a map to
        explore. With ``states=False``, ``.tree``, ``.ftree`` and ``.clu`` files list physical nodes
        instead of states.
        """
        save(self, path, level=level, states=states)
