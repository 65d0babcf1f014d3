"""Find the largest connected component, and cut links down to it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eddies import _core
from eddies._arrays import Ids, LinkArrays, Mask
from eddies._labels import used


def largest(num_nodes: int, sources: NDArray[Any], targets: NDArray[Any]) -> Mask:
    """The nodes of the largest weakly connected component; of equals, the first."""
    ends = (np.asarray(ids, np.uint32) for ids in (sources, targets))
    return used(num_nodes, _core.measure.largest_component(num_nodes, *ends))


def largest_of_links(links: LinkArrays) -> Mask:
    """The largest component that links of positive weight hold together."""
    live = links.weights > 0
    return largest(links.num_nodes, links.sources[live], links.targets[live])


def links_within(links: LinkArrays, keep: Mask, new_id: Ids) -> tuple[LinkArrays, Mask]:
    """The links between kept nodes, renumbered, and which rows they were."""
    rows = keep[links.sources] & keep[links.targets]
    sources, targets = new_id[links.sources[rows]], new_id[links.targets[rows]]
    return LinkArrays(int(keep.sum()), sources, targets, links.weights[rows], links.directed), rows
