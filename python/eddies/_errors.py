"""The exceptions and warnings of the package."""


class InputError(ValueError):
    """The data or an option is invalid. The message names the cause and the place."""


class TooLargeError(InputError):
    """The work cannot fit. The message gives its size and the way out."""


class EddiesWarning(UserWarning):
    """A result was returned, but it may not be the one that was meant."""


class ConvergenceWarning(EddiesWarning, RuntimeWarning):
    """Power iteration stopped before the visit rates settled."""
