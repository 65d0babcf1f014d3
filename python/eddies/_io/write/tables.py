"""Results, flows and data as CSV, TSV and Parquet tables."""

import io
import warnings
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
import polars as pl

from eddies import _core
from eddies._arrays import Ids
from eddies._columns import label_column
from eddies._data import BipartiteNetwork, Data, Hypergraph, MultilayerNetwork, StateNetwork
from eddies._data.components import used
from eddies._data.incidences import edges_of_sizes
from eddies._errors import EddiesWarning, InputError
from eddies._flow import Flow
from eddies._write.text import File, as_text, cells, write_lines, write_rows

_Convert = Callable[[pl.Series], pl.Series]
_Labelled = dict[str, tuple[Sequence[Hashable], Ids]]

_NEEDS_QUOTES = r"^[\s#%]|\s$"
"""Labels that would be trimmed, or taken for a comment."""


def write_csv(subject: Any, file: File, separator: str = ",") -> None:
    table = _table(subject, cells)
    write_lines(file, separator.join(table.columns))
    texts = table.select(pl.col(pl.String))
    is_fragile = any(column.str.contains(_NEEDS_QUOTES).any() for column in texts)
    write_rows(file, table, separator, "non_numeric" if is_fragile else "necessary")


def write_tsv(subject: Any, file: File) -> None:
    write_csv(subject, file, "\t")


def write_parquet(subject: Any, file: File) -> None:
    """Columns keep their types. Labels of mixed types become strings."""
    content = io.BytesIO()
    table = _table(subject, lambda column: as_text(column) if column.dtype == pl.Object else column)
    table.write_parquet(content)
    file.write(content.getbuffer())


def _table(subject: Any, convert: _Convert) -> pl.DataFrame:
    """The subject's table. Links repeat their labels, so those are converted before they spread."""
    if isinstance(subject, Flow):
        sources, targets, flows = subject._core.expand(False, _core.Job())
        states = subject.states
        ends: _Labelled = {"source": (states, sources), "target": (states, targets)}
        return _links(ends, {"flow": flows}, convert)
    if isinstance(subject, Data):
        return _data_table(subject, convert)
    return pl.DataFrame([convert(column) for column in subject.to_polars()])


def _links(ends: _Labelled, values: dict[str, Any], convert: _Convert) -> pl.DataFrame:
    columns = []
    for name, (labels, ids) in ends.items():
        column = convert(label_column(name, labels))
        if column.n_unique() < len(labels):
            raise InputError(
                f"two labels in the column {name!r} would be written alike, as 1 and '1' are; "
                "a .net file keeps them apart"
            )
        columns.append(column.gather(ids))
    return pl.DataFrame([*columns, *(pl.Series(*item) for item in values.items())])


def _data_table(data: Any, convert: _Convert) -> pl.DataFrame:
    """A row for each link or membership, under the column names that ``read`` knows."""
    arrays = data._arrays
    ends: _Labelled
    values: dict[str, Any]
    if isinstance(data, StateNetwork) or getattr(arrays, "inter", None) is not None:
        raise InputError("one table cannot hold states or inter-layer links; write a .net file")
    if isinstance(data, Hypergraph):
        edge_of = edges_of_sizes(np.diff(arrays.offsets)).ids
        ends = {"edge": (data.edge_ids, edge_of), "node": (data.nodes, arrays.members)}
        values = {"weight": arrays.member_weights, "edge_weight": arrays.edge_weights[edge_of]}
        node_ids = [arrays.members]
    elif isinstance(data, BipartiteNetwork):
        ends = {"left": (data.left, arrays.left), "right": (data.right, arrays.right)}
        values = {"weight": arrays.weights}
        node_ids = [arrays.left, arrays.right + arrays.num_left]
    else:
        links = data._links
        ends = (
            {"layer": (data.layers, arrays.layers)} if isinstance(data, MultilayerNetwork) else {}
        )
        ends |= {"source": (data.nodes, links.sources), "target": (data.nodes, links.targets)}
        values, node_ids = {"weight": links.weights}, [links.sources, links.targets]
        if links.directed:
            values["type"] = pl.repeat("directed", data.num_links, eager=True)
    if lost := np.count_nonzero(~used(data.num_nodes, *node_ids)):
        message = f"a table has no row for isolated nodes ({lost:,} here); a .net file keeps them"
        warnings.warn(message, EddiesWarning, stacklevel=2)
    return _links(ends, values, convert)
