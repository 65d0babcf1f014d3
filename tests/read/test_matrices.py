"""Matrices written out as tables."""

from contextlib import nullcontext

import numpy as np
import pytest

from contents import links, members
from eddies import BipartiteNetwork, EddiesWarning, InputError
from workbooks import workbook

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")

WEB = [("rose", "bee", 1), ("rose", "ant", 2.5), ("iris", "fly", 3), ("iris", "ant", 1)]
PAIRS = [("a", "b", 1), ("a", "c", 2)]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('"","bee","fly","ant" / "rose",1,0,2.5 / "iris",0,3,1', "a.csv"),
        ("Visits in May / plant;bee;fly;ant / rose;1;;2,5 / iris;;3;1", "a.csv"),
        ("\tbee\tfly\tant / rose\t1\t0\t2.5 / iris\t0\t3\t1", "a.txt"),
        ("bee fly ant / rose 1 0 2.5 / iris 0 3 1", "a.txt"),
    ],
)
def test_labelled_rows_are_the_left_side(read, text, name):
    data = read(text, name)
    assert (type(data), links(data), data.right) == (BipartiteNetwork, WEB, ("bee", "fly", "ant"))
    assert read(text, name, kind="hypergraph").edges["ant"] == {"rose": 2.5, "iris": 1}
    assert {link[2] for link in links(read(text, name, columns={"weight": None}))} == {1}


def test_a_workbook_may_hold_one(read):
    book = workbook(web=[[None, "bee", "fly", "ant"], ["rose", 1, None, 2.5], ["iris", 0, 3, 1]])
    assert links(read(book, "a.xlsx")) == links(read(book, "a.xlsx", format="matrix")) == WEB


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c / a,0,1,2 / b,1,0,0 / c,2,0,0",
        ",c,b,a / a,2,1,0 / b,0,0,1 / c,0,0,2",
        "a,b,c / 0,1,2 / 1,0,0 / 2,0,0",
        ",a,b,c / a,NA,1,2 / b,1,NA,0 / c,2,0,NA",
        ",a,b,c / a,-,1,2 / b,1.0000000001,-,0 / c,2,0,-",
    ],
)
def test_the_same_labels_both_ways_make_a_network(read, text):
    data = read(text, "a.csv")
    assert (data.nodes, sorted(links(data)), data.directed) == (("a", "b", "c"), PAIRS, False)


def test_columns_that_r_renamed_are_still_the_rows(read):
    data = read('"","Poa.annua","X2" / "Poa annua",0,1 / "2",3,1', "a.csv")
    assert (data.nodes, data.directed) == (("Poa annua", "2"), True)


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_bare_matrices_give_back_their_entries(read, separator):
    generator = np.random.default_rng(1)
    counts = generator.poisson(0.7, (12, 9))
    nested = -np.sort(-counts)
    for matrix in (counts, nested, counts > 0, generator.random((4, 5)).round(3)):
        text = " / ".join(separator.join(map(str, row)) for row in (matrix * 1).tolist())
        data, found = read(text), np.zeros(matrix.shape)
        for row, column, weight in links(data):
            found[row - 1, column - 1] = weight
        assert (found == matrix).all() and (len(data.left), len(data.right)) == matrix.shape


@pytest.mark.parametrize("row", ["TRUE,FALSE,TRUE", "x,,x"])
def test_marks_are_entries(read, row):
    data = read(f",a,b,c / p,{row} / q,{row}", "a.csv", kind="hypergraph")
    assert members(data) == [["p", "q"], [], ["p", "q"]]


@pytest.mark.parametrize(
    "text",
    [
        '"","Abundance""",bee,fly,ant / "Abundance""",0,7,8,9 / rose,5,1,0,2.5 / iris,6,0,3,1',
        ",bee,fly,ant,Total / rose,1,0,2.5,3.5 / iris,0,3,1,4 / Total,1,3,3.5,7.5",
        ",bee,fly,ant,Number of flowers / rose,1,0,2.5,40 / iris,0,3,1,7",
    ],
)
def test_margins_are_no_species(read, text):
    with pytest.warns(EddiesWarning, match="margins of totals"):
        assert links(read(text, "a.csv")) == WEB


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",bee,fly,ant / rose,1,NA,2.5 / iris,0,3,1", r"entries such as NA \(1\)"),
        (",bee,fly,ant / rose,1,0,2.5 / iris,0,3,0 / iris,0,0,1", "'iris', and were added up"),
    ],
)
def test_gaps_and_repeated_labels_are_told(read, text, message):
    with pytest.warns(EddiesWarning, match=message):
        assert links(read(text, "a.csv")) == WEB


def test_a_column_of_words_holds_no_entries(read):
    text = "plant,family,bee,fly,ant / rose,Rosaceae,1,0,2.5 / iris,Iridaceae,0,3,1"
    with pytest.raises(InputError, match="format='matrix'"):
        read(text, "a.csv")
    with pytest.warns(EddiesWarning, match="'family' has no entries"):
        assert links(read(text, "a.csv", format="matrix")) == WEB


def test_rows_with_an_index_are_no_matrix(read):
    text = ",a,b / 0,1,2 / 1,2,3 / 2,3,1 / 3,4,1 / 4,4,2"
    assert links(read(text, "a.csv", kind="network"))[:2] == [(1, 2, 1), (2, 3, 1)]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (",a,b,c / p,1,0,2 / q,0,oops,1 / r,1,1,0", {}, "line 3: the weight 'oops'"),
        (",a,b,c,d / p,1,oops,2,1 / q,0,0,1,0 / r,1,0,0,0", {}, "line 2: the weight 'oops'"),
        (",a,b / p,1,-2 / q,0,1", {}, "line 2: a weight must not be negative"),
        (",a,b / p,1,2 / q,0,1", {"kind": "network"}, "'bipartite' or 'hypergraph', not"),
        ("0 1 0 / 1 0", {"format": "matrix"}, "line 2: expected 3 entries"),
        (",a,,c / p,1,0,2 / q,0,1,1", {}, "column 3 of the matrix has no label"),
    ],
)
def test_a_bad_matrix_is_refused(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


ENTRIES = " / {},1,0,0,2 / {},0,0,3,0 / {},0,4,0,0"
PLACES = [(0, 0, 1), (0, 3, 2), (1, 2, 3), (2, 1, 4)]
BEES = ["Apis a", "Apis b", "Bombus a", "Bombus b"]
PLANTS = ["Poa x", "Poa y", "Rosa x"]


@pytest.mark.parametrize(
    ("top", "labels", "said"),
    [
        (
            ",,genus,Apis,Apis,Bombus,Bombus / ,,species,a,b,a,b / genus,species,no.,1,2,3,4",
            ["Poa,x,1", "Poa,y,2", "Rosa,x,3"],
            "2 columns of labels",
        ),
        ("genus,species," + ",".join(BEES), ["Poa,x", "Poa,y", "Rosa,x"], "2 columns of labels"),
        (",plant," + ",".join(BEES), ["1,Poa x", "2,Poa y", "3,Rosa x"], None),
        (",Apis,Apis,Bombus,Bombus / ,a,b,a,b", PLANTS, None),
    ],
)
def test_labels_may_take_several_rows_and_columns(read, top, labels, said):
    text = top + ENTRIES.format(*labels)
    expected = [(PLANTS[row], BEES[column], weight) for row, column, weight in PLACES]
    with pytest.warns(EddiesWarning, match=said) if said else nullcontext():
        assert links(read(text, "a.csv")) == expected
    assert links(read(text, "a.csv", format="matrix")) == expected


@pytest.mark.parametrize(
    ("text", "left", "right"),
    [
        ("plant,2001,2002,2004,2008" + ENTRIES.format(*"pqr"), "pqr", (2001, 2002, 2004, 2008)),
        ("0,1,2,3,4,5 / 1,0,0,2,0,0 / 0,0,3,0,0,0 / 0,4,0,0,0,0", (1, 2, 3), range(6)),
    ],
)
def test_columns_may_be_labelled_by_numbers(read, text, left, right):
    expected = [(left[row], right[column], weight) for row, column, weight in PLACES]
    with pytest.warns(EddiesWarning, match="for the columns' labels"):
        assert links(read(text, "a.csv")) == expected
    assert links(read(text, "a.csv", header=True)) == expected
    assert len(read(text, "a.csv", header=False, kind="bipartite").left) == 4


def test_a_wide_matrix_may_end_in_a_column_of_words(read):
    with pytest.warns(EddiesWarning, match="'taxonomy' has no entries"):
        data = read("#OTU,s1,s2,s3,s4,taxonomy / p,1,0,0,2,Bacillus / q,0,0,3,0,Vibrio", "a.csv")
    assert links(data) == [("p", "s1", 1), ("p", "s4", 2), ("q", "s3", 3)]


def test_an_error_in_a_workbook_is_told(read):
    book = workbook(web=[[None, "bee", "fly", "ant"], ["rose", 1, "#REF!", 2.5], ["iris", 0, 3, 1]])
    with pytest.warns(EddiesWarning, match=r"for empty cells \(1 in all"):
        assert links(read(book, "a.xlsx")) == WEB


@pytest.mark.parametrize("separator", [" ", ","])
def test_one_long_hyperedge_is_no_header(read, separator):
    groups = ["abcdefghklmnop", "qb", "rcd", "sb", "tbc"]
    data = read(" / ".join(map(separator.join, groups)))
    assert members(data) == [*map(list, groups)]


def test_repeated_entries_of_matrix_market_add_up(read):
    top = "%%MatrixMarket matrix coordinate real general / 2 3 3"
    text = f"{top} / 1 2 3 / 2 1 5 / 1 2 1"
    assert read(text, kind="hypergraph").edges[2] == {1: 4}
    assert links(read(text, columns={"weight": None})) == [(1, 2, 1), (2, 1, 1)]
    assert links(read(f"{top} / 1 2 3 / 2 1 -5 / 1 2 -1", negative="drop")) == [(1, 2, 2)]


def test_links_in_a_file_named_like_matrix_market(read):
    with pytest.raises(InputError, match="format='links' if the first row is a link"):
        read("2 1 1 / 3 2 1 / 4 1 2", "a.mtx")
    assert read("2 1 1 / 3 2 1 / 4 1 2", "a.mtx", format="links").num_links == 3
