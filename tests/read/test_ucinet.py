"""UCINET's DL, in each of its layouts."""

import igraph
import pytest

from contents import links
from eddies import EddiesWarning, InputError, TooLargeError

pytestmark = pytest.mark.filterwarnings("error")

ARCS = [("a", "b", 1), ("a", "c", 2.5), ("c", "a", 3)]
EDGES = [("a", "b", 1), ("a", "c", 2.5)]
LABELS = 'ROW LABELS: / "a" / "b" / "c" / COLUMN LABELS: / "a" / "b" / "c"'


@pytest.mark.parametrize(
    "text",
    [
        f"DL / N=3 / FORMAT = FULLMATRIX DIAGONAL PRESENT / {LABELS} / DATA: / 0 1 2.5 0 0 0 3 0 0",
        "dl n = 3, diagonal = absent / labels: / a,b,c / data: / 1 2.5 / 0 0 / 3 0",
        "dl n 3 format fm / labels embedded / data: / c a b / a 2.5 0 1 / b 0 0 0 / c 0 3 0",
        "dl n=3 / row labels embedded / data: / a 0 1 2.5 / b 0 0 0 / c 3 0 0",
        "dl n=3 format=edgelist1 / labels: / a b c / data: / 1 2 / 1,3,2.5 / 3 1 3",
        "dl / format = edgelist1 / n = 3 / labels embedded: / data: / a b 1 / a c 2.5 / c a 3",
        "dl n=3 / labels: a b c / format=el1 / data: / a b / a c 2.5 / c a 3 / !",
    ],
)
def test_one_way_links(read, text):
    data = read(text, "TIES.DAT")
    assert (data.nodes, sorted(links(data)), data.directed) == (tuple("abc"), ARCS, True)


@pytest.mark.parametrize(
    ("format", "values"),
    [
        ("fullmatrix", "0 1 2.5 / 1 0 0 / 2.5 0 0"),
        ("upperhalf", "0 1 2.5 / 0 0 / 0"),
        ("upperhalf diagonal absent", "1 2.5 / 0"),
        ("lowerhalf", "0 / 1 0 / 2.5 0 0"),
        ("lowerhalf diagonal absent", "1 / 2.5 0"),
    ],
)
def test_halves_are_undirected(read, format, values):
    data = read(f"dl n=3 format={format} / labels: / a b c / data: / {values}")
    assert sorted((*sorted(link[:2]), link[2]) for link in links(data)) == EDGES
    assert not data.directed


def test_lists_of_neighbours_keep_isolated_nodes(read):
    text = "dl n=4 format=nodelist1 / data: / 1 2 3 / 3 1 / 4"
    assert (read(text).nodes, links(read(text))) == (
        (1, 2, 3, 4),
        [(1, 2, 1), (1, 3, 1), (3, 1, 1)],
    )


def test_igraph_finds_the_same_links(read, tmp_path):
    data = read("DL N=4 / format=edgelist1 / data: / 1 2 / 2 3 / 4 1 / ")
    theirs = igraph.Graph.Read_DL(str(tmp_path / "data.txt")).get_edgelist()
    assert [(u - 1, v - 1) for u, v, _ in links(data)] == theirs


@pytest.mark.parametrize(
    "body",
    [
        "/ row labels: / Ann Lee / Bo / col labels: / x y / data: / 1 0 / 2 1",
        '/ labels embedded / data: / x y / "Ann Lee" 1 0 / Bo 2 1',
        'format=edgelist2 / labels embedded / data: / "Ann Lee" x / Bo x 2 / Bo y',
    ],
)
def test_two_modes(read, body):
    data = read(f"dl nr=2, nc=2 {body}")
    assert (data.left, data.right) == (("Ann Lee", "Bo"), ("x", "y"))
    assert links(data) == [("Ann Lee", "x", 1), ("Bo", "x", 2), ("Bo", "y", 1)]


@pytest.mark.parametrize(
    ("format", "values"),
    [("fullmatrix", "0 1 1 0 / 0 2 2 0"), ("edgelist1", "1 2 / 2 1 / ! / 1 2 2 / 2 1 2")],
)
def test_several_matrices_are_layers(read, format, values):
    text = f"dl n=2 nm=2 format={format} / level labels: / wed / trade / data: / {values}"
    assert links(read(text)) == [("wed", 1, 2, 1), ("trade", 1, 2, 2)]
    assert links(read(text, sheet="trade")) == [(1, 2, 2)]
    with pytest.warns(EddiesWarning, match="sheet="):
        assert links(read(text, kind="network")) == [(1, 2, 1)]


def test_missing_and_negative_values(read):
    text = "dl n=3 / data: / 0 1 -1 / 1 0 1E38 / -1 . 0"
    with pytest.warns(EddiesWarning, match=r"missing values \(2\)"):
        with pytest.raises(InputError, match="negative='drop'"):
            read(text)
        assert links(read(text, negative="drop")) == [(1, 2, 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dl n=2 / data: / 0 1 1", "promises 4 values and labels, and 3 follow"),
        ("dl n=2 / data: / 0 1 / x 0", "line 4: the weight 'x'"),
        ("dl n=2 / colour / data: / 0 1 1 0", "line 2: 'colour' is no keyword"),
        ("dl n=2 / 0 1 1 0", "expected DATA:"),
        ("dl n=2 format=blockmatrix / data: / 1", "format must be one of"),
        ("dl n=2 / labels: a b c / data: / 0 1 1 0", "3 labels where it counts 2"),
        ("dl n=2 format=edgelist1 / data: / 1 2 / 1 3", "line 4: '3' is not among"),
        ("dl n=2 nm=2 format=edgelist1 / data: / 1 2", "2 matrices, and 1 follow"),
        (f"dl n={10**12} / data: / 0", "promises"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_header_that_claims_too_many_nodes(read):
    with pytest.raises(TooLargeError, match="nodes are claimed"):
        read(f"dl n={10**12} format=edgelist1 / data: / 1 2")


def test_the_labels_of_a_square_matrix_tell_its_modes(read):
    text = "dl n=2 / row labels: / a b / column labels: / x y / data: / 0 1 2 0"
    for data in (read(text), read(text, kind="bipartite")):
        assert links(data) == [("a", "y", 1), ("b", "x", 2)]
    arcs = [("a", "b", 1), ("b", "a", 2)]
    assert links(read(text, kind="network")) == arcs
    assert links(read("dl nr=2 nc=2 / labels embedded / data: / b a / a 1 0 / b 0 2")) == arcs
    assert links(read("dl n=2 / labels embedded / data: / B A / a 1 0 / b 0 2")) == arcs
    assert links(read("dl n=2 / labels embedded / data: / 1 2 / a 0 1 / b 2 0")) == arcs
    assert read("dl nr=2 nc=2 / labels embedded / data: / B A / a 1 0 / b 0 2").right == ("B", "A")
    with pytest.warns(EddiesWarning, match="kind='network' .* kind='bipartite'"):
        assert links(read(text.replace("x y", "a y"))) == arcs
    assert links(read(text.replace("x y", "a y"), kind="network")) == arcs
    assert read(text.replace("x y", "a y"), kind="bipartite").right == ("a", "y")


@pytest.mark.parametrize(
    "body",
    [
        "nodelist1 / labels: / a, b, c / labels embedded: / data: / A B C / C a",
        "nodelist1 / labels embedded: / data: / a b c / C A",
        "nodelist1b / labels: / a b c / data: / 2 2 3 / 0 / 1 1",
    ],
)
def test_lists_in_any_case_or_with_counts(read, body):
    assert links(read(f"dl n=3 format={body}")) == [("a", "b", 1), ("a", "c", 1), ("c", "a", 1)]


@pytest.mark.parametrize(
    ("format", "first", "second"),
    [("fm", "0 1 1 0", "0 2 2 0"), ("el1", "1 2 / 2 1 / !", "1 2 2 / 2 1 2")],
)
def test_embedded_labels_of_matrices(read, format, first, second):
    top = f"dl n=2 nm=2 format={format} / matrix labels embedded / data:"
    data = read(f"{top} / wed / {first} / trade / {second}")
    assert links(data) == [("wed", 1, 2, 1), ("trade", 1, 2, 2)]
