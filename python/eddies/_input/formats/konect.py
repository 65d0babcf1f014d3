"""KONECT's ``out.*`` files."""

import re

from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.registry import NUMBERS, reads
from eddies._input.forms.content import Form
from eddies._input.forms.matrix import claimed
from eddies._input.request import Request
from eddies._input.roles.links import link_content

_BANNER = re.compile(
    rb"(?:\s*+(?![\d \t.]+\r?$).*\n){0,3}?\s*+"  # A title or comments may come first.
    rb"(?P<line>%)[ \t]*(sym|asym|bip)(?:[ \t]+\w+)?[ \t]*\r?$"
    rb"(?:\s*%[ \t]*\d{1,99}[ \t]+(\d{1,99})[ \t]+(\d{1,99})\s)?",
    re.IGNORECASE | re.MULTILINE,
)


@reads("konect", options=NUMBERS, banner=_BANNER)
def read_konect(text: Text, request: Request) -> Form:
    """The links of a file whose first line gives their structure."""
    banner = _BANNER.match(text.data)
    if banner is None:
        raise text.error(0, "expected '% sym', '% asym' or '% bip', then the kind of weights")
    structure = banner[2].lower()
    kinds = ("bipartite", "hypergraph") if structure == b"bip" else ("network",)
    kind = request.kind_among(*kinds)
    grid = Grid(text, request, banner.start("line"))
    request.source.drop("title lines", len(Grid(text, request, 0, grid.start)))
    for count in filter(None, banner.group(3, 4)):
        claimed(int(count), len(grid))
    rows = grid.link_rows(kinds[0])
    if structure == b"sym" and request.directed:
        rows = rows.both_ways()
    return link_content(rows._replace(directed=structure == b"asym"), kind)
