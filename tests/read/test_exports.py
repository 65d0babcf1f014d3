"""The files of particular programs and databases."""

import io
import zipfile

import pytest

from contents import links, members
from eddies import EddiesWarning, InputError
from sample_files import SAMPLES

pytestmark = pytest.mark.filterwarnings("error::eddies.EddiesWarning")


def test_metis(read):
    assert links(read(SAMPLES["mesh.graph"], "a.graph")) == [(1, 2, 5), (2, 3, 2)]
    unnamed = read("4 2 / 2 / 1 4 /  / 2")
    assert (unnamed.nodes, links(unnamed)) == ((1, 2, 3, 4), [(1, 2, 1), (2, 4, 1)])
    assert read("1 2 / 2 3 / 3 1", "links.graph").source.format == "links"
    with pytest.warns(EddiesWarning, match="vertex weights"):
        assert links(read("2 1 011 / 9 2 5 / 8 1 5", "a.graph")) == [(1, 2, 5)]
    with pytest.raises(InputError, match=r"line 3: .* from 1 to 2"):
        read("2 1 / 2 / 3", format="metis")


def test_gene_sets(read):
    sets = {"A": {"G1": 1, "G2": 1}, "B": {"G2": 1, "G3": 1, "G4": 1}}
    assert read(SAMPLES["sets.gmt"], "a.gmt").edges == sets
    assert read("A\t\tG1\tG2\t / B\t\tG2\tG3\tG4").edges == sets
    assert read("A\t\tG1,0.5\tG2,1.0", "a.gmt").edges == {"A": {"G1": 0.5, "G2": 1}}


@pytest.mark.parametrize(
    "text",
    [
        "protein1 protein2 combined_score / 9.A 9.B 400 / 9.B 9.C 900",
        "protein1 protein2 fusion combined_score / 9.A 9.B 7 400 / 9.B 9.C 0 900",
        "#node1\tnode2\tcoexpression\tcombined_score / 9.A\t9.B\t0\t400 / 9.B\t9.C\t0.2\t900",
        "stringId_A\tstringId_B\tscore\tnscore / 9.A\t9.B\t400\t0 / 9.B\t9.C\t900\t1",
    ],
)
def test_string(read, text):
    assert links(read(text)) == [("9.A", "9.B", 400), ("9.B", "9.C", 900)]


def test_the_web_of_science(read):
    papers = {"WOS:1": {"Lee, A": 1, "José, B": 1}, "WOS:2": {"Lee, A": 1}}
    assert read(SAMPLES["savedrecs.txt"]).edges == papers
    tabs = "PT\tAU\tBA\tTI\tUT / J\tLee, A; José, B\t\tOne\tWOS:1\t / J\tLee, A\t\tTwo\tWOS:2\t"
    assert read(tabs).edges == read(tabs, kind="hypergraph").edges == papers
    with pytest.raises(InputError, match="cut short"):
        read(SAMPLES["savedrecs.txt"].rpartition("ER")[0])


def test_scopus(read):
    assert read(SAMPLES["scopus.csv"]).edges == {
        "e1": {"Lee A.": 1, "José B.": 1},
        "e2": {"Lee A.": 1},
    }
    spaced = "My search / Authors,EID / Lee A.,e1 / Lee\xa0A.,e2"
    assert read(spaced).edges == {"e1": {"Lee A.": 1}, "e2": {"Lee A.": 1}}
    older = 'Authors,EID / "Lee, A., Wu, B., Jr.",e1 / [No author name available],e2'
    assert members(read(older)) == [["Lee, A.", "Wu, B., Jr."], []]


def test_contacts(read):
    text = "20\t1\t2\tA\tA / 40\t2\t1\tA\tA / 80\t2\t3\tA\tB"
    assert links(read(text, format="contacts")) == [(1, 2, 1), (2, 1, 1), (2, 3, 1)]
    assert links(read(text, window=60)) == [(20, 1, 2, 2), (80, 2, 3, 1)]
    dated = "to;from;date / b;a;2024-01-01 / a;b;2024-01-09"
    assert [link[1:] for link in links(read(dated, window="1w", directed=True))] == [
        ("a", "b", 1),
        ("b", "a", 1),
    ]
    with pytest.raises(InputError, match="leave out kind="):
        read(text, window=60, kind="network")


def test_gephi_rows_keep_their_directions(read):
    text = "Source,Target,Type / a,b,Directed / b,c,Undirected"
    both_ways = [("a", "b", 1), ("b", "c", 1), ("c", "b", 1)]
    assert links(read(text)) == links(read(text, directed=True)) == both_ways
    assert links(read(text, directed=False)) == both_ways[:2]


def test_comments_that_describe_the_links(read):
    assert read("# Directed graph / # FromNodeId ToNodeId / 0 1 / 1 2").directed
    assert not read("# Directed graph / 0 1 / 1 0").directed
    assert links(read("# time target source / 9 1 2 / 9 2 3")) == [(2, 1, 1), (3, 2, 1)]


def test_matrix_market_as_the_network_repository_writes_it(read):
    assert read("%MatrixMarket matrix coordinate pattern symmetric / 3 3 1 / 2 1").num_links == 1


def test_a_stray_quote_swallows_no_rows(read):
    text = 'authors\ttitle\tid / A;B\t"Small worlds\tW1 / B;C\tDisks of 5"\tW2 / E;F\tOther\tW3'
    with pytest.warns(EddiesWarning, match="line 2: a quote is not closed"):
        assert read(text, "a.tsv").edge_ids == ("W1", "W2", "W3")


def test_a_repeated_hif_record_keeps_its_weight(read):
    text = '{"incidences": [], "edges": [{"edge": 1, "weight": 2}, {"edge": 1, "attrs": {}}]}'
    assert read(text).weights == {1: 2}


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return file.getvalue()


def test_a_zip_of_one_file(read):
    files = {"x/sets.gmt": SAMPLES["sets.gmt"], "README.md": "Sets", "__MACOSX/._x": "?"}
    assert read(zipped(files), "a.zip").edge_ids == ("A", "B")
    described = zipped({"a.gml": SAMPLES["a.gml"], "a.txt": "What a.gml holds."})
    assert links(read(described, "a.zip")) == [(1, 2, 2.5)]
    with pytest.raises(InputError, match=r"holds 2 files.*unpack it"):
        read(zipped({"a.csv": "1,2", "b.csv": "3,4"}), "a.zip")
    with pytest.raises(InputError, match=r"expand to \d+ MB"):
        read(zipped({"a.txt": " " * 90_000_000}), "a.zip")


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        ("digraph G { / a -> b / }", "a.txt", "Graphviz DOT"),
        ("/* a note */ / graph { / a -- b / }", "a.txt", "Graphviz DOT"),
        ("nodedef>name VARCHAR / a / b", "a.csv", "GDF"),
        ("A pp B C / B pp C / C pp D", "a.txt", "SIF"),
        ("A binds B", "a.sif", "SIF"),
        ("A activates B C / B inhibits C / C activates D E F / D", "a.txt", "SIF"),
        ("# a / b 1 / c 2 / # b / c 1 / # c / d 4 / ", "a.txt", "LGL"),
        ("1 Ann / 2 Bo / # / 1 2", "a.txt", "Trivial Graph Format"),
        ("#TYPE / multiplex / #EDGES / a,b,work", "a.txt", "multinet"),
        ("t # 0 / v 0 1 / v 1 2 / e 0 1 0", "a.graph", "gSpan"),
        ("p cnf 3 2 / 1 -3 0 / 2 3 -1 0", "a.txt", "DIMACS"),
        ('*Vertices 2 / 1 "a" / 2 "b" / *Paths / 1 2 1 5', "a.net", "Infomap path"),
        ("Scopus / EXPORT DATE: 1 May 2020 /  / Wu, Y.", "a.txt", "plain-text Scopus"),
        ("c a note / p edge 2 1 / e 1 2", "a.txt", "DIMACS"),
        ("<!DOCTYPE html> / <html>", "a.csv", "HTML"),
        ("version https://git-lfs.github.com/spec/v1", "a.csv", "Git LFS"),
        ('<?xml version="1.0"?><gml:Point/>', "a.gml", "other XML"),
        ('{"a": ["b"]}', "a.json", "json.load"),
        ('{"from": 1} / {"from": 2}', "a.jsonl", "JSON Lines"),
        ("title x / A --> B / B --> C D / E", "a.txt", "look like syntax"),
        (b"\x93NUMPY\x01", "a.npy", "NumPy"),
        (b"\xd0\xcf\x11\xe0", "a.xls", "Excel"),
    ],
)
def test_other_formats_are_refused_by_name_with_a_way_out(read, text, name, said):
    with pytest.raises(InputError, match=f"(?=.*; ).*{said}"):
        read(text, name)


def test_a_zip_may_hold_references_beside_the_data(read):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("references.csv", "ID,Reference\nweb,Wu 2020\n")
        archive.writestr("web.csv", ",bee,fly\nrose,1,0\niris,0,2\n")
    assert links(read(file.getvalue(), "a.zip")) == [("rose", "bee", 1), ("iris", "fly", 2)]


def test_a_comment_may_name_the_layer_last(read):
    assert links(read("# source, target, weight, layer / 1,2,3,4", "a.csv")) == [(4, 1, 2, 3)]


def test_initials_after_a_suffix_are_no_author(read):
    data = read('Authors,EID / "Wu, Y., Smith Jr., A.-B., Li, B.",e1', "a.csv")
    assert data.nodes == ("Wu, Y.", "Smith Jr., A.-B.", "Li, B.")


def test_a_gene_set_may_open_with_a_comment_mark(read):
    assert list(read("a\tx\tg1 / #2\ty\tg1\tg2", "sets.gmt.txt").edges) == ["a", "#2"]


def test_five_fields_that_keep_a_layer_or_a_node_are_a_multiplex(read):
    with pytest.warns(EddiesWarning, match="'node layer node layer weight'"):
        data = read("1 1 2 1 1 / 2 1 3 1 1 / 1 1 1 2 5")
    assert links(data)[-1] == ((1, 1), (1, 2), 5)


@pytest.mark.parametrize("weight", ["", "1 "])
def test_times_may_stand_last(read, weight):
    with pytest.warns(EddiesWarning, match="last column for the times"):
        data = read(f"1 2 {weight}1082040960 / 2 3 {weight}1082041020", window=60)
    assert links(data) == [(1082040960, 1, 2, 1), (1082041020, 2, 3, 1)]


def test_a_numbered_pair_may_follow_an_index_and_a_time(read):
    text = ",contact_time,id1,id2 / 0,20,7,8 / 1,80,8,9"
    assert links(read(text, "a.csv")) == [(7, 8, 1), (8, 9, 1)]
    assert links(read(text, "a.csv", window=60)) == [(20, 7, 8, 1), (80, 8, 9, 1)]


def test_labels_of_every_length_stay_apart(read):
    labels = ["é" * (size // 2) + "a" * (size % 2) for size in range(1, 60)]
    pairs = [(u, v) for u in labels for v in labels]
    assert [link[:2] for link in links(read(" / ".join(map(" ".join, pairs))))] == pairs


def test_lines_within_a_cell_do_not_change_the_separator(read):
    text = 'Authors,Abstract,EID / Wu Y.; Li B.,"one; / two; three / four; five",e1'
    assert read(text, "a.csv").nodes == ("Wu Y.", "Li B.")


@pytest.mark.parametrize(
    "row", ["2020-01-01 10:0{},{},{}", "138598202{}.5 {} {}", "138598202{} {} {} x"]
)
def test_contacts_by_any_clock(read, row):
    text = " / ".join(row.format(*fields) for fields in ((0, 1, 2), (1, 2, 3), (2, 3, 1)))
    with pytest.warns(EddiesWarning, match="for contacts"):
        assert links(read(text)) == [(1, 2, 1), (2, 3, 1), (3, 1, 1)]


def test_a_fourth_field_of_contacts_may_be_a_weight(read):
    text = "1385982020 1 2 5 / 1385982020 2 3 6 / 1385982040 3 1 7"
    with pytest.warns(EddiesWarning, match="left out the fourth field"):
        assert links(read(text, format="contacts"))[0] == (1, 2, 1)
    assert links(read(text, columns={"source": 1, "target": 2, "weight": 3}))[0] == (1, 2, 5)
    for options in ({"window": 20}, {"kind": "multilayer"}):
        assert links(read(text, **options))[0] == (1385982020, 1, 2, 5)
