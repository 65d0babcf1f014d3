"""Under each further model, Infomap's own partition gets Infomap's codelength."""

import random

import pytest

import eddies
from engine.cases import close_to
from engine.samples import grouped_links, layered_links

infomap = pytest.importorskip("infomap")

pytestmark = pytest.mark.parametrize("seed", range(2))
either_direction = pytest.mark.parametrize("directed", [False, True])

VARIED = {"variable_markov_time": True}
WALKS = {
    "--regularized": {"regularization": 1},
    "--regularized --regularization-strength 0.1": {"regularization": 0.1},
    "--regularized --no-self-links": {"regularization": 1, "self_links": False},
    "--variable-markov-time": VARIED,
    "--variable-markov-time --variable-markov-damping 0.4": VARIED | {"damping": 0.4},
    "--variable-markov-time --regularized": VARIED | {"regularization": 1},
    "--no-self-links": {"self_links": False},
    "--weight-threshold 0.5": {"weight_threshold": 0.5},
}


def check(path, flags, directed=False, score=None, **walk):
    """Both programs read the file, and we score the partition that Infomap writes."""
    flags += " --directed" * (directed and "--flow-model" not in flags)
    peer = infomap.Infomap(f"--silent --num-threads 1 {flags}")
    peer.read_file(str(path))
    result = peer.run()
    data, tree = eddies.read(path, directed=directed or None), path.with_suffix(".tree")
    peer.write_tree(str(tree), states=True)
    found = eddies.read(tree).assignments
    if isinstance(data, eddies.BipartiteNetwork):
        found = {(u, "left" if u in data.left else "right"): at for u, at in found.items()}
    flow = data.flow(**walk)
    assert eddies.codelength(flow, found, **score or {}) == close_to(result.codelength)
    return result


def written(path, **sections):
    lines = [
        line
        for name, rows in sections.items()
        for line in (f"*{name.replace('_', ' ')}", *(" ".join(map(str, row)) for row in rows))
    ]
    path.write_text("\n".join(lines) + "\n")
    return path


def connected(seed):
    """Every node keeps a link under any of the filters."""
    return [*grouped_links(seed, count=1200), *((u, u ^ 1, 1.0) for u in range(64))]


@either_direction
@pytest.mark.parametrize("flags", WALKS)
def test_networks(tmp_path, seed, directed, flags):
    path = written(tmp_path / "a.net", Links=connected(seed))
    assert check(path, flags, directed, **WALKS[flags]).num_top_modules > 1


@either_direction
@pytest.mark.parametrize("flags", list(WALKS)[::3])
def test_state_networks(tmp_path, seed, directed, flags):
    states = [(state, state // 3) for state in range(64)]
    path = written(tmp_path / "a.net", States=states, Links=connected(seed))
    check(path, flags, directed, **WALKS[flags])


@pytest.mark.parametrize("flags", ["--regularized", "--variable-markov-time"])
def test_bipartite_networks(tmp_path, seed, flags):
    links = [(u, 100 + v, weight) for u, v, weight in connected(seed)]
    path = written(tmp_path / "a.net", Bipartite_100=links)
    check(path, f"{flags} --skip-adjust-bipartite-flow", **WALKS[flags])
    check(path, flags, coded="left", **WALKS[flags])


@either_direction
@pytest.mark.parametrize(
    ("flags", "walk"),
    [
        ("--multilayer-relax-limit 1", {"relax_limit": 1}),
        ("--multilayer-relax-limit-up 2 --multilayer-relax-limit-down 0", {"relax_limit": (0, 2)}),
        ("--multilayer-relax-limit-down 1", {"relax_limit": (1, None)}),
        ("--multilayer-relax-limit 9 --variable-markov-time", {"relax_limit": 9} | VARIED),
    ],
)
def test_ordered_layers(tmp_path, seed, directed, flags, walk):
    links = random.Random(seed).sample(layered_links(seed, 24), 1000)
    check(written(tmp_path / "a.net", Intra=links), flags, directed, teleport_to="states", **walk)


@either_direction
def test_terms_of_the_map_equation(tmp_path, seed, directed):
    path = written(tmp_path / "a.net", Links=connected(seed))
    flags = "--entropy-corrected --entropy-correction-strength 2"
    check(path, flags, directed, {"entropy_correction": 2})
    metadata, clu = {node: node // 6 % 3 + 1 for node in range(60)}, tmp_path / "meta.clu"
    clu.write_text("".join(f"{node} {category}\n" for node, category in metadata.items()))
    flags = f"--meta-data {clu} --meta-data-rate 0.5"
    check(path, flags, directed, {"metadata": eddies.read(clu), "metadata_rate": 0.5})


@pytest.mark.filterwarnings("ignore:.*vertices have weights")
def test_node_weights_and_raw_flow(tmp_path, seed):
    vertices = [(u, f'"n{u}"', 1 + u % 5) for u in range(64)]
    path = written(tmp_path / "a.net", Vertices=vertices, Links=connected(seed))
    check(path, "--to-nodes", True, teleport_to="nodes")
    check(path, "--to-nodes --recorded-teleportation", True, teleport_to="nodes", recorded=True)
    check(path, "--flow-model rawdir", True, raw=True)
