"""Under caps on memory and time, what cannot fit is refused, and what is merely long works."""

import re

import pytest

TOO_LARGE = {
    "a hub's pins": (
        "eddies.Hypergraph([(0, node) for node in range(1, 50_001)])"
        ".flow(representation='multilayer', similarity=True)",
        r"needs \d{10} links.*50000 hyperedges.*without similarity",
    ),
    "similar layers": (
        "eddies.MultilayerNetwork([(layer, u, u + 1) for layer in range(1500) for u in range(150)])"
        ".flow(similarity=True)",
        r"\d{9}.*relax_limit",
    ),
    "an exponential": (
        "eddies.stability(chain, {node: node for node in chain.nodes}, markov_time=10_000)",
        r"100001 states.*operations.*linearized",
    ),
    "a search through an exponential": (
        "eddies.find_stable_modules(chain, markov_time=1e9)",
        r"100001 states.*operations.*linearized",
    ),
    "the expanded table": ("giant.flow().expand()", r"\d{10} links.*need no expansion"),
    "the expanded file": ("giant.flow().save('a.net')", r"\d{10} links.*need no expansion"),
    "the links of an ftree": (
        "eddies.evaluate(giant, [set(giant.nodes)]).save('a.ftree')",
        r"\d{10} links.*\.tree file",
    ),
}


@pytest.mark.parametrize(("call", "message"), TOO_LARGE.values(), ids=TOO_LARGE)
def test_a_refusal_gives_the_size_and_the_way_out(capped, tmp_path, call, message):
    code = f"""
        chain = eddies.Network(np.arange(100_000)[:, None] + np.arange(2))
        giant = eddies.Hypergraph([range(50_000)])
        try:
            {call}
        except eddies.TooLargeError as error:
            print(error)
    """
    assert re.search(message, capped(code).replace(",", ""))
    assert not list(tmp_path.iterdir())


def test_work_under_the_limits_that_does_not_fit_raises_memory_error(capped):
    code = """
        hub = eddies.Hypergraph([(0, node) for node in range(1, 9_900)])
        try:
            hub.flow(representation="multilayer", similarity=True)
        except MemoryError as error:
            print(error)
        print(eddies.find_modules(eddies.Network([(0, 1), (2, 3)])).num_modules)
    """
    assert re.fullmatch(r".* needs about \d{4} MB more memory.*\n2", capped(code))


def test_a_giant_hyperedge_and_a_hub_are_searched_without_expanding_them(capped):
    code = """
        giant = eddies.Hypergraph([range(50_000)])
        print(eddies.find_modules(giant, trials=1).num_modules)
        hub = eddies.Hypergraph([(0, node) for node in range(1, 20_001)])
        print(len(eddies.find_modules(hub.flow(representation="multilayer"), trials=1).assignments))
    """
    assert capped(code).split() == ["1", "40000"]


def test_a_long_chain_fits_the_stack(capped):
    code = """
        pairs = np.arange(50_000)[:, None] + np.arange(2)
        chain = eddies.Hypergraph(pairs)
        found = eddies.find_modules(eddies.Network(pairs), trials=1)
        found.save("chain.tree")
        assert found.levels > 3
        print(
            len(eddies.read("chain.tree").assignments),
            chain.largest_component().num_nodes,
            *eddies.percolate_large(chain, 2).sizes,
            *eddies.percolate_small(chain, 2, 0.5).sizes,
        )
    """
    assert capped(code).split() == ["50001"] * 4


def test_a_very_deep_hierarchy_fits_the_stack(capped):
    code = """
        data = eddies.Network([(0, 1), (1, 2), (2, 0), (2, 3)])
        deep = {0: (1,) * 20_000, 1: (1,) * 19_999 + (2,), 2: (1, 2), 3: (2,)}
        given = eddies.evaluate(data, deep)
        for name in ("deep.tree", "deep.csv"):
            given.save(name)
        assert "4 nodes" in repr(given)
        assert eddies.codelength(data, eddies.read("deep.tree")) == given.codelength
        assert eddies.find_modules(data, initial=deep).codelength <= given.codelength
        assert eddies.compare.element_similarity(deep, given, level=-1) == 1
        print(given.levels)
    """
    assert capped(code) == "20001"
