"""Files that claim or unpack to far more than they hold, and files damaged at random."""

import gzip
import io
import random
import zipfile

import polars as pl
import pytest

from eddies import InputError, TooLargeError
from sample_files import SAMPLES

HUGE = 10**12


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"*Vertices {HUGE} / *Edges / 1 2", "a.net"),
        (f"*Vertices {HUGE} 1 / *Matrix / 1 2", "a.net"),
        (f"1 {HUGE} / 1 2", "a.hgr"),
        (f"% bip unweighted / % 1 1 {HUGE} / 1 1", "out.a"),
        (f"%%MatrixMarket matrix coordinate pattern general / {HUGE} {HUGE} 1 / 1 2", "a.mtx"),
        (f"%%MatrixMarket matrix array real symmetric / {HUGE} {HUGE} / 1", "a.mtx"),
    ],
)
def test_a_header_that_claims_too_many_nodes(read, text, name):
    with pytest.raises(TooLargeError, match=r"[\d,]{15} nodes are claimed.*correct the count"):
        read(text, name)


def test_a_gzip_bomb(read):
    with pytest.raises(TooLargeError, match=r"expand to \d+ MB.*unpack it yourself"):
        read(gzip.compress(b"1 2\n" * 2**20) * 2500, "ten-gigabytes.txt.gz")


def zipped(sheet):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", sheet)
    return file.getvalue()


def test_workbook_bombs(read):
    with pytest.raises(TooLargeError, match=r"expand to \d+ MB.*save it as CSV"):
        read(zipped(b" " * 90_000_000), "a.xlsx")
    corners = '<sheetData><c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c></sheetData>'
    with pytest.raises(TooLargeError, match="1,048,576 rows and 16,384 columns"):
        read(zipped(corners), "a.xlsx")


def test_a_parquet_bomb(read):
    file = io.BytesIO()
    zeros = pl.repeat(0, 15_000_000, dtype=pl.Int8)
    pl.select(source=zeros, target=zeros).write_parquet(file)
    with pytest.raises(TooLargeError, match="pass the frame"):
        read(file.getvalue(), "a.parquet")


def test_json_beyond_reason(read):
    with pytest.raises(TooLargeError, match="nested"):
        read('{"incidences": [], "metadata": {"a": ' + "[" * 100_000 + "]" * 100_000 + "}}")
    with pytest.raises(TooLargeError, match="digits"):
        read('{"incidences": [{"edge": 1, "node": ' + "9" * 10_000 + "}]}")


def test_a_parser_that_aborts_takes_only_its_own_process_down(read, tmp_path, monkeypatch):
    (tmp_path / "polars.py").write_text("import os; os._exit(134)")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match="not a Parquet file, or it is damaged"):
        read(b"PAR1", "a.parquet", format="parquet")


SPLINTERS = [
    *(bytes([byte]) for byte in b'\n\t ,;"*#%:.-0{}[]\xff\0'),
    *(str(number).encode() for number in (2**32, 2**63, 10**30, "1e999", "nan", "null", "²", "٣")),
    *(f"\n*{name}\n".encode() for name in ("Arcs", "Inter", "Matrix", "Vertices 2 9", "Weights")),
]


def damaged(content, generator):
    for _ in range(generator.randint(1, 3)):
        at = generator.randrange(len(content) + 1)
        insert = generator.choice([b"", generator.choice(SPLINTERS), content[at // 2 : at]])
        content = content[:at] + insert + content[at + generator.choice([0, 1, 1, 2, 9, 99]) :]
    return content


@pytest.mark.filterwarnings("ignore::eddies.EddiesWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_whole_or_refused_in_one_line(read, name):
    generator = random.Random(name)
    for _ in range(100):
        content = damaged(SAMPLES[name].encode(), generator)
        kind = generator.choice([None] * 5 + ["hypergraph", "network", "bipartite", "multilayer"])
        try:
            found = read(content, name, kind=kind)
        except InputError as error:
            assert "\n" not in str(error), content
        else:
            part = found.largest_component() if hasattr(found, "source") else None
            assert part.num_nodes <= found.num_nodes if part else found.assignments, content
