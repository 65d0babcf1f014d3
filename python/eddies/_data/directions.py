"""The names of a directed hyperedge's two sides."""

from eddies._input.forms.members import TAIL_AND_HEAD

SIDES = TAIL_AND_HEAD
