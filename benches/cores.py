"""What a second core gains, over ten trials and within a single one."""

from collections.abc import Iterator

from benches import networks, planted
from benches.harness import Bench
from benches.measure import typical
from benches.ours import Input
from benches.race import in_turns
from benches.table import Row, Table

SINGLE = ("YouTube groups", "walmart-trips")


def run(bench: Bench) -> Iterator[Table]:
    inputs = networks.inputs(bench)
    links, trials = (10**5, 2) if bench.quick else (10**6, 10)
    cases = [(name, source, trials) for name, source in inputs.items()]
    cases += [(name, inputs[name], 1) for name in SINGLE if name in inputs]
    cases.append((f"planted, {links:,} links", planted.network(bench, links), 1))
    yield Table("A second core", [_row(bench, *case) for case in cases if bench.wants(case[0])])


def _row(bench: Bench, name: str, source: Input, trials: int) -> Row:
    runs = in_turns(bench, [{"threads": 1}, {"threads": 2}], source=source, trials=trials)
    one, two = map(typical, runs)
    same = all(first.facts == second.facts for first, second in zip(*runs, strict=True))
    return {
        "Input": name,
        "Trials": trials,
        "One thread, s": one.seconds,
        "Two threads, s": two.seconds,
        "Speed-up": one.seconds / two.seconds,
        "Cores busy": two.cpu_seconds / two.seconds,
        "Same codelength": "yes" if same else "no",
    }
