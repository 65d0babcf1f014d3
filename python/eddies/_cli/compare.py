"""The command that compares two results."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import chain
from typing import Any

from eddies._cli import values
from eddies._cli.given import KEYS, PLACES, RESULTS, as_cells, read_table
from eddies._cli.output import JSON, print_json
from eddies._cli.parser import SWITCH, Commands, Option, Options, add_command, given
from eddies._cli.reading import read_any
from eddies._columns import label_column
from eddies._errors import InputError
from eddies._formats import extension_of
from eddies._lazy import pl
from eddies._output.text import as_text, cells
from eddies._results.cover import Cover
from eddies._results.partition import Partition
from eddies._results.partition.hierarchy import MAIN
from eddies.compare import element_similarity, nmi
from eddies.compare._inputs import Comparable

_LEVELS = "which modules to compare: 1 (the top), -1 (the finest) or main"
_BOTH = [
    Option("level", values.level, _LEVELS, metavar="LEVEL"),
    Option("intersect", bool, "compare the common nodes when the files hold different ones"),
]
_NMI = Option(
    "overlapping", SWITCH, "whether to use the NMI for covers (default: if a side overlaps)"
)
_ELEMENTS = Option("alpha", float, "how far element-centric similarity looks (default 0.9)")


def register(commands: Commands) -> None:
    groups = {"measures": [*_BOTH, _NMI, _ELEMENTS], "output": [JSON]}
    add_command(commands, "compare", _compare, groups, {}).add_argument(
        "files",
        nargs=2,
        metavar="FILE",
        help="a .tree, .ftree, .clu, .eddies or .json result; a table with the columns node and "
        "path, module or community; or one community a line",
    )


def _nodes(side: Any) -> set[object]:
    return set(side if isinstance(side, dict) else getattr(side, "nodes", None) or chain(*side))


def _compare(options: Options) -> None:
    """Tell how alike two results are, by NMI and element-centric similarity."""
    is_main = options.level == MAIN
    a, b = (_side(path, is_main) for path in options.files)
    if _nodes(a).isdisjoint(_nodes(b)):
        a, b = (_side(path, is_main, by_node=True) for path in options.files)
    scores = {
        "nmi": nmi(a, b, **given(options, [*_BOTH, _NMI])),
        "element_similarity": element_similarity(a, b, **given(options, [*_BOTH, _ELEMENTS])),
    }
    if options.json:
        print_json(scores)
    else:
        print(f"NMI                         {scores['nmi']:.6f}")
        print(f"Element-centric similarity  {scores['element_similarity']:.6f}")


def _side(path: str, at_main_level: bool, by_node: bool = False) -> Comparable:
    """A result with its labels as text, so that files of any two formats align."""
    if extension_of(path) not in RESULTS:
        table = read_table(path)
        if table is None:
            return _from_lines(path)
        return _from_table(_by_node(table) if by_node else table, path)
    result = read_any(path)
    if not isinstance(result, Partition | Cover):
        raise InputError(f"{path} holds a {type(result).__name__}, not a partition or a cover")
    rows = result.to_polars()
    if at_main_level and isinstance(result, Partition):
        rows = rows.with_columns(path=result.to_polars("main")["module"])
    return _from_table(_by_node(as_cells(rows)) if by_node else as_cells(rows), path)


def _by_node(table: pl.DataFrame) -> pl.DataFrame:
    """Each node in the module with most of its flow. Of two sides, the left one."""
    if not {"node", "path", "flow"} <= set(table.columns):
        return table
    if "side" in table.columns:
        table = table.filter(side="left")
    flow = pl.col("flow").cast(pl.Float64, strict=False).sum()
    sums = table.group_by("node", "path", maintain_order=True).agg(flow)
    return sums.sort("flow", descending=True, maintain_order=True).unique(
        "node", keep="first", maintain_order=True
    )


def _from_table(table: pl.DataFrame, path: str) -> Comparable:
    place = next((name for name in PLACES if name in table.columns), None)
    if place is None or "node" not in table.columns:
        raise InputError(f"{path}: the table needs the columns node and path, module or community")
    columns = [name for name in KEYS if name in table.columns]
    keys = table["node"].to_list() if len(columns) == 1 else table.select(columns).rows()
    places = table[place].to_list()
    if place == "path" and None not in places and len(set(keys)) == len(keys):
        return {key: tuple(text.split(":")) for key, text in zip(keys, places, strict=True)}
    groups: dict[str | None, list[Hashable]] = {}
    for key, group in zip(keys, places, strict=True):
        groups.setdefault(group, []).append(key)
    groups.pop(None, None)
    return Cover(groups.values(), nodes=keys)


def _from_lines(path: str) -> Comparable:
    data = read_any(path, kind="hypergraph", header=False)
    groups = list(data.edges.values())
    if {len(group) for group in groups} <= {1, 2}:
        raise InputError(
            f"{path}: these rows could be communities, or nodes with their modules; "
            "for the latter, make it a .csv file with the header node,module"
        )
    text = dict(zip(data.nodes, as_text(cells(label_column("node", data.nodes))), strict=True))
    return [{text[node] for node in group} for group in groups]
