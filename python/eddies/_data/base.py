"""What every kind of data shares, and what each must say of itself."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from functools import cached_property
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Self, TypeAlias, TypeVar

from eddies import _core
from eddies._arrays import Floats, Ids, Mask
from eddies._atomic import PathLike
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._errors import InputError
from eddies._flow import Flow, States, Structure, Unlabelled, Walk, walk_of
from eddies._formats import save
from eddies._input import content_of
from eddies._input.forms.content import Content
from eddies._input.forms.weights import checked_node_weights
from eddies._input.request import Columns, Request, with_weight
from eddies._input.source import Source
from eddies._labels import Labels, positions, used
from eddies._options import Option, choice, resolved, show, thread_count
from eddies._options.combinations import check_relaxing

Arrays = TypeVar("Arrays", bound=tuple[Any, ...])

TeleportTo: TypeAlias = Literal["links", "nodes"] | Mapping[Any, float]
RelaxLimit: TypeAlias = int | tuple[int | None, int | None] | None

KINDS: dict[str, type["Data[Any]"]] = {}
"""Each kind of data, by its ``_KIND``."""


class WalkCost(NamedTuple):
    """Upper bounds on a walk's states, its stored links and pins, and its links once expanded."""

    options: dict[str, Any]
    states: int
    stored: int
    expanded: int


class Data(ABC, Generic[Arrays]):
    """Arrays for the extension, and the labels their ids stand for."""

    _KIND: ClassVar[str]
    """The ``kind`` that ``read`` knows this class by."""
    _LABELS: ClassVar[tuple[str, ...]]
    """The attributes that hold labels."""
    _WALK: ClassVar[tuple[Option, ...]]
    """The options of ``flow``."""
    _HAS_LAYERS: ClassVar[bool] = False
    """Whether its links lie in layers, which the measures of multilayer networks need."""

    _arrays: Arrays
    _node_weights: Floats | None = None
    names: dict[Hashable, str]
    """A display name for each label that has one, from files that give both an id and a name."""
    source: Source
    """What was read, and what was dropped on the way."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "_KIND" in vars(cls):
            KINDS.setdefault(cls._KIND, cls)

    def _take(
        self,
        item: Any,
        columns: Columns | None,
        weight: Hashable,
        negative: str,
        edge_weights: Any = None,
        directed: bool | None = None,
    ) -> Content[Any]:
        """The content of what the constructor was handed, whose record becomes ``source``."""
        kind = "network" if self._KIND == "states" else self._KIND
        request = Request(
            kind=kind, directed=directed, columns=with_weight(columns, weight), negative=negative
        )
        content = content_of(item, request, edge_weights)
        self.source = content.source
        return content

    def _set(self, arrays: Arrays, **labels: Iterable[Hashable]) -> None:
        self._arrays = arrays
        for attribute in self._LABELS:
            setattr(self, attribute, tuple(labels[attribute]))
        self.names = {}

    @classmethod
    def _from_arrays(
        cls,
        arrays: Arrays,
        names: Mapping[Hashable, str] | None = None,
        /,
        **labels: Iterable[Hashable],
    ) -> Self:
        """Wrap valid arrays, given the labels for each attribute in ``_LABELS``."""
        data = cls.__new__(cls)
        data.source = Source()
        data._set(arrays, **labels)
        data.names.update(names or {})
        return data

    def _labels(self) -> dict[str, Labels]:
        """The labels, as ``_from_arrays`` takes them."""
        return {attribute: getattr(self, attribute) for attribute in self._LABELS}

    def _part(self, arrays: Arrays, **labels: Labels) -> Self:
        """A part of this data, which keeps the names of its labels and the weights of its nodes."""
        kept = set().union(*labels.values()) if self.names else set()
        names = {label: name for label, name in self.names.items() if label in kept}
        part = self._from_arrays(arrays, names, **labels)
        if self._node_weights is not None:
            kept_nodes = positions(labels["nodes"], self._labels()["nodes"])
            part._node_weights = self._node_weights[kept_nodes]
        return part

    @property
    def node_weights(self) -> dict[Hashable, float] | None:
        """Each node's weight, for ``teleport_to="nodes"``; ``None`` if the data has none.

        They come from a Pajek or HIF file. A flow with ``teleport_to={node: weight}`` has a copy of
        the data with those.
        """
        if self._node_weights is None:
            return None
        return dict(zip(self._labels()["nodes"], self._node_weights.tolist(), strict=True))

    def _layer_positions(self) -> Ids | None:
        """Where each layer stands once they are sorted, if they can be."""
        return None

    @property
    def num_nodes(self) -> int:
        """The number of physical nodes."""
        return len(self._labels()["nodes"])

    @abstractmethod
    def largest_component(self) -> Self:
        """The largest connected part."""

    @abstractmethod
    def _counts(self) -> dict[str, int]:
        """The size of the data, by the singular name of what is counted."""

    def _states(self, options: Mapping[str, Any], ids: Unlabelled) -> States:
        """Label the states of the flow with these options. By default they are the nodes."""
        return States("node", *ids, self._labels()["nodes"], (), self.names)

    @abstractmethod
    def _table(self) -> TableForm:
        """The data as one table."""

    @classmethod
    @abstractmethod
    def _read_arrays(cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]) -> Arrays:
        """The arrays in a saved file, given the number of each of ``_LABELS``."""

    def _facts(self) -> dict[str, Any]:
        """What ``eddies info`` tells of this kind alone."""
        return {}

    def _walk_costs(self) -> list[WalkCost]:
        flow = walk_of(self.flow()).core
        return [WalkCost({}, flow.num_states, flow.num_links + flow.num_pins, flow.expanded_size())]

    def _teleports_by_weight(self, options: Mapping[str, Any]) -> bool:
        """Whether the weights of the expanded links say where this walk teleports."""
        return True

    @abstractmethod
    def flow(self) -> Flow:
        """The flow of the default walk."""

    @cached_property
    def _structure(self) -> Structure:
        return Structure(
            self._KIND, self._arrays, self._WALK, self._node_weights, self._layer_positions()
        )

    def _require_nodes(self) -> None:
        if not self.num_nodes:
            raise InputError(f"the {type(self).__name__} is empty: it has no nodes")

    def _flow(self, arguments: Mapping[str, Any]) -> Flow:
        """The flow for the ``arguments`` of ``flow``: ``threads``, and each option of ``_WALK``."""
        self._require_nodes()
        options = {option.name: arguments[option.name] for option in self._WALK}
        data = self
        if hasattr(options.get("teleport_to"), "items"):
            data = copy(self)
            vars(data).pop("_structure", None)
            data._node_weights = checked_node_weights(
                options["teleport_to"], self._labels()["nodes"]
            )
            options["teleport_to"] = "nodes"
        elif hasattr(to := options.get("teleport_to"), "__len__") and not isinstance(to, str):
            raise InputError(f"teleport_to takes node weights as {{node: weight}}, not {show(to)}")
        check_relaxing(resolved(self._WALK, options))
        return Flow(Walk.built(data, options, thread_count(arguments["threads"])))

    def save(self, path: PathLike, *, format: Literal["pajek"] | None = None) -> None:
        """Write a file that ``read`` reads, in the format of its extension.

        ``.net`` and ``.txt`` keep everything. ``.csv``, ``.tsv`` and ``.parquet`` have a row for
        each link or membership. A hypergraph can also be written as HIF, to ``.hif`` or ``.json``.

        ``.net`` is Infomap's dialect of Pajek. With ``format="pajek"``, or as ``.paj``, an ordinary
        or bipartite network is written so that igraph and networkx read it.
        """
        if format is not None:
            choice("format", format, ("pajek",))
            if self._KIND not in ("network", "bipartite"):
                raise InputError(
                    f"igraph and networkx read no {type(self).__name__} from Pajek's format; "
                    "leave out format= to write a .net file that eddies reads"
                )
        save(self, path, extension=format and ".paj")

    def __repr__(self) -> str:
        parts = [f"{n:,} {what}{'' if n == 1 else 's'}" for what, n in self._counts().items()]
        if getattr(self, "directed", False):
            parts.append("directed")
        return f"<{type(self).__name__}: {', '.join(parts)}>"


def largest(num_nodes: int, sources: Ids, targets: Ids) -> Mask:
    """The nodes of the largest weakly connected component; of equals, the first."""
    return used(num_nodes, _core.measure.largest_component(num_nodes, sources, targets))
