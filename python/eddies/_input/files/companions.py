"""Files that lie beside the one being read."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path

from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text, decode
from eddies._input.files.unpack import file_bytes
from eddies._input.request import Request
from eddies._input.source import Source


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


def names_beside(nodes: Iterable[Hashable], request: Request) -> dict[Hashable, str]:
    """Display names from ``node-names-X.txt`` or ``X_nodes.txt``."""
    if path := companion(request, "hyperedges", "node-names"):
        lines = text_of(path, request).data.decode().split("\n")
        names = {str(node): line.strip() for node, line in enumerate(lines, 1)}
    elif path := companion(request, "_multiplex.edges", "_nodes.txt"):
        grid = Grid(text_of(path, request), request)
        names = {row[0]: row[1] for row in grid.head(len(grid)) if len(row) > 1}
    else:
        return {}
    request.source.notes.append(f"names from {path.name}")
    return {node: names[str(node)] for node in nodes if names.get(str(node))}
