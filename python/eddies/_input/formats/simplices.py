"""A file of sizes beside a file of members, as Benson publishes hypergraphs."""

import re

import numpy as np

from eddies._errors import InputError
from eddies._input.files.companions import companion, text_of
from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.registry import reads
from eddies._input.forms.members import Incidences
from eddies._input.request import Request

_SIMPLICES = re.compile(r"(?:.*[-_.])?(?:nverts|simplices)\.txt")


@reads("simplices", shows=lambda _, request: bool(_SIMPLICES.fullmatch(request.name)))
def read_simplices(text: Text, request: Request) -> Incidences:
    """Either of the files ``X-nverts.txt`` and ``X-simplices.txt`` stands for the pair."""
    own, other = ("nverts", "simplices") if "nverts" in request.name else ("simplices", "nverts")
    path = companion(request, own, other)
    if path is None:
        raise InputError(f"this file needs its {other} file beside it, as in X-{other}.txt")
    grids = {own: Grid(text, request), other: Grid(text_of(path, request), request)}
    for grid in grids.values():
        grid.require("one value a line", 1, 1)
    counts, (members,) = grids["nverts"], grids["simplices"].labels(0)
    sizes = counts.integers(counts.labels(0)[0])
    counts.refuse(sizes < 0, "a size must not be negative")
    total = np.sum(sizes, dtype=np.float64)
    if total != len(members.ids):
        raise InputError(f"the sizes add up to {total:,.0f} members, not {len(members.ids):,}")
    return Incidences.of_sizes(sizes, members)
