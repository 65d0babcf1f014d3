"""What a search optimises."""

from typing import Literal, NamedTuple, Self

from eddies._errors import InputError
from eddies._options import choice, flag, fraction, positive


class Objective(NamedTuple):
    """An objective and its parameters, as the extension takes them."""

    name: Literal["map", "continuous", "stability", "linearized"]
    markov_time: float
    type_information: float = 0.0

    @classmethod
    def map_equation(
        cls, markov_time: object = 1.0, continuous: object = False, type_information: object = 0.0
    ) -> Self:
        objective = cls(
            "continuous" if flag("continuous", continuous) else "map",
            positive("markov_time", markov_time),
            fraction("type_information", type_information),
        )
        if continuous and objective.type_information:
            raise InputError("type_information cannot be combined with continuous=True")
        return objective

    @classmethod
    def stability(cls, markov_time: object = 1.0, linearized: object = False) -> Self:
        return cls(
            "linearized" if flag("linearized", linearized) else "stability",
            positive("markov_time", markov_time),
        )

    @classmethod
    def named(
        cls,
        objective: object = "map",
        markov_time: object = 1.0,
        continuous: object = False,
        linearized: object = False,
        type_information: object = 0.0,
    ) -> Self:
        """Either objective, refusing the options of the other."""
        if choice("objective", objective, ("map", "stability")) == "map":
            if flag("linearized", linearized):
                raise InputError('linearized=True needs objective="stability"')
            return cls.map_equation(markov_time, continuous, type_information)
        if flag("continuous", continuous) or fraction("type_information", type_information):
            raise InputError('continuous and type_information need objective="map"')
        return cls.stability(markov_time, linearized)

    @property
    def is_stability(self) -> bool:
        return self.name in ("stability", "linearized")

    def cost(self, score: float) -> float:
        """The score with its sign set so that less is better."""
        return -score if self.is_stability else score

    def settings(self) -> dict[str, object]:
        """The objective as the options that ask for it."""
        if self.is_stability:
            return {
                "objective": "stability",
                "markov_time": self.markov_time,
                "linearized": self.name == "linearized",
            }
        return {
            "objective": "map",
            "markov_time": self.markov_time,
            "continuous": self.name == "continuous",
            "type_information": self.type_information,
        }
