"""Networks whose links lie in layers."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from eddies._arrays import NONE, Floats, Ids, LinkArrays, Mask
from eddies._data.base import RelaxLimit
from eddies._data.forms import ArrayReader, Stored, TableForm
from eddies._data.linked import Linked, link_arrays, read_links
from eddies._data.network import Network
from eddies._data.times import layered, out_of_numeric_order, windows
from eddies._errors import InputError, warn
from eddies._flow import Flow, States, Unlabelled
from eddies._input import content_of, sequence_request
from eddies._input.forms.rows import INTER, Rows
from eddies._input.objects.detect import object_rows
from eddies._input.request import Columns, Request
from eddies._input.roles.weights import unsigned_links
from eddies._labels import Labels, distinct, select, sorted_positions, unify, used
from eddies._options import flag, show, walks
from eddies._options.combinations import walk_method

_COUPLING = "inter-layer link"


class InterArrays(NamedTuple):
    """Links from a node's state in one layer into another layer."""

    from_layers: Ids
    nodes: Ids
    to_layers: Ids
    weights: Floats


class MultilayerArrays(NamedTuple):
    """Intra-layer ``links``, the layer of each, and any explicit inter-layer links."""

    links: LinkArrays
    num_layers: int
    layers: Ids
    inter: InterArrays | None


class MultilayerNetwork(Linked[MultilayerArrays]):
    """One set of nodes with links in several layers. A state is a ``(node, layer)`` pair.

    Args:
        intra: Rows of ``(layer, u, v)`` or ``(layer, u, v, weight)``; a frame or an array of them;
            ``{layer: links}``, with links in any form that ``Network`` takes; a list of graphs or
            matrices; or an array of shape ``(layers, nodes, nodes)``.
        inter: Rows of ``(layer, node, layer)`` or ``(layer, node, layer, weight)``. Each leads
            from the node in the first layer along its links in the second. Where it has none,
            the row is dropped with a warning.
        directed: Whether links, inter-layer links included, are one-way. They are not, unless
            a graph or a matrix says so.
        nodes: Labels to put first, which need not have links.
        columns: Which columns of ``intra`` are the ``layer``, ``source``, ``target`` and
            ``weight``, where their names do not tell.
        weight: The attribute or column that holds the weights, or ``None`` to leave them out.
        negative: ``"drop"`` leaves out what has a negative weight, which is otherwise an error.

    >>> MultilayerNetwork([("work", "ann", "bo"), ("home", "ann", "cy", 2)])
    <MultilayerNetwork: 3 nodes, 2 layers, 2 links>
    """

    _KIND = "multilayer"
    _LABELS = ("nodes", "layers")
    _WALK = walks.MULTILAYER
    _HAS_LAYERS = True

    layers: Labels
    """The labels of the layers."""

    def __init__(
        self,
        intra: Any,
        inter: Any = None,
        *,
        directed: bool | None = None,
        nodes: Iterable[Hashable] | None = None,
        columns: Columns | None = None,
        weight: Hashable = "weight",
        negative: Literal["error", "drop"] = "error",
    ) -> None:
        content = self._take(intra, columns, weight, negative, directed=directed)
        rows = content.rows
        layer = rows.columns[0]
        labels, ends = unify(*rows.columns[1:], first=distinct(nodes, "node") or content.nodes)
        links = link_arrays(len(labels), ends, rows)
        arrays = MultilayerArrays(links, len(layer.labels), layer.ids, None)
        self._set(arrays, nodes=labels, layers=layer.labels)
        self._require_nodes()
        if inter is not None:
            given = object_rows(inter, INTER, Request(self.source))
            self._couple(unsigned_links(given, self.source) if negative == "drop" else given)
        elif content.inter:
            self._couple(content.inter)

    @classmethod
    def from_events(
        cls,
        events: Any,
        window: Any,
        *,
        start: Any = None,
        directed: bool = False,
        nodes: Iterable[Hashable] | None = None,
        columns: Columns | None = None,
        dayfirst: bool | None = None,
        negative: Literal["error", "drop"] = "error",
    ) -> Self:
        """Cut timed contacts into windows, each of which becomes a layer.

        A layer's label is the start of its window. A window without events gives no layer. The
        events of one pair of nodes in one window add up to one link.

        Args:
            events: Rows of ``(time, u, v)`` or ``(time, u, v, weight)``; a frame, an array or a
                file of them. Times are numbers, dates or datetimes.
            window: The length of a window. For numbers it is in their unit. For dates it is a
                ``timedelta``, or text such as ``"30s"``, ``"20min"``, ``"6h"``, ``"1d"``, ``"2w"``.
            start: A time at which a window starts; by default that of the earliest event.
            directed: Whether an event leads one way.
            nodes: Labels to put first, which need not have events.
            columns: Which columns are the ``time``, ``source``, ``target`` and ``weight``, where
                their names do not tell.
            dayfirst: Whether a date such as ``04/03/2024`` has the day first, if both orders fit.
            negative: ``"drop"`` leaves out the events of negative weight.

        >>> events = [(0, "a", "b"), (20, "b", "a"), (70, "b", "c")]
        >>> MultilayerNetwork.from_events(events, window=60).layers
        (0, 60)
        """
        directed = flag("directed", directed)
        dayfirst = None if dayfirst is None else flag("dayfirst", dayfirst)
        request = sequence_request(events, sequences="events", columns=columns, negative=negative)
        with request.source.telling():
            content = content_of(events, request)
            layers = windows(content.rows.columns[0], window, start, dayfirst, content.source)
            return cls(replace(content, rows=layered(content.rows, layers, directed)), nodes=nodes)

    def _couple(self, rows: Rows) -> None:
        """Add inter-layer links, but for those that have no link to follow."""
        start, node, end = rows.columns
        if not len(node.ids):
            return
        weights = rows.checked_weights(_COUPLING)
        layers = tuple(dict.fromkeys((*self.layers, *start.labels, *end.labels)))
        starts, ends = start.among(layers).ids, end.among(layers).ids
        nodes = node.among(self.nodes).ids
        if (starts == ends).any():
            row = int((starts == ends).argmax())
            raise InputError(f"{rows.describe(_COUPLING, row)} must join two different layers")
        is_open = self._can_leave(nodes, ends) & (self.directed or self._can_leave(nodes, starts))
        kept = is_open | ((weights == 0) & (nodes != NONE))
        if not kept.all():
            self.source.leave_out(
                "inter-layer links with no link to follow",
                np.count_nonzero(~kept),
                f"the first is {rows.describe(_COUPLING, int(kept.argmin()))}",
            )
        in_use = used(len(layers), starts[kept], ends[kept])
        in_use[: self.num_layers] = True
        self.layers, new_id = select(layers, in_use)
        inter = InterArrays(new_id[starts[kept]], nodes[kept], new_id[ends[kept]], weights[kept])
        self._arrays = self._arrays._replace(num_layers=self.num_layers, inter=inter)

    def _can_leave(self, nodes: Ids, layers: Ids) -> Mask:
        """Whether each node has a link out of it in the layer beside it."""

        def keys(nodes: Ids, layers: Ids) -> np.ndarray[Any, np.dtype[np.uint64]]:
            return nodes.astype(np.uint64) << np.uint64(32) | layers

        links, live = self._links, self._links.weights > 0
        tails = [links.sources] if self.directed else [links.sources, links.targets]
        leaving = [keys(tail[live], self._arrays.layers[live]) for tail in tails]
        return np.isin(keys(nodes, layers), np.concatenate(leaving))

    @property
    def _links(self) -> LinkArrays:
        return self._arrays.links

    @property
    def num_layers(self) -> int:
        """The number of layers."""
        return len(self.layers)

    @property
    def num_inter_links(self) -> int:
        """The number of inter-layer links."""
        return 0 if self._arrays.inter is None else len(self._arrays.inter.nodes)

    def _counts(self) -> dict[str, int]:
        counts = {"node": self.num_nodes, "layer": self.num_layers, "link": self.num_links}
        return counts | ({_COUPLING: self.num_inter_links} if self.num_inter_links else {})

    def _states(self, options: Mapping[str, Any], ids: Unlabelled) -> States:
        return States("layer", *ids, self.nodes, self.layers, self.names)

    def _table(self) -> TableForm:
        if self._arrays.inter is not None:
            raise InputError("one table cannot hold inter-layer links; write a .net file")
        return self._link_table(layer=(self.layers, self._arrays.layers))

    @classmethod
    def _read_arrays(
        cls, reader: ArrayReader, stored: Stored, counts: Mapping[str, int]
    ) -> MultilayerArrays:
        nodes, layers, inter = counts["nodes"], counts["layers"], stored["inter"]
        links = read_links(reader, stored["links"], nodes)
        layer_of = reader.ids(stored["layers"], layers, len(links.sources))
        if inter is not None:
            starts = reader.ids(inter["from_layers"], layers)
            inter = InterArrays(
                starts,
                reader.ids(inter["nodes"], nodes, len(starts)),
                reader.ids(inter["to_layers"], layers, len(starts)),
                reader.weights(inter["weights"], len(starts)),
            )
        return MultilayerArrays(links, layers, layer_of, inter)

    def _layer_positions(self) -> Ids | None:
        try:
            return sorted_positions(self.layers, "layer")
        except InputError:
            return None

    def _check_order(self) -> None:
        sorted_positions(self.layers, "layer")
        if pair := out_of_numeric_order(self.layers):
            warn(
                f"relax_limit sorts these layers as text, so {show(pair[0])} comes before "
                f"{show(pair[1])}; label them by numbers or dates if that is wrong"
            )

    def _teleports_by_weight(self, options: Mapping[str, Any]) -> bool:
        """In directed layers, a state that can only relax has links but may get no jumps."""
        if self._arrays.inter is not None or not self.directed:
            return True
        return options["teleport_to"] != "links" and bool(options["relax_rate"])

    @walk_method(*_WALK)
    def flow(
        self,
        *,
        relax_rate: float | None = walks.RELAX_RATE.default,
        teleportation: float = walks.TELEPORTATION.default,
        teleport_to: Literal["links", "states", "nodes"]
        | Mapping[Any, float] = walks.LAYER_TELEPORT_TO.default,
        relax_limit: RelaxLimit = walks.RELAX_LIMIT.default,
        similarity: bool = walks.LAYER_SIMILARITY.default,
        variable_markov_time: bool = walks.VARIABLE_MARKOV_TIME.default,
        damping: float = walks.DAMPING.default,
        self_links: bool = walks.SELF_LINKS.default,
        weight_threshold: float = walks.WEIGHT_THRESHOLD.default,
        threads: int | None = None,
    ) -> Flow:
        """The flow of a random walk within and between the layers."""
        if self._arrays.inter is None:
            relax_rate = walks.DEFAULT_RELAX_RATE if relax_rate is None else relax_rate
        elif relax_rate is not None:
            raise InputError("relax_rate cannot be given together with inter-layer links")
        elif isinstance(teleport_to, str) and teleport_to == "states":
            warn('teleport_to="states" has no effect with inter-layer links: jumps go by weight')
        if isinstance(teleport_to, str) and teleport_to == "nodes" and self._node_weights is None:
            raise InputError(
                'teleport_to="nodes" needs node weights that differ; else use "links" or "states"'
            )
        if relax_limit is not None:
            self._check_order()
        return self._flow(locals())

    def aggregate(self) -> Network:
        """The ordinary network of all layers' links together.

        >>> MultilayerNetwork([(1, "a", "b"), (2, "b", "c")]).aggregate()
        <Network: 3 nodes, 2 links>
        """
        network = Network._from_arrays(self._links, self.names, nodes=self.nodes)
        network._node_weights = self._node_weights
        return network

    def largest_component(self) -> Self:
        """The nodes of the aggregate's largest component, with their links in every layer."""
        keep, rows, links = self._largest()
        nodes, node_id = select(self.nodes, keep)
        layer_of, inter = self._arrays.layers[rows], self._arrays.inter
        if inter is None or not keep[inter.nodes].any():
            layers, layer_id = select(self.layers, used(self.num_layers, layer_of))
            inter = None
        else:
            kept = keep[inter.nodes]
            starts, ends = inter.from_layers[kept], inter.to_layers[kept]
            layers, layer_id = select(self.layers, used(self.num_layers, layer_of, starts, ends))
            inter = InterArrays(
                layer_id[starts], node_id[inter.nodes[kept]], layer_id[ends], inter.weights[kept]
            )
        arrays = MultilayerArrays(links, len(layers), layer_id[layer_of], inter)
        return self._part(arrays, nodes=nodes, layers=layers)
