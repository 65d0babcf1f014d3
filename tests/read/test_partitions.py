import pytest

import eddies
from eddies import InputError


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ('1:1:1 0.5 "a "b" 3" 7 / 2:1 5e-1 c 0', "a.tree", {7: (1, 1), 0: (2,)}),
        ('1:1 1 "a" 7 / *Links undirected / *Links root 0 0 0 1', "a.ftree", {7: (1,)}),
        ('1:1 0.5 "a" 4 1 / 2:1 0.5 "a" 5 1', "a_states.tree", {4: (1,), 5: (2,)}),
        ('1:1 0.5 "a" 0 7 1 / 2:1 0.5 "a" 1 7 2', "a_states.tree", {(7, 1): (1,), (7, 2): (2,)}),
        ("7 2 0.5 / 8 1 0.5", "a.clu", {7: (2,), 8: (1,)}),
        ("0 1 0.5 7 1 / 1 2 0.5 7 2", "a_states.clu", {(7, 1): (1,), (7, 2): (2,)}),
        ("# bipartite start id 3 / 3 1 / 2 1", "a.clu", {(2, "left"): (1,), (3, "right"): (1,)}),
        ('# node labels ["a", [1, 2]] / 2 1 / 1 2', "a.clu", {(1, 2): (1,), "a": (2,)}),
        ("*Vertices 2 / 5 / 3", "a.clu", {1: (2,), 2: (1,)}),
    ],
)
def test_states_and_paths(read, text, name, expected):
    assert read(text, name).assignments == expected


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ('1:1 0.5 "a" 7 / 2:1 0.5 "a" 7', "a.tree", "line 2: 7 is listed twice.*_states"),
        ('x:1 0.5 "a" 7', "a.tree", "line 1: 'x' is not a whole number"),
        ("1:1 0.5", "a.tree", "line 1: expected 'path flow"),
        ("1 1 much", "a.clu", "line 1: the flow 'much'"),
        ("1 1 0.5 / 2 1 0.5 3", "a.clu", "line 2: the row has other columns"),
        ('# node labels ["a"] / 2 1', "a.clu", "does not list every node"),
        ("# nothing", "a.clu", "no rows"),
    ],
)
def test_a_bad_row_is_named(read, text, name, message):
    with pytest.raises(InputError, match=message):
        read(text, name)


TRIANGLES = ["1 2", "2 3", "1 3", "3 4", "4 5", "5 6", "4 6"]
STATES = "*States / 1 1 / 2 2 / 3 3 / 4 3 / 5 4 / 6 5 / *Links"


@pytest.mark.parametrize("suffix", [".tree", ".clu"])
@pytest.mark.parametrize(
    ("lines", "options"),
    [
        (["*Edges", *TRIANGLES], {}),
        ([STATES, *TRIANGLES], {}),
        (
            [
                "*Multilayer",
                *(f"1 {link[0]} {1 + (link[2] > '3')} {link[2]}" for link in TRIANGLES),
            ],
            {},
        ),
        (
            ["*Intra", *(f"{1 + (link > '3')} {link}" for link in TRIANGLES)],
            {"teleport_to": "states"},
        ),
        (["*Bipartite 5", "1 5", "2 5", "2 6", "1 6", "3 7", "4 7", "2 7 0.1"], {"coded": "left"}),
    ],
    ids=["network", "states", "full multilayer", "intra", "bipartite"],
)
def test_infomaps_input_and_output_give_its_codelength(read, tmp_path, lines, options, suffix):
    peer = pytest.importorskip("infomap").Infomap(silent=True, two_level=True)
    data = read(" / ".join(lines), "a.net")
    peer.read_file(str(tmp_path / "a.net"))
    expected = peer.run().codelength
    write = peer.write_tree if suffix == ".tree" else peer.write_clu
    write(str(tmp_path / f"a{suffix}"), states=hasattr(data, "states") or hasattr(data, "layers"))
    partition, flow = eddies.read(tmp_path / f"a{suffix}"), data.flow(**options)
    assert eddies.codelength(flow, partition) == pytest.approx(expected, abs=1e-9)
    assert eddies.find_modules(flow, initial=partition, trials=1).codelength <= expected + 1e-9
