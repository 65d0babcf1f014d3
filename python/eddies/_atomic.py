"""Write a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

from eddies._errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A binary file that takes the place of ``path`` once the block ends without an exception.

    A symbolic link is followed, and an existing file keeps its permissions. A pipe or a device
    cannot be replaced, so it is written to directly.
    """
    given = Path(path).expanduser()
    if given.is_dir():
        raise InputError(f"cannot write to {str(given)!r}: it is a folder")
    if given.exists() and not given.is_file():
        with given.open("wb") as stream:
            yield stream
        return

    target = given.resolve()
    draft = target.with_name(f".eddies-{os.urandom(8).hex()}.tmp")
    try:
        file = draft.open("xb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(given)) from None
    try:
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
