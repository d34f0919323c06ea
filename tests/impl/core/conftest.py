import pytest

from forebear._kernels import engine


@pytest.fixture(params=["plain", "compiled"])
def either_way(request):
    """Runs the test with every kernel as Python, and then as machine code."""
    with engine.forced(compiled=request.param == "compiled"):
        yield


@pytest.fixture(params=[pytest.param(300, id="plain"), pytest.param(70_002, id="compiled")])
def nodes(request):
    """A size past 2^8 for kernels run as Python, and one past 2^16 for machine code. Both are multiples of 6."""
    with engine.forced(compiled=request.param > 300):
        yield request.param
