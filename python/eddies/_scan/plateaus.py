"""Find the stretches of a scan over which one partition holds."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from eddies._results.partition import Partition, measures, solution_of

MIN_AGREEMENT = 0.9
"""How alike trials must be, and the winners across a plateau: 0 is chance and 1 is identical."""

MIN_PAIR_AGREEMENT = 0.98
"""How alike trials must be on a plateau of only two values, which luck makes easily."""

MIN_CONTRAST = 2.0
"""How many times faster the modules must change beside a plateau than on it."""

MIN_MODULE_SIZE = 2.5
"""Below this effective size, the modules are singletons and pairs."""

MAX_MODULE_SHARE = 0.9
"""Above this share of the states, one module is all there is."""

MAX_AFTER_COLLAPSE = 0.5
"""Modules have collapsed at the next value if they are less alike than this."""

SUBDIVISIONS = 4
"""The steps into which the gap between two values is cut, to look for a narrow plateau."""


def adjusted_agreement(partition: Partition) -> float:
    """How alike the trials' leaf modules are, from 0 for chance to 1. NaN if that has no sense."""
    solution = solution_of(partition)
    return measures.beyond_chance(partition.agreement, solution.states, solution.tree.module_of)


def find_plateaus(
    values: Sequence[float],
    partitions: Sequence[Partition],
    search_at: Callable[[float], Partition] | None = None,
) -> list[list[int]]:
    """The runs of neighbouring values, by position, that share a partition the trials agree on.

    With ``search_at``, the values are Markov times, and a single one can be a plateau.
    """
    order = np.argsort(values).tolist()
    times, curve = [values[point] for point in order], [partitions[point] for point in order]
    firmness = list(map(_firmness, curve))
    runs = _runs(curve, firmness)
    plateaus = [run for run in runs if _stands_out(curve.__getitem__, run, range(len(curve)))]
    marked = {at for run in plateaus for at in run}
    rates = {
        at: _narrow_rate(times[at - 1 : at + 2], curve[at - 1 : at + 2], search_at)
        for at in range(1, len(curve) - 1)
        if search_at and firmness[at] >= MIN_AGREEMENT and marked.isdisjoint((at - 1, at, at + 1))
    }
    # Two neighbours can lie on one narrow plateau. The steadier stands for it.
    for at in sorted(rates, key=rates.__getitem__):
        if rates[at] < math.inf and marked.isdisjoint((at - 1, at + 1)):
            plateaus.append(range(at, at + 1))
            marked.add(at)
    return [[order[at] for at in run] for run in sorted(plateaus, key=min)]


def _runs(curve: Sequence[Partition], firmness: Sequence[float]) -> list[range]:
    """The stretches that are like their first partition, and on which the trials agree."""
    runs: list[list[int]] = [[]]
    for at, partition in enumerate(curve):
        if runs[-1] and _likeness(curve[runs[-1][0]], partition) >= MIN_AGREEMENT:
            runs[-1].append(at)
        else:
            runs.append([at] if firmness[at] >= MIN_AGREEMENT else [])

    kept = []
    for run in runs:
        # Unlucky trials inside a run do not cut it in two, but it must end where they agree.
        firm = [at for at in run if firmness[at] >= MIN_AGREEMENT]
        if len(firm) > 2 or sum(firmness[at] >= MIN_PAIR_AGREEMENT for at in firm) == 2:
            kept.append(range(firm[0], firm[-1] + 1))
    return kept


def _stands_out(at: Callable[[int], Partition], run: range, within: range) -> bool:
    """Whether the modules change faster beside a run than on it, unlike on a smooth curve.

    Each side is as long as the run, if that fits ``within`` the curve. A run at the end of the
    curve has one side, which must show the contrast of both.
    """
    first, last, steps = run[0], run[-1], len(run) - 1
    sides = [(first, max(first - steps, within[0])), (last, min(last + steps, within[-1]))]
    sides = [(start, end) for start, end in sides if start != end]
    least = _rate(at, first, last) * MIN_CONTRAST ** (3 - len(sides))
    return all(_rate(at, *side) >= least for side in sides)


def _rate(at: Callable[[int], Partition], start: int, end: int) -> float:
    """How much the modules change in a step, between two places on a curve."""
    return (1 - _likeness(at(start), at(end))) / abs(end - start)


def _narrow_rate(
    times: Sequence[float], three: Sequence[Partition], search_at: Callable[[float], Partition]
) -> float:
    """The rate of change on a plateau around the middle of three times; infinite without one.

    Modules can form and collapse within one step, as the map equation's do where one module is
    nearly as short. So beside a collapse, search outwards in finer steps while the modules hold.
    """
    before, middle, after = three
    if min(_likeness(middle, before), _likeness(middle, after)) >= MAX_AFTER_COLLAPSE:
        return math.inf
    known = {-SUBDIVISIONS: before, 0: middle, SUBDIVISIONS: after}

    def at(step: int) -> Partition:
        if step not in known:
            ratio = times[2 if step > 0 else 0] / times[1]
            known[step] = search_at(times[1] * ratio ** (abs(step) / SUBDIVISIONS))
        return known[step]

    def reach(direction: int) -> int:
        for step in range(direction, direction * SUBDIVISIONS, direction):
            if not (_likeness(middle, at(step)) >= MIN_AGREEMENT <= _firmness(at(step))):
                return step - direction
        return direction * (SUBDIVISIONS - 1)

    run, within = range(reach(-1), reach(1) + 1), range(-2 * SUBDIVISIONS, 2 * SUBDIVISIONS + 1)
    is_plateau = len(run) > 2 and _stands_out(at, run, within)
    return _rate(at, run[0], run[-1]) if is_plateau else math.inf


def _firmness(partition: Partition) -> float:
    return 0.0 if _is_trivial(partition) else adjusted_agreement(partition)


def _is_trivial(partition: Partition) -> bool:
    solution = solution_of(partition)
    states, modules = solution.states, solution.tree.module_of
    sizes, node_sizes = (
        np.bincount(modules[states.has_flow]),
        measures.active_sizes(states, modules),
    )
    return bool(
        sizes.max() > MAX_MODULE_SHARE * sizes.sum()
        or node_sizes.sum() < MIN_MODULE_SIZE * measures.perplexity(node_sizes)
        or partition.score < solution.objective.LEAST_ROBUST_SCORE
    )


def _likeness(first: Partition, second: Partition) -> float:
    """From 0 for chance to 1 for equal leaf modules. The first must not be trivial."""
    states, pair = (
        solution_of(first).states,
        [solution_of(first).tree.module_of, solution_of(second).tree.module_of],
    )
    likeness = measures.beyond_chance(measures.agreement(states, pair), states, pair[0])
    return likeness if likeness > 0 else 0.0
