from datetime import date

import pytest


@pytest.fixture
def tariffs_in_force(monkeypatch):
    """Hold the day by which tariffs expire, for tests that list every warning."""

    class Held(date):
        today = staticmethod(lambda: date(2026, 12, 20))

    for module in ("pvsheet.api.model", "pvsheet.api.reading"):
        monkeypatch.setattr(f"{module}.date", Held)
