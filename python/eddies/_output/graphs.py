"""A partition's network with its modules, as GraphML and GEXF."""

from __future__ import annotations

import numpy as np

from eddies._columns import label_column
from eddies._data import MultilayerNetwork
from eddies._formats import writes
from eddies._lazy import pl
from eddies._output.text import File, as_text, told_apart, write_lines, write_rows
from eddies._results.partition import Partition, Solution, solution_of
from eddies._results.partition.hierarchy import Level
from eddies._results.partition.network import Links, hyperedge_table, links_of
from eddies._results.partition.tables import node_table

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_NOT_IN_XML = {chr(code): repr(chr(code))[1:-1] for code in [*range(0x20), 0xFFFE, 0xFFFF]}
_ESCAPES = _NOT_IN_XML | {mark: f"&#{ord(mark)};" for mark in '&<>"\t\n\r'}
_NO_NMTOKEN = r"&#\d+;|[^-.0-9:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u037D\u037F-\u1FFF\u3001-\uD7FF]|^$"
"""What GraphML's schema refuses in an id."""


@writes(".graphml", takes=Partition, options=("level",))
def write_graphml(partition: Partition, file: File, level: Level | None = None) -> None:
    vertices, links, direction = _network(solution_of(partition), level, _NO_NMTOKEN)
    write_lines(file, _DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    for owner, table in (("node", vertices.drop("id")), ("edge", links.drop("source", "target"))):
        key = '<key id="{0}" for="{owner}" attr.name="{0}" attr.type="{1}"/>'
        write_lines(file, *(key.format(*column, owner=owner) for column in _types(table, "int")))
    write_lines(file, f'<graph edgedefault="{direction}">')
    value = '<data key="{name}">{}</data>'
    _write(file, vertices, "<node", ["id"], ">", value, "</node>")
    _write(file, links, "<edge", ["source", "target"], ">", value, "</edge>")
    write_lines(file, "</graph>", "</graphml>")


@writes(".gexf", takes=Partition, options=("level",))
def write_gexf(partition: Partition, file: File, level: Level | None = None) -> None:
    vertices, links, direction = _network(solution_of(partition), level, "^$")
    write_lines(file, _DECLARATION, '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">')
    write_lines(file, f'<graph mode="static" defaultedgetype="{direction}">')
    parts = [
        ("node", vertices, ["id", "label"]),
        ("edge", links.with_row_index("id"), ["id", "source", "target", "weight"]),
    ]
    for owner, table, own in parts:
        types = _types(table.drop(own), "integer")
        keys = (f'<attribute id="{name}" title="{name}" type="{kind}"/>' for name, kind in types)
        write_lines(file, f'<attributes class="{owner}">', *keys, "</attributes>")
    value = '<attvalue for="{name}" value="{}"/>'
    for owner, table, own in parts:
        write_lines(file, f"<{owner}s>")
        _write(file, table, f"<{owner}", own, "><attvalues>", value, f"</attvalues></{owner}>")
        write_lines(file, f"</{owner}s>")
    write_lines(file, "</graph>", "</gexf>")


def _types(table: pl.DataFrame, whole: str) -> list[tuple[str, str]]:
    names = {pl.String: "string", pl.Float64: "double"}
    return [(column.name, names.get(type(column.dtype), whole)) for column in table]


def _write(
    file: File, table: pl.DataFrame, start: str, own: list[str], middle: str, value: str, end: str
) -> None:
    """An element for each row: its ``own`` columns in its tag, then a ``value`` for each other."""
    tag = [pl.format(f' {name}="{{}}"', name) for name in own]
    values = [pl.format(value.replace("{name}", name), name) for name in table.drop(own).columns]
    pieces = [pl.lit(start), *tag, pl.lit(middle), *values, pl.lit(end)]
    write_rows(file, table, line=pl.concat_str(pieces, ignore_nulls=True))


def _network(
    solution: Solution, level: Level | None, refused: str
) -> tuple[pl.DataFrame, pl.DataFrame, str]:
    """The vertices, the links with repeated ones summed, and their direction, as text for XML."""
    data = solution.flow.data
    links = links_of(data)
    vertices = _vertices(solution, links, level)
    # Ids that the format takes as they are come first, so that they keep their text.
    ids = vertices.select("vertex", "id").sort(pl.col("id").str.contains(refused), "vertex")
    texts = told_apart(ids["id"].str.replace_all(refused, "_"), "{}.{}", ids["vertex"])
    id_of = pl.col("source", "target").replace_strict(ids["vertex"], texts, return_dtype=pl.String)
    ends = [links.sources, links.targets]
    rows = pl.DataFrame([*(ends if links.directed else np.sort(ends, 0))], ["source", "target"])
    if isinstance(data, MultilayerNetwork):
        rows = rows.with_columns(_text(label_column("layer", data.layers))[data._arrays.layers])
    rows = rows.with_columns(weight=links.weights).group_by(rows.columns, maintain_order=True).sum()
    vertices = vertices.with_columns(id=texts.gather(ids["vertex"].arg_sort())).drop("vertex")
    return vertices, rows.with_columns(id_of), "directed" if links.directed else "undirected"


def _vertices(solution: Solution, links: Links, level: Level | None) -> pl.DataFrame:
    """The nodes' table, then any hyperedges. Gephi shows ``label``, and Cytoscape ``name``."""
    tables = [node_table(solution, level).with_row_index("vertex")]
    if has_edges := hasattr(solution.flow.data, "edge_ids"):
        tables.append(hyperedge_table(solution, links, level))
    labels = ("node", "name", "module_name")
    texts = [pl.DataFrame([_text(c) if c.name in labels else c for c in it]) for it in tables]
    table = pl.concat(texts, how="diagonal").drop("side", strict=False)
    node = pl.col("node").fill_null("None")
    name = pl.col("name").fill_null(node) if "name" in table else node
    paths = [*map(solution.hierarchy.path_text, range(len(solution.ids)))]
    ids = pl.col("path").replace_strict(paths, solution.ids.tolist())
    table = table.with_columns(id=node, node=node, name=name, label=name, module_id=ids)
    if has_edges or solution.states.kind == "side":
        is_right = pl.col("vertex") >= (solution.states.num_left or solution.states.num_nodes)
        table = table.with_columns(bipartite=is_right.cast(pl.Int64))
        if has_edges or table["id"].is_duplicated().any():
            prefixed = ("edge:" if has_edges else "right:") + node
            table = table.with_columns(id=pl.when(is_right).then(prefixed).otherwise(node))
    return table


def _text(labels: pl.Series) -> pl.Series:
    return as_text(labels).str.replace_many(_ESCAPES)
