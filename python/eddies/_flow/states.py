"""What the states of a flow stand for."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, Literal, TypeAlias

import numpy as np

from eddies._arrays import NONE, Ids, Mask
from eddies._columns import label_column
from eddies._lazy import pl

Unlabelled: TypeAlias = tuple[Ids, Ids, Mask]
"""Each state's node, its tag, and whether it has flow."""


@dataclass(frozen=True, eq=False)
class States:
    """Each state's physical node and tag, and the labels that those ids stand for.

    ``kind`` says how users write a state: ``"node"`` as its node's label, ``"layer"`` as
    ``(node, layer)``, ``"side"`` as ``(node, side)`` or ``(edge, "right", came_from)``, and
    ``"state"`` as a label of its own.
    """

    kind: Literal["node", "layer", "side", "state"]
    nodes: Ids
    tags: Ids
    has_flow: Mask
    labels: Sequence[Hashable]
    """The label of each physical node, the left side first."""
    tag_labels: Sequence[Hashable] = ()
    """The labels of the layers, of the nodes a state can come from, or of the states."""
    names: Mapping[Hashable, str] = field(default_factory=dict)
    num_left: int = 0
    right_is_edges: bool = False
    """Whether the right side holds hyperedges, which no measure counts as nodes."""
    order: Ids | None = None
    """The physical nodes in the order of the graph that they came from, if that differs."""

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def num_nodes(self) -> int:
        """The physical nodes, without hyperedges. They are numbered first."""
        return self.num_left if self.right_is_edges else len(self.labels)

    def same_as(self, other: States) -> bool:
        return self is other or (
            self.kind == other.kind
            and self.num_left == other.num_left
            and np.array_equal(self.nodes, other.nodes)
            and np.array_equal(self.tags, other.tags)
            and self.labels == other.labels
            and self.tag_labels == other.tag_labels
        )

    def node_keys(self) -> Sequence[Hashable]:
        """Each physical node as users write it."""
        if self.kind != "side":
            return self.labels
        left, right = self.labels[: self.num_left], self.labels[self.num_left :]
        return [*zip(left, repeat("left")), *zip(right, repeat("right"))]

    def member_keys(self) -> Sequence[Hashable]:
        """Each node as a module's members name it: without a side where the other is hyperedges."""
        return (self.labels if self.right_is_edges else self.node_keys())[: self.num_nodes]

    def keys(self) -> list[Hashable]:
        """Each state as users write it."""
        if self.kind == "state":
            return list(self.tag_labels)
        nodes: list[Any] = list(map(self.node_keys().__getitem__, self.nodes.tolist()))
        if self.kind == "node":
            return nodes
        tagged = zip(nodes, self.tags.tolist(), strict=True)
        if self.kind == "layer":
            return [(node, None if tag == NONE else self.tag_labels[tag]) for node, tag in tagged]
        return [node if tag == NONE else (*node, self.tag_labels[tag]) for node, tag in tagged]

    def name(self, node: int) -> str:
        """What to call a physical node in a summary or a picture."""
        label = self.labels[node]
        return self.names.get(label, str(label)) if node < self.num_nodes else str(label)

    def node_columns(self, nodes: Ids) -> list[pl.Series]:
        """The ``node``, and where they apply ``name`` and ``side``, of some physical nodes."""
        columns = [label_column("node", self.labels, nodes)]
        if self.names:
            names = list(map(self.names.get, self.labels[: self.num_nodes]))
            named = np.where(nodes < self.num_nodes, nodes, NONE).astype(np.uint32)
            columns.append(label_column("name", names, named))
        if self.kind == "side":
            sides = (nodes >= self.num_left).astype(np.uint32)
            columns.append(label_column("side", ("left", "right"), sides))
        return columns

    def columns(self) -> list[pl.Series]:
        """The columns that tell the states apart in a table."""
        columns = self.node_columns(self.nodes)
        if self.kind == "state":
            return [label_column("state", self.tag_labels), *columns]
        if self.kind == "layer":
            return [*columns, label_column("layer", self.tag_labels, self.tags)]
        if self.kind == "side" and (self.tags != NONE).any():
            return [*columns, label_column("came_from", self.tag_labels, self.tags)]
        return columns
