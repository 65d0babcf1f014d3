"""Numbers as people write them."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from eddies._errors import InputError
from eddies._options import show

GAPS = {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-", "."}
"""What stands for a number that is missing."""

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:[,.' ][0-9]{3})+(?:[.,][0-9]+)?")


def is_number(word: str) -> bool:
    """Whether a field is a number, with a decimal point or comma."""
    return _NUMBER.fullmatch(word) is not None


def is_fraction(word: str) -> bool:
    """Whether a field is a number that is not written as digits alone, as an id would be."""
    return is_number(word) and not word.lstrip("+-").isdigit()


def parse_numbers(
    words: Sequence[str],
    decimal: str | None,
    semicolons: bool,
    error: Callable[[int, str], InputError],
) -> list[float]:
    """The values of a column's distinct fields. ``error`` places a message at one of them.

    Commas are decimal when no field has a point, and one cannot be a thousands separator or
    ``semicolons`` separate the fields.
    """
    words = [_ascii(word.strip()) for word in words]
    for at, word in enumerate(words):
        if not is_number(word):
            hint = "; remove its thousands separators" if _THOUSANDS.fullmatch(word) else ""
            raise error(at, f"the weight {show(word)} is not a number{hint}")
    commas = [at for at, word in enumerate(words) if "," in word]
    points = [at for at, word in enumerate(words) if "." in word]
    if commas and (points or decimal == "."):
        other = f"{show(words[points[0]])} has a decimal point" if points else "decimal is '.'"
        raise error(commas[0], f"the weight {show(words[commas[0]])} has a comma, but {other}")
    if points and decimal == ",":
        raise error(points[0], f"the weight {show(words[points[0]])} has a point, not a comma")
    in_doubt = commas and decimal is None and not semicolons
    if in_doubt and all(_THOUSANDS.fullmatch(words[at]) for at in commas):
        raise error(
            commas[0],
            f"the comma in {show(words[commas[0]])} could mark decimals or thousands; "
            "pass decimal=',' or remove it",
        )
    return [float(word.replace(",", ".")) for word in words]


def _ascii(word: str) -> str:
    """Full-width digits and no-break spaces as their ASCII forms, but no superscript as a digit."""
    plain = word.isascii() or any(c.isdigit() and not c.isdecimal() for c in word)
    return word if plain else unicodedata.normalize("NFKC", word)
