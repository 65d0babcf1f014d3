"""Ctrl-C ends calls that would run far past the cap on time. benches/interrupts.py times it."""

import pytest

# The signal comes from a Python thread, which shows that other threads run meanwhile.
SET_UP = """
    import signal, threading, time

    signal.signal(signal.SIGINT, signal.default_int_handler)
    random = np.random.default_rng(0)
    hypergraph = eddies.Hypergraph(random.integers(4000, size=(8000, 4)))
    pair = eddies.Network([(1, 2), (3, 4)])

    def interrupt_once_busy(start):
        while time.process_time() < start + 0.2:
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)

    def interrupted(call, *arguments, **options):
        start = time.process_time()
        threading.Thread(target=interrupt_once_busy, args=[start], daemon=True).start()
        try:
            call(*arguments, **options)
        except KeyboardInterrupt:
            assert eddies.find_modules(pair).num_modules == 2
            return True
"""


@pytest.mark.parametrize("threads", [1, 8])
def test_searches_and_scans(capped, threads):
    code = f"""
        endless = dict(trials=10**6, threads={threads})
        layered = hypergraph.flow(representation="multilayer")
        print(
            interrupted(eddies.find_modules, hypergraph, **endless),
            interrupted(eddies.find_modules, layered, **endless),
            interrupted(eddies.find_modules, hypergraph, continuous=True, **endless),
            interrupted(eddies.find_stable_modules, hypergraph, markov_time=1000, **endless),
            interrupted(eddies.scan, hypergraph, **endless),
            interrupted(eddies.consensus, hypergraph, **endless),
        )
    """
    assert capped(SET_UP, code).split() == ["True"] * 6


def test_flows_scores_and_percolation(capped):
    code = """
        chain = eddies.Network(np.arange(10**6)[:, None] + np.arange(2), directed=True)
        halves = {node: node % 2 for node in hypergraph.nodes}
        dense = eddies.Hypergraph(random.integers(200, size=(200_000, 10)))
        print(
            interrupted(chain.flow, teleportation=1e-9),
            interrupted(eddies.stability, hypergraph, halves, markov_time=400_000),
            interrupted(eddies.percolate_large, dense, 9, 6),
            interrupted(eddies.percolate_small, dense, 10, 0.9),
        )
    """
    assert capped(SET_UP, code).split() == ["True"] * 4


def test_an_interrupted_flow_can_be_searched_again(capped):
    code = """
        flow = hypergraph.flow()
        before = eddies.find_modules(flow, trials=1).assignments
        print(interrupted(eddies.find_modules, flow, trials=10**6))
        print(eddies.find_modules(flow, trials=1).assignments == before)
    """
    assert capped(SET_UP, code).split() == ["True"] * 2
