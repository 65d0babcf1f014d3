import io
import sys
from types import SimpleNamespace

import pytest

import eddies
from eddies._runtime import progress as _progress
from results import samples


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shown(monkeypatch, stream, *, quiet_seconds=0, **options):
    monkeypatch.setattr(_progress, "QUIET_SECONDS", quiet_seconds)
    monkeypatch.setattr(sys, "stderr", stream)
    eddies.find_modules(samples.triangles(), trials=7, **options)
    return stream.getvalue()


def test_long_work_shows_a_bar_in_a_terminal(monkeypatch):
    assert "/7" in shown(monkeypatch, Terminal())
    assert shown(monkeypatch, Terminal(), progress=False) == ""
    assert shown(monkeypatch, Terminal(), quiet_seconds=1000) == ""


def test_a_pipe_gets_no_bar_unless_it_is_asked_for(monkeypatch):
    assert shown(monkeypatch, io.StringIO()) == ""
    assert "7/7" in shown(monkeypatch, io.StringIO(), quiet_seconds=1000, progress=True)


def test_a_notebook_gets_a_bar(monkeypatch):
    ipython = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=object()))
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    assert "/7" in shown(monkeypatch, io.StringIO())


@pytest.mark.parametrize(
    ("options", "total"), [({"markov_time": [1, 2, 3], "trials": 4}, 12), ({"min_size": [2, 3]}, 2)]
)
def test_a_function_hears_a_scan_advance(options, total):
    heard = []
    eddies.scan(samples.hypergraph(), progress=lambda *step: heard.append(step), **options)
    assert heard == sorted(heard)
    assert heard[0] < heard[-1] == (total, total)
