"""The name under which pickles of released versions find ``Source``."""

from eddies._input.source import Source as Source
