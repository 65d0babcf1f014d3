import numpy as np
from numpy.typing import NDArray

def windows(
    times: NDArray[np.float64] | NDArray[np.int64], window: float, start: float | None = None
) -> NDArray[np.int64]:
    """``(time - start) // window`` for each time, exactly. ``start`` is by default the earliest.

    An ``int`` is exact up to 2**127, and a ``float`` stands for the decimal that it prints as, so
    0.3 lies in window 3 of 0.1. The two may be mixed. Times before ``start`` get negative numbers.
    It raises ``InputError`` for what is not finite and for a window of 0 or less, and
    ``TooLargeError`` for a window's number that does not fit in 64 bits.
    """
