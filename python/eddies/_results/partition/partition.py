"""The result that users hold."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import NONE, sums
from eddies._atomic import PathLike
from eddies._defaults import Default
from eddies._errors import InputError
from eddies._flow import Flow, FlowLike
from eddies._formats import save
from eddies._labels import encode
from eddies._lazy import pl
from eddies._options import mapping
from eddies._options.objectives import MapEquation, Stability
from eddies._results.cover import Cover
from eddies._results.lent import lent, unlent
from eddies._results.partition import (
    affiliations,
    contexts,
    gains,
    history,
    layers,
    measures,
    summary,
    tables,
)
from eddies._results.partition import nodes as by_node
from eddies._results.partition.affiliations import THRESHOLD
from eddies._results.partition.hierarchy import LEAVES, MAIN, Level, ModulePath, Path
from eddies._results.partition.solution import Solution
from eddies._results.partition.subtree import subtree
from eddies._results.result import Result
from eddies._results.summary import Summary
from eddies._results.validation import Validation

_TWO = Default(2)


class Partition(Result):
    """Modules of states, possibly nested, with their score and the settings that gave them.

    Searches return it. A node with states in several modules is in each of them. A *path* names
    a module by its number at each level, top first; siblings count from 1 by falling flow.
    Where a method takes a ``level``, 1 is the top, -1 is each state's finest module, and
    ``"main"`` is a cut in between: the one with the highest modularity, continued down wherever
    submodules are well separated. After ``num_modules=k`` it is those ``k`` modules.

    >>> import eddies
    >>> edges = [["a", "b", "c"], ["a", "b", "c"], ["c", "d"], ["d", "e", "f"]]
    >>> partition = eddies.find_modules(eddies.Hypergraph(edges))
    >>> partition.assignments
    {'a': (1,), 'b': (1,), 'c': (1,), 'd': (2,), 'e': (2,), 'f': (2,)}
    """

    def __init__(self, solution: Solution, validation: Validation | None = None) -> None:
        """Not for users."""
        self._solution, self._validation = solution, validation

    def __getstate__(self) -> dict[str, Any]:
        return unlent(self)

    def _summary(self) -> Summary:
        return summary.summarise(self._solution, self._validation)

    # What was asked, and what came of it.

    @property
    def flow(self) -> Flow:
        """The flow that was partitioned."""
        return self._solution.flow

    @property
    def settings(self) -> dict[str, Any]:
        """The options of the flow, the objective and the search."""
        if not self._solution.has_links:
            return {}
        solution = self._solution
        found = {**self.flow.options, **solution.objective.record(), **solution.trials.settings}
        return {name: copy(value) for name, value in found.items()}

    @property
    def score(self) -> float:
        """The value of the objective that was optimised: ``codelength`` or ``stability``."""
        return self._solution.score

    @property
    def trial_scores(self) -> list[float]:
        """Every trial's score, in the order of the trials."""
        return list(self._solution.trials.scores.tolist())

    @property
    def agreement(self) -> float:
        """The mean NMI between the leaf modules of two trials; NaN with fewer than two."""
        return self._solution.agreement

    @property
    def codelength(self) -> float:
        """The map equation in bits. After a stability search, at that search's Markov time."""
        return self._solution.score_under(MapEquation.like(self._solution.objective))

    @property
    def stability(self) -> float:
        """The Markov stability. After a map equation search, at that search's Markov time."""
        return self._solution.score_under(Stability.like(self._solution.objective))

    @property
    def one_level_codelength(self) -> float:
        """The codelength with every state in one module."""
        return self._solution.one_level

    @property
    def extra_compression(self) -> float:
        """The bits that the modules save: ``one_level_codelength`` less ``codelength``."""
        return self.one_level_codelength - self.codelength

    @property
    def validation(self) -> Validation | None:
        """The evidence behind a result of ``select_modules``; ``None`` after any other search."""
        return self._validation

    # Who is where.

    @lent
    def assignments(self) -> dict[Hashable, Path]:
        """Each state's path. It is built once, and changing it does not change the partition."""
        paths = map(cache(self._solution.hierarchy.path), self._solution.tree.module_of.tolist())
        return dict(zip(self._solution.states.keys(), paths, strict=True))

    def membership(self, level: Level = 1) -> dict[Hashable, int]:
        """Each state's module at one level, as a single number from 1."""
        _, numbers = np.unique(self._solution.at_level(level), return_inverse=True)
        return dict(zip(self._solution.states.keys(), (numbers + 1).tolist(), strict=True))

    def members(self, level: Level = 1) -> dict[Path, frozenset[Hashable]]:
        """The physical nodes of each module at one level. The sets can overlap."""
        states = self._solution.states
        is_node = states.nodes < states.num_nodes
        modules, nodes = self._solution.at_level(level)[is_node], states.nodes[is_node]
        return self._solution.hierarchy.groups(modules, nodes, states.member_keys())

    @property
    def module_names(self) -> dict[Path, Hashable]:
        """The names that modules were given, by path. See ``with_names`` and ``evaluate``."""
        path, names = self._solution.hierarchy.path, self._solution.names
        return {path(module): names[module] for module in sorted(names)}

    @property
    def module_ids(self) -> dict[Path, int]:
        """Each module's id, by path. ``update`` keeps the ids, and never uses one again."""
        return history.module_ids(self._solution)

    def changes(self, level: Level | None = None) -> pl.DataFrame:
        """What ``update`` did to each module, or to those at one level.

        The columns are ``id``, ``path``, ``status`` ("same", "changed", "new" or "gone"), and the
        numbers of nodes that were ``added`` and ``removed``.
        """
        return history.changes(self._solution, level)

    # Measures.

    @property
    def levels(self) -> int:
        """The number of levels, counting the states as one: 2 when no module is nested."""
        return self._solution.hierarchy.depth + 1

    @property
    def num_modules(self) -> int:
        """The number of top modules, leaving out the lone nodes without flow."""
        return self._solution.count(1)

    @property
    def num_leaf_modules(self) -> int:
        """The number of finest modules, leaving out the lone nodes without flow."""
        return self._solution.count(LEAVES)

    @property
    def effective_num_modules(self) -> float:
        """The perplexity of the leaf modules' sizes, counted in nodes with flow."""
        return measures.perplexity(self._solution.leaf_sizes)

    @property
    def effective_module_size(self) -> float:
        """The nodes with flow, over the effective number of leaf modules.

        For a ``MultilayerNetwork``, whose modules share nodes, that number is the perplexity of
        the modules' flows. For other data it is ``effective_num_modules``.
        """
        solution = self._solution
        nodes = measures.count_active_nodes(solution.states)
        if not solution.is_multilayer_network:
            return nodes / self.effective_num_modules
        return nodes / measures.perplexity(sums(solution.tree.module_of, solution.flows.visits))

    @property
    def overlap(self) -> float:
        """The mean over nodes of the perplexity of how their states spread over leaf modules."""
        return self._solution.overlap

    @property
    def modules_per_node(self) -> float:
        """The mean number of leaf modules that a node is in."""
        return measures.modules_per_node(self._solution.states, self._solution.tree.module_of)

    def persistence_gain(self, baseline: FlowLike | None = None) -> float:
        """How much more flow stays in its leaf module than under ``baseline``: 0.25 is 25%.

        For a ``MultilayerNetwork``. The default baseline ignores the layers: ``relax_rate=1``.
        """
        return gains.persistence(self._solution, baseline)

    def compression_gain(self, baseline: FlowLike | None = None) -> float:
        """How much shorter the codelength is than under ``baseline``: 0.25 is 25%.

        For a ``MultilayerNetwork``. The default baseline ignores the layers: ``relax_rate=1``.
        """
        return gains.compression(self._solution, baseline)

    # Labels and tables.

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
        return by_node.labels(self._solution, level, nodes)

    def to_sets(self, level: Level = MAIN) -> list[set[Hashable]]:
        """The modules as sets of nodes that do not overlap, as networkx returns communities.

        Set ``i`` holds the nodes to which ``labels`` gives ``i``.
        """
        return by_node.sets(self._solution, level)

    def annotate(
        self,
        graph_or_anndata: Any,
        name: str = "module",
        level: Level = MAIN,
        *,
        text: bool | None = None,
    ) -> None:
        """Write ``labels`` into a networkx or igraph graph, an XGI hypergraph or an AnnData.

        They become the node attribute ``name``, or a categorical column of ``obs``. Nodes are
        matched by label. The graph can be a part of the partitioned data or hold all of it; a
        node that the partition lacks gets no module.

        The labels are integers, or with ``text=True`` the strings "0", "1" and so on, which scanpy
        needs. An AnnData that is annotated without a choice of ``text`` gives a warning.
        """
        by_node.annotate(self._solution, graph_or_anndata, name, level, text)

    def to_polars(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each state: its ``node``, top ``module``, ``path`` (as ``2:1``) and ``flow``.

        With a ``level``, the path ends at that level, and ``module`` numbers the modules there
        from 1, as ``membership`` does. Columns ``name``, ``layer``, ``side``, ``came_from``,
        ``state`` and ``module_name`` appear where they apply, and ``module_id`` after an update.
        """
        return tables.states_table(self._solution, level)

    def module_table(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each module, depth first, or for the modules at one level.

        The columns are ``path``, ``level``, ``leaf``, ``flow``, ``enter``, ``exit``, ``size``
        (in nodes), ``states`` and ``top_node``, the node with the most flow in the module;
        ``module_id`` after an update; and ``module_name`` if modules have names.
        """
        modules = None if level is None else np.unique(self._solution.at_level(level))
        return tables.module_table(self._solution, modules)

    def module_links(self, level: Level = MAIN) -> pl.DataFrame:
        """The ``flow`` of one step from each ``source`` module to each other ``target``, by path.

        The strongest come first. An undirected flow has a row for each direction.

        >>> import eddies
        >>> line = eddies.Network([("a", "b", 3), ("b", "c", 2), ("c", "d", 3)])
        >>> eddies.evaluate(line, [{"a", "b"}, {"c", "d"}]).module_links().rows()
        [('1', '2', 0.125), ('2', '1', 0.125)]
        """
        return tables.module_links(self._solution, level)

    def node_table(self, level: Level | None = None) -> pl.DataFrame:
        """A row for each physical node, placed in the leaf module that has most of its flow.

        The columns are ``node``, ``module``, ``path``, ``flow``, ``modules`` and ``overlap``.
        With a ``level``, they are all about the modules at that level.
        """
        return tables.node_table(self._solution, level)

    def children(self, path: ModulePath = ()) -> pl.DataFrame:
        """The rows of ``module_table`` for the submodules of one module, or for the top modules.

        Write ``path`` as ``(2, 1)`` or as ``"2:1"``.
        """
        hierarchy = self._solution.hierarchy
        return tables.module_table(self._solution, hierarchy.children(hierarchy.find(path)))

    def subtree(self, path: ModulePath = ()) -> Partition:
        """One module as a partition of its own, whose top modules are the module's children.

        Flows and names stay as they are here. The result has no links and no score.

        >>> import eddies
        >>> ring = eddies.Network([(1, 2), (2, 3), (3, 4), (4, 1)])
        >>> nested = eddies.evaluate(ring, {1: (1, 1), 2: (1, 1), 3: (1, 2), 4: (2,)})
        >>> nested.subtree(1).assignments
        {1: (1,), 2: (1,), 3: (2,)}
        """
        module = self._solution.hierarchy.find(path)
        return self if module == NONE else Partition(subtree(self._solution, module))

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
        return contexts.table(self._solution, "hyperedge", level, top, names)

    def main_layers(
        self, level: Level = MAIN, *, top: int = 3, names: Mapping[Any, Hashable] | None = None
    ) -> pl.DataFrame:
        """Each module's main layers: its ``path``, a ``layer`` and its ``share`` of the flow.

        The options are those of ``main_hyperedges``.
        """
        return contexts.table(self._solution, "layer", level, top, names)

    def typical_members(self, level: Level = MAIN, *, top: int = 3) -> pl.DataFrame:
        """For a ``BipartiteNetwork``, the ``top`` nodes of either side in each module.

        The columns are ``path``, ``node``, ``side``, and the node's ``share`` of the weight of the
        links within the module. So a hub whose links mostly leave the module is not typical of it.
        """
        return contexts.members_table(self._solution, level, top)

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
        found = {self._solution.hierarchy.find(path): name for path, name in given.items()}
        if NONE in found:
            raise InputError("the empty path stands for no module, so it takes no name")
        return self._renamed({**self._solution.names, **found})

    def named_by(
        self,
        source: Literal["hyperedges", "layers", "members", "left", "right"] | None = None,
        *,
        top: int = _TWO,
        names: Mapping[Any, Hashable] | None = None,
        attribute: Mapping[Any, Hashable] | None = None,
    ) -> Partition:
        """A copy in which every module is named after what is typical of it.

        Args:
            source: Its main "hyperedges" or "layers"; or for a ``BipartiteNetwork`` its typical
                "members" of both sides, or of the "left" or "right" one. By default it is the one
                that the data has.
            top: How many of those make a name. Of an attribute's values, one does by default.
            names: What to call some of them, in place of their labels.
            attribute: In place of a source, ``{node: value}`` or a pandas ``Series``. A module gets
                the value that most of its nodes have, and of equals the one with more flow. Nodes
                without a value do not count.

        >>> import eddies
        >>> fossils = eddies.Hypergraph({1: ["a", "b", "c"], 2: ["d", "e"]})
        >>> stages = {1: "Albian", 2: "Danian"}
        >>> eddies.find_modules(fossils).named_by("hyperedges", names=stages).module_names
        {(1,): 'Albian', (2,): 'Danian'}
        >>> habitats = {"a": "reef", "b": "reef", "c": "shore", "d": "lake"}
        >>> eddies.find_modules(fossils).named_by(attribute=habitats).module_names
        {(1,): 'reef', (2,): 'lake'}
        """
        if attribute is None:
            return self._renamed(contexts.module_names(self._solution, source, top, names))
        if source is not None:
            raise InputError("name modules by a source or by an attribute, not by both")
        top = 1 if isinstance(top, Default) else top
        return self._renamed(contexts.attribute_names(self._solution, attribute, top, names))

    def _renamed(self, names: Mapping[int, Hashable]) -> Partition:
        return Partition(self._solution.renamed(names), self._validation)

    def flow_shares(self, level: Level = LEAVES) -> pl.DataFrame:
        """A row for each module that a node is in: ``node``, ``path``, ``flow`` and ``share``.

        A node's shares sum to 1.
        """
        return tables.flow_shares(self._solution, level)

    def layer_table(self, level: Level = MAIN) -> pl.DataFrame:
        """A row for each module that a layer has, by sorted ``layer``.

        A module has the same ``module`` and ``path`` in every layer. ``size`` counts its nodes with
        flow there, and ``flow`` sums their visit rates.
        """
        return layers.layer_table(self._solution, level)

    def layer_similarity(self, level: Level = LEAVES) -> pl.DataFrame:
        """A row for each ordered pair of layers, ``layer_a`` and ``layer_b``.

        Of the ``shared_nodes`` that are in both layers, ``similarity`` is the fraction whose two
        states are in one module. It is null for layers that share no node.
        """
        return tables.layer_similarity(self._solution, level)

    def affiliations(self, level: Level = MAIN, *, min_share: float = 0.0) -> pl.DataFrame:
        """Where each node's steps lead: ``node``, a module's ``path``, and its ``share`` of them.

        A node's shares sum to 1, unless those below ``min_share`` are left out. A node that takes
        no step belongs wholly to its own module.
        """
        return affiliations.table(self._solution, level, min_share)

    def to_cover(self, threshold: float = THRESHOLD, level: Level = MAIN) -> Cover:
        """Overlapping communities: a node also joins each module with ``threshold`` of its steps.

        It always stays in the module with most of its flow. Nodes without flow are unassigned.

        >>> import eddies
        >>> links = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)]
        >>> sorted(eddies.find_modules(eddies.Network(links)).to_cover(0.3).overlapping)
        [3, 4]
        """
        return affiliations.cover(self._solution, threshold, level)

    def roles(self, level: Level = MAIN) -> pl.DataFrame:
        """A row for each ``node``, with the ``path`` of the module that has most of its flow.

        ``participation`` is 1 less the sum of its squared ``affiliations``. ``z_score`` compares
        its flow into its own module with that of the module's other nodes. ``centrality`` is its
        modular centrality: the bits a step that those nodes would save without its code word.
        """
        return affiliations.roles(self._solution, level)

    def save(self, path: PathLike, *, level: Level = 1, states: bool = True) -> None:
        """Write a file in the format of its extension. ``.eddies`` keeps the whole result.

        ``.graphml`` and ``.gexf`` hold the network with its modules, and ``.html`` is a map.
        ``level`` picks the modules of a table, or of a ``.clu``, ``.graphml`` or ``.gexf`` file.
        With ``states=False``, ``.tree``, ``.ftree`` and ``.clu`` files list physical nodes instead
        of states.
        """
        save(self, path, level=level, states=states)


def solution_of(partition: Partition) -> Solution:
    """What a partition holds, for the rest of the package."""
    return partition._solution
