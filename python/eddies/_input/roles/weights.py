"""Which values are weights, and what becomes of negative ones."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from eddies._arrays import Floats, Mask
from eddies._errors import InputError
from eddies._input.forms.content import Content
from eddies._input.forms.graph import Attributes
from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import Rows
from eddies._input.numerals import GAPS
from eddies._input.request import Request, chosen_columns, picked
from eddies._input.roles.names import is_relation, listing, may_weigh, role_of
from eddies._input.source import Source
from eddies._input.spelling import plain
from eddies._options import show

_WORD = re.compile(r"(?!(?i:inf(?:inity)?)$)(?:[^\W\d_]|.*\d[-/:]\d)")
"""The start of a word or a date, and not of a number that is damaged or infinite."""


def attribute_weights(attributes: Attributes, request: Request) -> list[Any] | None:
    """The values of the chosen attribute, or of the one named like a weight; 1 where absent."""
    names, chosen, source = attributes.names, request.columns or {}, request.source
    for role in sorted(picked(chosen) - {"weight"}):
        raise InputError(
            f"of a graph, columns can name only the weight and the layer, not the {show(role)}"
        )
    for name in islice(filter(is_relation, names if "layer" not in chosen else ()), 10):
        if len(set(map(str, attributes.seen(name)))) > 1:
            source.warn(
                f"links of every {show(name)} were taken alike; "
                "pass columns={'layer': None} if that is meant"
            )
    if "weight" in chosen:
        found = chosen_attribute(names, chosen["weight"], "weight")
    elif "weight" in names:
        found = ["weight"]
    else:
        numeric = [n for n in names if may_weigh(n) and _are_numbers(attributes.seen(n))]
        found = [name for name in numeric if role_of(name) in ("weight", "edge_weight")]
        if numeric and len(found) != 1:
            source.warn(unused_numbers("attribute", found or numeric))
            return None
    if not found:
        return None
    values = attributes.values(found[0])
    source.notes.append(f"weights from the attribute {show(found[0])}")
    if absent := sum(value is None for value in values):
        source.notes.append(f"{absent:,} without that attribute weigh 1")
    weights = [1.0 if value is None else _number(value) for value in values]
    given = (weight for weight, value in zip(weights, values, strict=True) if value is not None)
    if len(values) - absent > 1 and all(isinstance(weight, str) for weight in given):
        word = next(weight for weight in weights if isinstance(weight, str))
        raise InputError(
            f"the attribute {show(found[0])} holds text such as {show(word)}, and a weight must be "
            "a number; pass columns={'weight': None} to leave it out"
        )
    return weights


def _number(value: Any) -> Any:
    """Files often give a number as text, and pydot keeps its quotes."""
    try:
        return float(value.strip('"')) if isinstance(value, str) else value
    except ValueError:
        return value


def chosen_attribute(names: Sequence[Hashable], choice: Any, role: str) -> list[Hashable]:
    """The attribute that the user named for a role, or none."""
    several = chosen_columns(choice)
    if len(several) > 1:
        raise InputError(f"the role {role!r} takes one attribute")
    if several and several[0] not in names:
        raise InputError(
            f"there is no attribute {show(several[0])} among {listing(names) or 'none'}; "
            f"name another, or None to leave the {role}s out"
        )
    return several


def _are_numbers(values: list[Any]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    if str in kinds:
        kinds = set(map(type, map(_number, values))) - {type(None)}
    return bool(kinds) and bool not in kinds and all(issubclass(kind, Real) for kind in kinds)


def unused_numbers(what: str, names: Sequence[Hashable]) -> str:
    """The warning that columns or attributes which may hold weights were left out."""
    names = sorted(names, key=lambda name: plain(name) == "score")
    last = show(names[-1])
    others = f", nor were {show(list(names[:-1]))}" if len(names) > 1 else ""
    return (
        f"{what} {last} was not used{others}; pass columns={{'weight': {last}}} if it holds "
        "weights, or columns={'weight': None} if not"
    )


def refuse_words(cells: Sequence[object], what: str, request: Request) -> None:
    """Refuse the first cells of ``what`` if they show that its position did not make it weights."""
    words = [it for it in cells if isinstance(it, str) and it not in GAPS and _WORD.match(it)]
    if len(words) > 1 and len(words) * 2 > len(cells):
        kinds = ("eddies.MultilayerNetwork", "eddies.Hypergraph")
        layers, members = ("kind='multilayer'", "kind='hypergraph'") if request.is_file else kinds
        raise InputError(
            f"{what} holds text such as {show(words[0])}, which is no part of a link; use {layers} "
            f"for rows of 'layer source target', {members} for rows of members, or "
            "columns={'weight': None} to leave it out"
        )
    if len(words) == 1 and len(cells) > 2 and words[0] is cells[0]:
        way_out = "pass header=True" if request.is_file else "remove it"
        raise InputError(
            f"{what} has {show(words[0])} above numbers; if the first row is a header, {way_out}"
        )


def settled(content: Content[Any], request: Request) -> Content[Any]:
    """The content without the weights, or the negative ones, that the user wants left out."""
    rows, source = content.rows, request.source
    if request.negative == "drop":
        if isinstance(rows, Rows) and rows.weights is None and request.unweighted:
            source.warn("negative= has no effect here, since the weights were left out")
        if isinstance(rows, Incidences):
            rows = _unsigned_members(rows, source)
        content.inter, content.steps = (
            some and unsigned_links(some, source) for some in (content.inter, content.steps)
        )
    if isinstance(rows, Rows):
        rows = unsigned_links(rows, source) if request.negative == "drop" else rows
        rows = rows._replace(
            weights=None if request.unweighted else rows.weights,
            directed=rows.directed if request.directed is None else request.directed,
        )
    return replace(content, rows=rows, source=source)


def _kept(weights: Floats, source: Source) -> Mask:
    source.drop("negative weights", np.count_nonzero(weights < 0))
    return weights >= 0


def unsigned_links(rows: Rows, source: Source) -> Rows:
    """The links whose weights are not negative. The nodes of the others stay."""
    weights = rows.checked_weights("link", signed=True)
    kept = _kept(weights, source)
    return Rows([column.take(kept) for column in rows.columns], weights[kept], rows.directed)


def _unsigned_members(rows: Incidences, source: Source) -> Incidences:
    weights, edge_weights = rows.checked_member_weights(True), rows.checked_edge_weights(True)
    edges = _kept(edge_weights, source)
    rows = rows.select(_kept(weights, source) & edges[rows.edges.ids], weights)
    kept = rows.edges.keeping(edges)
    return rows._replace(edges=kept, edge_weights=edge_weights[edges], may_be_empty=True)
