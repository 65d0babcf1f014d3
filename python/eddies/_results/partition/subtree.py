"""What lies within one module."""

from dataclasses import replace

import numpy as np

from eddies._arrays import NONE, Tree
from eddies._options.objectives import MapEquation
from eddies._results.partition.hierarchy import ModuleFlows
from eddies._results.partition.solution import Solution


def subtree(solution: Solution, module: int) -> Solution:
    hierarchy, states, flows = solution.hierarchy, solution.states, solution.flows
    below = hierarchy.below(module)
    inside = (hierarchy.module_of >= module) & (hierarchy.module_of < below.stop)
    module_of = hierarchy.module_of[inside]
    # States that lie directly in the module form one more top module, after its children.
    own = [module] if (module_of == module).any() else []
    kept = np.array([*below, *own], np.intp)
    new_id = np.full(len(hierarchy), NONE, np.uint32)
    new_id[below] = np.arange(len(below))
    parents = np.append(new_id[hierarchy.parents[below]], [NONE] * len(own)).astype(np.uint32)
    new_id[module] = len(below)
    sums = [values[kept] for values in flows[1:]]
    if own and below:
        sums[0][-1] = flows.visits[hierarchy.module_of == module].sum()
        sums[1][-1] = sums[2][-1] = np.nan

    nodes, node_of = np.unique(states.nodes[inside], return_inverse=True)
    part = replace(
        states,
        nodes=node_of.astype(np.uint32),
        tags=states.tags[inside],
        has_flow=states.has_flow[inside] | (not states.has_flow[inside].any()),
        labels=tuple(states.labels[node] for node in nodes.tolist()),
        num_left=int(np.searchsorted(nodes, states.num_left)),
        order=None,
    )
    if states.kind == "state":
        labels = tuple(states.tag_labels[state] for state in np.flatnonzero(inside).tolist())
        part = replace(part, tag_labels=labels)
    tree, known = Tree(new_id[module_of], parents), ModuleFlows(flows.visits[inside], *sums)
    result = Solution(part, tree, MapEquation(), np.nan, None, known, np.nan)
    result, names = result.tracked(solution.ids[kept], solution.next_id, None), solution.names
    return result.renamed({new: names.get(old) for new, old in enumerate(kept.tolist())})
