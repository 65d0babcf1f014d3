"""How far modules can be trusted."""

from eddies._validate.bootstrap import bootstrap
from eddies._validate.consensus import consensus
from eddies._validate.select import select_modules
from eddies._validate.significance import significance

__all__ = ["bootstrap", "consensus", "select_modules", "significance"]
