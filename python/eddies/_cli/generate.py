"""The command that makes benchmark data."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, update_wrapper
from typing import Any, get_args

from eddies import generate
from eddies._cli import values
from eddies._cli.info import describe
from eddies._cli.output import check_output, output_options, print_json
from eddies._cli.parser import Commands, Option, Options, add_command, given
from eddies._data import Hypergraph, MultilayerNetwork
from eddies._formats import save
from eddies._lazy import pl
from eddies._results.partition import Partition
from eddies._search import evaluate
from eddies.generate._hypergraphs import Distribution

_SEED = Option("seed", int, "picks the data (default 0)", "-s")
_NODES = Option("num_nodes", int, "the number of nodes")
_COMMUNITIES = Option("num_communities", int, "the number of planted groups")
_TRUTH = Option(
    "truth", str, "write the planted modules: .clu, .tree, .csv and the like", metavar="FILE"
)
_COORDINATES = Option(
    "coordinates", str, "write each node's radius and angle: .csv, .tsv or .parquet", metavar="FILE"
)

_MODELS: dict[str, tuple[Callable[..., Any], type, Option, list[Option]]] = {
    "modular": (
        generate.modular_hypergraph,
        Hypergraph,
        _TRUTH,
        [
            _NODES,
            _COMMUNITIES,
            Option(
                "sizes",
                values.sizes,
                "the sizes of the hyperedges inside groups, as 6,7,8 or 6:8",
                metavar="LIST",
            ),
            Option(
                "noise_sizes",
                values.sizes,
                "the sizes of the hyperedges across groups",
                metavar="LIST",
            ),
            Option("noise", float, "the hyperedges across groups, of each size, per node"),
        ],
    ),
    "hyperbolic": (
        generate.hyperbolic_hypergraph,
        Hypergraph,
        _COORDINATES,
        [
            _NODES,
            Option("mean_degree", float, "the mean number of hyperedges that hold a node"),
            Option(
                "sizes",
                values.bounds,
                "one hyperedge size, or the smallest and the largest, as 3:7",
                metavar="RANGE",
            ),
            Option("distribution", get_args(Distribution), "how sizes are drawn"),
            Option("mean_size", float, "the mean of a binomial distribution"),
            Option("exponent", float, "the exponent of a power law"),
            Option("alpha", float, "above 0.5; lower values give larger hubs"),
            Option("threads", int, "how many cores to use (default all)"),
        ],
    ),
    "multilayer": (
        generate.multilayer_benchmark,
        MultilayerNetwork,
        _TRUTH,
        [
            Option("modes", int, "the number of independent graphs"),
            Option("layers_per_mode", int, "the layers that sample each graph"),
            _NODES,
            _COMMUNITIES,
            Option("degree", int, "each node's degree in a graph"),
            Option("mixing", float, "the fraction of a node's links that leave its group"),
        ],
    ),
    "cliques": (
        generate.clique_layers,
        MultilayerNetwork,
        _TRUTH,
        [
            Option("overlap", float, "the share of a clique that stays from one layer to the next"),
            Option("num_layers", int, "the number of layers"),
            Option("num_cliques", int, "the cliques in each layer"),
            Option("clique_size", int, "the nodes in each clique"),
        ],
    ),
}


class _Coordinates(dict[int, tuple[float, float]]):
    def to_polars(self) -> Any:
        rows = [(node, *place) for node, place in self.items()]
        return pl.DataFrame(rows, ["node", "radius", "angle"], orient="row")


def register(commands: Commands) -> None:
    summary = "Make benchmark data with a known answer."
    parser = commands.add_parser("generate", help=summary, description=summary)
    models: Any = parser.add_subparsers(title="models", metavar="MODEL", required=True)
    files = output_options(".net, .txt, .csv, .tsv, .parquet, or for a hypergraph .hif")
    for name, (make, kind, answer, settings) in _MODELS.items():
        run = update_wrapper(partial(_generate, make, kind, [*settings, _SEED]), make)
        add_command(
            models, name, run, {"output": [*files, answer], "the model": [*settings, _SEED]}
        )


def _generate(
    make: Callable[..., Any], kind: type, settings: list[Option], options: Options
) -> None:
    truth, coordinates = getattr(options, "truth", None), getattr(options, "coordinates", None)
    files = [
        *((path, kind) for path in options.output or ()),
        (truth, Partition),
        (coordinates, _Coordinates),
    ]
    for path, holds in files:
        if path is not None:
            check_output(path, holds)
    made = make(**given(options, settings))
    for path in options.output or ():
        save(made.data, path)
    if truth is not None:
        save(evaluate(made.data, made.truth), truth)
    if coordinates is not None:
        save(_Coordinates(made.coordinates), coordinates)
    if options.json:
        print_json(describe(made.data))
    else:
        print(repr(made.data).strip("<>"))
        if not options.output:
            print("Nothing was written: name a file with -o.")
