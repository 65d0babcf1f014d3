"""polars, imported on first use, so that importing the package stays quick."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["pl"]


class _Later:
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(importlib.import_module("polars"), name)


if TYPE_CHECKING:
    import polars as pl
else:
    pl = _Later()
