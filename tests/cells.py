import pytest


def about(value):
    """A saved result to the digits that survive another machine; anything else as it is."""
    return pytest.approx(value, rel=1e-5, abs=1e-5) if isinstance(value, float) else value
