"""KONECT's ``out.*`` files."""

import re
from typing import Any

from eddies._data import Data
from eddies._data.matrices import claimed
from eddies._read.build import from_rows
from eddies._read.grid import Grid
from eddies._read.lists import link_rows
from eddies._read.registry import NUMBERS, reads
from eddies._read.request import Request
from eddies._read.text import Text

BANNER = re.compile(
    rb"(?:\s*+(?![\d \t.]+\r?$).*\n){0,3}?\s*+"  # A title or comments may come first.
    rb"(?P<line>%)[ \t]*(sym|asym|bip)(?:[ \t]+\w+)?[ \t]*\r?$"
    rb"(?:\s*%[ \t]*\d{1,99}[ \t]+(\d{1,99})[ \t]+(\d{1,99})\s)?",
    re.IGNORECASE | re.MULTILINE,
)


@reads("konect", options=NUMBERS, banner=BANNER)
def read_konect(text: Text, request: Request) -> Data[Any]:
    """The links of a file whose first line gives their structure."""
    banner = BANNER.match(text.data)
    if banner is None:
        raise text.error(0, "expected '% sym', '% asym' or '% bip', then the kind of weights")
    structure = banner[2].lower()
    kinds = ("bipartite", "hypergraph") if structure == b"bip" else ("network",)
    kind = request.kind_among(*kinds)
    grid = Grid(text, request, banner.start("line"))
    request.source.drop("title lines", len(Grid(text, request, 0, grid.start)))
    for count in filter(None, banner.group(3, 4)):
        claimed(int(count), len(grid))
    rows = link_rows(grid, kinds[0])
    if structure == b"sym" and request.directed:
        rows = rows.both_ways()
    return from_rows(rows._replace(directed=structure == b"asym"), kind, request)
