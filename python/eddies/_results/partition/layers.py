"""A partition's modules from layer to layer."""

from __future__ import annotations

from contextlib import suppress
from datetime import date, datetime

import numpy as np

from eddies._arrays import NONE, Ids, sums
from eddies._columns import label_column
from eddies._errors import InputError
from eddies._flow import States
from eddies._labels import sorted_positions
from eddies._lazy import pl
from eddies._results.partition import measures
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.solution import Solution
from eddies._results.partition.tables import _flows, _whole, naming, placing


def layer_order(states: States) -> Ids:
    """The layers in sorted order, or else in the data's."""
    if states.kind != "layer":
        raise InputError("this partition has no layers; it must be of a multilayer flow")
    with suppress(InputError):
        return np.argsort(sorted_positions(states.tag_labels, "layer")).astype(np.uint32)
    return np.arange(len(states.tag_labels), dtype=np.uint32)


def layer_table(solution: Solution, level: Level) -> pl.DataFrame:
    states, order = solution.states, layer_order(solution.states)
    kept = (states.tags != NONE) & states.has_flow
    places = np.argsort(order).astype(np.uint32)[states.tags[kept]]
    places, modules, sizes, row_of = measures.memberships(places, solution.at_level(level)[kept])
    flows = sums(row_of, solution.flows.visits[kept])
    layers = label_column("layer", states.tag_labels)
    if set(map(type, states.tag_labels)) in ({date}, {datetime}):
        with suppress(TypeError, pl.exceptions.PolarsError):  # They may mix time zones.
            layers = pl.Series("layer", states.tag_labels)
    return pl.DataFrame(
        [
            layers.gather(order[places]),
            *placing(solution, modules, level),
            *naming(solution, modules),
            _whole("size", sizes.astype(np.uint32)),
            _flows("flow", flows),
        ]
    )
