"""A margin is left out where its name and its numbers agree, and told where only one does."""

import numpy as np
import pandas as pd
import pytest

import eddies
from contents import links
from eddies import BipartiteNetwork, EddiesWarning, Network

pytestmark = pytest.mark.filterwarnings("error")

RNG = np.random.default_rng(1)
VISITS = pd.DataFrame(
    {"p": RNG.choice([*"abcde"], 60), "b": RNG.choice([*"wxyz"], 60), "n": RNG.integers(1, 9, 60)}
)
COUNTS = pd.crosstab(VISITS.p, VISITS.b)


def crosstab(visits=VISITS, **options):
    return pd.crosstab(visits.p, visits.b, **options)


TABLES = {
    "by rows": lambda **it: crosstab(normalize="index", **it),
    "by columns": lambda **it: crosstab(normalize="columns", **it),
    "two columns": lambda **it: crosstab(VISITS[VISITS.b < "y"], margins_name="Overall", **it),
    "means": lambda **it: crosstab(values=VISITS.n, aggfunc="mean", **it),
    "rounded": lambda **it: crosstab(normalize=True, margins_name="Gesamt", **it).round(2),
    "zeros": lambda **it: (
        crosstab(margins_name="Totaal", **it)
        .assign(a=0)
        .sort_index(axis=1, key=lambda it: it == "Totaal", kind="stable")
    ),
    "levels": lambda **it: VISITS.pivot_table(index="p", columns="b", aggfunc="sum", **it),
    "groups": lambda **it: VISITS.assign(m=2).pivot_table(index="p", columns="b", **it),
}


@pytest.mark.parametrize("name", TABLES)
def test_margins_change_no_link(name):
    with pytest.warns(EddiesWarning, match="left out: margins"):
        data = BipartiteNetwork(TABLES[name](margins=True))
    assert links(data) == links(BipartiteNetwork(TABLES[name]()))


def test_one_margin_of_sums_needs_a_name_that_says_so():
    with pytest.warns(EddiesWarning, match="left out: margins"):
        data = BipartiteNetwork(COUNTS.assign(**{"Total visits": COUNTS.sum(axis=1)}))
    assert data.right == (*"wxyz",)
    with pytest.warns(EddiesWarning, match="'Summe' has the numbers of a margin"):
        assert BipartiteNetwork(COUNTS.assign(Summe=COUNTS.sum(axis=1))).right[-1] == "Summe"


def test_means_under_another_name_are_told():
    means = crosstab(values=VISITS.n, aggfunc="mean", margins_name="Any", margins=True)
    with pytest.warns(EddiesWarning, match="'Any' has the numbers of a margin"):
        assert BipartiteNetwork(means).right[-1] == "Any"


def test_a_total_may_count_more_than_is_shown(tmp_path):
    text = ",a,b,c,Total\na,0,1,2,10\nb,1,0,1,20\nc,2,1,0,30\nTotal,10,20,30,60\n"
    (path := tmp_path / "a.csv").write_text(text)
    for build in (lambda: Network(pd.read_csv(path, index_col=0)), lambda: eddies.read(path)):
        with pytest.warns(EddiesWarning, match="left out: margins"):
            assert build().nodes == (*"abc",)


@pytest.mark.parametrize(
    ("kind", "rows", "columns"),
    [
        (BipartiteNetwork, [*"abc", "Other"], [*"xyz", "Other"]),
        (BipartiteNetwork, [*"abcd"], ["AML", "CML", "CLL", "ALL"]),
        (Network, [*"abcde"], [*"abcde"]),
    ],
)
def test_ordinary_counts_lose_nothing_and_raise_no_warning(kind, rows, columns):
    for counts in np.random.default_rng(0).poisson(3, (40, len(rows), len(columns))):
        assert kind(pd.DataFrame(counts, rows, columns)).num_links == np.count_nonzero(counts)


@pytest.mark.parametrize("name", ["all", "Total"])
def test_a_node_that_is_only_named_like_a_margin_stays(name, tmp_path):
    nodes = ("a", "b", "c", name)
    table = pd.DataFrame([[0, 1, 2, 0], [1, 0, 1, 3], [2, 1, 0, 1], [0, 3, 1, 0]], nodes, nodes)
    table.to_csv(tmp_path / "a.csv")
    for build in (lambda: Network(table), lambda: eddies.read(tmp_path / "a.csv")):
        with pytest.warns(EddiesWarning, match="named like a margin of totals, but was kept"):
            assert (build().nodes, build().num_links) == (nodes, 5)


def test_a_node_stays_beside_the_margin_of_its_name():
    with pytest.warns(EddiesWarning, match="left out: margins"):
        data = BipartiteNetwork(crosstab(VISITS.replace("b", "all"), margins=True))
    assert data.left == ("a", "all", "c", "d", "e")
