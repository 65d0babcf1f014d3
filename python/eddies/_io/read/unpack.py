"""Read a file's bytes, unpacking it if it is compressed and not a bomb."""

import bz2
import gzip
import io
import lzma
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO

from eddies._errors import InputError, TooLargeError

SUFFIXES = (".gz", ".bz2", ".xz")
_CHUNK = 1 << 22
_ALWAYS_ALLOWED = 1 << 26
_MAX_RATIO = 100

_OPENERS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    b"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    b"\xfd7zXZ\0": lzma.LZMAFile,
    **{b"BZh%d1AY&SY" % level: bz2.BZ2File for level in range(1, 10)},
}


def file_bytes(path: Path) -> bytes:
    """A file's content. Compression is known by its first bytes, whatever the file's name."""
    size = path.stat().st_size
    _check_memory(size)
    if path.is_char_device() and not size and path.name != "stdin":
        raise InputError("this is a device, not a file")
    data = path.read_bytes()
    for magic, opener in _OPENERS.items():
        if data.startswith(magic):
            return _unpacked(data, opener)
    return data


def _unpacked(data: bytes, opener: Callable[[IO[bytes]], io.BufferedIOBase]) -> bytes:
    packed, unpacked = io.BytesIO(data), io.BytesIO()
    try:
        with opener(packed) as stream:
            while unpacked.write(stream.read(_CHUNK)):
                check_expansion(packed.tell(), unpacked.tell(), "unpack it yourself")
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the compressed file is damaged: {error}") from None
    return unpacked.getvalue()


def max_unpacked(packed: int) -> int:
    """The most bytes that real data of a packed size expands to."""
    return _ALWAYS_ALLOWED + _MAX_RATIO * packed


def check_expansion(packed: int, unpacked: int, way_out: str) -> None:
    """Refuse data that expands far more than real data does."""
    if unpacked > max_unpacked(packed):
        raise TooLargeError(
            f"{packed:,} bytes expand to {unpacked / 1e6:,.0f} MB or more, over {_MAX_RATIO} times "
            f"as much; if you trust the file, {way_out}"
        )
    _check_memory(unpacked)


def _check_memory(size: int) -> None:
    if not hasattr(os, "sysconf"):
        return
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    if size > memory // 2:
        raise TooLargeError(
            f"the file holds {size / 1e9:,.1f} GB, over half of this machine's memory; "
            "read a part of it, or use a larger machine"
        )
