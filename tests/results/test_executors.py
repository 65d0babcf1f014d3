import os
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import eddies
from eddies._flow import Model
from results import samples


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as local,
        distributed.Client(local, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask", "dask-executor"])
def executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, get_context("spawn")) as pool:
            yield pool
    else:
        client = request.getfixturevalue("cluster")
        yield client if request.param == "dask" else client.get_executor(pure=False)


@pytest.mark.parametrize("search", [eddies.find_modules, eddies.find_stable_modules])
def test_a_search_gives_the_local_answer(executor, search):
    flow = samples.random_network(0, 4).flow()
    options = {"trials": 7, "seed": 5, "initial": {node: node % 9 for node in flow.states}}
    local, remote = search(flow, **options), search(flow, executor=executor, **options)
    samples.assert_same(remote, local)
    assert eddies.consensus(remote).firmness == eddies.consensus(local).firmness


@pytest.mark.parametrize(
    "options",
    [{"markov_time": [0.3, 0.6, 1], "trials": 5}, {"size_bias": [-1, 2]}, {"min_size": [2, 3]}],
    ids=str,
)
def test_a_scan_gives_the_local_answer(executor, options):
    local = eddies.scan(samples.hypergraph(), **options)
    remote = eddies.scan(samples.hypergraph(), executor=executor, **options)
    assert remote.to_polars().equals(local.to_polars())


def test_the_further_trials_of_a_consensus_run_on_the_executor_too():
    flow, heard, batches = samples.random_network(0, 4, size=600).flow(), [], []

    class Counting(ThreadPoolExecutor):
        def submit(self, *arguments):
            batches.append(arguments)
            return super().submit(*arguments)

    with Counting(2) as pool:
        eddies.find_modules(flow, executor=pool)
        of_search = len(batches)
        remote = eddies.consensus(flow, executor=pool, progress=lambda done, _: heard.append(done))
    assert len(batches) == 3 * of_search > 0
    assert heard == sorted(heard)
    assert remote.num_trials == 10
    assert remote.firmness == eddies.consensus(flow).firmness


def test_an_error_on_a_worker_comes_back_as_itself(executor):
    with pytest.raises(eddies.InputError, match="type_information"):
        eddies.find_modules(samples.triangles(), type_information=1, executor=executor)


def test_labels_need_not_pickle(executor):
    network = eddies.Network([(lambda: 1, lambda: 2)])
    assert eddies.find_modules(network, executor=executor).num_modules == 1


def test_a_process_pool_gets_the_flow_once_for_each_worker(monkeypatch):
    sent, reduce = [], Model.__reduce__
    monkeypatch.setattr(Model, "__reduce__", lambda model: sent.append(model) or reduce(model))
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        eddies.scan(samples.triangles(), executor=pool)
    assert len(sent) == 2


def test_a_dask_worker_gets_the_flow_at_most_once(cluster):
    def fetched(dask_worker):
        entries = dask_worker.transfer_incoming_log
        return sum("eddies-data" in str(key) for entry in entries for key in entry["keys"])

    before = cluster.run(fetched)
    eddies.scan(samples.random_network(0, 6), executor=cluster)
    after = cluster.run(fetched)
    assert any(after.values())
    assert all(count - before[worker] <= 1 for worker, count in after.items())


def test_a_dask_worker_may_die_on_the_way(cluster):
    flow, workers = samples.random_network(0, 4, size=300).flow(), cluster.run(os.getpid)
    killed_at = []

    def kill_one(done, total):
        if done and not killed_at:
            os.kill(min(workers.values()), 9)
            killed_at.append(done / total)

    remote = eddies.find_modules(flow, trials=64, executor=cluster, progress=kill_one)
    assert killed_at[0] < 1
    samples.assert_same(remote, eddies.find_modules(flow, trials=64))
    cluster.wait_for_workers(2, timeout=60)


def test_an_interrupt_cancels_the_waiting_work():
    futures = []

    class Stuck(Executor):
        def submit(self, *_):
            futures.append(Future())
            return futures[-1]

    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        eddies.find_modules(samples.triangles(), executor=Stuck(), progress=interrupt)
    assert futures
    assert all(future.cancelled() for future in futures)
