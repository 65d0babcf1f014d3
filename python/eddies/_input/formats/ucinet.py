"""UCINET's DL: one matrix or several, in full, by halves, or as lists of links or neighbours.

The reader of igraph takes neither UCINET's own header, nor two modes, nor several matrices.
"""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from eddies._arrays import Floats
from eddies._errors import InputError
from eddies._input.files.text import Text
from eddies._input.formats.registry import reads
from eddies._input.forms.content import Content, Form
from eddies._input.forms.matrix import Matrix, claimed, dense_entries, named_axis
from eddies._input.forms.rows import Rows, stacked
from eddies._input.numerals import GAPS, is_number, parse_numbers
from eddies._input.request import Request
from eddies._input.roles.matrices import matrix_content
from eddies._input.source import Source
from eddies._labels import INTEGER, Column, encode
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
_SHORT["nl1b"] = "nodelist1b"
_MISSING = 1e37
"""UCINET writes 1e38 for a missing value."""

_Lines: TypeAlias = list[tuple[int, list[str]]]
"""The number and the words of each line."""


@dataclass
class _Header:
    """The keywords' values, and the listed and the embedded labels by axis: r, c or m."""

    request: Request
    values: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)
    titles: list[str] = field(default_factory=list)
    """The embedded labels of the matrices."""
    has_two_modes: bool = False

    @cached_property
    def format(self) -> str:
        given, known = self.values.get("format", "fm"), _SHORT.values()
        for name in known:
            if name.startswith(_SHORT.get(given, given)):
                return name
        raise InputError(f"the format must be one of {', '.join(known)}, not {show(given)}")

    def find_modes(self, lefts: list[str], rights: list[str]) -> None:
        """Settle ``has_two_modes``. Of a square matrix, the labels say more than N= or NR= do."""
        is_oblong, kind = self.count("r") != self.count("c"), self.request.kind
        if is_oblong and not self.format.endswith(("2", "matrix")):
            raise InputError(f"the format {self.format} needs as many rows as columns")
        fold = str.casefold if "n" in self.values else str
        rows, columns = ({*map(fold, names)} for names in (lefts, rights))
        if "n" in self.values and not kind and rights == [str(it + 1) for it in range(len(rights))]:
            columns = rows
        if is_oblong or self.format != "fullmatrix":
            self.has_two_modes = is_oblong or self.format.endswith("2")
        elif kind in ("network", "multilayer") or (rows and rows == columns):
            self.has_two_modes = False
        elif "n" in self.values and rows & columns and kind is None:
            self.request.source.warn(
                "the columns' labels differ from the rows', and were left out; pass kind='network' "
                "if they are the same nodes in the same order, or kind='bipartite' if not"
            )
        else:
            self.has_two_modes = "n" not in self.values or bool(rows and columns)

    def count(self, axis: str) -> int:
        word = self.values.get(f"n{axis}", "1" if axis == "m" else self.values.get("n", ""))
        if not INTEGER.fullmatch(word) or word == "0":
            raise InputError(f"expected N=, or NR= and NC=, with counts above 0, not {show(word)}")
        return int(word)

    def names(self, axis: str) -> list[str]:
        """The listed labels. Those with blanks need no quotes if each has its own line."""
        text, count = self.labels.get(axis, ""), self.count(axis)
        lines = [line.strip(' \t\r,"') for line in text.split("\n") if line.strip()]
        names = lines if len(lines) == count else _words(text)
        if names and len(names) != count:
            raise InputError(f"the header lists {len(names):,} labels where it counts {count:,}")
        return names

    def axis(self, axis: str, names: list[str]) -> Column:
        """The label of each row, or of each column. Without ``names`` they count from 1."""
        if not names:
            labels = range(1, self.count(axis) + 1)
            return Column(labels, np.arange(len(labels), dtype=np.uint32))
        return named_axis(names, "rows" if axis == "r" else "columns", self.request.source)


@reads("dl", options=("unweighted", "sheet"), banner=_BANNER, suffixes=(".dl",))
def read_dl(text: Text, request: Request) -> Form:
    """A network, with a layer for each matrix if there are several; or two modes."""
    header = _Header(request)
    lines = _data_lines(text.data.decode(), header)
    found = (_lists if "list" in header.format else _grids)(header, lines)
    titles: Sequence[Hashable] = header.titles or header.names("m") or range(1, len(found) + 1)
    is_half = "half" in header.format or None
    matrices = {title: Matrix(it, is_half=is_half) for title, it in zip(titles, found, strict=True)}
    if len(matrices) < len(found):
        raise InputError(f"the matrices {show(titles)} need different labels")
    by_name = {str(title): matrix for title, matrix in matrices.items()}
    chosen = request.chosen_among(list(by_name), "matrix")
    may_be_layers = not header.has_two_modes and request.kind in (None, "multilayer")
    if chosen is None and len(found) > 1 and may_be_layers:
        one = replace(request, kind="network")
        layers = {title: matrix_content(it, one).rows for title, it in matrices.items()}
        return Content("multilayer", stacked(layers))
    if chosen is None:
        advice = f"read {show(titles[0])}; choose among {show(list(by_name))} with sheet="
        request.source.leave_out("other matrices", len(found) - 1, advice)
    kind = request.kind_among(*("network",) * (not header.has_two_modes), "bipartite", "hypergraph")
    return matrix_content(by_name[chosen or str(titles[0])], replace(request, kind=kind))


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _data_lines(text: str, header: _Header) -> _Lines:
    """The lines below ``DATA:``. What stands above it goes into the ``header``."""
    axes, at = "", len(text) - len(text.lstrip()) + len("dl")
    if text[:at].strip().lower() != "dl":
        raise InputError("line 1: expected DL")
    for match in _KEYWORD.finditer(text, at):
        is_label = not match.lastgroup or (axes and match["key"] and "=" not in match["mark"])
        if is_label:
            continue
        between = text[at : match.start()]
        if not axes and between.strip(" \t\r\n,:"):
            line = text.count("\n", 0, match.start() - len(between.lstrip())) + 1
            raise InputError(f"line {line}: {show(between.strip())} is no keyword of DL")
        header.labels |= dict.fromkeys(axes, between)
        axes, at = _AXES[(match["axis"] or "").lower()] if match["labels"] else "", match.end()
        if match["data"]:
            lines = enumerate(map(_words, text[at:].split("\n")), text.count("\n", 0, at) + 1)
            return [(number, words) for number, words in lines if words]
        if match["key"]:
            header.values[match["key"].lower()] = match["value"].lower()
        elif match["labels"] != ":":
            header.embedded.update(axes)
            axes = ""
    raise InputError("expected DATA: after the header")


def _values(words: list[str], lines: Sequence[int], source: Source) -> Floats:
    """The numbers in some words, each of which stands on one of the ``lines``. A gap is 0."""
    distinct, ids = encode(words, "value")

    def error(word: int, message: str) -> InputError:
        return InputError(f"line {lines[int((ids == word).argmax())]}: {message}")

    cells = [str(_MISSING if word in GAPS else word) for word in distinct]
    values = np.array(parse_numbers(cells, ".", False, error))[ids]
    is_gap = values >= _MISSING
    source.leave_out("missing values", is_gap.sum(), "write 0 where there is no link")
    return np.where(is_gap, 0, values)


def _grids(header: _Header, lines: _Lines) -> list[Rows]:
    """Full matrices or their halves, whose values may run on over any number of lines."""
    height, width, count = map(header.count, "rcm")
    words = [word for _, some in lines for word in some]
    places = [number for number, some in lines for _ in some]
    lacks_diagonal = header.values.get("diagonal") == "absent" and height == width
    top, side = width * ("c" in header.embedded), int("r" in header.embedded)
    title = int("m" in header.embedded)
    cells = height * (height + 1) // 2 if "half" in header.format else height * width
    size = title + top + side * height + cells - height * lacks_diagonal
    if len(words) != size * count or not size:
        raise InputError(
            f"the header promises {size * count:,} values and labels, and {len(words):,} follow"
        )
    # A row's label stands in column -1.
    row, column = np.ogrid[:height, -side:width]
    in_half = {"upperhalf": row <= column, "lowerhalf": row >= column}.get(header.format, True)
    is_given = (column < 0) | (in_half & ((row != column) | (not lacks_diagonal)))
    columns = np.nonzero(is_given)[1]
    of_labels, of_values = np.flatnonzero(columns < side), np.flatnonzero(columns >= side)
    found: list[Rows] = []
    for start in range(title + top, len(words) + title + top, size):
        values, at = np.zeros((height, width)), (start + of_values).tolist()
        given = _values([words[it] for it in at], [places[it] for it in at], header.request.source)
        values[is_given[:, side:]] = given
        lefts = [words[it] for it in start + of_labels] or header.names("r")
        rights = words[start - top : start] or header.names("c")
        header.titles += words[start - top - title : start - top]
        if not found:
            header.find_modes(lefts, rights)
        found.append(dense_entries(values, *_axes(header, lefts, rights)))
    return found


def _axes(header: _Header, lefts: list[str], rights: list[str]) -> tuple[Column, Column]:
    """In one mode, the columns may name the rows' nodes in another order."""
    if header.has_two_modes:
        return header.axis("r", lefts), header.axis("c", rights)
    nodes = header.axis("r", lefts or rights)
    if {*lefts} != {*rights}:
        lefts, rights = ([*map(str.casefold, names)] for names in (lefts, rights))
    id_of = dict(zip(lefts, nodes.ids, strict=False))
    if not rights or id_of.keys() != {*rights}:
        return nodes, nodes
    return nodes, Column(nodes.labels, np.array([id_of[name] for name in rights]))


def _lists(header: _Header, lines: _Lines) -> list[Rows]:
    """Lines of a link or of a node's neighbours. A line ``!`` ends a matrix."""
    ends: list[str] = []
    values: list[str] = []
    places: list[int] = []
    starts, row = [0], 0
    header.find_modes([], [])
    for number, (first, *rest) in lines:
        if first == "!" and not rest:
            starts.append(len(values))
            row = 0
            continue
        if "m" in header.embedded and len(header.titles) < len(starts):
            header.titles.append(" ".join([first, *rest]))
            continue
        if header.format == "nodelist1b":  # A line for each node in turn.
            if first != str(len(rest)) or header.embedded - {"m"}:
                raise InputError(f"line {number}: expected a count, and as many nodes by position")
            first = str(row := row + 1)
        pairs = [(target, "1") for target in rest]
        if "edge" in header.format and len(rest) > 1:
            if len(rest) > 2:
                raise InputError(f"line {number}: expected 'source target [weight]'")
            pairs = [(rest[0], rest[1])]
        for target, value in pairs or [("", "0")]:  # A node without links is listed alone.
            ends += first, target
            values.append(value)
            places.append(number)
    if starts[-1] < len(values) or len(starts) == 1:
        starts.append(len(values))
    if (count := header.count("m")) != len(starts) - 1:
        raise InputError(
            f"the header promises {count:,} matrices, and {len(starts) - 1:,} follow; "
            "put a line ! between them"
        )
    claimed(max(map(header.count, "rc")) * count, len(ends))
    if header.has_two_modes:
        columns = [_ends(header, "r", ends[::2], places), _ends(header, "c", ends[1::2], places)]
    else:
        labels, ids = _ends(header, "rc", ends, np.repeat(places, 2).tolist())
        columns = [Column(labels, ids[::2]), Column(labels, ids[1::2])]
    weights = _values(values, places, header.request.source)
    parts = (start + np.flatnonzero(weights[start:end]) for start, end in pairwise(starts))
    return [Rows([Column(c.labels, c.ids[at]) for c in columns], weights[at]) for at in parts]


def _ends(header: _Header, axes: str, words: list[str], lines: list[int]) -> Column:
    """The nodes that some words give by their labels, or by their positions from 1."""
    count, names = header.count(axes[0]), header.names(axes[0]) or header.names(axes[-1])
    are_labels = bool(header.embedded & {*axes}) or not (names or any(map(is_number, words)))
    names = names or [*dict.fromkeys(filter(None, words))] * are_labels
    if len(names) > count:  # UCINET ignores case.
        spelled = {name.casefold(): name for name in reversed(names)}
        names = [name for name in names if spelled[name.casefold()] == name]
    place_of = {key(name): at for key in (str.casefold, str) for at, name in enumerate(names)}
    found = []
    for word, line in zip(words, lines, strict=True):
        is_position = not are_labels and INTEGER.fullmatch(word)
        place = place_of.get(word, place_of.get(word.casefold(), -1))
        found.append(int(word) - 1 if is_position else place)
        if word and not 0 <= found[-1] < count:
            raise InputError(f"line {line}: {show(word)} is not among the header's {count:,} nodes")
    labels, ids = header.axis(axes[0], names)
    return Column(labels, ids[found])
