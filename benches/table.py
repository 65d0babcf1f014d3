"""A table of results, printed as Markdown."""

from dataclasses import dataclass, field
from typing import TypeAlias

Cell: TypeAlias = str | int | float | None
Row: TypeAlias = dict[str, Cell]


class Score(float):
    """A codelength, stability or similarity: printed to six decimals, not to three digits."""


@dataclass
class Table:
    """Rows map column headings to cells. A cell that is missing or None stays blank."""

    title: str
    rows: list[Row] = field(default_factory=list)
    note: str = ""

    def markdown(self) -> str:
        columns = list(dict.fromkeys(column for row in self.rows for column in row))
        rules = [
            "---" if any(isinstance(row.get(column), str) for row in self.rows) else "--:"
            for column in columns
        ]
        body = [[_text(row.get(column)) for column in columns] for row in self.rows]
        grid = "\n".join(f"| {' | '.join(cells)} |" for cells in [columns, rules, *body])
        return "\n\n".join(part for part in (f"### {self.title}", grid, self.note) if part) + "\n"


def _text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return cell.replace("|", r"\|")
    if isinstance(cell, Score):
        return f"{cell:.6f}"
    return f"{cell:,.0f}" if isinstance(cell, int) or abs(cell) >= 100 else f"{cell:.3g}"
