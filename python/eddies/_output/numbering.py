"""The whole-number ids that Infomap's files need, and the comments that lead back to labels."""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np

from eddies._arrays import NONE, Ids, Offsets
from eddies._columns import label_column
from eddies._flow import States
from eddies._labels import encode
from eddies._lazy import pl
from eddies._output.documents import plain
from eddies._output.text import as_text, one_line


class Numbering(NamedTuple):
    """An id for each label: the label itself if all are valid ids, else its place from 1."""

    ids: Offsets
    comments: list[str]
    """The header lines that ``read`` needs to give the labels back."""

    @classmethod
    def of(cls, what: str, labels: Sequence[Hashable], num_left: int = 0) -> Self:
        """With two sides, every id of the first ``num_left`` labels lies below the others."""
        ids = _own_ids(labels)
        if ids is not None and ids[:num_left].max(initial=-1) < ids[num_left:].min(initial=NONE):
            return cls(ids, [])
        return cls(np.arange(1, len(labels) + 1), [f"# {what} labels {listing(labels)}"])

    def at(self, name: str, positions: Ids) -> pl.Series:
        return pl.Series(name, self.ids, pl.UInt32).gather(positions)

    def start(self, num_left: int) -> int:
        """The lowest id of the right side."""
        return int(self.ids[num_left:].min(initial=self.ids.max() + 1))


def listing(labels: Sequence[Hashable]) -> str:
    return json.dumps(list(labels), default=plain, separators=(",", ":"))


def _own_ids(labels: Sequence[Any]) -> Offsets | None:
    is_whole = all(it is int or issubclass(it, np.integer) for it in set(map(type, labels)))
    if not is_whole or min(labels, default=0) < 0 or max(labels, default=0) >= NONE - 1:
        return None
    return np.array(labels, np.int64)


def node_names(
    labels: Sequence[Hashable], names: Mapping[Hashable, str], count: int | None = None
) -> pl.Series:
    """Each node's name or else its label, in quotes. Only the first ``count`` may have names."""
    column = as_text(label_column("name", labels)).fill_null("None")
    if names:
        given = as_text(label_column("name", [*map(names.get, labels[:count])]))
        column = given.extend_constant(None, len(labels) - len(given)).fill_null(column)
    return ('"' + one_line(column) + '"').alias("name")


class StateIds:
    """The ids of a flow's nodes and states, alike in its network file and its partitions' files."""

    def __init__(self, states: States) -> None:
        self._states = states = _with_layers(states)
        self.nodes = Numbering.of("node", states.labels, states.num_left)
        self.names = node_names(states.labels, states.names, states.num_nodes)
        self.is_tagged = states.kind == "layer" or bool((states.tags != NONE).any())
        self.has_states = self.is_tagged or states.kind == "state"
        if states.kind == "state":
            self.states = Numbering.of("state", states.tag_labels)
        elif self.is_tagged:
            self.states = Numbering(np.arange(1, len(states) + 1), [])
        else:
            self.states = Numbering(self.nodes.ids[states.nodes], [])

    def layers(self) -> tuple[pl.Series, list[str]]:
        """Each state's layer id, and the comments that explain those ids.

        In a bipartite walk, the node that a state came from stands in for its layer.
        """
        states = self._states
        layers = Numbering(self.nodes.ids, [])
        if states.kind != "side":
            layers = Numbering.of("layer", states.tag_labels)
        unused = int(layers.ids.max(initial=0)) + 1
        ids = np.append(layers.ids, unused).take(states.tags, mode="clip")
        note = [f"# no layer id {unused}"] if (states.tags == NONE).any() else []
        return pl.Series("layer_id", ids), [*layers.comments, *note]


def _with_layers(states: States) -> States:
    """Treat states that are all ``(node, layer)`` pairs as a multilayer flow's, as Infomap does."""
    keys: Sequence[Any] = states.tag_labels
    if states.kind != "state" or not all(
        isinstance(key, tuple) and len(key) == 2 and key[0] == states.labels[node]
        for key, node in zip(keys, states.nodes.tolist(), strict=True)
    ):
        return states
    layers = encode([layer for _, layer in keys], "layer")
    return replace(states, kind="layer", tags=layers.ids, tag_labels=layers.labels)
