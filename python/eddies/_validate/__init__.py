"""How far modules can be trusted."""

from eddies._validate.consensus import consensus

__all__ = ["consensus"]
