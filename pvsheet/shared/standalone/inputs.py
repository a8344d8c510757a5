"""The place, the load and the battery bank, as `offgrid` and `hybrid` both ask for them."""

from dataclasses import replace

from pvsheet.core.text import Text
from pvsheet.shared.site import inputs as site
from pvsheet.shared.site.inputs import SiteInputs
from pvsheet.shared.standalone.wording import HOURS_A_DAY, KWH_A_DAY, MODEL_HELP
from pvsheet.study.conditions import left_blank
from pvsheet.study.declare import Input, Listed
from pvsheet.study.kinds import override, rate
from pvsheet.study.record import Count

USUAL_MAX_CURRENT = 250  # A, which is what a 12 kW inverter draws at 48 V

# Each study takes these into a section of its own.
DAILY_LOAD: Input[float | None] = override(
    "daily_load_kwh",
    Text("Consumo diário", "Daily load"),
    unit=KWH_A_DAY,
    maximum=2000,
    decimals=2,
    help=Text("O que os aparelhos consomem num dia.", "What the appliances use in a day."),
)
SYSTEM_VOLTAGE: Input[float | None] = override(
    "system_voltage",
    Text("Tensão do sistema", "System voltage"),
    unit="V",
    minimum=6,
    maximum=1000,
    decimals=0,
)
MAX_CURRENT: Input[float | None] = Input(
    "max_current_a",
    Text("Corrente máxima de um banco", "A bank's highest current"),
    default=USUAL_MAX_CURRENT,
    optional=True,
    unit="A",
    minimum=50,
    maximum=5000,
    decimals=0,
    if_absent=None,
    help=Text(
        "Acima dela, a tensão sobe até 768 V, ou as baterias se dividem em bancos. Sem ela, há um "
        "só banco, de até 48 V.",
        "Above it the voltage rises as far as 768 V, or the batteries are split into banks. "
        "Without it there is one bank, of up to 48 V.",
    ),
)
MAX_STRINGS: Input[int] = Input(
    "max_battery_strings",
    Text("Baterias em paralelo: aviso acima de", "Batteries in parallel: warn above"),
    "integer",
    default=6,
    minimum=1,
    maximum=1000,
    help=Text("Muitas em paralelo carregam de modo desigual.", "Many in parallel charge unevenly."),
)
PEAK: Input[float | None] = override(
    "peak_kw",
    Text("Potência de pico", "Peak power"),
    unit="kW",
    minimum=0.01,
    maximum=2000,
    decimals=2,
    help=Text(
        "O máximo ligado de uma vez; define o inversor.",
        "The most on at once; it sets the inverter.",
    ),
)
LOAD_FACTOR: Input[float | None] = override(
    "load_factor",
    Text("Fator de carga", "Load factor"),
    "rate",
    minimum=0.01,
    maximum=1,
    applies=(left_blank("peak_kw"),),
    former_default=("0.2.0", 0.12),
    help=Text(
        "Potência média ÷ pico; estima o pico de um consumo digitado. O automático é 12% numa "
        "casa, e sobe acima de 10 kWh por dia, como numa vila.",
        "Mean power ÷ peak; it estimates the peak of a typed load. The automatic one is 12% for a "
        "home, and rises above 10 kWh a day, as in a village.",
    ),
)
BATTERY: Input[str | None] = Input(
    "battery",
    Text("Bateria", "Battery"),
    "text",
    optional=True,
    listed=Listed("batteries"),
    help=MODEL_HELP,
)


class _RemoteSiteInputs(SiteInputs[Count]):
    city: Input[str | None] = replace(SiteInputs.city, default="Petrolina-PE")


class PlaneInputs(_RemoteSiteInputs[Count], section=site.PLACE):
    """These give the place, and the sun on the plane of the modules there."""

    tilt: Input[float | None] = override(
        "tilt",
        Text("Inclinação", "Tilt"),
        unit="°",
        maximum=90,
        decimals=0,
        help=Text(
            "A automática, de 10° a 70°, é a que dá mais sol ao pior mês.",
            "The automatic one, from 10° to 70°, gives the worst month the most sun.",
        ),
    )
    azimuth: Input[float | None] = override(
        "azimuth",
        Text("Direção dos módulos", "Direction of the modules"),
        unit="°",
        minimum=-180,
        maximum=360,
        decimals=0,
        help=Text(
            "A partir do norte, no sentido horário. Sem ela, voltam-se para o equador.",
            "Clockwise from north. Without it, they face the equator.",
        ),
    )
    albedo: Input[float] = rate(
        "albedo",
        Text("Reflexão do solo", "Ground reflection"),
        default=0.2,
        maximum=1,
        help=Text(
            "Terra 4%, argila 14%, grama 20%, concreto 22%, tijolo 27%, superfície clara 60%.",
            "Earth 4%, clay 14%, grass 20%, concrete 22%, red brick 27%, a light surface 60%.",
        ),
    )
    sun_hours: Input[float | None] = override(
        "sun_hours",
        Text("Sol pleno no pior mês", "Peak sun in the worst month"),
        unit=HOURS_A_DAY,
        minimum=0.5,
        maximum=9,
        decimals=2,
        help=Text(
            "É a irradiação no plano dos módulos, em kWh/m² por dia.",
            "It is the irradiation on the modules' plane, in kWh/m² a day.",
        ),
    )
