"""Covers of one set of nodes, in a saved file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from eddies._arrays import NONE
from eddies._results.cover import Cover
from eddies._results.members import Members
from eddies._saved.archive import Reader, Writer, require, typed
from eddies._saved.labels import (
    decode_labels,
    decode_names,
    decode_settings,
    encode_labels,
    encode_names,
    encode_settings,
)


def write_covers(writer: Writer, covers: Sequence[Cover]) -> dict[str, Any]:
    return {
        "nodes": encode_labels(covers[0].nodes),
        "names": encode_names(covers[0].names),
        "covers": [
            {
                "settings": encode_settings(cover.settings),
                "offsets": writer.array(cover._members.offsets, np.int64),
                "members": writer.array(cover._members.nodes, np.uint32),
                "core_of": writer.array(cover._members.core_of, np.uint32),
            }
            for cover in covers
        ],
    }


def read_covers(reader: Reader, stored: Mapping[str, Any]) -> list[Cover]:
    labels = decode_labels(stored["nodes"]), decode_names(stored["names"])
    entries = typed(stored["covers"], list, "the covers")
    require(entries, "it has no cover")
    return [
        Cover._from_members(
            _read_members(reader, entry, len(labels[0])),
            *labels,
            decode_settings(entry["settings"]),
        )
        for entry in entries
    ]


def _read_members(reader: Reader, stored: Mapping[str, Any], num_nodes: int) -> Members:
    nodes = reader.ids(stored["members"], num_nodes)
    offsets = reader.offsets(stored["offsets"], len(nodes))
    rows = len(offsets) - 1
    core_of = reader.ids(stored["core_of"], rows, optional=True)
    require(0 < len(core_of) <= rows or len(core_of) == rows, "the rows do not fit the communities")
    require((core_of[core_of != NONE] >= len(core_of)).all(), "a core is itself a community")
    return Members(offsets, nodes, core_of)
