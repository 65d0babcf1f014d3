"""Hypergraphs in JSON: the Hypergraph Interchange Format, and XGI's own."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from eddies._arrays import Mask
from eddies._errors import InputError
from eddies._input.forms.content import Content
from eddies._input.forms.graph import Record
from eddies._input.forms.members import Incidences, from_members
from eddies._input.request import Request
from eddies._labels import Column, encode, unify
from eddies._options import show

_NETWORK_TYPES = ("undirected", "directed", "asc")
_RECORD_IDS = {"incidences": ("edge", "node"), "nodes": ("node",), "edges": ("edge",)}
_FIELDS: dict[str, tuple[str, tuple[type, ...]]] = {
    "edge": ("a string or an integer", (str, int)),
    "node": ("a string or an integer", (str, int)),
    "weight": ("a number", (int, float)),
    "attrs": ("an object", (dict,)),
}


def typed(value: Any, kind: type, what: str) -> Any:
    """A JSON value that must be an object or an array."""
    if not isinstance(value, kind):
        expected = "an object" if kind is dict else "an array"
        raise InputError(f"{what} must be {expected}, not {show(value)}")
    return value


def from_hif(document: Record, request: Request) -> Content[Incidences]:
    """A document that follows the standard's schema."""
    for key in document.keys() - {"network-type", "metadata", *_RECORD_IDS}:
        raise InputError(f"HIF does not allow the key {show(key)} at the top level")
    if "incidences" not in document:
        raise InputError("HIF requires the key 'incidences'")
    typed(document.get("metadata", {}), dict, "metadata")
    network_type = document.get("network-type", "undirected")
    if network_type not in _NETWORK_TYPES:
        raise InputError(f"network-type must be one of {_NETWORK_TYPES}, not {show(network_type)}")
    incidences, nodes, edges = (_records(document, key) for key in _RECORD_IDS)
    is_directed = network_type == "directed" and request.directed is not False
    request.kind_among("hypergraph", *["directed_hypergraph"] * is_directed)
    if is_directed and request.kind == "hypergraph" and not request.directed:
        raise InputError("the hypergraph is directed; pass directed=False to drop the directions")
    if network_type == "asc":
        request.source.notes.append("read the listed simplices, without adding their faces")
    tell = request.source.drop if request.directed is False else request.source.leave_out
    tell("directions", sum("direction" in record for record in incidences) * (not is_directed))
    nodes, edges = _merged(nodes, "node", request), _merged(edges, "edge", request)
    edge_weights = {record["edge"]: _weight(record) for record in edges}
    edge, node = (encode([record[key] for record in incidences], key) for key in ("edge", "node"))
    edge_ids, (ids,) = unify(edge, first=list(edge_weights))
    member_weights = [*map(_weight, incidences)]
    per_edge = [edge_weights.get(edge, 1.0) for edge in edge_ids]
    rows = Incidences(Column(edge_ids, ids), node, member_weights, per_edge)
    attributes = {record["node"]: record.get("attrs", {}) for record in nodes}
    if is_directed:
        rows = rows._replace(in_head=_in_head(incidences), may_be_empty=True)
    weights = {record["node"]: _weight(record) for record in nodes}
    kind = "directed_hypergraph" if is_directed else "hypergraph"
    return Content(kind, rows, list(attributes), _names(attributes), weights)


def _in_head(incidences: list[Record]) -> Mask:
    for at, record in enumerate(incidences):
        if "direction" not in record:
            raise InputError(
                f"incidences[{at}] has no direction, though the hypergraph is directed; "
                "pass directed=False to drop the directions"
            )
    return np.array([record["direction"] == "head" for record in incidences], np.bool_)


def _records(document: Record, key: str) -> list[Record]:
    """The records of one array, checked against the standard's schema."""
    records: list[Record] = typed(document.get(key, []), list, key)
    for at, record in enumerate(records):
        if problem := _problem(record, _RECORD_IDS[key]):
            raise InputError(f"{key}[{at}] {problem}")
    return records


def _merged(records: list[Record], key: str, request: Request) -> list[Record]:
    """One record for each id. Later records add to the first, and override what both give."""
    merged: dict[Hashable, Record] = {}
    for record in records:
        if (first := merged.get(record[key])) is not None:
            record = first | record | {"attrs": first.get("attrs", {}) | record.get("attrs", {})}
            if _weight(first) not in (1, _weight(record)):
                request.source.warn(f"a repeated {key} has two weights; the last one counts")
        merged[record[key]] = record
    return list(merged.values())


def _problem(record: object, ids: tuple[str, ...]) -> str | None:
    if not isinstance(record, dict):
        return "is not an object"
    for field in ids:
        if field not in record:
            return f"lacks the required key {field!r}"
        if isinstance(record[field], float) and record[field].is_integer():
            record[field] = int(record[field])
    for field, value in record.items():
        if field == "direction" and len(ids) == 2:
            if value not in ("head", "tail"):
                return f"has the direction {show(value)}, which must be 'head' or 'tail'"
        elif field not in (*ids, "weight", "attrs"):
            return f"has the key {show(field)}, which HIF allows only inside 'attrs'"
        elif type(value) not in _FIELDS[field][1]:
            return f"has the {field} {show(value)}, which must be {_FIELDS[field][0]}"
    return None


def _weight(record: Record) -> Any:
    """The standard puts a weight in the record, and XGI puts it among the attributes."""
    return record.get("weight", record.get("attrs", {}).get("weight", 1.0))


def from_xgi(document: Record, request: Request) -> Content[Incidences]:
    """A document as XGI wrote them before HIF."""
    request.kind_among("hypergraph")
    edges = typed(document.get("edge-dict"), dict, "edge-dict")
    nodes, attributes = (
        {id: typed(v, dict, f"{key}[{show(id)}]") for id, v in typed(part, dict, key).items()}
        for key, part in ((key, document.get(key, {})) for key in ("node-data", "edge-data"))
    )
    for edge, members in edges.items():
        if not {str, int}.issuperset(map(type, typed(members, list, f"edge-dict[{show(edge)}]"))):
            raise InputError(f"the members of hyperedge {show(edge)} must be strings or integers")
    # Keys are strings in JSON, so a member 1 is the node that node-data calls "1".
    groups = {edge: list(map(str, edges.get(edge, ()))) for edge in edges | attributes}
    weights = [attributes.get(edge, {}).get("weight", 1.0) for edge in groups]
    rows = from_members(groups)._replace(edge_weights=weights)
    return Content("hypergraph", rows, list(nodes), _names(nodes))


def _names(nodes: dict[Hashable, Record]) -> dict[Hashable, str]:
    names = {node: attrs.get("name", attrs.get("label")) for node, attrs in nodes.items()}
    return {node: name for node, name in names.items() if isinstance(name, str)}
