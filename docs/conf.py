"""The site that `make docs` builds from these pages, the README and the docstrings."""

import inspect
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.ext.napoleon import GoogleDocstring
from sphinx.pycode import ModuleAnalyzer

import eddies

project = "eddies"
author = copyright = "the eddies developers"
release = eddies.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinxcontrib.katex",
]
exclude_patterns = ["_build", "_templates"]
templates_path = ["_templates"]
html_theme = "furo"
html_title = f"eddies {release}"
html_copy_source = False
html_static_path = ["_static"]
html_css_files = ["outputs.css"]

myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3

# Browsers lay out MathML themselves, so formulas need no fonts or style sheet from the network.
katex_options = 'output: "mathml"'
katex_css_path = "katex-math.css"

nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 300
nb_output_stderr = "remove"  # Progress bars appear there when the machine is slow.

default_role = "code"
napoleon_google_docstring = napoleon_numpy_docstring = False  # See _convert.
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
autosummary_ignore_module_all = False

_README = Path(__file__).parents[1] / "README.md"
_OUTSIDE = re.compile(r"\[([^\]]+)\]\(\.\./([^)]+)\)")
_TABLE = re.compile(r"^\| (\w[^|]*) \|.*\n\|-.*\n((?:\|.*\n)+)", re.M)
_PARAMETER = re.compile(r"^:param ([^:]+):.*\n(?: +.*\n)*", re.M)
_PROTOCOLS = re.compile(r"[\w.~]*_HasFlow.*_HasEdges")


def _front_page() -> str:
    """The README. Each of its tables of pages is a group in the sidebar."""
    text = _README.read_text("utf-8")
    for caption, rows in _TABLE.findall(text.partition("\n## Documentation")[2]):
        pages = "\n".join(re.findall(r"\]\(docs/([\w/-]+)\.md\)", rows))
        text += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n"
    return re.sub(r"\]\((?!https?:|#)", "](../", text).replace("](../docs/", "](")


def _as_text(link: re.Match[str]) -> str:
    """A link to another part of the repository, which the site does not hold."""
    text, path = link.groups()
    return f"`{path}`" if text.strip("`") == path else f"{text} (`{path}` in the repository)"


def _adapt(_: Sphinx, page: str, source: list[str]) -> None:
    if "/" not in page:
        source[0] = _OUTSIDE.sub(_as_text, _front_page() if page == "index" else source[0])


def _convert(app: Sphinx, what: str, name: str, item: Any, _: object, lines: list[str]) -> None:
    """Read Google's style, but not in a property, whose text before a colon is no type."""
    if what in ("function", "method", "class"):
        lines[:] = GoogleDocstring(lines, app.config, app, what, name, item).lines()
        if sum(line.startswith(":param ") for line in lines) > 1:
            lines[:] = _in_order(lines, [*inspect.signature(item).parameters])


def _in_order(lines: list[str], names: list[str]) -> list[str]:
    """The lines, with the parameters in the order of the signature."""
    text = "\n".join([*lines, ""])
    rank = {name: at for at, name in enumerate(names)}
    fields = sorted(_PARAMETER.finditer(text), key=lambda it: rank.get(it[1], len(rank)))
    return _PARAMETER.sub(lambda _: fields.pop(0)[0], text).splitlines()


def _name_types(app: Sphinx, what: str, name: str, *_: object) -> None:
    """Put words in place of the private protocols that stand for other libraries' graphs."""
    types = app.env.current_document.autodoc_annotations.get(name, {})
    for parameter, text in types.items():
        types[parameter] = _PROTOCOLS.sub("Data | Graph", text)


def _hide_constructor(_: Sphinx, what: str, name: str, item: type, *rest: object) -> object:
    """Functions return some classes, whose constructors are no part of the interface."""
    is_returned = what == "class" and (item.__init__.__doc__ or "").startswith("Not for users")
    return ("", None) if is_returned or item is eddies.Flow else None


def setup(app: Sphinx) -> None:
    # Overloads are for type checkers. A reader gets the one signature that has every option.
    source = ModuleAnalyzer.for_module(eddies.scan.__module__)
    source.analyze()
    source.overloads.clear()
    app.connect("source-read", _adapt)
    app.connect("autodoc-process-docstring", _convert)
    app.connect("autodoc-process-docstring", _name_types)
    app.connect("autodoc-process-signature", _hide_constructor)
