"""The command that makes benchmark data."""

from collections.abc import Callable
from functools import partial, update_wrapper
from typing import Any, get_args

from eddies import generate
from eddies._cli import values
from eddies._cli.info import describe
from eddies._cli.output import Table, check_output, output_options, print_json, save_outputs
from eddies._cli.parser import Commands, Option, Options, add_command, given
from eddies._data import Hypergraph, MultilayerNetwork
from eddies._formats import save
from eddies._lazy import pl
from eddies._results.partition import Partition
from eddies._search import evaluate
from eddies.generate._models import Distribution

_SEED = Option("seed", int, "picks the data (default 0)", "-s")
_NODES = Option("num_nodes", int, "the number of nodes")
_COMMUNITIES = Option("num_communities", int, "the number of planted groups")
_TRUTH = Option("truth", "FILE", "write the planted modules: .clu, .tree, .csv and the like")
_COORDINATES = Option(
    "coordinates", "FILE", "write each node's radius and angle: .csv, .tsv or .parquet"
)

_MODULAR = [
    _NODES,
    _COMMUNITIES,
    Option("sizes", values.sizes, "the sizes of the hyperedges inside groups, as 6,7,8 or 6:8"),
    Option("noise_sizes", values.sizes, "the sizes of the hyperedges across groups"),
    Option("noise", float, "the hyperedges across groups, of each size, per node"),
]
_HYPERBOLIC = [
    _NODES,
    Option("mean_degree", float, "the mean number of hyperedges that hold a node"),
    Option("sizes", values.bounds, "one hyperedge size, or the smallest and the largest, as 3:7"),
    Option("distribution", get_args(Distribution), "how sizes are drawn"),
    Option("mean_size", float, "the mean of a binomial distribution"),
    Option("exponent", float, "the exponent of a power law"),
    Option("alpha", float, "above 0.5; lower values give larger hubs"),
    Option("threads", int, "how many cores to use (default all)"),
]
_MULTILAYER = [
    Option("modes", int, "the number of independent graphs"),
    Option("layers_per_mode", int, "the layers that sample each graph"),
    _NODES,
    _COMMUNITIES,
    Option("degree", int, "each node's degree in a graph"),
    Option("mixing", float, "the fraction of a node's links that leave its group"),
]
_CLIQUES = [
    Option("overlap", float, "the share of a clique that stays from one layer to the next"),
    Option("num_layers", int, "the number of layers"),
    Option("num_cliques", int, "the cliques in each layer"),
    Option("clique_size", int, "the nodes in each clique"),
]
_MODELS: list[tuple[str, Callable[..., Any], type, Option, list[Option]]] = [
    ("modular", generate.modular_hypergraph, Hypergraph, _TRUTH, _MODULAR),
    ("hyperbolic", generate.hyperbolic_hypergraph, Hypergraph, _COORDINATES, _HYPERBOLIC),
    ("multilayer", generate.multilayer_benchmark, MultilayerNetwork, _TRUTH, _MULTILAYER),
    ("cliques", generate.clique_layers, MultilayerNetwork, _TRUTH, _CLIQUES),
]


def register(commands: Commands) -> None:
    summary = "Make benchmark data with a known answer."
    parser = commands.add_parser("generate", help=summary, description=summary)
    models: Any = parser.add_subparsers(title="models", metavar="MODEL", required=True)
    files = output_options(".net, .txt, .csv, .tsv, .parquet, or for a hypergraph .hif")
    for name, make, kind, answer, own in _MODELS:
        settings = [*own, _SEED]
        run = update_wrapper(partial(_generate, make, kind, settings), make)
        add_command(models, name, run, {"output": [*files, answer], "the model": settings}, {})


def _generate(
    make: Callable[..., Any], kind: type, settings: list[Option], options: Options
) -> None:
    truth, coordinates = getattr(options, "truth", None), getattr(options, "coordinates", None)
    files = [(path, kind) for path in options.output]
    for path, holds in [*files, (truth, Partition), (coordinates, Table)]:
        if path is not None:
            check_output(path, holds)
    made = make(**given(options, settings))
    save_outputs(options, made.data)
    if truth is not None:
        save(evaluate(made.data, made.truth), truth)
    if coordinates is not None:
        rows = [(node, *place) for node, place in made.coordinates.items()]
        save(Table(pl.DataFrame(rows, ["node", "radius", "angle"], orient="row")), coordinates)
    if options.json:
        print_json(describe(made.data))
    else:
        print(repr(made.data).strip("<>"))
        if not options.output:
            print("Nothing was written: name a file with -o.")
