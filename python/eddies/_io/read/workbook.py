"""Excel workbooks, read as the CSV text of one sheet."""

import io
import json
import re
import zipfile
import zlib
from typing import Any

from eddies._data import Data
from eddies._errors import InputError, TooLargeError
from eddies._io.read.delimited import read_grid
from eddies._io.read.grid import Grid
from eddies._io.read.isolated import ParserError, parse
from eddies._io.read.layout import named_header
from eddies._io.read.request import Request
from eddies._io.read.text import Text
from eddies._io.read.unpack import check_expansion
from eddies._options import show

_MAX_EMPTY_CELLS = 20_000_000
_COLUMN = re.compile(rb"\sr\s*=\s*[\"']\$?([A-Za-z]+)")
_ROW = re.compile(rb"\sr\s*=\s*[\"'][A-Za-z$]*0*([0-9]{1,20})")
_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def read_workbook(data: bytes, request: Request) -> Data[Any]:
    """The sheet that was asked for; else the first with a known header; else the longest."""
    try:
        _check_size(data)
        sheets: dict[str, str] = json.loads(parse("xlsx", data))
    except InputError:
        raise
    except (ParserError, *_ZIP_ERRORS) as error:
        raise InputError(f"this is not an xlsx workbook, or it is damaged: {error}") from None
    names = list(sheets)
    if isinstance(request.sheet, int) and 0 <= request.sheet < len(names):
        names = [names[request.sheet]]
    elif request.sheet in names:
        names = [str(request.sheet)]
    elif request.sheet is not None or not names:
        raise InputError(f"there is no sheet {show(request.sheet)} among {show(names)}")
    grids = {}
    for name in names:
        text = Text(sheets[name].encode(), f"sheet {show(name)}, row")
        grids[name] = Grid(text, request, separator=",")
        if named_header(grids[name].sample, request) is not None:
            break
    else:
        name = max(grids, key=lambda name: len(grids[name]))
    request.source.notes.append(f"sheet {show(name)}")
    request.source.drop("other sheets", len(sheets) - 1)
    return read_grid(grids[name], is_table=True)


def _check_size(data: bytes) -> None:
    """The parser unpacks every part, and allocates the rectangle that a sheet's cells span."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        check_expansion(len(data), sum(part.file_size for part in parts), "save it as CSV")
        for part in parts:
            with archive.open(part) as file:
                xml = file.read(part.file_size + 1)
            if b"sheetData" in xml:
                _check_span(xml)


def _check_span(xml: bytes) -> None:
    last = max(set(_COLUMN.findall(xml)), key=lambda c: (len(c), c.upper()), default=b"A")[:8]
    width = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(last.upper())))
    height = max(map(int, _ROW.findall(xml)), default=1)
    if width * height > _MAX_EMPTY_CELLS + len(_CELL.findall(xml)):
        raise TooLargeError(
            f"a sheet spans {height:,} rows and {width:,} columns, nearly all of them empty; "
            "delete the stray cells, or save the table as CSV"
        )
