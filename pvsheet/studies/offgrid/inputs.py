"""The inputs of `offgrid`."""

from dataclasses import replace

from pvsheet.core.fields import Choice
from pvsheet.core.text import Text
from pvsheet.shared.site.inputs import PLACE
from pvsheet.shared.standalone import inputs as shared
from pvsheet.shared.standalone.cost_inputs import MONEY, CostInputs
from pvsheet.shared.standalone.inputs import PlaneInputs
from pvsheet.shared.standalone.rival_inputs import DIESEL_SECTION, GRID_SECTION
from pvsheet.shared.standalone.wording import HOURS_A_DAY, MODEL_HELP
from pvsheet.studies.offgrid.cost_inputs import CHART, ChartInputs, PvCostInputs
from pvsheet.study.conditions import is_set, left_blank, one_of
from pvsheet.study.declare import MAIN, Input, Listed
from pvsheet.study.kinds import override, rate
from pvsheet.study.record import Count, Record
from pvsheet.study.units import DAYS

USUAL_VOLTAGE = 24  # where the voltage is blank, and parts are chosen one by one

_SIZING = Text("Dimensionamento", "Sizing")
_SUNSHINE = Text("Sol a partir da insolação", "Sun from sunshine hours")


class _MainInputs(PlaneInputs[Count]):
    daily_load_kwh: Input[float | None] = replace(
        shared.DAILY_LOAD,
        label=Text("Consumo diário de uma casa", "A home's daily load"),
        help=Text(
            "O automático vem da classe SIGFI ou, sem ela, da aba Aparelhos.",
            "The automatic one comes from the SIGFI class or, without one, the Appliances sheet.",
        ),
    )
    sigfi_class: Input[str | None] = Input(
        "sigfi_class",
        Text("Ou classe SIGFI", "Or a SIGFI class"),
        "text",
        optional=True,
        listed=Listed("sigfi"),
        applies=(left_blank("daily_load_kwh"),),
        help=Text(
            "Atendimento padrão de sistemas isolados, como SIGFI 45.",
            "A standard service for isolated systems, such as SIGFI 45.",
        ),
    )
    motor_kw: Input[float] = Input(
        "motor_kw",
        Text("Maior motor ou bomba", "Largest motor or pump"),
        default=0,
        unit="kW",
        minimum=0,
        maximum=500,
        help=Text(
            "O inversor precisa dar a partida nele. Um motor de 1 cv puxa cerca de 1 kW.",
            "The inverter must start it. A motor of 1 hp draws about 1 kW.",
        ),
    )
    system_voltage: Input[float | None] = replace(
        shared.SYSTEM_VOLTAGE,
        former_default=("0.1.0", USUAL_VOLTAGE),
        help=Text(
            "A do banco de baterias. A automática é a mais barata das que suportam a potência.",
            "The battery bank's. The automatic one is the cheapest that suits the power.",
        ),
    )
    autonomy_days: Input[float] = Input(
        "autonomy_days",
        Text("Autonomia", "Autonomy"),
        default=2,
        unit=DAYS,
        minimum=0.1,
        maximum=15,
        decimals=1,
        help=Text("Quanto as baterias duram sem sol.", "How long the batteries last without sun."),
    )
    homes: Input[int] = Input(
        "homes",
        Text("Casas", "Homes"),
        "integer",
        default=1,
        minimum=1,
        maximum=100_000,
        help=Text(
            "Cada uma teria seu sistema ou gerador; a linha seria de todas.",
            "Each would have its own system or generator; the line would be shared.",
        ),
    )


class _SizingInputs(Record[Count], section=_SIZING):
    peak_kw: Input[float | None] = shared.PEAK
    load_factor: Input[float | None] = replace(
        shared.LOAD_FACTOR, applies=(*shared.LOAD_FACTOR.applies, is_set("daily_load_kwh"))
    )
    motor_start_factor: Input[float] = Input(
        "motor_start_factor",
        Text("Partida do motor", "The motor's start"),
        default=5,
        unit=Text("× sua potência", "× its power"),
        minimum=1,
        maximum=10,
        decimals=1,
        applies=(is_set("motor_kw"),),
        help=Text(
            "Cerca de 5 na partida direta, 3 com chave suave e 1,5 com inversor de frequência.",
            "About 5 direct on line, 3 with a soft starter and 1.5 with a variable-speed drive.",
        ),
    )
    selection: Input[str] = Input(
        "selection",
        Text("Escolha dos modelos", "Choice of models"),
        "choice",
        choices=(
            Choice("whole_system", Text("sistema inteiro", "whole system")),
            Choice("each_part", Text("peça a peça", "each part")),
        ),
        default="whole_system",
        if_absent="each_part",
        help=Text(
            "Peça a peça é o método do artigo: só PWM, somando as correntes dos controladores.",
            "Each part is the paper's method: PWM only, with the controllers' currents pooled.",
        ),
    )
    module: Input[str | None] = Input(
        "module",
        Text("Módulo", "Module"),
        "text",
        optional=True,
        listed=Listed("modules"),
        help=MODEL_HELP,
    )
    battery: Input[str | None] = shared.BATTERY
    controller: Input[str | None] = Input(
        "controller",
        Text("Controlador", "Controller"),
        "text",
        optional=True,
        listed=Listed("controllers"),
        help=MODEL_HELP,
    )
    inverter: Input[str | None] = Input(
        "inverter",
        Text("Inversor", "Inverter"),
        "text",
        optional=True,
        listed=Listed("inverters"),
        help=MODEL_HELP,
    )
    inverter_efficiency: Input[float] = rate(
        "inverter_efficiency",
        Text("Rendimento da conversão", "Conversion efficiency"),
        default=0.85,
        minimum=0.3,
        maximum=1,
        help=Text(
            "Média do inversor no dia, com o consumo próprio.",
            "The inverter's daily mean, with its own use.",
        ),
    )
    wiring_efficiency: Input[float] = rate(
        "wiring_efficiency",
        Text("Rendimento da fiação", "Wiring efficiency"),
        default=0.98,
        minimum=0.5,
        maximum=1,
        help=Text(
            "O que resta após as perdas nos cabos.", "What is left after the losses in cables."
        ),
    )
    battery_efficiency: Input[float] = rate(
        "battery_efficiency",
        Text("Rendimento da bateria", "Battery efficiency"),
        default=0.95,
        minimum=0.5,
        maximum=1,
        help=Text("Ah que saem para cada Ah que entra.", "Ah out for each Ah in."),
    )
    mppt_efficiency: Input[float] = rate(
        "mppt_efficiency",
        Text("Rendimento com MPPT", "Efficiency with MPPT"),
        default=0.88,
        minimum=0.5,
        maximum=1,
        applies=(one_of("selection", "whole_system"),),
        help=Text(
            "O que resta da potência dos módulos após o calor e o controlador.",
            "What the heat and the controller leave of the modules' power.",
        ),
    )
    temperature_factor: Input[float] = rate(
        "temperature_factor",
        Text("Capacidade no frio", "Capacity in the cold"),
        default=1,
        minimum=0.3,
        maximum=1,
        help=Text(
            "Parte da capacidade que resta no mês mais frio.",
            "The capacity left in the coldest month.",
        ),
    )
    charging_factor: Input[float] = Input(
        "charging_factor",
        Text("Fator de tensão de carga", "Charging voltage factor"),
        default=1.2,
        minimum=1,
        maximum=2,
        help=Text(
            "Tensão de carga ÷ tensão do sistema (CRESESB).", "Charging ÷ system voltage (CRESESB)."
        ),
    )
    controller_factor: Input[float] = Input(
        "controller_factor",
        Text("Folga do controlador", "Controller safety factor"),
        default=1.25,
        minimum=1,
        maximum=3,
        help=Text(
            "Sobre a corrente de curto-circuito (CRESESB).",
            "On the short-circuit current (CRESESB).",
        ),
    )
    max_current_a: Input[float | None] = shared.MAX_CURRENT
    max_battery_strings: Input[int] = shared.MAX_STRINGS


class _SunshineInputs(Record[Count], section=_SUNSHINE):
    altitude_m: Input[float] = Input(
        "altitude_m",
        Text("Altitude", "Altitude"),
        default=0,
        unit="m",
        minimum=0,
        maximum=3000,
        decimals=0,
        applies=(is_set("sunshine_hours"), left_blank("irradiation")),
        help=Text("Só é usada com a insolação.", "Used only with sunshine hours."),
    )
    sunshine_hours: Input[list[float] | None] = override(
        "sunshine_hours",
        Text("Insolação", "Sunshine"),
        unit=HOURS_A_DAY,
        maximum=15,
        monthly=True,
        applies=(left_blank("irradiation"),),
        help=Text(
            "Horas de brilho solar por dia, não por mês. Vale se a irradiação ficar em branco.",
            "Hours of bright sun a day, not a month. It applies if the irradiation is blank.",
        ),
    )


class OffgridInputs(
    _MainInputs[Count],
    _SizingInputs[Count],
    CostInputs[Count],
    PvCostInputs[Count],
    ChartInputs[Count],
    _SunshineInputs[Count],
):
    """These are all the inputs of the study."""


INPUTS = OffgridInputs.declared(
    MAIN, _SIZING, MONEY, DIESEL_SECTION, GRID_SECTION, CHART, PLACE, _SUNSHINE
)
