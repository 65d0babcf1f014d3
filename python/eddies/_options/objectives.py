"""What a search optimises: each objective with its options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any, ClassVar, Self

from eddies import _core
from eddies._arrays import Ids
from eddies._errors import InputError
from eddies._options.checks import flag, fraction, not_negative, positive
from eddies._options.combinations import check_stationary
from eddies._options.option import Option, resolved, written

MARKOV_TIME = Option(
    "markov_time",
    1.0,
    positive,
    "Above 1 gives larger modules, below 1 smaller ones.",
    axis="Markov time",
)
CONTINUOUS = Option(
    "continuous",
    False,
    flag,
    "Take the map equation of the continuous-time walk, instead of scaled steps.",
)
TYPE_INFORMATION = Option(
    "type_information",
    0.0,
    fraction,
    "In a bipartite network, how much the code knows of the walker's side, from 0 to 1 bit.",
    axis="Node-type information (bits)",
    needs=("continuous", False),
)
METADATA_RATE = Option(
    "metadata_rate",
    1.0,
    not_negative,
    "The weight of the bits that code metadata. The higher, the more alike a module's nodes are.",
    axis="Metadata rate",
    listed=False,
)
ENTROPY_CORRECTION = Option(
    "entropy_correction",
    0.0,
    not_negative,
    "The strength of a correction for few links, which puts a price on each module. 1 is usual.",
    axis="Entropy correction",
    needs=("continuous", False),
    listed=False,
)
LINEARIZED = Option(
    "linearized",
    False,
    flag,
    "Take stability to first order, which is cheaper. At time 1, on an undirected network without "
    "self-links, that is Newman's modularity.",
)
RESOLUTION = Option(
    "resolution",
    None,
    positive,
    "Optimise modularity at this resolution, as Leiden does: above 1 gives smaller modules. It "
    "implies ``linearized``.",
    needs=("markov_time", 1.0),
    listed=False,
)
BARBER = Option(
    "barber",
    False,
    flag,
    "In a bipartite network, optimise Barber's modularity, whose null model links only nodes of "
    "different sides. It implies ``linearized``.",
    listed=False,
)
MODULARITY = (RESOLUTION, BARBER)


class Objective:
    """An objective with checked options. Each subclass is one that users can ask for."""

    NAME: ClassVar[str]
    OPTIONS: ClassVar[tuple[Option, ...]]
    SCORE: ClassVar[str]
    """The attribute of a partition that holds its value."""
    BASELINE: ClassVar[str | None] = None
    """The attribute that holds the score of one module, if scores are told relative to it."""
    UNIT: ClassVar[str] = ""
    NESTED: ClassVar[bool]
    """Whether modules can have submodules."""

    metadata: Ids | None = None
    """Each state's category, if the objective codes those too."""

    def __init__(self, **given: object) -> None:
        self.options = resolved(self.OPTIONS, given)

    def coding(self, metadata: Ids | None) -> Self:
        """The same objective with these categories of the states."""
        other = copy(self)
        other.metadata = metadata
        if metadata is not None:
            other.options = {METADATA_RATE.name: METADATA_RATE.default} | self.options
        return other

    def check_walk(self, options: Mapping[str, Any]) -> None:
        """Refuse the options of a walk that would have no effect on it."""
        if self.is_stationary:
            check_stationary(options)

    @property
    def is_stationary(self) -> bool:
        """Whether it follows the walk in its stationary state."""
        return True

    def on(self, flow: _core.Flow) -> _core.Flow:
        """The flow to score and search. In the extension, metadata belongs to the flow."""
        return flow if self.metadata is None else flow.with_metadata(self.metadata)

    @classmethod
    def like(cls, other: Objective) -> Self:
        """``other`` if it is this objective, and else this objective at the same Markov time."""
        return other if isinstance(other, cls) else cls(markov_time=other.markov_time)

    @property
    def markov_time(self) -> float:
        """The scale. A resolution has the same best modules as the time that is its inverse."""
        return float(self.options["markov_time"] / self.options.get(RESOLUTION.name, 1))

    @property
    def scan_times(self) -> tuple[float, float]:
        """The range of Markov times that a scan takes by default."""
        raise NotImplementedError

    def describe(self, score: float) -> str:
        """A score in words."""
        raise NotImplementedError

    def settings(self) -> dict[str, Any]:
        """The options that ask for it, in Python and of the extension."""
        return {"objective": self.NAME, **self.options}

    def record(self) -> dict[str, Any]:
        """The settings as a result shows them."""
        return self.settings() | ({} if self.metadata is None else {"metadata": True})

    def changed(self) -> dict[str, Any]:
        """Those settings that are not at their defaults, and that a scan takes too."""
        defaults = {option.name: option.default for option in (OBJECTIVE, *ALL)} | {"metadata": 0}
        return {name: it for name, it in self.record().items() if it != defaults.get(name, it)}

    def best(self, scores: Sequence[float]) -> int:
        """The position of the best score; of equals, the first."""
        return _core.best(self.settings(), scores) or 0


class MapEquation(Objective):
    NAME, SCORE, UNIT, NESTED = "map", "codelength", "bits", True
    BASELINE = "one_level_codelength"
    OPTIONS = (MARKOV_TIME, CONTINUOUS, TYPE_INFORMATION, METADATA_RATE, ENTROPY_CORRECTION)

    @property
    def is_stationary(self) -> bool:
        return bool(self.options["continuous"])

    @property
    def scan_times(self) -> tuple[float, float]:
        return 0.25, 16

    def describe(self, score: float) -> str:
        time = "" if self.markov_time == 1 else f" at Markov time {self.markov_time:g}"
        return f"Codelength {score:.6f} bits{time}"


class Stability(Objective):
    NAME, SCORE, NESTED = "stability", "stability", False
    OPTIONS = (MARKOV_TIME, LINEARIZED, *MODULARITY)

    def __init__(self, **given: object) -> None:
        super().__init__(**given)
        self.options["linearized"] |= any(option.name in self.options for option in MODULARITY)

    @property
    def scan_times(self) -> tuple[float, float]:
        return 0.1, 10 if self.options["linearized"] else 100

    def describe(self, score: float) -> str:
        name = "Linearized stability" if self.options["linearized"] else "Stability"
        if BARBER.name in self.options or RESOLUTION.name in self.options:
            name = "Barber's modularity" if BARBER.name in self.options else "Modularity"
            if self.options["markov_time"] == 1:
                return f"{name} {score:.6f} at resolution {1 / self.markov_time:g}"
        return f"{name} {score:.6f} at Markov time {self.markov_time:g}"


OBJECTIVES = {kind.NAME: kind for kind in Objective.__subclasses__()}
OBJECTIVE = Option(
    "objective",
    MapEquation.NAME,
    tuple(OBJECTIVES),
    "What to optimise: the map equation or Markov stability.",
)
_EVERY = dict.fromkeys(option for kind in OBJECTIVES.values() for option in kind.OPTIONS)
ALL = tuple(option for option in _EVERY if option not in MODULARITY)
"""The options that a scan takes."""


def named(**given: object) -> Objective:
    """The objective that some settings ask for. Another's options must be at their defaults."""
    kind = OBJECTIVES[OBJECTIVE.check(given.pop(OBJECTIVE.name, OBJECTIVE.default))]
    for other in OBJECTIVES.values():
        for option in (option for option in other.OPTIONS if option not in kind.OPTIONS):
            value = option.check(given.pop(option.name, option.default))
            if value != option.default:
                raise InputError(f'{written(option.name, value)} needs objective="{other.NAME}"')
    return kind(**given)
