"""Partitions as Infomap's ``.tree``, ``.ftree`` and ``.clu`` files."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from eddies import _core
from eddies._arrays import NONE
from eddies._errors import TooLargeError, warn
from eddies._formats import writes
from eddies._lazy import pl
from eddies._output.expanded import infomap_options, is_one_way
from eddies._output.numbering import StateIds
from eddies._output.text import SIGNATURE, File, write_lines, write_rows
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.measures import memberships
from eddies._results.partition.tables import path_column


class _Leaves:
    """A file's rows: the states, or each physical node once for each module that it is in."""

    def __init__(self, solution: Solution, level: Level, by_state: bool) -> None:
        states, ids = solution.states, StateIds(solution.states)
        module_of, nodes = solution.at_level(level), states.nodes
        self.comments = list(ids.nodes.comments)
        if states.kind == "side":
            self.comments.append(f"# bipartite start id {ids.nodes.start(states.num_left)}")
        if ids.has_states:
            self.comments += ["# higher order", f"# {'state' if by_state else 'physical'} level"]
        if ids.has_states and by_state:
            self.row_of = np.arange(len(states))
            self.ids = [pl.Series("state_id", ids.states.ids), ids.nodes.at("node_id", nodes)]
            self.comments += ids.states.comments
            if ids.is_tagged:
                layers, comments = ids.layers()
                self.ids.append(layers)
                self.comments += comments
        else:
            nodes, module_of, _, self.row_of = memberships(nodes, module_of)
            self.ids = [ids.nodes.at("node_id", nodes)]
        self.modules = module_of
        self.names = ids.names.gather(nodes)
        self.flows = np.bincount(self.row_of, np.nan_to_num(solution.flows.visits))
        self.order = np.lexsort((-self.flows, module_of))
        # Each row's place among its module's children, from 1. Submodules come first.
        parents, by_module = solution.tree.parents, module_of[self.order]
        self.ranks = np.bincount(parents[parents != NONE], minlength=len(parents))[module_of]
        self.ranks[self.order] += np.arange(len(nodes)) - np.searchsorted(by_module, by_module) + 1


@writes(".clu", takes=Partition, options=("states", "level"))
def write_clu(partition: Partition, file: File, *, level: Level = 1, states: bool = True) -> None:
    """The modules at one level, numbered from 1."""
    leaves = _Leaves(solution_of(partition), level, states)
    numbers = np.unique(leaves.modules, return_inverse=True)[1] + 1
    first, *others = leaves.ids
    columns = [first, pl.Series("module", numbers), pl.Series("flow", leaves.flows), *others]
    header = _header(partition, is_whole=partition.levels == 2)
    _write(file, [*header, *leaves.comments, f"# module level {level}"], columns, leaves)


@writes(".tree", takes=Partition, options=("states",))
def write_tree(partition: Partition, file: File, *, states: bool = True) -> None:
    """The whole hierarchy."""
    _write_tree(partition, file, _Leaves(solution_of(partition), -1, states))


@writes(".ftree", takes=Partition, options=("states",))
def write_ftree(partition: Partition, file: File, *, states: bool = True) -> None:
    """The hierarchy, then the flow between the children of the root and of each module."""
    solution = solution_of(partition)
    leaves, hierarchy, flows = _Leaves(solution, -1, states), solution.hierarchy, solution.flows
    # For each module and then each row, the block of its parent: the root's is block 0.
    blocks = np.concatenate([hierarchy.parents, leaves.modules]) + np.uint32(1)
    links = _sibling_links(solution, leaves, blocks)
    _write_tree(partition, file, leaves)
    direction = "directed" if is_one_way(partition.flow) else "undirected"
    write_lines(file, f"*Links {direction}", "#*Links path enterFlow exitFlow numEdges numChildren")
    columns: list[Sequence[object] | np.ndarray] = [
        ["root", *map(hierarchy.path_text, range(len(hierarchy)))],
        *(np.append(0.0, it) for it in (flows.enter, flows.exit)),
        *(np.bincount(it, minlength=len(hierarchy) + 1) for it in (links["block"], blocks)),
    ]
    headings = pl.DataFrame([pl.Series(str(at), column) for at, column in enumerate(columns)])
    headings = headings.select(line="*Links " + pl.concat_str(pl.all(), separator=" "))
    links = links.select("block", line=pl.concat_str(pl.exclude("block"), separator=" "))
    lines = pl.concat([headings.with_row_index("block"), links])
    write_rows(file, lines.sort("block", maintain_order=True).select("line"))


def _sibling_links(solution: Solution, leaves: _Leaves, blocks: np.ndarray) -> pl.DataFrame:
    """The links between siblings, by their places in the family, heaviest first."""
    hierarchy = solution.hierarchy
    try:
        *ends, flows = solution.walk.core.module_links(solution.tree, True, _core.Job())
    except TooLargeError as error:
        raise TooLargeError(f"{error}; a .tree file needs no links") from None
    child_of = np.concatenate([np.arange(len(hierarchy)), leaves.row_of + len(hierarchy)])
    places = np.concatenate([hierarchy.numbers, leaves.ranks])
    places = places.astype(np.uint32)[child_of]
    block, sources, targets = blocks[child_of][ends[0]], places[ends[0]], places[ends[1]]
    if not is_one_way(solution.flow):
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    return (
        pl.LazyFrame({"block": block, "source": sources, "target": targets, "flow": flows})
        .filter(pl.col("source") != pl.col("target"))
        .group_by("block", "source", "target", maintain_order=True)
        .sum()
        .sort("block", "flow", descending=[False, True], maintain_order=True)
        .collect(engine="in-memory")
    )


def _write_tree(partition: Partition, file: File, leaves: _Leaves) -> None:
    solution = solution_of(partition)
    if np.isin(leaves.modules, solution.tree.parents).any():
        warn("a module holds both nodes and submodules, which eddies reads but Infomap refuses")
    paths = path_column(solution, leaves.modules) + ":" + pl.Series(leaves.ranks).cast(pl.String)
    columns = [paths, pl.Series("flow", leaves.flows), leaves.names, *leaves.ids]
    _write(file, [*_header(partition, is_whole=True), *leaves.comments], columns, leaves)


def _write(file: File, comments: list[str], columns: list[pl.Series], leaves: _Leaves) -> None:
    write_lines(file, *comments, f"# {' '.join(column.name for column in columns)}")
    write_rows(file, pl.DataFrame(columns)[leaves.order])


def _header(partition: Partition, is_whole: bool) -> list[str]:
    """A file that holds only one level of a hierarchy does not claim the hierarchy's score."""
    objective, lines = solution_of(partition).objective, []
    if settings := partition.settings:
        lines.append(f"settings {', '.join(f'{k}={v!r}' for k, v in settings.items())}")
        if (options := infomap_options(partition.flow, objective)) is not None:
            lines.append(f"Infomap options: {' '.join(options) or 'none'}")
    levels, count = partition.levels, partition.num_modules
    lines.append(f"partitioned into {levels} levels with {count} top modules")
    if is_whole and not math.isnan(partition.score):
        score = np.format_float_positional(partition.score, trim="0")
        lines.append(f"{objective.SCORE} {score} {objective.UNIT}".rstrip())
    return [SIGNATURE, *(f"# {line}" for line in lines)]
