"""Place discs so that linked ones lie close and none overlap. One input gives one layout."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from eddies._arrays import Floats
from eddies._errors import InputError

_STRESS_STEPS = 200
_PACKING_STEPS = 300
_STARTS = 6
_MOST_FOR_RESTARTS = 120
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def distances(points: Floats) -> Floats:
    return np.asarray(np.hypot(*(along[:, None] - along for along in points.T)))


def by_stress(lengths: Floats, starts: int = _STARTS) -> Floats:
    """Points whose distances follow the shortest paths along ``lengths``, where 0 is no link."""
    from scipy.sparse.csgraph import shortest_path

    if len(lengths) < 2:
        return np.zeros((len(lengths), 2))
    wanted = shortest_path(lengths, directed=False)
    apart = np.isinf(wanted)
    wanted[apart] = 0.5 * wanted[~apart].max() + (lengths.max() or 1)
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    solve = np.linalg.inv(np.diag(weights.sum(1)) - weights + weights.mean())
    random = np.random.default_rng(0)
    # Classical multidimensional scaling gives the start.
    squares = wanted**2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    scaled = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    restarts = starts - 1 if len(wanted) <= _MOST_FOR_RESTARTS else 0
    found = []
    for noise in [0.01, *[1.0] * restarts]:
        points = scaled + random.normal(0, noise * wanted.mean(), scaled.shape)
        for _ in range(_STRESS_STEPS):
            pull = weights * wanted / np.maximum(distances(points), 1e-9)
            points = solve @ (pull.sum(1)[:, None] * points - pull @ points)
        found.append(points)
    return _level(min(found, key=lambda it: (weights * (distances(it) - wanted) ** 2).sum()))


def _level(points: Floats) -> Floats:
    """The points around the origin, longest along x, with the first one to the upper left."""
    points = points - points.mean(0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    return points * np.where(points[0] * (-1, 1) < 0, -1, 1)  # type: ignore[no-any-return]


def separated(points: Floats, radii: Floats, gap: float, gravity: float = 0.0) -> Floats:
    """The points moved until their discs are ``gap`` apart. ``gravity`` packs them tight."""
    room = radii[:, None] + radii + gap
    np.fill_diagonal(room, 0)
    yielding = radii**2 / (radii[:, None] ** 2 + radii**2)
    turns = _GOLDEN_ANGLE * np.arange(len(points))
    points = points + 1e-3 * radii[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    for step in range(_PACKING_STEPS):
        points = points * (1 - gravity * max(0, 1 - 1.5 * step / _PACKING_STEPS))
        apart = np.maximum(distances(points), 1e-9)
        push = np.maximum(room - apart, 0) / apart * yielding
        points = points + push.sum(1)[:, None] * points - push @ points
    return points * max(1, (room / np.maximum(distances(points), 1e-9)).max())  # type: ignore[no-any-return]


def linked_discs(radii: Floats, flows: Floats, is_packed: bool) -> Floats:
    """Centres for discs, given the flow between each pair. More flow makes a shorter link.

    Packed discs fill a parent. The others leave room for links and labels.
    """
    spacing, gravity, starts = (0.24, 0.05, 1) if is_packed else (1.1, 0.01, _STARTS)
    gap = spacing * float(np.sqrt(np.mean(radii**2)))
    between = flows + flows.T
    totals = np.sqrt(np.maximum(between.sum(1), 1e-300))
    closeness = between / totals[:, None] / totals
    slack = gap * (1 - np.log(np.maximum(closeness, 1e-6)))
    lengths = np.where(between > 0, radii[:, None] + radii + slack, 0)
    return separated(by_stress(lengths, starts), radii, gap, gravity)


def enclosed(points: Floats, radii: Floats) -> tuple[Floats, float]:
    """The points around the centre of a small circle that holds their discs, and its radius."""
    centre = points.mean(0)
    for step in range(2, _PACKING_STEPS):
        away = np.maximum(np.hypot(*(points - centre).T), 1e-9)
        far = (away + radii).argmax()
        centre = centre + (points[far] - centre) * (1 + radii[far] / away[far]) / step
    points = points - centre
    return points, float((np.hypot(*points.T) + radii).max())


def bounds(centres: Floats, radii: Floats) -> tuple[Floats, Floats]:
    """The corners of a frame around some discs, with a margin for labels."""
    low, high = (centres.T - radii).min(1), (centres.T + radii).max(1)
    margin = 0.07 * (high - low).max()
    return low - margin, high + margin


def pairs(rows: Sequence[Any], what: str) -> Floats:
    """Coordinates that a user gave, as two columns."""
    try:
        points = np.array(rows, np.float64)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.shape != (len(rows), 2) or not np.isfinite(points).all():
        raise InputError(f"{what} must give two finite numbers for each node")
    return points
