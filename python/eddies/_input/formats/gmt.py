"""Gene sets in the Gene Matrix Transposed format."""

import re

import numpy as np

from eddies._input.files.grid import Grid
from eddies._input.files.text import Text
from eddies._input.formats.registry import reads
from eddies._input.forms.members import Incidences, edges_of_sizes
from eddies._input.request import Request
from eddies._labels import Column, encode

_GENE_SETS = re.compile(rb"(?:[^\t\n]++\t(?:https?://[^\t\n]*+\t|na\t|\t[A-Za-z]).*+\s*+){2}")
_WEIGHTED_GENE = re.compile(r"(.+),([0-9]+\.[0-9]+)")


def _shows_gene_sets(text: Text, request: Request) -> bool:
    """Whether the rows have the usual descriptions: a web address, ``na`` or none."""
    is_open = request.kind in (None, "hypergraph") and not request.columns
    return is_open and _GENE_SETS.match(text.data) is not None


@reads("gmt", options=("unweighted",), suffixes=(".gmt", ".gmt.txt"), shows=_shows_gene_sets)
def read_gmt(text: Text, request: Request) -> Incidences:
    """Gene sets, in rows of a name, a description and the genes, with tabs between them."""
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
        return Incidences(sets, genes)
    labels, ids = encode([gene for gene, _ in pairs], "gene")  # Enrichr's "gene,weight".
    weights = None if request.unweighted else np.array([w for _, w in pairs], float)[genes.ids]
    return Incidences(sets, Column(labels, ids[genes.ids]), weights)
