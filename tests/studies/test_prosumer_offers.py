"""Irrigation, the free market and an investor, each against plain loops written from the rules."""

import numpy as np
import pytest

import pvsheet
from pvsheet.risk import assess
from pvsheet.studies.prosumer.draws import as_built
from pvsheet.study.run import as_cases
from tests.studies import month_by_month as by_hand
from tests.studies.month_by_month import (
    FEDERAL,
    GROSS,
    ICMS,
    TE,
    TUSD,
    YIELD,
    Home,
    differences,
    net_of_costs,
    present_value,
)
from tests.studies.prosumer_cases import (
    STUDY,
    case_of,
    in_words,
    keys,
    project_of,
    solved,
    unit,
)
from tests.studies.results import option

MONTHS = [divmod(n, 12) for n in range(12 * by_hand.YEARS)]  # the year from 0, and the month
FLAG = 0.02
WITH_FLAG = {"flags": [{"flag": "green", "surcharge": FLAG}]}
TE_PEAK, TUSD_A, TUSD_PEAK, DEMAND_TARIFF = 0.48, 0.12, 1.5, 22
USE = [
    31_000,
    29_000,
    30_000,
    27_000,
    25_000,
    24_000,
    24_500,
    26_000,
    28_000,
    30_000,
    32_000,
    33_000,
]
PEAK_KWH, DEMAND_KW, CONTRACT_KW = 2500, 110, 120
VERDE = by_hand.INPUTS | {
    **{"modality": "verde", "load_shape": "shop", "consumption_kwh": USE, "peak_kwh": PEAK_KWH},
    **{"tusd": TUSD_A, "fio_b": 0, "te_peak": TE_PEAK, "tusd_peak": TUSD_PEAK},
    **{"demand_tariff": DEMAND_TARIFF, "demand_kw": DEMAND_KW, "contracted_kw": CONTRACT_KW},
    **{"size_kwp": 80, "project_cost": 200_000, "peak_start_hour": 20},
}
DEMAND_CHARGE = DEMAND_TARIFF * (DEMAND_KW * GROSS + (CONTRACT_KW - DEMAND_KW) / (1 - FEDERAL))


def generated(kwp, year, month):
    return kwp * YIELD[month] * 0.995**year


def farm_bills(kwp, use, irrigation, discount):
    """The discount goes to the kWh that are billed, and what is left of it to the credits' Fio B.

    Under the money floor, credits stop where the bill would fall below the minimum.
    """
    price, lots = TE + TUSD + FLAG, []
    for n, (year, month) in enumerate(MONTHS):
        fio_b = by_hand.fio_b("gd2", 2027 + year)

        def charges(credited, month=month, fio_b=fio_b):
            billed = use[month] - credited
            cheap = min(irrigation[month], billed)
            network = (credited - discount * (irrigation[month] - cheap)) * fio_b
            return (billed - discount * cheap) * price, network

        injected = generated(kwp, year, month)
        lots = [[n, injected], *(lot for lot in lots if n <= lot[0] + 60 and lot[1])]
        low, credited = 0, min(sum(kwh for _, kwh in lots), use[month])
        if sum(charges(credited)) < 50 * price:
            for _ in range(50):
                middle = (low + credited) / 2
                is_above = sum(charges(middle)) >= 50 * price
                low, credited = (middle, credited) if is_above else (low, middle)
        energy, network = charges(credited)
        for lot in lots:
            taken = min(lot[1], credited)
            lot[1], credited = lot[1] - taken, credited - taken
        lots = [*lots[1:], lots[0]]
        at_floor = energy + network <= 50 * price + 1e-6
        yield (50 * price * GROSS if at_floor else energy * GROSS + network) + by_hand.LIGHTING


@pytest.mark.parametrize("kwp", [4, 12, 19])
def test_irrigation_in_group_b_agrees_with_the_months_by_hand(kwp):
    irrigation = [0, 0, 100, 900, 2200, 2800, 3000, 3000, 2400, 900, 0, 0]
    use = [kwh + (120 if kwh else 700) for kwh in irrigation]
    farm = by_hand.INPUTS | {"city": "Petrolina-PE", "floor": "money", "self_consumption": 0}
    farm |= {"consumption_kwh": use, "irrigation_kwh": irrigation}
    found = solved(farm | {"size_kwp": kwp, "project_cost": 2500 * kwp}, WITH_FLAG).outputs
    before, after = (list(farm_bills(size, use, irrigation, 0.73)) for size in (0, kwp))
    assert found["bill_before"] == pytest.approx(sum(before[:12]) / 12)
    assert found["npv"] == pytest.approx(net_of_costs(differences(before, after), 2500 * kwp))


@pytest.mark.slow
def test_irrigation_in_group_a_agrees_with_the_months_by_hand_and_its_lines_add_up():
    def bills(kwp):
        for year, month in MONTHS:
            billed = USE[month] - PEAK_KWH - generated(kwp, year, month)
            off_peak = (billed - 0.8 * min(18_000, billed)) * (TE + TUSD_A + FLAG)
            energy = off_peak + PEAK_KWH * (TE_PEAK + TUSD_PEAK + FLAG)
            yield energy * GROSS + DEMAND_CHARGE + by_hand.LIGHTING

    farm = VERDE | {"city": "Cristalina-GO", "irrigation_kwh": 18_000, "self_consumption": 0}
    mean_bill = sum(list(bills(0))[:12]) / 12
    farm |= {"last_bill_kwh": sum(USE) / 12, "last_bill_brl": mean_bill}
    found = solved(farm, WITH_FLAG, detail=True).outputs
    expected = net_of_costs(differences(bills(0), bills(80)), 200_000)
    assert (found["npv"], found["bill_before"]) == pytest.approx((expected, mean_bill))
    assert found["last_bill_gap"] == pytest.approx(0, abs=1e-9)
    *lines, total = found["bill_lines"]
    for side in ("before", "after"):
        assert sum(line[side] for line in lines) == pytest.approx(total[side])


@pytest.mark.parametrize(
    ("city", "discounts"),
    [
        ("Barreiras-BA", (0.73, 0.9)),
        ("Janaúba-MG", (0.73, 0.9)),
        ("Araçuaí-MG", (0.73, 0.9)),
        ("Paracatu-MG", (0.67, 0.8)),
        ("Palmas-TO", (0.67, 0.8)),
        ("Uruguaiana-RS", (0.6, 0.7)),
    ],
)
def test_the_irrigation_discount_is_that_of_the_region_and_group(city, discounts):
    farms = (by_hand.INPUTS, VERDE)
    found = [solved(f | {"city": city, "irrigation_kwh": 100, "horizon_years": 1}) for f in farms]
    assert tuple(one.in_use["irrigation_discount"] for one in found) == discounts
    assert ("irrigation_region" in keys(found[0])) == city.endswith("MG")


def test_pumps_use_the_sun_on_the_spot_only_in_their_hours_by_day():
    pumps = {"consumption_kwh": 6000, "irrigation_kwh": 6000, "size_kwp": 5}
    found = [solved(pumps | {"irrigation_day_hours": hours}).outputs for hours in (0, 3, 8.5)]
    night, some, day = (
        one["self_consumed_kwh"] / one["first_year_generation_kwh"] for one in found
    )
    assert night < 0.01 and 0.35 < some < 0.5 and day > 0.88


def test_sun_used_by_pumps_saves_only_the_discounted_tariff():
    pumps = by_hand.INPUTS | {"self_consumption": None, "export_limit_kw": 0, "size_kwp": 5}
    pumps |= {"consumption_kwh": 6000, "irrigation_kwh": 6000, "irrigation_day_hours": 8.5}
    found = solved(pumps).outputs
    saved = found["self_consumed_kwh"] * (1 - 0.6) * (TE + TUSD) * GROSS
    assert found["first_year_savings"] == pytest.approx(saved)


def test_credits_sent_to_a_pump_are_worth_the_discounted_tariff():
    plant = by_hand.INPUTS | {"consumption_kwh": 0, "size_kwp": 10, "regime": "gd1"}
    pump = {"units": [unit("Pump", 5000, 1, irrigation_kwh=5000)]}
    saved = 10 * sum(YIELD) * (1 - 0.6) * (TE + TUSD) * GROSS
    found = solved(plant | {"self_consumption": 0}, pump).outputs
    assert found["first_year_savings"] == pytest.approx(saved)


def verde_bills(price=None, incentive=0, kwp=0):
    """With a price the unit is in the free market, where only the sun used on the spot counts."""
    for year, month in MONTHS:
        off_peak = USE[month] - PEAK_KWH - by_hand.ON_THE_SPOT * generated(kwp, year, month)
        te, te_peak = (TE + FLAG, TE_PEAK + FLAG) if price is None else (price, price)
        tusd_peak = TUSD_PEAK - incentive * (TUSD_PEAK - TUSD_A)
        energy = off_peak * (te + TUSD_A) + PEAK_KWH * (te_peak + tusd_peak)
        yield energy * GROSS + (1 - incentive) * DEMAND_CHARGE + by_hand.LIGHTING


@pytest.mark.slow
@pytest.mark.parametrize("incentive", [0, 0.5])
def test_the_free_market_agrees_with_the_months_by_hand(incentive):
    offer = {"free_market_price": 0.24, "incentive_discount": incentive, "project_cost": 90_000}
    result = solved(VERDE | offer, WITH_FLAG, detail=True)
    today = list(verde_bills())
    savings = differences(today, verde_bills(0.24, incentive))
    assert result.outputs["free_market_npv"] == pytest.approx(present_value(savings))
    assert option(result, "free_market")["first_year_savings"] == pytest.approx(sum(savings[:12]))
    even = verde_bills(result.outputs["free_market_break_even"], incentive)
    assert present_value(differences(today, even)) == pytest.approx(0, abs=0.01)
    both = option(result, "free_market_solar")
    savings = differences(today, verde_bills(0.24, incentive, both["size_kwp"]))
    assert both["size_kwp"] > 50
    assert both["npv"] == pytest.approx(net_of_costs(savings, both["investment"]))
    assert ("no_incentive_now" in keys(result)) == bool(incentive)


def test_the_break_even_price_needs_no_offer():
    found = solved(VERDE, WITH_FLAG).outputs
    energy = ((USE[month] - PEAK_KWH) * TE + PEAK_KWH * TE_PEAK for _, month in MONTHS)
    mean_te = present_value(energy) / present_value(USE[month] for _, month in MONTHS)
    assert found["free_market_break_even"] == pytest.approx(mean_te + FLAG)
    assert (found["free_market_npv"], found["best_option"]) == (None, "solar")


@pytest.mark.parametrize(("shape", "first"), [("shop", 11), ("industry", 11), ("home", 23)])
def test_low_voltage_migrates_when_the_law_allows_and_its_credits_then_end(shape, first):
    home = by_hand.INPUTS | {"consumption_kwh": 900, "load_shape": shape, "size_kwp": 0}
    result = solved(home | {"existing_kwp": 3, "free_market_price": 0.1})
    today = Home([900] * 12, [(3, 0, "gd2")]).bills()
    free = (
        (900 - 0.3 * generated(3, *month)) * (0.1 + TUSD) * GROSS + by_hand.LIGHTING
        for month in MONTHS
    )
    savings = [0] * first + differences(today, free)[first:]  # from December of 2027 or of 2028
    assert result.outputs["free_market_npv"] == pytest.approx(present_value(savings))
    assert "free_market_later" in keys(result)
    later = solved(home | {"free_market_price": 0.1, "start_date": "2028-12-01"})
    assert "free_market_later" not in keys(later)


def test_no_free_market_within_the_horizon_gives_no_result():
    found = solved({"free_market_price": 0.1, "horizon_years": 1}).outputs
    assert (found["free_market_npv"], found["free_market_break_even"]) == (None, None)


def test_the_free_market_ends_the_discounts():
    offer = {"free_market_price": 0.2, "start_date": "2029-01-01", "size_kwp": 0}

    def regulated_and_free(inputs):
        found = solved(offer | {"horizon_years": 1, "discount_rate": 0} | inputs).outputs
        return 12 * found["bill_before"], 12 * found["bill_before"] - found["free_market_npv"]

    usual, usual_free = regulated_and_free({})
    for discount in ({"irrigation_kwh": 300}, {"social_tariff": "yes"}):
        discounted, free = regulated_and_free(discount)
        assert discounted < 0.9 * usual and free == pytest.approx(usual_free)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cost", "best", "words"),
    [
        (900_000, "free_market", "at R$ 0.200 a kWh gains more"),
        (80_000, "free_market_solar", "kWp used on the spot, gains more"),
    ],
)
def test_the_verdict_names_a_better_free_market_which_just_wins_at_its_price(cost, best, words):
    offered = VERDE | {"self_consumption": None, "project_cost": cost, "max_size_kwp": 80}
    result = in_words(offered | {"free_market_price": 0.2})
    assert (result.outputs["best_option"], result.favourable) == (best, False)
    assert words in result.verdict
    assert "not the best option" not in result.remark
    even = option(result, best)["winning_energy_price"]
    tied = solved(offered | {"free_market_price": even}, detail=True)
    assert option(tied, best)["npv"] == pytest.approx(max(tied.outputs["npv"], 0), rel=1e-3, abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("room", [80, 0.1])
def test_a_free_market_offer_that_loses_is_answered(room):
    """No module fits in the smaller room, so there is no row of the free market with solar."""
    offered = VERDE | {"self_consumption": None, "max_size_kwp": room, "free_market_price": 0.6}
    result = in_words(offered | {"size_kwp": None, "project_cost": None})
    alone = f"ends the credits, and gives an NPV of R$ {result.outputs['free_market_npv']:,.0f}"
    assert result.remark.startswith("The free market at R$ 0.600 a kWh is not the best option")
    if room < 1:
        assert alone + ". " in result.remark
        return
    both = option(result, "free_market_solar")
    with_solar = f" with no new solar, or R$ {both['npv']:,.0f} with {both['size_kwp']:.2f} kWp. "
    assert alone + with_solar in result.remark


INVESTOR = by_hand.INPUTS | {
    **{"viewpoint": "investor", "consumption_kwh": 0, "self_consumption": 0, "size_kwp": 60},
    **{"project_cost": 150_000, "connection_cost": 12_000, "land_rent": 300},
    **{"subscriber_discount": 0.18, "vacancy": 0.06, "management_rate": 0.08},
    **{"revenue_tax_rate": 0.11, "icms_on_compensated": None, "city": "Goiânia-GO"},
}
SUBSCRIBERS = {"units": [unit("A", 6000, 0.6), unit("B", 3500, 0.3), unit("Own", 1500, 0.1)]}
SUBSCRIBERS["units"][2]["other_owner"] = False


@pytest.mark.slow
def test_an_investor_agrees_with_the_months_by_hand():
    """Every unit uses all that it gets. Another owner's credits pay ICMS, PIS and COFINS."""

    def cash(discount):
        for year, month in MONTHS:
            kwh, fio_b = generated(60, year, month), by_hand.fio_b("gd2", 2027 + year)
            taxes = (TE + TUSD) * (ICMS * GROSS + FEDERAL / (1 - FEDERAL))
            theirs = 0.9 * kwh * ((TE + TUSD) * GROSS - fio_b - taxes)
            received = theirs * (1 - discount) * (1 - 0.06)
            own = 0.1 * kwh * ((TE + TUSD) * GROSS - fio_b)
            yield received * (1 - 0.08 - 0.11) + own - 300

    result = solved(INVESTOR, SUBSCRIBERS, detail=True)
    found = result.outputs
    assert found["investment"] == 162_000
    assert found["npv"] == pytest.approx(net_of_costs(cash(0.18), 150_000) - 12_000)
    assert net_of_costs(cash(found["highest_discount"]), 150_000) == pytest.approx(12_000)
    at_irr = solved(INVESTOR | {"discount_rate": found["irr"]}, SUBSCRIBERS).outputs
    assert at_irr["npv"] == pytest.approx(0, abs=0.01)
    *lines, total = (row["amount"] for row in found["investor_year"])
    assert [sum(lines), total] == pytest.approx([sum(list(cash(0.18))[:12]) - 1500] * 2)
    assert [row["option"] for row in found["options"]] == ["nothing", "solar"]
    assert net_of_costs(cash(0.18), option(result, "solar")["winning_price"]) == pytest.approx(
        12_000
    )


def test_an_investor_pays_all_of_the_plants_own_tusdg():
    plant = INVESTOR | {"modality": "verde", "inverter_kw": 50, "icms_on_tusdg": "no"}
    plant |= {"tusd": TUSD_A, "fio_b": 0}
    free, charged = (solved(plant | {"tusdg": brl}, SUBSCRIBERS).outputs for brl in (0, 10))
    yearly = free["first_year_savings"] - charged["first_year_savings"]
    assert yearly == pytest.approx(12 * 50 * 10 / (1 - FEDERAL))


@pytest.mark.slow
@pytest.mark.thorough
def test_risk_draws_the_investors_discount_and_vacancy(template):
    inputs = {"viewpoint": "investor", "size_kwp": 7, "horizon_years": 5}
    path = template("prosumer", example="beach-house")
    found = assess(path, inputs=inputs, draws=100)
    bars = {bar.factor.key: bar for bar in found.tornado}
    for key, high in (("subscriber_discount", 0.25), ("vacancy", 0.2)):
        alone = pvsheet.evaluate(
            "prosumer", inputs | {key: high, "start_date": "2027-01-01"}, example="beach-house"
        )
        assert bars[key].npv_at_high == pytest.approx(alone.outputs["npv"])
        assert bars[key].npv_at_high < found.npv


def test_in_risk_the_shares_that_the_study_chose_stay():
    home = {"consumption_kwh": 100, "size_kwp": 7, "horizon_years": 6}
    units = [unit("A", 300, icms=0.3), unit("B", 500, jan=2000)]
    given, tables = case_of(home, {"units": units})
    duller = given | {"losses": 0.6}
    cases = {
        **as_cases(STUDY, [duller]),
        **dict.fromkeys(("consumption", "tariff", "yield"), np.zeros(1)),
    }
    shares = project_of(home, {"units": units})[0].shares[1:]
    typed = [row | {"share": share} for row, share in zip(units, shares.tolist(), strict=True)]
    held, anew = (solved(home | {"losses": 0.6}, {"units": rows}) for rows in (typed, units))
    assert held.outputs["npv"] < anew.outputs["npv"] - 1
    assert as_built(STUDY, given, tables)(cases).outputs["npv"][0] == pytest.approx(
        held.outputs["npv"]
    )


@pytest.mark.slow
@pytest.mark.thorough
def test_in_risk_a_case_from_the_bill_keeps_its_load_and_its_old_system(template):
    """With 40% used on the spot, 300 kWh injected mean 200 more of load than the bill's 500."""
    fixed = {"self_consumption": 0.4, "size_kwp": 3, "project_cost": 9000, "horizon_years": 5}
    billed = fixed | {"grid_kwh": 500, "existing_injected_kwh": 300}
    changes = {"yield": (-0.2, 0.1)}
    found, own = (
        assess(template("prosumer"), inputs=billed, changes=changes, draws=100),
        solved(billed),
    )
    low = {bar.factor.key: bar.npv_at_low for bar in found.tornado}
    less = solved(fixed | {"consumption_kwh": 560, "existing_kwp": own.in_use["existing_kwp"]})
    assert low["consumption"] == pytest.approx(less.outputs["npv"])
    assert (found.npv, low["yield"]) == pytest.approx((own.outputs["npv"], own.outputs["npv_p90"]))
    assert "vacancy" not in low
