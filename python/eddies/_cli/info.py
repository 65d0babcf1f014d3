"""The command that tells what a file holds."""

from typing import Any

from eddies._cli.output import check_outputs, output_options, print_json, save_outputs
from eddies._cli.parser import Commands, Options, add_command, flag_of
from eddies._cli.reading import DATA_FILE, READING, read_file
from eddies._cli.wording import one_line, printable
from eddies._data import Data
from eddies._output.documents import document
from eddies._results.summary import Summary

_COSTS = ("states", "stored", "expanded")


def register(commands: Commands) -> None:
    files = output_options("any that the file's content can take, which converts it")
    add_command(commands, "info", _info, {"output": files, "reading": READING}, DATA_FILE)


def _info(options: Options) -> None:
    """Tell what a file holds, what was dropped, and what each walk would cost."""
    content = read_file(options)
    check_outputs(options, type(content))
    save_outputs(options, content)
    is_data = isinstance(content, Data)
    if options.json:
        print_json(_facts(content) if is_data else document(content))
    else:
        print(_text(content, _facts(content)) if is_data else content)


def describe(data: Data[Any]) -> dict[str, Any]:
    """The kind and the size of some data."""
    counts = {
        f"{what}s".replace(" ", "_").replace("-", "_"): n for what, n in data._counts().items()
    }
    directed = getattr(data, "directed", False)
    return {"kind": data._KIND, "directed": directed, "nodes": data.num_nodes, **counts}


def _facts(data: Any) -> dict[str, Any]:
    source = data.source
    facts = {"path": source.path, "format": source.format, "encoding": source.encoding}
    facts |= describe(data)
    facts["largest_component"] = data.largest_component().num_nodes if data.num_nodes else 0
    facts |= data._facts()
    walks = [cost._asdict() for cost in data._walk_costs()] if data.num_nodes else []
    return facts | {"dropped": dict(source.dropped), "notes": source.notes, "walks": walks}


def _text(data: Data[Any], facts: dict[str, Any]) -> str:
    read_as = ", ".join(filter(None, (facts["format"], facts["encoding"])))
    lines = [f"{printable(facts['path'])} ({read_as})", repr(data).strip("<>")]
    lines.append(f"Largest component: {facts['largest_component']:,} of {data.num_nodes:,} nodes")
    if sizes := facts.get("hyperedge_sizes"):
        lines.append("Hyperedge sizes: {min:,} to {max:,}, median {median:,g}".format(**sizes))
    if idle := facts.get("hyperedges_without_flow"):
        lines.append(f"Hyperedges without flow (under two members, or no weight): {idle:,}")
    dropped = ", ".join(f"{what} ({count:,})" for what, count in facts["dropped"].items())
    lines.append(f"Dropped: {dropped or 'nothing'}")
    lines += [f"Note: {one_line(note)}" for note in facts["notes"]]
    lines += ["", "Cost of each walk, at most:"]
    rows = [
        [*(f"{walk[cost]:,}" for cost in _COSTS), _flags(walk["options"])]
        for walk in facts["walks"]
    ]
    key = "Stored: the entries that eddies keeps. Expanded: the links of an ordinary network."
    return Summary(lines, [*_COSTS, "walk"], rows, [key]).text()


def _flags(walk: dict[str, Any]) -> str:
    flags = [flag_of(name) for name, value in walk.items() if value is True]
    return " ".join([walk.get("representation", "default"), *flags])
