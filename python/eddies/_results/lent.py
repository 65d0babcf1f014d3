"""Containers that a result builds once and hands out, until their holder changes them."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

_Value = TypeVar("_Value")

_CHANGES = (
    *("__setitem__", "__delitem__", "__ior__", "__iadd__", "__imul__", "append", "clear"),
    *("extend", "insert", "pop", "popitem", "remove", "reverse", "setdefault", "sort", "update"),
)


def _watched(kind: type) -> type:
    """A subclass that reads as fast, and notes any change. Its copies are plain."""

    def noting(name: str) -> Callable[..., Any]:
        def change(self: Any, /, *arguments: Any, **keywords: Any) -> Any:
            self._is_changed = True
            return getattr(kind, name)(self, *arguments, **keywords)

        return change

    methods = {name: noting(name) for name in _CHANGES if hasattr(kind, name)}
    return type(kind.__name__, (kind,), {**methods, "__reduce__": lambda it: (kind, (kind(it),))})


_WATCHED: dict[type, type] = {kind: _watched(kind) for kind in (dict, list)}


class lent(property, Generic[_Value]):
    """A cached property. A dict or list that gets changed is its holder's, and is built anew."""

    def __init__(self, build: Callable[[Any], _Value]) -> None:
        super().__init__(build)
        self._build, self._key, self.__doc__ = build, f"_lent_{build.__name__}", build.__doc__

    def __get__(self, result: Any, owner: type | None = None) -> _Value:  # type: ignore[override]
        if result is None:
            return cast(_Value, self)
        value = result.__dict__.get(self._key)
        if value is None or hasattr(value, "_is_changed"):
            value = self._build(result)
            if type(value) in _WATCHED:
                value = _WATCHED[type(value)](value)
            result.__dict__[self._key] = value
        return cast(_Value, value)


def unlent(result: object) -> dict[str, Any]:
    """A result's attributes for a copy or a pickle, without what it has handed out."""
    return {key: value for key, value in vars(result).items() if not key.startswith("_lent_")}
