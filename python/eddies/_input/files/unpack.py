"""Read a file's bytes, unpacking it if it is compressed and not a bomb."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import permutations
from pathlib import Path, PurePosixPath
from typing import IO

from eddies._errors import InputError, TooLargeError
from eddies._input.source import Source
from eddies._options import show

MAX_DEPTH = 1000
"""How deeply the parts of a file may be nested."""
ZIP = b"PK\x03\x04"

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
    data = path.read_bytes()
    opener = next((opener for magic, opener in _OPENERS.items() if data.startswith(magic)), None)
    if opener is None:
        return data
    packed, unpacked = io.BytesIO(data), io.BytesIO()
    try:
        with opener(packed) as stream:
            while unpacked.write(stream.read(_CHUNK)):
                check_expansion(packed.tell(), unpacked.tell(), "unpack it yourself")
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"the compressed file is damaged: {error}") from None
    return unpacked.getvalue()


@contextmanager
def opened_zip(data: bytes, if_damaged: str) -> Iterator[zipfile.ZipFile]:
    """A zip archive. Whatever fails while it is open is put down to damage."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{if_damaged}: {error}") from None


def only_file(data: bytes, source: Source) -> tuple[str, bytes] | None:
    """The name and the content of the one file of data in a zip archive that is no workbook."""
    if not data.startswith(ZIP) or source.format == "xlsx":
        return None
    with opened_zip(data, "the zip archive or xlsx workbook is damaged") as archive:
        if any(name.startswith("xl/") for name in archive.namelist()):
            return None
        name = _data_file(archive.namelist(), source)
        entry = archive.getinfo(name)
        is_encrypted = entry.flag_bits & 1
        if is_encrypted or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the zip archive is encrypted or not deflated; unpack it yourself")
        check_expansion(len(data), entry.file_size, "unpack it yourself")
        source.notes.append(f"{show(name)} from the zip archive")
        with archive.open(entry) as file:
            return name.rpartition("/")[2], file.read(entry.file_size + 1)


def _data_file(names: list[str], source: Source) -> str:
    """An archive's one file of data. References, or a text named like a graph, may describe it."""
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise InputError("this is an office document but no xlsx workbook; save it as CSV")
    if names and all(name.endswith(".npy") for name in names):
        call = "scipy.sparse.load_npz(path)" if "format.npy" in names else "numpy.load(path)[name]"
        raise InputError(
            f"this is a NumPy archive; load it with {call}, and pass the result to eddies.Network"
        )
    files = [name for name in names if not _NO_DATA.search(name)]
    for data, other in permutations(files) if len(files) == 2 else ():
        is_note = data.lower().endswith(_GRAPHS) and other == data.rpartition(".")[0] + ".txt"
        if is_note or PurePosixPath(other).stem.lower() == "references":
            source.drop("descriptions in the archive")
            return data
    if len(files) != 1:
        raise InputError(
            f"the zip archive holds {len(files):,} files of data, {show(files)}; "
            "unpack it, and read one of them"
        )
    return files[0]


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
