"""What the second codebook costs."""

from collections.abc import Iterator

from benches.datasets import BIPARTITE_FILES
from benches.harness import Bench
from benches.ours import Input
from benches.published import TYPE_INFORMATION
from benches.race import alone
from benches.table import Row, Score, Table


def run(bench: Bench) -> Iterator[Table]:
    trials = {"Norwegian directors": 100} | ({} if bench.quick else {"YouTube groups": 2})
    rows: list[Row] = []
    for name in filter(bench.wants, trials):
        path = bench.data(BIPARTITE_FILES[name])
        source = Input(path, {"kind": "bipartite"}, largest_component=True)
        runs = {
            bits: alone(bench, source, trials=trials[name], threads=1, type_information=bits)
            for bits in TYPE_INFORMATION
        }
        rows += [
            {
                "Input": name,
                "Trials": trials[name],
                "Type information": bits,
                "Bits": Score(taken.facts["codelength"]),
                "s": taken.seconds,
                "Time over the ordinary search": taken.seconds / runs[0].seconds,
            }
            for bits, taken in runs.items()
        ]
    yield Table("The two-codebook search, one thread", rows)
