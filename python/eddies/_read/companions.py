"""Files that lie beside the one being read."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from eddies._data import Data
from eddies._data.source import Source
from eddies._errors import InputError
from eddies._read.grid import Grid
from eddies._read.request import Request
from eddies._read.text import Text, decode
from eddies._read.unpack import file_bytes


def companion(request: Request, old: str, new: str) -> Path | None:
    """The file whose name has ``new`` for ``old``, in any letter case, if there is one."""
    head, found, tail = request.path.name.lower().rpartition(old)
    wanted = {head + new + tail, head + new} if found else set()
    beside = sorted(request.path.parent.iterdir()) if wanted else []
    return next((path for path in beside if path.name.lower() in wanted), None)


def text_of(path: Path, request: Request) -> Text:
    """The text of a companion, whose errors name it."""
    try:
        text = decode(file_bytes(path), replace(request, source=Source(str(path))))
    except InputError as error:
        raise type(error)(f"{path.name}: {error}") from None
    return replace(text, unit=f"{path.name}, line")


def add_names(data: Data[Any], request: Request) -> None:
    """Take display names from ``node-names-X.txt`` or ``X_nodes.txt``."""
    if path := companion(request, "hyperedges", "node-names"):
        lines = text_of(path, request).data.decode().split("\n")
        names = {str(node): line.strip() for node, line in enumerate(lines, 1)}
    elif path := companion(request, "_multiplex.edges", "_nodes.txt"):
        grid = Grid(text_of(path, request), request)
        names = {row[0]: row[1] for row in grid.head(len(grid)) if len(row) > 1}
    else:
        return
    request.source.notes.append(f"names from {path.name}")
    nodes = getattr(data, "nodes", ())
    data.names.update({node: names[str(node)] for node in nodes if names.get(str(node))})
