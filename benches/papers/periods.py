"""Geological periods, which colour and name the modules of the fossil hypergraph.

The period of each stage is model-labelled.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from typing import Final

import eddies
from benches.datasets import Find

STAGES: Final = {
    "Cambrian": "Fortunian, Stage 2, Stage 3, Stage 4, Stage 5, Drumian, Guzhangian, Paibian, "
    "Jiangshanian",
    "Ordovician": "Tremadocian, Floian, Dapingian, Darriwilian, Sandbian, Katian, Hirnantian",
    "Silurian": "Rhuddanian, Aeronian, Telychian, Sheinwoodian, Homerian, Gorstian, Ludfordian, "
    "Pridoli",
    "Devonian": "Lochkovian, Pragian, Emsian, Eifelian, Givetian, Frasnian, Famennian",
    "Carboniferous": "Tournaisian, Visean, Serpukhovian, Bashkirian, Moscovian, Kasimovian, "
    "Gzhelian",
    "Permian": "Asselian, Sakmarian, Artinskian, Kungurian, Roadian, Wordian, Capitanian, "
    "Wuchiapingian, Changhsingian",
    "Triassic": "Induan, Olenekian, Anisian, Ladinian, Carnian, Norian, Rhaetian",
    "Jurassic": "Hettangian, Sinemurian, Pliensbachian, Toarcian, Aalenian, Bajocian, Bathonian, "
    "Callovian, Oxfordian, Kimmeridgian, Tithonian",
    "Cretaceous": "Berriasian, Valanginian, Hauterivian, Barremian, Aptian, Albian, Cenomanian, "
    "Turonian, Coniacian, Santonian, Campanian, Maastrichtian",
}
"""The stages of each period that occur in the data, oldest first."""

FEWEST: Final = 5
"""Modules with fewer genera are drawn as one, as in Fig. 8 of Eriksson et al. 2022."""


def periods_of_genera(find: Find, fossils: eddies.Hypergraph) -> dict[Hashable, str]:
    """The period in which each genus has the most samples."""
    period_of = {stage: period for period, text in STAGES.items() for stage in text.split(", ")}
    with find("hypergraphs/fossils-stage-names.csv").open(newline="") as file:
        stages = {int(edge): stage for edge, stage in csv.reader(file)}
    samples: dict[Hashable, dict[str, float]] = defaultdict(lambda: dict.fromkeys(STAGES, 0.0))
    edges, weights = fossils.edges, fossils.weights
    for edge, stage in stages.items():
        for genus, share in edges[edge].items():
            samples[genus][period_of[stage]] += share * weights[edge]
    return {genus: max(counts, key=counts.__getitem__) for genus, counts in samples.items()}


def faunas(modules: Mapping[Hashable, int], periods: Mapping[Hashable, str]) -> dict[Hashable, str]:
    """Each genus's module, named after the periods that hold a tenth or more of its genera."""
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for genus, module in modules.items():
        counts[module][periods[genus]] += 1
    names: dict[int, str] = {}
    uses: Counter[str] = Counter()
    for module, count in sorted(counts.items(), key=lambda item: -item[1].total()):
        if count.total() >= FEWEST:
            main = [period for period in STAGES if 10 * count[period] >= count.total()]
            name = main[0] if len(main) == 1 else f"{main[0]}-{main[-1]}"
            uses[name] += 1
            names[module] = name if uses[name] == 1 else f"{name} {uses[name]}"
    return {genus: names.get(module, f"under {FEWEST} genera") for genus, module in modules.items()}
