"""Decode a file once, into UTF-8 whose lines end in a line feed."""

import codecs
import re
from dataclasses import dataclass

from eddies._errors import InputError
from eddies._input.request import Request
from eddies._options import show

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_HIGH = re.compile(rb"[\x80-\xff]+")
_NOT_CP1252 = re.compile(rb"[\0\x81\x8d\x8f\x90\x9d]")
_UTF8 = re.compile(rb"[\xc2-\xc5\xce-\xd1][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}")
_UNMARKED_ROW = re.compile(rb"^[ \t]*+(?![#%])[^\n]*[^\s,;][ \t\r]*$", re.MULTILINE)
_LAST_MARKS = re.compile(rb"(?<![,;])[,;]++(?=[ \t\r]*$)", re.MULTILINE)
_OPENING_FENCE = re.compile(rb"\s*(```[\w-]*)\r?\n")
_XML_ENCODING = re.compile(rb"<\?xml[^>]{0,40}encoding=[\"']([\w-]+)")
_ADVICE = "save it as UTF-8, or pass encoding=, such as 'cp1250', 'cp1251', 'gbk' or 'shift_jis'"


@dataclass(frozen=True)
class Text:
    """UTF-8 text, and what a message calls one of its lines."""

    data: bytes
    unit: str = "line"
    first_line: int = 1

    def place(self, offset: int) -> str:
        """The line that a byte stands in."""
        number = self.data.count(b"\n", 0, offset) + self.first_line
        return f"{self.unit} {number}"

    def error(self, offset: int, message: str) -> InputError:
        """An error that names the line of a byte."""
        return InputError(f"{self.place(offset)}: {message}")

    def line_end(self, offset: int) -> int:
        """Where the line of a byte ends."""
        end = self.data.find(b"\n", offset)
        return len(self.data) if end < 0 else end


def decode(data: bytes, request: Request) -> Text:
    """The text of a file, by its byte-order mark, the given encoding, or what its bytes allow."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or request.encoding or _unmarked_utf16(data) or _declared(data)
    if encoding != "utf-8" or not data.isascii():
        try:
            # Files that were joined, or saved twice, have marks at the start of later lines too.
            data = data.decode(encoding).lstrip("\ufeff").replace("\n\ufeff", "\n").encode()
        except LookupError:
            raise InputError(f"there is no text encoding {show(encoding)}") from None
        except UnicodeError as error:
            at = getattr(error, "start", 0)
            if marked or request.encoding or encoding != "utf-8":
                raise Text(data).error(at, f"the text is not valid {encoding}") from None
            data, encoding = _western(data, at, request), "cp1252"
    request.source.encoding = encoding
    if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if fence := _OPENING_FENCE.match(data):
        data = data.replace(fence[1], b"", 1).rstrip().removesuffix(b"```")
    data = data.removesuffix(b"\x1a")
    if not _UNMARKED_ROW.search(data):  # A spreadsheet may end every row in commas or semicolons.
        data = _LAST_MARKS.sub(b"", data)
    text = Text(data)
    if b"\0" in data:
        raise text.error(data.index(b"\0"), "a NUL byte: this is not text, or it is damaged")
    if not data or data.isspace():
        raise InputError("the file is empty")
    return text


def _declared(data: bytes) -> str:
    """The encoding that an XML declaration names; else UTF-8."""
    declared = _XML_ENCODING.match(data)
    name = declared[1].decode().lower() if declared else "utf"
    return "utf-8" if name.startswith(("utf", "us-ascii")) else name


def _unmarked_utf16(data: bytes) -> str | None:
    """UTF-16 shows as a NUL beside each ASCII character."""
    head = data[:256]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 < len(head) or min(even, odd) * 8 > len(head) or not head:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _western(data: bytes, at: int, request: Request) -> bytes:
    """Recode Windows-1252, if accents mostly stand alone as in Western text, and none is UTF-8."""
    text, runs = Text(data), list(map(len, _HIGH.findall(data)))
    is_other_script = sum(run for run in runs if run > 2) * 2 > sum(runs)
    if is_other_script or _NOT_CP1252.search(data) or _UTF8.search(data):
        raise text.error(at, f"byte 0x{data[at]:02x} is not UTF-8; {_ADVICE}")
    before, after = (
        re.split(r"[\s,;\"]", part.decode("cp1252"))
        for part in (data[max(at - 20, 0) : at], data[at : at + 20])
    )
    request.source.warn(
        f"{text.place(at)} is not UTF-8, so the file was read as cp1252, which gives "
        f"{show(before[-1] + after[0])} there; if that is wrong, {_ADVICE}"
    )
    return data.decode("cp1252").encode()
