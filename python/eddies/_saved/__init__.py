"""The ``.eddies`` file, which keeps a whole result."""

from eddies._saved.file import load, write_saved

__all__ = ["load", "write_saved"]
