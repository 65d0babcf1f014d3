"""Search for partitions, here or on other machines, and score given ones."""

from eddies._search.find import find_modules, find_stable_modules
from eddies._search.score import codelength, evaluate, stability
from eddies._search.updating import update

__all__ = ["codelength", "evaluate", "find_modules", "find_stable_modules", "stability", "update"]
