"""Partitions of one set of states, in a saved file."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from eddies._arrays import NONE, Ids, Tree
from eddies._data.forms import Stored
from eddies._errors import TooLargeError
from eddies._flow import Flow, States, Walk
from eddies._options import choice, finite, integer, resolved
from eddies._options.objectives import named
from eddies._results.partition import Partition, Solution, Trials, solution_of
from eddies._results.partition.hierarchy import Hierarchy, ModuleFlows
from eddies._results.partition.solution import Changes
from eddies._saved.archive import Reader, Writer, require, typed
from eddies._saved.data import read_data, write_data
from eddies._saved.labels import (
    decode_labels,
    decode_names,
    decode_settings,
    encode_labels,
    encode_names,
)

MAX_DEPTH = 1_000
MAX_VISITS = 1e100
"""The visit rates in another program's file need not sum to 1, but sums of them must be finite."""


def write_partitions(writer: Writer, partitions: Sequence[Partition]) -> dict[str, Any]:
    """The data and the states are shared, so they are written once."""
    first = solution_of(partitions[0])
    flow, states = first.flow if first.has_links else None, first.states
    return {
        "data": None if flow is None else write_data(writer, flow.data),
        "states": {
            "nodes": writer.array(states.nodes, np.uint32),
            "tags": writer.array(states.tags, np.uint32),
            "labels": _write_labels(states) if flow is None else None,
            **({} if states.order is None else {"order": writer.array(states.order, np.uint32)}),
        },
        "partitions": [_write_partition(writer, partition) for partition in partitions],
    }


def _write_labels(states: States) -> dict[str, Any]:
    return {
        "kind": states.kind,
        "nodes": encode_labels(states.labels),
        "tags": encode_labels(states.tag_labels),
        "names": encode_names(states.names),
        "num_left": int(states.num_left),
    }


def _write_partition(writer: Writer, partition: Partition) -> dict[str, Any]:
    solution = solution_of(partition)
    _check_depth(solution.hierarchy)
    metadata = solution.objective.metadata
    return {
        "flow_options": solution.flow.options if solution.has_links else None,
        "objective": solution.objective.settings(),
        **({} if metadata is None else {"metadata": writer.array(metadata, np.uint32)}),
        "score": _unless_nan(partition.score),
        "one_level_codelength": _unless_nan(partition.one_level_codelength),
        "has_flow": writer.array(solution.states.has_flow, np.uint8),
        "module_of": writer.array(solution.tree.module_of, np.uint32),
        "parents": writer.array(solution.tree.parents, np.uint32),
        "flows": writer.arrays(solution.flows, np.float64),
        **_write_names(writer, solution.names),
        **_write_history(writer, solution),
        "trials": _write_trials(writer, solution.trials),
    }


def _write_names(writer: Writer, names: Mapping[int, Hashable]) -> dict[str, Any]:
    if not names:
        return {}
    modules = writer.array(list(names), np.uint32)
    return {"module_names": {"modules": modules, "names": encode_labels(names.values())}}


def _read_names(reader: Reader, stored: Stored | None, num_modules: int) -> dict[int, Hashable]:
    if stored is None:
        return {}
    names = decode_labels(stored["names"], distinct=False)
    modules = reader.ids(stored["modules"], num_modules, len(names))
    return dict(zip(modules.tolist(), names, strict=True))


def _write_history(writer: Writer, solution: Solution) -> dict[str, Any]:
    stored = {"ids": writer.array(solution.ids, np.uint64), "next_id": solution.next_id}
    if solution.changes is None:
        return stored
    first_new, *columns = solution.changes
    arrays = (writer.array(column, column.dtype.type) for column in map(np.asarray, columns))
    return stored | {"changes": dict(zip(Changes._fields, (first_new, *arrays), strict=True))}


def _read_history(reader: Reader, stored: Stored, solution: Solution) -> Solution:
    """Before version 3, each module had its number as its id."""
    if "ids" not in stored:
        return solution
    every = ids = reader.array(stored["ids"], np.uint64, len(solution.ids))
    next_id, changes = integer("the next id", stored["next_id"], 1, 2**63 - 1), None
    if (kept := stored.get("changes")) is not None:
        gone = reader.array(kept["gone"], np.uint64)
        every = np.append(ids, gone)
        changes = Changes(
            integer("the first new id", kept["first_new"], 1, next_id),
            reader.array(kept["added"], np.uint64, len(every)),
            reader.array(kept["removed"], np.uint64, len(every)),
            gone,
            reader.array(kept["gone_levels"], np.uint32, len(gone)),
            reader.array(kept["gone_leaves"], np.uint8, len(gone)),
        )
    require(every.max() < next_id and len(np.unique(every)) == len(every), "an id is used twice")
    return solution.tracked(ids, next_id, changes)


def _write_trials(writer: Writer, trials: Trials) -> dict[str, Any]:
    leaves = [np.unique(modules, return_inverse=True)[1] for modules in trials.leaves]
    stored: dict[str, Any] = {
        "settings": dict(trials.settings),
        "scores": writer.array(trials.scores, np.float64),
        "leaves": writer.array(leaves, np.uint32),
    }
    if trials.parents:
        # The kept trials' modules, one trial after the other, and which of them are in `leaves`.
        sizes = list(map(len, trials.parents))
        counts = [np.bincount(it, minlength=n) for it, n in zip(trials.leaves, sizes, strict=True)]
        stored["nesting"] = {
            "offsets": writer.array(np.cumsum([0, *sizes]), np.int64),
            "parents": writer.array(np.concatenate(trials.parents), np.uint32),
            "has_states": writer.array(np.concatenate(counts) > 0, np.uint8),
        }
    if trials.fixed is not None:
        stored["fixed"] = writer.arrays(trials.fixed, np.uint32)
    return stored


def _unless_nan(number: float) -> float | None:
    return None if math.isnan(number) else number


def _or_nan(stored: object) -> float:
    return math.nan if stored is None else finite("a score", stored)


def _check_depth(hierarchy: Hierarchy) -> None:
    if hierarchy.depth > MAX_DEPTH:
        raise TooLargeError(f"a saved hierarchy can be {MAX_DEPTH:,} deep, not {hierarchy.depth:,}")


def read_partitions(reader: Reader, stored: Stored) -> list[Partition]:
    entries = typed(stored["partitions"], list, "the partitions")
    require(entries, "it has no partition")
    nodes = reader.array(stored["states"]["nodes"], np.uint32)
    ids = nodes, reader.array(stored["states"]["tags"], np.uint32, len(nodes)), nodes != NONE
    data = None if stored["data"] is None else read_data(reader, stored["data"])
    if data is None:
        shared = _read_labels(stored["states"]["labels"], ids)
    else:
        shared = data._states(resolved(data._WALK, entries[0]["flow_options"]), ids)
    if "order" in stored["states"]:
        order = reader.ids(stored["states"]["order"], shared.num_nodes, shared.num_nodes)
        require(len(np.unique(order)) == len(order), "the order of the nodes repeats one")
        shared = replace(shared, order=order)
    _check_states(shared)

    partitions = []
    for entry in entries:
        states = replace(shared, has_flow=reader.array(entry["has_flow"], np.uint8, len(nodes)) > 0)
        require(states.has_flow.any(), "no state has flow")
        flow = None if data is None else Flow(Walk(data, entry["flow_options"], states))
        partitions.append(_read_partition(reader, entry, states, flow))
    return partitions


def _read_labels(stored: Stored, ids: tuple[Any, Any, Any]) -> States:
    labels = decode_labels(stored["nodes"], distinct=False)
    return States(
        choice("the kind of state", stored["kind"], ("node", "layer", "side", "state")),
        *ids,
        labels,
        decode_labels(stored["tags"]),
        decode_names(stored["names"]),
        integer("the size of the left side", stored["num_left"], 0, len(labels)),
    )


def _check_states(states: States) -> None:
    require(states.num_nodes, "it has no nodes")
    require((states.nodes < len(states.labels)).all(), "a state has an unknown node")
    require((states.tags[states.tags != NONE] < len(states.tag_labels)).all(), "a tag is unknown")
    counts = np.bincount(states.nodes, minlength=states.num_nodes)
    require(counts[: states.num_nodes].all(), "a node has no state")
    require(states.kind != "state" or len(states.tag_labels) == len(states), "a state has no label")


def _read_partition(reader: Reader, stored: Stored, states: States, flow: Flow | None) -> Partition:
    parents, count = reader.array(stored["parents"], np.uint32), len(states)
    tree = Tree(reader.ids(stored["module_of"], len(parents), count), parents)
    _check_tree(tree)
    lengths = dict.fromkeys(ModuleFlows._fields, len(parents)) | {"visits": count}
    flows = [reader.array(stored["flows"][name], np.float64, n) for name, n in lengths.items()]
    require(not (np.abs(flows[0]) > MAX_VISITS).any(), "a visit rate is out of range")
    metadata = reader.ids(stored["metadata"], count, count) if "metadata" in stored else None
    solution = Solution(
        flow or states,
        tree,
        named(**stored["objective"]).coding(metadata),
        _or_nan(stored["score"]),
        _read_trials(reader, stored["trials"], count),
        ModuleFlows(*flows),
        _or_nan(stored["one_level_codelength"]),
    )
    names = _read_names(reader, stored.get("module_names"), len(parents))
    return Partition(_read_history(reader, stored, solution).renamed(names))


def _check_tree(tree: Tree) -> None:
    """It must be what ``Hierarchy`` takes: depth first, with no empty module."""
    require(_is_depth_first(tree.parents), "the modules are not in depth-first order")
    hierarchy = Hierarchy(tree)
    _check_depth(hierarchy)
    require(hierarchy.totals(np.ones(len(tree.module_of))).all(), "a module is empty")


def _is_depth_first(parents: Ids) -> bool:
    open_modules = [NONE]
    for module, parent in enumerate(parents.tolist()):
        while open_modules and open_modules[-1] != parent:
            open_modules.pop()
        if not open_modules:
            return False
        open_modules.append(module)
    return True


def _read_nesting(
    reader: Reader, stored: Stored | None, leaves: list[Ids]
) -> tuple[list[Ids], list[Ids]]:
    """Each kept trial's leaf modules, by their numbers in its tree, and that tree's parents."""
    if stored is None:
        return leaves, []
    parents = reader.array(stored["parents"], np.uint32)
    has_states = reader.array(stored["has_states"], np.uint8, len(parents))
    spans = pairwise(reader.offsets(stored["offsets"], len(parents)))
    trees = [
        Tree(np.flatnonzero(has_states[start:end]).astype(np.uint32)[ranks], parents[start:end])
        for ranks, (start, end) in zip(leaves, spans, strict=True)
    ]
    for tree in trees:
        _check_tree(tree)
    return [tree.module_of for tree in trees], [tree.parents for tree in trees]


def _read_trials(reader: Reader, stored: Stored, num_states: int) -> Trials:
    scores = reader.array(stored["scores"], np.float64)
    leaves = reader.ids(stored["leaves"], num_states)
    kept, extra = divmod(len(leaves), num_states)
    require(kept <= len(scores) and not extra, "the kept trials do not fit the states")
    trees = _read_nesting(reader, stored.get("nesting"), [*leaves.reshape(kept, num_states)])
    found = decode_settings(stored["settings"]), scores, *trees
    if "fixed" not in stored:
        return Trials(*found)
    module_of = reader.array(stored["fixed"]["module_of"], np.uint32, num_states)
    parents = reader.array(stored["fixed"]["parents"], np.uint32)
    require((module_of[module_of != NONE] < len(parents)).all(), "a fixed module is unknown")
    in_order = (parents == NONE) | (parents < np.arange(len(parents)))
    require(in_order.all(), "a fixed module comes before its parent")
    return Trials(*found, Tree(module_of, parents))
