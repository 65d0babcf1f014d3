"""Links whose rows differ in length, and are easily taken for hyperedges."""

import random

import pytest

from contents import links
from eddies import EddiesWarning

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("row", "rest"),
    [
        ("{u} {v} {w}", " 200{w}"),
        ("{u} {v}", " {w} 130000{i:04}"),
        ("{u}\t{v}", "\t2020-01-0{w}"),
        ("{u},{v}", ",tag{i}"),
        ("n{u}\tn{v}", "\tfriend"),
    ],
)
@pytest.mark.parametrize("nodes", [15, 5000])
def test_a_field_that_some_links_lack_is_doubted(read, row, rest, nodes):
    pairs = [random.Random(i).sample(range(nodes), 2) for i in range(60)]
    text = "\n".join(
        (row + rest * (i % 2)).format(u=u, v=v, w=i % 5 + 1, i=i) for i, (u, v) in enumerate(pairs)
    )
    with pytest.warns(EddiesWarning, match="became a member.*format='links'.*columns="):
        read(text)
    data = read(text, format="links", columns={"source": 0, "target": 1, "weight": None})
    assert data.num_nodes == len({node for pair in pairs for node in pair})
    assert read(text, format="hyperedges").num_edges == 60


def test_without_a_header_a_missing_weight_is_one(read):
    data = read("1,2 / 2,3,5,2001", format="links", columns={"source": 0, "target": 1, "weight": 2})
    assert links(data) == [(1, 2, 1), (2, 3, 5)]


def test_names_with_blanks_before_a_weight_are_doubted(read):
    text = "New York Boston 5 / Boston Reno 2 / Reno New York 3 / Reno Waco 1"
    with pytest.warns(EddiesWarning, match="put quotes around names"):
        read(text, kind="hypergraph")
    data = read(text.replace("New York", '"New York"'), format="links")
    assert links(data)[0] == ("New York", "Boston", 5)


@pytest.mark.parametrize("nodes", [30, 300, 2050, 2500])
@pytest.mark.parametrize("largest", [4, 12])
def test_sorted_hyperedges_are_not_doubted(read, nodes, largest):
    for rng in map(random.Random, range(10)):
        rows = [sorted(rng.sample(range(nodes), rng.randint(2, largest))) for _ in range(100)]
        assert read("\n".join(" ".join(map(str, row)) for row in rows)).num_edges == 100
