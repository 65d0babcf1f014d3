"""Rows as a program prints them: in brackets, or with networkx's attributes."""

import re
from dataclasses import replace

from eddies._input.files.text import Text
from eddies._input.request import Request

_FIRST_ROW = re.compile(rb"(?:\s*[#%].*)*+\s*(.*)")
_ATTRIBUTES = re.compile(rb"^([^{\n]*+(?<=[ \t,;]))(\{(?:'.*)?\})(?=[ \t\r]*$)", re.MULTILINE)
_WEIGHT = re.compile(rb"[{ ]'weight': (?:np\.\w+\()?([^,)}]+)")
_BRACKETS = re.compile(rb"^[ \t]*[\[({]([^\[\](){}\n]*)[\])}],?[ \t\r]*$", re.MULTILINE)
_OTHER_ROW = re.compile(rb"^[ \t]*[^\s#%]", re.MULTILINE)


def plain_rows(text: Text, request: Request) -> tuple[Text, Request]:
    """The lines without brackets or networkx's attributes, and the kind that those tell."""
    match = _FIRST_ROW.match(text.data)
    first = match[1] if match else b""
    if request.kind != "hypergraph" and _ATTRIBUTES.match(first):
        request.source.notes.append("of networkx's link attributes, read only 'weight'")
        data = _ATTRIBUTES.sub(_weight_field, text.data)
        return Text(data), replace(request, kind=request.kind or "network")
    if _BRACKETS.match(first) and not _OTHER_ROW.search(_BRACKETS.sub(b"", text.data)):
        request.source.notes.append("dropped the brackets around each row")
        return Text(_BRACKETS.sub(rb"\1", text.data)), request
    return text, request


def _weight_field(match: re.Match[bytes]) -> bytes:
    weight = _WEIGHT.search(match[2])
    return match[1] + (weight[1] if weight else b"1")
