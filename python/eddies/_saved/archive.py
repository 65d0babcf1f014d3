"""The container: a ZIP file with one JSON manifest and raw little-endian arrays.

Nothing in it is compressed, so what a file holds is never larger than the file.
"""

import json
import zipfile
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from eddies._arrays import NONE, Floats, Ids, Offsets
from eddies._errors import InputError

VERSION = 3

_MANIFEST = "eddies.json"
_Number = TypeVar("_Number", bound=np.generic)
_Value = TypeVar("_Value")


class NewerFormatError(InputError):
    """The file is sound, but from a later version."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise InputError(problem)


def typed(value: object, kind: type[_Value], what: str) -> _Value:
    """A value from the manifest, which must be of exactly this type."""
    if not isinstance(value, kind) or type(value) is not kind:
        raise InputError(f"{what} should be of type {kind.__name__}")
    return value


class Writer:
    """Stores arrays as they come, and the manifest that refers to them last."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def _store(self, name: str, content: bytes | memoryview) -> str:
        entry = zipfile.ZipInfo(name)  # Its date is fixed, so equal results give equal files.
        entry.create_system, entry.external_attr = 3, 0o644 << 16
        self._archive.writestr(entry, content)
        return name

    def array(self, values: Any, dtype: type[np.generic]) -> str:
        """Store an array, and return its name."""
        stored = np.ascontiguousarray(values, np.dtype(dtype).newbyteorder("<")).ravel()
        name = f"arrays/{len(self._archive.filelist)}.{stored.dtype.name}"
        return self._store(name, stored.view(np.uint8).data)

    def arrays(self, fields: Any, dtype: type[np.generic]) -> dict[str, str]:
        """Store each array of a named tuple."""
        return {name: self.array(values, dtype) for name, values in fields._asdict().items()}

    def finish(self, result: Mapping[str, object]) -> None:
        manifest = {"format": "eddies", "version": VERSION, **result}
        try:
            text = json.dumps(manifest, allow_nan=False)
        except ValueError as error:  # Python will not spell out an integer of thousands of digits.
            raise InputError(f"the result cannot be saved: {error}") from None
        self._store(_MANIFEST, text.encode("ascii"))


class Reader:
    """Hands out each entry once, so that a small file cannot stand for a large result."""

    def __init__(self, archive: zipfile.ZipFile, size: int) -> None:
        self._archive = archive
        self._entries = {entry.filename: entry for entry in archive.infolist()}
        for entry in self._entries.values():
            require(
                entry.compress_type == zipfile.ZIP_STORED and not entry.flag_bits & 1,
                "it has a compressed or encrypted entry",
            )
        claimed = sum(max(e.file_size, e.compress_size) for e in self._entries.values())
        require(claimed <= size, f"it claims {claimed:,} bytes but has {size:,}")

    def _take(self, name: str) -> bytes:
        require(name in self._entries, f"the entry {name[:40]!r} is missing")
        return self._archive.read(self._entries.pop(name))

    def manifest(self) -> dict[str, Any]:
        manifest = typed(json.loads(self._take(_MANIFEST)), dict, "the manifest")
        require(manifest.get("format") == "eddies", "the manifest does not name the format")
        version = typed(manifest.get("version"), int, "the version")
        if version > VERSION:
            raise NewerFormatError(
                f"it is in version {version} of the format, and this eddies reads up to version "
                f"{VERSION}; upgrade eddies"
            )
        require(version > 0, f"there is no version {version}")
        return manifest

    def array(
        self, name: object, dtype: type[_Number], length: int | None = None
    ) -> NDArray[_Number]:
        name, stored = typed(name, str, "an array's name"), np.dtype(dtype).newbyteorder("<")
        require(name.endswith(f".{stored.name}"), f"{name[:40]!r} should hold {stored.name}")
        values = np.frombuffer(self._take(name), stored).astype(dtype)
        require(length in (None, len(values)), f"{name} has {len(values)} values, not {length}")
        return values

    def ids(
        self, name: object, bound: int, length: int | None = None, *, optional: bool = False
    ) -> Ids:
        """An array of ids below ``bound``, or with ``optional`` also ``NONE``."""
        ids = self.array(name, np.uint32, length)
        given = ids[ids != NONE] if optional else ids
        require((given < bound).all(), f"{name} has an id out of range")
        return ids

    def weights(self, name: object, length: int) -> Floats:
        weights = self.array(name, np.float64, length)
        require(((weights >= 0) & (weights < np.inf)).all(), f"{name} has an invalid weight")
        return weights

    def offsets(self, name: object, total: int, rows: int | None = None) -> Offsets:
        """Where each row starts among ``total`` entries, and where the last one ends."""
        offsets = self.array(name, np.int64, None if rows is None else rows + 1)
        rising = len(offsets) and offsets[0] == 0 and (offsets[1:] >= offsets[:-1]).all()
        require(rising and offsets[-1] == total, f"{name} does not rise from 0 to {total}")
        return offsets
