import csv
import io
import sys

import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from contents import contents, links, members
from eddies import BipartiteNetwork, EddiesWarning, InputError, MultilayerNetwork, StateNetwork
from workbooks import workbook

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2 / 2\t3", [(1, 2, 1), (2, 3, 1)]),
        ("1 2 0.5 / 2 3", [(1, 2, 0.5), (2, 3, 1)]),
        ("1 2\t0.5 / 2 3\t1", [(1, 2, 0.5), (2, 3, 1)]),
        ("a b 3 / b c 1", [("a", "b", 3), ("b", "c", 1)]),
        ("u v / v w", [("u", "v", 1), ("v", "w", 1)]),
        ("1 2 2,5 / 2 3 1,25", [(1, 2, 2.5), (2, 3, 1.25)]),
        ("1;2;2,500 / 2;3;1", [(1, 2, 2.5), (2, 3, 1)]),
        ("# source target weight / 1 2 3", [(1, 2, 3)]),
        ("% x /   # y / 1 2 # z / #3 4", [(1, 2, 1)]),
        ("1\t2 / #3\t4 / 2\t3", [(1, 2, 1), (2, 3, 1)]),
        ("from,to / #metoo,#news", [("#metoo", "#news", 1)]),
        ('"a b" c / c "say ""hi"""', [("a b", "c", 1), ("c", 'say "hi"', 1)]),
        ("My own network / 1 2 / 2 3", [(1, 2, 1), (2, 3, 1)]),
        ("Title /  / a,b,1 / b,c,2", [("a", "b", 1), ("b", "c", 2)]),
        ("1 2; / 2 3;", [(1, 2, 1), (2, 3, 1)]),
        ("source,target / 1,2.0 / 2,3.0", [(1, 2, 1), (2, 3, 1)]),
        (",source,target / 0,a,b", [("a", "b", 1)]),
        ("1 2 2,5 / 2 3 / 3 4 1,5", [(1, 2, 2.5), (2, 3, 1), (3, 4, 1.5)]),
        ("007 008 / 1 2 / 2 3", [("007", "008", 1), ("1", "2", 1), ("2", "3", 1)]),
        ("1 2 {} / 2 3 {'c': 'x', 'weight': 2.5}", [(1, 2, 1), (2, 3, 2.5)]),
        ("a,b,{'weight': np.float64(2.0), 'c': 1}", [("a", "b", 2)]),
        (f"{7:.18e} {12:.18e}", [(7, 12, 1)]),
        ("(1, 2) / (2, 3)", [(1, 2, 1), (2, 3, 1)]),
        ("(a) (b) / (b) (c)", [("(a)", "(b)", 1), ("(b)", "(c)", 1)]),
        ("source,target / *Edges,b", [("*Edges", "b", 1)]),
        ("source,target / '@a,'b", [("@a", "'b", 1)]),
        ("source,target / '@a,@a", [("'@a", "@a", 1)]),
    ],
)
def test_link_lists(read, text, expected):
    assert repr([link[:2] for link in links(read(text))]) == repr([link[:2] for link in expected])
    assert links(read(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3 / 2 3 4",
        "1 2 3 / 3 4",
        "1 1 2 1 / 2 1 2 1",
        "a b c / b c d",
        "1 2 / 3",
        "1,2,3",
        "a,b,2,5 / b,c,1",
    ],
)
def test_a_file_that_could_be_two_kinds_asks(read, text):
    with pytest.raises(InputError, match="pass kind="):
        read(text)


def test_kind_settles_three_numbers_a_line(read):
    text = "1 2 3 / 2 1 4"
    assert members(read(text, kind="hypergraph")) == [[1, 2, 3], [2, 1, 4]]
    assert links(read(text, kind="network")) == [(1, 2, 3), (2, 1, 4)]
    assert links(read(text, kind="multilayer")) == [(1, 2, 3, 1), (2, 1, 4, 1)]
    assert isinstance(read(text, kind="bipartite"), BipartiteNetwork)
    assert read(text, directed=True).directed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 1 / 2 3 abc", "line 2: the weight 'abc' is not a number"),
        ("1 2 abc / 2 3 1", "line 1: the weight 'abc' is not a number"),
        ("a b abc / b c 1", "line 1: the weight 'abc' is not a number"),
        ("1 2 1 /  / 2 3 nan", "line 3: the weight 'nan' is not a number"),
        ("1 2 1_0", "not a number"),
        ("1 2 10²", "not a number"),
        ("1 2 1e999", "line 1: a weight must be finite"),
        ("1 2 1 / 2 3 -1", "line 2: a weight must not be negative"),
        ("1 2 1,500", "could mark decimals or thousands"),
        ("1;2;1.000 / 2;3;2,5", "line 2: the weight '2,5' has a comma"),
        ("1;2;1.234,5", "thousands separators"),
        ("1,2,1 / 2,3,2,5", "line 2: expected 'source target"),
        ("source,target,weight / 1,2,2,5", "line 2: expected at most the header's 3 fields"),
        ("source,target,weight / 1,2,1 / 2,3,", "line 3: the weight is missing"),
        ("source,target / 1,2 / ,3", "line 3: column 'source' is empty"),
        ("source,target / 1,2 / source,target", "line 3: the header is repeated"),
        ('source,target / a,"b / c,"d"', "line 2: a quote opens"),
        ("1 2 / 3", "line 2: expected 'source target"),
        ("source,target", "no rows"),
        ('<?xml version="1.0"?> / <graphml>', "line 2: not valid XML"),
        ("graph [ / node [", "line 2: not valid GML"),
        ("# nothing", "no rows"),
        (" \n", "empty"),
    ],
)
def test_a_bad_row_is_named(read, text, message):
    with pytest.raises(InputError, match=rf"data\.txt: .*{message}"):
        read(text, kind="network")


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("1 2 / 2 3 / 3 4 / 2 6.5", "a.txt", "line 4: '6.5' is not a whole number"),
        ("1 2 / 2 6.5", "a.txt", "line 2: '6.5' is not a whole number"),
        ("My network / 1 2 / 2 3", "a.txt", "for a title"),
        ("My network / a b 1 / b c 2", "a.txt", "for data"),
        ("a b / b c / c d,e", "a.txt", "pass separator="),
        ("gene,disease / BRCA1,cancer", "a.csv", "pass header=False"),
        ("source,target / Ann,Bo / ANN,Bo", "a.csv", "'Ann' and 'ANN' look alike"),
    ],
)
def test_a_doubtful_reading_warns(read, text, name, message):
    with pytest.warns(EddiesWarning, match=message):
        assert any(message in note for note in read(text, name, kind="network").source.notes)


def test_options_override_what_is_found(read):
    assert links(read("1 2 1,500", kind="network", decimal=",")) == [(1, 2, 1.5)]
    assert links(read("a,b / c,d", "a.csv", header=False)) == [("a", "b", 1), ("c", "d", 1)]
    assert links(read("a b / a c", header=True, kind="network")) == [("a", "c", 1)]
    assert links(read("a b:c,d", separator=":")) == [("a b", "c,d", 1)]
    assert members(read("7 a / 7 b", columns={"edge": 0, "node": 1})) == [["a", "b"]]
    chosen = {"source": "q", "target": "P", "weight": "r"}
    assert links(read("Title / p,q,r,s / 1,2,3,4", columns=chosen)) == [(2, 1, 3)]


def test_labels_come_back_as_given(read):
    labels = ["007", "7", "1" * 25, "1" * 24 + "2", "MARCH1", "1e3", "NA", "null", "東京", "O'Neil"]
    rows = " / ".join(f"hub,{label}" for label in labels)
    assert read(f"source,target / {rows}", "a.csv").nodes == ("hub", *labels)
    assert read("007 7 / 7 8").nodes == ("007", "7", "8")
    assert read('source,target / "Weird" Al,5" disk').nodes == ('"Weird" Al', '5" disk')


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.text('ab,;\t"\n #%*é', min_size=1, max_size=2), min_size=1, max_size=8),
    st.sampled_from(",;\t"),
)
def test_any_quoted_label_survives(read, labels, separator):
    text = io.StringIO()
    rows = [("source", "target"), *((label, "hub") for label in labels)]
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL).writerows(rows)
    assert links(read(text.getvalue().encode(), "a.csv")) == [(*row, 1) for row in rows[1:]]


def test_two_encodings_of_one_name_are_one_node(read):
    data = read("source,target / Jose\u0301 A,x / José\xa0A,y / José A,z")
    assert data.nodes == ("José A", "x", "y", "z")


def test_one_hyperedge_a_line(read):
    assert members(read("a b\tc, d\te\t / e\tf\t", "a.tsv")) == [["a b", "c, d", "e"], ["e", "f"]]
    assert members(read("1,2,3 / 2,3,4", "hyperedges-a.txt")) == [[1, 2, 3], [2, 3, 4]]
    assert members(read("a,b,c / d,e,f", "a.csv", kind="hypergraph")) == [[*"abc"], [*"def"]]
    assert members(read("My groups /  / a,b,c / c,d", "a.csv")) == [[*"abc"], [*"cd"]]


def test_hyperedges_in_brackets(read):
    assert members(read("{1,2,3} / # x / {4} / {1,4,5,6}")) == [[1, 2, 3], [4], [1, 4, 5, 6]]


def test_an_incidence_matrix_is_no_list_of_hyperedges(read):
    data = read(",A,B,C / Ann,1,0,0 / Bo,1,1,0 / Cy,0,1,0 / Di,0,0,1", "a.csv", kind="hypergraph")
    assert members(data) == [["Ann", "Bo"], ["Bo", "Cy"], ["Di"]]


def test_single_letters_are_members_and_no_header(read):
    assert members(read("u v w / a b c", kind="hypergraph")) == [[*"uvw"], [*"abc"]]


@pytest.mark.parametrize(
    ("top", "message", "count"),
    [("Teams", "for data", 3), ("My teams / ", "for data", 3), ("Teams / ", "for a title", 2)],
)
def test_a_possible_title_above_hyperedges_warns(read, top, message, count):
    with pytest.warns(EddiesWarning, match=message):
        assert read(f"{top} / a b c / b c d e").num_edges == count


def test_a_type_column_gives_the_direction(read):
    text = "Source,Target,Type / 1,2,Directed / 2,3,Directed"
    assert read(text, "a.csv").directed
    assert not read(text, "a.csv", directed=False).directed
    assert not read(text.replace("Dir", "Undir"), "a.csv").directed


@pytest.mark.parametrize("options", [{"columns": ["a", "b"]}, {"separator": 1}, {"encoding": 1}])
def test_an_option_of_the_wrong_type_is_named(read, options):
    with pytest.raises(InputError, match=f"{next(iter(options))} must"):
        read("a,b / c,d", **options)


def test_names_come_from_the_file_beside(read, tmp_path):
    (tmp_path / "node-names-a.txt").write_text("Ann Lee\nBo\n")
    assert read("2,1", "hyperedges-a.txt").names == {1: "Ann Lee", 2: "Bo"}
    (tmp_path / "A_nodes.txt").write_text("nodeID nodeLabel\n2 Bo\n")
    assert read("1 1 2 1", "A_multiplex.edges").names == {2: "Bo"}


@pytest.mark.parametrize(
    "text",
    [
        "paper,author / A,Ann / A,Bo / B,Bo",
        "Author;Year;Title / Ann;2001;A / Bo;2001;A / Bo;2002;B",
        "title,authors,journal / A,Ann; Bo,Oikos / B,Bo,Oikos",
        "paper,authors / A,Ann and Bo / B,Bo",
        "doi,author1,author2 / A,Ann,Bo / B,Bo,",
    ],
)
def test_spreadsheets_of_papers_and_authors(read, text):
    assert read(text, "a.csv").edges == {"A": {"Ann": 1, "Bo": 1}, "B": {"Bo": 1}}


def test_commas_in_a_list_of_authors_ask(read):
    text = 'paper,authors / A,"Lee, Bo"'
    with pytest.raises(InputError, match="member_separator"):
        read(text, "a.csv")
    assert members(read(text, "a.csv", member_separator=",")) == [["Lee", "Bo"]]


def test_what_separates_members_in_a_cell(read):
    assert members(read("edge,nodes / A,1 2 3 / B,3", "a.csv")) == [[1, 2, 3], [3]]
    one_each = 'basket,items / A,"Tea, green" / A,Salt and pepper'
    assert members(read(one_each, "a.csv")) == [["Tea, green", "Salt and pepper"]]
    with pytest.warns(EddiesWarning, match="every hyperedge has one member"):
        read("paper,author / A,Ann; Bo / B,Bo; Cy", "a.csv")


def test_unknown_columns_go_by_position_once_the_kind_is_given(read):
    text = "Species,,Counts / plant,insect,visits / rose,bee,2 / viola,bee,3"
    with pytest.raises(InputError, match="pass kind="):
        read(text, "a.csv")
    assert links(read(text, "a.csv", kind="bipartite")) == [("rose", "bee", 2), ("viola", "bee", 3)]


def test_tables_of_layers(read):
    assert isinstance(read("layer,from,to / x,a,b", "a.csv"), MultilayerNetwork)
    data = read("source,source_layer,target,target_layer / a,x,b,y", "a.csv")
    assert isinstance(data, StateNetwork)
    assert links(data) == [(("a", "x"), ("b", "y"), 1)]


def test_parquet_keeps_its_types(read):
    file = io.BytesIO()
    pl.DataFrame({"to": ["7", "8"], "from": ["007", "7"], "weight": [2, 3]}).write_parquet(file)
    assert links(read(file.getvalue(), "a.parquet")) == [("007", "7", 2), ("7", "8", 3)]


def test_parquet_needs_no_standard_input_and_no_tidy_search_path(read, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.stdin", None)
    monkeypatch.setattr("sys.path", [*sys.path, tmp_path])
    file = io.BytesIO()
    pl.DataFrame({"edge": [1], "node": ["a/b"]}).write_parquet(file)
    assert members(read(file.getvalue(), "a.parquet", member_separator="/")) == [["a", "b"]]


def test_a_workbook_gives_what_its_csv_gives(read):
    table = [["Title"], [], [None, "Source", "Target", "Weight"], [None, "007", 7, 1e-12]]
    table += [[], [None, " a ", 7, 0.1234567890123], [None, "#b", 7, "3"]]
    book = workbook(notes=[["see", "next"]] * 9, data=table, more=[["from", "to"], [1, 2]])
    text = "source,target,weight / 007,7,1e-12 / a,7,0.1234567890123 / #b,7,3"
    with pytest.warns(EddiesWarning, match=r"'data', and not \['notes', 'more'\].*sheet="):
        assert contents(read(book, "a.xlsx")) == contents(read(text))
    assert links(read(book, "a.xlsx", sheet="more")) == [(1, 2, 1)]
    with pytest.raises(InputError, match="no sheet 'less'"):
        read(book, "a.xlsx", sheet="less")
    with pytest.raises(InputError, match="sheet 'data', row 3: the weight 'abc'"):
        read(workbook(data=[[], ["from", "to", "weight"], [1, 2, "abc"]]), "a.xlsx")


def test_the_visible_sheet_of_links_is_read(read):
    nodes, old = [["Id", "Label"], ["a", "A"], ["b", "B"]], [["from", "to"], ["old", "gone"]]
    book = workbook(["old"], old=old, nodes=nodes, edges=[["Source", "Target"], ["a", "b"]])
    with pytest.warns(EddiesWarning, match="read the sheet 'edges', and not"):
        assert links(read(book, "a.xlsx")) == [("a", "b", 1)]
    assert links(read(book, "a.xlsx", sheet="old")) == [("old", "gone", 1)]
