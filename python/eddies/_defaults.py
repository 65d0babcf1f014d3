"""Defaults that depend on the other arguments."""


class Default(int):
    """An option's usual value, which can be told from the same number given by the caller."""
