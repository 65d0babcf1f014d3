"""The further models' options in searches, scans, saved files and commands, and where they fail."""

import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polars as pl
import pytest

import eddies
from contents import as_pandas
from eddies import EddiesWarning, InputError
from eddies._cli import main
from eddies._flow import walk_of
from eddies._results.partition import solution_of
from engine.cases import close_to
from engine.samples import grouped_links, layered_links

LINKS = grouped_links(0)
PLAIN, DIRECTED = eddies.Network(LINKS), eddies.Network(LINKS, directed=True)
LAYERS = eddies.MultilayerNetwork(layered_links(0))
COUPLED = eddies.MultilayerNetwork([(1, "a", "b"), (2, "a", "c")], [(1, "a", 2)])
HYPER = eddies.Hypergraph([[1, 2, 3], [1, 2, 3], [3, 4], [4, 5, 6]], [1, 2, 3, 4])
SIDES = eddies.BipartiteNetwork(LINKS)
PARITY = {node: node % 2 for node in range(32)}
VARIED = {"variable_markov_time": True}


@pytest.mark.parametrize(
    ("data", "walk", "terms"),
    [
        (DIRECTED, {"teleport_to": {1: 2, 20: 1, 40: 1}}, {}),
        (DIRECTED, {"raw": True, "weight_threshold": 0.5}, {"entropy_correction": 1}),
        (PLAIN, {"regularization": 0.1, "self_links": False}, {}),
        (SIDES, VARIED | {"damping": 0.5}, {"metadata": {(0, "left"): "x"}}),
        (LAYERS, {"relax_limit": (0, None), "similarity": True}, {"metadata": PARITY}),
        (HYPER, {"representation": "multilayer", "relax_limit": (0, 1)}, {}),
        (HYPER, {"representation": "bipartite"}, {"metadata": {1: "x"}, "metadata_rate": 0.5}),
    ],
)
def test_a_result_keeps_its_model(tmp_path, data, walk, terms):
    flow = data.flow(**walk)
    found = eddies.find_modules(flow, trials=2, **terms)
    assert eddies.codelength(flow, found, **terms) == close_to(found.codelength)
    same_states = {name: walk[name] for name in walk.keys() & {"representation"}}
    plain = flow if terms else data.flow(**same_states)
    assert eddies.codelength(plain, found) != close_to(found.codelength)
    with ThreadPoolExecutor(2) as executor:
        assert eddies.find_modules(flow, trials=2, executor=executor, **terms).score == found.score
    for name in ("a.eddies", "a.json", "a.tree"):
        found.save(tmp_path / name)
    for back in (eddies.load(tmp_path / "a.eddies"), pickle.loads(pickle.dumps(found))):
        assert back.settings == found.settings
        assert solution_of(back).walk.score(
            solution_of(back).objective, solution_of(back).tree
        ) == close_to(found.score)
    assert walk.keys() | terms.keys() <= found.settings.keys()
    assert len(eddies.bootstrap(found, samples=2).support) == flow.num_states
    assert len(eddies.significance(found, samples=2).null_scores) == 2


@pytest.mark.parametrize(
    ("flow", "name", "values"),
    [
        (PLAIN.flow(), "regularization", [0, 0.1, 2]),
        (PLAIN.flow(), "weight_threshold", [0, 1, 2]),
        (PLAIN.flow(**VARIED), "damping", [0, 1]),
        (LAYERS.flow(), "relax_limit", [0, 1, 2]),
        (HYPER.flow(representation="multilayer"), "relax_limit", [0, 1, 2]),
        (PLAIN.flow(), "entropy_correction", [0, 30]),
        (PLAIN.flow(), "metadata_rate", [0, 1, 3]),
    ],
)
def test_scans(tmp_path, flow, name, values):
    metadata = {"metadata": PARITY} if name == "metadata_rate" else {}
    eddies.scan(flow, trials=2, **{name: values}, **metadata).save(tmp_path / "a.eddies")
    partitions = eddies.load(tmp_path / "a.eddies").partitions
    assert len({partition.score for partition in partitions}) == len(values)
    for value, partition in zip(values, partitions, strict=True):
        terms = {name: value} if name in ("metadata_rate", "entropy_correction") else {}
        own = flow if terms else flow.data.flow(**flow.options | {name: value})
        assert eddies.codelength(own, partition, **terms, **metadata) == close_to(partition.score)


def test_a_scan_may_pass_where_an_option_has_no_effect():
    result = eddies.scan(LAYERS.flow(similarity=True), relax_rate=[0, 0.5], trials=1)
    first = result.partitions[0]
    assert eddies.codelength(LAYERS.flow(relax_rate=0), first) == close_to(first.score)


def test_metadata_in_every_form_splits_a_clique():
    clique = eddies.Network([(u, v) for u in range(8) for v in range(u)], nodes=range(8))
    halves = [{0, 1, 2, 3}, {4, 5, 6, 7}]
    missing = dict.fromkeys(range(4), "x") | {4: None, 5: float("nan")}
    frame = pl.DataFrame({"class": [*"xxxx", None], "node": range(5)})
    for metadata in (
        missing,
        halves,
        frame,
        as_pandas(frame),
        list("xxxxyyyy"),
        np.arange(8) // 4,
    ):
        found = eddies.find_modules(clique, metadata=metadata, metadata_rate=3)
        assert sorted(map(set, found.members().values()), key=min) == halves


def test_a_prior_finds_no_modules_in_sparse_noise():
    noise = eddies.Network(np.random.default_rng(0).integers(300, size=(600, 2)))
    assert eddies.find_modules(noise, trials=1).num_modules > 10
    assert eddies.find_modules(noise.flow(regularization=1), trials=1).num_modules == 1


@pytest.mark.parametrize("directed", [False, True])
def test_a_prior_with_most_of_the_flow_does_not_hide_modules(directed):
    u, v = np.random.default_rng(0).integers(5000, size=(2, 30_000))
    data = eddies.Network(np.column_stack([u, u - u % 50 + v % 50]), directed=directed)
    flow, planted = data.flow(regularization=1), {node: node // 50 for node in data.nodes}
    found = eddies.find_modules(flow, trials=1)
    assert found.codelength <= eddies.codelength(flow, planted) + 1e-9 < found.one_level_codelength


def test_a_threshold_applies_before_samples_are_drawn():
    links = [(u, v, round(weight) + 1) for u, v, weight in LINKS]
    heavy = eddies.Network([(u, v, weight * (weight >= 3)) for u, v, weight in links])
    flows = eddies.Network(links).flow(weight_threshold=3), heavy
    a, b = (eddies.significance(eddies.find_modules(it, trials=1), samples=2) for it in flows)
    assert a.null_scores == close_to(b.null_scores)


def test_rounding_in_member_weights_does_not_switch_teleportation_on():
    edges, groups = [[1, 2, 3], [1, 2, 3], [3, 4], [4, 5, 6]], [{1, 2, 3}, {4, 5, 6}]
    exact = eddies.stability(eddies.Hypergraph(edges), groups, markov_time=5)
    for first in (dict.fromkeys(edges[0], 1 + 1e-12), {1: 1 + 1e-12, 2: 1, 3: 1}):
        rounded = eddies.Hypergraph([first, *edges[1:]])
        assert eddies.stability(rounded, groups, markov_time=5) == close_to(exact)


def test_a_slowly_mixing_walk_settles_in_few_iterations():
    links = [(u, (u + 1) % 5 + u // 5 * 5, 1 + u % 3) for u in range(15)]
    links += [(0, 5, 1e-3), (5, 10, 2e-3), (10, 0, 3e-3), (0, 0), (5, 5), (10, 10)]
    flow = eddies.StateNetwork({u: u // 2 for u in range(15)}, links).flow(regularization=0.01)
    assert flow.converged
    assert walk_of(flow).core.iterations < 500


def test_rounding_at_a_hub_does_not_keep_a_walk_from_settling():
    cycles = [(u, u - u % 4 + (u + 1) % 4) for u in range(8)]
    flow = eddies.Network(
        cycles + [(10 + at, at % 8) for at in range(80_000)], directed=True
    ).flow()
    assert flow.converged
    assert walk_of(flow).core.iterations < 200
    assert flow.visit_rates[0] == pytest.approx(1 / 8, abs=1e-12)


@pytest.mark.parametrize("name", ["a.net", "a.hif"])
def test_node_weights_in_files(tmp_path, name):
    flow = HYPER.flow(teleport_to={1: 3, 6: 1})
    assert HYPER.node_weights is None
    flow.data.save(tmp_path / name)
    back = eddies.read(tmp_path / name).largest_component()
    assert back.node_weights == {1: 3, 2: 0, 3: 0, 4: 0, 5: 0, 6: 1}
    assert back.flow(teleport_to="nodes").visit_rates == close_to(flow.visit_rates)


def test_a_negative_weight_in_a_file_is_named(tmp_path):
    (tmp_path / "a.net").write_text('*Vertices 2\n1 "a" 2\n2 "b" -1\n*Arcs\n1 2\n')
    with pytest.warns(EddiesWarning, match="node 2 has weight -1"):
        assert eddies.read(tmp_path / "a.net").node_weights is None


def test_newick(tmp_path):
    data = eddies.Network([("it's", "b, (c)"), ("d", "e")])
    eddies.evaluate(data, {"it's": (1, 1), "b, (c)": (1, 2), "d": 2, "e": 2}).save(
        tmp_path / "a.nwk"
    )
    assert (tmp_path / "a.nwk").read_text() == (
        "((('it''s':0.25)'1:1':0.25,('b, (c)':0.25)'1:2':0.25)'1':0.5,"
        "('d':0.25,'e':0.25)'2':0.5);\n"
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PLAIN.flow(raw=True), "raw needs directed links"),
        (lambda: PLAIN.flow(teleport_to={0: 1}), "needs directed links"),
        (lambda: PLAIN.flow(damping=0.5), "needs variable_markov_time=True"),
        (lambda: PLAIN.flow(regularization=-1), "regularization must be"),
        (lambda: PLAIN.flow(weight_threshold=9), "nothing carries flow"),
        (lambda: DIRECTED.flow(raw=True, recorded=True), "raw takes the link weights"),
        (lambda: DIRECTED.flow(regularization=1, teleportation=0.2), "in place of teleportation"),
        (lambda: DIRECTED.flow(teleport_to={0: -1}), "node 0 has weight -1"),
        (lambda: DIRECTED.flow(teleport_to={"x": 1}), "'x', which is not a node"),
        (lambda: DIRECTED.flow(teleport_to={0: 0}), "every node weight is 0"),
        (lambda: DIRECTED.flow(teleport_to=[1] * 64), "as {node: weight}"),
        (lambda: PLAIN.flow(relax_limit=1), "has no relax_limit: it has no layers"),
        (lambda: LAYERS.flow(regularization=1), "regularise its aggregate()"),
        (lambda: HYPER.flow(self_links=False), "only with lazy=True"),
        (lambda: SIDES.flow(teleport_to={0: 1}), "never jumps"),
        (lambda: HYPER.flow(relax_limit=1), 'needs representation="multilayer"'),
        (lambda: LAYERS.flow(relax_rate=0, relax_limit=0), "no effect with relax_rate=0"),
        (lambda: LAYERS.flow(relax_rate=0, similarity=True), "no effect with relax_rate=0"),
        (lambda: LAYERS.flow(relax_rate=0.5, relax_limit=[0, 0]), "no effect with relax_limit=0"),
        (lambda: eddies.scan(LAYERS, relax_rate=0, relax_limit=[1, 2]), "with relax_rate=0"),
        (lambda: eddies.find_stable_modules(PLAIN.flow(**VARIED)), "one Markov time"),
        (lambda: eddies.scan(PLAIN.flow(**VARIED), objective="stability"), "one Markov time"),
        (lambda: eddies.stability(DIRECTED.flow(raw=True), [0] * 64), "not the link weights"),
        (lambda: eddies.find_modules(DIRECTED.flow(raw=True), continuous=True), "raw=True has no"),
        (lambda: eddies.find_modules(PLAIN, metadata=pl.DataFrame({"a": [1]})), "column 'node'"),
        (lambda: COUPLED.flow(relax_limit=1), "follows the inter-layer links"),
        (lambda: COUPLED.flow(similarity=True), "follows the inter-layer links"),
        (lambda: LAYERS.flow(relax_limit=1.5), "relax_limit must be"),
        (lambda: LAYERS.flow(relax_limit=(1, -1)), "relax_limit must be"),
        (lambda: eddies.find_modules(PLAIN, metadata={"x": 1}), "metadata names 'x'"),
        (lambda: eddies.find_modules(PLAIN, metadata=[1, 2]), "2 categories for 64 nodes"),
        (lambda: eddies.find_modules(PLAIN, metadata_rate=2), "no effect without metadata"),
        (lambda: eddies.find_modules(PLAIN, metadata=PARITY, continuous=True), "discrete time"),
        (lambda: eddies.find_modules(SIDES, entropy_correction=1, type_information=1), "without"),
        (lambda: eddies.scan(PLAIN, metadata=PARITY, objective="stability"), 'objective="map"'),
        (lambda: eddies.scan(PLAIN, metadata_rate=[1, 2]), "no effect without metadata"),
        (lambda: eddies.scan(LAYERS, weight_threshold=[0, 2.5]), "removes some states"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=re.escape(message)):
        call()


def test_released_combinations_without_an_effect_only_warn():
    with pytest.warns(EddiesWarning, match="teleportation and recorded cannot change"):
        assert PLAIN.flow(teleportation=0.3, recorded=True).visit_rates == PLAIN.flow().visit_rates
    with pytest.warns(EddiesWarning, match="no effect with inter-layer links"):
        COUPLED.flow(teleport_to="states")


def test_commands(tmp_path, capsys, monkeypatch):
    def score(command):
        assert main([*command.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)["codelength"]

    monkeypatch.chdir(tmp_path)
    PLAIN.save("a.net")
    events, paths = layered_links(0), [[1, 2, 3, 1], [3, 4, 5, 3]]
    for name, rows in (
        ("m.csv", [("node", "class"), *PARITY.items()]),
        ("e", events),
        ("p", paths),
    ):
        (tmp_path / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    flow = PLAIN.flow(regularization=0.1, self_links=False)
    assert score(
        "modules a.net --regularization 0.1 --no-self-links --metadata m.csv --metadata-rate 0.2"
    ) == close_to(eddies.find_modules(flow, metadata=PARITY, metadata_rate=0.2).score)
    flow = eddies.MultilayerNetwork.from_events(events, 1).flow(relax_limit=(0, None))
    found = eddies.find_modules(flow, seed=0)
    assert score("modules e --window 1 --relax-limit 0,") == close_to(found.score)
    memory = eddies.StateNetwork.from_paths(paths, 2)
    assert score("modules p --order 2") == close_to(eddies.find_modules(memory).score)
    assert (
        main(["scan", "a.net", "--metadata", "m.csv", "--metadata-rate", "0", "1", "-N", "1"]) == 0
    )


def test_node_weights_and_one_way_limits_on_the_command_line(tmp_path, capsys, monkeypatch):
    def run(command):
        return main(command.split()), capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    LAYERS.save("a.net")
    (tmp_path / "w.csv").write_text("node,weight\n1,2\n20,0.5\n")
    walk = "a.net --node-weights w.csv -N 1 -o a.eddies"
    expected = LAYERS.flow(teleport_to={1: 2, 20: 0.5}, relax_limit=(0, 1)).visit_rates
    assert run(f"modules {walk} --relax-limit 0,1")[0] == 0
    assert eddies.load("a.eddies").flow.visit_rates == close_to(expected)
    assert run(f"scan {walk} --relax-limits 0,1 --relax-rate 0.15 0.5")[0] == 0
    assert eddies.load("a.eddies").partitions[0].flow.visit_rates == close_to(expected)
    for row, message in (("1,-2", "node 1 has weight -2"), ("x,1", "names 'x'"), ("1,y", "'y'")):
        (tmp_path / "w.csv").write_text(f"node,weight\n{row}\n")
        assert message in run(f"modules {walk}")[1].err
    assert "--damping 0.5 needs --variable" in run("modules a.net --damping 0.5")[1].err


def test_sources_cost_exact_stability_no_diffusions():
    """Diffusing each of these sources would be over the limit of work."""
    cycles = [(u, u - u % 4 + (u + 1) % 4) for u in range(8)]
    sources = [(10 + at, at % 8) for at in range(80_000)]
    data = eddies.Network(cycles + sources, directed=True)
    found = eddies.find_stable_modules(data, markov_time=30, trials=1)
    halves = {node: node % 8 // 4 if node < 8 else 0 for node in data.nodes}
    assert found.score >= eddies.stability(data, halves, markov_time=30) - 1e-12
