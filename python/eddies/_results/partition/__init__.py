"""The result of a search: a hierarchy of modules, its tables, its measures and its summary."""

from eddies._partition.assignments import Assignments, tree_of
from eddies._partition.listed import listed_partition
from eddies._partition.partition import Partition, Trials

__all__ = ["Assignments", "Partition", "Trials", "listed_partition", "tree_of"]
