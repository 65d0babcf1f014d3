"""A random walk on some data: its options, its states and its handle in the extension."""

from eddies._flow.flow import Flow as Flow
from eddies._flow.flow import FlowLike as FlowLike
from eddies._flow.flow import states_of as states_of
from eddies._flow.flow import walk_of as walk_of
from eddies._flow.model import Model as Model
from eddies._flow.model import Structure as Structure
from eddies._flow.states import States as States
from eddies._flow.states import Unlabelled as Unlabelled
from eddies._flow.walk import Walk as Walk
