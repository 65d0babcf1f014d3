import eddies
import samples


def test_constraints_reach_both_searches(cli, tmp_path):
    (tmp_path / "known.clu").write_text("# node module\n1 1\n2 2\n30 2\n")
    options = {"num_modules": 7, "max_size": 6, "fixed": eddies.read("known.clu")}
    for command, find in (
        ("modules", eddies.find_modules),
        ("stability", eddies.find_stable_modules),
    ):
        found = cli(f"{command} network.net --num-modules 7 --max-size 6 --fixed known.clu --json")
        expected = find(samples.network(), **options)
        assert found.json["settings"] == expected.settings
        assert found.json["states"] == expected.to_polars().to_dicts()


def test_conflicting_constraints_fail_in_one_line(cli):
    run = cli("stability network.net --num-modules 2 --max-size 3")
    assert run.status != 0
    assert "the nodes need 13 modules" in run.err
