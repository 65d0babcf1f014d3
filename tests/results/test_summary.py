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


def test_each_level_has_a_line_and_other_components_are_counted_apart():
    network = eddies.Network([*samples.TRIANGLES, (7, 8)])
    paths = {node: (1, half) for node, half in samples.HALVES.items()} | {7: (2,), 8: (2,)}
    assert repr(eddies.evaluate(network, paths)).splitlines()[2:5] == [
        "Level 1: 1 module and 1 outside the main component, largest flow 0.875",
        "Level 2: 2 modules and 1 outside the main component, largest flow 0.438",
        "Main level: 2 modules and 1 outside the main component, largest flow 0.438",
    ]


def test_noise_is_pointed_out_and_planted_groups_are_not():
    noise = eddies.find_modules(samples.random_network(0, 5, 600), two_level=True)
    assert f"agreement {noise.agreement:.2f}" in repr(noise)
    assert "may be noise" in repr(noise)
    assert "select_modules" not in repr(eddies.find_modules(samples.two_scales(0)))


def test_a_giant_module_and_specks_get_advice():
    giant = eddies.find_modules(eddies.Network([*combinations(range(9), 2), ("a", "b")]))
    assert "One top module holds 97% of the flow.\neddies.select_modules" in repr(giant)
    ring = eddies.Network([(n, (n + 1) % 600, 1 + 9 * (n % 2)) for n in range(600)])
    assert "4 nodes or fewer" in repr(eddies.find_modules(ring, two_level=True))
