"""Which measurements the benchmarks take, and which they borrow."""

from itertools import count

from benches import harness, ours, peers
from benches.measure import Measurement


def test_repeats_are_measured_anew_and_only_peers_are_borrowed(tmp_path, monkeypatch):
    ticks = count(1)
    monkeypatch.setattr(harness, "measure", lambda *_, **__: Measurement(next(ticks), 0, 0))
    first = harness.Bench(tmp_path)
    assert [first.ours(ours.find_modules, seed=1).seconds for _ in range(2)] == [1, 2]
    assert first.peer(peers.infomap, seed=1).seconds == 3
    assert len(first.taken) == 3

    second = harness.Bench(tmp_path, earlier=first.taken)
    assert second.peer(peers.infomap, seed=1).seconds == 3
    assert second.ours(ours.find_modules, seed=1).seconds == 4
