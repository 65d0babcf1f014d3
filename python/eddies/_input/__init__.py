"""All input goes one way: a file or an object, a neutral form, its roles, and then the content.

``files`` turns bytes into rows of fields, ``formats`` and ``objects`` give the ``forms``, and
``roles`` decides what those mean. The kinds of data are built from the content alone.
"""

from os import PathLike, fspath
from pathlib import Path
from typing import Any

from eddies._input.files.unpack import content_name, file_bytes
from eddies._input.formats.detect import file_form
from eddies._input.formats.registry import FORMATS
from eddies._input.forms.content import Content, ListedModules
from eddies._input.forms.members import Incidences
from eddies._input.objects.detect import object_form
from eddies._input.request import Request, picked
from eddies._input.roles.kinds import decide
from eddies._input.roles.weights import settled
from eddies._input.source import Source
from eddies._options import choice


def file_request(path: str | PathLike[str], format: str | None = None, **options: Any) -> Request:
    """The request to read a file."""
    format = None if format is None else choice("format", format, tuple(FORMATS))
    return Request(Source(fspath(path), format), name=content_name(Path(path).name), **options)


def sequence_request(item: Any, **options: Any) -> Request:
    """The request for paths or events, which may be in a file."""
    is_path = isinstance(item, str | PathLike)
    return file_request(item, "table", **options) if is_path else Request(**options)


def file_content(request: Request) -> Any:
    """The ``Content`` or the ``ListedModules`` of a file."""
    form = file_form(file_bytes(request.path), request)
    if request.sequences:
        request.source.format = request.sequences
    return form if isinstance(form, ListedModules) else settled(decide(form, request), request)


def content_of(item: Any, request: Request, edge_weights: Any = None) -> Content[Any]:
    """The content of what a constructor was handed, with the ``edge_weights`` given beside it."""
    if isinstance(item, Content):
        return item
    form = file_content(request) if request.is_file else object_form(item, request)
    content = decide(form, request)
    if isinstance(rows := content.rows, Incidences):
        if request.unweighted and rows.in_head is None:
            has_column = hasattr(item, "columns") or "edge_weight" in picked(request.columns)
            rows = rows._replace(
                member_weights=None, edge_weights=rows.edge_weights if has_column else None
            )
        content.rows = rows if edge_weights is None else rows._replace(edge_weights=edge_weights)
    return settled(content, request)
