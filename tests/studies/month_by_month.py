"""A low-voltage unit's bills in plain loops, written from the rules and apart from the model."""

from dataclasses import dataclass, field

TE, TUSD, FIO_B, ICMS, FEDERAL, MINIMUM, LIGHTING = 0.30, 0.45, 0.22, 0.18, 0.05, 50, 12
YIELD = [140, 130, 135, 120, 105, 95, 100, 120, 125, 135, 140, 145]
PRICE, GROSS = TE + TUSD, 1 / ((1 - ICMS) * (1 - FEDERAL))
YEARS, ON_THE_SPOT = 25, 0.3
# The same terms as a study takes them.
INPUTS = {
    **{"te": TE, "tusd": TUSD, "fio_b": FIO_B, "flag": "green", "lighting_fee": LIGHTING},
    **{"icms": ICMS, "pis": 0.01, "cofins": 0.04, "tax_reform": "no", "connection": "two"},
    **{"floor": "kwh", "icms_on_compensated": "none", "pis_on_fio_b": "no"},
    **{"always_tax_minimum": "no", "monthly_yield": YIELD, "self_consumption": ON_THE_SPOT},
    **{"start_date": "2027-01-01", "horizon_years": YEARS, "lead_months": 2},
    **{"discount_rate": 0.06, "degradation": 0.005, "om_rate": 0.01},
    **{"inverter_life_years": 10, "inverter_cost_share": 0.15},
}


def fio_b(regime, year):
    if regime == "gd1" and year <= 2045:
        return 0
    return FIO_B * {2027: 0.75, 2028: 0.9}.get(year, 1)


@dataclass
class Home:
    consumption: list
    systems: list = field(default_factory=list)  # of (kWp, age, regime)
    balance: float = 0  # kWh made under the first system's regime

    def bills(self):
        lots = [[0, self.balance, True]]  # the month made, the kWh left, and whether it is old
        whole = sum(kwp for kwp, _, _ in self.systems)
        for n in range(1, 12 * YEARS + 1):
            year, month = divmod(n - 1, 12)
            made = sum(kwp * YIELD[month] * 0.995 ** (age + year) for kwp, age, _ in self.systems)
            direct = min(ON_THE_SPOT * made, self.consumption[month])
            grid, injected = self.consumption[month] - direct, made - direct
            mixed = sum(kwp / whole * fio_b(regime, 2027 + year) for kwp, _, regime in self.systems)
            room = max(grid - MINIMUM, 0)
            compensated = min(injected, room)
            network = compensated * mixed
            for lot in (lot for lot in lots if n <= lot[0] + 60 and lot[1]):
                taken = min(lot[1], room - compensated)
                lot[1] -= taken
                compensated += taken
                network += taken * (fio_b(self.systems[0][2], 2027 + year) if lot[2] else mixed)
            lots.append([n, max(injected - room, 0), False])
            yield max(grid - compensated, MINIMUM) * PRICE * GROSS + network + LIGHTING


def present_value(monthly):
    return sum(cash / 1.06 ** ((n + 2) / 12) for n, cash in enumerate(monthly, start=1))


def differences(before, after):
    return [old - new for old, new in zip(before, after, strict=True)]


def net_of_costs(savings, price):
    upkeep = [price * (0.01 / 12 + 0.15 * (n in (120, 240))) for n in range(1, 12 * YEARS + 1)]
    return present_value(cash - cost for cash, cost in zip(savings, upkeep, strict=True)) - price


def npv(before, after, price):
    return net_of_costs(differences(before.bills(), after.bills()), price)
