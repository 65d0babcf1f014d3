"""``eddies select`` on a multilayer network."""

from itertools import combinations

import eddies
from eddies._cli import main


def test_the_coupling_is_chosen_unless_a_flag_sets_the_walk(tmp_path, capsys):
    pairs = [pair for start in (0, 12, 24) for pair in combinations(range(start, start + 12), 2)]
    path = tmp_path / "layers.net"
    eddies.MultilayerNetwork([(at % 4, *pair) for at, pair in enumerate(pairs)]).save(path)
    for flags, is_chosen in (([], True), (["--relax-rate", "0.15"], False)):
        assert main(["select", str(path), *flags]) == 0
        assert ("The aggregate won" in capsys.readouterr().out) == is_chosen
