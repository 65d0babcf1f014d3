"""The result of a search: a hierarchy of modules, its tables, its measures and its summary."""

from eddies._results.partition.assignments import Assignments, named_tree_of, tree_of
from eddies._results.partition.listed import listed_partition
from eddies._results.partition.partition import Partition, solution_of
from eddies._results.partition.solution import Solution, Trials

__all__ = [
    "Assignments",
    "Partition",
    "Solution",
    "Trials",
    "listed_partition",
    "named_tree_of",
    "solution_of",
    "tree_of",
]
