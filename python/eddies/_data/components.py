"""Find the largest connected component, and cut links down to it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import Ids, LinkArrays, Mask


def largest(num_nodes: int, sources: NDArray[Any], targets: NDArray[Any]) -> Mask:
    """The nodes of the largest weakly connected component; of equals, the first."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if not num_nodes:
        return np.zeros(0, np.bool_)
    graph = coo_array((np.ones(len(sources), np.bool_), (sources, targets)), (num_nodes,) * 2)
    _, component = connected_components(graph, directed=False)
    keep: Mask = component == np.bincount(component).argmax()
    return keep


def largest_of_links(links: LinkArrays) -> Mask:
    """The largest component that links of positive weight hold together."""
    live = links.weights > 0
    return largest(links.num_nodes, links.sources[live], links.targets[live])


def links_within(links: LinkArrays, keep: Mask, new_id: Ids) -> tuple[LinkArrays, Mask]:
    """The links between kept nodes, renumbered, and which rows they were."""
    rows = keep[links.sources] & keep[links.targets]
    sources, targets = new_id[links.sources[rows]], new_id[links.targets[rows]]
    return LinkArrays(int(keep.sum()), sources, targets, links.weights[rows], links.directed), rows


def used(count: int, *ids: Ids) -> Mask:
    """Which of ``count`` ids occur."""
    mask = np.zeros(count, np.bool_)
    for some in ids:
        mask[some] = True
    return mask
