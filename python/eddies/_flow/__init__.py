"""A random walk on some data: its options, its states and its handle in the extension."""

from eddies._flow.flow import Flow, FlowLike, as_flow
from eddies._flow.model import Model, Structure
from eddies._flow.states import States, Unlabelled

__all__ = ["Flow", "FlowLike", "Model", "States", "Structure", "Unlabelled", "as_flow"]
