"""The recipe for a flow in the extension: arrays and checked options, with no labels."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from eddies import _core
from eddies._options import Option, resolved


class Structure:
    """Some data without its labels. The extension checks it once, for all its flows."""

    def __init__(self, kind: str, arrays: tuple[object, ...], walk: tuple[Option, ...]) -> None:
        self.kind, self.arrays, self.walk = kind, arrays, walk

    @cached_property
    def core(self) -> _core.Data:
        return _core.Data(self.kind, self.arrays)

    def __reduce__(self) -> tuple[object, ...]:
        return Structure, (self.kind, self.arrays, self.walk)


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

    def release(self) -> None:
        """Free the flow until it is next needed."""
        self._built = None

    def __reduce__(self) -> tuple[object, ...]:
        return Model, (self.structure, self.options)
