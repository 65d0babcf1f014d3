"""Calls give the same answers after a fork, and from several threads at once."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import eddies

FORK = """
    import signal

    def in_child(work):
        if os.fork() == 0:
            signal.alarm(120)  # A deadlock uses no processor time.
            print(work(), flush=True)
            os._exit(0)
        assert os.wait()[1] == 0
"""


def test_a_forked_child_gets_its_parents_answers(capped):
    code = """
        def answers():
            data = eddies.read("data.txt")
            found = eddies.find_modules(data.flow(representation="multilayer"), trials=2, threads=2)
            cover = eddies.percolate_large(data, 7, threads=2)
            scan = eddies.scan(flow, objective="stability", markov_time=[1, 2], trials=2)
            found.save("found.eddies")
            tables = [
                *(result.to_polars() for result in (found, cover, scan, eddies.consensus(found))),
                found.module_table(level=1),
                found.node_table(),
                found.flow_shares(),
            ]
            return repr(found), eddies.load("found.eddies").assignments, [t.rows() for t in tables]

        flow = eddies.generate.modular_hypergraph(60, 3).data.flow()
        flow.data.save("data.txt")
        expected = answers()
        in_child(lambda: answers() == expected)
    """
    assert capped(FORK, code) == "True"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shows the threads of polars")
def test_a_forked_child_refuses_what_would_hang_polars(capped):
    code = """
        def save():
            try:
                found.save("found.tree")
            except RuntimeError as error:
                return error
            return "saved"

        found = eddies.find_modules(eddies.Network([(1, 2)]))
        found.to_polars()
        in_child(save)
        save()
        in_child(save)
    """
    before, after = capped(FORK, code).splitlines()
    assert before == "saved"
    assert "forked after polars had run" in after and "spawn" in after


def test_threads_share_data_and_a_flow():
    data = eddies.generate.hyperbolic_hypergraph(200).data

    def answers(flow, seed):
        found = eddies.find_modules(flow, trials=2, seed=seed, threads=2)
        cover = eddies.percolate_large(data, 3 + seed % 3, threads=2)
        return found.assignments, found.stability, found.to_polars().rows(), cover.communities

    flow = data.flow()
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(answers, [flow] * 8, range(8)))
    assert together == [answers(data.flow(), seed) for seed in range(8)]
