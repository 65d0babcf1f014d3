"""The data behind a partition, in a saved file."""

from typing import Any

import numpy as np

from eddies._data.base import KINDS, Data
from eddies._data.forms import Stored
from eddies._saved.archive import Reader, Writer, require
from eddies._saved.labels import decode_labels, decode_names, encode_labels, encode_names


def write_data(writer: Writer, data: Data[Any]) -> dict[str, Any]:
    weights = data._node_weights
    return {
        **({} if weights is None else {"node_weights": writer.array(weights, np.float64)}),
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


def read_data(reader: Reader, stored: Stored) -> Data[Any]:
    require(stored["kind"] in KINDS, "the data is of an unknown kind")
    kind = KINDS[stored["kind"]]
    labels = {name: decode_labels(stored["labels"][name]) for name in kind._LABELS}
    counts = {name: len(some) for name, some in labels.items()}
    arrays = kind._read_arrays(reader, stored["arrays"], counts)
    data = kind._from_arrays(arrays, decode_names(stored["names"]), **labels)
    if "node_weights" in stored:
        data._node_weights = reader.weights(stored["node_weights"], data.num_nodes)
    return data
