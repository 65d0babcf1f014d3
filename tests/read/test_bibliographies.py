"""Exports of papers, and the JSON of VOSviewer and Cytoscape."""

import io
import json

import networkx as nx
import pandas as pd
import polars as pl
import pytest

from contents import links, members
from eddies import EddiesWarning, Hypergraph, InputError, TooLargeError

pytestmark = pytest.mark.filterwarnings("error")

AUTHORS = [["Müller, Ann", "Elm, Bo"], ["Elm, Bo", "Oak and Sons"]]
BIBTEX = r"""% Exported today
@string{second = "Bo Elm and {Oak and Sons} and others"}
@Article{tides,
  Author = {M{\"u}ller, Ann and
            Elm, Bo},
  title = {Tides {and} reefs}, year = 2020,
}
@book{reefs, author = second, editor = "Ash, Di"}
"""
MEDLINE = (
    "\nPMID- 11 / TI  - Tides /       and reefs / FAU - Müller, A / AU  - Müller, Ann / "
    "AU  - Elm, Bo / AUID- ORCID: 1 /  / PMID- 12 / AU  - Elm, Bo / AU  - Oak and Sons"
)
RIS = (
    "TY  - JOUR / AU  - Müller, Ann / AU  - Elm, Bo / DO  - 10.1/a / ER  -  /  / "
    "TY  - BOOK / A1  - Elm, Bo / A1  - Oak and Sons / DO  - 10.1/b / ER  -"
)
OPENALEX = (
    "id,authorships.author.display_name,authorships.author.id,cited_by_count / "
    'W1,"Müller, Ann|Elm, Bo",A1|A2,3 / W2,"Elm, Bo|Oak and Sons",A2|A3,5'
)


def works(ids=((1, 2), (2, 3))):
    return [
        {
            "id": f"https://openalex.org/W{at}",
            "doi": None,
            "authorships": [
                {"author": {"id": f"A{id}", "display_name": name}}
                for id, name in zip(some, names, strict=True)
            ],
        }
        for at, (some, names) in enumerate(zip(ids, AUTHORS, strict=True), 1)
    ]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("text", "format", "first"),
    [
        (BIBTEX, "bibtex", "tides"),
        (MEDLINE, "medline", "11"),
        (RIS, "ris", "10.1/a"),
        (OPENALEX, "openalex", "W1"),
        (json.dumps({"meta": {}, "results": works()}), "openalex", "https://openalex.org/W1"),
        (json.dumps(works(), indent=1), "openalex", "https://openalex.org/W1"),
        ("\n".join(map(json.dumps, works())), "openalex", "https://openalex.org/W1"),
    ],
    ids=range(7),
)
def test_each_paper_is_a_hyperedge_of_its_authors(read, text, format, first, line_end):
    content = text.replace(" / ", "\n").replace("\n", line_end).encode()
    for data in (read(content), read(content, format=format)):
        assert (members(data), data.source.format, data.edge_ids[0]) == (AUTHORS, format, first)


@pytest.mark.parametrize("load", [pd.read_csv, pl.read_csv])
def test_a_frame_of_an_export_gives_what_its_file_gives(read, load):
    frame = load(io.BytesIO(OPENALEX.replace(" / ", "\n").encode()))
    assert Hypergraph(frame).edges == read(OPENALEX).edges


def test_a_frame_with_a_row_for_each_author_is_no_export():
    frame = pl.DataFrame({"Authors": ["A", "B", "B"], "DOI": [*"xxy"], "EID": [*"eef"]})
    assert members(Hypergraph(frame)) == [["A", "B"], ["B"]]


def test_namesakes_can_go_by_their_ids(read):
    text = json.dumps(works(((1, 2), (4, 3))))
    with pytest.warns(EddiesWarning, match="'node': 'authorships.author.id', 'edge': None"):
        read(text)
    columns = {"node": "authorships.author.id", "edge": None}
    assert members(read(text, columns=columns, member_separator="|")) == [
        ["A1", "A2"],
        ["A4", "A3"],
    ]


def test_bibtex_keys_may_repeat(read):
    text = "@misc{k, author={Ash, A}, doi={1}} / @misc{k, author={{B and C}}, doi={2}, a=1, a=2}"
    assert read(text).edges == {"1": {"Ash, A": 1}, "2": {"B and C": 1}}


def test_faults_of_bibtex_are_named(read, capfd):
    with pytest.raises(InputError, match="line 2: not valid BibTeX"):
        read("@misc{a, author={A}} / @misc{b, author={B")
    with pytest.raises(InputError, match="line 1: the authors are joined by #"):
        read('@misc{a, author=me # " and B"}')
    with pytest.raises(TooLargeError, match="nested"):
        read("@misc{a, author=" + "{" * 2000 + "}" * 2001)
    assert not capfd.readouterr().err


def test_vosviewer(read):
    items = [
        {"id": id, "label": name, "x": 0.5} for id, name in enumerate(["ash", "elm", "oak"], 1)
    ]
    given = [{"source_id": 1, "target_id": 2, "strength": 4}, {"source_id": 2, "target_id": 3}]
    data = read(json.dumps({"network": {"items": items, "links": given}, "config": {}}))
    assert (links(data), data.names[3], data.directed) == ([(1, 2, 4), (2, 3, 1)], "oak", False)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_cytoscape_as_networkx_writes_it(read, kind):
    graph = kind([("a", "b", {"weight": 2.5}), ("b", "c")])
    data = read(json.dumps(nx.cytoscape_data(graph)), "a.cyjs")
    assert (links(data), data.directed) == ([("a", "b", 2.5), ("b", "c", 1)], graph.is_directed())


def test_a_bare_list_of_cytoscape_elements(read):
    nodes = [{"data": {"id": id, "name": id.upper()}} for id in "ab"]
    link = {"data": {"id": "9", "SUID": 9, "source": "a", "target": "b", "selected": False}}
    data = read(json.dumps([*nodes, link]))
    assert (links(data), data.names) == ([("a", "b", 1)], {"a": "A", "b": "B"})


@pytest.mark.parametrize(
    "entry",
    [
        "@misc{a, author={Ash, A. and Bo Elm and et al.}}",
        "@misc{a, author={Ash, A. and Bo Elm, {et~al.}}}",
        "@misc{a, / title={5 % x}, % checked, {twice / author={Ash, A. and Bo Elm} % too / }",
        '@misc{a, % old / % author={Oak}, / note="5 % x", author="Ash, A. and Bo Elm"}',
        "%@misc{z, / % author={Oak} / %} / @misc{a, author={Ash, A. and Bo Elm}}",
        "@misc{ / author={Ash, A. and Bo Elm}, / title={x}}",
    ],
)
def test_bibtex_as_people_write_it(read, entry):
    assert members(read(f"{entry} / {entry.replace('{a,', '{b,')}")) == [["Ash, A.", "Elm, Bo"]] * 2


@pytest.mark.parametrize("names", ["Ash, A., Elm, B.", "A. Ash, B. Elm", "Ash A; Elm B"])
def test_bibtex_authors_without_and_are_doubted(read, names):
    with pytest.warns(EddiesWarning, match="line 1: .* may be several.*'and'.*braces"):
        read("@misc{a, author={" + names + "}}")
    data = read("@misc{a, author={{" + names + "} and Oak, Jr., C. and de la Rue, D.}}")
    assert members(data) == [[names, "Oak, Jr., C.", "de la Rue, D."]]


@pytest.mark.parametrize("count", [1, 2])
def test_lines_of_works_with_keys_in_any_order(read, count):
    text = "\n".join(json.dumps({"a": 1} | work, sort_keys=True) for work in works()[:count])
    assert members(read(text, "works.jsonl")) == AUTHORS[:count]


def test_medline_may_open_with_another_tag(read):
    text = "PMC - PMC1 / AU  - A / PMID- 1 / AU  - B /  / PMC - PMC2 / AU  - C / PMID- 2"
    assert read(text).edges == {"1": {"A": 1, "B": 1}, "2": {"C": 1}}


def test_the_strength_of_vosviewer_can_be_named(read):
    link = {"source_id": 1, "target_id": 2, "strength": 3}
    text = json.dumps({"network": {"items": [{"id": 1}, {"id": 2}], "links": [link]}})
    assert links(read(text, columns={"weight": "strength"})) == [(1, 2, 3)]


def test_bare_groups_of_cytoscape_elements(read):
    nodes, link = (
        [{"data": {"id": id}} for id in "abc"],
        {"source": "a", "target": "b", "weight": 2},
    )
    data = read(json.dumps({"nodes": nodes, "edges": [{"data": link}]}))
    assert (links(data), data.nodes) == ([("a", "b", 2)], tuple("abc"))


def test_medline_with_long_names_and_stray_blank_lines(read):
    text = "PMID- 1 / AU  - A /       Name /  / AU  - B / PMID- 2 / AB  - x /        / AU  - B"
    assert read(text).edges == {"1": {"A Name": 1, "B": 1}, "2": {"B": 1}}
