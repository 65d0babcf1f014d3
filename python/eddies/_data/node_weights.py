"""The weights of nodes, by which a walker can teleport."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._errors import InputError
from eddies._input.forms.weights import checked_weights
from eddies._input.source import Source
from eddies._labels import Labels, positions
from eddies._options import show


def checked_node_weights(given: Any, nodes: Labels, default: float = 0.0) -> Floats:
    """A weight for each of the ``nodes``, from ``{node: weight}``."""
    pairs = dict(given.items())
    keys = list(pairs)
    places = positions(keys, nodes)
    if (places == NONE).any():
        raise InputError(
            f"there is a weight for {show(keys[places.argmax()])}, which is not a node"
        )
    weights = np.full(len(nodes), default)
    weights[places] = checked_weights(
        [*pairs.values()], len(keys), lambda at: f"node {show(keys[at])}"
    )
    return weights


def keep_node_weights(data: Any, given: Mapping[Hashable, Any], source: Source) -> None:
    """Give data the weights in its file, if they differ. A node without one weighs 1."""
    if not hasattr(data, "nodes"):
        source.leave_out("node weights", len(given) * any(it != 1 for it in given.values()))
        return
    known = set(data.nodes)
    try:
        weights = checked_node_weights(
            {k: w for k, w in given.items() if k in known}, data.nodes, 1.0
        )
    except InputError as error:
        source.leave_out("node weights", len(given), str(error))
    else:
        data._node_weights = weights if len(np.unique(weights)) > 1 else None
