from itertools import combinations

import pytest

import eddies
from results import samples


def test_a_summary_is_short_and_names_the_top_nodes():
    text = repr(eddies.find_modules(eddies.Network(samples.TRIANGLES, nodes=[0])))
    assert text.splitlines()[0] == "Partition of 7 nodes into 2 modules"
    assert "2.320730 bits, 9.2% below one module (10 trials)" in text
    assert "3, 1, 2" in text
    assert "1 node without flow" in text
    assert "scan" not in text


def test_many_modules_make_no_long_summary():
    pairs = eddies.Network([(f"{n}{'x' * 500}", n) for n in range(100)])
    lines = repr(eddies.find_modules(pairs, trials=1, two_level=True)).splitlines()
    assert lines[-1].strip() == "and 95 more modules"
    assert len(lines) < 12
    assert max(map(len, lines)) < 100


def test_labels_stay_text():
    partition = eddies.find_modules(eddies.Network([("<script>", "a\n\x1b[2J")]))
    assert "\x1b" not in repr(partition)
    assert "<script>" not in partition._repr_html_()
    assert "&lt;script&gt;" in partition._repr_html_()


@pytest.mark.parametrize(
    ("search", "time", "finding"),
    [
        (eddies.find_modules, 3, "Everything is in one module"),
        (eddies.find_modules, 0.1, "Every module is a singleton"),
        (eddies.find_stable_modules, 0.1, "Every module is a singleton"),
    ],
)
def test_a_trivial_result_names_a_scan_that_finds_the_modules(search, time, finding):
    flow = samples.triangles().flow()
    text = repr(search(flow, markov_time=time))
    assert finding in text
    scanned = eval(text.splitlines()[-1], {"eddies": eddies, "flow": flow})
    assert scanned.settings["objective"] == (
        "map" if search is eddies.find_modules else "stability"
    )
    assert 2 in scanned.to_polars()["modules"]


def test_a_given_partition_gets_no_advice():
    clique = eddies.Network(combinations(range(5), 2))
    assert "scan" in repr(eddies.find_modules(clique))
    assert "scan" not in repr(eddies.evaluate(clique, dict.fromkeys(range(5), 1)))
