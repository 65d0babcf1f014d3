"""A random walk on some data: its options, its states and its handle in the extension."""

from eddies._flow.flow import Flow, FlowLike, walk_of
from eddies._flow.model import Model, Structure
from eddies._flow.states import States, Unlabelled
from eddies._flow.walk import Walk

__all__ = ["Flow", "FlowLike", "Model", "States", "Structure", "Unlabelled", "Walk", "walk_of"]
