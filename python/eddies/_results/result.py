"""What every result can do."""

from eddies._atomic import PathLike
from eddies._formats import save
from eddies._results.summary import Summarised


class Result(Summarised):
    """A result that shows itself and writes itself to a file."""

    def save(self, path: PathLike) -> None:
        """Write a file in the format of its extension. ``.eddies`` keeps the whole result."""
        save(self, path)
