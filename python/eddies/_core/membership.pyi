from eddies._arrays import Floats, Ids, Tree
from eddies._core import Flow, Job

def affiliations(
    flow: Flow, tree: Tree, min_share: float, job: Job
) -> tuple[Ids, Ids, Floats, Ids]:
    """Rows of a node, a module and the share of the node's steps; then each node's own module."""

def roles(flow: Flow, tree: Tree, job: Job) -> tuple[Ids, Floats, Floats, Floats]:
    """Each node's own module, participation, z-score and modular centrality."""

def components(flow: Flow, job: Job) -> Ids:
    """Each state's weakly connected component, named by its first node."""

def main_level(flow: Flow, tree: Tree, job: Job) -> Ids:
    """Each state's module at the main level."""
