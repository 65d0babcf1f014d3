"""graph-tool's planted partition model. It runs as a script, in any Python that has graph-tool.

It reads rows of ``source target``, and prints each node's group.
"""

import sys

import numpy as np

if __name__ == "__main__":
    import graph_tool
    from graph_tool.all import PPBlockState, minimize_blockmodel_dl

    graph_tool.seed_rng(int(sys.argv[1]))
    graph_tool.openmp_set_num_threads(1)
    graph = graph_tool.Graph(directed=False)
    graph.add_edge_list(np.loadtxt(sys.stdin, dtype=np.int64))
    print(*minimize_blockmodel_dl(graph, state=PPBlockState).get_blocks().a)
