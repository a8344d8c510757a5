"""NPV against the number of modules."""

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models import pricing
from pvsheet.models.arrays import ratio
from pvsheet.models.ledger import System
from pvsheet.models.returns import alternatives
from pvsheet.shared.net_metering.output_tables import SIZE_CURVE_ROWS
from pvsheet.study.run import rows_of

_MOST_SIZES = 400
_WIDEST_SEARCH = 3  # times the size that generates the whole consumption


def size_curve(system: System, module_wp: float, prices: list[Row]) -> list[Row]:
    """NPV for whole numbers of modules from none up, the best of them among the rows."""
    if not prices:
        return []
    known = [[row[key] for row in prices] for key in ("size_kwp", "price")]
    module_kwp, size = module_wp / 1000, system.size_kwp.item()
    covering = system.consumption_kwh.sum() / system.monthly_yield.sum()
    most = int(np.ceil(max(_WIDEST_SEARCH * covering, size) / module_kwp)) + 1
    counts = np.linspace(0, most, min(most + 1, _MOST_SIZES)).round()
    sizes = counts * module_kwp
    scale = ratio(system.project_cost.item(), pricing.interpolate_price(size, *known), 1)
    costs = pricing.interpolate_price(sizes, *known) * scale
    npv = alternatives(system, size_kwp=sizes, project_cost=costs).npv
    spread = np.linspace(0, len(sizes) - 1, SIZE_CURVE_ROWS - 1).round().astype(int)
    shown = sorted({*spread.tolist(), int(npv.argmax())})
    return rows_of(size_kwp=sizes[shown], investment=costs[shown], npv=npv[shown])
