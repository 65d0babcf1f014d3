"""Networks in the part of Pajek's format that igraph and networkx both read.

networkx refuses a second count after ``*Vertices``, so an attribute marks the two modes.
"""

from __future__ import annotations

import json

import numpy as np

from eddies._data import BipartiteNetwork, Network
from eddies._formats import writes
from eddies._lazy import pl
from eddies._output.documents import plain
from eddies._output.numbering import Numbering, node_names
from eddies._output.sections import link_heading, write_links
from eddies._output.text import SIGNATURE, File, told_apart, write_lines, write_rows

_ENTITIES = {'"': "&#34;", "\\": "&#92;", "&#": "&#38;#"}
_MODES = ("0.0 0.0 ellipse bipartite 0", "0.0 0.0 box bipartite 1")


@writes(".paj", takes=(Network, BipartiteNetwork))
def _write_pajek(data: Network | BipartiteNetwork, file: File) -> None:
    if isinstance(data, Network):
        labels, (_, sources, targets, weights, directed) = data.nodes, data._arrays
        modes = []
    else:
        labels, (num_left, _, sources, targets, weights) = data.left + data.right, data._arrays
        targets, directed = targets + np.uint32(num_left), False
        is_left = pl.col("id") <= num_left
        modes = [pl.when(is_left).then(pl.lit(_MODES[0])).otherwise(pl.lit(_MODES[1]))]
    nodes = Numbering(np.arange(1, len(labels) + 1), [])
    names = node_names(labels, [*map(data.names.get, labels)]).str.slice(1).str.head(-1)
    # networkx joins vertices of one name.
    names = told_apart(names.str.replace_many(_ENTITIES), "{} #{}", pl.Series(nodes.ids))
    listing = json.dumps(list(labels), default=plain, separators=(",", ":"))
    write_lines(file, f"%{SIGNATURE[1:]}", f"% node labels {listing}", f"*Vertices {len(labels)}")
    vertices = pl.DataFrame({"id": nodes.ids, "name": '"' + names + '"'})
    write_rows(file, vertices.with_columns(modes))
    write_lines(file, link_heading(directed))
    write_links(file, [(nodes, sources), (nodes, targets)], weights)
