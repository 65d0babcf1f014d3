import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public data sets. Tests that ask for it skip without it."""
    folder = os.environ.get("EDDIES_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("EDDIES_DATA does not name the folder of public data sets")
    return Path(folder)


@pytest.fixture
def data_file(data_dir):
    """The path of a public data set, by its name."""
    return data_dir.joinpath


@pytest.fixture(autouse=True)
def close_figures():
    """No test leaves a picture open for the next one to find."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
