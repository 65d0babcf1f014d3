"""Read data and partitions from files."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from eddies._data import Data, MultilayerNetwork
from eddies._data.named import reads_sequences
from eddies._data.roles import Columns
from eddies._data.source import Source
from eddies._errors import InputError, TooLargeError
from eddies._options import choice
from eddies._read.formats import FORMATS, read_bytes
from eddies._read.request import Kind, Request, Sequences
from eddies._read.unpack import content_name, file_bytes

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
) -> Any:
    """Read a hypergraph, a network of any kind, or a partition.

    Every option is found from the file unless it is given. Where the file leaves one open, an
    ``InputError`` says which to pass. ``data.source`` records what was read and dropped.
    Whatever was left out or assumed and could change a result raises an ``EddiesWarning``.

    Args:
        path: The file, which may be compressed with gzip, bzip2 or xz, or be alone in a zip.
        format: ``"hyperedges"``, ``"links"``, ``"multiplex"``, ``"contacts"``, ``"matrix"``,
            ``"table"`` (or ``"csv"``, ``"tsv"``), ``"xlsx"``, ``"parquet"``, ``"sections"`` (or
            ``"pajek"``), ``"graphml"``, ``"gexf"``, ``"gml"``, ``"node-link"``, ``"hif"``,
            ``"xgi"``, ``"hmetis"``, ``"metis"``, ``"gmt"``, ``"simplices"``, ``"konect"``,
            ``"mtx"``, ``"scopus"``, ``"wos"``, ``"tree"`` or ``"clu"``.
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
    file = Path(path).expanduser()
    request = Request(
        path=file,
        name=content_name(file.name),
        source=Source(
            str(path), None if format is None else choice("format", format, tuple(FORMATS))
        ),
        kind=kind,
        directed=directed,
        columns=columns,
        header=header,
        separator=separator,
        member_separator=member_separator,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    return _read(request if window is None else _in_windows(request, window))


def _in_windows(request: Request, window: object) -> Request:
    if request.kind not in (None, "multilayer") or request.source.format not in _OF_EVENTS:
        raise InputError("window= cuts contacts into layers; leave out kind= and format=")
    request.source.format = "table"
    cut = partial(MultilayerNetwork.from_events, window=window, directed=bool(request.directed))
    return replace(request, sequences=Sequences("events", cut))


@reads_sequences
def read_sequences(
    path: str | PathLike[str], what: str, build: Callable[[Any], Any], **options: Any
) -> Any:
    """What ``build`` makes of a file's ``"paths"`` or ``"events"``, with options of ``read``."""
    file, source = Path(path).expanduser(), Source(str(path), "table")
    wanted = Sequences(what, build)
    return _read(Request(file, content_name(file.name), source, **options, sequences=wanted))


def _read(request: Request) -> Any:
    path, kind, directed = request.source.path, request.kind, request.directed
    try:
        content = read_bytes(file_bytes(request.path), request)
        if isinstance(content, Data):
            _finish(content, request)
        elif kind is not None:
            raise InputError(f"the file holds a partition, not data of kind {kind!r}")
        elif directed is not None:
            request.source.warn("directed= has no effect on a partition")
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    except MemoryError:
        raise TooLargeError(f"{path}: the data does not fit in memory; read a part") from None
    return content


def _finish(data: Data[Any], request: Request) -> None:
    if request.directed and not getattr(data, "directed", False):
        raise InputError(f"data of kind {data._KIND!r} has no directions; leave out directed=True")
    if request.member_separator and "hypergraph" not in data._KIND and not request.sequences:
        request.source.warn(f"member_separator= has no effect on data of kind {data._KIND!r}")
    request.source.dropped.update(data.source.dropped)
    request.source.notes += data.source.notes
    data.source = request.source
