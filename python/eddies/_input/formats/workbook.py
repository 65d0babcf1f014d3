"""Excel workbooks, read as the CSV text of one sheet."""

import json
import re
import zipfile

from eddies._errors import InputError, TooLargeError
from eddies._input.files.child_process import parse
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.files.unpack import ZIP, check_expansion, opened_zip
from eddies._input.formats.delimited.header import named_header
from eddies._input.formats.delimited.reader import read_grid
from eddies._input.formats.registry import TABLE, reads
from eddies._input.forms.content import Form
from eddies._input.request import Request, picked
from eddies._input.roles.kinds import decide
from eddies._input.roles.names import kind_of
from eddies._options import show

_MAX_EMPTY_CELLS = 20_000_000
_COLUMN = re.compile(rb"\sr\s*=\s*[\"']\$?([A-Za-z]+)")
_ROW = re.compile(rb"\sr\s*=\s*[\"'][A-Za-z$]*0*([0-9]{1,20})")
_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")


@reads("xlsx", options=(*TABLE, "sheet"), magic=ZIP)
def read_workbook(data: bytes, request: Request) -> Form:
    """The sheet asked for; else the first visible one with a known header, or the longest."""
    with opened_zip(data, "this is not an xlsx workbook, or it is damaged") as archive:
        check_expansion(len(data), sum(it.file_size for it in archive.infolist()), "save it as CSV")
        errors = sum(_check_sheet(archive, part) for part in archive.infolist())
        sheets: dict[str, tuple[bool, str]] = json.loads(parse("xlsx", data))
    grids = {
        name: Grid(Text(text.encode(), f"sheet {show(name)}, row"), request, separator=",")
        for name, (_, text) in sheets.items()
    }
    name = request.chosen_among(list(grids), "sheet")
    others = []
    if name is None:
        filled = [name for name, grid in grids.items() if grid.sample] or list(grids)
        visible = [name for name in filled if sheets[name][0]] or filled
        known = (name for name in visible if _has_known_header(grids[name]))
        name = next(known, None) or max(visible, key=lambda name: len(grids[name]))
        others = [other for other in filled if other != name and _is_table(grids[other])]
    request.source.notes.append(f"sheet {show(name)}")
    if errors:
        request.source.warn(f"took errors such as #DIV/0! for empty cells ({errors:,} in all)")
    request.source.drop("other sheets", len(sheets) - 1)
    choice = f"read the sheet {show(name)}, and not {show(others)}; choose with sheet="
    try:
        content = decide(read_grid(grids[name], is_table=True), request)
    except InputError as error:
        raise type(error)(f"{error} ({choice})" if others else error) from None
    if others:
        request.source.warn(choice)
    return content


def _has_known_header(grid: Grid) -> bool:
    at = named_header(grid.sample, grid.request)
    return at is not None and bool(picked(grid.request.columns) or kind_of(grid.sample[at], None))


def _is_table(grid: Grid) -> bool:
    return sum(len(row) > 1 for row in grid.sample) > 1


def _check_sheet(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> int:
    """Refuse a sheet that is too large, and count its cells that hold an error.

    The parser unpacks every part, and allocates the rectangle that a sheet's cells span.
    """
    with archive.open(part) as file:
        xml = file.read(part.file_size + 1)
    if b"sheetData" not in xml:
        return 0
    last = max(set(_COLUMN.findall(xml)), key=lambda c: (len(c), c.upper()), default=b"A")[:8]
    width = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(last.upper())))
    height = max(map(int, _ROW.findall(xml)), default=1)
    if width * height > _MAX_EMPTY_CELLS + len(_CELL.findall(xml)):
        raise TooLargeError(
            f"a sheet spans {height:,} rows and {width:,} columns, nearly all of them empty; "
            "delete the stray cells, or save the table as CSV"
        )
    return xml.count(b' t="e"')
