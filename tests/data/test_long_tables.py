"""Tables as pandas, spreadsheets and databases of papers lay them out."""

import json
import warnings
from datetime import date, datetime, time

import numpy as np
import openpyxl
import pandas as pd
import pytest

import eddies
from contents import links
from eddies import EddiesWarning, Hypergraph, InputError, MultilayerNetwork, Network

pytestmark = pytest.mark.filterwarnings("error")

MATRIX = pd.DataFrame([[0, 2], [3, 0]], [*"ab"], [*"ab"])
DAYS = (datetime(2024, 3, 13, 9, 30), datetime(2024, 3, 20, 9, 30))


def events(times, window="1d", **options):
    return MultilayerNetwork.from_events([(it, "a", "b") for it in times], window, **options).layers


@pytest.mark.parametrize("name", [None, "other"])
def test_the_first_level_of_a_stack_is_the_source(name):
    data = Network(MATRIX.rename_axis(columns=name).stack().reset_index(), directed=True)
    assert links(data) == [("a", "a", 0), ("a", "b", 2), ("b", "a", 3), ("b", "b", 0)]


def test_the_first_of_three_levels_is_the_layer():
    table = pd.concat({"x": MATRIX, "y": MATRIX}).stack().reset_index()
    data = MultilayerNetwork(table)
    assert (data.layers, data.nodes) == (("x", "y"), ("a", "b"))


def test_correlations_without_their_weights_are_told():
    matrix = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 5)), columns=[*"abcde"]).corr()
    table = matrix.stack().reset_index()
    with pytest.warns(EddiesWarning, match="join all nodes alike.*negative='drop'"):
        Network(table, weight=None)
    assert Network(table, negative="drop").num_links == np.count_nonzero(matrix > 0)


def test_a_date_and_a_time_of_day_are_joined(tmp_path):
    names = ["Date", "Time", "From", "To"]
    rows = [[date(2024, 3, 13), time(9, 30), "a", "b"], [date(2024, 3, 20), time(9, 40), "b", "c"]]
    book = openpyxl.Workbook()
    for row in (names, *rows):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    (tmp_path / "a.csv").write_text(
        "Date,Time,From,To\n13/03/2024,9:30 AM,a,b\n20/03/2024,09:40,b,c"
    )
    for name in ("a.xlsx", "a.csv"):
        assert eddies.read(tmp_path / name, window="1h").layers == DAYS
    table = pd.DataFrame(rows, columns=names)
    assert MultilayerNetwork.from_events(table, "1h").layers == DAYS
    with pytest.raises(InputError, match="'Datum' holds their dates, name it 'date'"):
        MultilayerNetwork.from_events(table.rename(columns={"Date": "Datum"}), "1h")


def test_messages_about_dates_say_what_works():
    with pytest.raises(InputError, match=r"dayfirst=True for 2013-03-24, or write .* four digits"):
        events(["24-03-13"])
    assert events(["24-03-13"], dayfirst=True) == (datetime(2013, 3, 24),)
    assert events(["2024-03-13"]) == (datetime(2024, 3, 13),)
    with pytest.raises(InputError, match="'3/13/2024' goes against dayfirst=True"):
        events(["3/13/2024"], dayfirst=True)
    with pytest.raises(InputError, match="'09:30' has no date"):
        events(["09:30"])
    with pytest.raises(InputError, match="only one has a time zone"):
        events(["2024-03-13T09:00Z"], start="2024-03-13")
    (day,) = events(["2024-03-13T09:00Z"], start="2024-03-13T00:00+00:00")
    assert day.isoformat() == "2024-03-13T00:00:00+00:00"


def test_pubmed_lists_persons_and_groups(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        'PMID,Title,Authors,First Author,DOI\n1,A,"Smith J Jr, Li X, et al.",Smith J Jr,\n'
        '2,B,"Li X, Kim HJ; Heart, Lung and Blood Group.",Li X,\n3,C,Li X.,Li X,\n'
    )
    for data in (eddies.read(path), Hypergraph(pd.read_csv(path))):
        assert {edge: [*members] for edge, members in data.edges.items()} == {
            "1": ["Smith J Jr", "Li X"],
            "2": ["Li X", "Kim HJ", "Heart, Lung and Blood Group"],
            "3": ["Li X"],
        }


@pytest.mark.parametrize("rows", ["1,A B,x\n1,C D,x\n2,C D,y\n2,E F,y", "1,A B|C D,x\n2,C D|E F,y"])
def test_a_table_with_the_columns_of_pubmed_is_still_a_table(rows, tmp_path):
    (path := tmp_path / "a.csv").write_text(f"PMID,Authors,First Author\n{rows}\n")
    with warnings.catch_warnings(action="ignore"):
        edges = eddies.read(path).edges
    assert [[*it] for it in edges.values()] == [["A B", "C D"], ["C D", "E F"]]


def test_the_index_of_concatenated_frames_is_no_end():
    frame = pd.DataFrame({"a": [*"xyz"], "b": [*"yzx"]})
    assert eddies.Network(pd.concat({"u": frame, "v": frame}).reset_index()).nodes == (*"xyz",)


def test_works_of_openalex_with_an_author_without_id(tmp_path):
    def work(id, *authors):
        ships = [{"author": {"id": key, "display_name": name}} for key, name in authors]
        return {"id": id, "authorships": ships}

    works = [work("W1", ("A1", "Ann"), ("A2", "Bo")), work("W2", ("A3", "Ann"), (None, "Cy"))]
    with pytest.raises(InputError, match=r"json\.dump"):
        Hypergraph(works)
    (tmp_path / "a.json").write_text(json.dumps(works))
    with pytest.warns(EddiesWarning, match="share names such as 'Ann'"):
        assert eddies.read(tmp_path / "a.json").nodes == ("Ann", "Bo", "Cy")


def test_records_are_no_weighted_members():
    records = [{"film": "Up", "cast": ["Ann", "Bo"]}]
    with pytest.raises(InputError, match=r"is a record.*columns="):
        Hypergraph(records)
    assert Hypergraph(records, columns={"edge": "film", "node": "cast"}).nodes == ("Ann", "Bo")
