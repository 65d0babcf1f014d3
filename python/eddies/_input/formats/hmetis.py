"""Hypergraphs as hMETIS takes them."""

from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.registry import NUMBERS, reads
from eddies._input.forms.members import Incidences, edges_of_sizes
from eddies._input.request import Request


@reads("hmetis", options=NUMBERS, suffixes=(".hgr",))
def read_hmetis(text: Text, request: Request) -> Incidences:
    """Vertices count from 1, and so do hyperedges. Vertex weights play no part in a flow."""
    grid = Grid(text, request)
    num_edges, num_nodes, *rest = grid.header_numbers("'hyperedges vertices [format]'", 2, 3)
    flags = rest[0] if rest else 0
    if flags not in (0, 1, 10, 11):
        raise grid.error(0, f"the format must be 0, 1, 10 or 11, not {flags}")
    has_vertex_weights, has_edge_weights = divmod(flags, 10)
    body = grid.after(1)
    lines = len(body)
    if has_vertex_weights:
        body = Grid(text, request, body.start, body.offset(min(num_edges, lines)))
        request.source.leave_out("vertex weights", num_nodes)
    members, sizes = body.members(front=has_edge_weights)
    nodes = body.numbered(members, num_nodes, sizes)
    expected = num_edges + num_nodes * has_vertex_weights
    if lines != expected:
        raise grid.error(0, f"the header promises {expected:,} lines, and {lines:,} follow")
    weights = body.weights(0) if has_edge_weights else None
    return Incidences(edges_of_sizes(sizes, range(1, num_edges + 1)), nodes, None, weights)
