"""The data behind a partition, in a saved file."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from eddies._arrays import (
    BipartiteArrays,
    HypergraphArrays,
    InterArrays,
    LinkArrays,
    MultilayerArrays,
    StateArrays,
)
from eddies._data import BipartiteNetwork, Hypergraph, MultilayerNetwork, Network, StateNetwork
from eddies._data.base import Data
from eddies._saved.archive import Reader, Writer, require, typed
from eddies._saved.labels import decode_labels, decode_names, encode_labels, encode_names

_Stored = Mapping[str, Any]


def write_data(writer: Writer, data: Data[Any]) -> dict[str, Any]:
    return {
        "kind": data._KIND,
        "labels": {name: encode_labels(labels) for name, labels in data._labels().items()},
        "names": encode_names(data.names),
        "arrays": _write_arrays(writer, data._arrays),
    }


def _write_arrays(writer: Writer, arrays: Any) -> dict[str, Any]:
    """Every field but the counts, which follow from the labels."""
    stored: dict[str, Any] = {}
    for name, value in arrays._asdict().items():
        if isinstance(value, np.ndarray):
            stored[name] = writer.array(value, value.dtype.type)
        elif isinstance(value, tuple):
            stored[name] = _write_arrays(writer, value)
        elif not name.startswith("num_"):
            stored[name] = value
    return stored


def read_data(reader: Reader, stored: _Stored) -> Data[Any]:
    require(stored["kind"] in _KINDS, "the data is of an unknown kind")
    kind, read_arrays = _KINDS[stored["kind"]]
    labels = {name: decode_labels(stored["labels"][name]) for name in kind._LABELS}
    arrays = read_arrays(reader, stored["arrays"], **{k: len(v) for k, v in labels.items()})
    return kind._from_arrays(arrays, decode_names(stored["names"]), **labels)


def _hypergraph(reader: Reader, stored: _Stored, nodes: int, edge_ids: int) -> HypergraphArrays:
    members = reader.ids(stored["members"], nodes)
    return HypergraphArrays(
        nodes,
        reader.offsets(stored["offsets"], len(members), edge_ids),
        members,
        reader.weights(stored["member_weights"], len(members)),
        reader.weights(stored["edge_weights"], edge_ids),
    )


def _links(reader: Reader, stored: _Stored, nodes: int) -> LinkArrays:
    sources = reader.ids(stored["sources"], nodes)
    return LinkArrays(
        nodes,
        sources,
        reader.ids(stored["targets"], nodes, len(sources)),
        reader.weights(stored["weights"], len(sources)),
        typed(stored["directed"], bool, "directed"),
    )


def _bipartite(reader: Reader, stored: _Stored, left: int, right: int) -> BipartiteArrays:
    lefts = reader.ids(stored["left"], left)
    rights = reader.ids(stored["right"], right, len(lefts))
    weights = reader.weights(stored["weights"], len(lefts))
    return BipartiteArrays(left, right, lefts, rights, weights)


def _multilayer(reader: Reader, stored: _Stored, nodes: int, layers: int) -> MultilayerArrays:
    links = _links(reader, stored["links"], nodes)
    layer_of = reader.ids(stored["layers"], layers, len(links.sources))
    inter = None if stored["inter"] is None else _inter(reader, stored["inter"], nodes, layers)
    return MultilayerArrays(links, layers, layer_of, inter)


def _inter(reader: Reader, stored: _Stored, nodes: int, layers: int) -> InterArrays:
    starts = reader.ids(stored["from_layers"], layers)
    return InterArrays(
        starts,
        reader.ids(stored["nodes"], nodes, len(starts)),
        reader.ids(stored["to_layers"], layers, len(starts)),
        reader.weights(stored["weights"], len(starts)),
    )


def _states(reader: Reader, stored: _Stored, nodes: int, states: int) -> StateArrays:
    links = _links(reader, stored["links"], states)
    return StateArrays(links, nodes, reader.ids(stored["nodes"], nodes, states))


_KINDS: dict[str, tuple[type[Data[Any]], Any]] = {
    Hypergraph._KIND: (Hypergraph, _hypergraph),
    Network._KIND: (Network, _links),
    BipartiteNetwork._KIND: (BipartiteNetwork, _bipartite),
    MultilayerNetwork._KIND: (MultilayerNetwork, _multilayer),
    StateNetwork._KIND: (StateNetwork, _states),
}
