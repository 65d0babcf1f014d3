"""Partitions as Newick trees, which phylogenetic software draws."""

import numpy as np

from eddies._arrays import NONE
from eddies._formats import writes
from eddies._lazy import pl
from eddies._output.text import File, one_line, write_lines
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.measures import memberships


@writes(".nwk", ".newick", takes=Partition, options=("states",))
def write_newick(partition: Partition, file: File, *, states: bool = True) -> None:
    """Modules are named by their paths. A branch is as long as its flow, as in Infomap's files."""
    solution = solution_of(partition)
    hierarchy, (modules, leaves) = solution.hierarchy, _leaves(solution, states)
    children: dict[int, list[str]] = {module: [] for module in (NONE, *range(len(hierarchy)))}
    for module, leaf in zip(modules[::-1], leaves[::-1], strict=True):
        children[module].append(leaf)
    flows = np.nan_to_num(solution.flows.flow).tolist()
    # A module comes before its submodules, so each list is filled from its end.
    for module in reversed(range(len(hierarchy))):
        inside = ",".join(reversed(children.pop(module)))
        text = f"({inside})'{hierarchy.path_text(module)}':{flows[module]!r}"
        children[hierarchy.parents.item(module)].append(text)
    write_lines(file, f"({','.join(reversed(children[NONE]))});")


def _leaves(solution: Solution, by_state: bool) -> tuple[list[int], list[str]]:
    """The module and the text of each state, or of each node once for each of its modules."""
    states, modules = solution.states, solution.tree.module_of
    flows = np.nan_to_num(solution.flows.visits)
    if by_state and states.kind != "node":
        names = list(map(str, states.keys()))
    else:
        nodes, modules, _, row_of = memberships(states.nodes, modules)
        flows, names = np.bincount(row_of, flows).astype(float), [*map(states.name, nodes.tolist())]
    quoted = one_line(pl.Series(names, dtype=pl.Object)).str.replace_all("'", "''", literal=True)
    leaves = [f"'{name}':{flow!r}" for name, flow in zip(quoted, flows.tolist(), strict=True)]
    return modules.tolist(), leaves
