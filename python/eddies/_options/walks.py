"""The options of the walk on each kind of data."""

from dataclasses import replace

from eddies._options.checks import finite, flag, fraction, limits, not_negative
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
    "Let a multilayer walker prefer hyperedges, or layers, like the one it came by.",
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
    "Whether jumps land in proportion to link weight, or on nodes: alike, unless the data has node "
    "weights. In Python, ``{node: weight}`` gives those, and a node that it leaves out has 0.",
)
LAYER_TELEPORT_TO = replace(
    TELEPORT_TO,
    allowed=("links", "states", "nodes"),
    help="Whether jumps land in proportion to link weight, on states alike as in Infomap, or by "
    "the data's node weights. ``{node: weight}`` gives those, for a node's states to share.",
)
HYPERGRAPH_TELEPORT_TO = replace(TELEPORT_TO, listed=False)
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
RELAX_LIMIT = Option(
    "relax_limit",
    None,
    limits,
    "How many layers away a walker can relax, counted in the sorted layers or in a hypergraph's "
    "order of hyperedges. A pair gives the limits down and up, so that 0 and 1 lead only forwards "
    "in time.",
    axis="Relax limit",
    listed=False,
)
HYPERGRAPH_RELAX_LIMIT = replace(RELAX_LIMIT, needs=("representation", "multilayer"))
LAYER_SIMILARITY = Option(
    "similarity",
    False,
    flag,
    "Relax into a layer by how much the node's links there resemble those in the current one.",
    listed=False,
)
RAW = Option(
    "raw",
    False,
    flag,
    "Take the weights of directed links as the flow itself, as for counted trips or payments.",
    listed=False,
)
REGULARIZATION = Option(
    "regularization",
    0.0,
    not_negative,
    "The strength of a Bayesian prior on missing links, which keeps sparse data from falling into "
    "spurious modules. 1 is usual. The prior takes the place of teleportation.",
    axis="Regularization strength",
    listed=False,
)
VARIABLE_MARKOV_TIME = Option(
    "variable_markov_time",
    False,
    flag,
    "Let the walker move faster in sparse regions, so that they do not fall into pieces.",
    listed=False,
)
DAMPING = Option(
    "damping",
    1.0,
    fraction,
    "From 0 to 1: the more, the less variable Markov times differ.",
    axis="Damping of variable Markov time",
    needs=("variable_markov_time", True),
    listed=False,
)
SELF_LINKS = Option(
    "self_links", True, flag, "Whether steps from a state to itself count.", listed=False
)
WEIGHT_THRESHOLD = Option(
    "weight_threshold",
    0.0,
    not_negative,
    "Leave out the links or hyperedges that weigh less, before repeated ones add up.",
    axis="Weight threshold",
    listed=False,
)

_ANY = (VARIABLE_MARKOV_TIME, DAMPING, WEIGHT_THRESHOLD)
HYPERGRAPH = (
    *(REPRESENTATION, LAZY, SIMILARITY, SIZE_BIAS, TELEPORTATION, HYPERGRAPH_TELEPORT_TO),
    *(HYPERGRAPH_RELAX_LIMIT, RAW, REGULARIZATION, *_ANY),
)
NETWORK = (TELEPORTATION, TELEPORT_TO, RECORDED, RAW, REGULARIZATION, SELF_LINKS, *_ANY)
BIPARTITE = (CODED, REGULARIZATION, *_ANY)
MULTILAYER = (
    *(RELAX_RATE, TELEPORTATION, LAYER_TELEPORT_TO),
    *(RELAX_LIMIT, LAYER_SIMILARITY, SELF_LINKS, *_ANY),
)
ALL = (*HYPERGRAPH, *NETWORK, *BIPARTITE, *MULTILAYER)
