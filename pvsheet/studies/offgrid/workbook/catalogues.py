"""The catalogues in the `offgrid` workbook: each model's cost, and what stands alone by voltage."""

from pvsheet.core.text import Text
from pvsheet.layout.blocks import Column, Grid
from pvsheet.layout.editions import Edition
from pvsheet.layout.formulas import GENERAL, WHOLE
from pvsheet.models.sizing import (
    BANK_VOLTAGES,
    HIGHEST_LOW_VOLTAGE,
    INVERTER_SURGE,
    MEAN_CHARGING_FACTOR,
    VOLTAGE_TOLERANCE,
)
from pvsheet.studies.offgrid.equipment import CATALOGUES
from pvsheet.studies.offgrid.inputs import USUAL_VOLTAGE
from pvsheet.studies.offgrid.workbook.sizing import (
    battery_strings,
    present_cost,
    replacements,
    round_up,
)

# A bus is one of the voltages that are tried; 0 V marks one that is not.
BUSES = range(1, len(BANK_VOLTAGES) + 1)
WHOLE_SYSTEM = "use_selection=@selection.whole_system"
SEARCHED = f'AND(in_system_voltage="",{WHOLE_SYSTEM})'
COST = Text("Custo", "Cost")
IN_SERIES = Text("Em série", "In series")
IN_PARALLEL = Text("Em paralelo", "In parallel")
RUNNING = Text("Contagem", "Running count")
VOLTAGE = Text("Tensão (V)", "Voltage (V)")


def _at(column: str) -> str:
    return f"INDEX({column},[#])"


def _of_bus(label: Text, bus: int) -> Text:
    return label + Text(f", tensão {bus}", f", voltage {bus}")


def mppt_power(row: str) -> str:
    """Write `sizing.mppt_power` as a formula, for the module in that row."""
    rated = f"INDEX(modules_power_wp,{row})*INDEX(modules_derating,{row})"
    return f"({rated}*in_mppt_efficiency/{MEAN_CHARGING_FACTOR})"


def needs_a_rack(voltage: str, in_series: str, chemistry: str) -> str:
    """Write `sizing.needs_a_rack` as a formula."""
    lithium = f"{chemistry}=@batteries.chemistry.lithium"
    return f"AND({voltage}>{HIGHEST_LOW_VOLTAGE},{in_series}>1,{lithium})"


def pwm_strings(edition: Edition, row: str, voltage: str) -> str:
    current, derating = (f"INDEX(modules_{key},{row})" for key in ("current_a", "derating"))
    if edition.uses_functions:
        return f"PV_MODULE_STRINGS(corrected_wh/{voltage},use_sun_hours,{current},{derating})"
    return round_up(f"corrected_wh/{voltage}/use_sun_hours/({derating}*{current})")


def catalogue_grids(edition: Edition) -> list[Grid]:
    further = {
        "module": _module_columns(edition),
        "battery": _battery_columns(edition),
        "controller": [],
        "inverter": _inverter_columns(),
    }
    return [_buses(), *(_fit_grid(edition, key, further[key]) for key in CATALOGUES)]


def _fit_grid(edition: Edition, key: str, further: list[Column]) -> Grid:
    table = CATALOGUES[key]
    price, life = _at(f"{table.key}_price"), _at(f"{table.key}_life_years")
    present = present_cost(edition, price, life, "[again]", "choice_years")
    running = f"{price}*(in_installation_rate+in_om_rate*PV(real_rate,choice_years,-1))"
    unit = f"IF({WHOLE_SYSTEM},{present}+{running},{price}/PV(real_rate,{life},-1))"
    columns = [
        Column(
            "name",
            table.columns[0].label,
            f'IF([#]>ROWS({table.key}_name),"",{_at(f"{table.key}_name")}&"")',
            GENERAL,
            width=26,
        ),
        Column("listed", Text("No catálogo?", "Listed?"), 'IF([name]="",0,1)', WHOLE),
        Column(
            "wanted",
            Text("Pode ser escolhido?", "May be chosen?"),
            f'IF(OR(in_{key}="",TRIM(in_{key})=TRIM([name])),[listed],0)',
            WHOLE,
        ),
        Column(
            "again",
            Text("Trocas", "Replacements"),
            f"IF([wanted]=0,0,{replacements(life, 'choice_years')})",
            WHOLE,
        ),
        Column("unit", Text("Custo de um", "Cost of one"), f"IF([wanted]=0,0,{unit})"),
    ]
    return Grid(f"{key}_fit", table.title, table.capacity, columns + further, faded_unless="listed")


def _module_columns(edition: Edition) -> list[Column]:
    voltage = "INDEX(bus_voltage,1)"
    in_series = round_up(f"in_charging_factor*{voltage}/{_at('modules_hot_voltage')}")
    alone = f"ROUND({in_series}*{pwm_strings(edition, '[#]', voltage)}*[unit],4)"
    first = "[#]=MATCH(MIN(module_fit_alone),module_fit_alone,0)"
    return [
        Column(
            "needed",
            Text("Quantos, com MPPT", "How many, with MPPT"),
            f"IF([wanted]=0,0,{round_up('corrected_wh/use_sun_hours/' + mppt_power('[#]'))})",
            WHOLE,
        ),
        Column(
            "alone",
            Text("Custo peça a peça", "Cost for each part"),
            f"IF(OR([wanted]=0,{WHOLE_SYSTEM}),@none,{alone})",
        ),
        Column(
            "running",
            RUNNING,
            f"[running-1]+IF([wanted]=0,0,IF({WHOLE_SYSTEM},1,IF({first},1,0)))",
            WHOLE,
            opening="0",
        ),
    ]


def _in_series(voltage: str, racks_only: str) -> str:
    """Write the batteries in a string, or 0 where the row's model cannot make that voltage."""
    own = _at("batteries_voltage")
    nearest = f"MAX(1,ROUND({voltage}/{own},0))"
    excess = f"ROUND({nearest}*{own}/{voltage}-1,9)"
    safe = f"NOT(AND({racks_only},{needs_a_rack(voltage, nearest, _at('batteries_chemistry'))}))"
    return f"IF(AND({excess}>=0,{excess}<={VOLTAGE_TOLERANCE},{safe}),{nearest},0)"


def _battery_columns(edition: Edition) -> list[Column]:
    # A typed voltage is that of the first bus.
    buildable = f"IF([wanted]=0,0,{_in_series('INDEX(bus_voltage,1)', 'TRUE')})"
    label = Text("Em série permitida, tensão 1", "In series as allowed, voltage 1")
    columns = [Column("buildable", label, buildable, WHOLE)]
    racks_only = f'OR({SEARCHED},AND(in_max_current_a<>"",SUM(battery_fit_buildable)>0))'
    for bus in BUSES:
        voltage = f"INDEX(bus_voltage,{bus})"
        fitting = _in_series(voltage, racks_only)
        strings = battery_strings(
            edition,
            f"corrected_wh/{voltage}",
            "in_autonomy_days",
            _at("batteries_capacity_ah"),
            _at("batteries_depth"),
        )
        series, parallel = f"series_{bus}", f"strings_{bus}"
        columns += [
            Column(series, _of_bus(IN_SERIES, bus), f"IF([wanted]*{voltage}=0,0,{fitting})", WHOLE),
            Column(parallel, _of_bus(IN_PARALLEL, bus), f"IF([{series}]=0,0,{strings})", WHOLE),
            Column(
                f"cost_{bus}",
                _of_bus(COST, bus),
                f"IF([{series}]=0,@none,ROUND([{series}]*[{parallel}]*[unit],4))",
            ),
        ]
    return columns


def _inverter_columns() -> list[Column]:
    power, surge = _at("inverters_power_w"), _at("inverters_surge_w")
    briefly = f'IF({surge}="",{INVERTER_SURGE}*{power},{surge})'
    needed = f"1000*MAX(use_peak_kw/{power},surge_power/{briefly})"
    return [
        Column(
            "bus",
            Text("Qual tensão (0: nenhuma)", "Which voltage (0: none)"),
            f"IF([wanted]=0,0,IFERROR(MATCH({_at('inverters_voltage')},bus_voltage,0),0))",
            WHOLE,
        ),
        Column("count", Text("Quantidade", "Quantity"), f"IF([bus]=0,0,{round_up(needed)})", WHOLE),
        *(
            Column(f"cost_{n}", _of_bus(COST, n), f"IF([bus]={n},ROUND([count]*[unit],4),@none)")
            for n in BUSES
        ),
    ]


def _buses() -> Grid:
    single = f'IF(in_system_voltage="",{USUAL_VOLTAGE},in_system_voltage)'
    offered = (
        v if v <= HIGHEST_LOW_VOLTAGE else f'IF(in_max_current_a="",0,{v})' for v in BANK_VOLTAGES
    )
    voltages = [f"=IF({SEARCHED},{v},{0 if n else single})" for n, v in enumerate(offered)]
    columns = [Column("voltage", VOLTAGE, cells=voltages)]
    for key in ("battery", "inverter"):
        costs, title = [f"{key}_fit_cost_{bus}" for bus in BUSES], CATALOGUES[key].title
        rows = [f"=IF(COUNT({cost})=0,0,MATCH(MIN({cost}),{cost},0))" for cost in costs]
        columns += [
            Column(f"{key}_row", title + Text(": linha", ": row"), None, WHOLE, cells=rows),
            Column(f"{key}_cost", title + ": R$", cells=[f"=MIN({cost})" for cost in costs]),
        ]
    title = Text("O mais barato em cada tensão", "The cheapest at each voltage")
    return Grid("bus", title, len(BUSES), columns)
