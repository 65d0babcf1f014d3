"""Let other libraries' graphs stand wherever data is expected."""

from collections.abc import Hashable
from typing import Any

from eddies._data.base import Data
from eddies._data.directed import DirectedHypergraph
from eddies._data.hypergraph import Hypergraph
from eddies._data.network import Network
from eddies._errors import InputError
from eddies._flow import Flow, FlowLike
from eddies._input import content_of
from eddies._input.forms.content import Content
from eddies._input.request import Request, with_weight
from eddies._input.roles.graphs import as_pairs
from eddies._input.source import Source
from eddies._libraries import is_graph, library_of
from eddies._options import show


def as_data(source: Any, weight: Hashable = "weight") -> Data[Any]:
    """The data that an object stands for, with its nodes in the object's own order.

    A networkx or igraph graph, a square sparse matrix and an AnnData with neighbours become a
    ``Network``. An XGI or HyperNetX hypergraph becomes a ``Hypergraph``.
    """
    if isinstance(source, Data):
        return source
    library = library_of(source)
    if library == "xgi" and hasattr(getattr(source, "edges", None), "dimembers"):
        return _wrapped(DirectedHypergraph, source, weight)
    if library in ("xgi", "hypernetx") and hasattr(source, "edges"):
        return _wrapped(Hypergraph, source, weight)
    if library == "scipy" and len(set(getattr(source, "shape", ()))) > 1:
        raise InputError(
            f"a matrix of shape {source.shape} is not square; wrap it in "
            "eddies.BipartiteNetwork(matrix), or in eddies.Hypergraph(matrix) if its rows are nodes"
        )
    if is_graph(source) or library == "anndata" or (library == "scipy" and hasattr(source, "nnz")):
        return _wrapped(Network, source, weight)
    raise InputError(
        f"expected a flow, a Hypergraph, a network or another library's graph, not {show(source)}; "
        "wrap it first, as in eddies.Network(links), eddies.Hypergraph(edges) or eddies.read(path)"
    )


def _wrapped(kind: Any, item: Any, weight: Hashable) -> Data[Any]:
    """The user called no constructor, so advice names the one that takes its options."""
    source = Source(_wrapper=kind.__name__)
    request = Request(source, kind._KIND, columns=with_weight(None, weight))
    with source.telling():
        data: Data[Any] = kind(content_of(item, request))
    return data


def as_flow(source: FlowLike, threads: int | None = None, **options: object) -> Flow:
    """The flow that ``source`` stands for, with any ``options`` in place of its own."""
    if isinstance(source, Flow):
        return as_flow(source.data, threads, **(source.options | options)) if options else source
    data: Any = as_data(source)
    flow: Flow = data.flow(**options, **({} if threads is None else {"threads": threads}))
    return flow


def weighted(source: FlowLike, weight: Hashable) -> FlowLike:
    """What a function was handed, with the weights that its ``weight`` argument names."""
    if isinstance(weight, str) and weight == "weight":
        return source
    if isinstance(source, Data | Flow):
        raise InputError(
            f"weight applies to another library's graph, and a {type(source).__name__} has its "
            "weights already; pass it where the data is built, as in Network(links, weight=None)"
        )
    return as_data(source, weight)


def unweighted_hypergraph(source: Any) -> Any:
    """Another library's graph or hypergraph as a ``Hypergraph``; anything else as it is."""
    if library_of(source) == "scipy" and len(set(getattr(source, "shape", ()))) == 1:
        links = content_of(source, Request(kind="network"))
        pairs = as_pairs(links.rows._replace(weights=None), links.source)
        return Hypergraph(Content("hypergraph", pairs))
    is_foreign = is_graph(source) or library_of(source) in ("xgi", "hypernetx", "anndata")
    return Hypergraph(source, weight=None) if is_foreign else source
