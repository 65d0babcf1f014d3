"""Files of format version 2 still open, and hold all that they held when they were saved.

``expected.json`` has what ``described`` gave for each result before it was saved. Neither it nor
the files are ever written again.
"""

import json
from pathlib import Path

import pytest

import eddies
from eddies._results.partition import solution_of

FOLDER = Path(__file__).parent / "saved" / "v2"
NAMES = sorted(path.stem for path in FOLDER.glob("*.eddies"))


def columns(table):
    return table.to_dict(as_series=False)


def of_data(data):
    names = "nodes", "left", "right", "layers", "states", "edges", "weights", "directed", "names"
    found = {name: getattr(data, name) for name in names if hasattr(data, name)}
    return {"kind": type(data).__name__, "node_weights": data.node_weights, **found}


def of_partition(partition):
    flow, validation = partition.flow, partition.validation
    return {
        "assignments": dict(partition.assignments),
        "settings": partition.settings,
        "scores": [partition.score, partition.one_level_codelength, *partition.trial_scores],
        "module_names": dict(partition.module_names),
        "module_flows": columns(partition.module_table().select("path", "flow")),
        "labels": partition.labels(-1).tolist(),
        "data": of_data(flow.data),
        "link_flows": columns(flow.expand()),
        "trials": [
            it.tolist()
            for it in (
                *solution_of(partition).trials.leaves,
                *solution_of(partition).trials.parents,
            )
        ],
        "fixed": [it.tolist() for it in solution_of(partition).trials.fixed or ()],
        "validation": validation and columns(validation.to_polars()),
    }


def described(result):
    if isinstance(result, eddies.Partition):
        return of_partition(result)
    found = {"result": type(result).__name__, "table": columns(result.to_polars())}
    found |= {name: getattr(result, name, None) for name in ("settings", "level", "threshold")}
    return found | {"partitions": [of_partition(it) for it in partitions(result)]}


def partitions(result):
    if isinstance(result, eddies.Cover):
        return []
    return getattr(result, "partitions", None) or [getattr(result, "partition", result)]


def plain(value):
    """As JSON holds it. Labels are written out, so that their types show."""
    if isinstance(value, dict):
        return {repr(key): plain(it) for key, it in value.items()}
    if isinstance(value, list):
        return [plain(it) for it in value]
    return value if isinstance(value, float) else repr(value)


def assert_holds(found, expected, place):
    """A later release may add keys."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value, f"{place}[{key}]")
    elif isinstance(expected, list):
        for at, pair in enumerate(zip(found, expected, strict=True)):
            assert_holds(*pair, f"{place}[{at}]")
    else:
        assert found == pytest.approx(expected, abs=1e-10, nan_ok=True), place


@pytest.fixture(scope="module")
def expected():
    return json.loads((FOLDER / "expected.json").read_text())


def test_every_file_is_there(expected):
    assert sorted(expected) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_a_file_opens_whole(name, expected):
    result = eddies.load(FOLDER / f"{name}.eddies")
    assert_holds(plain(described(result)), expected[name], name)
    for partition in partitions(result):
        rescored = solution_of(partition).walk.score(
            solution_of(partition).objective, solution_of(partition).tree
        )
        assert rescored == pytest.approx(partition.score, abs=1e-10)
