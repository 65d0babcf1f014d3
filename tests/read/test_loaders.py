"""A refusal names a call. Here each call is made on a file as its own program writes it."""

import json
import re

import anndata
import h5py
import igraph
import networkx
import numpy
import polars
import pytest
import scipy.io
import scipy.sparse

import eddies

RING = networkx.cycle_graph(5)
MATRIX = networkx.to_numpy_array(RING)
LINKS = polars.DataFrame(list(RING.edges), ["source", "target"], orient="row")
LEDA = "LEDA.GRAPH\nstring\nint\n-2\n5\n" + "".join(f"|{{v{n}}}|\n" for n in RING) + "5\n"
LEDA += "".join(f"{u + 1} {v + 1} 0 |{{}}|\n" for u, v in RING.edges)
MODULES = {it.__name__: it for it in (anndata, h5py, igraph, json, networkx, numpy, polars, scipy)}


def write_h5(path):
    with h5py.File(path, "w") as file:
        file["A"] = MATRIX


def write_h5ad(path):
    neighbours = {"connectivities": scipy.sparse.csr_matrix(MATRIX)}
    anndata.AnnData(MATRIX, obsp=neighbours).write_h5ad(path)


def write_lgl(path):
    graph = igraph.Graph(list(RING.edges), vertex_attrs={"name": [*"abcde"]})
    graph.write_lgl(str(path), weights=None)


def write_json(convert):
    return lambda path: path.write_text(json.dumps(convert(RING)))


@pytest.mark.parametrize(
    ("name", "write", "function"),
    [
        ("a.npy", lambda path: numpy.save(path, MATRIX), "numpy.load"),
        ("a.npz", lambda path: numpy.savez(path, A=MATRIX), "numpy.load"),
        ("a.npz", lambda it: scipy.sparse.save_npz(it, scipy.sparse.csr_array(MATRIX)), "scipy"),
        ("a.mat", lambda path: scipy.io.savemat(path, {"A": MATRIX}), "scipy.io"),
        ("a.h5", write_h5, "h5py"),
        ("a.h5ad", write_h5ad, "anndata"),
        ("a.arrow", LINKS.write_ipc, "polars"),
        ("a.jsonl", LINKS.write_ndjson, "polars"),
        ("a.lgl", write_lgl, "igraph"),
        ("a.adjlist", lambda path: networkx.write_adjlist(RING, path), "networkx"),
        ("a.g6", lambda path: networkx.write_graph6(RING, path), "networkx.read_graph6"),
        ("a.s6", lambda path: networkx.write_sparse6(RING, path), "networkx.read_sparse6"),
        ("a.json", write_json(networkx.adjacency_data), "networkx"),
        ("a.gw", lambda path: path.write_text(LEDA), "networkx"),
    ],
)
def test_the_call_that_a_refusal_names_loads_the_file(tmp_path, name, write, function):
    write(path := tmp_path / name)
    with pytest.raises(eddies.InputError) as refusal:
        eddies.read(path)
    call = re.search(rf" ({function}[\w.]*)(\(.*?\)+(?:\[.*?\])*)?", str(refusal.value))
    with path.open() as file:
        names = MODULES | {"path": str(path), "name": "A", "file": file}
        data = eddies.Network(eval(call[1] + (call[2] or "(path)"), names))
    assert (data.num_nodes, data.num_links, data.directed) == (5, 5, False)
