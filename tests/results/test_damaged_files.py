"""Whatever is in a file, ``load`` gives a result that works or an ``InputError``."""

import json
import pickle
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import eddies

SAVED = sorted((Path(__file__).parent / "saved").glob("*/*.eddies"))
MANIFEST = "eddies.json"

ODD_VALUES = [
    *[None, True, -1, 0, 1, 2**64, 10**400, 0.5, 1e308, float("nan"), "", "x", "layer", "state"],
    *[[], [[]], [0], {}, {"tuple": "x"}, {"fraction": ["1e999999999", None]}, {"decimal": "sNaN"}],
    *["arrays/0.uint32", "arrays/2.float64", "bipartite", "multilayer", "stability"],
]


def entries_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write(path, entries, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


def slots(value):
    """Every container in some JSON, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


def damage_manifest(entries, rng):
    manifest = json.loads(entries[MANIFEST])
    container, key = rng.choice(list(slots(manifest)))
    if rng.random() < 0.2:
        del container[key]
    else:
        container[key] = rng.choice(ODD_VALUES)
    return entries | {MANIFEST: json.dumps(manifest)}


def damage_array(entries, rng):
    name = rng.choice([name for name in entries if name != MANIFEST])
    values = np.frombuffer(entries[name], name.rpartition(".")[2]).copy()
    if rng.random() < 0.3 or not len(values):
        values = np.resize(values, rng.randrange(len(values) + 3))
    else:
        odd = [np.nan, np.inf, -1, 1e308] if values.dtype.kind == "f" else [-1, 2, 7, 2**31 - 1]
        values[rng.randrange(len(values))] = np.array(rng.choice([0, 1, *odd])).astype(values.dtype)
    return entries | {name: values.tobytes()}


def use(path):
    """Load a file and call all that its result offers."""
    with suppress(eddies.InputError):
        result = eddies.load(path)
        repr(result)
        for name in dir(result):
            if not name.startswith("_") and name not in ("save", "annotate"):
                with suppress(eddies.InputError):
                    member = getattr(result, name)
                    if callable(member):
                        member()
        return True
    return False


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("damage", [damage_manifest, damage_array])
def test_a_sound_container_with_damaged_content(tmp_path, damage):
    rng = random.Random(0)
    originals = [entries_of(path) for path in SAVED]
    loaded = [use(write(tmp_path / "f", damage(entries, rng))) for entries in originals * 4]
    assert 0 < sum(loaded) < len(loaded)


def test_damaged_bytes(tmp_path):
    rng, loaded = random.Random(0), []
    for path in SAVED * 4:
        content = bytearray(path.read_bytes())
        start = rng.randrange(len(content))
        content[start : start + rng.choice([1, 4, 4, len(content)])] = rng.randbytes(4)
        (tmp_path / "f").write_bytes(content)
        loaded.append(use(tmp_path / "f"))
    assert not all(loaded)


@pytest.mark.parametrize("content", [b"", b"1 2\n2 3\n", pickle.dumps({"a": 1})])
def test_another_kind_of_file_is_named_as_such(tmp_path, content):
    (tmp_path / "other").write_bytes(content)
    with pytest.raises(eddies.InputError, match=r"other.* not an \.eddies file"):
        eddies.load(tmp_path / "other")


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ('{"format": "eddies", "version": 99}', "version 99 .* upgrade eddies"),
        ('{"format": "eddies", "version": 1}', "'result' is missing"),
        ("[" * 100_000, "damaged"),
    ],
    ids=["newer", "bare", "deep"],
)
def test_a_manifest_that_cannot_be_used(tmp_path, manifest, message):
    with pytest.raises(eddies.InputError, match=message):
        eddies.load(write(tmp_path / "f", {MANIFEST: manifest}))


def test_nothing_is_decompressed(tmp_path):
    with pytest.raises(eddies.InputError, match="compressed"):
        eddies.load(write(tmp_path / "f", entries_of(SAVED[0]), zipfile.ZIP_DEFLATED))


def test_cores_without_communities_are_refused(tmp_path):
    entries = entries_of(SAVED[0].with_name("cover.eddies"))
    [cover] = json.loads(entries[MANIFEST])["covers"]
    with pytest.raises(eddies.InputError, match="do not fit"):
        eddies.load(write(tmp_path / "f", entries | {cover["core_of"]: b""}))


@pytest.mark.parametrize("name", ["unipartite", "directed", "bipartite", "coupled"])
def test_an_option_that_a_file_lacks_gets_its_default(name, tmp_path):
    entries = entries_of(SAVED[0].with_name(f"{name}.eddies"))
    manifest = json.loads(entries[MANIFEST])
    manifest["partitions"][0] |= {"flow_options": {}, "objective": {}}
    loaded = eddies.load(write(tmp_path / "a.eddies", entries | {MANIFEST: json.dumps(manifest)}))
    assert loaded.flow.options == loaded.flow.data.flow().options
    assert (loaded.settings["objective"], loaded.settings["markov_time"]) == ("map", 1)
