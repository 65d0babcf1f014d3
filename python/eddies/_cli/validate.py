"""The commands that tell how far a result can be trusted."""

from collections.abc import Callable

from eddies._cli import values
from eddies._cli.flags import PROGRESS, THREADS, TRIALS, TWO_LEVEL, WALK, flags
from eddies._cli.output import check_outputs, output_options, report, save_outputs
from eddies._cli.parser import Commands, Option, Options, UsageError, add_command, flag_of, given
from eddies._cli.reading import READING, read_any, read_data
from eddies._data.convert import as_flow
from eddies._errors import InputError
from eddies._options import thread_count
from eddies._options.objectives import MapEquation
from eddies._options.search import SEED
from eddies._options.validation import CONFIDENCE, SAMPLES
from eddies._results.bootstrap import Bootstrap
from eddies._results.consensus import Consensus
from eddies._results.partition import Partition, solution_of
from eddies._results.significance import Significance
from eddies._search import find_modules
from eddies._validate import bootstrap, consensus, significance

_LEVEL = Option("level", values.level, "1 is the top, -1 the finest (default), main the main level")
_SAMPLING = [*flags([SAMPLES, SEED], int), THREADS, PROGRESS]
_BOOTSTRAP = [_LEVEL, *flags([CONFIDENCE]), *_SAMPLING]
_CONSENSUS = [_LEVEL, Option("threshold", float, "the firmness of a core (default 0.9)")]
_MARKOV_TIME = [option for option in flags(MapEquation.OPTIONS) if option.name == "markov_time"]
_SEARCH = [*TRIALS, *_MARKOV_TIME, TWO_LEVEL, THREADS, PROGRESS]


def register(commands: Commands) -> None:
    files = output_options(".csv, .tsv, .parquet, .json, .eddies")
    saved = "a partition, saved with -o FILE.eddies"
    searching = {"the walk": WALK, "the search": _SEARCH, "reading": READING}
    for run, groups, help in (
        (_significance, {"options": _SAMPLING}, saved),
        (_bootstrap, {"options": _BOOTSTRAP}, saved),
        (_consensus, {"options": _CONSENSUS, **searching}, f"{saved}; or data, to search first"),
    ):
        add_command(commands, run.__name__[1:], run, {"output": files, **groups}, {"file": help})


def _significance(options: Options) -> None:
    """Test whether modules are stronger than those of randomised data."""
    check_outputs(options, Significance)
    _judge(options, significance, _saved(options), _SAMPLING)


def _bootstrap(options: Options) -> None:
    """Tell which nodes stay together when the data is resampled."""
    check_outputs(options, Bootstrap)
    _judge(options, bootstrap, _saved(options), _BOOTSTRAP)


def _consensus(options: Options) -> None:
    """Tell which nodes the trials of a search agree on."""
    is_saved = options.file.lower().endswith(".eddies")
    if is_saved and (unused := given(options, [*WALK, *_SEARCH, *READING])):
        raise UsageError(
            f"the trials in {options.file} have been run, so {flag_of(min(unused))} cannot apply"
        )
    check_outputs(options, Consensus)
    _judge(options, consensus, _saved(options) if is_saved else _searched(options), _CONSENSUS)


def _searched(options: Options) -> Partition:
    flow = as_flow(read_data(options), thread_count(options.threads), **given(options, WALK))
    return find_modules(flow, **given(options, _SEARCH))


def _saved(options: Options) -> Partition:
    partition = read_any(options.file)
    if not isinstance(partition, Partition) or not solution_of(partition).has_links:
        raise InputError(
            f"{options.file} holds no partition with its data; save one first, as in "
            "eddies modules FILE -o result.eddies"
        )
    return partition


def _judge(
    options: Options, judge: Callable[..., object], partition: Partition, own: list[Option]
) -> None:
    result = judge(partition, **given(options, own))
    save_outputs(options, result)
    report(options, partition.flow.data, result)
