"""Files as R writes them."""

import warnings

import pytest

import eddies


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ('"from","to" / 1,100000 / 1e+05,2', 100_000),
        ('"from";"to" / 1;15000000 / 1,5e+07;2', 15_000_000),
        ("1 1.5e+07 / 1.5e+07 2", 15_000_000),
    ],
)
def test_a_round_id_is_one_node_in_either_spelling(read, text, number):
    assert set(read(text).nodes) == {1, 2, number}


@pytest.mark.parametrize("label", ["1e5", "1E+05", "1.23457e+06", "x"])
def test_other_powers_of_ten_stay_text(read, label):
    assert set(read(f"from,to / 1,1e+05 / {label},1").nodes) == {"1", "1e+05", label}


@pytest.mark.parametrize("top", ['"V1" "V2"', "X1 X2"])
def test_default_column_names_are_no_link_without_a_warning(read, top):
    text = f'{top} / "Ann" "Bo" / "Bo" "Vi"'
    with pytest.warns(eddies.EddiesWarning, match="pass header=True"):
        read(text)
    assert read(text, header=True, kind="network").nodes == ("Ann", "Bo", "Vi")


def test_numbered_nodes_are_no_column_names(read):
    with warnings.catch_warnings(action="error"):
        assert read("V1 V2 / V3 V4 / V4 V5").num_links == 3


def test_a_row_of_sums_without_its_name_is_pointed_out(read):
    text = "bee,fly,ant,Sum / 1,0,2,3 / 1,4,0,5 / 0,3,3,6 / 2,2,1,5 / 4,9,6,19"
    with pytest.warns(eddies.EddiesWarning) as caught:
        read(text, format="matrix")
    assert any("5 has the numbers of a margin" in str(it.message) for it in caught)


def test_an_ascii_rds_file_is_refused_by_name(read):
    with pytest.raises(eddies.InputError, match=r"R data file.*write\.csv.*write_graph"):
        read("A / 3 / 262658 / 197888 / 5 / UTF-8 / 13 / 1 / 7", "x.rds")


@pytest.mark.parametrize("text", ['"from","to" / "a","b" / NA,"a"', "from,to / 1,2 / 2,NA"])
def test_a_missing_value_is_no_node_without_a_warning(read, text):
    with pytest.warns(eddies.EddiesWarning, match="'NA' was read as a label"):
        assert read(text).num_nodes == 3


def test_namibia_is_no_missing_value(read):
    with warnings.catch_warnings(action="error"):
        assert read("from,to / NA,ZA / ZA,BW").num_nodes == 3
        assert read('"from","to" / "NA","ZA"').num_nodes == 2


def test_the_row_names_of_a_subset_are_pointed_out(read):
    text = "plant bug Freq / 2 rose bee 3 / 5 iris bee 1 / 9 iris fly 2"
    with pytest.warns(eddies.EddiesWarning) as caught:
        read(text, kind="hypergraph")
    assert any("pass header=True" in str(it.message) for it in caught)
    with pytest.warns(eddies.EddiesWarning, match="one field short"):
        assert read(text, header=True, kind="bipartite").left == ("rose", "iris")


def test_entries_are_no_row_labels_without_a_warning(read):
    rows = ["a,b,c,d,e", "0,4,2,7,3", "4,0,0,1,0", "2,0,0,0,5", "7,1,0,0,0", "3,0,5,0,0"]
    with pytest.warns(eddies.EddiesWarning, match="took the column 'a' for the rows' labels"):
        read(" / ".join(rows), format="matrix")
    labelled = " / ".join(map(",".join, zip(["", *"abcde"], rows, strict=True)))
    with warnings.catch_warnings(action="error"):
        assert read(labelled).num_links == 6
        assert read(" / ".join(rows)[1:], format="matrix").left == (0, 4, 2, 7, 3)
