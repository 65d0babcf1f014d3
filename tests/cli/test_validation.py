"""The commands that select modules and judge them."""

from pathlib import Path

import eddies
from results import samples


def test_select_then_judge(cli):
    samples.two_scales(0).save("planted.net")
    selected = cli("select planted.net -o found.eddies --candidates tried.csv --json").json
    assert (selected["num_modules"], selected["validation"]["significant"]) == (16, True)
    rows = len(Path("tried.csv").read_text().splitlines()) - 1
    assert rows == len(eddies.load("found.eddies").validation.to_polars())
    assert cli("significance found.eddies --samples 4 --json").json["p_value"] == 0.2
    resampled = cli("bootstrap found.eddies --samples 3 --level main --json").json
    assert (resampled["settings"]["level"], len(resampled["modules"])) == ("main", 16)
    assert cli("consensus found.eddies --threshold 0.5 --json").json["threshold"] == 0.5


def test_noise_is_told(cli):
    samples.random_network(0, 6).save("noise.net")
    assert "No significant modules" in cli("select noise.net").out


def test_data_is_no_partition(cli):
    run = cli("bootstrap network.net")
    assert run.status == 1 and "-o result.eddies" in run.err
