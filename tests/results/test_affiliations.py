import math
from collections import Counter, defaultdict
from statistics import fmean, pstdev

import numpy as np
import pytest

import eddies
from eddies._cli import main
from results import samples


def scattered(flow):
    modules = np.random.default_rng(0).integers(3, size=flow.num_states).tolist()
    return eddies.evaluate(flow, dict(zip(flow.states, modules, strict=True)))


def node_of(row):
    return row["node"], row.get("side")


def expanded_steps(partition):
    """The flow from each node to each module, from explicit links."""
    rows = dict(zip(partition.flow.states, partition.to_polars().to_dicts(), strict=True))
    steps = defaultdict(Counter)
    for source, target, value in partition.flow.expand().rows():
        steps[node_of(rows[source])][rows[target]["path"]] += value
    return steps


@pytest.mark.parametrize("min_share", [0, 0.31])
def test_affiliations_are_those_of_the_expanded_flow(flow, min_share):
    partition = scattered(flow)
    steps, found = expanded_steps(partition), defaultdict(dict)
    for row in partition.affiliations(min_share=min_share).to_dicts():
        found[node_of(row)][row["path"]] = row["share"]
    for row in partition.roles().to_dicts():
        own = steps[node_of(row)] or Counter({row["path"]: 1})
        shares = {path: value / own.total() for path, value in own.items()}
        listed = {path: share for path, share in shares.items() if share >= min_share}
        assert found[node_of(row)] == pytest.approx(listed)
        assert row["participation"] == pytest.approx(1 - sum(s * s for s in shares.values()))


def test_z_scores_and_centrality_follow_their_formulas():
    partition = scattered(samples.random_network(0, 8, 40).flow())
    steps, rows = expanded_steps(partition), partition.roles().to_dicts()
    visits = partition.flow.visit_rates
    for row in rows:
        module = [other for other in rows if other["path"] == row["path"]]
        inside = [steps[node_of(other)][row["path"]] for other in module]
        z_score = (steps[node_of(row)][row["path"]] - fmean(inside)) / pstdev(inside)
        whole = sum(visits[other["node"]] for other in module)
        rest = whole - visits[row["node"]]
        assert row["z_score"] == pytest.approx(z_score)
        assert row["centrality"] == pytest.approx(-rest * math.log2(rest / whole))


def test_a_cover_holds_the_strong_affiliations_and_can_be_saved(flow, tmp_path):
    partition = scattered(flow)
    cover = partition.to_cover(0.3)
    strong = partition.affiliations(min_share=0.3).to_dicts()
    pairs = {(node_of(row), row["path"]) for row in strong + partition.roles().to_dicts()}
    assert sum(cover.sizes) == len(pairs) - len(cover.unassigned)
    assert cover.sizes == sorted(cover.sizes, reverse=True)
    cover.save(tmp_path / "cover.eddies")
    assert eddies.load(tmp_path / "cover.eddies") == cover


def test_a_share_equal_to_the_threshold_joins():
    partition = eddies.evaluate(samples.triangles(), samples.HALVES)
    assert partition.to_cover(1 / 3).communities == [{1, 2, 3, 4}, {3, 4, 5, 6}]
    assert partition.to_cover(0.34).communities == [{1, 2, 3}, {4, 5, 6}]


def test_a_hyperedge_of_all_nodes_is_not_expanded():
    count = 100_000
    data = eddies.Hypergraph([range(count), *([n, n + 1] for n in range(0, count, 2))])
    partition = eddies.evaluate(data, {node: node // 2 for node in range(count)})
    assert partition.to_cover().sizes == [2] * (count // 2)
    assert partition.roles()["participation"].to_numpy() == pytest.approx(0.75, abs=1e-3)
    with pytest.raises(eddies.TooLargeError, match="min_share"):
        partition.affiliations()


def test_bad_requests_are_refused(tmp_path):
    partition = eddies.find_modules(samples.triangles())
    for threshold in 0, 20, math.nan:
        with pytest.raises(eddies.InputError, match="threshold"):
            partition.to_cover(threshold)
    partition.save(tmp_path / "a.tree")
    with pytest.raises(eddies.InputError, match="without its network"):
        eddies.read(tmp_path / "a.tree").roles()


def test_the_commands_read_a_saved_partition(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    partition = eddies.find_modules(samples.triangles())
    partition.save("a.eddies")
    partition.save("a.tree")
    assert main(["roles", "a.eddies", "-o", "roles.csv"]) == 0
    assert "0.4444" in capsys.readouterr().out
    assert (tmp_path / "roles.csv").read_text().startswith("node,path,participation,z_score")
    assert main(["affiliations", "a.eddies", "--min-share", "0.5", "--json"]) == 0
    assert capsys.readouterr().out.count('"share"') == 6
    assert main(["cover", "a.eddies", "--threshold", "0.3", "-o", "cover.eddies"]) == 0
    assert eddies.load("cover.eddies").overlapping == {3, 4}
    assert main(["roles", "a.tree"]) == 1
    assert "no partition with its network" in capsys.readouterr().err
