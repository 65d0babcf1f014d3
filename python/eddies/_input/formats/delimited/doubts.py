"""Point out what rows without known names may hold besides what they were read as."""

import re
from collections import Counter
from itertools import chain, compress

import numpy as np

from eddies._arrays import Ids
from eddies._input.files.grid import Grid
from eddies._input.formats.delimited.unnamed import LINK_SUFFIXES
from eddies._input.forms.rows import Rows
from eddies._input.forms.table import Sample
from eddies._input.numerals import is_fraction, is_number
from eddies._input.roles.names import may_weigh, role_of
from eddies._input.roles.times import are_unix_times, is_date
from eddies._input.spelling import is_text
from eddies._labels import INTEGER, Column, used
from eddies._options import show

_FEW_ROWS = 5
"""Up to this many rows can show a pattern by chance."""
_YEAR = re.compile(r"(?:19|20)\d\d")


def warn_of_links(grid: Grid, rows: Rows, is_asked: bool) -> None:
    """Further fields, times in place of weights, a first row of counts, and damaged ids."""
    source, width, sample = grid.request.source, len(rows.columns), grid.sample
    if longer := np.count_nonzero(grid.widths > width + 1):
        source.warn(
            f"left out the fields after the weight in {longer:,} rows; name the columns' positions "
            "with columns=, or pass another kind=, or format='matrix' for a matrix"
        )
    weights = [row[width] for row in sample if len(row) > width and not grid.request.unweighted]
    if weights and all(map(INTEGER.fullmatch, weights)) and are_unix_times(weights):
        source.warn(
            f"the weights, such as {weights[0]}, look like times; "
            "pass columns={'weight': None} if they are"
        )
    names = grid.line_above().lstrip("#% ").split(grid.separator)
    has_names = grid.separator and len(names) == len(sample[0]) > width
    if weights and has_names and not may_weigh(names[width]):
        source.warn(
            f"took the column that a comment calls {show(names[width].strip())} for the weights; "
            "give each role's position with columns="
        )
    first, second = sample[0][:2]
    counts_links = width == 2 and len(grid) > _FEW_ROWS and second == str(len(grid) - 1)
    num_nodes = len(rows.columns[0].labels)
    if counts_links and INTEGER.fullmatch(first) and abs(int(first) - num_nodes) <= 2:
        source.warn(
            f"took {show(sample[0])} for a link; put # before it if it counts nodes and links"
        )
    is_open = width == 2 and grid.request.kind != "bipartite" and not is_asked
    if is_open and _weighs_by_ids(sample, rows):
        source.warn(
            "the weights look like the ids of the second column; pass format='contacts' for rows "
            "of 'time i j', kind='multilayer' for 'layer i j', or else format='links'"
        )
    _warn_of_strays(grid, rows.columns)


def _weighs_by_ids(sample: Sample, rows: Rows) -> bool:
    """Whether the second column shares its values with the third, and hardly with the first."""
    pairs = [row[1:3] for row in sample if len(row) > 2]
    if len({third for _, third in pairs}) < 20 or not all(a != b and b.isdigit() for a, b in pairs):
        return False
    (labels, sources), (_, targets) = rows.columns
    is_source, is_target = (used(len(labels), ids) for ids in (sources, targets))
    known = set(map(str, compress(labels, is_target)))
    are_ids = sum(third in known for _, third in pairs) > 0.9 * len(pairs)
    return are_ids and bool((is_source & is_target).sum() * 2 < is_source.sum())


def _warn_of_strays(grid: Grid, columns: list[Column]) -> None:
    """A few words or fractions among integer ids suggest a damaged row."""
    labels = columns[-1].labels
    columns = [column for column in columns if column.labels is labels]
    if not is_text(labels) or not any(INTEGER.fullmatch(str(label)) for label in labels[:100]):
        return
    strays = [at for at, label in enumerate(labels) if not str(label).lstrip("-").isdigit()]
    are_fractions = all(is_fraction(str(labels[at])) for at in strays)
    if strays and len(strays) * (2 if are_fractions else 4) <= len(labels):
        row = int(np.logical_or.reduce([column.ids == strays[0] for column in columns]).argmax())
        grid.request.source.warn(
            f"{grid.text.place(grid.offset(row))}: {show(labels[strays[0]])} is not a whole number "
            "like most labels, so all were read as text"
        )


def warn_of_hyperedges(grid: Grid, members: Column, sizes: Ids) -> None:
    """Rows that look like a table's cells, or like an adjacency list."""
    source, rows = grid.request.source, grid.sample
    is_table = len(rows) > 2 and len(set(map(len, rows))) == 1 and len(rows[0]) > 2
    filled = ([cell for cell in row if cell] for row in rows)
    if len(rows) > 2 and sum(len(set(c)) < len(c) for c in filled) * 2 >= len(rows):
        source.warn(
            "most rows repeat a member, as the cells of a table do; pass format='hyperedges' if "
            "each is a hyperedge, or format='matrix' for a matrix"
        )
    field, lasts = _attribute_field(rows), [row[-1] for row in rows if is_number(row[-1])]
    may_hold_blanks = not grid.separator and not any(is_number(row[0]) for row in rows)
    if may_hold_blanks and field != 2 and len(lasts) * 2 >= max(len(rows), 3):
        source.warn(
            f"the rows end in numbers, such as {show(lasts[0])}, which look like weights but "
            "became members; if each row is a link, put quotes around names with blanks and pass "
            "format='links', or else pass format='hyperedges'"
        )
    elif field or (grid.request.kind is None and grid.request.name.endswith(LINK_SUFFIXES)):
        doubt = "the file is named like a list of links, but each row became a hyperedge"
        if field:
            example = next(row[field] for row in rows if len(row) > field)
            doubt = f"field {field + 1} of the rows, such as {show(example)}, looks like a link's "
            doubt += "kind, time or weight, but became a member"
        source.warn(
            f"{doubt}; pass format='links' if each row starts with a link, with columns= for the "
            "fields' positions, or else format='hyperedges'"
        )
    if not _FEW_ROWS < len(sizes) <= len(members.labels) or is_table or not sizes.all():
        return
    firsts, counts = members.ids[np.cumsum(sizes) - sizes], np.bincount(members.ids)
    share_members = counts[counts > 1].sum() * 3 > len(members.ids)
    if len(np.unique(firsts)) == len(sizes) == len(members.labels) and len(np.unique(sizes)) > 2:
        source.warn(
            "each node opens one row, as in an adjacency list; pass format='hyperedges' if "
            "each row is a hyperedge, or load the file with networkx.read_adjlist"
        )
    elif counts[firsts].max() == 1 and share_members and is_text(members.labels):
        source.warn(
            f"each row opens with a label of its own, such as {members.show(0)}, which became a "
            "member; pass format='hyperedges' if it is one, or format='gmt' for a name, a "
            "description and the members"
        )


def _attribute_field(rows: Sample) -> int | None:
    """A position after the first two whose values are unlike those two's. Rows may lack it."""
    ends, widths = {cell for row in rows for cell in row[:2]}, sorted(map(len, rows))
    end_types = Counter(map(_type_of, ends))
    for field in range(2, min(widths[len(rows) * 19 // 20], 10)):
        having = [row for row in rows if len(row) > field]
        cells, is_many = {row[field] for row in having}, len(having) > _FEW_ROWS
        types = set(map(_type_of, cells))
        alike = sum(end_types[it] for it in types)
        is_unlike = len(types) == 1 and alike * 10 <= len(ends) if is_many else not alike
        # Small counts look like ids, but take far fewer values than the ends do.
        pairs = {(row[0], row[1]) for row in having}
        are_counts = types == {"number"} and len(cells) * 4 <= len({*chain(*pairs)})
        are_few = len(cells) * 8 <= len(pairs) and (are_counts or not cells & ends)
        is_constant = is_many and len(cells) == 1 and field < widths[len(rows) // 4]
        if all(cells) and len(having) > 1 and (is_unlike or are_few or is_constant):
            return field
    return None


def _type_of(cell: str) -> str:
    if not is_number(cell):
        return "date" if is_date(cell) else "word"
    return "time" if are_unix_times([cell]) else "year" if _YEAR.fullmatch(cell) else "number"


def warn_of_narrow_matrix(body: Grid, names: list[str]) -> None:
    """Distinct words beside one or two columns of numbers, under names that say nothing."""
    rows = body.sample
    if body.request.kind not in ("bipartite", "hypergraph") or any(map(role_of, names[1:])):
        return
    firsts = {row[0] for row in rows if not is_number(row[0])}
    if len(firsts) == len(body) > 1 and all(is_number(c) for row in rows for c in row[1:] if c):
        body.request.source.warn(
            f"took the numbers under {show(names[1:2])} for labels; pass format='table' if they "
            "are, or format='matrix' if they are a matrix's entries"
        )
