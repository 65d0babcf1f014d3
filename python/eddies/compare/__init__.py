"""How alike two sets of modules or communities are.

Each side can be

- a ``Partition``, a ``Cover``, or a generator's ``Planted`` benchmark;
- a mapping from each label to its module, its path of modules (a tuple, top first), or the set of
  its communities;
- a list of communities, each a collection of labels;
- a flat list or array of modules. Entry ``i`` is for node ``i``; beside a partition whose nodes
  are not the integers from 0, it is for ``data.nodes[i]``.

The sides are aligned by label. A node in no community counts as a community of its own.
"""

from eddies.compare._measures import element_scores, element_similarity, nmi

__all__ = ["element_scores", "element_similarity", "nmi"]
