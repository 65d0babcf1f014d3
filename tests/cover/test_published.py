"""The results of Kovács, Benedek and Palla (2025), and of their program."""

import pytest

from eddies import Hypergraph, percolate_large, percolate_small


@pytest.fixture
def rows(data_dir):
    def read(name):
        lines = (data_dir / "percolation" / name).read_text().splitlines()
        return [line.strip("\t").split("\t") if "tsv" in name else line.split() for line in lines]

    return read


@pytest.mark.parametrize(
    ("name", "percolate", "settings"),
    [("tags-math", percolate_large, (5, 3)), ("ndc-classes", percolate_small, (7, 0.8))],
)
def test_real_covers(rows, name, percolate, settings):
    cover = percolate(Hypergraph(rows(f"{name}.tsv")), *settings)
    assert set(cover) == set(map(frozenset, rows(f"{name}-communities.tsv")))


@pytest.mark.parametrize(
    ("noise", "counts"), [("small", [10, 48, 148, 1621]), ("large", [150, 1, 10, 158])]
)
def test_modular_files(rows, noise, counts):
    hypergraph = Hypergraph([map(int, row) for row in rows(f"modular-{noise}-noise.txt")])
    covers = [
        percolate_large(hypergraph, 6, 3),
        percolate_large(hypergraph, 4, 2),
        percolate_small(hypergraph, 5, 0.75),
        percolate_small(hypergraph, 8, 0.9),
    ]
    assert [len(cover) for cover in covers] == counts
    blocks = [set(range(start, start + 50)) for start in range(0, 500, 50)]
    assert covers[counts.index(10)].communities == blocks
