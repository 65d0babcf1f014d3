"""UCINET's DL: one matrix or several, in full, by halves, or as lists of links or neighbours.

The reader of igraph takes neither UCINET's own header, nor two modes, nor several matrices.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from eddies._arrays import NONE, Floats
from eddies._errors import InputError
from eddies._input.files.text import Text
from eddies._input.formats.registry import reads
from eddies._input.forms.content import Content, Form
from eddies._input.forms.matrix import Matrix, claimed
from eddies._input.forms.rows import Rows, stacked
from eddies._input.numerals import is_number, parse_numbers
from eddies._input.request import Request
from eddies._input.roles.is_matrix import GAPS
from eddies._input.roles.matrices import matrix_content
from eddies._input.source import Source
from eddies._labels import INTEGER, Column, encode, positions
from eddies._options import show

_BANNER = re.compile(
    rb"\s*+dl[\s,:]++(?:(?:n[rcm]?|format)\s*=|n[rcm]?\s+\d+[\s,]+(?:n[rcm]|format|data|labels))",
    re.IGNORECASE,
)
_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_KEYWORD = re.compile(
    r'"[^"\n]*"|(?<![^\s,])(?:(?P<data>data[ \t]*(?::|\r?$))'
    r"|(?:(?P<axis>row|col|column|matrix|level)[ \t]++)?labels?[ \t=]*+(?P<labels>embedded:?|:)"
    r"|(?P<key>n[rcm]?|format|diagonal)(?P<mark>\s*+=\s*+|\s++)(?P<value>\w++))",
    re.IGNORECASE | re.MULTILINE,
)
_AXES = {"": "rc", "row": "r", "col": "c", "column": "c", "matrix": "m", "level": "m"}
_SHORT = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_SHORT |= {f"{word[0]}l{n}": f"{word}list{n}" for word in ("edge", "node") for n in (1, 2)}
_MISSING = 1e37
"""UCINET writes 1e38 for a missing value."""

_Lines: TypeAlias = list[tuple[int, list[str]]]


@dataclass
class _Header:
    """The keywords' values, and the listed and the embedded labels by axis: r, c or m."""

    values: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    embedded: str = ""

    @property
    def format(self) -> str:
        given = self.values.get("format", "fm")
        found = [name for name in _SHORT.values() if name.startswith(_SHORT.get(given, given))]
        if not found:
            raise InputError(
                f"the format must be one of {', '.join(_SHORT.values())}, not {show(given)}"
            )
        return found[0]

    def count(self, axis: str) -> int:
        word = self.values.get(f"n{axis}", "1" if axis == "m" else self.values.get("n", ""))
        if not INTEGER.fullmatch(word) or word == "0":
            raise InputError(f"expected N=, or NR= and NC=, with counts above 0, not {show(word)}")
        return int(word)

    def names(self, axis: str) -> list[str]:
        """Labels with blanks need no quotes if each has its own line."""
        text, count = self.labels.get(axis, ""), self.count(axis)
        lines = [line.strip(' \t\r,"') for line in text.split("\n") if line.strip()]
        names = lines if len(lines) == count else _words(text)
        if names and len(names) != count:
            raise InputError(f"the header lists {len(names):,} labels where it counts {count:,}")
        return names


@reads("dl", options=("unweighted", "sheet"), banner=_BANNER, suffixes=(".dl",))
def read_dl(text: Text, request: Request) -> Form:
    """A network, with a layer for each matrix if there are several; or two modes."""
    header, lines = _split(text.data.decode())
    is_list, is_half = "list" in header.format, "half" in header.format
    names = {axis: header.names(axis) for axis in "rcm"}
    has_two_modes = header.format.endswith("2") or header.count("r") != header.count("c")
    if "n" not in header.values and "list" not in header.format and not is_half:
        has_two_modes |= not names["r"] or names["r"] != names["c"]
    if has_two_modes and (is_half or header.format.endswith("1")):
        raise InputError(f"the format {header.format} needs as many rows as columns")
    if not has_two_modes:
        names["r"] = names["c"] = names["r"] or names["c"]
    matrices = (_lists if is_list else _grids)(header, lines, names, has_two_modes, request)
    titles = names["m"][: len(matrices)] or [*range(1, len(matrices) + 1)]
    if len(set(titles)) < len(titles):
        raise InputError(f"the matrices {show(titles)} need different labels")
    chosen = request.chosen_among([*map(str, titles)], "matrix")
    if (
        chosen is None
        and len(matrices) > 1
        and not has_two_modes
        and request.kind in (None, "multilayer")
    ):
        one = replace(request, kind="network")
        layers = (matrix_content(Matrix(it, is_half=is_half or None), one).rows for it in matrices)
        halves = (it._replace(directed=bool(it.directed)) for it in layers)
        return Content("multilayer", stacked(dict(zip(titles, halves, strict=True))))
    if chosen is None:
        advice = f"read {show(titles[0])}; choose among {show(titles)} with sheet="
        request.source.leave_out("other matrices", len(matrices) - 1, advice)
    entries = matrices[[*map(str, titles)].index(chosen) if chosen else 0]
    kind = request.kind_among(*("network",) * (not has_two_modes), "bipartite", "hypergraph")
    return matrix_content(Matrix(entries, is_half=is_half or None), replace(request, kind=kind))


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _split(text: str) -> tuple[_Header, _Lines]:
    """The header, and the number and the words of each line of data."""
    header, axes, at = _Header(), "", len(text) - len(text.lstrip()) + 2
    if text[:at].strip().lower() != "dl":
        raise InputError("line 1: expected DL")
    for match in _KEYWORD.finditer(text, at):
        if not match.lastgroup or (axes and match["key"] and "=" not in match["mark"]):
            continue
        between = text[at : match.start()]
        if not axes and between.strip(" \t\r\n,:"):
            line = text.count("\n", 0, match.start() - len(between.lstrip())) + 1
            raise InputError(f"line {line}: {show(between.strip())} is no keyword of DL")
        header.labels |= dict.fromkeys(axes, between)
        axes, at = _AXES[(match["axis"] or "").lower()] if match["labels"] else "", match.end()
        if match["data"]:
            lines = enumerate(map(_words, text[at:].split("\n")), text.count("\n", 0, at) + 1)
            return header, [(number, words) for number, words in lines if words]
        if match["key"]:
            header.values[match["key"].lower()] = match["value"].lower()
        elif match["labels"] != ":":
            header.embedded, axes = "".join({*header.embedded, *axes}), ""
    raise InputError("expected DATA: after the header")


def _values(words: list[str], lines: Sequence[int], request: Request) -> Floats:
    """The numbers in some words, each of which stands on one of the ``lines``. A gap is 0."""
    distinct, ids = encode(words, "value")

    def error(word: int, message: str) -> InputError:
        return InputError(f"line {lines[int((ids == word).argmax())]}: {message}")

    cells = [str(_MISSING if word in GAPS else word) for word in distinct]
    values = np.array(parse_numbers(cells, ".", False, error))[ids]
    is_gap = values >= _MISSING
    request.source.leave_out("missing values", is_gap.sum(), "write 0 where there is no link")
    return np.where(is_gap, 0, values)


def _axis(names: list[str], count: int, entries: int, source: Source) -> Column:
    """The label of each row, or of each column."""
    if not names:
        return Column(claimed(count, entries, first=1), np.arange(count, dtype=np.uint32))
    axis = encode([*map(int, names)] if all(map(INTEGER.fullmatch, names)) else names, "label")
    if len(axis.labels) < len(names):
        label = axis.labels[int(np.bincount(axis.ids).argmax())]
        source.warn(f"several nodes have the label {show(label)}, and were added up")
    return axis


def _grids(
    header: _Header,
    lines: _Lines,
    names: dict[str, list[str]],
    has_two_modes: bool,
    request: Request,
) -> list[Rows]:
    """Full matrices or their halves, whose values may run on over any number of lines."""
    height, width, count = map(header.count, "rcm")
    words = [word for _, some in lines for word in some]
    places = np.repeat([number for number, _ in lines], [len(some) for _, some in lines])
    has_diagonal = has_two_modes or not header.values.get("diagonal", "").startswith("a")
    cells = height * (height + 1) // 2 if "half" in header.format else height * width
    top, side = width * ("c" in header.embedded), int("r" in header.embedded)
    size = top + side * height + cells - height * (not has_diagonal)
    if len(words) != size * count or not size:
        raise InputError(
            f"the header promises {size * count:,} values and labels, and {len(words):,} follow"
        )
    offset = np.subtract.outer(np.arange(height), np.arange(-side, width))
    is_given = {"upperhalf": offset <= 0, "lowerhalf": offset >= 0}.get(
        header.format, offset == offset
    )
    is_given &= has_diagonal | (offset != 0)
    is_given[:, :side] = True
    rows, columns = np.nonzero(is_given)
    at = top + np.flatnonzero(columns >= side)
    rows, columns, firsts = (
        rows[at - top],
        columns[at - top] - side,
        top + np.flatnonzero(columns < side),
    )
    found = []
    for start in range(0, len(words), size):
        own = {"r": [words[it] for it in firsts + start], "c": words[start : start + top]}
        left = _axis(
            own["r"] or names["r"] or own["c"] * (not has_two_modes), height, cells, request.source
        )
        right = (
            _axis(own["c"] or names["c"], width, cells, request.source) if has_two_modes else left
        )
        if not has_two_modes and own["r"] and own["c"]:
            if sorted(own["r"]) != sorted(own["c"]):
                raise InputError(
                    "the rows and columns have different labels; write NR= and NC= for two modes"
                )
            right = Column(left.labels, positions([*map(str, own["c"])], [*map(str, left.labels)]))
        values = _values([words[it] for it in at + start], places[at + start].tolist(), request)
        kept = values != 0
        ends = [
            Column(left.labels, left.ids[rows[kept]]),
            Column(right.labels, right.ids[columns[kept]]),
        ]
        found.append(Rows(ends, values[kept]))
    return found


def _lists(
    header: _Header,
    lines: _Lines,
    names: dict[str, list[str]],
    has_two_modes: bool,
    request: Request,
) -> list[Rows]:
    """Lines of a link or of a node's neighbours. A line ``!`` ends a matrix."""
    ends: list[str] = []
    values: list[str] = []
    places: list[int] = []
    starts = [0]
    for number, (first, *rest) in lines:
        if first == "!" and not rest:
            starts.append(len(values))
            continue
        if "edge" in header.format and len(rest) > 2:
            raise InputError(
                f"line {number}: expected 'source target [weight]', not {show([first, *rest])}"
            )
        pairs = (
            [(*rest, "1")[:2]] if "edge" in header.format and rest else [(it, "1") for it in rest]
        )
        for target, value in pairs or [("", "0")]:  # A node without links is listed alone.
            ends += first, target
            values.append(value)
            places.append(number)
    starts += [len(values)] * (starts[-1] < len(values) or len(starts) == 1)
    if len(starts) - 1 != header.count("m"):
        raise InputError(
            f"the header promises {header.count('m'):,} matrices, "
            f"and {len(starts) - 1:,} follow, with ! between them"
        )
    claimed(max(map(header.count, "rc")) * header.count("m"), len(ends))
    weights, columns = _values(values, places, request), []
    for axis, step, words in (
        [("r", 1, ends[::2]), ("c", 1, ends[1::2])] if has_two_modes else [("r", 2, ends)]
    ):
        count, listed = header.count(axis), names[axis]
        is_embedded = axis in header.embedded or (not has_two_modes and bool(header.embedded))
        is_embedded |= not listed and not any(map(is_number, words))
        if is_embedded:
            listed = listed or [*dict.fromkeys(filter(None, words))]
        labels, ids = _axis(listed, count, len(words), request.source)
        place_of = {name: at for at, name in enumerate(listed)}
        found = [
            place_of.get(word, -1) if is_embedded or not INTEGER.fullmatch(word) else int(word) - 1
            for word in words
        ]
        for at, place in enumerate(found):
            if words[at] and not 0 <= place < count:
                raise InputError(
                    f"line {places[at // step]}: {show(words[at])} is not among "
                    f"the header's {count:,} nodes"
                )
        ids = np.append(ids, np.uint32(NONE))[found]
        columns += [Column(labels, ids[end::step]) for end in range(step)]
    parts = (start + np.flatnonzero(weights[start:end]) for start, end in pairwise(starts))
    return [
        Rows([Column(labels, ids[kept]) for labels, ids in columns], weights[kept])
        for kept in parts
    ]
