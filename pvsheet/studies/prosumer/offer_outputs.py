"""What `prosumer` answers about the other offers, an investor's cash and a battery's worth."""

from dataclasses import replace
from functools import partial

from pvsheet.core.columns import money_column
from pvsheet.core.fields import Choice, Field
from pvsheet.core.text import Text
from pvsheet.shared.net_metering import output_tables
from pvsheet.study.declare import Output, OutputTable

FREE_MARKET = Choice("free_market", Text("mercado livre", "free market"))
FREE_MARKET_SOLAR = Choice("free_market_solar", Text("livre + solar", "free + solar"))
_OPTION, *_FIGURES = output_tables.OPTIONS.columns
_OPTION = replace(_OPTION, choices=(*_OPTION.choices, FREE_MARKET, FREE_MARKET_SOLAR))
_OPTIONS, _BATTERY = output_tables.OPTIONS.sheet, Text("Bateria e apagão", "Battery and blackout")
_WITHOUT_IT = Text("O que o VPL perderia sem essa parte.", "What the NPV would lose without it.")

_money = partial(Output, kind="money", decimals=0)
_hours = partial(Output, unit="h", decimals=1, section=_BATTERY)
OUTPUTS = (
    Output(
        "best_option",
        Text("Melhor opção", "Best option"),
        "choice",
        choices=_OPTION.choices,
        section=_OPTIONS,
        help=Text("Entre as que têm preço.", "Among those that have a price."),
    ),
    _money("best_option_npv", Text("VPL dessa opção", "That option's NPV"), section=_OPTIONS),
    _money(
        "free_market_npv",
        Text("VPL do mercado livre", "The free market's NPV"),
        section=_OPTIONS,
        key_figure=True,
        help=Text(
            "O ganho de migrar, sem novo solar. Não se soma ao VPL do sistema.",
            "The gain of migrating, with no new solar. It does not add to the system's NPV.",
        ),
    ),
    Output(
        "free_market_break_even",
        Text("Preço em que migrar empata", "Price at which migrating breaks even"),
        unit="R$/kWh",
        decimals=4,
        section=_OPTIONS,
        help=Text(
            "Sem tributos. Abaixo dele o mercado livre custa menos que a conta de hoje.",
            "Before tax. Below it the free market costs less than today's bill.",
        ),
    ),
    Output(
        "highest_discount",
        Text("Maior desconto possível", "Largest discount that it can offer"),
        "rate",
        decimals=1,
        section=_OPTIONS,
        key_figure=True,
        help=Text(
            "Aquele que zera o VPL do investidor.", "The one that leaves the investor no NPV."
        ),
    ),
    _money(
        "other_owners_savings",
        Text("Economia de outros titulares no 1º ano", "Other owners' first-year savings"),
        section=_OPTIONS,
        help=Text(
            "Está na economia e no VPL, mas não vai para quem investe.",
            "It is in the savings and the NPV, but does not go to whoever invests.",
        ),
    ),
    Output(
        "reservation",
        Text("Ressalva ao veredito", "Reservation about the verdict"),
        "choice",
        choices=(
            Choice("irrigation", Text("falta a irrigação", "irrigation not given")),
            Choice("battery", Text("a bateria perde", "the battery loses")),
            Choice("solar", Text("os módulos perdem", "the modules lose")),
            Choice("group_a", Text("porte de grupo A", "a size for group A")),
        ),
        section=_OPTIONS,
    ),
    _money(
        "solar_npv", Text("VPL dos módulos", "The modules' NPV"), section=_BATTERY, help=_WITHOUT_IT
    ),
    _money(
        "battery_npv",
        Text("VPL da bateria", "The battery's NPV"),
        section=_BATTERY,
        key_figure=True,
        help=_WITHOUT_IT,
    ),
    _hours(
        "backup_hours",
        Text("Autonomia média num apagão", "Hours in a blackout, on average"),
        key_figure=True,
        help=Text(
            "Da carga essencial, sem sol, com a bateria nova e a rede caindo a qualquer hora.",
            "Of the essential load, with no sun, a new battery, and the grid failing at any hour.",
        ),
    ),
    _hours(
        "least_backup_hours",
        Text("Autonomia mínima num apagão", "Hours in a blackout, at least"),
        help=Text("O que a reserva garante.", "What the reserve guarantees."),
    ),
    _money(
        "backup_cost",
        Text("Custo dessa autonomia", "Cost of that backup"),
        unit=Text("R$/mês", "R$/month"),
        section=_BATTERY,
        key_figure=True,
        help=Text(
            "O prejuízo da bateria em parcelas iguais, por todo o horizonte.",
            "The battery's loss in level payments, over the whole horizon.",
        ),
    ),
)

OPTIONS = replace(
    output_tables.OPTIONS,
    columns=(
        _OPTION,
        *_FIGURES,
        Field(
            "winning_energy_price",
            Text("Vence com energia a até", "Wins with energy at up to"),
            unit="R$/kWh",
            decimals=4,
        ),
        Field("size_kwp", Text("Potência", "Size"), unit="kWp"),
    ),
    rows=len(_OPTION.choices),
    note=Text(
        "Supõe-se que uma assinatura ou um preço no mercado livre dura todo o horizonte. No "
        "mercado livre não há créditos, e o solar vale só o que se usa na hora.",
        "A subscription or a free-market price is taken to last the whole horizon. The free "
        "market has no credits, so solar is worth only what is used on the spot.",
    ),
    hint=Text(
        "Informe o desconto ou o preço em Premissas.",
        "Give the discount or the price in Assumptions.",
    ),
)

_LINES = (
    Choice("subscribers_savings", Text("Economia dos assinantes", "Subscribers' savings")),
    Choice("discount", Text("Desconto a eles", "Their discount")),
    Choice("vacancy", Text("Vacância e inadimplência", "Vacancy and defaults")),
    Choice("management", Text("Gestão e vendas", "Management and sales")),
    Choice("revenue_taxes", Text("Tributos sobre a receita", "Taxes on revenue")),
    Choice("own_bills", Text("Contas próprias (TUSDg)", "Own bills (TUSDg)")),
    Choice("rent", Text("Aluguel do terreno", "Rent of the land")),
    Choice("upkeep", Text("Manutenção", "Upkeep")),
    Choice("cash", Text("Caixa do ano", "The year's cash")),
)
INVESTOR_YEAR = OutputTable(
    "investor_year",
    Text(
        "O 1º ano de quem investe para assinantes", "The first year of an investor with subscribers"
    ),
    (
        Field("line", Text("Item", "Item"), "choice", choices=_LINES),
        money_column("amount", Text("Valor", "Amount")),
    ),
    rows=len(_LINES),
    sheet=_OPTIONS,
    hint=Text(
        "Só aparece no ponto de vista do investidor, em Premissas.",
        "It is filled only under the investor's viewpoint, in Assumptions.",
    ),
)
