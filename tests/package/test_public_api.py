"""The public names and signatures, which later versions must keep.

After adding to them, run this file as a script to rewrite public_api.txt.
"""

import inspect
import pkgutil
from pathlib import Path

import eddies
import eddies.sklearn

LISTING = Path(__file__).with_name("public_api.txt")
MODULES = (eddies, eddies.compare, eddies.generate, eddies.plot, eddies.sklearn)
# Functions return these, so their constructors are no part of the interface.
RETURNED = {"Flow", "Partition", "Scan", "PercolationScan", "Consensus"}
RETURNED |= {"Validation", "Significance", "Bootstrap"}


def signature(function):
    """The parameters and their defaults, without types."""
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


def members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("eddies")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(cls, name, None)
        yield name + (signature(member) if inspect.isfunction(member) else "")


def exported():
    for module in MODULES:
        for name in sorted(module.__all__):
            if not inspect.ismodule(item := getattr(module, name)):
                yield module.__name__, name, item


def heading(name, item):
    if inspect.isclass(item) and issubclass(item, Exception):
        return f"{name}({', '.join(base.__name__ for base in item.__bases__)})"
    return name if name in RETURNED else name + signature(item)


def listing():
    for module, name, item in exported():
        yield f"{module}.{heading(name, item)}"
        if inspect.isclass(item):
            yield from (f"{module}.{name}.{member}" for member in members(item))


def test_names_and_signatures():
    assert list(listing()) == LISTING.read_text().splitlines()


def test_nothing_else_looks_public():
    found = pkgutil.walk_packages(eddies.__path__, "eddies.")
    assert {each.name for each in found if "._" not in each.name} == {
        module.__name__ for module in MODULES[1:]
    }
    for module in MODULES:
        names = {name for name in vars(module) if not name.startswith("_")}
        assert names - {"sklearn"} == set(module.__all__)


def test_everything_public_has_a_docstring_for_the_reference():
    items = {name: item for _, name, item in exported()}
    for name, cls in [*items.items()]:
        own = inspect.getmembers(cls) if inspect.isclass(cls) else []
        for member, item in own:
            if member[0] != "_" and (inspect.isfunction(item) or isinstance(item, property)):
                items[f"{name}.{member}"] = item
    assert [name for name, item in items.items() if not inspect.getdoc(item)] == []


if __name__ == "__main__":
    LISTING.write_text("".join(f"{line}\n" for line in listing()))
