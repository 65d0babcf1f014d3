"""Data as plain labelled values, for comparing what was built or read with what was meant."""

import pandas as pd

import eddies


def links(data):
    """Each link as a tuple of its labels and its weight, in order."""
    arrays = data._arrays
    if isinstance(data, eddies.BipartiteNetwork):
        return _rows(arrays.weights, (data.left, arrays.left), (data.right, arrays.right))
    inner = getattr(arrays, "links", arrays)
    labels = getattr(data, "states", data.nodes)
    layer = [(data.layers, arrays.layers)] if hasattr(data, "layers") else []
    return _rows(inner.weights, *layer, (labels, inner.sources), (labels, inner.targets))


def inter_links(data):
    starts, nodes, ends, weights = data._arrays.inter
    return _rows(weights, (data.layers, starts), (data.nodes, nodes), (data.layers, ends))


def _rows(weights, *columns):
    labelled = [[labels[id] for id in ids] for labels, ids in columns]
    return list(zip(*labelled, weights.tolist(), strict=True))


def members(hypergraph):
    return [list(group) for group in hypergraph.edges.values()]


def contents(data):
    """Everything about data, or a partition, that a result depends on."""
    if isinstance(data, eddies.Partition):
        return dict(data.assignments)
    if isinstance(data, eddies.Hypergraph):
        return data.nodes, data.edges, data.weights, data.names
    coupling = inter_links(data) if getattr(data, "num_inter_links", 0) else None
    return data._labels(), links(data), coupling, getattr(data, "directed", None), data.names


def as_pandas(frame):
    """A Polars frame's own conversion needs pyarrow."""
    return pd.DataFrame(frame.to_dict(as_series=False))
