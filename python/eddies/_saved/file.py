"""Write and read each kind of result."""

import os
import zipfile
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias, get_args

from eddies._atomic import PathLike, atomic_write
from eddies._data.forms import Stored
from eddies._errors import InputError
from eddies._formats import writes
from eddies._options import choice, finite, fraction, integer, show
from eddies._read import read
from eddies._results.bootstrap import Bootstrap
from eddies._results.consensus import Consensus
from eddies._results.cover import Cover
from eddies._results.partition import Partition
from eddies._results.partition.hierarchy import LEAVES
from eddies._results.significance import Significance
from eddies._saved import evidence
from eddies._saved.archive import NewerFormatError, Reader, Writer, require, typed
from eddies._saved.covers import read_covers, write_covers
from eddies._saved.partitions import read_partitions, write_partitions
from eddies._scan import PercolationScan, Scan, grid, sweep

Saved: TypeAlias = Partition | Cover | Scan | PercolationScan | Consensus | Significance | Bootstrap

# What zipfile, json and the label types raise on bytes that they cannot make sense of.
_MALFORMED = (
    zipfile.BadZipFile,
    ArithmeticError,
    AttributeError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


@writes(".eddies", takes=get_args(Saved), streams=False)
def write_saved(result: Saved, path: PathLike) -> None:
    """Write all of a result, for ``load`` to read back."""
    with atomic_write(path) as file, zipfile.ZipFile(file, "w") as archive:
        writer = Writer(archive)
        writer.finish(_write(writer, result))


def _write(writer: Writer, result: Saved) -> dict[str, Any]:
    match result:
        case Partition():
            return {"result": "partition", **_write_one(writer, result)}
        case Consensus():
            own = {"threshold": result.threshold, "level": result.level}
            return {"result": "consensus", **own, **_write_one(writer, result.partition)}
        case Significance():
            own = evidence.write_significance(writer, result)
            return {"result": "significance", **own, **_write_one(writer, result.partition)}
        case Bootstrap():
            own = evidence.write_bootstrap(writer, result)
            return {"result": "bootstrap", **own, **_write_one(writer, result.partition)}
        case Scan():
            return {
                "result": "scan",
                "parameter": result.parameter,
                "values": result.values,
                "origins": result._origins,
                "plateaus": result._plateaus,
                **write_partitions(writer, result.partitions),
            }
        case Cover():
            return {"result": "cover", **write_covers(writer, [result])}
        case PercolationScan():
            return {"result": "percolation_scan", **write_covers(writer, result.covers)}
    raise InputError(f"an .eddies file holds a result, not {show(result)}")


def _write_one(writer: Writer, partition: Partition) -> dict[str, Any]:
    return write_partitions(writer, [partition]) | evidence.write_validation(partition)


def load(path: PathLike) -> Any:
    """Read back a result that was saved as an ``.eddies`` file.

    It returns what was saved: a ``Partition``, a ``Cover``, a ``Scan`` or any other result.
    A partition comes with its data, so it can be scored, plotted and exported as
    before. The file holds no code, and none is run. A ``.tree``, ``.ftree`` or ``.clu`` file
    gives the ``Partition`` that ``read`` gives.

    >>> import eddies, tempfile
    >>> partition = eddies.find_modules(eddies.Network([(1, "007"), ("007", (2, 3))]))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     partition.save(f"{folder}/result.eddies")
    ...     eddies.load(f"{folder}/result.eddies").assignments
    {1: (1,), '007': (1,), (2, 3): (1,)}
    """
    path = Path(path).expanduser()
    if path.name.lower().removesuffix(".gz").endswith((".tree", ".ftree", ".clu")):
        return read(path)
    if path.exists() and not path.is_file():
        raise InputError(f"cannot load {str(path)!r}: it is not a regular file")
    with path.open("rb") as file:
        try:
            return _read_file(file)
        except NewerFormatError as error:
            raise InputError(f"cannot load {str(path)!r}: {error}") from None
        except _MALFORMED as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)[:200]
            raise InputError(
                f"cannot load {str(path)!r}: it is damaged or not an .eddies file "
                f"({cause or 'it ends early'}); other formats are for eddies.read"
            ) from None


def _read_file(file: BinaryIO) -> Saved:
    with zipfile.ZipFile(file) as archive:
        reader = Reader(archive, os.fstat(file.fileno()).st_size)
        stored = reader.manifest()
        match stored["result"]:
            case "partition":
                return _read_one(reader, stored)
            case "consensus":
                threshold = fraction("the threshold", stored["threshold"])
                return Consensus(_read_one(reader, stored), threshold, stored.get("level", LEAVES))
            case "significance":
                return evidence.read_significance(reader, stored, _read_one(reader, stored))
            case "bootstrap":
                return evidence.read_bootstrap(reader, stored, _read_one(reader, stored))
            case "scan":
                return _read_scan(reader, stored)
            case "cover":
                return read_covers(reader, stored)[0]
            case "percolation_scan":
                return _read_percolation_scan(reader, stored)
    raise InputError(f"it holds an unknown result, {show(stored['result'])}")


def _read_one(reader: Reader, stored: Stored) -> Partition:
    return evidence.read_validation(stored, read_partitions(reader, stored)[0])


def _read_scan(reader: Reader, stored: Stored) -> Scan:
    partitions = read_partitions(reader, stored)

    def positions(items: object) -> list[int]:
        last = len(partitions) - 1
        return [integer("a position", item, 0, last) for item in typed(items, list, "positions")]

    values = [finite("a value", value) for value in stored["values"]]
    origins, plateaus = positions(stored["origins"]), list(map(positions, stored["plateaus"]))
    require(len(values) == len(origins) == len(partitions), "a value has no partition")
    require(all(plateaus) and sum(map(len, plateaus)) <= len(values), "a plateau is malformed")
    parameter = choice("the parameter", stored["parameter"], list(sweep.AXES))
    return Scan(parameter, values, partitions, origins, plateaus)


def _read_percolation_scan(reader: Reader, stored: Stored) -> PercolationScan:
    covers = read_covers(reader, stored)
    size, other = grid.PARAMETERS[covers[0].settings["method"]]
    for cover in covers:
        integer(size, cover.settings[size], 2, 2**63 - 1)
        require(0 < finite(other, cover.settings[other]) < cover.settings[size], f"{other} is off")
    return PercolationScan(covers)
