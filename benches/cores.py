"""What a second core gains, over ten trials and within a single one."""

from collections.abc import Iterator

from benches import generated, networks, ours, planted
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
    cases += [(name, source, 1) for name, source in generated.inputs(bench).items()]
    cases.append((f"planted, {links:,} links", planted.network(bench, links), 1))
    yield Table("A second core", [_row(bench, *case) for case in cases if bench.wants(case[0])])
    for name, source in generated.inputs(bench).items():
        yield Table(f"The phases of one trial on the {name} graph", _phases(bench, source))


def _phases(bench: Bench, source: Input) -> list[Row]:
    rounds = [
        [bench.ours(ours.phases, source=source, seed=seed, threads=threads) for threads in (1, 2)]
        for seed in bench.seeds
    ]
    one, two = (typical(runs).facts for runs in zip(*rounds, strict=True))
    total = sum(one.values())
    pairs = {phase: (one[phase], two[phase]) for phase in sorted(one, key=lambda it: -one[it])}
    rows: list[Row] = [
        {"Phase": phase, "Share of one thread's time": first / total, "Speed-up": first / second}
        for phase, (first, second) in pairs.items()
        if first > total / 100
    ]
    return [*rows, {"Phase": "all", "Speed-up": total / sum(two.values())}]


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
