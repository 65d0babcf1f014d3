"""The public data sets, prepared as their papers did. ``find`` gives a file's path by its name."""

import csv
from collections.abc import Callable
from pathlib import Path
from typing import Final, TypeAlias

import numpy as np

import eddies

Find: TypeAlias = Callable[[str], Path]

BIPARTITE_FILES: Final = {
    "Fonseca-Ganade": "bipartite/fonseca-ganade.net",
    "Scottish directors": "bipartite/scottish-directors.net",
    "Norwegian directors": "bipartite/norwegian-directors.txt",
    "YouTube groups": "bipartite/youtube-groupmemberships.txt",
}
MULTILAYER_FILES: Final = {
    "Pierre Auger": "multilayer/pierreauger_multiplex.edges",
    "arXiv": "multilayer/arxiv_netscience_multiplex.edges",
}


def hypergraph(find: Find, name: str) -> eddies.Hypergraph:
    data = eddies.read(find(name), kind="hypergraph")
    assert isinstance(data, eddies.Hypergraph)
    return data


def bipartite(find: Find, name: str) -> eddies.BipartiteNetwork:
    encoding = "cp1252" if name == "Scottish directors" else None
    data = eddies.read(find(BIPARTITE_FILES[name]), kind="bipartite", encoding=encoding)
    assert isinstance(data, eddies.BipartiteNetwork)
    return data.largest_component()


def multilayer(find: Find, name: str) -> eddies.MultilayerNetwork:
    data = eddies.read(find(MULTILAYER_FILES[name]), kind="multilayer")
    assert isinstance(data, eddies.MultilayerNetwork)
    return data


def collaboration(find: Find) -> eddies.Hypergraph:
    return hypergraph(find, "hypergraphs/collaboration.txt").largest_component()


def unweighted(data: eddies.Hypergraph) -> eddies.Hypergraph:
    return eddies.Hypergraph({edge: list(members) for edge, members in data.edges.items()})


def six_nodes() -> eddies.Hypergraph:
    """Three pairs that share a letter, and two triples that share a number."""
    pairs = [[f"{letter}1", f"{letter}2"] for letter in "ABC"]
    triples = [[f"{letter}{number}" for letter in "ABC"] for number in (1, 2)]
    return eddies.Hypergraph(pairs + triples)


def six_node_modules(grouping: str) -> dict[str, str]:
    """Each node's "letter" or "number"."""
    return {a + n: a if grouping == "letter" else n for a in "ABC" for n in "12"}


def zoo(find: Find) -> eddies.Hypergraph:
    """A hyperedge for each trait, and for each number of legs. Nodes are row numbers."""
    with find("hypergraphs/zoo.data").open(newline="") as file:
        traits = np.array([row[1:-1] for row in csv.reader(file)], dtype=int)
    return eddies.Hypergraph(
        [
            np.flatnonzero(column == value).tolist()
            for column in traits.T
            for value in np.unique(column[column > 0])
        ]
    )
