"""Read a file's bytes, unpacking it if it is compressed and not a bomb."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable
from itertools import permutations
from pathlib import Path, PurePosixPath
from typing import IO

from eddies._errors import InputError, TooLargeError
from eddies._input.source import Source
from eddies._options import show

MAX_DEPTH = 1000
"""How deeply the parts of a file may be nested."""
ZIP = b"PK\x03\x04"
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)

_NO_DATA = re.compile(r"__MACOSX/|(?:^|/)(?:\.|readme|licen[cs]e|citation|$)", re.IGNORECASE)
_GRAPHS = (".gml", ".graphml", ".gexf", ".net", ".paj")
_CHUNK = 1 << 22
_ALWAYS_ALLOWED = 1 << 26
_MAX_RATIO = 100

_OPENERS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    b"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    b"\xfd7zXZ\0": lzma.LZMAFile,
    **{b"BZh%d1AY&SY" % level: bz2.BZ2File for level in range(1, 10)},
}


def content_name(name: str) -> str:
    """A file's name in lower case, without the suffix of its compression."""
    return re.sub(r"\.(?:gz|bz2|xz)$", "", name.lower())


def file_bytes(path: Path) -> bytes:
    """A file's content. Compression is known by its first bytes, whatever the file's name."""
    size = path.stat().st_size
    _check_memory(size)
    if path.is_char_device() and not size and path.name != "stdin":
        raise InputError("this is a device, not a file")
    return _uncompressed(path.read_bytes())


def only_file(data: bytes, source: Source) -> tuple[str, bytes] | None:
    """The name and the content of the one file of data in a zip archive that is no workbook."""
    if not data.startswith(ZIP) or source.format == "xlsx":
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if any(name.startswith("xl/") for name in names):
                return None
            if "mimetype" in names or "[Content_Types].xml" in names:
                raise InputError("this is an office document but no xlsx workbook; save it as CSV")
            if names and all(name.endswith(".npy") for name in names):
                call = (
                    "scipy.sparse.load_npz(path)"
                    if "format.npy" in names
                    else "numpy.load(path)[name]"
                )
                raise InputError(
                    f"this is a NumPy archive; load it with {call}, "
                    "and pass the result to eddies.Network"
                )
            files = _data_files(names, source)
            if len(files) != 1:
                raise InputError(
                    f"the zip archive holds {len(files):,} files of data, {show(files)}; "
                    "unpack it, and read one of them"
                )
            entry = archive.getinfo(files[0])
            if (
                entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                or entry.flag_bits & 1
            ):
                raise InputError("the zip archive is encrypted or not deflated; unpack it yourself")
            check_expansion(len(data), entry.file_size, "unpack it yourself")
            with archive.open(entry) as file:
                content = file.read(entry.file_size + 1)
    except InputError:
        raise
    except ZIP_ERRORS as error:
        raise InputError(f"the zip archive or xlsx workbook is damaged: {error}") from None
    source.notes.append(f"{show(files[0])} from the zip archive")
    return files[0].rpartition("/")[2], content


def _data_files(names: list[str], source: Source) -> list[str]:
    """An archive's files of data, without one that describes the only other.

    That is a list of references, or beside a graph a text of the same name.
    """
    files = [name for name in names if not _NO_DATA.search(name)]
    for data, other in permutations(files) if len(files) == 2 else ():
        is_note = data.lower().endswith(_GRAPHS) and other == data.rpartition(".")[0] + ".txt"
        if is_note or PurePosixPath(other).stem.lower() == "references":
            source.drop("descriptions in the archive")
            return [data]
    return files


def _uncompressed(data: bytes) -> bytes:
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
