"""The declaration of an option, which checks, docstrings, flags, scans and saved files follow."""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from eddies._errors import InputError
from eddies._options.checks import choice

_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    """It has one name in Python, in the crate, in saved files and, with dashes, as a flag."""

    name: str
    default: Any
    allowed: Callable[[str, Any], Any] | tuple[str, ...]
    """Its choices, or the check of its range. With a default of ``None``, that is allowed too."""
    help: str
    axis: str | None = None
    """Its name on the axis of a plot. An option that has one can be scanned."""
    needs: tuple[str, object] | None = None
    """Another option and the value that it must have, unless this one is at its default."""
    listed: bool = True
    """Whether ``settings`` list it at its default too. The options of further models are not."""

    def check(self, value: object) -> Any:
        """The value as a plain Python one."""
        if value is None and self.default is None:
            return None
        if isinstance(self.allowed, tuple):
            return choice(self.name, value, self.allowed)
        return self.allowed(self.name, value)


def resolved(options: Iterable[Option], given: Mapping[str, object]) -> dict[str, Any]:
    """The checked value of each option, which is its default unless it is given."""
    known = {option.name: option for option in options}
    for name in given:
        if name not in known:
            raise InputError(f"there is no option {name} here, only {', '.join(known)}")
    values = {name: option.check(given.get(name, option.default)) for name, option in known.items()}
    for name, option in known.items():
        if option.needs and values[name] != option.default:
            other, wanted = option.needs
            if values[other] != wanted:
                raise InputError(f"{written(name, values[name])} needs {written(other, wanted)}")
    return {
        name: value
        for name, value in values.items()
        if known[name].listed or value != known[name].default
    }


def written(name: str, value: object) -> str:
    """An option as a keyword argument."""
    if isinstance(value, str):
        return f'{name}="{value}"'
    return f"{name}={value:g}" if isinstance(value, float) else f"{name}={value!r}"


def documented(*options: Option) -> Callable[[_Function], _Function]:
    """Add the help of those options that a function takes to the ``Args`` of its docstring."""
    helps = {option.name: option.help for option in options}

    def add_help(function: _Function) -> _Function:
        text, prompt, examples = inspect.cleandoc(function.__doc__ or "").partition("\n\n>>>")
        text += "" if "\nArgs:\n" in text else "\n\nArgs:"
        for name in inspect.signature(function).parameters:
            if name in helps and f"\n    {name}: " not in text:
                lines = textwrap.wrap(f"{name}: {helps[name]}", 92, subsequent_indent="    ")
                text += "".join(f"\n    {line}" for line in lines)
        function.__doc__ = text + prompt + examples
        return function

    return add_help
