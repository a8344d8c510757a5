"""The proposal's second page: the equipment, the roof, the generation and the assumptions."""

from collections.abc import Sequence
from functools import reduce
from operator import sub

from pvsheet.core.text import MONTHS, Text
from pvsheet.layout import document
from pvsheet.layout.document import Block, Words
from pvsheet.layout.formulas import fill, words
from pvsheet.layout.style import SUN
from pvsheet.layout.verdict import (
    Facts,
    Term,
    choice,
    counted,
    given,
    in_use,
    joined,
    output,
    say,
    when,
)
from pvsheet.models.yield_spread import LIFE_P90, MONTH_P10, MONTH_P90, YEAR_P10, YEAR_P90
from pvsheet.shared.net_metering.proposal.phrases import BUILDS, NONE, figure, percent, reais, typed
from pvsheet.study.declare import Chart, Series
from pvsheet.study.units import YEARS

_FACES_SHOWN = 4  # any more share one row
_TO_BE_CHOSEN = Text("a definir", "to be chosen")
_COMPASS = (
    *(Text("norte", "north"), Text("nordeste", "north-east")),
    *(Text("leste", "east"), Text("sudeste", "south-east")),
    *(Text("sul", "south"), Text("sudoeste", "south-west")),
    *(Text("oeste", "west"), Text("noroeste", "north-west")),
)
_GENERATION = Text(
    "A previsão para o 1º ano é de {kwh} kWh. Pelo que se mediu em outros telhados, oito de cada "
    "dez anos sem parada ficam entre {low} e {high} kWh. A faixa de um mês é mais "
    "larga, porque o tempo varia.",
    "The forecast for year 1 is {kwh} kWh. Judging by measured roofs, eight in ten years without "
    "an outage fall between {low} and {high} kWh. A month's range is wider, since the "
    "weather varies.",
)
_NO_GENERATION = Text(
    "Esta proposta não tem módulos, e não acrescenta geração.",
    "This proposal has no modules, and adds no generation.",
)
_CHART = Chart(
    Text("Geração prevista e a sua faixa (kWh)", "Forecast generation and its range (kWh)"),
    (Series("generation", "month", "generation_kwh", "columns", spread=(MONTH_P90, MONTH_P10)),),
    colours=(SUN,),
)


def page(
    faces: int, equipment: Sequence[Sequence[Words]], of_the_tariff: Words, of_later_spending: Words
) -> list[Block]:
    year = output("first_year_generation_kwh")
    shares = {"kwh": 1, "low": YEAR_P90, "high": YEAR_P10}
    forecast = say(_GENERATION, **{key: (year * share).fixed() for key, share in shares.items()})
    return [
        document.Heading(Text("O sistema", "The system")),
        _equipment(equipment),
        _roof(faces),
        document.Heading(Text("Quanto ele gera", "What it generates")),
        document.Paragraph(when(BUILDS, forecast, _NO_GENERATION), lines=3),
        document.Figure(_CHART, 140, is_empty=~BUILDS),
        _months(),
        document.Heading(Text("O que estas contas supõem", "What these figures assume")),
        _assumptions(of_the_tariff, of_later_spending),
    ]


def _equipment(further: Sequence[Sequence[Words]]) -> document.Rows:
    has_module, has_inverter = (
        given(f"{part}_model").is_given() for part in ("module", "inverter")
    )
    module_wp = when(has_module, output("equipment", "power_w").row(1), given("module_wp"))
    is_known = has_inverter | given("inverter_kw").is_given()
    inverter_kw = in_use("inverter_kw")
    rows = [
        (
            when(BUILDS, Text("Módulos", "Modules")),
            typed("module_model", otherwise=_TO_BE_CHOSEN),
            output("roof_layout", "modules").total().fixed(),
            figure(module_wp, 0, Text("{n} Wp cada", "{n} Wp each")),
        ),
        (
            when(BUILDS, Text("Inversores", "Inverters")),
            typed("inverter_model", otherwise=_TO_BE_CHOSEN),
            when(has_inverter, figure(in_use("inverter_count"), 0), NONE),
            when(
                is_known,
                figure(inverter_kw, 1, Text("{n} kW ao todo", "{n} kW in all")),
                figure(inverter_kw, 1, Text("cerca de {n} kW", "about {n} kW")),
            ),
        ),
        *further,
        (
            when(in_use("existing_kwp") > 0, Text("Já instalado", "Already there")),
            Text("não faz parte desta proposta", "not a part of this proposal"),
            NONE,
            figure(in_use("existing_kwp"), 2, "{n} kWp"),
        ),
    ]
    headings = (
        *(Text("Equipamento", "Equipment"), Text("Modelo", "Model")),
        *(Text("Quantidade", "Count"), Text("Potência", "Power")),
    )
    return document.Rows(rows, spans=(7, 11, 4, 6), headings=headings)


def _compass(degrees: Term) -> Term:
    """The nearest of the eight points."""
    eighths = (degrees / 45).rounded()
    points = {f"p{n}": words(point) for n, point in enumerate(_COMPASS)}
    listed = ",".join(f"{{{name}}}" for name in points)

    def value(facts: Facts) -> str:
        return _COMPASS[int(eighths.value(facts)) % 8][facts.lang]

    return Term(fill(f"CHOOSE(MOD({{n}},8)+1,{listed})", n=eighths.formula, **points), value)


def _roof(faces: int) -> document.Rows:
    def face(row: int) -> tuple[Words, ...]:
        name, azimuth, tilt, modules, kwp = (
            output("roof_layout", key).row(row)
            for key in ("name", "azimuth", "tilt", "modules", "size_kwp")
        )
        is_used = (output("roof_layout", "modules").count() > row - 1) & (modules > 0)
        return (
            when(is_used, say(Text("{name}", "{name}"), name=name)),
            when(azimuth.is_number(), _compass(azimuth), NONE),
            figure(tilt, 0, "{n}°"),
            modules.fixed(),
            figure(kwp, 2, "{n} kWp"),
        )

    headings = (
        *(Text("Onde ficam", "Where they go"), Text("Direção", "Direction")),
        *(Text("Inclinação", "Tilt"), Text("Módulos", "Modules"), Text("Potência", "Power")),
    )
    rows = [face(row) for row in range(1, min(faces, _FACES_SHOWN) + 1)]
    if faces > _FACES_SHOWN:
        modules, kwp = (
            reduce(sub, (column.row(row + 1) for row in range(_FACES_SHOWN)), column.total())
            for column in (output("roof_layout", key) for key in ("modules", "size_kwp"))
        )
        has_more = (output("roof_layout", "modules").count() > _FACES_SHOWN) & (modules > 0)
        others = when(has_more, Text("Outras águas", "Other faces"))
        rows.append((others, NONE, NONE, modules.fixed(), figure(kwp, 2, "{n} kWp")))
    return document.Rows(rows, spans=(7, 7, 4, 4, 6), headings=headings)


def _months() -> document.Rows:
    kwh = output("generation", "generation_kwh")
    rows: list[tuple[Words, ...]] = [
        (when(BUILDS, label), *((kwh.row(month) * share).fixed() for month in range(1, 13)))
        for label, share in (
            (Text("Previsão", "Forecast"), 1),
            (Text("Mês fraco", "A poor month"), MONTH_P90),
            (Text("Mês bom", "A good month"), MONTH_P10),
        )
    ]
    return document.Rows(
        rows, spans=(4, *[2] * 12), headings=(Text("kWh", "kWh"), *MONTHS), texts=1
    )


def _tariff(of_the_tariff: Words) -> Term:
    growth = say(
        Text(
            "A tarifa varia {rate} ao ano além da inflação.",
            "The tariff moves {rate} a year beyond inflation.",
        ),
        rate=percent("tariff_growth"),
    )
    level = Text("A tarifa só acompanha a inflação.", "The tariff only follows inflation.")
    reformed = Text(
        " As contas já usam os da reforma, estimados.", " The bills use the new ones, as estimated."
    )
    return say(
        Text(
            "{distributor}{which}: {price} por kWh com os tributos de hoje.{taxes} {growth}",
            "{distributor}{which}: {price} a kWh with today's taxes.{taxes} {growth}",
        ),
        distributor=when(in_use("distributor").is_given(), in_use("distributor"), NONE),
        which=of_the_tariff,
        price=reais(output("final_tariff"), 2),
        growth=when(given("tariff_growth").equals(0), level, growth),
        taxes=when(in_use("tax_reform").equals(choice("tax_reform", "yes")), reformed),
    )


def _assumptions(of_the_tariff: Words, of_later_spending: Words) -> document.Rows:
    to_come = Text(", contando o consumo novo previsto", ", with the new load that is planned")
    consumption = say(
        Text(
            "{kwh} kWh por mês, em média{added}. O cálculo começa em {start}.",
            "{kwh} kWh a month on average{added}. The calculation starts on {start}.",
        ),
        kwh=(output("monthly", "consumption_kwh").total() / 12).fixed(),
        added=when(output("npv_without_added").is_number(), to_come),
        start=given("start_date").as_date(),
    )
    sun = say(
        Text(
            "{kwh} kWh por kWp no 1º ano, e {loss} a menos a cada ano. O ganho prudente usa "
            "{prudent}% disso, o que nove em dez telhados alcançam ao longo da vida.",
            "{kwh} kWh for each kWp in year 1, and {loss} less each year. The prudent gain takes "
            "{prudent}% of that, which nine roofs in ten reach over their life.",
        ),
        kwh=figure(output("specific_yield"), 0),
        loss=percent("degradation"),
        prudent=round(100 * LIFE_P90),
    )
    unsettled = say(
        Text(
            " A regra a partir de 2029 não foi decidida; supõe-se pagar {share} do Fio B sobre a "
            "energia compensada.",
            " The rule from 2029 is not decided; {share} of Fio B is taken to be paid on "
            "compensated energy.",
        ),
        share=percent("fio_b_from_2029"),
    )
    law = joined(
        Text(
            "Lei 14.300, com toda a injeção aceita pela distribuidora.",
            "Lei 14.300, with the distributor taking all that may be injected.",
        ),
        when(~in_use("regime").equals(choice("regime", "gd1")), unsettled),
    )
    upkeep = say(
        Text(
            "Manutenção de {upkeep} do preço por ano, e troca do inversor, por {share} do preço, a "
            "cada {life}. ",
            "Upkeep at {upkeep} of the price a year, and a new inverter at {share} of the price "
            "every {life}. ",
        ),
        upkeep=percent("om_rate"),
        share=percent("inverter_cost_share"),
        life=counted(given("inverter_life_years"), YEARS),
    )
    counted_in = Text("O ganho já desconta isso.", "The gain is net of that.")
    spending = joined(when(BUILDS, upkeep), of_later_spending, counted_in)
    money = say(
        Text(
            "Reais de hoje, por {horizon}. O ganho é o que passa de uma aplicação que renda {rate} "
            "ao ano acima da inflação.",
            "Today's reais, over {horizon}. The gain is what goes beyond an investment that earns "
            "{rate} a year above inflation.",
        ),
        horizon=counted(given("horizon_years"), YEARS),
        rate=percent("discount_rate"),
    )
    rows: list[tuple[Words, Words]] = [
        (Text("Consumo", "Consumption"), consumption),
        (Text("Tarifa", "Tariff"), _tariff(of_the_tariff)),
        (when(BUILDS, Text("Sol", "Sun")), sun),
        (Text("Créditos", "Credits"), law),
        (Text("Gastos futuros", "Later spending"), spending),
        (Text("Dinheiro", "Money"), money),
    ]
    return document.Rows(rows, spans=(4, document.COLUMNS - 4), lines=2)
