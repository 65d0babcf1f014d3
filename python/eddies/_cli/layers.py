"""Names for layers or hyperedges, from a file of their own."""

import csv
from collections.abc import Iterator
from typing import Any

from eddies._data import Data
from eddies._errors import InputError
from eddies._input import file_request
from eddies._input.files.companions import text_of
from eddies._options import show


def with_layer_names(data: object, path: str) -> Any:
    """The data with names in place of the ids of its layers, or of a hypergraph's hyperedges."""
    labels = data._labels() if isinstance(data, Data) else {}
    attribute = next((name for name in ("layers", "edge_ids") if name in labels), None)
    if attribute is None or not isinstance(data, Data):
        raise InputError(
            f"--layer-names needs a multilayer network or a hypergraph, not a {type(data).__name__}"
        )
    ids, names = labels[attribute], dict[str, str]()
    for line, id, name in _rows(path):
        if names.setdefault(id, name) != name:
            raise InputError(f"{path}, line {line}: layer {id} already has another name")
    if names.keys().isdisjoint(map(str, ids)):
        raise InputError(
            f"{path} names none of the layers; each line needs an id, such as "
            f"{show(ids[0] if ids else 1)}, and then a name"
        )
    owners: dict[str, object] = {}
    for label in ids:
        if (other := owners.setdefault(name := names.get(str(label), str(label)), label)) != label:
            raise InputError(f"{path}: the layers {other} and {label} would both be {show(name)}")
    named = data._from_arrays(data._arrays, data.names, **(labels | {attribute: tuple(owners)}))
    named._node_weights = data._node_weights
    named.source = data.source
    return named


def _rows(path: str) -> Iterator[tuple[int, str, str]]:
    """Each line's number, id and name. A header is a line whose id no layer has."""
    request = file_request(path)
    lines = text_of(request.path, request).data.decode().split("\n")
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line or line[0] in "#%":
            continue
        separator = next((c for c in line if c in "\t,; "), " ")
        id, *rest = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        name = (" ".join(rest) if separator == " " else "".join(rest[:1])).strip()
        if not name:
            raise InputError(f"{path}, line {number}: expected a layer's id and then its name")
        yield number, id, name
