"""The recipe for a flow in the extension: arrays and checked options, with no labels."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

from eddies import _core
from eddies._arrays import (
    BipartiteArrays,
    HypergraphArrays,
    LinkArrays,
    MultilayerArrays,
    StateArrays,
)
from eddies._errors import InputError
from eddies._options import choice, finite, flag, fraction

Arrays: TypeAlias = HypergraphArrays | LinkArrays | BipartiteArrays | MultilayerArrays | StateArrays
_Check: TypeAlias = Callable[[str, object], object]


def _one_of(*choices: str) -> _Check:
    return partial(choice, choices=choices)


def _optional(check: _Check) -> _Check:
    return lambda name, value: None if value is None else check(name, value)


_LINK_OPTIONS: dict[str, _Check] = {
    "teleportation": fraction,
    "teleport_to": _one_of("links", "nodes"),
    "recorded": flag,
}

# For each kind of data: its builder in the extension, and that builder's options in order.
_KINDS: dict[type, tuple[str, dict[str, _Check]]] = {
    HypergraphArrays: (
        "hypergraph_flow",
        {
            "representation": _one_of("unipartite", "bipartite", "multilayer"),
            "lazy": flag,
            "similarity": flag,
            "size_bias": _optional(finite),
            "teleportation": fraction,
        },
    ),
    LinkArrays: ("network_flow", _LINK_OPTIONS),
    StateArrays: ("state_flow", _LINK_OPTIONS),
    BipartiteArrays: ("bipartite_flow", {"coded": _one_of("both", "left")}),
    MultilayerArrays: (
        "multilayer_flow",
        {
            "relax_rate": _optional(fraction),
            "teleportation": fraction,
            "teleport_to": _one_of("links", "states"),
        },
    ),
}


def option_names(arrays: Arrays) -> list[str]:
    return list(_KINDS[type(arrays)][1])


def _checked(arrays: Arrays, given: Mapping[str, object]) -> dict[str, Any]:
    _, checks = _KINDS[type(arrays)]
    if given.keys() != checks.keys():
        raise InputError(f"this flow takes {', '.join(checks)}, not {', '.join(given)}")
    options = {name: check(name, given[name]) for name, check in checks.items()}
    if options.get("similarity") and options["representation"] != "multilayer":
        raise InputError('similarity=True needs representation="multilayer"')
    return options


class Model:
    """Builds its flow on first use and keeps it. It pickles without it, so it can travel."""

    def __init__(self, arrays: Arrays, options: Mapping[str, object]) -> None:
        self.arrays = arrays
        self.options = _checked(arrays, options)
        self._built: _core.Flow | None = None

    def core(self, threads: int | None = None) -> _core.Flow:
        if self._built is None:
            build = getattr(_core, _KINDS[type(self.arrays)][0])
            self._built = build(self.arrays, *self.options.values(), _core.Job(threads))
        return self._built

    def changed(self, changes: Mapping[str, object]) -> Model:
        """The model with some other options; this one itself if there are none."""
        return Model(self.arrays, {**self.options, **changes}) if changes else self

    def release(self) -> None:
        """Free the flow until it is next needed."""
        self._built = None

    def __reduce__(self) -> tuple[object, ...]:
        return Model, (self.arrays, self.options)
