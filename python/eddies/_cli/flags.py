"""The options that several commands share."""

from argparse import BooleanOptionalAction

from eddies._cli.parser import Option

WALK = [
    Option(
        "representation",
        ("unipartite", "bipartite", "multilayer"),
        "a hypergraph's states; multilayer lets modules overlap",
    ),
    Option("lazy", bool, "let a hypergraph's walker pick the node it stands on"),
    Option("similarity", bool, "let a multilayer walker prefer hyperedges like its last one"),
    Option("teleportation", float, "how often the walker jumps (default 0.15)"),
    Option("teleport_to", ("links", "nodes", "states"), "where jumps land (default links)"),
    Option("recorded", bool, "count a network's jumps as flow"),
    Option("coded", ("both", "left"), "whose visits count in a bipartite network (default both)"),
]
THREADS = Option("threads", int, "how many cores to use (default all)")
PROGRESS = Option(
    "progress", bool, "whether to show a bar (default: in a terminal)", action=BooleanOptionalAction
)
TRIALS = [
    Option("trials", int, "independent searches, of which the best is kept (default 10)", "-N"),
    Option("seed", int, "one seed gives one answer (default 0)", "-s"),
]
TWO_LEVEL = Option("two_level", bool, "find modules without submodules")
CONTINUOUS = Option("continuous", bool, "use the map equation of the continuous-time walk")
LINEARIZED = Option("linearized", bool, "use first-order stability, which is modularity at time 1")
