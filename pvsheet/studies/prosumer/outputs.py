"""What `prosumer` answers: all that `rooftop` does, summed over the units, and its advice."""

from dataclasses import replace
from functools import partial

from pvsheet.core.columns import kwh_column, money_column
from pvsheet.core.fields import Choice, Field
from pvsheet.core.text import Text
from pvsheet.shared.grid_tied import outputs as results
from pvsheet.shared.net_metering import output_tables
from pvsheet.shared.net_metering import outputs as common
from pvsheet.shared.net_metering.system_outputs import ROOF_LAYOUT, STRINGS
from pvsheet.studies.prosumer import offer_outputs
from pvsheet.studies.prosumer.modalities import MODALITY_CHOICES
from pvsheet.studies.prosumer.tables import FACES, MOST_UNITS
from pvsheet.study.declare import Chart, Output, OutputTable, Series

SIZES_SHOWN = 13
BATTERIES_SHOWN = 5  # none, and four sizes
WEEK_HOURS = 7 * 24
_METER = Text("A unidade geradora no 1º ano", "The generating unit's first year")
_ADVICE = Text("Recomendações", "Advice")
_UNITS = Text("Por unidade", "By unit")
_MODALITY = Field("modality", Text("Modalidade", "Modality"), "choice", choices=MODALITY_CHOICES)
_WITHOUT, _WITH = Text(", sem solar", ", without solar"), Text(", com solar", ", with solar")


_metered = partial(Output, unit="kWh", decimals=0, section=_METER)
_advised = partial(Output, decimals=0, section=_ADVICE, needs_python=True, key_figure=True)
_IN_BEST_MODALITY = Text("Na melhor modalidade.", "Under the best modality.")
_APART = Text(
    "Com este sistema, a valor presente. Não está no VPL.",
    "With this system, at present value. It is not in the NPV.",
)
_BEST_NPV = Text("VPL dela, com a melhor bateria", "Its NPV, with the best battery")
_NET_OF_LOSSES = Text(
    "Com o que passa pela bateria, menos as perdas dela. O resto é injetado na rede.",
    "With what passes through a battery, less its losses. The rest is injected into the grid.",
)


def _with_a_battery(item: Output) -> Output:
    if item.key == "best_size_npv":
        return replace(item, label=_BEST_NPV)
    return replace(item, help=_NET_OF_LOSSES) if item.key == "self_consumed_kwh" else item


OUTPUTS = (
    *map(_with_a_battery, common.OUTPUTS),
    _metered("imported_kwh", Text("Tirada da rede", "Taken from the grid")),
    _metered("exported_kwh", Text("Injetada", "Injected")),
    _metered(
        "curtailed_kwh", Text("Cortada pelo limite de injeção", "Stopped by the limit on injection")
    ),
    _metered("battery_discharge_kwh", Text("Entregue pela bateria", "Delivered by the battery")),
    Output(
        "best_modality",
        Text("Melhor modalidade", "Best modality"),
        "choice",
        choices=MODALITY_CHOICES,
        section=_ADVICE,
        needs_python=True,
        key_figure=True,
        help=Text("Com este sistema, no mesmo grupo.", "With this system, within the same group."),
    ),
    _advised(
        "best_contracted_kw",
        Text("Melhor demanda contratada", "Best contracted demand"),
        unit="kW",
        help=_IN_BEST_MODALITY,
    ),
    _advised(
        "best_contracted_peak_kw",
        Text("Melhor demanda na ponta", "Best contracted peak demand"),
        unit="kW",
        help=_IN_BEST_MODALITY,
    ),
    _advised(
        "contract_gain",
        Text("Ganho de mudar o contrato", "Gain from changing the contract"),
        "money",
        help=_APART,
    ),
    _advised(
        "contract_gain_without_solar",
        Text("O mesmo, sem instalar nada", "The same, installing nothing"),
        "money",
        key_figure=False,
        help=Text(
            "O que a melhor modalidade e demanda poupariam sem solar.",
            "What the best modality and demand would save without solar.",
        ),
    ),
    _advised(
        "best_battery_kwh",
        Text("Bateria de maior VPL", "Battery with the highest NPV"),
        unit="kWh",
        decimals=1,
        help=Text(
            "Com a potência de maior VPL; 0 se nenhuma se paga.",
            "At the best size; 0 if none pays.",
        ),
    ),
    _advised(
        "battery_break_even_price",
        Text("Preço em que uma bateria se paga", "Price at which a battery pays"),
        unit="R$/kWh",
        help=Text(
            "Instalada; sem valor para o apagão.", "Installed; with no value put on blackouts."
        ),
    ),
    _advised(
        "shares_gain",
        Text("Ganho das parcelas sugeridas", "Gain from the suggested shares"),
        "money",
        help=_APART,
    ),
    *offer_outputs.OUTPUTS,
)

_MORE_LINES = (
    Choice("irrigation", Text("Desconto da irrigação", "Irrigation discount")),
    Choice("demand", Text("Demanda", "Demand")),
    Choice("overrun", Text("Ultrapassagem", "Overrun")),
    Choice("injection", Text("Demanda de injeção (TUSDg)", "Injection demand (TUSDg)")),
    Choice("recovered", Text("Tributos recuperados", "Taxes recovered")),
)


_OFF_PEAK_CHARGE = Text(
    " O valor por kWh é o da geradora, fora de ponta. No grupo A esse Fio B é zero, pois é pago na "
    "demanda.",
    " The charge is the generating unit's, off-peak. In group A that Fio B is zero, since the "
    "demand pays it.",
)


def _widened(table: OutputTable) -> OutputTable:
    if table.key == offer_outputs.OPTIONS.key:
        return offer_outputs.OPTIONS
    if table in (ROOF_LAYOUT, STRINGS):
        return replace(table, rows=FACES.capacity)
    if table.key == "readings_2029":
        return replace(table, note=table.note + _OFF_PEAK_CHARGE)
    if table.key != "bill_lines":
        return table
    line, *others = table.columns
    return replace(
        table,
        title=Text(
            "A conta da geradora, linha a linha", "The generating unit's bill, line by line"
        ),
        columns=(replace(line, choices=(*line.choices, *_MORE_LINES)), *others),
        rows=table.rows + len(_MORE_LINES),
    )


TABLES = (
    OutputTable(
        "advice",
        Text("O que mudar, e quanto vale", "What to change, and what it is worth"),
        (
            Field(
                "part",
                Text("Item", "Item"),
                "choice",
                choices=(
                    Choice("demand", Text("Demanda contratada", "Contracted demand")),
                    Choice("modality", _MODALITY.label),
                    Choice("size", results.SIZE.label),
                    Choice("battery", Text("Bateria", "Battery")),
                    Choice("shares", Text("Parcelas dos créditos", "Shares of the credits")),
                ),
            ),
            Field("now", Text("Informado", "As given"), "text", width=22),
            Field("advised", Text("Recomendado", "Advised"), "text", width=26),
            money_column("gain", Text("Ganho a valor presente", "Gain at present value")),
        ),
        rows=5,
        sheet=_ADVICE,
        note=Text(
            "Demanda e modalidade se somam, com o sistema informado; potência e bateria se somam, "
            "no contrato de hoje. Para mudar os dois, informe um e calcule de novo. Nenhum desses "
            "ganhos está no VPL.",
            "Demand and modality add up, with the system given; size and battery add up, under "
            "today's contract. To change both, enter one and calculate again. None of these gains "
            "is in the NPV.",
        ),
        needs_python=True,
    ),
    OutputTable(
        "contracts",
        Text("O contrato, à parte do solar", "The contract, apart from solar"),
        (
            Field("contract", Text("Contrato", "Contract"), "text", width=34),
            money_column(
                "yearly_without", Text("Contas do 1º ano", "First year's bills") + _WITHOUT
            ),
            money_column("gain_without", Text("Ganho", "Gain") + _WITHOUT),
            money_column("yearly_with", Text("Contas do 1º ano", "First year's bills") + _WITH),
            money_column("gain_with", Text("Ganho", "Gain") + _WITH),
        ),
        rows=3,
        sheet=_ADVICE,
        note=Text(
            "Os ganhos são sobre o contrato de hoje, a valor presente. A demanda mostrada é a "
            "melhor com solar. Cada modalidade é julgada na potência informada. Recalculado na "
            "outra, o VPL parte de outra conta: para compará-lo com o de hoje, some a ele o ganho "
            "sem solar que ela tem aqui.",
            "Gains are over today's contract, at present value. The demand shown is the best "
            "with solar. Each modality is judged at the size given. Calculated again under the "
            "other, the NPV starts from another bill: to compare it with today's, add the gain "
            "without solar that it has here.",
        ),
        needs_python=True,
    ),
    OutputTable(
        "by_unit",
        Text("Cada unidade no 1º ano", "Each unit in the first year"),
        (
            Field("name", Text("Unidade", "Unit"), "text", width=24),
            _MODALITY,
            Field("share", Text("Parcela", "Share"), "rate", decimals=1),
            Field("best_share", Text("Parcela sugerida", "Suggested share"), "rate", decimals=1),
            kwh_column("received_kwh", Text("Créditos recebidos", "Credits received")),
            kwh_column("compensated_kwh", Text("Compensado", "Compensated")),
            kwh_column("lost_kwh", Text("Perdidos no horizonte", "Lost over the horizon")),
            money_column("bill_before", Text("Contas", "Bills") + _WITHOUT),
            money_column("bill_after", Text("Contas", "Bills") + _WITH),
            Field(
                "best_size_share",
                Text("Parcela na melhor potência", "Share at the best size"),
                "rate",
                decimals=1,
            ),
        ),
        rows=MOST_UNITS + 2,
        sheet=_UNITS,
        note=Text(
            "Perdidos são os créditos que vencem ou sobram no fim. As parcelas sugeridas são as "
            "que rendem mais com este sistema.",
            "Lost credits are those that lapse or are left at the end. The suggested shares are "
            "those that gain the most with this system.",
        ),
    ),
    *map(_widened, output_tables.TABLES),
    offer_outputs.INVESTOR_YEAR,
    OutputTable(
        "week",
        Text("Uma semana típica, de segunda a domingo", "A typical week, Monday to Sunday"),
        (
            Field("day", Text("Dia", "Day")),
            Field("generation_kw", Text("Sol", "Sun"), unit="kW"),
            Field("load_kw", Text("Consumo", "Load"), unit="kW"),
            Field("battery_kw", Text("Bateria", "Battery"), unit="kW"),
            Field("stored_kwh", Text("Carga da bateria", "The battery's charge"), unit="kWh"),
        ),
        rows=WEEK_HOURS,
        sheet=Text("Semana", "Week"),
        note=Text(
            "Se houver bateria, ela é negativa enquanto carrega.",
            "A battery, if there is one, is negative while it charges.",
        ),
        in_report=False,
    ),
    OutputTable(
        "designs",
        Text("VPL conforme a potência e a bateria", "NPV against size and battery"),
        (Field("battery", Text("Bateria", "Battery"), "text"), results.SIZE, results.NPV),
        rows=BATTERIES_SHOWN * SIZES_SHOWN,
        sheet=Text("Baterias", "Batteries"),
        needs_python=True,
        in_report=False,
    ),
)

CHARTS = (
    *(chart for chart in output_tables.CHARTS if chart.series[0].table != "size_curve"),
    Chart(
        Text("Uma semana típica (kW)", "A typical week (kW)"),
        tuple(Series("week", "day", y) for y in ("load_kw", "generation_kw", "battery_kw")),
        x_title=Text("Dias desde segunda-feira", "Days since Monday"),
    ),
    Chart(
        Text("VPL conforme a potência e a bateria (R$)", "NPV against size and battery (R$)"),
        tuple(
            Series("designs", "size_kwp", "npv", rows=(n, n + SIZES_SHOWN), name_from="battery")
            for n in range(0, BATTERIES_SHOWN * SIZES_SHOWN, SIZES_SHOWN)
        ),
        x_title=Text("kWp", "kWp"),
    ),
)
