"""Results, flows and data as CSV, TSV and Parquet tables."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np

from eddies import _core
from eddies._columns import label_column
from eddies._data import Data
from eddies._data.forms import TableForm
from eddies._errors import InputError, warn
from eddies._flow import Flow, walk_of
from eddies._formats import writes
from eddies._labels import used
from eddies._lazy import pl
from eddies._output.text import File, as_text, cells, write_lines, write_rows

_Convert: TypeAlias = "Callable[[pl.Series], pl.Series]"

_NEEDS_QUOTES = r"^[\s#%]|\s$"
"""Labels that would be trimmed, or taken for a comment."""


@runtime_checkable
class _Tabular(Protocol):
    def to_polars(self) -> Any: ...


@writes(".csv", takes=(_Tabular, Data), options=("level",))
def write_csv(subject: Any, file: File, separator: str = ",", **options: Any) -> None:
    table = _table(subject, cells, **options)
    write_lines(file, separator.join(table.columns))
    texts = table.select(pl.col(pl.String))
    is_fragile = any(column.str.contains(_NEEDS_QUOTES).any() for column in texts)
    write_rows(file, table, separator, "non_numeric" if is_fragile else "necessary")


@writes(".tsv", takes=(_Tabular, Data), options=("level",))
def write_tsv(subject: Any, file: File, **options: Any) -> None:
    write_csv(subject, file, "\t", **options)


@writes(".parquet", takes=(_Tabular, Data), options=("level",))
def write_parquet(subject: Any, file: File, **options: Any) -> None:
    """Columns keep their types. Labels of mixed types become strings."""
    content = io.BytesIO()
    table = _table(subject, lambda it: as_text(it) if it.dtype == pl.Object else it, **options)
    table.write_parquet(content)
    file.write(content.getbuffer())


def _table(subject: Any, convert: _Convert, **options: Any) -> pl.DataFrame:
    """The subject's table. Links repeat their labels, so those are converted before they spread."""
    if isinstance(subject, Flow):
        sources, targets, flows = walk_of(subject).core.expand(False, _core.Job())
        states = subject.states
        ends = {"source": (states, sources), "target": (states, targets)}
        return _links(TableForm(ends, {"flow": flows}, []), convert)
    if isinstance(subject, Data):
        form = subject._table()
        if lost := np.count_nonzero(~used(subject.num_nodes, *form.nodes)):
            warn(f"a table has no row for isolated nodes ({lost:,} here); a .net file keeps them")
        return _links(form, convert)
    return pl.DataFrame([convert(column) for column in subject.to_polars(**options)])


def _links(form: TableForm, convert: _Convert) -> pl.DataFrame:
    columns = []
    for name, (labels, ids) in form.labelled.items():
        column = convert(label_column(name, labels))
        if column.n_unique() < len(labels):
            raise InputError(
                f"two labels in the column {name!r} would be written alike, as 1 and '1' are; "
                "a .net file keeps them apart"
            )
        columns.append(column.gather(ids))
    rows = len(columns[0])
    for name, value in form.values.items():
        column = pl.repeat(value, rows, eager=True) if isinstance(value, str) else pl.Series(value)
        columns.append(column.alias(name))
    return pl.DataFrame(columns)
