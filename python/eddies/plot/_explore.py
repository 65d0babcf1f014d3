"""A map to explore in a browser, as one HTML page that needs no network."""

import json
import re
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from typing import IO, Any

import numpy as np

from eddies._arrays import Floats
from eddies._atomic import PathLike
from eddies._errors import TooLargeError
from eddies._flow import FlowLike
from eddies._formats import opened, writes
from eddies._options import integer
from eddies._results.partition import Partition, Solution, measures, solution_of
from eddies._results.partition.tables import links_between
from eddies._search import find_modules
from eddies.plot._canvas import require
from eddies.plot._identity import Identity

_NEIGHBOURS = 10


@dataclass(eq=False)
class _Page:
    """What a notebook shows."""

    html: str
    height: int

    def _repr_html_(self) -> str:
        style = f"width: 100%; height: {self.height}px; border: 1px solid #ddd"
        frame = f'title="Map of modules" sandbox="allow-scripts" style="{style}"'
        return f'<iframe {frame} srcdoc="{escape(self.html)}"></iframe>'

    def __repr__(self) -> str:
        return '<a map for a notebook; elsewhere, open the file of partition.save("map.html")>'


def explore(
    result: Partition | FlowLike, *, height: int = 600, path: PathLike | None = None
) -> object:
    """An interactive map for a notebook: the page that ``partition.save("map.html")`` writes.

    Lines show the flows between modules. Click to zoom through the hierarchy, search for a node,
    and see a module's members, flow and neighbours. It holds plotly.js, and works offline.

    Args:
        result: A partition. Given data or a flow, ``find_modules`` is run first.
        height: Its height in the notebook, in pixels.
        path: A file to save the page to.

    >>> import eddies
    >>> page = eddies.plot.explore(eddies.generate.modular_hypergraph(100, 4).data)
    """
    height = integer("height", height, 200, 10_000)
    html = _page(result if isinstance(result, Partition) else find_modules(result))
    if path is not None:
        with opened(path) as file:
            file.write(html.encode())
    return _Page(html, height)


@writes(".html", ".htm", takes=Partition)
def write_html(partition: Partition, file: IO[bytes]) -> None:
    file.write(_page(partition).encode())


def _page(partition: Partition) -> str:
    require("plotly")
    folder = files("eddies.plot")
    parts = {
        "plotly": require("plotly.offline").get_plotlyjs(),
        # No label can end the script element, or open a comment in it.
        "data": json.dumps(_content(partition), separators=(",", ":")).replace("<", "\\u003c"),
        "script": (folder / "explore.js").read_text("utf-8"),
    }
    template = (folder / "explore.html").read_text("utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda at: parts[at[1]], template)


def _rounded(values: Floats) -> list[float | None]:
    return [None if value != value else float(f"{value:.6g}") for value in values.tolist()]


def _content(partition: Partition) -> dict[str, Any]:
    """Members are sorted by module, so those of a module and all below it lie together."""
    solution = solution_of(partition)
    hierarchy, states, identity = solution.hierarchy, solution.states, Identity(solution)
    rows = measures.memberships(states.nodes, hierarchy.module_of)
    amounts = np.bincount(rows.row_of, identity.amounts).astype(np.float64)
    order = np.lexsort((-amounts, rows.modules))
    order = order[rows.nodes[order] < states.num_nodes]
    names = [*map(states.name, range(states.num_nodes))]
    labels = [*map(str, states.labels[: states.num_nodes])]
    return {
        "heading": partition._summary().heading[:2],
        "unit": "flow" if identity.is_by_flow else "states",
        "names": names,
        "ids": None if labels == names else labels,
        "left": states.num_left if states.kind == "side" and not states.right_is_edges else None,
        "members": {
            "node": rows.nodes[order].tolist(),
            "module": rows.modules[order].tolist(),
            "amount": _rounded(amounts[order]),
        },
        "modules": {
            "parent": hierarchy.parents.astype(np.int32).tolist(),  # NONE becomes -1.
            "name": [*map(identity.name, range(len(hierarchy)))],
            "colour": identity.colours,
            "size": identity.sizes.tolist(),
            "amount": _rounded(hierarchy.totals(identity.amounts)),
            "enter": _rounded(solution.flows.enter),
            "exit": _rounded(solution.flows.exit),
            "neighbours": _neighbours(solution),
        },
    }


def _neighbours(solution: Solution) -> list[list[Any] | None]:
    """Each module's strongest neighbours at its level, with the flows out and in, if known."""
    from scipy.sparse import csr_array

    hierarchy, count = solution.hierarchy, len(solution.hierarchy)
    found: list[list[Any] | None] = [None] * count
    for level in range(1, hierarchy.depth + 1 if solution.has_links else 0):
        try:
            sources, targets, flows = links_between(solution, hierarchy.at_level(level), count)
        except TooLargeError:
            break
        outwards = csr_array((flows, (sources, targets)), shape=(count, count))
        # Each entry holds the flow outwards, and as its imaginary part the flow inwards.
        both: Any = outwards + outwards.T.tocsr().astype(np.complex128) * 1j
        for module in np.flatnonzero(hierarchy.depths == level).tolist():
            row = slice(*both.indptr[module : module + 2])
            others, ways = both.indices[row], both.data[row]
            top = np.argsort(-ways.real - ways.imag, kind="stable")[:_NEIGHBOURS]
            others, ways = others[top].tolist(), ways[top]
            found[module] = [*zip(others, _rounded(ways.real), _rounded(ways.imag), strict=True)]
    return found
