"""A refusal names a call. Here each call is made on a file as its own program writes it."""

import json
import pickle
import re
import shutil
import sqlite3
import tarfile
from contextlib import closing
from pathlib import Path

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
from contents import as_pandas

RING = networkx.cycle_graph(5)
MATRIX = networkx.to_numpy_array(RING)
IGRAPH = igraph.Graph(list(RING.edges))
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
        ("a.gw", lambda it: IGRAPH.write_leda(str(it), None, None), "networkx"),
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
    assert is_ring(data)


def refused(path, advice):
    with pytest.raises(eddies.InputError, match=re.escape(advice)):
        eddies.read(path)


def is_ring(data):
    return (data.num_nodes, data.num_links, data.directed) == (5, 5, False)


@pytest.mark.parametrize(
    "write",
    [
        lambda path: path.write_bytes(pickle.dumps(RING)),
        lambda path: IGRAPH.write_pickle(str(path)),
        lambda path: as_pandas(LINKS).to_pickle(path),
    ],
)
def test_a_pickle(tmp_path, write):
    write(path := tmp_path / "a.pickle")
    refused(path, "pickle.load")
    with path.open("rb") as file:
        assert is_ring(eddies.Network(pickle.load(file)))


@pytest.mark.parametrize("links", [list(RING.edges), LINKS.to_dicts()])
def test_yaml(tmp_path, links):
    yaml = pytest.importorskip("yaml")
    (path := tmp_path / "a.yaml").write_text(yaml.safe_dump({"links": links}))
    refused(path, "yaml.safe_load, and pass its list of links to eddies.Network")
    assert is_ring(eddies.Network(yaml.safe_load(path.read_text())["links"]))


def test_json_of_no_known_form(tmp_path):
    (path := tmp_path / "a.json").write_text(json.dumps({"pairs": list(RING.edges)}))
    refused(path, "json.load, and pass its list of links to eddies.Network")
    pairs = json.loads(path.read_text())["pairs"]
    assert is_ring(eddies.Network(pairs)) and eddies.Hypergraph(pairs).num_edges == 5


def test_the_json_of_a_tree(tmp_path):
    tree = networkx.tree_data(networkx.bfs_tree(RING, 0), 0)
    (path := tmp_path / "a.json").write_text(json.dumps(tree))
    refused(path, "networkx.tree_graph(json.load(file))")
    assert eddies.Network(networkx.tree_graph(json.loads(path.read_text()))).num_links == 4


def test_what_matlab_saves_with_and_without_v7():
    """SciPy ships files that MATLAB wrote. The header of its file in HDF5 says 7.0, not 7.3."""
    folder = Path(scipy.io.matlab.__file__).parent / "tests" / "data"
    if not folder.is_dir():
        pytest.skip("SciPy was installed without its tests")
    refused(folder / "testhdf5_7.4_GLNX86.mat", "option -v7, load it with scipy.io.loadmat")
    refused(path := folder / "testsparse_7.4_GLNX86.mat", "; load it with scipy.io.loadmat")
    square = scipy.io.loadmat(path)["testsparse"][:, :3]
    assert eddies.Network(square).num_nodes == 3


@pytest.mark.parametrize("converted", ["graphml", "edgelist"])
@pytest.mark.parametrize(
    "write", [IGRAPH.write_dot, lambda path: IGRAPH.write_dimacs(path, 0, 1, [1] * 5)]
)
def test_the_program_that_wrote_a_refused_file_can_convert_it(tmp_path, write, converted):
    write(path := str(tmp_path / "a"))
    refused(path, "convert it to GraphML or to a list of links")
    IGRAPH.write(path, converted)
    assert is_ring(eddies.read(path))


def test_a_database_exported_as_csv(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "a.db")) as database:
        as_pandas(LINKS).to_sql("links", database, index=False)
        refused(path, "export its table as CSV")
        polars.read_database("select * from links", database).write_csv(tmp_path / "a.csv")
    assert is_ring(eddies.read(tmp_path / "a.csv"))


@pytest.mark.parametrize("format", ["tar", "gztar"])
def test_an_archive_that_is_unpacked(tmp_path, format):
    LINKS.write_csv(tmp_path / "a.csv")
    path = shutil.make_archive(str(tmp_path / "a"), format, tmp_path, "a.csv")
    refused(path, "unpack it, and read the file inside")
    with tarfile.open(path) as archive:
        (tmp_path / "b.csv").write_bytes(archive.extractfile("a.csv").read())
    assert is_ring(eddies.read(tmp_path / "b.csv"))
