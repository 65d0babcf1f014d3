"""Files of format version 3 still open, and hold all that they held when they were saved.

``expected.json`` has what ``described`` gave for each result before it was saved. Neither it nor
the files are ever written again.
"""

import json
from pathlib import Path

import pytest

import eddies
from eddies._results.partition import solution_of
from results import test_version_2
from results.test_version_2 import assert_holds, columns, partitions, plain

SAVED = Path(__file__).parent / "saved"
NAMES = sorted(path.stem for path in (SAVED / "v3").glob("*.eddies"))


def of_history(partition):
    found = {"ids": partition.module_ids, "next_id": solution_of(partition).next_id}
    if solution_of(partition).changes is None:
        return found
    return found | {level: columns(partition.changes(level)) for level in (None, 1, -1)}


def described(result):
    histories = [of_history(partition) for partition in partitions(result)]
    return test_version_2.described(result) | {"histories": histories}


@pytest.fixture(scope="module")
def expected():
    return json.loads((SAVED / "v3" / "expected.json").read_text())


def test_every_file_is_there(expected):
    assert sorted(expected) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_a_file_opens_whole(name, expected):
    result = eddies.load(SAVED / "v3" / f"{name}.eddies")
    assert_holds(plain(described(result)), expected[name], name)
    for solution in map(solution_of, partitions(result)):
        rescored = solution.walk.score(solution.objective, solution.tree)
        assert rescored == pytest.approx(solution.score, abs=1e-10)


@pytest.mark.parametrize("name", ["v1/multilayer", "v2/constraints", "v2/selected", "v3/updated"])
def test_a_partition_of_any_version_can_be_updated(name):
    old = eddies.load(SAVED / f"{name}.eddies")
    new = eddies.update(old, old.flow.data)
    assert (new.module_ids, new.module_names) == (old.module_ids, old.module_names)
    assert new.assignments == old.assignments
