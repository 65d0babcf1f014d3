"""Covers of one set of nodes, in a saved file."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from eddies._arrays import NONE
from eddies._data.forms import Stored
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


def read_covers(reader: Reader, stored: Stored) -> list[Cover]:
    nodes, names = decode_labels(stored["nodes"]), decode_names(stored["names"])
    entries = typed(stored["covers"], list, "the covers")
    require(entries, "it has no cover")
    return [_read_cover(reader, entry, nodes, names) for entry in entries]


def _read_cover(
    reader: Reader, stored: Stored, nodes: tuple[Hashable, ...], names: dict[Hashable, str]
) -> Cover:
    members = reader.ids(stored["members"], len(nodes))
    offsets = reader.offsets(stored["offsets"], len(members))
    rows = len(offsets) - 1
    core_of = reader.ids(stored["core_of"], rows, optional=True)
    require(0 < len(core_of) <= rows or len(core_of) == rows, "the rows do not fit the communities")
    require((core_of[core_of != NONE] >= len(core_of)).all(), "a core is itself a community")
    settings = decode_settings(stored["settings"])
    return Cover._from_members(Members(offsets, members, core_of), nodes, names, settings)
