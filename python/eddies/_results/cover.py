"""Overlapping communities of labels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, compress, pairwise
from typing import Any, Self

import numpy as np

from eddies._arrays import Offsets
from eddies._columns import label_column
from eddies._labels import Labels, distinct, encode, listed, unify
from eddies._lazy import pl
from eddies._options import mapping
from eddies._results.lent import lent
from eddies._results.members import Communities, Members
from eddies._results.result import Result
from eddies._results.summary import Summary, counted

_MAX_IN_SETS = 10_000_000
"""The most memberships held in Python sets at once, which take about 500 MB."""
_COMMUNITIES_SHOWN = 8
_MEMBERS_SHOWN = 24


class Cover(Result):
    """Communities that may overlap, and need not hold every node. They are numbered from 1.

    Percolation and ``Partition.to_cover`` return one. Build one yourself to compare, save or plot.

    Args:
        communities: Collections of labels. They are put in order of falling size.
        nodes: Labels to put first, which need not be in any community.
        names: A display name for each label that has one.
        settings: How the communities were found.

    >>> cover = Cover([["c", "d"], ["a", "b", "c"]], nodes=["e"])
    >>> cover
    Cover: 2 communities of 5 nodes, 1 overlapping, 1 unassigned
      community  size  members
              1     3  a, b, c
              2     2  c, d
    >>> sorted(cover.memberships["c"]), cover.unassigned
    ([1, 2], frozenset({'e'}))
    """

    nodes: Labels
    """The labels of all nodes, assigned or not."""

    def __init__(
        self,
        communities: Iterable[Iterable[Hashable]],
        *,
        nodes: Iterable[Hashable] | None = None,
        names: Mapping[Hashable, str] | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        rows = [
            encode(listed(community, "a community"), "member").labels
            for community in listed(communities, "the communities")
        ]
        rows = sorted(filter(None, rows), key=len, reverse=True)
        column = encode(list(chain.from_iterable(rows)), "member")
        self.nodes, (ids,) = unify(column, first=distinct(nodes, "node"))
        self._members = Members.plain([len(row) for row in rows], ids)
        self._names, self._settings = mapping("names", names), mapping("settings", settings)

    @classmethod
    def _from_members(
        cls,
        members: Members,
        nodes: Labels,
        names: Mapping[Hashable, str],
        settings: Mapping[str, Any],
    ) -> Self:
        cover = cls([], names=names, settings=settings)
        cover.nodes, cover._members = nodes, members
        return cover

    @lent
    def names(self) -> dict[Hashable, str]:
        """A display name for each label that has one."""
        return dict(self._names)

    @lent
    def settings(self) -> dict[str, Any]:
        """How it was found, under ``"method"``, and the options."""
        return dict(self._settings)

    def __setattr__(self, name: str, value: Any) -> None:
        """The names and the settings can be replaced as a whole."""
        if name in ("names", "settings"):
            vars(self).pop(f"_lent_{name}", None)
            name, value = f"_{name}", mapping(name, value)
        super().__setattr__(name, value)

    @lent
    def communities(self) -> Sequence[frozenset[Hashable]]:
        """The members of each community, largest first.

        This is a list. Above 10 million memberships it is a sequence that builds each set when
        it is asked for.
        """
        communities = Communities(self._members, self.nodes)
        return communities[:] if sum(self.sizes) <= _MAX_IN_SETS else communities

    @property
    def sizes(self) -> list[int]:
        """The number of nodes in each community."""
        sizes: list[int] = self._members.sizes().tolist()
        return sizes

    @lent
    def memberships(self) -> dict[Hashable, frozenset[int]]:
        """The numbers of each node's communities. An unassigned node has none."""
        nodes, communities = self._members.pairs()
        numbers = communities[np.argsort(nodes, kind="stable")] + 1
        sets: dict[bytes, frozenset[int]] = {}
        memberships = {}
        ends = pairwise([0, *self._counts.cumsum().tolist()])
        for label, (start, end) in zip(self.nodes, ends, strict=True):
            key = numbers[start:end].tobytes()
            if key not in sets:
                sets[key] = frozenset(numbers[start:end].tolist())
            memberships[label] = sets[key]
        return memberships

    @cached_property
    def _counts(self) -> Offsets:
        return self._members.counts(len(self.nodes))

    @property
    def unassigned(self) -> frozenset[Hashable]:
        """The nodes in no community."""
        return frozenset(compress(self.nodes, self._counts == 0))

    @property
    def overlapping(self) -> frozenset[Hashable]:
        """The nodes in two communities or more."""
        return frozenset(compress(self.nodes, self._counts > 1))

    @property
    def largest_share(self) -> float:
        """The fraction of all nodes that the largest community holds."""
        return self._share(self._members.sizes().max(initial=0))

    @property
    def overlapping_share(self) -> float:
        """The fraction of all nodes that are in two communities or more."""
        return self._share(np.count_nonzero(self._counts > 1))

    @property
    def unassigned_share(self) -> float:
        """The fraction of all nodes that are in no community."""
        return self._share(np.count_nonzero(self._counts == 0))

    def _share(self, count: int | np.integer[Any]) -> float:
        return int(count) / max(len(self.nodes), 1)

    def to_polars(self) -> pl.DataFrame:
        """A row for each membership: ``node``, ``name`` if there are names, and ``community``.

        Unassigned nodes come last, with a null community.

        >>> Cover([["a", "b"], ["b"]], nodes=["c"]).to_polars().rows()
        [('a', 1), ('b', 1), ('b', 2), ('c', None)]
        """
        nodes, communities = self._members.pairs()
        unassigned = np.flatnonzero(self._counts == 0).astype(np.uint32)
        rows = np.concatenate([nodes, unassigned])
        columns = [label_column("node", self.nodes, rows)]
        if self.names:
            columns.append(label_column("name", [*map(self.names.get, self.nodes)], rows))
        numbers = pl.Series("community", communities + 1, pl.Int64)
        return pl.DataFrame(
            [*columns, numbers.append(pl.Series([None] * len(unassigned), dtype=pl.Int64))]
        )

    def __len__(self) -> int:
        return len(self._members.core_of)

    def __iter__(self) -> Iterator[frozenset[Hashable]]:
        return iter(self.communities)

    def __eq__(self, other: object) -> bool:
        """Whether the nodes and the communities are the same, in any order."""
        if not isinstance(other, Cover):
            return NotImplemented
        if self.sizes != other.sizes or set(self.nodes) != set(other.nodes):
            return False
        in_order = all(ours == theirs for ours, theirs in zip(self, other, strict=True))
        return in_order or Counter(self) == Counter(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._from_members, (self._members, self.nodes, self.names, self.settings)

    def _summary(self) -> Summary:
        heading = [
            f"Cover: {len(self):,} {'community' if len(self) == 1 else 'communities'} of "
            f"{counted(len(self.nodes), 'node')}, {(self._counts > 1).sum():,} overlapping, "
            f"{(self._counts == 0).sum():,} unassigned"
        ]
        if self.settings:
            heading.append(", ".join(f"{name}={value!r}" for name, value in self.settings.items()))
        rows = []
        for community in range(min(len(self), _COMMUNITIES_SHOWN)):
            members = self._members.of(community)
            labels = [self.nodes[node] for node in members[:_MEMBERS_SHOWN]]
            names = ", ".join(self.names.get(label, str(label)) for label in labels)
            rows.append((str(community + 1), f"{len(members):,}", names))
        notes = [f"and {len(self) - len(rows):,} more"] * (len(self) > len(rows))
        return Summary(heading, ("community", "size", "members"), rows, notes)
