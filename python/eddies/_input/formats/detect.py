"""Find a file's format from its bytes and its name, and hand it to the reader."""

from dataclasses import replace

from eddies._errors import InputError
from eddies._input.files.text import Text, decode
from eddies._input.files.unpack import content_name, only_file
from eddies._input.formats import (  # noqa: F401 (importing a reader registers its formats)
    bibliography,
    bibtex,
    gexf,
    gml,
    gmt,
    graphml,
    hmetis,
    konect,
    matrix_market,
    metis,
    parquet,
    partitions,
    simplices,
    ucinet,
    workbook,
)
from eddies._input.formats.delimited.reader import read_shape
from eddies._input.formats.documents import reader as documents  # noqa: F401
from eddies._input.formats.pajek import reader as pajek  # noqa: F401
from eddies._input.formats.refused import refuse_binary, refuse_text
from eddies._input.formats.registry import FORMATS
from eddies._input.forms.content import Form, ListedModules
from eddies._input.request import Request, refuse_columns

_OPTIONS = ("header", "separator", "member_separator", "decimal", "encoding", "sheet")


def file_form(data: bytes, request: Request) -> Form | ListedModules:
    """What a file holds, in the format asked for, or else the one it shows."""
    source = request.source
    if request.name.endswith(".eddies"):
        raise InputError("this is a saved result; open it with eddies.load")
    if inside := only_file(data, source):
        data, request = inside[1], replace(request, name=content_name(inside[0]))
    name = source.format
    if name is None or FORMATS[name].read is read_shape:
        name = next((n for n, f in FORMATS.items() if f.magic and data.startswith(f.magic)), name)
    if name is not None and FORMATS[name].magic:
        source.format = source.format or name
        return _read(name, data, request)
    refuse_binary(data)
    if data and name is None and request.name.endswith((".xlsx", ".parquet")):
        raise InputError("the file is not what its name says; pass format= if it is text")
    text = decode(data, request)
    source.format = name or _text_format(text, request)
    return _read(source.format, text, request)


def _text_format(text: Text, request: Request) -> str | None:
    for name, format in FORMATS.items():
        if format.banner and format.banner.match(text.data):
            return name
    for name, format in FORMATS.items():
        if request.name.endswith(format.suffixes):
            return name
    refuse_text(text, request)
    return next((n for n, f in FORMATS.items() if f.shows and f.shows(text, request)), None)


def _read(name: str | None, content: Text | bytes, request: Request) -> Form | ListedModules:
    """Read, after pointing out options without effect. Text of no named format is delimited."""
    format, what = FORMATS[name or "links"], f"the format {name!r}" if name else "delimited text"
    followed = format.options if format.magic else (*format.options, "encoding")
    given = [option for option in _OPTIONS if getattr(request, option) is not None]
    if "columns" not in followed:
        refuse_columns(request.columns, what)
        given += ["columns"] * (request.unweighted and "unweighted" not in followed)
    for option in given:
        if option not in followed:
            request.source.warn(f"{option}= has no effect on {what}")
    return format.read(content, request)
