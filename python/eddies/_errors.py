"""The exceptions and warnings of the package."""

import sys
import warnings


class InputError(ValueError):
    """The data or an option is invalid. The message names the cause and the place."""


class TooLargeError(InputError):
    """The work cannot fit. The message gives its size and the way out."""


class EddiesWarning(UserWarning):
    """A result was returned, but it may not be the one that was meant."""


class ConvergenceWarning(EddiesWarning, RuntimeWarning):
    """Power iteration stopped before the visit rates settled."""


def warn(message: str, category: type[EddiesWarning] = EddiesWarning) -> None:
    """Warn the code that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("eddies."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, level)
