"""Networks in the part of Pajek's format that igraph and networkx both read.

networkx refuses a second count after ``*Vertices``, so an attribute marks the two modes.
"""

import numpy as np

from eddies._data import BipartiteNetwork, Network
from eddies._formats import writes
from eddies._lazy import pl
from eddies._output.numbering import Numbering, listing, node_names
from eddies._output.sections import link_heading, write_links
from eddies._output.text import SIGNATURE, File, told_apart, write_lines, write_rows
from eddies._results.partition.network import links_of

_ENTITIES = {'"': "&#34;", "\\": "&#92;", "&#": "&#38;#"}
_MODES = ("0.0 0.0 ellipse bipartite 0", "0.0 0.0 box bipartite 1")


@writes(".paj", takes=(Network, BipartiteNetwork))
def _write_pajek(data: Network | BipartiteNetwork, file: File) -> None:
    sources, targets, weights, directed = links_of(data)
    labels, modes = data.nodes if isinstance(data, Network) else data.left + data.right, []
    if isinstance(data, BipartiteNetwork):
        modes = [pl.Series("mode", np.repeat(_MODES, (len(data.left), len(data.right))))]
    nodes = Numbering(np.arange(1, len(labels) + 1), [])
    names = node_names(labels, data.names).str.slice(1).str.head(-1)
    # networkx joins vertices of one name.
    names = told_apart(names.str.replace_many(_ENTITIES), "{} #{}", pl.Series(nodes.ids))
    write_lines(file, f"%{SIGNATURE[1:]}", f"% node labels {listing(labels)}")
    write_lines(file, f"*Vertices {len(labels)}")
    vertices = pl.DataFrame({"id": nodes.ids, "name": '"' + names + '"'})
    write_rows(file, vertices.with_columns(modes))
    write_links(file, link_heading(directed), [(nodes, sources), (nodes, targets)], weights)
