"""Flags for the declared options, and those that several commands share."""

from collections.abc import Iterable

from eddies import _options
from eddies._cli import values
from eddies._cli.parser import SWITCH, Option
from eddies._options import search, walks

_ALIASES = {"trials": ["-N"], "seed": ["-s"]}


def flags(options: Iterable[_options.Option], number: type = float) -> list[Option]:
    """A flag for each name. Options of one name pool their choices."""
    by_name: dict[str, list[_options.Option]] = {}
    for option in options:
        by_name.setdefault(option.name, []).append(option)
    return [_flag(alike, number) for alike in by_name.values()]


def _flag(alike: list[_options.Option], number: type) -> Option:
    first = alike[0]
    choices = [each for one in alike if isinstance(one.allowed, tuple) for each in one.allowed]
    kind = tuple(dict.fromkeys(choices)) or (bool if isinstance(first.default, bool) else number)
    help = first.help[0].lower() + first.help[1:].removesuffix(".").replace("``", "")
    if first.default is not None and kind is not bool:
        help += f" (default {first.default})"
    name, help = first.name, help.replace("%", "%%")
    if name == "relax_limit":
        return Option(name, values.limits, help, metavar="N|DOWN,UP")
    return Option(name, SWITCH if name == "self_links" else kind, help, *_ALIASES.get(name, []))


WALK = flags(walks.ALL)
[THREADS] = flags([search.THREADS], int)
TRIALS = flags([search.TRIALS, search.SEED, search.EFFORT], int)
[TWO_LEVEL] = flags([search.TWO_LEVEL])
LIMITS = flags(search.LIMITS, int)
METADATA = Option("metadata", "FILE", "a .clu file, or a table of node and category")
NODE_WEIGHTS = Option(
    "node_weights", "FILE", "teleport by the weights in a table of node and weight"
)
PROGRESS = Option("progress", SWITCH, "whether to show a bar (default: in a terminal)")
