"""The commands that tell how far a result can be trusted."""

from collections.abc import Callable
from typing import Any

from eddies._cli import values
from eddies._cli.flags import PROGRESS, THREADS, flags
from eddies._cli.output import check_output, output_options, report
from eddies._cli.parser import Commands, Option, Options, add_command, given
from eddies._cli.reading import read_any
from eddies._errors import InputError
from eddies._options.search import SEED
from eddies._options.validation import CONFIDENCE, SAMPLES
from eddies._results.bootstrap import Bootstrap
from eddies._results.consensus import Consensus
from eddies._results.partition import Partition
from eddies._results.significance import Significance
from eddies._validate import bootstrap, consensus, significance

_LEVEL = Option(
    "level", values.level, "1 is the top, -1 the finest (default), main the main level", metavar="L"
)
_SAMPLING = [*flags([SAMPLES, SEED], int), THREADS, PROGRESS]
_BOOTSTRAP = [_LEVEL, *flags([CONFIDENCE]), *_SAMPLING]
_CONSENSUS = [_LEVEL, Option("threshold", float, "the firmness of a core (default 0.9)")]


def register(commands: Commands) -> None:
    files = output_options(".csv, .tsv, .parquet, .json, .eddies")
    for run, own in (
        (_significance, _SAMPLING),
        (_bootstrap, _BOOTSTRAP),
        (_consensus, _CONSENSUS),
    ):
        parser = add_command(commands, run.__name__[1:], run, {"output": files, "options": own})
        parser.add_argument("file", metavar="FILE", help="a partition, saved with -o FILE.eddies")


def _significance(options: Options) -> None:
    """Test whether modules are stronger than those of randomised data."""
    _judge(options, significance, Significance, _SAMPLING)


def _bootstrap(options: Options) -> None:
    """Tell which nodes stay together when the data is resampled."""
    _judge(options, bootstrap, Bootstrap, _BOOTSTRAP)


def _consensus(options: Options) -> None:
    """Tell which nodes the trials of a search agree on."""
    _judge(options, consensus, Consensus, _CONSENSUS)


def _judge(options: Options, judge: Callable[..., Any], kind: type, own: list[Option]) -> None:
    for path in options.output or ():
        check_output(path, kind, options.file)
    partition = read_any(options.file)
    if not isinstance(partition, Partition) or partition._flow is None:
        raise InputError(
            f"{options.file} holds no partition with its data; save one first, as in "
            "eddies modules FILE -o result.eddies"
        )
    result = judge(partition, **given(options, own))
    for path in options.output or ():
        result.save(path)
    report(options, partition.flow.data, result)
