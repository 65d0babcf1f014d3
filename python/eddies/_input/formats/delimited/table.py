"""The rows of a file as a table."""

from collections.abc import Hashable, Sequence

from eddies._arrays import NONE, Floats
from eddies._errors import InputError
from eddies._input.files.grid import Grid
from eddies._input.forms.members import Incidences
from eddies._input.forms.table import Sample, Table
from eddies._input.numerals import is_number
from eddies._input.roles.is_matrix import MAX_TITLES
from eddies._input.roles.papers import database_of, is_export, paper_members
from eddies._input.spelling import unguarded
from eddies._labels import Column


class TextTable(Table):
    """The rows below a header, or without one, where columns go by position."""

    def __init__(self, grid: Grid, names: list[str] | None) -> None:
        if not len(grid):
            raise InputError("the file has no rows of data")
        self.grid = grid
        self.request = grid.request
        self.names: Sequence[Hashable] = names or range(int(grid.widths.max()))
        if not database_of(self.names):  # Their rows may end in fields without a name.
            grid.require(f"at most the header's {len(self.names)} fields", 1, len(self.names))

    def __len__(self) -> int:
        return len(self.grid)

    def head(self, count: int) -> Sample:
        return self.grid.sample[:count]

    def texts(self, column: int) -> list[str]:
        labels, ids = self.grid.raw_cells(column)
        return [str(labels[id]) if id != NONE else "" for id in ids.tolist()]

    def labels(self, columns: list[int]) -> list[Column]:
        found = unguarded(self.grid.cells(*columns), self.source)
        is_named_pair = len(columns) == 2 and not isinstance(self.names, range)
        if is_named_pair and all(self.names[at] in found[0].labels for at in columns):
            first, second = (found[0].labels.index(self.names[at]) for at in columns)
            repeated = (found[0].ids == first) & (found[1].ids == second)
            self.grid.refuse(repeated, "the header is repeated")
        return found

    def weights(self, column: int) -> Floats:
        may_lack = isinstance(self.names, range) and not self.request.skips_weights
        return self.grid.weights(column, default=1.0 if may_lack else None)

    def is_numeric(self, column: int) -> bool:
        cells = [row[column] for row in self.grid.sample if len(row) > column and row[column]]
        return sum(map(is_number, cells)) * 2 > len(cells)

    def place(self, row: int) -> str:
        return self.grid.text.place(self.grid.offset(row))


def find_export(grid: Grid) -> Incidences | None:
    """The papers' authors, if a row names the columns of a database's export."""
    for at, row in enumerate(grid.sample[:MAX_TITLES]):
        if database := database_of(row):
            table = TextTable(grid.after(at + 1), row)
            if database == "pubmed" and not is_export(table):
                return None
            grid.request.source.drop("title lines", at)
            grid.request.source.format = grid.request.source.format or database
            return paper_members(table)
    return None
