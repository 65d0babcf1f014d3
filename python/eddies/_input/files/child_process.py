"""Parse a binary file in a child process: on a damaged one, the native parsers can abort theirs.

The child runs this file as a script, so it imports nothing of the package.
"""

import io
import json
import os
import subprocess
import sys
from typing import Any


def parse(task: str, data: bytes, *arguments: object) -> bytes:
    """What a task of this file makes of the data; else a ``ChildProcessError`` that says why."""
    search_path = os.pathsep.join(entry for entry in sys.path if isinstance(entry, str))
    child = subprocess.run(
        [sys.executable, "-P", __file__, task, *map(str, arguments)],
        input=data,
        capture_output=True,
        env=os.environ | {"PYTHONPATH": search_path, "RUST_BACKTRACE": "0"},
        check=False,
    )
    if child.returncode:
        lines = child.stderr.decode(errors="replace").strip().splitlines()
        causes = [line for line in lines if not line.startswith("note:")]
        raise ChildProcessError(causes[-1][:200] if causes else "the parser was stopped")
    return child.stdout


def _parquet(data: bytes, max_cells: str) -> bytes:
    """The number of cells on a line, then the table as Arrow IPC unless there are too many."""
    import polars as pl

    scan = pl.scan_parquet(io.BytesIO(data))
    cells = scan.select(pl.len()).collect().item() * len(scan.collect_schema())
    table = scan.collect().write_ipc(None).getvalue() if cells <= int(max_cells) else b""
    return b"%d\n" % cells + table


def _xlsx(data: bytes) -> bytes:
    """Whether each sheet is visible, and its CSV text, by name, in JSON."""
    import fastexcel

    workbook = fastexcel.read_excel(data)
    return json.dumps({name: _sheet(workbook, name) for name in workbook.sheet_names}).encode()


def _sheet(workbook: Any, name: str) -> tuple[bool, str]:
    import polars as pl

    sheets = [
        workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes=dtype)
        for dtype in ("string", "float")
    ]
    words, numbers = (sheet.to_polars() for sheet in sheets)
    # As text, a numeric cell comes rounded to nine decimals.
    cells = [
        pl.when(word.cast(pl.Float64, strict=False) != number)
        .then(number.cast(pl.String))
        .otherwise(word.cast(pl.String).str.strip_chars())
        .alias(word.name)
        for word, number in zip(words, numbers, strict=True)
    ]
    text = pl.select(cells).write_csv(include_header=False, quote_style="always") if cells else ""
    return sheets[0].visible == "visible", text


def _main(task: str, *arguments: str) -> None:
    data = sys.stdin.buffer.read()
    try:
        sys.stdout.buffer.write(_parquet(data, *arguments) if task == "parquet" else _xlsx(data))
    except BaseException as error:  # A Rust panic is no Exception.
        sys.exit(str(error).partition("\n")[0] or type(error).__name__)


if __name__ == "__main__":
    _main(*sys.argv[1:])
