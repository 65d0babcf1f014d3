"""Flow-based community detection for hypergraphs, bipartite and multilayer networks."""

from eddies._core import __version__ as __version__
from eddies._errors import ConvergenceWarning, EddiesWarning, InputError, TooLargeError

__all__ = ["ConvergenceWarning", "EddiesWarning", "InputError", "TooLargeError"]
