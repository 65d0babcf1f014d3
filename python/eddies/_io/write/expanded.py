"""A flow as the ordinary network that it stands for, with every relay multiplied out."""

from eddies import _core
from eddies._arrays import Floats, Ids
from eddies._flow import Flow
from eddies._formats import writes
from eddies._io.write.numbering import StateIds
from eddies._io.write.sections import link_heading, write_links, write_states, write_vertices
from eddies._io.write.text import SIGNATURE, File, write_lines
from eddies._options.objectives import Objective

_INFOMAP_TELEPORTATION = 0.15


def is_one_way(flow: Flow) -> bool:
    """Whether Infomap must take the links as directed."""
    return flow._core.directed or flow._states.right_is_edges


def _needs_link_flows(flow: Flow) -> bool:
    """Whether no weights can describe the walk, since Infomap teleports by weight."""
    return not flow.data._teleports_by_weight(flow.options)


def infomap_options(flow: Flow, objective: Objective | None = None) -> list[str] | None:
    """What makes Infomap score the expanded network as we do; ``None`` if nothing does."""
    options, flags = flow.options, []
    if _needs_link_flows(flow):
        flags += ["--flow-model", "rawdir"]
    elif is_one_way(flow):
        flags.append("--directed")
        if options["teleportation"] != _INFOMAP_TELEPORTATION:
            flags += ["--teleportation-probability", repr(options["teleportation"])]
        flags += ["--to-nodes"] * (options.get("teleport_to") == "nodes")
        flags += ["--recorded-teleportation"] * options.get("recorded", False)
        flags += ["--bipartite-teleportation"] * flow._states.right_is_edges
    changed = {} if objective is None else objective.changed()
    if not changed:
        return flags
    if changed.keys() != {"markov_time"} or options.get("recorded"):
        return None
    return [*flags, "--markov-time", repr(changed["markov_time"])]


def _links(flow: Flow) -> tuple[Ids, Ids, Floats]:
    """The links with their weights, each undirected one once."""
    sources, targets, weights = flow._core.expand(not _needs_link_flows(flow), _core.Job())
    if is_one_way(flow):
        return sources, targets, weights
    once = sources <= targets
    return sources[once], targets[once], weights[once]


@writes(".net", ".txt", takes=Flow)
def write_expanded(flow: Flow, file: File) -> None:
    """A file for Infomap. A comment gives the options to read it with."""
    links = _links(flow)
    states, ids = flow._states, StateIds(flow._states)
    write_lines(
        file,
        SIGNATURE,
        f"# Infomap options: {' '.join(infomap_options(flow) or ['none'])}",
        *ids.nodes.comments,
        *ids.states.comments,
    )
    only_left_coded = states.right_is_edges or flow.options.get("coded") == "left"
    write_vertices(file, ids.nodes, ids.names, 0 if only_left_coded else states.num_left)
    if ids.has_states:
        write_states(file, ids.states, ids.nodes.at("node", states.nodes))
    if only_left_coded:
        write_lines(file, f"*Bipartite {ids.states.start(states.num_left)}")
    write_lines(file, link_heading(is_one_way(flow)))
    write_links(file, [(ids.states, links[0]), (ids.states, links[1])], links[2])
