"""The catalogues and the load profile of `hybrid`."""

from dataclasses import replace

from pvsheet.core.fields import Field
from pvsheet.core.text import Text
from pvsheet.shared.hourly.tables import HOUR, USERS_DATA
from pvsheet.shared.standalone import tables as shared
from pvsheet.shared.standalone.tables import MODULE_POWER, POWER, catalogue
from pvsheet.tables.table import Table

PANELS = catalogue(
    "panels",
    Text("Painéis", "Panels"),
    Text(
        "O dimensionamento é por potência, como com um controlador MPPT.",
        "Sizing is by power, as with an MPPT controller.",
    ),
    MODULE_POWER,
)

TURBINES = catalogue(
    "turbines",
    Text("Turbinas", "Turbines"),
    Text(
        "O preço inclui torre e controlador. Sem pontos na aba Curvas, vale uma curva genérica e "
        "ilustrativa: cúbica da partida à velocidade nominal, e plana até o corte.",
        "The price includes tower and controller. Without points on the Curves sheet, a generic, "
        "illustrative curve applies: cubic from cut-in to rated speed, then flat until cut-out.",
    ),
    Field("power_w", POWER, unit="W", minimum=10, maximum=1e6, decimals=0),
    Field("cut_in", Text("Partida", "Cut-in"), unit="m/s", minimum=0.5, maximum=10, decimals=1),
    Field("rated_speed", Text("Nominal", "Rated"), unit="m/s", minimum=3, maximum=25, decimals=1),
    Field("cut_out", Text("Corte", "Cut-out"), unit="m/s", minimum=8, maximum=70, decimals=1),
    Field("hub_height", Text("Altura", "Hub height"), unit="m", minimum=2, maximum=150, decimals=0),
)

BATTERIES = replace(
    shared.BATTERIES,
    columns=(
        *shared.BATTERIES.columns,
        Field(
            "cycles",
            Text("Vida em ciclos", "Life in cycles"),
            minimum=50,
            maximum=50_000,
            optional=True,
            decimals=0,
        ),
        Field(
            "discharge_rate",
            Text("Descarga mais rápida", "Fastest discharge"),
            unit="C",
            minimum=0.01,
            maximum=10,
            optional=True,
        ),
    ),
    note=Text(
        "A bateria dura os anos ou os ciclos, com essa profundidade de descarga: o que acabar "
        "antes. 0,5 C é metade da capacidade por hora. Em branco, não há limite.",
        "A battery lasts its years or its cycles, at that depth of discharge: whichever ends "
        "first. 0.5 C is half the capacity in an hour. A blank sets no limit.",
    ),
)

APPLIANCES = replace(
    shared.APPLIANCES,
    note=Text(
        "Vale se o consumo diário ficar em branco; as horas do dia seguem a aba Perfil. Na "
        "geladeira, conte só as horas de compressor ligado. Partida é quantas vezes a potência um "
        "motor puxa ao ligar: cerca de 5; em branco, 1.",
        "It applies if the daily load is blank; the hours of the day follow the Profile sheet. For "
        "a refrigerator, count only the hours that its compressor runs. At start is how many "
        "times its power a motor draws as it starts: about 5; if blank, 1.",
    ),
)

POWER_CURVES = Table(
    "power_curves",
    Text("Curvas", "Curves"),
    (
        Field("turbine", Text("Turbina", "Turbine"), "text"),
        Field("speed", Text("Vento", "Wind"), unit="m/s", minimum=0, maximum=70, decimals=1),
        Field("power_w", POWER, unit="W", minimum=0, maximum=2e6, decimals=0),
    ),
    source=USERS_DATA,
    date="—",
    note=Text(
        "A curva do fabricante, um ponto por linha, com o nome que está na aba Turbinas. "
        "Acima do último ponto a turbina para.",
        "The maker's curve, a point a row, under the name that is on the Turbines sheet. "
        "Above the last point the turbine stops.",
    ),
    capacity=300,
)

LOAD_PROFILE = Table(
    "load_profile",
    Text("Perfil", "Profile"),
    (HOUR, Field("weight", Text("Peso", "Weight"), minimum=0, maximum=1e6, decimals=1)),
    source=Text(
        "Ilustrativo: uma casa, com pico à noite", "Illustrative: a home, peaking at night"
    ),
    date="2026-12",
    note=Text(
        "Como o consumo diário se reparte pelas horas. Só a proporção entre os pesos importa.",
        "How the daily load is spread over the hours. Only the weights' proportions matter.",
    ),
    capacity=24,
)
