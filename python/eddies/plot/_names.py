"""Users' labels as short texts that can still be told apart."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np

from eddies._labels import UNIX_TIMES
from eddies.plot._style import wrapped


def shortened(labels: Iterable[object], length: int = 32, tags: Sequence[str] = ()) -> list[str]:
    """Each label as one short line. Any that would read alike get their tag, or their place."""
    texts = ["".join(c if c.isprintable() else " " for c in str(label)) for label in labels]
    long = sorted({text for text in texts if len(text) > length})
    # The words that all long labels start with tell nothing.
    shared = re.sub(r"\w*$", "", long[0][: _shared(long[0], long[-1])]) if len(long) > 1 else ""
    cuts = {text: _cut(text, shared, length) for text in texts}
    uses, third = Counter(cuts.values()), length // 3
    for at, text in enumerate(long):
        if uses[cuts[text]] > 1:
            nearest = {*long[max(at - 1, 0) : at + 2]} - {text}
            differs = max((_shared(text, other) for other in nearest), default=0)
            cuts[text] = f"{cuts[text][:third]}…{text[max(differs - third, 0) :][: 2 * third - 2]}…"
    uses = Counter(texts := [cuts[text] for text in texts])
    tagged = zip(texts, tags or range(1, len(texts) + 1), strict=True)
    return [f"{text} ({tag})" if uses[text] > 1 else text for text, tag in tagged]


def _shared(text: str, other: str) -> int:
    return next(at for at in range(len(text) + 1) if text[at : at + 1] != other[at : at + 1])


def _cut(text: str, shared: str, length: int) -> str:
    """Without the shared start, and then without its middle. A path keeps more of its end."""
    if len(shared) > 3 and text.startswith(shared) and text != shared:
        text = "…" + text.removeprefix(shared)
    head = 2 * length // 3 if " " in text else length // 2 - 1
    return text if len(text) <= length else f"{text[:head]}…{text[head + 1 - length :]}"


def broken(text: str, width: int) -> str:
    """A label on several lines, broken after blanks, slashes and cuts."""
    return wrapped(re.split(r"(?<=[ /\\])|(?<=\w…)", text), width)


def layer_names(layers: Sequence[Any]) -> tuple[list[Any], str]:
    """Times only as exact as it takes to tell them apart, and a note if they were Unix times."""
    times = [it.astype("M8[us]").item() if isinstance(it, np.datetime64) else it for it in layers]
    note, low, high = "", UNIX_TIMES.start, UNIX_TIMES.stop
    for unit in (1, 1000):
        if all(isinstance(it, int | float) and low <= it / unit < high for it in times):
            times = [datetime.fromtimestamp(it / unit, UTC) for it in times]
            note = "Unix times are shown as dates in UTC."
    if all(isinstance(it, datetime) for it in times):
        for pattern in ("%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S"):
            if len(set(names := [it.strftime(pattern) for it in times])) == len(times):
                return names, note
    return list(layers), ""
