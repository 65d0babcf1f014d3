from functools import partial
from itertools import combinations, permutations, product

import numpy as np
import pytest

import eddies
from eddies._cli import main
from eddies.compare import element_similarity, nmi

CLIQUES = [range(start, start + 5) for start in range(0, 25, 5)]
# A giant top module of four cliques, each cut in two, beside the fifth clique, also cut in two.
PATHS = {n: (1, n // 5, n % 2) if n < 20 else (2, n % 2) for n in range(25)}


def ring():
    links = [link for clique in CLIQUES for link in combinations(clique, 2)]
    return eddies.Network(links + [(n, (n + 6) % 25) for n in range(0, 25, 5)])


def cuts(paths, depth=0):
    """Every cut below a module, as lists of groups of states."""
    children = {}
    for state, path in paths.items():
        children.setdefault(path[depth : depth + 1], {})[state] = path
    choices = [
        [[list(child)], *(cuts(child, depth + 1) if step else [])]
        for step, child in children.items()
    ]
    return [[group for part in choice for group in part] for choice in product(*choices)]


@pytest.mark.parametrize("time", [0.05, 1, 30])
def test_the_main_level_opens_a_giant_and_joins_fragments_at_any_markov_time(time):
    partition = eddies.evaluate(ring(), PATHS, markov_time=time)
    members = partition.members("main")
    assert set(members.values()) == set(map(frozenset, CLIQUES))
    assert sorted(map(len, members)) == [1, 2, 2, 2, 2]
    assert partition.module_table("main")["size"].to_list() == [5] * 5
    assert partition.flow_shares("main")["path"].n_unique() == 5


@pytest.mark.parametrize("seed", range(4))
def test_no_cut_has_a_higher_modularity(flow, seed):
    random = np.random.default_rng(seed)
    paths = {state: tuple(random.integers(2, size=random.integers(1, 4))) for state in flow.states}
    partition = eddies.evaluate(flow, paths, markov_time=3)
    best = max(eddies.stability(flow, cut, linearized=True) for cut in cuts(partition.assignments))
    found = eddies.stability(flow, partition.membership("main"), linearized=True)
    assert found == pytest.approx(best, abs=1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_many_clean_cliques_are_not_merged(directed):
    links = [
        pair for start in range(0, 800, 8) for pair in permutations(range(start, start + 8), 2)
    ]
    links += [(n, (n + 9) % 800)[::way] for n in range(0, 800, 8) for way in (1, -1)]
    paths = {n: (n // 16, n // 8, n % 2) for n in range(800)}
    partition = eddies.evaluate(eddies.Network(links, directed=directed), paths)
    pairs, cliques = (partition.membership(level) for level in (1, 2))
    modularity = partial(eddies.stability, partition.flow, linearized=True)
    assert modularity(pairs) > modularity(cliques)
    assert partition.members("main") == partition.members(2)


def test_after_num_modules_the_main_level_is_those_modules(tmp_path):
    links = [pair for start in range(0, 80, 8) for pair in combinations(range(start, start + 8), 2)]
    data = eddies.Network(links + [(n, (n + 9) % 80) for n in range(0, 80, 8)])
    partition = eddies.find_modules(data, num_modules=2)
    partition.save(tmp_path / "two.eddies")
    for found in (partition, eddies.load(tmp_path / "two.eddies")):
        assert (len(set(found.labels())), len(found.to_sets())) == (2, 2)
    assert len(eddies.evaluate(data, partition.assignments).to_sets()) == 10


def test_without_links_a_module_with_over_half_of_the_flow_is_opened(tmp_path):
    eddies.evaluate(ring(), PATHS).save(tmp_path / "ring.tree")
    assert sorted(map(len, eddies.read(tmp_path / "ring.tree").members("main").values())) == [5] * 5
    assert nmi(PATHS, CLIQUES, level="main") == 1


def test_files_and_comparisons_take_the_main_level(tmp_path, capsys):
    partition = eddies.evaluate(ring(), PATHS)
    assert nmi(partition, CLIQUES, level="main") == 1 > nmi(partition, CLIQUES)
    assert element_similarity(partition, CLIQUES, level="main") == 1
    files = [str(tmp_path / name) for name in ("ring.clu", "ring.eddies")]
    partition.save(files[0], level="main")
    partition.save(files[1])
    assert eddies.read(files[0]).num_modules == 5
    assert eddies.load(files[1]).members("main") == partition.members("main")
    assert main(["compare", files[1], files[1], "--level", "main"]) == 0
    assert "1.000000" in capsys.readouterr().out
    assert main(["compare", *files, "--level", "top"]) == 2


@pytest.mark.parametrize("level", ["top", 0, 1.5, None])
def test_an_unknown_level_is_refused(level):
    with pytest.raises(eddies.InputError, match=r'level must be .* or "main"'):
        eddies.evaluate(ring(), PATHS).membership(level)
