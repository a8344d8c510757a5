"""How sure is the answer? A tornado, break-even values and a seeded Monte Carlo."""

from pvsheet.risk.analysis import assess
from pvsheet.risk.findings import Assessment

__all__ = ["Assessment", "assess"]
