"""A flow as the ordinary network that it stands for, with every relay multiplied out."""

from eddies import _core
from eddies._flow import Flow, walk_of
from eddies._formats import writes
from eddies._options.objectives import Objective
from eddies._output.numbering import StateIds
from eddies._output.sections import link_heading, write_links, write_states, write_vertices
from eddies._output.text import SIGNATURE, File, write_lines

_INFOMAP_TELEPORTATION = 0.15


def is_one_way(flow: Flow) -> bool:
    """Whether Infomap must take the links as directed."""
    return walk_of(flow).core.directed or walk_of(flow).states.right_is_edges


def _needs_link_flows(flow: Flow) -> bool:
    """Whether no weights can describe the walk, since Infomap teleports by weight."""
    options, is_weighted = flow.options, flow.data._node_weights is not None
    by_node = is_weighted and options.get("teleport_to") == "nodes" and walk_of(flow).core.directed
    return by_node or not flow.data._teleports_by_weight(options)


def _model_options(flow: Flow) -> list[str] | None:
    """Infomap's flags for a prior and for variable Markov time; ``None`` where its model differs.

    Both count links, and for a hypergraph we count them without expanding.
    """
    options, flags = flow.options, []
    if strength := options.get("regularization"):
        flags += ["--regularized", "--regularization-strength", repr(strength)]
        flags += ["--no-self-links"] * ("self_links" in options)
    if "variable_markov_time" in options:
        damping = repr(options.get("damping", 1.0))
        flags += ["--variable-markov-time", "--variable-markov-damping", damping]
    differs = hasattr(flow.data, "edge_ids") or _needs_link_flows(flow)
    return None if flags and differs else flags


def infomap_options(flow: Flow, objective: Objective | None = None) -> list[str] | None:
    """What makes Infomap score the expanded network as we do; ``None`` if nothing does."""
    options, flags = flow.options, _model_options(flow)
    has_sides = walk_of(flow).states.right_is_edges
    if flags is None or (has_sides and options.keys() & {"teleport_to", "raw"}):
        return None
    if _needs_link_flows(flow) or "raw" in options:
        flags += ["--flow-model", "rawdir"]
    elif is_one_way(flow):
        flags.append("--directed")
        if options["teleportation"] != _INFOMAP_TELEPORTATION:
            flags += ["--teleportation-probability", repr(options["teleportation"])]
        flags += ["--to-nodes"] * (options.get("teleport_to") == "nodes")
        flags += ["--recorded-teleportation"] * options.get("recorded", False)
        flags += ["--bipartite-teleportation"] * has_sides
    changed = {} if objective is None else objective.changed()
    if not changed:
        return flags
    if changed.keys() != {"markov_time"} or options.get("recorded") or "regularization" in options:
        return None
    return [*flags, "--markov-time", repr(changed["markov_time"])]


@writes(".net", ".txt", takes=Flow)
def write_expanded(flow: Flow, file: File) -> None:
    """A file for Infomap. A comment gives the options to read it with."""
    walk, flags = walk_of(flow), infomap_options(flow)
    sources, targets, weights = walk.core.expand(not _needs_link_flows(flow), _core.Job())
    kept = slice(None) if is_one_way(flow) else sources <= targets
    states, ids = walk.states, StateIds(walk.states)
    advice = "# No options give Infomap this flow"
    advice = advice if flags is None else f"# Infomap options: {' '.join(flags) or 'none'}"
    write_lines(file, SIGNATURE, advice, *ids.nodes.comments, *ids.states.comments)
    only_left_coded = states.right_is_edges or flow.options.get("coded") == "left"
    write_vertices(file, ids.nodes, ids.names, num_left=0 if only_left_coded else states.num_left)
    if ids.has_states:
        write_states(file, ids.states, ids.nodes.at("node", states.nodes))
    if only_left_coded:
        write_lines(file, f"*Bipartite {ids.states.start(states.num_left)}")
    ends = [(ids.states, sources[kept]), (ids.states, targets[kept])]
    write_links(file, link_heading(is_one_way(flow)), ends, weights[kept])
