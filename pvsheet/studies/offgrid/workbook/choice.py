"""The system in the `offgrid` workbook: each module on each charger, and the cheapest kept."""

from pvsheet.core.text import Text
from pvsheet.layout.blocks import Check, Column, Grid, Layout, Sheet, Value, Values
from pvsheet.layout.editions import Edition
from pvsheet.layout.formulas import NUMBER, WHOLE, words
from pvsheet.models.sizing import PWM_VOLTAGE_LIMIT
from pvsheet.shared.standalone import notices as shared_notices
from pvsheet.shared.standalone.inputs import USUAL_MAX_CURRENT
from pvsheet.shared.standalone.rival_inputs import RIVAL_LIVES
from pvsheet.shared.standalone.tables import BATTERIES, CATALOGUE_ROWS
from pvsheet.studies.offgrid import notices
from pvsheet.studies.offgrid.equipment import CATALOGUES
from pvsheet.studies.offgrid.tables import COLD_OVER_HOT, INVERTERS
from pvsheet.studies.offgrid.workbook.catalogues import (
    BUSES,
    COST,
    IN_PARALLEL,
    IN_SERIES,
    RUNNING,
    VOLTAGE,
    WHOLE_SYSTEM,
    catalogue_grids,
    needs_a_rack,
    pwm_strings,
)
from pvsheet.studies.offgrid.workbook.sizing import least_voltage, round_down, round_up

MOST_PAIRS = 600


def best(column: str) -> str:
    return f"INDEX(pair_{column},pair_row)"


def chosen(key: str, column: str) -> str:
    """For the model in use: a column of its catalogue, or its `series`, `strings` or `count`."""
    if column in ("series", "strings", "count"):
        return f"{key}_{column}"
    listed = f"INDEX({CATALOGUES[key].key}_{column},{key}_row)"
    if key != "controller":
        return listed
    in_inverter = {"name": "@none", "price": "0", "life_years": chosen("inverter", "life_years")}
    return f"IF(controller_row=0,{in_inverter[column]},{listed})"


def add_equipment(layout: Layout, edition: Edition) -> tuple[Values, Sheet]:
    layout.resolved |= {key: chosen(key, "name") for key in CATALOGUES}
    layout.automatic["system_voltage"] = "INDEX(bus_voltage,bus_row)"
    layout.checks += _checks()
    grids = [*catalogue_grids(edition), _offers(), _pairs(edition)]
    return _chosen_values(), Sheet(Text("Escolha", "Choice"), grids)


def _checks() -> list[Check]:
    checks = []
    for key, table in CATALOGUES.items():
        names, sheet = f"{table.key}_name", words(table.title)
        unknown = f'AND(in_{key}<>"",ISERROR(MATCH(TRIM(in_{key}),{names},0)))'
        checks += [
            Check(shared_notices.EMPTY_CATALOGUE, f"COUNTA({names})=0", {"sheet": sheet}),
            Check(
                notices.CATALOGUE_TOO_LONG,
                f"COUNTA({names})>SUM({key}_fit_listed)",
                {"sheet": sheet, "rows": str(table.capacity)},
            ),
            Check(notices.NOT_LISTED, unknown, {"name": f"in_{key}", "sheet": sheet}),
        ]
    half = "SUMPRODUCT(--(ISNUMBER(inverters_mppt_a)<>ISNUMBER(inverters_max_pv_voltage)))>0"
    checks.append(Check(notices.HALF_AN_MPPT, half, {"sheet": words(INVERTERS.title)}))
    for notice, key, table in (
        (shared_notices.NO_BATTERY_FITS, "battery", BATTERIES),
        (notices.NONE_FITS, "inverter", INVERTERS),
    ):
        unfit = f"AND(INDEX(bus_voltage,2)=0,INDEX(bus_{key}_row,1)=0)"
        checks.append(
            Check(notice, unfit, {"sheet": words(table.title), "voltage": "INDEX(bus_voltage,1)"})
        )
    return [
        *checks,
        Check(notices.TOO_MANY_PAIRS, f"pairs>{MOST_PAIRS}", {"rows": str(MOST_PAIRS)}),
        Check(notices.NO_SYSTEM, "COUNT(pair_cost)=0"),
        Check(
            shared_notices.MANY_STRINGS,
            "bank_strings>in_max_battery_strings",
            {"strings": "bank_strings"},
        ),
        Check(notices.MANY_INVERTERS, "inverter_count>1", {"count": "inverter_count"}),
        Check(
            shared_notices.BANK_CURRENT,
            f'ROUND(bank_amperes,0)>IF(in_max_current_a="",{USUAL_MAX_CURRENT},in_max_current_a)',
            {"amperes": "ROUND(bank_amperes,0)", "voltage": "use_system_voltage"},
        ),
        Check(
            shared_notices.LITHIUM_IN_SERIES,
            needs_a_rack("use_system_voltage", "battery_series", chosen("battery", "chemistry")),
            {"voltage": "use_system_voltage"},
        ),
        Check(notices.PUMP_ON_BATTERIES, "in_motor_kw>0"),
    ]


def _chosen_values() -> Values:
    lives = [f"{table.key}_life_years" for table in CATALOGUES.values()]
    longest = f"ROUNDUP(MAX({','.join([*lives, *(f'in_{life.key}' for life in RIVAL_LIVES)])}),0)"
    own, listed = "INDEX(offer_own,offer_row)=1", "INDEX(offer_model,offer_row)"

    def of_bank(column: str) -> str:
        each = ",".join(f"INDEX(battery_fit_{column}_{bus},battery_row)" for bus in BUSES)
        return f"CHOOSE(bus_row,{each})"

    needed = least_voltage("bank_power", "in_max_current_a")
    search = [
        (
            "choice_years",
            Text("Horizonte da escolha (anos)", "Horizon of the choice (years)"),
            f'IF(in_horizon_years="",{longest},in_horizon_years)',
        ),
        ("modules_tried", Text("Módulos a testar", "Modules to try"), "MAX(module_fit_running)"),
        ("pairs", Text("Combinações", "Combinations"), "modules_tried*MAX(offer_running)"),
        (
            "bank_power",
            Text("Potência no banco (W)", "Power through the bank (W)"),
            "MAX(1000*use_peak_kw,corrected_wh/use_sun_hours)",
        ),
        (
            "least_voltage",
            Text("Menor tensão que serve (V)", "Least voltage that suits (V)"),
            f'IF(in_max_current_a="",0,MIN({needed},MAX(pair_voltage)))',
        ),
        (
            "pair_row",
            Text("A mais barata", "The cheapest one"),
            "MATCH(MIN(pair_ranked),pair_ranked,0)",
        ),
        ("offer_row", Text("Seu carregador", "Its charger"), best("offer")),
        ("bus_row", Text("Qual tensão", "Which voltage"), "INDEX(offer_bus,offer_row)"),
        (
            "load_inverter_row",
            Text("Inversor só para a carga: linha", "Inverter for the load alone: row"),
            "INDEX(bus_inverter_row,bus_row)",
        ),
    ]
    parts = {
        "module": {
            "row": best("module"),
            "series": best("series"),
            "strings": best("strings"),
            "count": "module_series*module_strings",
        },
        "battery": {
            "row": "INDEX(bus_battery_row,bus_row)",
            "series": of_bank("series"),
            "strings": of_bank("strings"),
            "count": "battery_series*battery_strings",
        },
        "controller": {"row": f"IF({own},0,{listed})", "count": f"IF({own},0,{best('units')})"},
        "inverter": {
            "row": f"IF({own},{listed},load_inverter_row)",
            "count": f"IF({own},{best('units')},INDEX(inverter_fit_count,inverter_row))",
        },
    }
    labels = {
        "row": Text(": linha", ": row"),
        "series": Text(": em série", ": in series"),
        "strings": Text(": em paralelo", ": in parallel"),
        "count": Text(": quantidade", ": quantity"),
    }
    search += [
        (f"{key}_{column}", CATALOGUES[key].title + labels[column], formula)
        for key, formulas in parts.items()
        for column, formula in formulas.items()
    ]
    each = "(bank_power/use_system_voltage/battery_strings)"
    fitting = f"MAX(1,{round_down(f'in_max_current_a/{each}')})"
    banks = f"MIN(inverter_count,{round_up(f'battery_strings/{fitting}')})"
    search += [
        (
            "bank_count",
            Text("Bancos de baterias", "Battery banks"),
            f'IF(in_max_current_a="",1,{banks})',
        ),
        (
            "bank_strings",
            Text("Fileiras no maior banco", "Strings on the fullest bank"),
            round_up("battery_strings/bank_count"),
        ),
        ("bank_amperes", Text("Sua corrente (A)", "Its current (A)"), f"bank_strings*{each}"),
    ]
    title = Text("O sistema escolhido", "The chosen system")
    return Values(title, [Value(*line, WHOLE) for line in search])


def _offers() -> Grid:
    """Each controller at each voltage, then each inverter's own MPPT at the inverter's voltage."""
    count, blocks = CATALOGUE_ROWS, len(BUSES) + 1

    def at(column: str) -> str:
        return f"INDEX({column},[model])"

    def either(key: str, label: Text, separate: str, own: str) -> Column:
        return Column(key, label, f"IF([usable]=0,0,IF([own]=1,{own},{separate}))")

    bus = f"(INT(([#]-1)/{count})+1)"
    takes = (
        f"AND(INDEX(bus_voltage,{bus})<={at('controllers_max_voltage')},"
        f'OR({WHOLE_SYSTEM},{at("controllers_max_pv_voltage")}=""))'
    )
    separate = f"IF({at('controller_fit_wanted')}=0,0,IF({takes},{bus},0))"
    has_mppt = f'AND(in_controller="",{WHOLE_SYSTEM},{at("inverters_mppt_a")}<>"")'
    own = f"IF({at('inverter_fit_bus')}=0,0,IF({has_mppt},{at('inverter_fit_bus')},0))"
    complete = "INDEX(bus_battery_row,[bus])*INDEX(bus_inverter_row,[bus])>0"
    limit = at("inverters_max_pv_a")
    columns = [
        Column(
            "own",
            Text("No inversor?", "In the inverter?"),
            None,
            WHOLE,
            cells=[0] * count * len(BUSES) + [1] * count,
        ),
        Column("model", Text("Linha", "Row"), None, WHOLE, cells=[*range(1, count + 1)] * blocks),
        Column("bus", Text("Qual tensão", "Which voltage"), f"IF([own]=1,{own},{separate})", WHOLE),
        Column("usable", Text("Serve?", "Fits?"), f"IF([bus]=0,0,IF({complete},1,0))", WHOLE),
        Column("running", RUNNING, "[running-1]+[usable]", WHOLE, opening="0"),
        Column("voltage", VOLTAGE, "IF([usable]=0,0,INDEX(bus_voltage,[bus]))"),
        either(
            "current",
            Text("Carga (A)", "Charging (A)"),
            at("controllers_current_a"),
            at("inverters_mppt_a"),
        ),
        either(
            "input",
            Text("Curto-circuito (A)", "Short circuit (A)"),
            "[current]",
            f'IF({limit}="",[current],{limit})',
        ),
        either("lowest", Text("Desde (V)", "From (V)"), "0", at("inverters_min_pv_voltage") + "+0"),
        either(
            "highest",
            Text("Até (V; 0: PWM)", "Up to (V; 0: PWM)"),
            at("controllers_max_pv_voltage") + "+0",
            at("inverters_max_pv_voltage"),
        ),
        either("least", Text("Ao menos", "At least"), "0", at("inverter_fit_count")),
        either(
            "unit",
            Text("Custo de um", "Cost of one"),
            at("controller_fit_unit"),
            at("inverter_fit_unit"),
        ),
        either(
            "rest",
            Text("Baterias e outro inversor", "Batteries and another inverter"),
            "INDEX(bus_battery_cost,[bus])+INDEX(bus_inverter_cost,[bus])",
            "INDEX(bus_battery_cost,[bus])",
        ),
    ]
    title = Text("Controladores e inversores com MPPT", "Controllers, and inverters with an MPPT")
    return Grid("offer", title, count * blocks, columns, faded_unless="usable")


def _pairs(edition: Edition) -> Grid:
    def offer(column: str) -> str:
        return f"INDEX(offer_{column},[offer])"

    def module(column: str) -> str:
        return f"INDEX(modules_{column},[module])"

    def column(key: str, label: Text, formula: str, after: str, shown: str = WHOLE) -> Column:
        """Make a column that is 0 wherever the column `after` is."""
        return Column(key, label, f"IF([{after}]=0,0,{formula})", shown)

    is_pwm, charging = f"{offer('highest')}=0", f"in_charging_factor*{offer('voltage')}"
    hot, cold = module("hot_voltage"), module("cold_voltage")
    coldest = f'IF({cold}="",{COLD_OVER_HOT}*{hot},{cold})'
    longest = f"MIN([most],{round_down(offer('highest') + '/' + coldest)})"
    needed = "INDEX(module_fit_needed,[module])"
    strings = (
        f"IF({is_pwm},{pwm_strings(edition, '[module]', offer('voltage'))},"
        f"IF([longest]<[shortest],0,{round_up(needed + '/[longest]')}))"
    )
    series = f"IF({is_pwm},[shortest],MAX([shortest],{round_up(needed + '/[strings]')}))"
    pooled = f"{offer('input')}/(in_controller_factor*{module('short_circuit_a')})"
    too_high = f"[series]*{cold}>{PWM_VOLTAGE_LIMIT}*{offer('voltage')}"
    by_power = f"IF({is_pwm},IF({too_high},0,{pooled}),[most]/[series])"
    modules = "[series]*[strings]*INDEX(module_fit_unit,[module])"
    columns = [
        Column(
            "offer",
            Text("Carregador", "Charger"),
            "IF([#]>pairs,0,MATCH(INT(([#]-1)/modules_tried)+1,offer_running,0))",
            WHOLE,
        ),
        column(
            "module",
            Text("Módulo", "Module"),
            "MATCH(MOD([#]-1,modules_tried)+1,module_fit_running,0)",
            "offer",
        ),
        column(
            "most",
            Text("MPPT: módulos que cabem", "MPPT: modules that fit"),
            round_down(f"{offer('current')}*{charging}/{module('power_wp')}"),
            "offer",
        ),
        column(
            "shortest",
            Text("Menor fileira", "Shortest string"),
            round_up(f"MAX({charging},{offer('lowest')})/{hot}"),
            "offer",
        ),
        column("longest", Text("MPPT: maior fileira", "MPPT: longest string"), longest, "offer"),
        column("strings", IN_PARALLEL, strings, "offer"),
        column("series", IN_SERIES, series, "strings"),
        column(
            "taken",
            Text("Fileiras que um aceita", "Strings that one takes"),
            f"IF({WHOLE_SYSTEM},{round_down(f'MIN({pooled},{by_power})')},{pooled})",
            "strings",
            NUMBER,
        ),
        column(
            "units",
            Text("Carregadores", "Chargers"),
            f"MAX({offer('least')},{round_up('[strings]/[taken]')})",
            "taken",
        ),
        Column(
            "cost",
            COST,
            f"IF([units]=0,@none,ROUND({modules}+[units]*{offer('unit')}+{offer('rest')},4))",
        ),
        column("voltage", VOLTAGE, offer("voltage"), "units"),
        Column(
            "ranked",
            Text("Custo, se a tensão serve", "Cost, if the voltage suits"),
            "IF([voltage]<least_voltage,@none,[cost])",
        ),
    ]
    title = Text("Cada módulo em cada carregador", "Each module on each charger")
    return Grid("pair", title, MOST_PAIRS, columns, faded_unless="units")
