"""The inputs of `hybrid`."""

from dataclasses import replace

from pvsheet.core.fields import Choice
from pvsheet.core.text import Text
from pvsheet.shared.site.inputs import PLACE, SiteInputs
from pvsheet.shared.standalone import inputs as shared
from pvsheet.shared.standalone.cost_inputs import MONEY, CostInputs
from pvsheet.shared.standalone.inputs import PlaneInputs
from pvsheet.shared.standalone.rival_inputs import DIESEL_SECTION, GRID_SECTION
from pvsheet.shared.standalone.wording import LIFE_HELP, MODEL_HELP
from pvsheet.studies.hybrid.conditions import (
    BY_AUTONOMY,
    NO_TARGET,
    NOT_METERED,
    WITH_PUMP,
    WITH_WIND,
)
from pvsheet.studies.hybrid.generator_inputs import GENERATOR, DieselSupplyInputs, GeneratorInputs
from pvsheet.studies.hybrid.load_inputs import PUMP, SEASONS, PumpInputs, SeasonInputs
from pvsheet.studies.hybrid.weather_inputs import SIMULATION, WIND, SimulationInputs, WindInputs
from pvsheet.study.conditions import left_blank, no_rows, one_of
from pvsheet.study.declare import MAIN, Input, Listed
from pvsheet.study.kinds import ILLUSTRATIVE, override, rate
from pvsheet.study.record import Count, One, Record
from pvsheet.study.units import DAYS, YEARS

_WITH_TARGET = Text("Até onde vai a busca com meta.", "How far the search with a target goes.")

# What a blank input stands for.
USUAL_TARGET = 0.01
USUAL_AUTONOMY_DAYS, USUAL_HYBRID_AUTONOMY_DAYS = 5.0, 2.0
_SEARCH = Text("Busca", "Search")
_AUTONOMY = Text("Dimensionamento por autonomia", "Sizing by autonomy")
_ELECTRONICS = Text("Inversor e controlador", "Inverter and controller")


class _MainInputs(PlaneInputs[Count]):
    irradiation: Input[list[float] | None] = replace(
        SiteInputs.irradiation, applies=(no_rows("hourly_weather"),)
    )
    daily_load_kwh: Input[float | None] = replace(
        shared.DAILY_LOAD,
        default=5,
        applies=(NOT_METERED,),
        help=Text(
            "A média do ano, sem a bomba d'água. Em branco, vale a aba Aparelhos.",
            "The year's mean, without the water pump. If blank, the Appliances sheet applies.",
        ),
    )
    water_m3: Input[float] = Input(
        "water_m3",
        Text("Água bombeada", "Water pumped"),
        default=0,
        unit=Text("m³/dia", "m³/day"),
        minimum=0,
        maximum=5000,
        decimals=1,
        help=Text(
            "Por padrão, a bomba tem drive e painéis próprios, sem baterias. Se só há a bomba, "
            "ponha 0 no consumo diário.",
            "By default the pump has its own drive and panels, and no battery. If there is only "
            "the pump, put 0 as the daily load.",
        ),
    )
    pump_head_m: Input[float] = Input(
        "pump_head_m",
        Text("Altura manométrica", "Total head"),
        default=40,
        unit="m",
        minimum=1,
        maximum=500,
        decimals=0,
        applies=(WITH_PUMP,),
        help=Text(
            "Do nível da água ao reservatório, mais as perdas nos canos.",
            "From the water's level to the tank, plus the losses in the pipes.",
        )
        + ILLUSTRATIVE,
    )
    wind_speed: Input[float | None] = override(
        "wind_speed",
        Text("Vento médio no ano", "Mean wind of the year"),
        unit="m/s",
        maximum=15,
        former_default=("0.1.0", 5),
        applies=(left_blank("monthly_wind"),),
        help=Text(
            "Não vem da cidade: meça no local, em geral a 10 m. Em branco, só há solar.",
            "It does not come from the city: measure on site, usually at 10 m. If blank, there "
            "is only PV.",
        ),
    )
    system_voltage: Input[float | None] = replace(
        shared.SYSTEM_VOLTAGE,
        help=Text(
            "A do banco. Em branco, a busca escolhe de 12 a 768 V, conforme a bateria e a "
            "potência.",
            "The bank's. If blank, the search picks from 12 to 768 V, to suit battery and power.",
        ),
    )
    max_unserved: Input[float | None] = override(
        "max_unserved",
        Text("Meta: falta de energia de até", "Target: unserved energy up to"),
        "rate",
        maximum=0.5,
        applies=(left_blank("sizing") | one_of("sizing", "target"),),
        help=Text(
            "Parte do consumo do ano que pode faltar. A automática é 1%: uns 4 dias de consumo.",
            "The share of the year's load that may go unserved. The automatic one is 1%: about 4 "
            "days' load.",
        ),
    )
    backup_kw: Input[float | None] = override(
        "backup_kw",
        Text("Gerador de reserva", "Backup generator"),
        unit="kW",
        maximum=2000,
        help=Text(
            "Em branco, a busca com meta decide se há um, e de que tamanho; 0 para nenhum.",
            "If blank, the search with a target decides whether to have one, and its size; 0 for "
            "none.",
        ),
    )


class _SearchInputs(Record[Count], section=_SEARCH):
    sizing: Input[str | None] = Input(
        "sizing",
        Text("Dimensionar por", "Size by"),
        "choice",
        choices=(
            Choice("target", Text("meta", "target")),
            Choice("autonomy", Text("autonomia", "autonomy")),
        ),
        optional=True,
        help=Text(
            "Em branco, pela meta, a menos que haja dias de autonomia digitados e nenhuma meta.",
            "If blank, by the target, unless days of autonomy are typed and no target is.",
        ),
    )
    rank_by: Input[str] = Input(
        "rank_by",
        Text("O mais barato é o de menor", "Cheapest means the least"),
        "choice",
        choices=(
            Choice("life_cycle", Text("custo na vida útil", "life-cycle cost")),
            Choice("purchase", Text("preço de compra", "purchase cost"), ("compra",)),
        ),
        default="life_cycle",
        help=Text(
            "O preço de compra ignora trocas de bateria e combustível.",
            "The purchase cost ignores new batteries and fuel.",
        ),
    )
    pricing: Input[str] = Input(
        "pricing",
        Text("Preços", "Prices"),
        "choice",
        choices=(
            Choice("catalogue", Text("catálogo", "catalogue"), ("catalogo", "catalog")),
            Choice("curves", Text("curvas", "curves")),
        ),
        default="catalogue",
        help=Text(
            "Os dos catálogos, ou os das curvas de custo unitário ajustadas a eles.",
            "The catalogues' own, or those of the unit-cost curves fitted to them.",
        ),
    )
    panel: Input[str | None] = Input(
        "panel",
        Text("Painel", "Panel"),
        "text",
        optional=True,
        listed=Listed("panels"),
        help=MODEL_HELP,
    )
    turbine: Input[str | None] = Input(
        "turbine",
        Text("Turbina", "Turbine"),
        "text",
        optional=True,
        listed=Listed("turbines"),
        help=MODEL_HELP,
    )
    battery: Input[str | None] = shared.BATTERY
    max_turbines: Input[int] = Input(
        "max_turbines",
        Text("Turbinas, no máximo", "Turbines, at most"),
        "integer",
        default=4,
        minimum=1,
        maximum=50,
        applies=(WITH_WIND,),
        help=Text("Todas do mesmo modelo.", "All of one model."),
    )
    max_oversize: Input[float] = Input(
        "max_oversize",
        Text("Painéis, no máximo", "Panels, at most"),
        default=4,
        unit=Text("× o consumo do pior mês", "× the worst month's load"),
        minimum=0.1,
        maximum=20,
        decimals=1,
        help=_WITH_TARGET,
    )
    max_autonomy_days: Input[float] = Input(
        "max_autonomy_days",
        Text("Baterias, no máximo", "Batteries, at most"),
        default=10,
        unit=DAYS,
        minimum=0.1,
        maximum=20,
        decimals=1,
        help=_WITH_TARGET,
    )
    search_tolerance: Input[float] = rate(
        "search_tolerance",
        Text("Tolerância da busca", "Tolerance of the search"),
        default=0.01,
        maximum=0.05,
        if_absent=0,
        help=Text(
            "Não distingue sistemas de custo tão próximo. Com 0, é lenta para consumos grandes.",
            "Systems this close in cost are not told apart. With 0, it is slow for large loads.",
        ),
    )


class _AutonomyInputs(Record[Count], section=_AUTONOMY):
    autonomy_days: Input[float | None] = override(
        "autonomy_days",
        Text("Autonomia com uma fonte", "Autonomy with one source"),
        unit=DAYS,
        minimum=0.1,
        maximum=15,
        applies=NO_TARGET,
        help=Text(
            "Quanto as baterias duram sozinhas; a automática é 5.",
            "How long the batteries last alone; the automatic one is 5.",
        ),
    )
    hybrid_autonomy_days: Input[float | None] = override(
        "hybrid_autonomy_days",
        Text("Autonomia do híbrido", "Autonomy of a hybrid"),
        unit=DAYS,
        minimum=0.1,
        maximum=15,
        applies=NO_TARGET,
        help=Text(
            "Sol e vento raramente faltam juntos; a automática é 2.",
            "Sun and wind seldom fail together; the automatic one is 2.",
        ),
    )
    min_share: Input[float] = rate(
        "min_share",
        Text("Cada fonte do híbrido cobre ao menos", "Each source of a hybrid covers at least"),
        default=0.2,
        maximum=0.5,
        applies=(BY_AUTONOMY, WITH_WIND),
        help=Text(
            "Do consumo do ano. Impede que uma turbina simbólica dê direito à autonomia menor.",
            "Of the year's load. It keeps a token turbine from earning the shorter autonomy.",
        ),
    )
    pv_efficiency: Input[float] = rate(
        "pv_efficiency",
        Text("Rendimento do sistema solar", "Efficiency of the PV system"),
        default=0.7,
        minimum=0.2,
        maximum=1,
        help=Text("Do painel até a tomada.", "From the panel to the socket."),
    )
    pv_margin: Input[float] = Input(
        "pv_margin",
        Text("Folga dos painéis", "Margin of the panels"),
        default=1.2,
        minimum=1,
        maximum=3,
        applies=(BY_AUTONOMY,),
        help=Text(
            "Multiplica o consumo que cabe ao sol.", "It multiplies the load left to the sun."
        ),
    )
    wind_efficiency: Input[float] = rate(
        "wind_efficiency",
        Text("Rendimento do sistema eólico", "Efficiency of the wind system"),
        default=0.7,
        minimum=0.2,
        maximum=1,
        applies=(WITH_WIND,),
        help=Text("Da curva de potência até a tomada.", "From the power curve to the socket."),
    )


class _ElectronicsInputs(Record[Count], section=_ELECTRONICS):
    peak_kw: Input[float | None] = shared.PEAK
    load_factor: Input[float | None] = shared.LOAD_FACTOR
    size_for_start: Input[bool] = Input(
        "size_for_start",
        Text("Dimensionar para a partida", "Size for a motor's start"),
        "switch",
        default="yes",
        if_absent="no",
        applies=(NOT_METERED, left_blank("daily_load_kwh"), left_blank("peak_kw")),
        help=Text(
            "Aumenta o pico até o inversor dar a partida nos motores da aba Aparelhos.",
            "Raises the peak until the inverter can start the motors on the Appliances sheet.",
        ),
    )
    max_current_a: Input[float | None] = shared.MAX_CURRENT
    max_battery_strings: Input[int] = shared.MAX_STRINGS
    inverter_price: Input[float] = Input(
        "inverter_price",
        Text("Preço do inversor", "Price of the inverter"),
        default=1000,
        unit="R$/kW",
        minimum=0,
        maximum=50_000,
        help=Text("Por kW de pico.", "For each kW of peak.") + ILLUSTRATIVE,
    )
    controller_price: Input[float] = Input(
        "controller_price",
        Text("Preço do controlador", "Price of the controller"),
        default=0.7,
        unit="R$/Wp",
        minimum=0,
        maximum=50,
        help=Text("Por Wp de painel.", "For each Wp of panel.") + ILLUSTRATIVE,
    )
    electronics_life_years: Input[float] = Input(
        "electronics_life_years",
        Text("Vida dos dois", "The life of both"),
        default=10,
        unit=YEARS,
        minimum=0.5,
        maximum=50,
        decimals=1,
        help=LIFE_HELP,
    )


class HybridInputs(
    _MainInputs[Count],
    _SearchInputs[Count],
    PumpInputs[Count],
    GeneratorInputs[Count],
    _AutonomyInputs[Count],
    SimulationInputs[Count],
    _ElectronicsInputs[Count],
    DieselSupplyInputs[Count],
    CostInputs[Count],
    SeasonInputs[Count],
    WindInputs[Count],
):
    """These are all the inputs of the study."""


INPUTS = HybridInputs.declared(
    MAIN,
    _SEARCH,
    PUMP,
    GENERATOR,
    _AUTONOMY,
    SIMULATION,
    _ELECTRONICS,
    MONEY,
    DIESEL_SECTION,
    GRID_SECTION,
    SEASONS,
    WIND,
    PLACE,
)


def target_in_use(given: HybridInputs[One]) -> float | None:
    """Give the share of the load that may go unserved; None if days of autonomy size it."""
    typed = given.max_unserved
    gives_days = given.autonomy_days or given.hybrid_autonomy_days
    sizing = given.sizing or ("autonomy" if gives_days and typed is None else "target")
    if sizing == "autonomy":
        return None
    return USUAL_TARGET if typed is None else float(typed)


def pump_target(given: HybridInputs[One]) -> float:
    """A pump on a drive has no battery to size by days, so it always has a target."""
    target = target_in_use(given)
    return USUAL_TARGET if target is None else target
