"""Frames as R and pandas save them."""

import pandas as pd
import pytest

from contents import links
from eddies import EddiesWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")

CHAIN = [(5, 6, 1), (6, 7, 1), (7, 8, 1)]


@pytest.mark.parametrize(
    "text",
    [
        '"V1" "V2" / "1" 5 6 / "2" 6 7 / "3" 7 8',
        "V1 V2 / 1 5 6 / 2 6 7 / 3 7 8",
        '"from"\t"to"\t"weight" / "2"\t5\t6\t1 / "9"\t6\t7\t1 / "4"\t7\t8\t1',
    ],
)
def test_row_names_of_r_are_left_out(read, text):
    assert links(read(text, kind="network")) == CHAIN


def test_row_names_without_quotes_are_asked_about(read):
    named, unnamed = "from to / a 5 6 / b 6 7 / c 7 8", "ego alter / 1 5 6 / 2 6 7 / 3 7 8"
    with pytest.raises(InputError, match="2 fields; pass header=True"):
        read(named)
    with pytest.warns(EddiesWarning, match="may be a header; pass header=True"):
        assert links(read(unnamed, kind="network"))[0] == (1, 5, 6)
    for text in (named, unnamed):
        with pytest.warns(EddiesWarning, match="left out as its name"):
            assert links(read(text, kind="network", header=True)) == CHAIN


@pytest.mark.parametrize("labels", ["ab", (1, 2)])
@pytest.mark.parametrize("axes", [(None, None), ("from", "to")])
def test_the_header_of_a_stacked_frame_is_no_link(read, labels, axes):
    a, b = labels
    stack = pd.DataFrame([[1, 2], [3, 4]], [a, b], [a, b]).stack().rename_axis(axes)
    frame = stack.reset_index()
    columns = dict(zip(("source", "target", "weight"), map(str, frame), strict=True))
    for text in (stack.to_csv(), frame.to_csv(), frame.to_csv(index=False)):
        data = read(text, "a.csv", columns=columns, directed=True)
        assert links(data) == [(a, a, 1), (a, b, 2), (b, a, 3), (b, b, 4)]


def test_a_stacked_frame_with_unknown_axes_is_doubted(read):
    text = "ego,alter,0 / a,a,1 / a,b,2 / b,a,3 / b,b,4"
    with pytest.warns(EddiesWarning, match="header=True"):
        read(text, "a.csv")
    assert read(text, "a.csv", header=True, kind="network").nodes == ("a", "b")


@pytest.mark.parametrize("name", [None, "gene"])
def test_an_adjacency_frame_in_parquet(read, name):
    pytest.importorskip("pyarrow")
    frame = pd.DataFrame([[0, 1, 2], [1, 0, 0], [2, 0, 0]], [*"abc"], [*"abc"]).rename_axis(name)
    assert links(read(frame.to_parquet(), "a.parquet")) == [("a", "b", 1), ("a", "c", 2)]


def test_a_frame_of_two_sides_in_parquet(read):
    pytest.importorskip("pyarrow")
    frame = pd.DataFrame([[0, 1, 0, 0], [2, 0, 0, 0]], [*"ab"], [*"wxyz"])
    assert links(read(frame.to_parquet(), "a.parquet")) == [("a", "x", 1), ("b", "w", 2)]
