import pytest

from results.samples import FLOWS


@pytest.fixture(params=FLOWS)
def flow(request):
    """A small flow of each kind."""
    return FLOWS[request.param]()
