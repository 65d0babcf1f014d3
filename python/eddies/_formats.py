"""The formats that can be written. Each writer registers itself here, with what it takes."""

import gzip
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, TypeVar, cast

from eddies._atomic import PathLike, atomic_write
from eddies._errors import InputError
from eddies._options import flag, show
from eddies._runtime.fork import check_polars

PICTURES = (".png", ".pdf", ".svg")

_Writer = TypeVar("_Writer", bound=Callable[..., None])


class _Format(NamedTuple):
    extensions: tuple[str, ...]
    takes: type | tuple[type, ...]
    write: Callable[..., None]
    options: tuple[str, ...]
    streams: bool


_FORMATS: list[_Format] = []


def writes(
    *extensions: str,
    takes: type | tuple[type, ...],
    options: tuple[str, ...] = (),
    streams: bool = True,
) -> Callable[[_Writer], _Writer]:
    """Register a function of a subject, a file and these ``options`` of ``save``.

    If it ``streams``, the file is open and may be compressed. Otherwise it is a path.
    """

    def register(write: _Writer) -> _Writer:
        _FORMATS.append(_Format(extensions, takes, write, options, streams))
        return write

    return register


def extension_of(path: PathLike) -> str:
    """The extension in lower case, without any ``.gz``. ``.hif.json`` counts as ``.hif``."""
    name = Path(path).name.lower().removesuffix(".gz")
    return ".hif" if name.endswith(".hif.json") else Path(name).suffix


def is_picture(path: PathLike) -> bool:
    return extension_of(path) in PICTURES


def options_of(path: PathLike) -> set[str]:
    """The options of ``save`` that apply to a file."""
    return {name for f in _FORMATS if extension_of(path) in f.extensions for name in f.options}


def _is_compressed(path: PathLike) -> bool:
    return Path(path).suffix.lower() == ".gz"


@contextmanager
def opened(path: PathLike) -> Iterator[IO[bytes]]:
    """An atomic write, compressed if the name ends in ``.gz``."""
    with atomic_write(path) as file:
        if not _is_compressed(path):
            yield file
            return
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0) as packed:
            yield cast(IO[bytes], packed)


def format_for(kind: type, path: PathLike, extension: str | None = None) -> _Format:
    """The format that a file's name asks for. It must be one for this kind of thing."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"save takes a path, not {show(path)}")
    offered = [format for format in _FORMATS if issubclass(kind, format.takes)]
    extension = extension or extension_of(path)
    for format in offered:
        if extension in format.extensions and (format.streams or not _is_compressed(path)):
            return format
    extensions = ", ".join(dict.fromkeys(end for format in offered for end in format.extensions))
    raise InputError(
        f"cannot write a {kind.__name__} to {str(path)!r}; end the name in {extensions}"
    )


def save(
    subject: object,
    path: PathLike,
    *,
    level: int | str = 1,
    states: bool = True,
    extension: str | None = None,
) -> None:
    """Write a result, a flow or a data set, whole or not at all, as if under that ``extension``."""
    format = format_for(type(subject), path, extension)
    options: dict[str, object] = {} if flag("states", states) else {"states": False}
    options |= {} if level == 1 else {"level": level}
    for name in options.keys() - format.options:
        extensions = sorted({other.extensions[0] for other in _FORMATS if name in other.options})
        raise InputError(f"{name} applies only to {', '.join(extensions)} files")
    if not format.streams:
        format.write(subject, path, **options)
        return
    check_polars(f"writing {extension_of(path)}")
    with opened(path) as file:
        format.write(subject, file, **options)
