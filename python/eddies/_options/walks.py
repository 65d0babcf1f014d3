"""The options of the walk on each kind of data."""

from dataclasses import replace

from eddies._options.checks import finite, flag, fraction
from eddies._options.option import Option

DEFAULT_RELAX_RATE = 0.15

REPRESENTATION = Option(
    "representation",
    "unipartite",
    ("unipartite", "bipartite", "multilayer"),
    "What joins modules in a hypergraph: nodes, nodes and hyperedges, or each node once for each "
    "of its hyperedges, which lets modules overlap.",
)
LAZY = Option("lazy", False, flag, "Let a hypergraph's walker pick the node it stands on.")
SIMILARITY = Option(
    "similarity",
    False,
    flag,
    "Let a multilayer walker prefer hyperedges like the one it came by.",
    needs=("representation", "multilayer"),
)
SIZE_BIAS = Option(
    "size_bias",
    None,
    finite,
    "Above 0 favours large hyperedges: each weight is multiplied by "
    "``(size - 1) ** (size_bias + 1)``.",
    axis="Hyperedge size bias",
)
TELEPORTATION = Option(
    "teleportation",
    0.15,
    fraction,
    "How often the walker jumps instead of stepping. On an undirected network it never does.",
)
TELEPORT_TO = Option(
    "teleport_to",
    "links",
    ("links", "nodes"),
    "Whether jumps land in proportion to link weight, or on all nodes alike.",
)
LAYER_TELEPORT_TO = replace(
    TELEPORT_TO,
    allowed=("links", "states"),
    help="Whether jumps land in proportion to link weight or, as in Infomap, on states alike.",
)
RECORDED = Option("recorded", False, flag, "Count a network's jumps as flow between nodes.")
CODED = Option(
    "coded",
    "both",
    ("both", "left"),
    "Whose visits are described in a bipartite network. A side that is not only passes flow on.",
)
RELAX_RATE = Option(
    "relax_rate",
    None,
    fraction,
    f"How often a multilayer walker picks among its node's links in all layers: "
    f"{DEFAULT_RELAX_RATE} unless given. A network with inter-layer links follows those instead.",
    axis="Relax rate",
)

HYPERGRAPH = (REPRESENTATION, LAZY, SIMILARITY, SIZE_BIAS, TELEPORTATION)
NETWORK = (TELEPORTATION, TELEPORT_TO, RECORDED)
BIPARTITE = (CODED,)
MULTILAYER = (RELAX_RATE, TELEPORTATION, LAYER_TELEPORT_TO)
ALL = (*HYPERGRAPH, *NETWORK, *BIPARTITE, *MULTILAYER)
