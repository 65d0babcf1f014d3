"""What the kinds of data are built from, once the roles are decided."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from eddies._arrays import Floats, Ids
from eddies._flow import States
from eddies._input.forms.graph import Graph
from eddies._input.forms.matrix import Matrix
from eddies._input.forms.members import Incidences
from eddies._input.forms.rows import Rows
from eddies._input.forms.table import Table
from eddies._input.source import Source
from eddies._labels import Labels

_Rows = TypeVar("_Rows")


@dataclass
class Content(Generic[_Rows]):
    """The links, memberships or paths of one kind of data, and what else its source gives."""

    kind: str
    rows: _Rows
    nodes: Sequence[Hashable] = ()
    """Labels to put first."""
    names: Mapping[Hashable, str] = field(default_factory=dict)
    node_weights: Mapping[Hashable, Any] = field(default_factory=dict)
    order: Ids | None = None
    """Where each node of two sides stood in its graph."""
    states: Rows | None = None
    """Rows of (state, node)."""
    inter: Rows | None = None
    """Rows of (layer, node, layer)."""
    steps: Rows | None = None
    """Rows of (layer, node, layer, node), to add to the steps of the walk through the layers."""
    labels_of: Callable[[str, Iterable[Any]], Labels] | None = None
    """The labels that a file of ours lists for the ids of nodes, layers, states or hyperedges."""
    source: Source = field(default_factory=Source)


class ListedModules(NamedTuple):
    """A partition as a file lists it."""

    states: States
    paths: list[tuple[int, ...]]
    flows: Floats
    codelength: float


Form: TypeAlias = Table | Matrix | Graph | Incidences | Content[Any]
"""What a reader finds. Where its format fixes the roles, that is the content itself."""
