"""The figures given for any net-metered system; `output_tables` has its tables and charts."""

from dataclasses import replace

from pvsheet.core.text import Text
from pvsheet.shared.grid_tied import outputs as results
from pvsheet.shared.net_metering import delivery
from pvsheet.shared.net_metering.notices import LOAN_LOSES
from pvsheet.shared.net_metering.purchase import LOAN, LoanInputs
from pvsheet.shared.net_metering.system_outputs import (
    CLIPPED_SHARE,
    DC_AC_RATIO,
    SIZE_LIMIT,
    SYSTEM,
    YIELD_UNIT,
)
from pvsheet.study.declare import Output, Topic
from pvsheet.study.units import A_YEAR, YEARS

_BILL = Text("Conta de luz", "Electricity bill")
_RETURN = Text("Retorno, pagando à vista", "Return, paying cash")
BORROWING = Topic(
    name="loan",
    table="loan",
    terms=tuple(item for item in LoanInputs.declared() if item is not LoanInputs.inflation),
    other_inputs=(LoanInputs.inflation,),
    notices=(LOAN_LOSES,),
)
_MONTHLY_MEAN = Text("Média mensal do 1º ano.", "The first year's monthly mean.")
_OVER_HORIZON = Text("Em todo o horizonte.", "Over the whole horizon.")


BEFORE, AFTER = Text("Conta antes", "Bill before"), Text("Conta depois", "Bill after")
_NINE_IN_TEN = Text(
    "O que nove em dez telhados medidos alcançam ao longo da vida, contando as paradas.",
    "What nine measured roofs in ten reach over their life, outages included.",
)
OUTPUTS = (
    replace(results.SIZE, section=SYSTEM),
    Output(
        "modules",
        Text("Módulos", "Modules"),
        often_whole=True,
        headline=True,
        section=SYSTEM,
        help=Text("Potência ÷ potência do módulo.", "Size ÷ module power."),
    ),
    Output(
        "mean_generation_kwh",
        Text("Geração por mês", "Generation a month"),
        unit="kWh",
        decimals=0,
        headline=True,
        section=SYSTEM,
        help=_MONTHLY_MEAN,
    ),
    replace(results.INVESTMENT, section=SYSTEM),
    SIZE_LIMIT,
    DC_AC_RATIO,
    CLIPPED_SHARE,
    Output(
        "specific_yield",
        Text("Produtividade", "Specific yield"),
        unit=YIELD_UNIT,
        decimals=0,
        section=SYSTEM,
    ),
    Output(
        "first_year_generation_kwh",
        Text("Geração no 1º ano", "First-year generation"),
        unit="kWh",
        decimals=0,
        section=SYSTEM,
    ),
    Output(
        "generation_p90_kwh",
        Text("Geração prudente (P90)", "Prudent generation (P90)"),
        unit="kWh",
        decimals=0,
        section=SYSTEM,
        help=_NINE_IN_TEN,
    ),
    Output(
        "self_consumed_kwh",
        Text("Usada na hora no 1º ano", "Used on the spot in the first year"),
        unit="kWh",
        decimals=0,
        section=SYSTEM,
        help=Text("O resto é injetado na rede.", "The rest is injected into the grid."),
    ),
    Output(
        "expired_credits_kwh",
        Text("Créditos que vencem", "Credits that lapse"),
        unit="kWh",
        decimals=0,
        section=SYSTEM,
        help=_OVER_HORIZON,
    ),
    Output(
        "avoided_co2_t",
        Text("CO₂ evitado", "Avoided CO₂"),
        unit="t",
        decimals=1,
        section=SYSTEM,
        help=_OVER_HORIZON,
    ),
    Output(
        "best_size_kwp",
        Text("Potência de maior VPL", "Size with the highest NPV"),
        unit="kWp",
        section=SYSTEM,
        needs_python=True,
        help=Text(
            "Em módulos inteiros; 0 se nenhuma compensa.", "In whole modules; 0 if none pays."
        ),
    ),
    Output(
        "best_size_npv",
        Text("VPL dessa potência", "NPV at that size"),
        "money",
        decimals=0,
        section=SYSTEM,
        needs_python=True,
    ),
    replace(results.FINAL_TARIFF, section=_BILL),
    Output("bill_before", BEFORE, "money", section=_BILL, help=_MONTHLY_MEAN),
    Output("bill_after", AFTER, "money", section=_BILL, help=_MONTHLY_MEAN),
    replace(results.FIRST_YEAR_SAVINGS, section=_BILL),
    Output(
        "last_bill_gap",
        Text("Diferença para a conta informada", "Gap to the bill that you gave"),
        "rate",
        decimals=1,
        section=_BILL,
        help=Text(
            "Calculada ÷ informada − 1, com os tributos de hoje.",
            "Computed ÷ typed − 1, under today's taxes.",
        ),
    ),
    *(
        replace(item, section=_RETURN)
        for item in (
            results.NPV,
            results.SPECIFIC_NPV,
            results.IRR,
            results.DISCOUNTED_PAYBACK,
            results.SIMPLE_PAYBACK,
        )
    ),
    Output(
        "npv_p90",
        Text("VPL prudente (P90)", "Prudent NPV (P90)"),
        "money",
        decimals=0,
        key_figure=True,
        section=_RETURN,
        help=_NINE_IN_TEN,
    ),
    Output(
        "npv_without_added",
        Text("VPL se o consumo novo não vier", "NPV if the new load never comes"),
        "money",
        decimals=0,
        key_figure=True,
        section=_RETURN,
    ),
    Output(
        "payback_without_added",
        Text("Payback descontado nesse caso", "Discounted payback in that case"),
        unit=YEARS,
        decimals=1,
        key_figure=True,
        section=_RETURN,
    ),
    Output(
        "subscription_npv",
        Text("VPL da assinatura", "A subscription's NPV"),
        "money",
        decimals=0,
        key_figure=True,
        section=_RETURN,
        help=Text(
            "Supõe que a oferta dura todo o horizonte.",
            "It supposes that the offer lasts the whole horizon.",
        ),
    ),
    Output(
        "npv_todays_taxes",
        Text("VPL com os tributos de hoje", "NPV under today's taxes"),
        "money",
        decimals=0,
        section=_RETURN,
        help=Text("Como se não houvesse a reforma tributária.", "As if there were no tax reform."),
    ),
    Output(
        "lcoe",
        Text("Custo da energia gerada (LCOE)", "Cost of energy generated (LCOE)"),
        unit="R$/kWh",
        decimals=4,
        section=_RETURN,
        help=Text(
            "Preço, manutenção e inversores; sem o Fio B.",
            "Price, upkeep and inverters; without Fio B.",
        ),
    ),
    Output(
        "loan_amount",
        Text("Valor financiado", "Amount borrowed"),
        "money",
        key_figure=True,
        topic=BORROWING,
        decimals=0,
        section=LOAN,
        help=Text("Com as tarifas.", "Fees included."),
    ),
    Output(
        "first_instalment",
        Text("Primeira parcela, nominal", "First instalment, nominal"),
        "money",
        full_label=Text(
            "Parcela 1 de {loan_months}, nominal", "Instalment 1 of {loan_months}, nominal"
        ),
        key_figure=True,
        topic=BORROWING,
        section=LOAN,
    ),
    Output(
        "loan_effective_rate",
        Text("Custo efetivo total (CET), nominal", "Effective cost (CET), nominal"),
        "rate",
        key_figure=True,
        topic=BORROWING,
        unit=A_YEAR,
        section=LOAN,
    ),
    Output(
        "npv_financed",
        Text("VPL financiando", "NPV with the loan"),
        "money",
        topic=BORROWING,
        decimals=0,
        section=LOAN,
        help=Text("Compare com o VPL à vista.", "Compare it with the NPV in cash."),
    ),
    *delivery.OUTPUTS,
)
