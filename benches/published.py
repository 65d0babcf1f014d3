"""Figures from the papers and from their authors' programs. docs/methods.md has the citations."""

from typing import Any, Final, NamedTuple, TypeAlias

WALKS: Final[dict[str, dict[str, Any]]] = {
    f"{pace} {name}": {
        "representation": "multilayer" if name == "similarity" else name,
        "lazy": pace == "lazy",
        "similarity": name == "similarity",
    }
    for pace in ("lazy", "non-lazy")
    for name in ("bipartite", "unipartite", "multilayer", "similarity")
}
"""The options of each of the eight hypergraph walks."""


class WalkFigures(NamedTuple):
    """One walk's results in Eriksson et al. 2021."""

    schematic: float
    """The two-level optimum, to more digits than the paper gives."""
    schematic_modules: int
    schematic_overlap: float
    collaboration: float
    collaboration_infomap: float
    """Infomap 2.16's best of 100 trials."""
    fossils: float
    """For the bipartite walks, Infomap 2.16's: the paper's two figures follow another flow."""
    fossils_time: str


HYPERGRAPHS: Final = {
    "lazy bipartite": WalkFigures(2.898878, 2, 1, 5.178, 5.162214, 10.943604, "0:00:06"),
    "lazy unipartite": WalkFigures(2.347131, 3, 1, 3.82557, 3.811255, 10.3953503, "0:13:24"),
    "lazy multilayer": WalkFigures(2.347131, 3, 1, 3.82730, 3.810871, 10.39819, "9:08:43"),
    "lazy similarity": WalkFigures(2.275470, 4, 1.089, 3.54939, 3.530841, 9.84170, "14:19:39"),
    "non-lazy bipartite": WalkFigures(3.000800, 2, 1, 5.1733, 5.148510, 10.949501, "1:14:25"),
    "non-lazy unipartite": WalkFigures(2.627198, 3, 1, 4.25104, 4.233319, 10.4031798, "0:13:04"),
    "non-lazy multilayer": WalkFigures(2.616262, 3, 1.1, 4.16349, 4.134053, 10.406141, "8:55:03"),
    "non-lazy similarity": WalkFigures(2.315067, 4, 1.289, 3.70432, 3.689151, 9.84912, "13:23:13"),
}


class Shape(NamedTuple):
    """A hierarchy as Tables II and III of Eriksson et al. 2021 describe it."""

    top: int
    leaves: int
    levels: float
    overlap: float | None = None


SHAPES: Final = {
    "collaboration": {
        "lazy bipartite": Shape(4, 23, 3),
        "lazy unipartite": Shape(9, 69, 4),
        "lazy multilayer": Shape(9, 76, 4, 1.003),
        "lazy similarity": Shape(8, 90, 4, 1.127),
        "non-lazy bipartite": Shape(5, 25, 3),
        "non-lazy unipartite": Shape(7, 49, 4),
        "non-lazy multilayer": Shape(7, 54, 4, 1.098),
        "non-lazy similarity": Shape(9, 66, 4, 1.181),
    },
    "fossils": {
        "lazy bipartite": Shape(5, 8, 2.02),
        "lazy unipartite": Shape(6, 13, 2.02),
        "lazy multilayer": Shape(3, 17, 3.00, 1.011),
        "lazy similarity": Shape(3, 19, 3.28, 1.135),
        "non-lazy bipartite": Shape(2, 15, 3.02),
        "non-lazy unipartite": Shape(6, 12, 2.02),
        "non-lazy multilayer": Shape(3, 15, 3.00, 1.010),
        "non-lazy similarity": Shape(3, 16, 3.00, 1.135),
    },
}
"""For the fossils, trivial modules are not counted, and levels are averaged by flow."""

EXPANDED_STATES: Final = {
    "schematic": dict(zip(WALKS, (15, 10, 16, 16, 26, 10, 16, 16), strict=True)),
    "collaboration": dict(zip(WALKS, (581, 361, 780, 780, 1141, 361, 780, 780), strict=True)),
}
EXPANDED_LINKS: Final = {
    "schematic": dict(zip(WALKS, (32, 40, 98, 98, 52, 30, 68, 68), strict=True)),
    "collaboration": dict(
        zip(WALKS, (1560, 2607, 17193, 17193, 3548, 2246, 12843, 12843), strict=True)
    ),
}
"""The sizes of the networks that the paper expands the walks to."""

FOSSILS_BIPARTITE: Final = {"lazy bipartite": 10.50927, "non-lazy bipartite": 10.34889}
"""The two codelengths of the paper that follow another flow."""

SIX_NODE_TIMES: Final = (0.5, 1, 2)
SIX_NODES: Final = {
    (-1, "letter"): ((2.298651, 3.169925, 4.584963), (0.458193, 0.314911, 0.148753)),
    (-1, "number"): ((2.737373, 3.462406, 4.584963), (0.303265, 0.183940, 0.067668)),
    (0, "letter"): ((2.610025, 3.674893, 5.412149), (0.404354, 0.245253, 0.090224)),
    (0, "number"): ((2.441914, 3.000000, 3.869880), (0.358266, 0.256709, 0.131799)),
    (1, "letter"): ((2.842354, 4.051907, 6.035155), (0.365874, 0.200796, 0.060479)),
    (1, "number"): ((2.168409, 2.564989, 3.193331), (0.409365, 0.335160, 0.224664)),
}
"""Codelengths and stabilities at each time, by size bias and partition (Eriksson et al. 2022)."""

SIX_NODE_PAPER: Final = {
    (-1, "letter"): (2.30, 3.17, 4.58),
    (-1, "number"): (2.74, 3.46, 4.58),
    (0, "letter"): (2.61, 3.67, 5.41),
    (0, "number"): (2.44, 3.00, 3.87),
    (1, "letter"): (2.84, 4.05, 6.04),
    (1, "number"): (2.17, 2.56, 3.19),
}
"""The codelengths as its equations 24 and 25 print them."""

COLLABORATION_STABILITY: Final = {
    0.1: (0.938985, 44),
    1: (0.841942, 18),
    10: (0.639184, 9),
    100: (0.304682, 4),
}
"""PyGenStability's best of 100 trials and its modules, by Markov time, without weights."""


class BipartiteFigures(NamedTuple):
    """One network's results in Blöcker and Rosvall 2020, at each of `TYPE_INFORMATION`."""

    paper: tuple[float, ...]
    module_size: tuple[float, ...]
    program: tuple[float, ...] | None
    """The best of 100 trials of the authors' program."""


TYPE_INFORMATION: Final = (0, 0.5, 1)
BIPARTITE: Final = {
    "Fonseca-Ganade": BipartiteFigures(
        (2.24, 1.68, 1.06), (5.2, 4.4, 1.7), (2.240975, 1.675663, 1.058416)
    ),
    "Scottish directors": BipartiteFigures(
        (5.18, 4.54, 3.60), (6.8, 5.1, 2.1), (5.164347, 4.509109, 3.655929)
    ),
    "Norwegian directors": BipartiteFigures(
        (3.83, 3.07, 2.03), (5.6, 4.7, 3.4), (3.832541, 3.076502, 2.027611)
    ),
    "YouTube groups": BipartiteFigures((10.25, 9.58, 8.55), (48, 29, 5.4), None),
}
PLANT_ANT_WEB: Final = {0: (2.24, 5.27), 0.65: (1.5, 4.35)}
"""The codelength and module size in the paper's Fig. 2, by type information."""

MULTILAYER_NETWORKS: Final = ("Pierre Auger", "arXiv")
MULTILAYER_INFOMAP: Final = {
    "codelength, r = 0.15": (4.491303, 4.586948),
    "codelength, r = 1": (5.334251, 5.125111),
    "multilevel codelength, r = 0.15": (4.333268, 4.281207),
    "module size, r = 0.15": (9.8, 12.6),
    "module size, r = 1": (15.9, 16.9),
    "modules per node, r = 0.15": (1.42, 1.23),
    "modules per node, r = 1": (1.08, 1.04),
    "NMI between the rates": (0.78, 0.91),
    "persistence gain": (0.24, 0.13),
    "compression gain": (0.25, 0.22),
}
"""Infomap 2.16's best of 10 trials on each of `MULTILAYER_NETWORKS`, expanded."""
MULTILAYER_PAPER: Final = {
    "module size, r = 0.15": (10, 13),
    "module size, r = 1": (16, 17),
    "modules per node, r = 0.15": (1.4, 1.2),
    "modules per node, r = 1": (1.1, 1.0),
    "NMI between the rates": (0.74, 0.92),
    "persistence gain": (0.25, 0.13),
    "compression gain": (0.26, 0.22),
}
"""The same in De Domenico et al. 2015."""
SYNTHETIC_MODES: Final = (1, 3)
SYNTHETIC_PAPER: Final = {
    "module size, r = 0.15": (32, 11),
    "module size, r = 1": (32, 128),
    "modules per node, r = 0.15": (1.0, 3.0),
    "modules per node, r = 1": (1.0, 1.0),
    "NMI between the rates": (1.0, 0.0),
    "persistence gain": (0.0, 1.63),
    "compression gain": (0.0, 0.32),
}
"""Its table's synthetic networks, with three layers for each of `SYNTHETIC_MODES`."""

Setting: TypeAlias = tuple[str, int, float]
"""A form of percolation, its size limit, and the nodes or the fraction that must be shared."""

REAL_COVERS: Final[dict[str, Setting]] = {
    "tags-math": ("large", 5, 3),
    "ndc-classes": ("small", 7, 0.8),
}
"""The settings behind the two published covers of Kovács et al. 2025."""

MODULAR_SETTINGS: Final = (("large", 6, 3), ("large", 4, 2), ("small", 5, 0.75), ("small", 8, 0.9))
MODULAR_COMMUNITIES: Final[dict[str, dict[Setting, int]]] = {
    "modular-small-noise": dict(zip(MODULAR_SETTINGS, (10, 48, 148, 1621), strict=True)),
    "modular-large-noise": dict(zip(MODULAR_SETTINGS, (150, 1, 10, 158), strict=True)),
}
"""The number of communities that the authors' program finds."""
