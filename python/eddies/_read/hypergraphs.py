"""Hypergraph formats of their own: hMETIS, GMT, and lists of sizes and members."""

import re

import numpy as np

from eddies._data import Hypergraph
from eddies._data.incidences import Incidences, edges_of_sizes
from eddies._errors import InputError
from eddies._labels import Column, encode
from eddies._read.build import numbered
from eddies._read.companions import companion, text_of
from eddies._read.grid import Grid
from eddies._read.lists import header_numbers
from eddies._read.registry import NUMBERS, reads
from eddies._read.request import Request
from eddies._read.text import Text

_SIMPLICES = re.compile(r"(?:.*[-_.])?(?:nverts|simplices)\.txt")
_GENE_SETS = re.compile(rb"(?:[^\t\n]++\t(?:https?://[^\t\n]*+\t|na\t|\t[A-Za-z]).*+\s*+){2}")
_WEIGHTED_GENE = re.compile(r"(.+),([0-9]+\.[0-9]+)")


@reads("hmetis", options=NUMBERS, suffixes=(".hgr",))
def read_hmetis(text: Text, request: Request) -> Hypergraph:
    """Vertices count from 1, and so do hyperedges. Vertex weights play no part in a flow."""
    request.kind_among("hypergraph")
    grid = Grid(text, request)
    num_edges, num_nodes, *rest = header_numbers(grid, "'hyperedges vertices [format]'", 2, 3)
    flags = rest[0] if rest else 0
    if flags not in (0, 1, 10, 11):
        raise grid.error(0, f"the format must be 0, 1, 10 or 11, not {flags}")
    has_vertex_weights, has_edge_weights = divmod(flags, 10)
    body = grid.after(1)
    lines = len(body)
    if has_vertex_weights:
        body = body.before(min(num_edges, lines))
        request.source.leave_out("vertex weights", num_nodes)
    members, sizes = body.members(front=has_edge_weights)
    nodes = numbered(body, members, num_nodes, sizes)
    expected = num_edges + num_nodes * has_vertex_weights
    if lines != expected:
        raise grid.error(0, f"the header promises {expected:,} lines, and {lines:,} follow")
    weights = body.weights(0) if has_edge_weights else None
    edges = edges_of_sizes(sizes, range(1, num_edges + 1))
    return Hypergraph(Incidences(edges, nodes, None, weights))


def _shows_gene_sets(text: Text, request: Request) -> bool:
    """Whether the rows have the usual descriptions: a web address, ``na`` or none."""
    is_open = request.kind in (None, "hypergraph") and not request.columns
    return is_open and _GENE_SETS.match(text.data) is not None


@reads("gmt", options=("unweighted",), suffixes=(".gmt", ".gmt.txt"), shows=_shows_gene_sets)
def read_gmt(text: Text, request: Request) -> Hypergraph:
    """Gene sets, in rows of a name, a description and the genes, with tabs between them."""
    request.kind_among("hypergraph")
    grid = Grid(text, request, separator="\t", hashtags=True)
    if not (grid.widths > 2).any():
        raise grid.error(0, "expected GMT's name, description and genes, with tabs between them")
    (names,), (genes, sizes) = grid.labels(0), grid.members(front=2)
    request.source.drop("descriptions", len(grid))
    if not sizes.all():
        request.source.warn(f"the set {names.show(int(sizes.argmin()))} has no genes")
    are_distinct = len(names.labels) == len(grid)
    if not are_distinct:
        request.source.warn("the names of the sets repeat, so the sets are numbered from 0")
    sets = edges_of_sizes(sizes, names.labels if are_distinct else None)
    pairs = [
        pair.groups() for gene in genes.labels if (pair := _WEIGHTED_GENE.fullmatch(str(gene)))
    ]
    if len(pairs) < len(genes.labels):
        return Hypergraph(Incidences(sets, genes))
    labels, ids = encode([gene for gene, _ in pairs], "gene")  # Enrichr's "gene,weight".
    weights = None if request.unweighted else np.array([w for _, w in pairs], float)[genes.ids]
    return Hypergraph(Incidences(sets, Column(labels, ids[genes.ids]), weights))


@reads("simplices", shows=lambda _, request: bool(_SIMPLICES.fullmatch(request.name)))
def read_simplices(text: Text, request: Request) -> Hypergraph:
    """Either of the files ``X-nverts.txt`` and ``X-simplices.txt`` stands for the pair."""
    request.kind_among("hypergraph")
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
    return Hypergraph(Incidences.of_sizes(sizes, members))
