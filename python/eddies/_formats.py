"""Which extension takes which kind of thing, and the writer for each."""

import gzip
import os
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple, Protocol, cast, runtime_checkable

from eddies._atomic import PathLike, atomic_write
from eddies._consensus import Consensus
from eddies._data import Data, Hypergraph
from eddies._errors import InputError
from eddies._flow import Flow
from eddies._fork import check_polars
from eddies._options import flag, show
from eddies._partition import Partition
from eddies._percolation import Cover
from eddies._scan import PercolationScan, Scan


@runtime_checkable
class _Tabular(Protocol):
    def to_polars(self) -> Any: ...


class _Format(NamedTuple):
    extensions: tuple[str, ...]
    takes: tuple[type, ...]
    writer: str
    """The function's name in the package. It loads polars or matplotlib, so it is imported late."""
    options: tuple[str, ...] = ()
    streams: bool = True
    """Whether the writer takes an open file, which may be compressed, rather than a path."""


_RESULTS = (Partition, Cover, Scan, PercolationScan, Consensus)
_DRAWN = (Partition, Scan, PercolationScan, Hypergraph)
_PICTURES = (".png", ".pdf", ".svg")
_FORMATS = (
    _Format((".eddies",), _RESULTS, "_saved:write_saved", streams=False),
    _Format((".tree",), (Partition,), "_write.trees:write_tree", ("states",)),
    _Format((".ftree",), (Partition,), "_write.trees:write_ftree", ("states",)),
    _Format((".clu",), (Partition,), "_write.trees:write_clu", ("states", "level")),
    _Format((".net", ".txt"), (Flow,), "_write.expanded:write_expanded"),
    _Format((".net", ".txt"), (Data,), "_write.sections:write_sections"),
    _Format((".csv",), (_Tabular, Data), "_write.tables:write_csv"),
    _Format((".tsv",), (_Tabular, Data), "_write.tables:write_tsv"),
    _Format((".parquet",), (_Tabular, Data), "_write.tables:write_parquet"),
    _Format((".json",), _RESULTS, "_write.documents:write_json"),
    _Format((".hif",), (Partition, Cover), "_write.hif:write_hif"),
    _Format((".hif", ".json"), (Hypergraph,), "_write.hif:write_hif"),
    _Format(_PICTURES, _DRAWN, "plot._default:draw", streams=False),
)


def extension_of(path: PathLike) -> str:
    """The extension in lower case, without any ``.gz``. ``.hif.json`` counts as ``.hif``."""
    name = Path(path).name.lower().removesuffix(".gz")
    return ".hif" if name.endswith(".hif.json") else Path(name).suffix


def is_picture(path: PathLike) -> bool:
    return extension_of(path) in _PICTURES


def options_of(path: PathLike) -> set[str]:
    """The options of ``save`` that apply to a file."""
    return {name for f in _FORMATS if extension_of(path) in f.extensions for name in f.options}


def _is_compressed(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".gz"


@contextmanager
def _opened(path: PathLike) -> Iterator[IO[bytes]]:
    """An atomic write, compressed if the name ends in ``.gz``."""
    with atomic_write(path) as file:
        if not _is_compressed(path):
            yield file
            return
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0) as packed:
            yield cast(IO[bytes], packed)


def _format(kind: type, path: PathLike) -> _Format:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"save takes a path, not {show(path)}")
    offered = [format for format in _FORMATS if issubclass(kind, format.takes)]
    for format in offered:
        if extension_of(path) in format.extensions and (format.streams or not _is_compressed(path)):
            return format
    extensions = ", ".join(dict.fromkeys(end for format in offered for end in format.extensions))
    raise InputError(
        f"cannot write a {kind.__name__} to {str(path)!r}; end the name in {extensions}"
    )


def check(kind: type, path: PathLike) -> None:
    """Refuse a file name that names no format for this kind of thing."""
    _format(kind, path)


def save(subject: object, path: PathLike, *, level: int = 1, states: bool = True) -> None:
    """Write a result, a flow or a data set, whole or not at all."""
    format = _format(type(subject), path)
    options: dict[str, object] = {} if flag("states", states) else {"states": False}
    options |= {} if level == 1 else {"level": level}
    for name in options.keys() - format.options:
        extensions = [other.extensions[0] for other in _FORMATS if name in other.options]
        raise InputError(f"{name} applies only to {', '.join(extensions)} files")
    write = pkgutil.resolve_name(f"eddies.{format.writer}")
    if not format.streams:
        write(subject, path)
        return
    check_polars(f"writing {extension_of(path)}")
    with _opened(path) as file:
        write(subject, file, **options)


def save_covered(data: Hypergraph, cover: Cover, path: PathLike) -> None:
    """Write a hypergraph as HIF, with the communities of its own cover as attributes."""
    from eddies._write.hif import write_covered

    with _opened(path) as file:
        write_covered(data, file, cover)
