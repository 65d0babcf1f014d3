"""The recipe for a flow in the extension: arrays and checked options, with no labels."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property

from eddies import _core
from eddies._arrays import Floats, Ids
from eddies._options import Option, resolved


@dataclass(frozen=True, eq=False)
class Structure:
    """Some data without its labels. The extension checks it once, for all its flows."""

    kind: str
    arrays: tuple[object, ...]
    walk: tuple[Option, ...]
    node_weights: Floats | None = None
    layer_positions: Ids | None = None
    threshold: float = 0.0

    @cached_property
    def core(self) -> _core.Data:
        data = _core.Data(self.kind, self.arrays, self.node_weights, self.layer_positions)
        return data.thresholded(self.threshold) if self.threshold else data

    def __reduce__(self) -> tuple[object, ...]:
        return Structure, tuple(getattr(self, field.name) for field in fields(self))


class Model:
    """Builds its flow on first use and keeps it. It pickles without it, so it can travel."""

    def __init__(self, structure: Structure, options: Mapping[str, object]) -> None:
        self.structure = structure
        self.options = resolved(structure.walk, options)
        self._built: _core.Flow | None = None

    def core(self, threads: int | None = None) -> _core.Flow:
        if self._built is None:
            self._built = self.structure.core.flow(self.options, _core.Job(threads))
        return self._built

    def changed(self, changes: Mapping[str, object]) -> Model:
        """The model with some other options; this one itself if there are none."""
        return Model(self.structure, {**self.options, **changes}) if changes else self

    @cached_property
    def sampled(self) -> tuple[_core.Data, dict[str, object]]:
        """The data to draw samples from, and their walk. A threshold applies before the draw."""
        options = dict(self.options)
        if threshold := options.pop("weight_threshold", 0.0):
            return replace(self.structure, threshold=threshold).core, options
        return self.structure.core, options

    def release(self) -> None:
        """Free the flow until it is next needed."""
        self._built = None

    def __reduce__(self) -> tuple[object, ...]:
        return Model, (self.structure, self.options)
