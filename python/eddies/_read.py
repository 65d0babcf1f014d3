"""Read data and partitions from files: the content that ``_input`` finds, as one of the kinds."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from os import PathLike
from typing import Any, Literal

import numpy as np

from eddies import _core
from eddies._data import Data, Hypergraph, MultilayerNetwork, StateNetwork
from eddies._data.base import KINDS
from eddies._data.incidences import to_arrays
from eddies._errors import InputError
from eddies._flow import walk_of
from eddies._input import file_content, file_request
from eddies._input.forms.content import Content, ListedModules
from eddies._input.forms.rows import Rows, joined
from eddies._input.forms.weights import checked_node_weights
from eddies._input.request import Columns, Kind, Request
from eddies._input.roles.links import layered_content
from eddies._labels import Column, Labels
from eddies._results.partition import listed_partition

_LISTED_AS = {"layers": "layer", "states": "state", "edge_ids": "hyperedge"}
_OF_EVENTS = (None, "contacts", "table", "csv", "tsv", "xlsx", "parquet")


def read(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    kind: Kind | None = None,
    directed: bool | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    separator: str | None = None,
    member_separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    window: float | str | timedelta | None = None,
    start: float | str | date | None = None,
    dayfirst: bool | None = None,
    negative: Literal["error", "drop"] = "error",
) -> Any:
    """Read a hypergraph, a network of any kind, or a partition.

    Every option is found from the file unless it is given. Where the file leaves one open, an
    ``InputError`` says which to pass. ``data.source`` records what was read and dropped.
    Whatever was left out or assumed and could change a result raises an ``EddiesWarning``.

    Args:
        path: The file, which may be compressed with gzip, bzip2 or xz, or be alone in a zip.
        format: ``"hyperedges"``, ``"links"``, ``"multiplex"``, ``"contacts"``, ``"matrix"``,
            ``"table"`` (or ``"csv"``, ``"tsv"``), ``"xlsx"``, ``"parquet"``, ``"sections"`` (or
            ``"pajek"``), ``"graphml"``, ``"gexf"``, ``"gml"``, ``"node-link"``, ``"vosviewer"``,
            ``"cytoscape"``, ``"hif"``, ``"xgi"``,
            ``"hmetis"``, ``"metis"``, ``"gmt"``, ``"simplices"``, ``"konect"``,
            ``"mtx"``, ``"dl"``, ``"scopus"``, ``"wos"``, ``"openalex"``, ``"medline"``, ``"ris"``,
            ``"bibtex"``, ``"tree"`` or ``"clu"``.
        kind: Which kind of data the file holds.
        directed: Whether links are one-way. ``False`` also drops a hypergraph's directions.
        columns: The name or position of a table's column for each role, such as
            ``{"edge": "doi", "node": "author"}``. ``{"weight": None}`` leaves the weights out.
        header: Whether a row of column names stands above the data.
        separator: The character between fields. A space stands for any run of blanks.
        member_separator: The text between the members in one cell of a table.
        decimal: The decimal mark of weights.
        encoding: The encoding of a file without a byte-order mark.
        sheet: The name or position of a workbook's sheet, or of a Pajek project's network.
        window: Read rows of a time and two nodes as a ``MultilayerNetwork``, with a layer for each
            window of this length. See ``MultilayerNetwork.from_events``.
        start: A time at which a window starts; by default that of the earliest event.
        dayfirst: Whether a date such as ``04/03/2024`` has the day first, where both orders fit.
        negative: ``"drop"`` leaves out what has a negative weight, and counts it in
            ``source.dropped``.

    Returns:
        A ``Hypergraph``, ``DirectedHypergraph``, ``Network``, ``BipartiteNetwork``,
        ``MultilayerNetwork`` or ``StateNetwork``.
        For a ``.tree``, ``.ftree`` or ``.clu`` file, a ``Partition``.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "papers.csv")
    ...     _ = path.write_text("paper,author\\nA,Ann\\nA,Bo\\nB,Bo\\nB,Cy\\n")
    ...     read(path)
    <Hypergraph: 3 nodes, 2 hyperedges, 4 memberships>
    """
    if not isinstance(path, str | PathLike):
        raise InputError("read takes a path; pass objects to Hypergraph, Network and the like")
    request = file_request(
        path,
        format,
        kind=kind,
        directed=directed,
        columns=columns,
        header=header,
        separator=separator,
        member_separator=member_separator,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        negative=negative,
    )
    if window is None:
        if start is not None or dayfirst is not None:
            raise InputError(
                "start= and dayfirst= say how times are cut into layers; pass window= too"
            )
        return _read(request, _build)
    if kind not in (None, "multilayer") or format not in _OF_EVENTS:
        raise InputError("window= cuts contacts into layers; leave out kind= and format=")
    request.source.format = "table"
    cut = partial(MultilayerNetwork.from_events, window=window, start=start, dayfirst=dayfirst)
    return _read(replace(request, sequences="events"), partial(cut, directed=bool(directed)))


def read_paths(path: str, order: int, **options: Any) -> Any:
    """The memory network of the paths in a file, with options of ``read``."""
    request = file_request(path, "table", sequences="paths", **options)
    return _read(request, partial(StateNetwork.from_paths, order=order))


def _read(request: Request, build: Callable[[Content[Any]], Data[Any]]) -> Any:
    source = request.source
    with source.telling():
        content = file_content(request)
        if isinstance(content, ListedModules):
            if request.kind is not None:
                raise InputError(f"the file holds a partition, not data of kind {request.kind!r}")
            if request.directed is not None:
                source.warn("directed= has no effect on a partition")
            return listed_partition(*content)
        data = build(content)
        if request.directed and not getattr(data, "directed", False):
            raise InputError(
                f"data of kind {data._KIND!r} has no directions; leave out directed=True"
            )
        if request.member_separator and "hypergraph" not in data._KIND and not request.sequences:
            source.warn(f"member_separator= has no effect on data of kind {data._KIND!r}")
        return data


def _build(content: Content[Any]) -> Data[Any]:
    """The data of the content's kind, with the names, weights and labels that its file gives."""
    data, source = _of_kind(content), content.source
    data.source, data.names = source, dict(content.names)
    if content.node_weights:
        _keep_node_weights(data, content.node_weights)
    is_foreign = source.format in ("sections", "pajek") and not content.labels_of
    if is_foreign and data._node_weights is not None:
        source.warn("the vertices have weights, which count only with teleport_to='nodes'")
    if content.labels_of:
        _restore_labels(data, content.labels_of)
    return data


def _keep_node_weights(data: Data[Any], given: Mapping[Hashable, Any]) -> None:
    """Give data the weights in its file, if they differ. A node without one weighs 1."""
    if (nodes := data._labels().get("nodes")) is None:
        data.source.leave_out("node weights", len(given) * any(it != 1 for it in given.values()))
        return
    known = set(nodes)
    try:
        weights = checked_node_weights({k: w for k, w in given.items() if k in known}, nodes, 1.0)
    except InputError as error:
        data.source.leave_out("node weights", len(given), str(error))
    else:
        data._node_weights = weights if len(np.unique(weights)) > 1 else None


def _of_kind(content: Content[Any]) -> Data[Any]:
    rows = content.rows
    if content.kind == "states":
        return StateNetwork(content.states, content)
    if content.steps:
        return _with_steps(MultilayerNetwork(content), content.steps)
    may_be_empty = content.kind == "hypergraph" and content.source.format in ("hif", "xgi")
    if may_be_empty and not content.nodes and not rows.nodes.labels:
        return Hypergraph._from_arrays(to_arrays(rows), nodes=(), edge_ids=rows.edges.labels)
    build: Callable[[Any], Data[Any]] = KINDS[content.kind]
    return build(content)


def _with_steps(network: MultilayerNetwork, given: Rows) -> Data[Any]:
    """The states of a network's walk, with its steps as Infomap weighs them and some more."""
    flow = network.flow() if network.num_inter_links else network.flow(teleport_to="states")
    walk = walk_of(flow)
    *ends, weights = walk.core.expand(True, _core.Job())
    pair = (network.layers, walk.states.tags), (network.nodes, walk.states.nodes)
    steps = Rows([Column(labels, ids[end]) for end in ends for labels, ids in pair], weights)
    content = layered_content(
        joined([given, steps])._replace(directed=True), Request(network.source)
    )
    return StateNetwork(content.states, content)


def _restore_labels(data: Data[Any], labels_of: Callable[[str, Iterable[Any]], Labels]) -> None:
    """Put labels in place of ids, and drop the names that only repeat them."""
    for attribute, ids in data._labels().items():
        what = _LISTED_AS.get(attribute, "node")
        labels = labels_of(what, ids)
        if len(set(labels)) < len(labels):
            raise InputError(f"the comment '# {what} labels' lists a label twice")
        setattr(data, attribute, labels)
    named = zip(labels_of("node", data.names), data.names.values(), strict=True)
    data.names = {label: name for label, name in named if name != str(label)}
