"""Tells which library an object comes from, without importing any."""

_LIBRARIES = (
    "polars",
    "pandas",
    "dask",
    "scipy",
    "anndata",
    "networkx",
    "igraph",
    "xgi",
    "hypernetx",
)


def library_of(item: object) -> str:
    """The library that an object's class, or a class it derives from, belongs to."""
    homes = (cls.__module__.partition(".")[0] for cls in type(item).__mro__)
    return next((home for home in homes if home in _LIBRARIES), "")


def is_graph(item: object) -> bool:
    """Whether an object is a graph of networkx or igraph."""
    return library_of(item) in ("networkx", "igraph") and hasattr(item, "is_directed")
