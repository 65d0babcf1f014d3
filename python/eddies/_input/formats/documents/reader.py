"""Which format a JSON document is in, by its keys."""

import json
import re
from collections.abc import Callable
from typing import Any

from eddies._errors import InputError, TooLargeError
from eddies._input.files.text import Text
from eddies._input.formats.bibliography import read_export
from eddies._input.formats.documents.hypergraphs import from_hif, from_xgi, typed
from eddies._input.formats.documents.node_link import from_cytoscape, from_node_link, from_vosviewer
from eddies._input.formats.documents.openalex import from_openalex, works_in
from eddies._input.formats.registry import reads
from eddies._input.forms.content import Form
from eddies._input.forms.graph import Record
from eddies._input.request import Request, refuse_columns

_OPENING = re.compile(rb'\s*(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$)|\[\s*[\[{])')
_OPENALEX = re.compile(
    rb'\s*+\{\s*+"(?:id"\s*+:\s*+"https:\\?/\\?/openalex\.org|(?:.{0,100000}?")?authorships"\s*+:)'
)
_READERS: dict[str, Callable[[Record, Request], Form]] = {
    "hif": from_hif,
    "xgi": from_xgi,
    "node-link": from_node_link,
    "vosviewer": from_vosviewer,
    "cytoscape": from_cytoscape,
    "openalex": from_openalex,
}
_FOREIGN = {"adjacency": ("adjacency", "adjacency_graph"), "children": ("tree", "tree_graph")}
_KNOWN_KEYS = {"incidences", "network-type", "edge-dict", "hypergraph-data", "links", "edges"}


@reads(
    "json",
    *_READERS,
    options=("columns", "member_separator"),
    banner=_OPENALEX,
    suffixes=(".json", ".hif", ".cyjs"),
    shows=lambda text, _: bool(_OPENING.match(text.data)),
)
def read_json(text: Text, request: Request) -> Form:
    """Whichever format was asked for, or the keys show."""
    if request.source.format == "openalex" and not _OPENING.match(text.data):
        return read_export(text, request)
    document = _parse(text)
    if isinstance(document, dict) and document.keys() >= {"settings", "type"}:
        raise InputError("this is an exported result; only .eddies, .tree and .clu files come back")
    document = _unwrapped(document)
    if request.source.format == "json" and not request.name.endswith((".hif", ".hif.json")):
        _refuse_unknown(document)
    typed(document, dict, "the JSON document")
    format = request.source.format if request.source.format in _READERS else _format(document)
    request.source.format = format
    if format in ("hif", "xgi"):
        refuse_columns(request.columns, f"the format {format!r}")
        if request.unweighted:
            request.source.warn(f"columns= has no effect on the format {format!r}")
    return _READERS[format](document, request)


def _unwrapped(document: Any) -> Any:
    """A bare list under the key of its format, and the JSON Graph Format as node-link JSON."""
    if works := works_in(document):
        return {"results": works}
    if _are_elements(document):
        return {"elements": document}
    is_open = isinstance(document, dict) and not document.keys() & {"incidences", "links"}
    if is_open and _are_elements(document.get("edges")):
        return {"elements": document, "directed": document.get("directed")}
    if isinstance(document, list) and _format({"edges": document}) == "node-link":
        return {"links": document} if isinstance(document[0], dict) else document
    graph = document.get("graph") if isinstance(document, dict) and len(document) == 1 else None
    if not isinstance(graph, dict) or not isinstance(graph.get("edges"), list):
        return document
    nodes = graph.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = [typed(node, dict, "a node") | {"id": id} for id, node in nodes.items()]
    return {"directed": graph.get("directed", True), "nodes": nodes, "links": graph["edges"]}


def _are_elements(items: Any) -> bool:
    """Whether a list holds Cytoscape's elements, whose fields stand under ``data``."""
    first = items[0] if isinstance(items, list) and items else None
    return isinstance(first, dict) and "data" in first and not first.keys() & {"source", "from"}


def _refuse_unknown(document: Any) -> None:
    keys = document.keys() if isinstance(document, dict) else set()
    for key in sorted(keys & _FOREIGN.keys()) if "incidences" not in keys else ():
        name, function = _FOREIGN[key]
        raise InputError(
            f"eddies does not read {name} JSON; load it with networkx.{function}(json.load(file)), "
            "and pass the result to eddies.Network"
        )
    if not keys or (not keys & _KNOWN_KEYS and _format(document) == "hif"):
        raise InputError(
            "this JSON has neither HIF's 'incidences' nor the 'links' of networkx's node-link "
            "form; load it with json.load, and pass its list of links to eddies.Network, or its "
            "lists of members to eddies.Hypergraph"
        )


def _format(document: Record) -> str:
    if "incidences" in document:
        return "hif"
    if "edge-dict" in document or "hypergraph-data" in document:
        return "xgi"
    if "elements" in document and not document.keys() & {"links", "edges"}:
        return "cytoscape"
    if isinstance(document.get("network"), dict) and "items" in document["network"]:
        return "vosviewer"
    if works_in(document):
        return "openalex"
    links = document.get("links", document.get("edges"))
    is_linked = isinstance(links, list) and any(
        isinstance(link, list) or (isinstance(link, dict) and link.keys() & {"source", "from"})
        for link in links[:1]
    )
    return "node-link" if is_linked or document.keys() & {"links", "multigraph"} else "hif"


def _parse(text: Text) -> Any:
    try:
        data = text.data
        if _OPENALEX.match(data):  # A snapshot has a work on each line.
            data, breaks = re.subn(rb"\}(?=\s*\n\{)", b"},", data)
            data = b"[" + data + b"]" if breaks else data
        return json.loads(data.decode())
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise TooLargeError(
            "the JSON is nested about 1,000 levels deep or more; remove the nested attributes"
        ) from None
    except ValueError:
        raise TooLargeError("the JSON has a number of thousands of digits; quote it") from None
