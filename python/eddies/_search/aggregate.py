"""A result that selection found on a multilayer network's aggregate stays a result of that."""

import numpy as np

from eddies._arrays import Tree
from eddies._data.convert import as_flow
from eddies._flow import walk_of
from eddies._options.walks import TELEPORTATION
from eddies._results.partition import Partition, Solution, Trials, solution_of
from eddies._search.trials import Search


def on_aggregate(partition: Partition, threads: int | None) -> Partition | None:
    """The same modules and settings on the aggregate, if that is where they come from."""
    solution = solution_of(partition)
    if not solution.is_multilayer_network:
        return None
    data, states, (modules, parents) = solution.flow.data, solution.states, solution.tree
    jumps = TELEPORTATION.default if data.directed else 0.0
    if solution.flow.options != {"relax_rate": 1.0, "teleportation": jumps, "teleport_to": "links"}:
        return None
    search = Search.of(partition)
    if not search.two_level or search.fixed is not None or search.objective.metadata is not None:
        return None
    with_flow_last = np.argsort(states.has_flow, kind="stable")
    by_node = np.zeros(states.num_nodes, np.uint32)
    by_node[states.nodes[with_flow_last]] = modules[with_flow_last]
    if (by_node[states.nodes] != modules)[states.has_flow].any():
        return None
    flow = as_flow(data.aggregate(), threads)
    tree = walk_of(flow).canonical(Tree(by_node, parents))
    trials = Trials(solution.trials.settings)
    return Partition(Solution(flow, tree, solution.objective, solution.score, trials))
