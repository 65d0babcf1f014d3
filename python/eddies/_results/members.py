"""The members of overlapping communities, as arrays."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple, Self, overload

import numpy as np

from eddies._arrays import NONE, Ids, Offsets
from eddies._errors import TooLargeError

MAX_LISTED = 200_000_000
"""The most memberships that are listed one by one."""


class Members(NamedTuple):
    """Community ``c`` is row ``c`` plus row ``core_of[c]``, unless that is ``NONE``.

    The rows after the communities' are cores: sets that many of them hold, stored once.
    """

    offsets: Offsets
    nodes: Ids
    core_of: Ids

    @classmethod
    def plain(cls, sizes: Sequence[int], nodes: Ids) -> Self:
        """Communities without cores, given one after the other."""
        offsets = np.cumsum([0, *sizes], dtype=np.int64)
        return cls(offsets, nodes, np.full(len(sizes), NONE, np.uint32))

    def row(self, row: int) -> Ids:
        return self.nodes[self.offsets[row] : self.offsets[row + 1]]

    def of(self, community: int) -> Ids:
        """The members of one community."""
        own, core = self.row(community), self.core_of[community]
        return own if core == NONE else np.concatenate([self.row(core), own])

    def sizes(self) -> Offsets:
        """The size of each community."""
        lengths, has_core = np.diff(self.offsets), self.core_of != NONE
        lengths[np.flatnonzero(has_core)] += lengths[self.core_of[has_core]]
        return lengths[: len(self.core_of)]

    def counts(self, num_nodes: int) -> Offsets:
        """How many communities hold each node."""
        uses = np.bincount(self.core_of[self.core_of != NONE], minlength=len(self.offsets) - 1)
        uses[: len(self.core_of)] = 1
        weights = np.repeat(uses, np.diff(self.offsets))
        return np.bincount(self.nodes, weights, num_nodes).astype(np.int64)

    def pairs(self) -> tuple[Ids, Ids]:
        """The node and the community of every membership, community by community."""
        sizes = self.sizes()
        if sizes.sum() > MAX_LISTED:
            raise TooLargeError(
                f"the cover has {sizes.sum():,} memberships, and at most {MAX_LISTED:,} can be "
                "listed; take single communities from `communities`, or percolate with a lower "
                "fraction so that they merge"
            )
        has_cores = len(self.offsets) - 1 > len(sizes)
        nodes = np.concatenate([*map(self.of, range(len(sizes)))]) if has_cores else self.nodes
        return nodes, np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes)


class Communities(Sequence[frozenset[Hashable]]):
    """The communities as sets of labels, each built when it is asked for."""

    def __init__(self, members: Members, labels: Sequence[Hashable]) -> None:
        self._members, self._labels = members, labels

    def __len__(self) -> int:
        return len(self._members.core_of)

    @overload
    def __getitem__(self, index: int) -> frozenset[Hashable]: ...
    @overload
    def __getitem__(self, index: slice) -> list[frozenset[Hashable]]: ...
    def __getitem__(self, index: int | slice) -> frozenset[Hashable] | list[frozenset[Hashable]]:
        if isinstance(index, slice):
            return [self[at] for at in range(len(self))[index]]
        members = self._members.of(range(len(self))[index])
        return frozenset(map(self._labels.__getitem__, members.tolist()))

    def __repr__(self) -> str:
        return f"<{len(self):,} communities, each built on request>"
