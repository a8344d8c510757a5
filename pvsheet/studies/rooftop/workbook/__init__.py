"""The `rooftop` workbook's workings."""

from datetime import date

from pvsheet.core.text import Text
from pvsheet.layout.blocks import Check, Layout, Sheet, TableFormulas
from pvsheet.layout.editions import Edition
from pvsheet.layout.formulas import words
from pvsheet.models.billing.limits import LARGE_KWH
from pvsheet.shared.grid_tied import workbook as grid_tied
from pvsheet.shared.net_metering import notices
from pvsheet.shared.site.workbook import add_site
from pvsheet.studies.rooftop.notices import BUSINESS_TAXES, LARGE_CONSUMPTION
from pvsheet.studies.rooftop.workbook import (
    best_size,
    bill,
    compare,
    ledger,
    loan,
    mean_day,
    other_ledgers,
    roof,
    size,
)
from pvsheet.studies.rooftop.workbook.bill_lines import add_bill_lines
from pvsheet.studies.rooftop.workbook.costs import add_costs
from pvsheet.studies.rooftop.workbook.delivery import add_delivery
from pvsheet.studies.rooftop.workbook.distributor import add_tariff
from pvsheet.studies.rooftop.workbook.equipment import add_equipment
from pvsheet.studies.rooftop.workbook.options import add_options
from pvsheet.studies.rooftop.workbook.premises import add_premises
from pvsheet.studies.rooftop.workbook.system import add_system
from pvsheet.study.declare import Study
from pvsheet.tables.catalog import FIO_B_SHARES


def layout(study: Study, edition: Edition) -> Layout:
    result = Layout(forms=("quotes", "faces", "measured", "costs"))
    place = add_site(result, roof.NEEDS_SUN)
    chosen = add_equipment(result)
    sun = roof.add_yield(result, edition)
    day = mean_day.add_mean_day(result, edition)
    existing, loads = add_premises(result)
    tariff = add_tariff(result)
    result.checks.append(Check(notices.SOCIAL_UNCONFIRMED, "use_social_tariff=@yes"))
    charges = grid_tied.add_charges(result)
    result.checks += [*_slips(), *_repeated_rows()]
    result.automatic["icms"] = "full_icms"
    build_up = add_costs(result)
    limits, system = size.add_limits(result), size.add_size(result, edition)
    business = "AND(use_load_shape<>@load_shape.home,use_tax_reform=@yes)"
    result.checks.append(Check(BUSINESS_TAXES, business))
    result.checks.append(Check(LARGE_CONSUMPTION, f"AVERAGE(loads_own)>{LARGE_KWH}"))
    array = add_system(result)
    workings = [
        place,
        tariff,
        charges,
        bill.terms(),
        existing,
        *chosen,
        roof.values(),
        limits,
        system,
        ledger.paybacks(edition),
        add_options(result, edition),
        loan.terms(),
    ]
    by_function = "((1+PV_IRR(timeline_flow))^12-1)"
    result.sheets[:0] = [
        Sheet(grid_tied.WORKINGS, workings),
        sun,
        day,
        loads,
        best_size.sheet(),
        array,
        build_up,
        Sheet(Text("Contas", "Bills"), [bill.add_years(result), *add_bill_lines(result, edition)]),
        *ledger.sheets(edition, below=[] if edition.uses_functions else other_ledgers.grids()),
        grid_tied.add_irr(result, edition, ledger.npv_at, by_function),
        compare.add_comparisons(result, edition),
        loan.add_loan(result),
    ]
    _add_results(result, edition)
    tolerated = f"{notices.LAPSE_WORTH_SAYING}*SUMPRODUCT(ledger_generation,ledger_active)"
    lapse = f"AND(seeks_best=0,out_expired_credits_kwh>{tolerated})"
    result.checks.append(Check(notices.CREDITS_LAPSE, lapse))
    result.sheets.append(add_delivery(result, result.outputs["final_tariff"]))
    result.checks += [loan.LOSES, loan.SMALL_GAIN]
    return result


def _slips() -> list[Check]:
    def day(when: date) -> str:
        return f"DATE({when.year},{when.month},{when.day})"

    start, highest = "INT(in_start_date)", "MAX(loads_own)"
    earliest = f"MAX({day(notices.FIRST_GD2_DAY)},MAX(tariffs_valid_from)-365)"
    others = f"(SUM(loads_own)-{highest})/11"
    return [
        Check(
            notices.LATE_FOR_GD1,
            f"AND(use_regime=@regime.gd1,{start}>{day(notices.GD1_LAST_START)})",
        ),
        Check(notices.PAST_START, f"{start}<{earliest}"),
        Check(notices.WHOLE_TARIFF_AS_TE, f"SUM(in_te)>{notices.HIGHEST_TE}"),
        Check(notices.YEAR_IN_A_MONTH, f"{highest}>{notices.ODD_MONTH}*{others}"),
        Check(notices.HALF_A_BILL, "COUNT(in_last_bill_kwh,in_last_bill_brl)=1"),
    ]


def _repeated_rows() -> list[Check]:
    year = "MODE(fio_b_shares_year)"  # no repeat, no mode
    found = [
        (table, f"COUNTIF({table.key}_{key},use_{key})>1", f"use_{key}")
        for table, key in notices.LOOKED_UP
    ]
    return [
        Check(notices.REPEATED_ROW, condition, {"title": words(table.title), "name": name})
        for table, condition, name in (*found, (FIO_B_SHARES, f"ISNUMBER({year})", year))
    ]


def _add_results(result: Layout, edition: Edition) -> None:
    def of_year(column: str, year: str = "1") -> str:
        return f"SUMIF(ledger_system_year,{year},ledger_{column})"

    def in_all(column: str, weight: str = "active") -> str:
        return f"SUMPRODUCT(ledger_{column},ledger_{weight})"

    # Every year repeats the first one's months, and so the new system's part of the generation.
    generated = f"IF(use_size_kwp>0,SUM(made_new)/SUM(made_total),0)*{in_all('generation')}"
    new_part = "SUMPRODUCT(made_new,made_discount)/SUMPRODUCT(made_total,made_discount)"
    latest = "INDEX(co2_factor,MATCH(MAX(co2_year),co2_year,0))"
    taxes = f"(1-pis_cofins)*(1-({grid_tied.mean_icms('AVERAGE(loads_own)')}))"
    lcoe = f"(system_cost+upkeep_value)/({new_part}*{in_all('generation', 'discount')})"
    result.outputs |= {
        "size_kwp": "use_size_kwp",
        "modules": "use_size_kwp*1000/module_power",
        "investment": "system_cost",
        "specific_yield": "IF(use_size_kwp>0,SUM(made_new)/use_size_kwp,yearly_yield)",
        "first_year_generation_kwh": "SUM(made_new)",
        "mean_generation_kwh": "SUM(made_new)/12",
        "self_consumed_kwh": of_year("self_used") + "-SUM(loads_old_used)",
        "expired_credits_kwh": in_all("lapsed"),
        "avoided_co2_t": f"IF(COUNT(co2_year)=0,@none,{generated}/1000*{latest})",
        "final_tariff": f"kwh_price/({taxes})",
        "bill_before": of_year("bill_before") + "/12",
        "bill_after": of_year("bill_after") + "/12",
        "first_year_savings": f"{of_year('bill_before')}-{of_year('bill_after')}",
        "npv": "PV_NPV(monthly_discount,timeline_flow)"
        if edition.uses_functions
        else "solar_value",
        "npv_todays_taxes": ledger.npv_under_todays_taxes(edition),
        "specific_npv": "IF(system_cost>0,out_npv/system_cost,@none)",
        "discounted_payback": "IF(use_size_kwp>0,discounted_years,@none)",
        "simple_payback": "IF(use_size_kwp>0,simple_years,@none)",
        "lcoe": f"IF(use_size_kwp>0,{lcoe},@none)",
    }
    result.tables["monthly"] = TableFormulas(
        {
            "month": "INDEX(list_months,[ledger.month])",
            "consumption_kwh": "[ledger.consumption]",
            "generation_kwh": "[ledger.generation]",
            "credits_kwh": "[ledger.bank]",
            "bill_before": "[ledger.bill_before]",
            "bill_after": "[ledger.bill_after]",
        }
    )

    def at_year_end(column: str) -> str:
        return f"IF([year]=0,-system_cost,INDEX(ledger_{column},12*[year]))"

    result.tables["yearly"] = TableFormulas(
        {
            "year": "[#]-1",
            "generation_kwh": of_year("generation", "[year]"),
            "bill_before": of_year("bill_before", "[year]"),
            "bill_after": of_year("bill_after", "[year]"),
            "cash": f"IF([year]=0,-system_cost,{of_year('cash', '[year]')})",
            "simple_balance": at_year_end("simple_balance"),
            "balance": at_year_end("balance"),
            "expired_credits_kwh": of_year("lapsed", "[year]"),
        },
        "[#]-1<=in_horizon_years",
    )
