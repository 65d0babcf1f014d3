"""Guard the calls into other libraries' parsers."""

from collections.abc import Iterator
from contextlib import contextmanager

from eddies._errors import InputError


@contextmanager
def refusing_damage(what: str) -> Iterator[None]:
    """Turn whatever a parser raises into an ``InputError``: a Rust panic is no ``Exception``."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:
        cause = str(error).partition("\n")[0][:200]
        raise InputError(f"this is not {what}, or it is damaged: {cause}") from None
