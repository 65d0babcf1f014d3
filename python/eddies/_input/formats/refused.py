"""Formats that are known and not read. Each is refused by its name, with a way out."""

import re

from eddies._errors import InputError
from eddies._input.files.text import Text
from eddies._input.request import Request

_UNPACK = "unpack it, and read the file inside"
_CONVERT = "convert it to GraphML or to a list of links"
_AS_CSV = "export its table as CSV"
_FROM_R = (
    "in R, export a table or matrix as CSV with write.csv(x, path), "
    "or a graph with igraph::write_graph(x, path, 'graphml')"
)


def _load(call: str) -> str:
    return f"load it with {call}, and pass the result to eddies.Network"


_LOAD_MAT = _load("scipy.io.loadmat(path)[name]")
_LOAD_HDF5 = _load("anndata.read_h5ad(path), or h5py.File(path)[name][:] for a matrix")
_BINARY = {
    rb"\xd0\xcf\x11\xe0": ("an old or encrypted Excel file", "save it as .xlsx or CSV"),
    rb"PK\x03\x04": ("a zip archive", _UNPACK),
    rb"\x1f\x8b": ("a gzip file inside an archive", _UNPACK),
    rb"(?s:.{257})ustar[ \0]+0*\0": ("a tar archive", _UNPACK),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": ("a 7z, RAR or Zstandard archive", _UNPACK),
    rb"\x89HDF": ("an HDF5 file", _LOAD_HDF5),
    rb"\x93NUMPY": ("a NumPy file", _load("numpy.load")),
    rb"MATLAB 7\.\d MAT": ("a MATLAB 7.3 file", f"save it with MATLAB's option -v7, {_LOAD_MAT}"),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", _LOAD_MAT),
    rb"ARROW1\0": ("an Arrow or Feather file", _load("polars.read_ipc")),
    rb"\x80[\x02-\x05]": ("a Python pickle", _load("pickle.load if you trust it")),
    rb"RD[AX]\d\n|X\n\0\0\0|A\n[23]\n\d{6}\n\d{6}\n": ("an R data file", _FROM_R),
    rb"SQLite format 3\0": ("an SQLite database", _AS_CSV),
    rb"%PDF-\d": ("a PDF document", _AS_CSV),
}

_COMMENTS = rb"(?:\s*+(?:[#%]|//).*+|\s*+/\*(?s:.*?)\*/)*+\s*+"
_DOT = rb'(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|\w*)\s*\{'
_TEXT = [
    ("Graphviz DOT", (".dot", ".gv"), _DOT, _CONVERT),
    ("GUESS GDF", (".gdf",), rb"(?:node|edge)def>", _CONVERT),
    (
        "Cytoscape SIF",
        (".sif",),
        rb"(?:\S+[ \t]+(?:p[pdrm]|mp|rc|cr|gl|activates|inhibits|interacts[ _-]with|in-complex-with"
        rb"|controls-[a-z-]+|catalysis-precedes)[ \t]+\S.*\s*){3}",
        "with one target a row, pass format='table', header=False and "
        f"columns={{'source': 0, 'target': 2}}; else {_CONVERT}",
    ),
    (
        "DIMACS",
        (".dimacs",),
        rb"(?:c(?:[ \t].*)?\r?\n\s*)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s+"
        rb"(?:[ceanv]\s|(?:-?\d+ +){2,}0\s)",
        _CONVERT,
    ),
    ("LEDA", (".gw", ".leda"), rb"LEDA\.GRAPH", _load("networkx.read_leda")),
    (
        "LGL",
        (".lgl",),
        rb"(?:# [^\s:]++\s*\n(?:[a-z_]\S*+(?: [\d.]++)?\s*\n)++){3}",
        _load("igraph.Graph.Read_Lgl(path, directed=False)"),
    ),
    ("adjacency list", (".adjlist", ".adj"), None, _load("networkx.read_adjlist")),
    (
        "graph6 or sparse6",
        (".g6", ".s6"),
        rb">>(?:graph|sparse)6<<",
        _load("networkx.read_graph6 or networkx.read_sparse6"),
    ),
    (
        "multinet",
        (".mpx",),
        rb"#(?:TYPE\s+multi(?:plex|layer)|LAYERS\s+[^,\n]+,.*directed)\s",
        "save its #EDGES as a table of source, target and layer",
    ),
    ("GMX", (".gmx",), None, "transpose it to GMT, which has a row for each gene set"),
    ("FASTA", (".fa", ".fasta"), None, "it holds sequences, not a network"),
    (
        "YAML",
        (".yaml", ".yml"),
        None,
        "load it with yaml.safe_load, and pass its list of links to eddies.Network",
    ),
    ("JSON Lines", (".jsonl", ".ndjson"), rb"(?:\{\".*\}\s*\n){2}", _load("polars.read_ndjson")),
    ("Pajek time event", (".tim",), None, "let Pajek save it as a .net file"),
    ("Trivial Graph Format", (".tgf",), rb"(?:\d+ +[a-z\"].*\n)++#\s*\n\d+ +\d+\b", _CONVERT),
    ("gSpan", (), rb"t (?:# )?\d.*\s+v \d+ ", _CONVERT),
    (
        "Infomap path",
        (),
        rb"(?m:(?:.*\n)*?\*(?:paths|\dgrams)[ \t\d]*\r?$)",
        "save one path a line, and pass that file to eddies.StateNetwork.from_paths",
    ),
    ("plain-text Scopus", (), rb"Scopus\s+EXPORT DATE:.*+\s++(?!@)", "export the records as CSV"),
    ("NetDraw VNA", (".vna",), rb"\*(?:node|tie) (?:data|properties)", _CONVERT),
    ("Tulip", (".tlp",), rb"\(tlp\s", _CONVERT),
    ("RDF", (".ttl", ".nt", ".n3"), rb"@prefix\s|<http\S+>\s+<http\S+>\s+\S.*\.\s", _CONVERT),
    ("Weka ARFF", (".arff",), rb"@relation\s.*\s+(?:%.*\s+)*@attribute", _AS_CSV),
    ("HTML", (), rb"<(?:!doctype\s+html|html)[\s>]", "download the data itself, not its web page"),
    ("Git LFS pointer", (), rb"version https://git-lfs", "download the data with git lfs pull"),
    ("XGMML or other XML", (".xgmml",), rb"<(?:\?xml|!doctype|graph)[\s>]", _CONVERT),
]
_HEAD = 1 << 16


def refuse_binary(data: bytes) -> None:
    """Refuse bytes that open as another binary format does."""
    for magic, (name, way_out) in _BINARY.items():
        if re.match(magic, data):
            raise InputError(f"this is {name}, which eddies does not read; {way_out}")


def refuse_text(text: Text, request: Request) -> None:
    """Refuse text whose name or first lines are those of another format."""
    comments = re.match(_COMMENTS, text.data[:_HEAD])
    head = text.data[comments.end() if comments else 0 : _HEAD]
    heads = head, text.data[:_HEAD]  # Some formats use # for more than comments.
    for name, suffixes, opening, way_out in _TEXT:
        opens = opening and any(re.match(opening, some, re.IGNORECASE) for some in heads)
        if opens or request.name.endswith(suffixes):
            raise InputError(f"eddies does not read {name} files; {way_out}")
