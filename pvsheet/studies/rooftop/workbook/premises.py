"""`shared.net_metering.premises` in plain formulas: the whole load, and a system already there."""

from pvsheet.core.text import Text
from pvsheet.layout.blocks import Check, Column, Grid, Layout, Sheet, Value, Values
from pvsheet.layout.formulas import PERCENT, WHOLE
from pvsheet.shared.net_metering import notices
from pvsheet.shared.net_metering.premises import ROUNDS
from pvsheet.shared.site.sun_workbook import MONTH
from pvsheet.studies.rooftop.workbook.mean_day import direct_in_month, share_at

_AGED = "(1-in_degradation)^in_existing_age_years"


def add_premises(layout: Layout) -> tuple[Values, Sheet]:
    """Names `loads_own`, `loads_total`, `old_kwp` and `opening_kwh`."""
    found = f"(SUM(loads_known)+SUM(loads_unseen))/(yearly_yield*{_AGED})"
    layout.automatic["existing_kwp"] = f"IF(AND(size_inferred=1,yearly_yield>0),{found},0)"
    expected, read = "(SUM(loads_known)-SUM(loads_unseen))", "SUM(use_existing_injected_kwh)"
    far = f"ABS({read}-{expected})>{notices.FAR_FROM_INJECTION}*MAX({read},{expected})"
    built = "YEAR(in_start_date)+(MONTH(in_start_date)-1)/12-in_existing_age_years"
    layout.checks += [
        Check(notices.FREE_CONSUMER, "use_free_consumer=@yes"),
        Check(notices.RECEIVES_CREDITS, "use_receives_credits=@yes"),
        Check(notices.CONSUMPTION_FROM_BILL, "from_bill=1", {"kwh": "ROUND(AVERAGE(loads_own),0)"}),
        Check(
            notices.INJECTION_MISMATCH,
            f"AND(COUNT(in_existing_injected_kwh)>0,size_inferred=0,{far})",
        ),
        Check(notices.WHOLE_CONSUMPTION, "AND(use_existing_kwp>0,from_bill=0)"),
        Check(
            notices.LIKELY_GD1,
            f"AND(use_existing_kwp>0,{built}<{notices.GD1_BUILT_BY},keeps_regime=0)",
        ),
        Check(notices.BALANCE_WITHOUT_SYSTEM, "AND(use_existing_kwp=0,in_credit_balance_kwh>0)"),
    ]
    return _values(), Sheet(Text("Consumo", "Loads"), [_loads(), _rounds()])


def _values() -> Values:
    def switch(name: str, label: Text, condition: str) -> Value:
        return Value(
            name, label + Text("? (1 = sim)", "? (1 = yes)"), f"IF({condition},1,0)", WHOLE
        )

    values = [
        switch(
            "from_bill",
            Text("Consumo tirado da conta", "Consumption from the bill"),
            "COUNT(in_grid_kwh)>0",
        ),
        switch(
            "size_inferred",
            Text("Potência tirada da injeção", "Size from the injection"),
            'AND(in_existing_kwp="",COUNT(in_existing_injected_kwh)>0)',
        ),
        switch(
            "keeps_regime",
            Text("O que existe é GD I", "What exists is GD I"),
            "use_existing_regime=@existing_regime.gd1",
        ),
        Value(
            "old_kwp",
            Text("O que existe, com a degradação (kWp)", "What exists, as it has aged (kWp)"),
            f"use_existing_kwp*{_AGED}",
        ),
        Value(
            "added_a_year",
            Text("Consumo novo no ano (kWh)", "The year's load to come (kWh)"),
            "SUM(loads_added)",
        ),
        Value(
            "opening_kwh",
            Text("Saldo inicial de créditos (kWh)", "Credits at the start (kWh)"),
            "IF(use_existing_kwp>0,in_credit_balance_kwh,0)",
        ),
    ]
    return Values(Text("O sistema que já existe", "The system already there"), values)


def _loads() -> Grid:
    by_size = f"SUM(in_existing_kwp)*{_AGED}*INDEX(use_monthly_yield,[#])"
    columns = [
        Column(
            "metered",
            Text("Informado (kWh)", "As given (kWh)"),
            "IF(from_bill=1,INDEX(use_grid_kwh,[#]),INDEX(use_consumption_kwh,[#]))",
        ),
        Column(
            "known",
            Text("Geração ou injeção conhecida (kWh)", "Known generation or injection (kWh)"),
            f"IF(size_inferred=1,INDEX(use_existing_injected_kwh,[#]),{by_size})",
        ),
        Column(
            "unseen",
            Text("Não passa pelo medidor (kWh)", "Never reaches the meter (kWh)"),
            f"INDEX(rounds_unseen,{12 * (ROUNDS - 1)}+[#])",
        ),
        Column(
            "own",
            Text("Consumo de hoje (kWh)", "Today's consumption (kWh)"),
            "[metered]+from_bill*[unseen]",
        ),
        Column(
            "added",
            Text("Consumo novo (kWh)", "The load to come (kWh)"),
            "SUM(INDEX(use_added_kwh,[#]))",
        ),
        Column(
            "total", Text("Consumo total (kWh)", "The whole consumption (kWh)"), "[own]+[added]"
        ),
        Column(
            "old_share",
            Text("Usada na hora, sem o novo", "Used on the spot, without the new"),
            "{" + share_at("old_kwp*hours_yield", "old_kwp*INDEX(use_monthly_yield,[#])") + "}",
            PERCENT,
        ),
        Column(
            "old_used",
            Text("O mesmo (kWh)", "The same (kWh)"),
            "MIN([old_share]*old_kwp*INDEX(use_monthly_yield,[#]),[total])",
        ),
    ]
    return Grid("loads", Text("O consumo de cada mês", "Each month's consumption"), 12, columns)


def _rounds() -> Grid:
    before = "IF([#]<=12,0,INDEX([:unseen],[#]-11))"
    generation = f"(INDEX(loads_known,[month])+size_inferred*{before})"
    load = f"(INDEX(loads_metered,[month])+from_bill*{before})"
    by_hour = direct_in_month("[month]", f"{generation}*own_days_sun", f"{load}*own_days_load")
    unseen = f'IF(in_self_consumption="",{by_hour},MIN(in_self_consumption*{generation},{load}))'
    columns = [
        Column("month", MONTH, None, WHOLE, cells=[1 + n % 12 for n in range(12 * ROUNDS)]),
        Column(
            "unseen",
            Text("Não passa pelo medidor (kWh)", "Never reaches the meter (kWh)"),
            f"{{IF(COUNT(in_grid_kwh,in_existing_injected_kwh)=0,0,{unseen})}}",
            opening="0",
        ),
    ]
    note = Text(
        "A conta não mostra o que o sistema atende na hora. Cada rodada de doze meses o calcula "
        "com o resultado da anterior.",
        "The bill does not show what the system serves on the spot. Each round of twelve months "
        "works it out from the result of the one before.",
    )
    return Grid(
        "rounds",
        Text("Da conta ao consumo", "From the bill to the consumption"),
        12 * ROUNDS,
        columns,
        note=note,
    )
