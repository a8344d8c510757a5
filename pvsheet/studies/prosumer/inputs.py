"""What `prosumer` asks: all that `rooftop` does, and periods, demand, a battery and sharing."""

from dataclasses import replace
from typing import TypeAlias

from pvsheet.core.fields import Choice
from pvsheet.core.text import Text
from pvsheet.shared.net_metering.bill_inputs import BEFORE_TAX
from pvsheet.shared.net_metering.inputs import SECTIONS, NetMeteringInputs
from pvsheet.shared.net_metering.rules import NET_METERING
from pvsheet.studies.prosumer.battery_inputs import BATTERY, LARGEST_KWP, BatteryInputs
from pvsheet.studies.prosumer.irrigation_inputs import IRRIGATION, IrrigationInputs
from pvsheet.studies.prosumer.modalities import MODALITY_CHOICES
from pvsheet.studies.prosumer.offer_inputs import (
    AS_CONSUMER,
    FREE_MARKET,
    PLANT,
    FreeMarketInputs,
    PlantInputs,
)
from pvsheet.studies.prosumer.tariff_inputs import (
    DEMAND,
    GROUP_B,
    PERIODS,
    DemandInputs,
    PeriodInputs,
)
from pvsheet.study.conditions import has_rows, one_of
from pvsheet.study.declare import MAIN, Input
from pvsheet.study.kinds import override
from pvsheet.study.record import Count, One, Record

_OFF_PEAK = Text(" Fora de ponta.", " Off-peak.")
_ALL_PERIODS = Text(" Todos os horários somados.", " All the periods together.")
_GD3 = Choice("gd3", Text("GD III", "GD III"), ("gd 3", "gdiii"))
_GD3_HELP = Text(" GD III: acima de 500 kW, à distância.", " GD III: above 500 kW, and remote.")
_WITHOUT_BATTERY = Text(
    "O seu orçamento sem a bateria, cujo preço vai à parte, em Premissas.",
    "Your quote without the battery, whose price goes apart, in Assumptions.",
)
_Rooftop = NetMeteringInputs


class SharingInputs(Record[Count], section=NET_METERING):
    sharing: Input[str] = Input(
        "sharing",
        Text("Divisão dos créditos", "Sharing of credits"),
        "choice",
        choices=(
            Choice("percent", Text("percentual", "percent"), ("porcentagem",)),
            Choice("priority", Text("prioridade", "priority"), ("ordem",)),
        ),
        default="percent",
        applies=(has_rows("units"),),
        help=Text(
            "Entre as linhas da aba Unidades: pelas parcelas, ou na ordem delas.",
            "Among the rows of the Units sheet: by their shares, or in their order.",
        ),
    )
    search_shares: Input[bool] = Input(
        "search_shares",
        Text("Deixar o estudo escolher as parcelas", "Let the study choose shares"),
        "switch",
        default="yes",
        if_absent="no",
        applies=(has_rows("units"), one_of("sharing", "percent")),
        help=Text(
            "“sim”: ele preenche as que estão em branco, e pode mudar todas ao recomendar a "
            "potência. “não”: em branco é zero.",
            "“yes”: it fills in the blank ones, and may change them all when it advises a size. "
            "“no”: a blank is zero.",
        ),
    )
    # Not scaled in `risk`, which would hold the generating unit's estimate for every unit.
    gd3_extra: Input[float | None] = override(
        "gd3_extra",
        Text("GD III: além do Fio B", "GD III: beyond Fio B"),
        unit="R$/kWh",
        maximum=8,
        decimals=5,
        help=Text(
            "40% do Fio A, TFSEE e P&D, até 2028. O automático é estimado para cada unidade.",
            "40% of Fio A, TFSEE and R&D, through 2028. Automatic: an estimate for each unit.",
        )
        + BEFORE_TAX,
    )
    transition_until_year: Input[int] = Input(
        "transition_until_year",
        Text("Transição até o fim de", "The transition lasts through"),
        "integer",
        minimum=2028,
        maximum=2030,
        default=2028,
        help=Text(
            "2030 para conexões pedidas de 08/01/2023 a 07/07/2023 (Lei 14.300, art. 27).",
            "2030 for connections requested from 2023-01-08 to 2023-07-07 (Lei 14.300 art. 27).",
        ),
    )
    recovers_taxes: Input[str] = Input(
        "recovers_taxes",
        Text("Tributos recuperados como crédito", "Taxes recovered as credits"),
        "choice",
        choices=(
            Choice("none", Text("nenhum", "none"), ("não", "no")),
            Choice("federal", Text("PIS/COFINS e CBS/IBS", "PIS/COFINS and CBS/IBS")),
            Choice("all", Text("esses e o ICMS", "those and ICMS"), ("todos",)),
        ),
        default="none",
        help=Text(
            "A economia é contada sem eles; informe também o preço do sistema sem eles.",
            "Savings are counted without them; give the system's price without them too.",
        ),
    )


class ProsumerInputs(
    NetMeteringInputs[Count],
    SharingInputs[Count],
    BatteryInputs[Count],
    PeriodInputs[Count],
    DemandInputs[Count],
    IrrigationInputs[Count],
    FreeMarketInputs[Count],
    PlantInputs[Count],
):
    modality: Input[str] = Input(
        "modality",
        Text("Modalidade tarifária", "Tariff modality"),
        "choice",
        choices=MODALITY_CHOICES,
        default="conventional",
        help=Text(
            "Está na conta. Verde e azul são do grupo A e pedem a demanda, em Premissas.",
            "It is on the bill. Verde and azul are group A, and need the demand, in Assumptions.",
        ),
    )
    max_size_kwp: Input[float | None] = replace(_Rooftop.max_size_kwp, section=MAIN)
    battery_kwh: Input[float] = Input(
        "battery_kwh",
        Text("Bateria", "Battery"),
        unit="kWh",
        minimum=0,
        maximum=50_000,
        decimals=1,
        default=0,
        help=Text("Capacidade nominal; 0 para nenhuma.", "Its nominal capacity; 0 for none."),
    )

    # These mean what they do in `rooftop`, with room for a larger job.
    size_kwp: Input[float | None] = replace(_Rooftop.size_kwp, maximum=LARGEST_KWP)
    existing_kwp: Input[float | None] = replace(_Rooftop.existing_kwp, maximum=LARGEST_KWP)
    project_cost: Input[float | None] = replace(_Rooftop.project_cost, help=_WITHOUT_BATTERY)
    connection: Input[str] = replace(_Rooftop.connection, applies=(GROUP_B,))
    subscription_discount: Input[float | None] = replace(
        _Rooftop.subscription_discount, applies=(AS_CONSUMER,)
    )
    consumption_kwh: Input[list[float]] = replace(
        _Rooftop.consumption_kwh, maximum=1e7, help=_Rooftop.consumption_kwh.help + _ALL_PERIODS
    )
    regime: Input[str] = replace(
        _Rooftop.regime,
        choices=(*_Rooftop.regime.choices, _GD3),
        help=_Rooftop.regime.help + _GD3_HELP,
    )
    te: Input[float | None] = replace(_Rooftop.te, help=_Rooftop.te.help + _OFF_PEAK)
    tusd: Input[float | None] = replace(_Rooftop.tusd, help=_Rooftop.tusd.help + _OFF_PEAK)
    fio_b: Input[float | None] = replace(_Rooftop.fio_b, help=_Rooftop.fio_b.help + _OFF_PEAK)


Given: TypeAlias = ProsumerInputs[One]


def _in_reading_order() -> tuple[Input, ...]:
    """On the first sheet, each of its own inputs follows the one of `rooftop` that it goes with."""
    own_sections = (BATTERY, PERIODS, DEMAND, IRRIGATION, FREE_MARKET, PLANT)
    inputs = list(ProsumerInputs.declared(*SECTIONS, *own_sections))
    for item, above in (
        (ProsumerInputs.modality, ProsumerInputs.distributor),
        (ProsumerInputs.max_size_kwp, ProsumerInputs.project_cost),
        (ProsumerInputs.battery_kwh, ProsumerInputs.max_size_kwp),
    ):
        inputs.remove(item)
        inputs.insert(inputs.index(above) + 1, item)
    return tuple(inputs)


INPUTS = _in_reading_order()
