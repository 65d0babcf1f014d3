"""Pictures show what the results hold, and their labels can be read."""

import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

import eddies
import samples
from eddies import generate, plot

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
plt = pytest.importorskip("matplotlib.pyplot")
pytestmark = pytest.mark.filterwarnings("error")

DOLLARS = "$\\no{{}}$\n{}".format


def modules_of(data, **walk):
    return eddies.find_modules(data.flow(**walk), trials=2)


def nested(data):
    return eddies.evaluate(data, {node: (node % 36 // 12, node % 36 // 4) for node in data.nodes})


def texts(ax):
    return [text.get_text() for text in ax.texts]


def discs(ax):
    return [patch for patch in ax.patches if isinstance(patch, matplotlib.patches.Circle)]


def assert_no_labels_overlap(ax):
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) > 3
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def on_the_disk(**where):
    embedded = generate.hyperbolic_hypergraph(80, mean_degree=5)
    return plot.hyperbolic_disk(embedded, eddies.percolate_large(embedded.data, 4, 3), **where)


PICTURES = {
    "modules": lambda **where: plot.modules(samples.network(DOLLARS), **where),
    "hypergraph": lambda **where: plot.hypergraph(modules_of(samples.hypergraph(DOLLARS)), **where),
    "alluvial": lambda **where: plot.alluvial(
        {DOLLARS(at): modules_of(samples.network(DOLLARS)) for at in (1, 2)}, **where
    ),
    "scan": lambda **where: plot.scan(
        eddies.scan(samples.network(), markov_time=[0.5, 1, 8]), **where
    ),
    "percolation_grid": lambda **where: plot.percolation_grid(
        eddies.scan(samples.hypergraph(), min_size=[2, 3]), **where
    ),
    "layer_similarity": lambda **where: plot.layer_similarity(
        modules_of(samples.multilayer(DOLLARS)), **where
    ),
    "timeline": lambda **where: plot.timeline(modules_of(samples.multilayer(DOLLARS)), **where),
    "hyperbolic_disk": on_the_disk,
    "matrix": lambda **where: plot.matrix(samples.bipartite(DOLLARS), **where),
    "validation": lambda **where: plot.validation(
        eddies.select_modules(samples.network(), trials=1), **where
    ),
}


@pytest.mark.parametrize("name", sorted({*plot.__all__} - {"explore"}))
def test_every_picture_saves_whatever_its_labels_and_fits_in_a_panel(tmp_path, name):
    PICTURES[name](path=tmp_path / "a.png")
    assert plt.imread(tmp_path / "a.png").std() > 0.02
    assert plt.get_fignums() == []
    figure, (left, right) = plt.subplots(1, 2, figsize=(12, 5))
    assert PICTURES[name](ax=right).figure is figure
    assert not left.has_data()


def test_a_map_nests_discs_whose_areas_follow_flow():
    partition = nested(samples.network())
    ax = plot.modules(partition, labels={(1,): "First"})
    tops, subs = ([d for d in discs(ax) if d.zorder == order] for order in (1, 3))
    flows = partition.module_table(1)["flow"].to_numpy()[:3]
    assert [d.radius**2 for d in tops] == pytest.approx(flows / flows[0])
    apart = lambda a, b: np.hypot(*np.subtract(a.center, b.center))  # noqa: E731
    assert len(subs) == 9
    assert all(any(apart(s, t) + s.radius < t.radius for t in tops) for s in subs)
    for family in (tops, subs):
        assert all(apart(a, b) > a.radius + b.radius for a, b in combinations(family, 2))
    assert "First" in texts(ax)
    assert len(discs(plot.modules(partition, depth=1))) == 3


def test_a_map_of_hundreds_of_modules_says_what_it_leaves_out():
    data, truth = generate.modular_hypergraph(1500, 300, sizes=3)
    data.names.update({node: f"a rather long name {node}" for node in data.nodes})
    ax = plot.modules(eddies.evaluate(data, truth), max_modules=40)
    assert len(discs(ax)) == 40
    assert "The 40 largest of 300 modules" in texts(ax)[-1]
    assert_no_labels_overlap(ax)


def test_one_way_flow_gets_arrows():
    links = [(node, node + 1 if node % 3 < 2 else node - 2, 9) for node in range(9)]
    links += [(0, 3), (3, 6), (6, 0)]
    for directed in (False, True):
        ax = plot.modules(eddies.Network(links, directed=directed))
        lines = [patch for patch in ax.patches if patch not in discs(ax)]
        assert [type(line.get_arrowstyle()).__name__ == "Simple" for line in lines] == [
            directed
        ] * 3


def test_maps_of_one_module_and_of_a_file_without_flows(tmp_path):
    assert len(discs(plot.modules(eddies.Network([(1, 2)])))) == 1
    (tmp_path / "a.clu").write_text("1 1\n2 1\n3 2\n")
    assert "Area shows states." in texts(plot.modules(eddies.read(tmp_path / "a.clu")))


def test_an_overlapping_node_is_a_pie_of_its_flow():
    data = eddies.Hypergraph([list("abc"), list("cde")], [3, 1])
    flow = data.flow(representation="multilayer")
    partition = eddies.evaluate(flow, {state: state[1] for state in flow.states})
    outlines, plain, pies = plot.hypergraph(partition).collections
    assert (len(outlines.get_paths()), len(plain.get_offsets()), len(pies.get_paths())) == (2, 4, 2)
    areas = []
    for path in pies.get_paths():
        x, y = np.concatenate([curve(np.linspace(0, 1, 20)) for curve, _ in path.iter_bezier()]).T
        areas.append(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)))
    shares = partition.flow_shares().filter(node="c")["share"].to_list()
    assert np.divide(areas, sum(areas)) == pytest.approx(shares, abs=0.01)


def test_a_hypergraph_with_a_cover_given_positions_or_nothing():
    data = samples.hypergraph(lambda node: f"node {node}")
    assert_no_labels_overlap(plot.hypergraph(data, eddies.percolate_large(data, 3)))
    places = {"a": (0, 0), "b": (2, 1)}
    ax = plot.hypergraph(eddies.Hypergraph([["a", "b"]]), positions=places, labels=False)
    assert (ax.collections[1].get_offsets().tolist(), texts(ax)) == ([[0, 0], [2, 1]], [])
    assert texts(plot.hypergraph(eddies.Hypergraph([["alone"]]))) == ["alone"]


def test_an_alluvial_diagram_divides_overlapping_nodes_and_lumps_small_modules():
    alluvial = pytest.importorskip("alluvial")
    before = {"a": "x", "b": "x", "c": "x", "d": "y", "e": "z", "f": "w"}
    after = eddies.Cover([["a", "b", "g"], ["b", "c"]])
    ax = plot.alluvial({"before": before, "after": after}, max_modules=1)
    ax.figure.draw_without_rendering()
    assert {"x", "3 others", "Community 1", "Community 2", "before"} <= set(texts(ax))
    first, second = alluvial.get_artists(ax).geometry.networks
    assert [module.flow for module in first.modules] == pytest.approx([0.5, 0.5])
    assert sorted(module.flow for module in second.modules) == pytest.approx([1.5 / 4, 2.5 / 4])


def test_alluvial_diagrams_between_walks_and_along_a_scan():
    data = samples.hypergraph()
    walks = [modules_of(data, representation=name) for name in ("bipartite", "multilayer")]
    assert {"1", "2"} <= set(texts(plot.alluvial(walks, level=-1)))
    assert "t = 0.5" in texts(plot.alluvial(eddies.scan(data, markov_time=[4, 0.5])))


def test_a_scan_shades_its_robust_scales():
    result = eddies.scan(samples.network(), markov_time=[1.1, 0.9, 1, 50], two_level=True)
    [scale] = result.robust_scales
    ax = plot.scan(result)
    [band] = ax.patches
    assert band.get_x() < scale.low < scale.high < band.get_x() + band.get_width() < 50
    assert texts(ax) == [str(scale.partition.num_leaf_modules)]
    assert ax.lines[0].get_xydata().tolist() == sorted(
        map(list, result.to_polars()["value", "modules"].rows())
    )
    assert (
        len(plot.scan(eddies.scan(samples.multilayer(), relax_rate=[0], trials=1)).figure.axes) == 3
    )


def test_heat_maps_hold_their_tables():
    grid = eddies.scan(samples.hypergraph(), min_size=[2, 3], shared=[1, 2])
    one, two, three = grid.to_polars()["communities"]
    assert plot.scan(grid).images[0].get_array().tolist() == [[one, two], [None, three]]
    partition = eddies.evaluate(*generate.multilayer_benchmark(2, 2, num_nodes=32, degree=4))
    ax = plot.layer_similarity(partition, names={0: "zero"})
    layers = [int(t.get_text().replace("zero", "0")) for t in ax.get_yticklabels()]
    assert ax.images[0].get_array().tolist() == [[a // 2 == b // 2 for b in layers] for a in layers]


def test_the_disk_puts_nodes_at_their_coordinates():
    places = {"a": (1, 0), "b": (2, np.pi / 2), "c": (2, np.pi), "d": (0, 0)}
    ax = plot.hyperbolic_disk(places, eddies.Cover([["a", "d"], ["b", "d"]]))
    plain, pies = ax.collections
    assert np.allclose(plain.get_offsets(), [[1, 0], [0, 2], [-2, 0]])
    assert len(pies.get_paths()) == 2
    assert len(np.unique(plain.get_facecolors(), axis=0)) == 3


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plot.modules(eddies.Cover([[1]])), "expected a flow"),
        (lambda: plot.modules(samples.network(), path="a.docx"), "use .png"),
        (lambda: plot.scan(samples.network()), "draws a Scan, not a Network"),
        (lambda: plot.hypergraph(eddies.Hypergraph([range(1001)])), "too large to draw"),
        (lambda: plot.hypergraph(samples.hypergraph(), {"x": 1}), "has the node 'x'"),
        (lambda: plot.hypergraph(samples.hypergraph(), positions={}), "no entry for the node 99"),
        (lambda: plot.hyperbolic_disk({1: (0, np.nan)}), "two finite numbers"),
        (lambda: plot.hyperbolic_disk(eddies.Cover([[1]])), "coordinates first"),
        (lambda: plot.layer_similarity(modules_of(samples.network())), "multilayer flow"),
        (lambda: plot.alluvial([]), "takes a list of results"),
        (lambda: plot.alluvial([{1: 1}, {2: 1}]), "no node in common"),
    ],
)
def test_refusals_leave_no_figure_open(draw, message):
    with pytest.raises(eddies.InputError, match=message):
        draw()
    assert plt.get_fignums() == []


def test_matplotlib_is_needed_only_for_drawing():
    code = (
        "import sys, eddies; assert 'matplotlib' not in sys.modules;"
        "sys.modules['matplotlib'] = None; eddies.plot.modules(eddies.Network([(1, 2)]))"
    )
    errors = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert errors.splitlines()[-1].endswith('pip install "eddies[plot]"')
