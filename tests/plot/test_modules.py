"""Maps, matrices and alluvial diagrams tell the truth about modules, and agree with each other."""

import numpy as np
import pytest

import eddies
import samples
from eddies import generate, plot
from eddies.plot._labels import Labeller

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("error")


def texts(ax):
    return [" ".join(text.get_text().split()) for text in ax.texts]


def patches(ax, kind):
    return [patch for patch in ax.patches if type(patch).__name__ == kind]


@pytest.fixture(scope="module")
def giant():
    """Ten equal rings in one top module, and a speck."""
    rings = [(10 * at + n, 10 * at + (n + 1) % 10, 5) for at in range(10) for n in range(10)]
    between = [(10 * at, 10 * ((at + step) % 10), 1) for at in range(10) for step in (1, 3)]
    data = eddies.Network([*rings, *between, (100, 101, 1)])
    return eddies.evaluate(data, {n: (1, n // 10) if n < 100 else (2,) for n in data.nodes})


def test_a_map_opens_a_giant_module_and_counts_the_rest(giant):
    ax = plot.modules(giant, max_modules=9)
    assert len(patches(ax, "Circle")) == 9
    assert "9 largest of 11 modules at the main level, with 89.8% of the flow" in texts(ax)[-1]
    assert {"Module 1:1 10 nodes", "2 other modules"} <= set(texts(ax))
    assert "the other has 0.2%" in texts(plot.modules(giant, max_modules=10))[-1]
    [rest] = patches(ax, "Ellipse")
    assert (rest.width / 2) ** 2 == pytest.approx(53 / 52)
    assert [it.zorder for it in patches(plot.modules(giant, level=1), "Circle")].count(1) == 2
    assert "10 modules within module 1." in texts(plot.modules(giant, module="1"))[-1]
    with pytest.raises(eddies.InputError, match="level 1 lies above module 1:2"):
        plot.modules(giant, module=(1, 2), level=1)


@pytest.mark.parametrize("seed", range(3))
def test_links_touch_only_the_discs_that_they_join(seed):
    data, truth = generate.modular_hypergraph(400, 25, sizes=3, noise=0.5, seed=seed)
    ax = plot.modules(eddies.evaluate(data, truth), labels=False)
    centres, radii = map(
        np.array, zip(*((it.center, it.radius) for it in patches(ax, "Circle")), strict=True)
    )
    links = patches(ax, "FancyArrowPatch")
    assert len(links) > 25
    for link in links:
        points = np.vstack(
            [curve(np.linspace(0, 1, 200)) for curve, _ in link.get_path().iter_bezier()]
        )
        nearest = np.linalg.norm(points[:, None] - centres, axis=2).min(0)
        assert np.count_nonzero(nearest < 1.001 * radii) == 2


def test_a_module_has_one_colour_and_name_in_all_pictures():
    alluvial = pytest.importorskip("alluvial")
    data, truth = generate.modular_hypergraph(88, 11, sizes=3)
    found = eddies.evaluate(data, {node: f"class {group}" for node, group in truth.items()})
    names = list(found.module_names.values())

    def hexes(colours):
        return [matplotlib.colors.to_hex(colour) for colour in colours]

    discs, boxes, ribbons = plot.modules(found), plot.matrix(found), plot.alluvial([found, found])
    colours = hexes(it.get_edgecolor() for it in patches(discs, "Circle"))
    assert len(set(colours)) == 11
    assert hexes(it.get_edgecolor() for it in patches(boxes, "Rectangle")[1::2]) == colours
    geometry = alluvial.get_artists(ribbons).geometry
    assert {int(it.label): hexes([it.color])[0] for it in geometry.highlight_labels} == dict(
        enumerate(colours, 1)
    )
    disk = plot.hyperbolic_disk({node: (1, node) for node in data.nodes}, found)
    assert hexes(disk.collections[0].get_facecolors()) == [colours[at] for at in found.labels()]
    ribbons.figure.draw_without_rendering()
    for ax in (discs, boxes, ribbons):
        assert set(names) <= set(texts(ax))


def test_a_matrix_is_sorted_by_module():
    links = [("moth", "phlox", 1), ("bee", "rose", 4), ("moth", "rose", 0.5), ("fly", "rose", 2)]
    groups = [{"bee", "fly", "rose"}, {"moth", "phlox"}]
    ax = plot.matrix(eddies.evaluate(eddies.BipartiteNetwork(links), groups))
    assert [it.get_text() for it in ax.get_yticklabels()] == ["bee", "fly", "moth"]
    assert ax.images[0].get_array().tolist() == [[4, None], [2, None], [0.5, 1]]
    assert [it.get_bbox().bounds for it in ax.patches[1::2]] == [(0, 0, 1, 2), (1, 2, 1, 1)]
    assert "93.3% of the weight inside" in texts(ax)[-1]
    for directed, cells in ((False, [[3, 1], [1, None]]), (True, [[3, 1], [None, None]])):
        data = eddies.Network([(1, 2, 1), (1, 1, 3)], directed=directed)
        assert plot.matrix(eddies.evaluate(data, [{1, 2}])).images[0].get_array().tolist() == cells


@pytest.mark.parametrize("kind", ["hypergraph", "multilayer", "states"])
def test_a_matrix_of_other_data_loses_nothing(kind):
    data = samples.DATA[kind]()
    weights = [sum(edge.values()) for edge in data.edges.values()] if kind == "hypergraph" else [1]
    assert plot.matrix(data).images[0].get_array().sum() == pytest.approx(sum(weights))


def test_a_large_matrix_sums_entries():
    ring = eddies.Network([(node, (node + 1) % 2000) for node in range(2000)])
    cells = plot.matrix(eddies.evaluate(ring, np.arange(2000) // 100)).images[0].get_array()
    assert (cells.shape, cells.sum()) == ((500, 500), 4000)


def test_the_cells_of_a_large_matrix_are_equal():
    ring = eddies.Network([(node, (node + 1) % 600) for node in range(600)])
    ax = plot.matrix(eddies.evaluate(ring, [set(range(600))]))
    assert set(ax.images[0].get_array().sum(1).tolist()) == {4}


def test_a_matrix_keeps_submodules_together():
    data = eddies.Network([("a", "b", 5), ("c", "d", 1), ("e", "f", 3)])
    paths = dict(zip("abcdef", [(1, 1), (1, 1), (1, 2), (1, 2), (2,), (2,)], strict=True))
    ax = plot.matrix(eddies.evaluate(data, paths), level=-1)
    assert "".join(it.get_text() for it in ax.get_yticklabels()) == "abcdef"


def test_a_label_near_another_disc_is_tied_to_its_own():
    """A ring of discs leaves room for the label, but nowhere at a distance."""
    from matplotlib.figure import Figure

    ring = 22 * np.exp(2j * np.pi * np.arange(40) / 40)
    centres, radii = np.vstack([[0, 0], np.c_[ring.real, ring.imag]]), np.r_[8, [1] * 40]
    for count, leaders in ((1, 0), (41, 1)):
        ax = Figure().add_subplot()
        labeller = Labeller(ax, scale=1)
        labeller.keep_off(centres[:count], radii[:count])
        assert labeller.beside("i", centres[0], 8, fontsize=5)
        assert len(ax.lines) == leaders
    assert np.hypot(*ax.lines[0].get_xydata()[0]) == pytest.approx(8)


def test_an_alluvial_diagram_takes_arrays_and_sets():
    alluvial = pytest.importorskip("alluvial")
    data = eddies.BipartiteNetwork([("bee", "rose"), ("fly", "rose"), ("moth", "phlox")])
    found = eddies.find_modules(data)
    ax = plot.alluvial([found, found.labels(), found.to_sets(), list("xxyxy")])
    for column in alluvial.get_artists(ax).geometry.networks:
        assert sorted(module.flow for module in column.modules) == pytest.approx([0.4, 0.6])
    with pytest.raises(eddies.InputError, match="each of the 5 nodes, but has 2"):
        plot.alluvial([found, [0, 1]])


def test_ribbons_that_need_not_cross_do_not():
    alluvial = pytest.importorskip("alluvial")
    fine = dict(enumerate("a" * 9 + "b" * 7 + "c" * 5 + "d" * 3))
    coarse = {node: "x" if group in "ad" else "y" for node, group in fine.items()}
    ax = plot.alluvial([fine, coarse, dict.fromkeys(fine, "all")])
    ax.figure.canvas.draw()
    image = np.asarray(ax.figure.canvas.buffer_rgba())[..., :3].astype(int)
    palette = [
        matplotlib.colors.to_rgb(it.color)
        for it in alluvial.get_artists(ax).geometry.highlight_labels
    ]
    is_colour = (np.abs(image[:, :, None] - 255 * np.array(palette)).max(3) < 2).transpose(1, 2, 0)
    bars = is_colour[(is_colour.sum(2) > 10).all(1)]
    assert len(bars) > 30
    assert len({tuple(np.argsort(bar.argmax(1))) for bar in bars}) == 1


def test_an_alluvial_diagram_has_one_unit():
    alluvial = pytest.importorskip("alluvial")
    groups = {1: "x", 2: "x", 3: "y", 4: "y"}
    found = eddies.evaluate(eddies.Network([(1, 2, 3), (3, 4, 1)]), groups)
    for other, unit, heights in ((found, "flow", [0.25, 0.75]), (groups, "nodes", [0.5, 0.5])):
        ax = plot.alluvial([found, other])
        assert f"shares of the {unit}" in texts(ax)[-1]
        for column in alluvial.get_artists(ax).geometry.networks:
            assert sorted(module.flow for module in column.modules) == pytest.approx(heights)


def test_a_scan_shows_its_robust_scale_and_no_result_twice():
    data = generate.modular_hypergraph(100, 4).data
    scan = eddies.scan(data, markov_time=[0.01, 0.9, 1, 1.1, 500, 999], two_level=True)
    [scale] = scan.robust_scales
    words = texts(plot.alluvial(scan))
    assert [it for it in words if it.startswith("t =")][:2] == ["t = 0.01", f"t = {scale.value:g}"]
    assert "t = 999" not in words
    assert f"Robust scale: t = {scale.value:g}." in words[-1]
