import polars as pl

import eddies
import samples


def test_an_update_reads_the_data_as_before_and_writes_its_changes(cli):
    cli("modules directed.net --min-size 3 --teleportation 0.3 -o old.eddies")
    data = eddies.Network([*samples.links(int)[9:], (50, 3, 1.0), (3, 50, 1.0)], directed=True)
    data.save("new.csv")
    found = cli("update old.eddies new.csv -o new.eddies --changes changes.parquet --json").json
    expected = eddies.update(eddies.load("old.eddies"), data)
    assert found["settings"] == expected.settings
    assert eddies.load("new.eddies").module_ids == expected.module_ids
    assert pl.read_parquet("changes.parquet").equals(expected.changes())
    assert "Modules after the update: " in cli("update new.eddies new.csv").out
    assert cli("update old.eddies hypergraph.net --kind hypergraph").status == 1


def test_modularity_takes_a_resolution_and_barbers_null_model(cli):
    found = cli("stability bipartite.net --barber --resolution 1.5 -o found.eddies --json").json
    assert (found["settings"]["barber"], found["settings"]["resolution"]) == (True, 1.5)
    scored = cli("evaluate bipartite.net found.eddies --barber --resolution 1.5").out
    assert f"Barber's modularity {eddies.load('found.eddies').score:.6f}" in scored
