"""A month's bill, line by line."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pvsheet.models.arrays import NOTHING, Array, floats, ratio, summed
from pvsheet.models.billing.demand import Demand, DemandCharges, demand_charges
from pvsheet.models.billing.irrigation import shares_paid
from pvsheet.models.billing.tariff import Rules, Tariff
from pvsheet.models.billing.taxes import Taxes

# At the money floor the charges equal the minimum, but for rounding.
FLOOR_ROUNDING = 1e-7
PERIODS = -2  # their axis


@dataclass(frozen=True, kw_only=True)
class Bill:
    """R$ for each unit and month; the axis of periods has length one."""

    by_kwh: Array  # before tax: `energy`, `fio_b` and `minimum` together
    federal_taxes: Array  # PIS and COFINS, or CBS and IBS
    icms: Array
    lighting: Array
    demand: Array | float = 0.0  # group A's three lines, before tax
    overrun: Array | float = 0.0
    injection: Array | float = 0.0
    subscription: Array | float = 0.0  # minus what a subscription saves
    recovered: Array | float = 0.0  # minus the taxes that a business takes back as credits
    charges: "Charges"  # at today's prices
    growth: Array | float = 1.0  # of every tariff since today

    @property
    def energy(self) -> Array:
        """The kWh that are not compensated, with their flag."""
        return self.charges.energy * self.growth

    @property
    def fio_b(self) -> Array:
        return self.charges.fio_b * self.growth

    @property
    def minimum(self) -> Array:
        """What those two fall short of the minimum charge."""
        return (self.charges.by_kwh - (self.charges.energy + self.charges.fio_b)) * self.growth

    def _lines(self) -> dict[str, Array]:
        lines = {line.name: getattr(self, line.name) for line in fields(self)}
        del lines["charges"], lines["growth"]
        return {name: amount for name, amount in lines.items() if np.ndim(amount) or amount}

    @cached_property
    def total(self) -> Array:
        return summed(*self._lines().values())

    def grown(self, factor: Array) -> "Bill":
        """With every tariff `factor` times today's; the lighting fee is not a tariff."""
        if (factor == 1).all():
            return self
        lines = {name: v * factor for name, v in self._lines().items() if name != "lighting"}
        return replace(self, charges=self.charges, growth=self.growth * factor, **lines)


@dataclass(frozen=True, kw_only=True)
class Charges:
    """A bill before tax, with what the taxes fall on, so that it can be taxed in several ways."""

    tariff: Tariff
    rules: Rules
    metered_kwh: Array  # of all periods
    billed_kwh: Array
    billed_price: Array
    compensated_kwh: Array
    offsets: bool  # false where `compensated_kwh` is a single zero
    fio_b_charge: Array
    credit_paid: Array  # the share of its charges that a compensated kWh pays, after any discount
    energy: Array
    fio_b: Array
    by_kwh: Array  # those two, or the minimum charge if that is more
    taxed_in_full: Array  # the energy, or the minimum charge where that is taxed in its place
    by_kw: DemandCharges | None

    def taxed(self, taxes: Taxes) -> Bill:
        on_each = self._federal_base_of_credit(taxes)
        federal_base, kw = self._base(on_each), {}
        if (lines := self.by_kw) is not None:
            kw = {"demand": lines.demand, "overrun": lines.overrun, "injection": lines.injection}
            federal_base = federal_base + sum(kw.values())
        found = Bill(
            by_kwh=self.by_kwh,
            federal_taxes=federal_base * taxes.federal_markup,
            icms=self._icms(taxes),
            lighting=floats(self.tariff.lighting_fee),
            charges=self,
            **kw,
        )
        if np.all(taxes.recovers_taxes == "none"):
            return found
        recovered = found.federal_taxes + (taxes.recovers_taxes == "all") * found.icms
        return replace(found, recovered=-recovered * (taxes.recovers_taxes != "none"))

    def _base(self, on_each: Array) -> Array:
        """What a tax falls on, if that includes `on_each` R$ of a compensated kWh."""
        if not (self.offsets and on_each.any()):
            return self.taxed_in_full
        on_credits = self.compensated_kwh * (on_each * self.credit_paid)
        return self.taxed_in_full + _over_periods(on_credits)

    def _federal_base_of_credit(self, taxes: Taxes) -> Array:
        """The R$ of a compensated kWh on which PIS and COFINS, or CBS and IBS, fall.

        LC 214/2025 art. 28 takes compensated energy out of the base but leaves network charges in
        it, without saying whether those are Fio B or the whole TUSD.
        """
        tariff, rules, charge = self.tariff, self.rules, self.fio_b_charge
        today = np.where(rules.pis_on_compensated, tariff.price, rules.pis_on_fio_b * charge)
        if not taxes.reformed.any():
            return today
        reading = taxes.cbs_on_compensated
        later = np.where(reading == "all", tariff.te + tariff.tusd, tariff.tusd)
        return np.where(taxes.reformed, np.where(reading == "fio_b", charge, later), today)

    def _icms(self, taxes: Taxes) -> Array:
        """The first kWh's markup on the whole base, and what higher blocks add to their kWh."""
        tariff, rules, with_federal = self.tariff, self.rules, 1 + taxes.federal_markup
        on_each = np.select(
            [rules.icms_on_compensated == part for part in ("tusd", "te_tusd", "all")],
            [tariff.tusd, tariff.te + tariff.tusd, tariff.price],
        )
        if not np.all(rules.federal_in_credits_icms):
            on_each = on_each / np.where(rules.federal_in_credits_icms, 1, with_federal)
        base = self._base(on_each)
        if self.by_kw is not None:
            base = base + self.by_kw.icms_base
        icms = base * taxes.icms.markup(self.metered_kwh)
        if taxes.icms.has_blocks:
            credited, billed = self.compensated_kwh, self.billed_kwh
            on_credited = taxes.icms.added_by_blocks(_over_periods(credited))
            on_all = taxes.icms.added_by_blocks(_over_periods(credited + billed))
            icms = (
                icms
                + on_credited * _mean(on_each * self.credit_paid, credited)
                + (on_all - on_credited) * _mean(self.billed_price, billed)
            )
        return icms * with_federal


def charges(
    tariff: Tariff,
    rules: Rules,
    grid_kwh: Array,
    compensated_kwh: ArrayLike = 0,
    fio_b_charge: ArrayLike = 0,
    demand: Demand | None = None,
    irrigation_kwh: Array = NOTHING,
) -> Charges:
    """The charges for C priced kWh from the grid, of which K are compensated and U = C − K not.

    With a price t, a minimum of M kWh (art. 291) and f R$ of Fio B on a compensated kWh:

        energy = U t        fio_b = K f        minimum = max(0, M t − U t − K f)

    Taxes fall on the energy, on the (M − U) t below the minimum unless Fio B already covers it,
    and on the part of a compensated kWh that `rules` names. Compensated kWh fill the lowest ICMS
    blocks. Group A adds `demand_charges`, and `irrigation_kwh` of the C have their discount. The
    equations are fitted to real bills; docs/method-grid.md lists them.
    """
    compensated, charge = floats(compensated_kwh), floats(fio_b_charge)
    # Zeros for many cases still give the bill its shape, where those cases share their `grid_kwh`.
    offsets = compensated.size > 1 or bool(compensated.any())
    priced = tariff.priced_kwh(grid_kwh)
    billed = priced - compensated if offsets else priced
    billed_price, credit_paid = tariff.price, floats(1)
    if irrigation_kwh.any():
        paid, credit_paid = shares_paid(
            tariff.irrigation_discount, irrigation_kwh, billed, compensated
        )
        billed_price = tariff.price * paid
    energy = _over_periods(billed * billed_price)
    fio_b = _over_periods(compensated * (charge * credit_paid))
    charged = energy + fio_b if offsets else energy
    minimum_is_taxed = charged <= tariff.minimum_charge + FLOOR_ROUNDING
    if np.any(rules.always_tax_minimum):
        is_under = energy < tariff.minimum_charge
        minimum_is_taxed = minimum_is_taxed | (rules.always_tax_minimum & is_under)
    return Charges(
        tariff=tariff,
        rules=rules,
        metered_kwh=_over_periods(grid_kwh),
        billed_kwh=billed,
        billed_price=billed_price,
        compensated_kwh=compensated,
        offsets=offsets,
        fio_b_charge=charge,
        credit_paid=credit_paid,
        energy=energy,
        fio_b=fio_b,
        by_kwh=np.maximum(charged, tariff.minimum_charge),
        taxed_in_full=np.where(minimum_is_taxed, tariff.minimum_charge, energy),
        by_kw=demand_charges(demand, rules.icms_on_tusdg) if demand else None,
    )


def bill(
    tariff: Tariff,
    rules: Rules,
    taxes: Taxes,
    grid_kwh: Array,
    compensated_kwh: ArrayLike = 0,
    fio_b_charge: ArrayLike = 0,
    demand: Demand | None = None,
) -> Bill:
    """The `charges` with their taxes."""
    return charges(tariff, rules, grid_kwh, compensated_kwh, fio_b_charge, demand).taxed(taxes)


def _has_periods(values: Array) -> bool:
    return np.ndim(values) == 4 and values.shape[PERIODS] > 1


def _over_periods(values: Array) -> Array:
    return values.sum(axis=PERIODS, keepdims=True) if _has_periods(values) else values


def _mean(price: Array, kwh: Array) -> Array:
    """The price of those kWh over all periods."""
    if not _has_periods(price):
        return price
    return ratio(_over_periods(price * kwh), _over_periods(kwh), 0)
