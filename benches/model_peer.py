"""Infomap under a further model. Nothing here imports eddies, which would add to its memory."""

from pathlib import Path

from benches.measure import Clock, Facts


def infomap(clock: Clock, *, path: Path, flags: str, trials: int, seed: int, threads: int) -> Facts:
    """Flow and search. The flags come before the file, as filters and limits act on reading."""
    from infomap import Infomap

    peer = Infomap(f"--silent {flags} --num-threads {threads} --num-trials {trials} --seed {seed}")
    peer.read_file(str(path))
    with clock.running():
        result = peer.run()
    return {"codelength": result.codelength}
