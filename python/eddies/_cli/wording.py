"""The library's messages in the terms of the command line."""

import re

from eddies._cli.parser import flag_of
from eddies._cli.reading import PASSED_ON
from eddies._options import objectives, walks

_READING = "|".join(option.name for option in PASSED_ON)
_DECLARED = "|".join(option.name for option in (*walks.ALL, *objectives.ALL, objectives.OBJECTIVE))
_OPTIONS = f"{_READING}|{_DECLARED}|intersect|overlapping|min_share"
_KEYWORD = re.compile(rf"(?<![\w'\"/-])({_OPTIONS})=(True|False|\[[^\]]*\]|)")
_COLUMNS = re.compile(r"\bcolumns=(?:\{([^}]*)\})?")
_SCAN = re.compile(r"eddies\.scan\(flow, (.*)\)$", re.MULTILINE)


def one_line(message: str) -> str:
    """An error or a warning, with flags for keyword arguments and nothing a terminal acts on."""
    return printable(_COLUMNS.sub(_as_columns, _KEYWORD.sub(_as_flag, message)))


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def with_commands(summary: str) -> str:
    """A summary whose advice is in commands and flags."""

    def as_command(call: re.Match[str]) -> str:
        return "eddies scan FILE " + re.sub('[,"]', "", _KEYWORD.sub(_as_flag, call[1]))

    summary = summary.replace("eddies.select_modules(flow)", "eddies select FILE")
    summary = summary.replace('Try level="main".', "Try --level main with a table or a .clu file.")
    return _SCAN.sub(as_command, summary)


def _as_flag(keyword: re.Match[str]) -> str:
    name, value = keyword.groups()
    if not value and not re.match(r"""['"(\d]""", keyword.string[keyword.end() :]):
        return flag_of(name)
    if value in ("True", "False"):
        return flag_of(name if value == "True" else f"no_{name}")
    return f"{flag_of(name)} {value.strip('[]').replace(',', '')}"


def _as_columns(keyword: re.Match[str]) -> str:
    choices = re.findall(r"'(\w+)': ('[^']*'|[^,]*)", keyword[1] or "")
    flags = [f"--column {role}={'' if name == 'None' else name}" for role, name in choices]
    return " ".join(flags) or "--column"
