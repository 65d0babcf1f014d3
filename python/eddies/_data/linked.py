"""What the kinds of data made of one-way or two-way links share."""

from abc import abstractmethod

from eddies._arrays import Ids, LinkArrays, Mask
from eddies._data.base import Arrays, Data, TeleportTo, largest
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._errors import InputError, warn
from eddies._flow import Flow
from eddies._input.forms.rows import Rows
from eddies._labels import Labels, new_ids
from eddies._options import walks
from eddies._options.combinations import walk_method


class Linked(Data[Arrays]):
    """Data whose links may have a direction."""

    nodes: Labels
    """The labels of the physical nodes."""

    @property
    @abstractmethod
    def _links(self) -> LinkArrays:
        """The links between nodes, or between states."""

    @property
    def num_links(self) -> int:
        """The number of links as given: a repeated link counts each time."""
        return len(self._links.sources)

    @property
    def directed(self) -> bool:
        """Whether links are one-way."""
        return self._links.directed

    def _largest(self) -> tuple[Mask, Mask, LinkArrays]:
        """Which ends and links lie in the largest component, and those links with new ids."""
        count, sources, targets, weights, directed = self._links
        keep = largest(count, sources[weights > 0], targets[weights > 0])
        rows, new_id = keep[sources] & keep[targets], new_ids(keep)
        ends = new_id[sources[rows]], new_id[targets[rows]]
        return keep, rows, LinkArrays(int(keep.sum()), *ends, weights[rows], directed)

    def _link_table(self, **first: tuple[Labels, Ids]) -> TableForm:
        _, sources, targets, weights, directed = self._links
        labelled = {**first, "source": (self.nodes, sources), "target": (self.nodes, targets)}
        values = {"weight": weights, **({"type": "directed"} if directed else {})}
        return TableForm(labelled, values, [sources, targets])


class Unlayered(Linked[Arrays]):
    """Data whose walker only follows its links, and has no layers to move between."""

    _WALK = walks.NETWORK

    @walk_method(*_WALK)
    def flow(
        self,
        *,
        teleportation: float = walks.TELEPORTATION.default,
        teleport_to: TeleportTo = walks.TELEPORT_TO.default,
        recorded: bool = walks.RECORDED.default,
        raw: bool = walks.RAW.default,
        regularization: float = walks.REGULARIZATION.default,
        variable_markov_time: bool = walks.VARIABLE_MARKOV_TIME.default,
        damping: float = walks.DAMPING.default,
        self_links: bool = walks.SELF_LINKS.default,
        weight_threshold: float = walks.WEIGHT_THRESHOLD.default,
        threads: int | None = None,
    ) -> Flow:
        """The flow of a random walk along the links, between nodes or between states."""
        if not self.directed:
            _warn_of_teleporting(teleportation, teleport_to, recorded)
        return self._flow(locals())


def _warn_of_teleporting(rate: object, to: object, recorded: object) -> None:
    """Point out the options of teleportation that were set for undirected links."""
    if hasattr(to, "items"):
        raise InputError(
            "teleport_to={node: weight} needs directed links: on undirected ones the walker "
            "never teleports"
        )
    asked = {
        "teleportation": walks.TELEPORTATION.check(rate) != walks.TELEPORTATION.default,
        "teleport_to": isinstance(to, str) and to == "nodes",
        "recorded": walks.RECORDED.check(recorded),
    }
    if names := [name for name, is_set in asked.items() if is_set]:
        warn(f"{' and '.join(names)} cannot change an undirected flow, which never teleports")


def link_arrays(count: int, ends: list[Ids], rows: Rows) -> LinkArrays:
    """The links of ``rows`` among ``count`` nodes, given the ids of their two ``ends``."""
    return LinkArrays(count, ends[0], ends[1], rows.checked_weights("link"), bool(rows.directed))


def read_links(reader: ArrayReader, stored: Stored, count: int) -> LinkArrays:
    """The links among ``count`` nodes in a saved file."""
    if not isinstance(stored["directed"], bool):
        raise InputError("directed should be of type bool")
    sources = reader.ids(stored["sources"], count)
    targets = reader.ids(stored["targets"], count, len(sources))
    weights = reader.weights(stored["weights"], len(sources))
    return LinkArrays(count, sources, targets, weights, stored["directed"])
