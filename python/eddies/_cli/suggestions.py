"""What to write in place of an unknown flag, command or choice."""

import os
from collections.abc import Collection
from difflib import get_close_matches

_INFOMAP = {
    "--num-trials": "--trials",
    "--teleportation-probability": "--teleportation",
    "-p": "--teleportation",
    "--recorded-teleportation": "--recorded",
    "-e": "--recorded",
    "--to-nodes": "--teleport-to nodes",
    "--multilayer-relax-rate": "--relax-rate",
    "--multilayer-relax-limit": "--relax-limit",
    "--multilayer-relax-limit-up": "--relax-limit",
    "--multilayer-relax-limit-down": "--relax-limit",
    "--multilayer-relax-by-jsd": "--similarity",
    "--cluster-data": "--initial",
    "-c": "--initial",
    "--num-threads": "--threads",
    "--parallel-trials": "--threads",
    "--inner-parallelization": "--threads",
    "--clu-level": "--level",
    "--tree": "-o FILE.tree",
    "--ftree": "-o FILE.ftree",
    "--clu": "-o FILE.clu",
    "--out-name": "-o FILE",
    "-2": "--two-level",
    "--flow-model": "--directed",
    "-f": "--directed",
    "--preferred-number-of-modules": "--num-modules",
    "--meta-data": "--metadata",
    "--meta-data-rate": "--metadata-rate",
    "--regularized": "--regularization 1",
    "--regularization-strength": "--regularization",
    "--entropy-corrected": "--entropy-correction 1",
    "--entropy-correction-strength": "--entropy-correction",
    "--variable-markov-damping": "--damping",
    "--silent": "--no-progress",
}
"""Infomap's flags, and what does their work here."""


def closest(word: str, known: Collection[str]) -> str | None:
    """The known word that ``word`` misspells or begins."""
    bare = {each.lstrip("-").lower(): each for each in known}
    word = word.lstrip("-").lower().replace("_", "-")
    begun = [each for each in bare if len(word) > 2 and each.startswith(word)]
    alike = get_close_matches(word, begun, 1, 0) or get_close_matches(word, bare, 1, 0.72)
    return bare[alike[0]] if alike else None


def advice_on(words: Collection[str], known: Collection[str]) -> str | None:
    """Advice on arguments that a command with these flags does not take."""
    for word in words:
        if advice := _for_flag(word, known):
            return advice
    # Infomap takes an output folder after the input.
    folders = [word for word in words if word.endswith("/") or os.path.isdir(word)]
    if not folders or "-o" not in known:
        return None
    return f"name each file to write, as in -o {os.path.join(folders[0], 'modules.csv')}"


def _for_flag(word: str, known: Collection[str]) -> str | None:
    flag = word.partition("=")[0]
    spelt = flag.replace("_", "-")
    if spelt == "--no-infomap":
        return "to score a partition without a search, use eddies evaluate FILE PARTITION"
    if spelt in _INFOMAP and _INFOMAP[spelt].split()[0] in known:
        return f"for Infomap's {flag}, use {_INFOMAP[spelt]}"
    if flag.startswith("-") and (meant := closest(flag, known)):
        return f"did you mean {meant}?"
    return None
