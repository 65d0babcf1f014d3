"""Pictures of results. They need matplotlib: ``pip install "eddies[plot]"``.

Every function but ``explore`` returns the ``Axes`` that it drew on, or the first of several,
and takes

- ``path``: a file to save the figure to, in the format of its extension;
- ``ax``: where to draw. By default a new figure is made, which ``plt.show()`` shows if there is
  no ``path``.

Fonts and their sizes follow matplotlib's ``rcParams``.
"""

from eddies.plot import _default as _default  # It registers the picture formats.
from eddies.plot._alluvial import alluvial, timeline
from eddies.plot._curves import scan, validation
from eddies.plot._disk import hyperbolic_disk
from eddies.plot._explore import explore
from eddies.plot._heat import layer_similarity, percolation_grid
from eddies.plot._hypergraph import hypergraph
from eddies.plot._map import modules
from eddies.plot._matrix import matrix

__all__ = [
    "alluvial",
    "explore",
    "hyperbolic_disk",
    "hypergraph",
    "layer_similarity",
    "matrix",
    "modules",
    "percolation_grid",
    "scan",
    "timeline",
    "validation",
]
