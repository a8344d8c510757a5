"""The results that follow from comparing the proposal with the baseline."""

import numpy as np

from pvsheet.core.fields import Row
from pvsheet.models import loans
from pvsheet.models.arrays import Array, by_case, filled, per_case, ratio
from pvsheet.models.billing.bill import bill
from pvsheet.models.billing.taxes import tariff_with_taxes
from pvsheet.models.contracts import Regulated
from pvsheet.models.flows import EnergyFlows
from pvsheet.models.ledger import over_units
from pvsheet.models.returns import Comparison
from pvsheet.models.yield_spread import LIFE_P90
from pvsheet.shared.grid_tied import charges
from pvsheet.shared.net_metering import alternatives, notices
from pvsheet.shared.net_metering.delivery_model import report_delivery
from pvsheet.shared.net_metering.inputs import NetMeteringInputs as Inputs
from pvsheet.shared.net_metering.ledger_tables import CheckedBill, first_year, loan_months, years
from pvsheet.shared.net_metering.options import subscription_npv
from pvsheet.shared.net_metering.premises import added_kwh
from pvsheet.shared.net_metering.purchase import QUOTES
from pvsheet.shared.net_metering.sizing import flag_small_gain, wants_the_best
from pvsheet.study.declare import Tables
from pvsheet.study.record import Many
from pvsheet.study.run import BatchResult


def summarise(
    comparison: Comparison[Regulated],
    cases: Inputs[Many],
    monthly_yield: Array,
    new_kwh: Array,
    tables: Tables,
    outcome: BatchResult,
    detail: bool,
) -> None:
    """Report the figures of all the units together, and with `detail` one case's tables.

    `monthly_yield` is the roof's, which an existing system has. `new_kwh` is what the new modules
    generate in each month of the first year, on their faces and after clipping.
    """
    baseline, proposal, discounting = (
        comparison.baseline,
        comparison.proposal,
        comparison.discounting,
    )
    returns, price = comparison.returns, comparison.investment
    size = proposal.scenario.generators[-1].size_kwp.ravel()
    generated = comparison.generation.sum(axis=1)
    self_used, used_before, whole_year = (
        over_units(kwh[..., :12]).sum(axis=1)
        for kwh in (proposal.flows.self_used, baseline.flows.self_used, proposal.flows.generation)
    )
    lapsed = over_units(proposal.calendar.within_horizon(proposal.credits.lapsed)).sum(axis=1)
    latest = max(tables["co2"], key=lambda row: row["year"], default={"factor": np.nan})
    costs = price + discounting.present_value(comparison.upkeep)
    reformed = cases.tax_reform.any()
    unreformed = comparison.under(Regulated.with_todays_taxes) if reformed else comparison
    final_tariff = _final_tariff(baseline.contract, cases.consumption_kwh)
    new_yield = filled(ratio(new_kwh, per_case(size)), monthly_yield)
    outcome.outputs |= {
        "size_kwp": size,
        "modules": size * 1000 / cases.module_wp,
        "investment": price,
        "specific_yield": new_yield.sum(axis=1),
        "mean_generation_kwh": returns.first_year_generation / 12,
        "first_year_generation_kwh": returns.first_year_generation,
        "self_consumed_kwh": self_used - used_before,
        "expired_credits_kwh": lapsed,
        "avoided_co2_t": generated / 1000 * latest["factor"],
        "final_tariff": final_tariff,
        "bill_before": baseline.billed[:, :12].mean(axis=1),
        "bill_after": proposal.billed[:, :12].mean(axis=1),
        "first_year_savings": returns.first_year_savings,
        "npv": returns.npv,
        "specific_npv": ratio(returns.npv, price),
        "irr": charges.yearly_irr(comparison.cash_flows, 12, outcome),
        "discounted_payback": returns.discounted_payback,
        "simple_payback": returns.simple_payback,
        "npv_todays_taxes": unreformed.npv,
        "subscription_npv": subscription_npv(comparison, cases),
        "lcoe": ratio(costs, discounting.present_value(comparison.generation)),
    }
    share = ratio(self_used, whole_year)
    outcome.use(Inputs.self_consumption, filled(cases.self_consumption, share))
    outcome.flag(notices.TOO_MANY_QUOTES, len(tables["quotes"]) > QUOTES.capacity)
    if odd := next(filter(alternatives.is_odd, tables["quotes"]), None):
        outcome.flag(notices.ODD_QUOTE, name=odd["name"])
    tolerated = notices.LAPSE_WORTH_SAYING * over_units(proposal.flows.generation).sum(axis=1)
    # The best size lets some credits lapse on purpose, and has allowed for it.
    outcome.flag(notices.CREDITS_LAPSE, (lapsed > tolerated) & ~wants_the_best(cases, tables))
    measured_yield = np.where(per_case(cases.existing_kwp) > 0, monthly_yield, new_yield)
    report_delivery(tables["measured"], cases, measured_yield, final_tariff, outcome, detail)
    loan, ways_to_pay = _finance(comparison, cases, outcome)
    flag_small_gain(
        cases,
        size,
        returns.npv,
        investment=price,
        costs=costs,
        loan_gain=loan.gain,
        tables=tables,
        outcome=outcome,
    )
    if detail and not outcome.errors:
        outcome.tables |= {
            "monthly": first_year(comparison),
            "yearly": years(comparison),
            "readings_2029": alternatives.readings(comparison),
            "cash_or_loan": ways_to_pay,
            "loan": loan_months(comparison, loan) if loan.schedule.payment.any() else [],
        }


def report_doubts(
    comparison: Comparison[Regulated],
    at_p90: Comparison[Regulated],
    without_added: Comparison[Regulated] | None,
    cases: Inputs[Many],
    outcome: BatchResult,
) -> None:
    """Report what is left if the new modules yield only their P90, or the new load never comes."""
    outcome.outputs["generation_p90_kwh"] = LIFE_P90 * comparison.returns.first_year_generation
    outcome.outputs["npv_p90"] = at_p90.npv
    planned = np.where(added_kwh(cases).any(axis=1), 1, np.nan)
    returns = (without_added or comparison).returns
    outcome.outputs["npv_without_added"] = planned * returns.npv
    outcome.outputs["payback_without_added"] = planned * returns.discounted_payback


def _final_tariff(contract: Regulated, consumption_kwh: Array) -> Array:
    """The price of the generating unit's off-peak kWh, with today's taxes."""
    taxes, metered = contract.taxes, consumption_kwh.mean(axis=-1).reshape(-1, 1, 1, 1)
    icms = taxes.icms.mean_rate(metered)
    return tariff_with_taxes(contract.tariff.price, taxes.pis + taxes.cofins, icms)[:, 0, 0, 0]


def check_last_bill(
    contract: Regulated, month: EnergyFlows, cases: Inputs[Many], outcome: BatchResult
) -> CheckedBill:
    """Give the bill for the kWh that the user typed, under today's taxes, and report its gap."""
    demand = contract.demand.demand(month) if contract.demand else None
    then = filled(by_case(cases.last_bill_tariff) / contract.tariff.price[:, :1, :1], 1)
    computed = bill(
        contract.tariff, contract.rules, contract.taxes, month.grid, demand=demand
    ).grown(then)
    printed = (computed.total - computed.recovered)[:, 0, 0, 0]
    gap = outcome.outputs["last_bill_gap"] = printed / cases.last_bill_brl - 1
    outcome.flag(notices.BILL_MISMATCH, np.abs(gap) > notices.FAR_FROM_BILL)
    return CheckedBill(bill=computed, grid_kwh=month.grid, tariff_factor=then)


def _finance(
    comparison: Comparison[Regulated], cases: Inputs[Many], outcome: BatchResult
) -> tuple[loans.Financing, list[Row]]:
    """Report the loan's figures. Return it, and the first case's rows of cash against loan."""
    price, npv = comparison.investment, comparison.npv
    borrowed = np.where(cases.loan_months > 0, np.maximum(price - cases.down_payment, 0), 0)
    grace, sac = cases.grace_months, cases.loan_system == "sac"
    by_law = loans.iof(borrowed, cases.loan_rate, np.maximum(cases.loan_months, 1), sac, grace)
    fees = outcome.use(Inputs.loan_fees, filled(cases.loan_fees, by_law))
    loan = loans.financing(
        borrowed=borrowed,
        fees=fees,
        monthly_rate=cases.loan_rate,
        instalments=cases.loan_months,
        sac=sac,
        grace=grace,
        inflation=cases.inflation,
        discount_rate=cases.discount_rate,
    )
    first = np.take_along_axis(loan.schedule.payment, grace.astype(int)[:, None], axis=1)[:, 0]
    outcome.outputs |= {
        "loan_amount": np.where(borrowed > 0, borrowed + fees, 0),
        "first_instalment": first,
        "loan_effective_rate": loan.effective_rate,
        "npv_financed": npv + loan.gain,
    }
    outcome.flag(notices.LOAN_LOSES, (npv > 0) & (npv + loan.gain < 0))
    in_cash = {"payment": "cash", "upfront": price[0], "npv": npv[0]}
    financed = {
        "payment": "loan",
        "upfront": cases.down_payment[0],
        "first_instalment": first[0],
        "effective_rate": loan.effective_rate[0],
        "npv": npv[0] + loan.gain[0],
    }
    return loan, [in_cash, financed] if borrowed[0] > 0 else [in_cash]
