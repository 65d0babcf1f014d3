"""The options of a walk that have no meaning or no effect together, each with the reason."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from eddies._errors import InputError
from eddies._options import walks
from eddies._options.option import Option, documented, written
from eddies._options.search import THREADS

_Method = TypeVar("_Method", bound=Callable[..., Any])

_TWO_WAY = "its links lead both ways, so"
_REASONS = {
    "BipartiteNetwork": {
        **dict.fromkeys(("teleportation", "teleport_to", "recorded"), f"{_TWO_WAY} it never jumps"),
        "raw": f"{_TWO_WAY} their weights are already its flow",
        "self_links": "each of its links joins the two sides",
    },
    "Hypergraph": {
        "self_links": "its walker returns to the node that it stands on only with lazy=True",
        "relax_rate": "its walker picks a hyperedge anew in every step",
    },
    "MultilayerNetwork": {
        "regularization": "the prior knows nothing of layers; regularise its aggregate() instead",
        "raw": "its steps between layers have no measured weights",
    },
}
_ANYWHERE = dict.fromkeys(("relax_rate", "relax_limit", "similarity"), "it has no layers")


class _NoSuchOptionError(InputError, TypeError):
    """An option of another kind of data is also an unexpected keyword argument."""


def check_known(data: Any, names: Iterable[str]) -> None:
    """Refuse the options that only other kinds of data have."""
    kind, own = type(data).__name__, {option.name for option in data._WALK}
    for name in names:
        if name not in own and any(option.name == name for option in walks.ALL):
            reason = (_ANYWHERE | _REASONS.get(kind, {})).get(name)
            message = f"the flow of a {kind} has no {name}"
            raise _NoSuchOptionError(f"{message}: {reason}" if reason else message)


def walk_method(*options: Option) -> Callable[[_Method], _Method]:
    """Document the ``flow`` method of a kind, and let it tell why it lacks another's option."""

    def decorate(method: _Method) -> _Method:
        @wraps(documented(*options, THREADS)(method))
        def checked(data: Any, /, *arguments: Any, **given: Any) -> Any:
            check_known(data, given)
            return method(data, *arguments, **given)

        return cast(_Method, checked)

    return decorate


def check_relaxing(options: Mapping[str, Any]) -> None:
    """Refuse to say how a walker relaxes if it never does."""
    rate, limit = options.get("relax_rate"), options.get("relax_limit")
    idle: dict[str, object]
    if rate == 0:
        cause, idle = "relax_rate=0", {"relax_limit": None, "similarity": False}
    elif limit in (0, (0, 0)):
        cause, idle = "relax_limit=0", {"relax_rate": walks.DEFAULT_RELAX_RATE, "similarity": False}
    else:
        return
    for name, default in idle.items():
        if options.get(name) not in (None, default):
            raise InputError(
                f"{written(name, options[name])} has no effect with {cause}, which keeps the "
                "walker in its layer"
            )


def check_stationary(options: Mapping[str, Any]) -> None:
    """Refuse the options that the stationary walk of stability and continuous time ignores."""
    for name, reason in (
        ("variable_markov_time", "which has one Markov time for all states"),
        ("raw", "whose flow is not the link weights"),
    ):
        if options.get(name):
            raise InputError(
                f"{name}=True has no effect on stability or in continuous time: those follow the "
                f"stationary walk, {reason}"
            )
