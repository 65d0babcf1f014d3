"""The command that compares two results."""

from argparse import BooleanOptionalAction
from itertools import chain
from typing import Any

from eddies._cli import values
from eddies._cli.output import JSON, print_json
from eddies._cli.parser import Commands, Option, Options, add_command, given
from eddies._cli.sides import read_side
from eddies._results.partition.hierarchy import MAIN
from eddies.compare import element_similarity, nmi

_BOTH = [
    Option(
        "level",
        values.level,
        "which modules to compare: 1 (the top), -1 (the finest) or main",
        metavar="LEVEL",
    ),
    Option("intersect", bool, "compare the common nodes when the files hold different ones"),
]
_NMI = Option(
    "overlapping",
    bool,
    "whether to use the NMI for covers (default: if a side overlaps)",
    action=BooleanOptionalAction,
)
_ELEMENTS = Option("alpha", float, "how far element-centric similarity looks (default 0.9)")


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "compare", _compare, {"measures": [*_BOTH, _NMI, _ELEMENTS], "output": [JSON]}
    )
    parser.add_argument(
        "files",
        nargs=2,
        metavar="FILE",
        help="a .tree, .ftree, .clu, .eddies or .json result; a table with the columns node and "
        "path, module or community; or one community a line",
    )


def _nodes(side: Any) -> set[object]:
    return set(side if isinstance(side, dict) else getattr(side, "nodes", None) or chain(*side))


def _compare(options: Options) -> None:
    """Tell how alike two results are, by NMI and element-centric similarity."""
    is_main = options.level == MAIN
    a, b = (read_side(path, is_main) for path in options.files)
    if _nodes(a).isdisjoint(_nodes(b)):
        a, b = (read_side(path, is_main, by_node=True) for path in options.files)
    scores = {
        "nmi": nmi(a, b, **given(options, [*_BOTH, _NMI])),
        "element_similarity": element_similarity(a, b, **given(options, [*_BOTH, _ELEMENTS])),
    }
    if options.json:
        print_json(scores)
    else:
        print(f"NMI                         {scores['nmi']:.6f}")
        print(f"Element-centric similarity  {scores['element_similarity']:.6f}")
