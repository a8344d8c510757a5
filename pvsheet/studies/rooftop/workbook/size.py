"""`shared.net_metering.sizing` in plain formulas: the size in use, its limits and its price."""

from pvsheet.core.text import Text
from pvsheet.layout.blocks import Check, Layout, Value, Values
from pvsheet.layout.editions import Edition
from pvsheet.layout.formulas import WHOLE
from pvsheet.models.billing.limits import MICRO_KW
from pvsheet.shared.grid_tied import notices as grid_notices
from pvsheet.shared.grid_tied import workbook as grid_tied
from pvsheet.shared.net_metering import notices
from pvsheet.shared.net_metering.equipment_inputs import USUAL_DC_AC
from pvsheet.shared.net_metering.system_outputs import SIZE_LIMIT
from pvsheet.studies.rooftop.notices import TOO_LARGE
from pvsheet.studies.rooftop.workbook.costs import built_price
from pvsheet.studies.rooftop.workbook.equipment import modules_within
from pvsheet.studies.rooftop.workbook.roof import ROUNDING, UNLIMITED, rounded_down

_WANTS_THE_BEST = "use_size_rule=@size_rule.best"
_LARGEST_KW = "SUM(INDEX(connections_largest_kw,MATCH(use_connection,connections_connection,0)))"


def add_limits(layout: Layout) -> Values:
    by_kwp = rounded_down(f"MAX(0,{MICRO_KW}-use_existing_kwp)/module_kwp")
    by_max_size = rounded_down("in_max_size_kwp/module_kwp")
    further = {
        "inverters": rounded_down("inverters_most_kwp/module_kwp"),
        "connection": f"IF({_LARGEST_KW}>0,{modules_within(_LARGEST_KW)},{UNLIMITED})",
        "law": f"MIN({by_kwp},{modules_within(str(MICRO_KW))})",
    }
    limits = {
        "faces": "roof_room",
        "max_size": f'IF(in_max_size_kwp="",{UNLIMITED},{by_max_size})',
        **{key: f"IF({_WANTS_THE_BEST},{most},{UNLIMITED})" for key, most in further.items()},
    }
    reached = "@none"
    for key in reversed(limits):
        reached = f"IF(automatic_modules>=limit_of_{key},@size_limit.{key},{reached})"
    layout.outputs["size_limit"] = f'IF(in_size_kwp="",{reached},@none)'
    by = Text("Limite: ", "Limit: ")
    values = [
        *(
            Value(f"limit_of_{one.value}", by + one.label, limits[one.value], WHOLE)
            for one in SIZE_LIMIT.choices
        ),
        Value(
            "most_modules",
            Text("O menor deles", "The least of them"),
            f"MIN({','.join(f'limit_of_{key}' for key in limits)})",
            WHOLE,
        ),
        Value(
            "seeks_best",
            Text("Procura a de maior VPL? (1 = sim)", "Seeks the highest NPV? (1 = yes)"),
            f'IF(AND(in_size_kwp="",{_WANTS_THE_BEST},COUNT(prices_size_kwp)+has_costs>0,yearly_yield>0),1,0)',
            WHOLE,
        ),
    ]
    return Values(Text("Quantos módulos, no máximo", "How many modules at most"), values)


def add_size(layout: Layout, edition: Edition) -> Values:
    def modules(kwh: str) -> str:
        return f"IF({kwh}>0,MAX(1,ROUND({kwh}/(covering_yield*module_power/1000),0)),0)"

    minimum, has_solar = "(floor_kwh+free_kwh)", "use_existing_kwp>0"
    covered = f"({minimum}+old_kwp*yearly_yield/12)"
    layout.automatic["size_kwp"] = "automatic_modules*module_power/1000"
    more_by_month = f"{modules('kwh_above_minimum')}>needed_modules"
    layout.checks += [
        Check(notices.NO_YIELD, "yearly_yield=0"),
        Check(
            grid_notices.NOTHING_TO_OFFSET,
            "AND(use_existing_kwp=0,kwh_above_minimum=0)",
            {"minimum": minimum},
        ),
        Check(notices.ALREADY_COVERED, f"AND({has_solar},needed_modules=0,by_npv*use_size_kwp=0)"),
        Check(notices.DECLARE_THE_ADDITION, f"AND({has_solar},use_size_kwp>0,keeps_regime=1)"),
        Check(
            notices.SEASONAL_USE, f'AND(in_size_kwp="",by_npv=0,use_existing_kwp=0,{more_by_month})'
        ),
        Check(notices.PRICE_WITHOUT_SIZE, 'AND(in_size_kwp="",in_project_cost<>"",use_size_kwp>0)'),
    ]
    in_turn = "AND(by_shares=0,face_count>1,SUM(face_year_covering)>0)"
    values = [
        Value(
            "needed_kwh",
            Text("Consumo do ano a cobrir (kWh)", "The year's use to cover (kWh)"),
            f"SUM(loads_total)-12*{covered}",
        ),
        Value(
            "covering_yield",
            Text("Produtividade de quem o cobre (kWh/kWp)", "Yield of what covers it (kWh/kWp)"),
            f"IF({in_turn},needed_kwh/SUM(face_year_covering),yearly_yield)",
        ),
        Value(
            "needed_modules",
            Text("Módulos para cobri-lo", "Modules to cover it"),
            modules("needed_kwh"),
            WHOLE,
        ),
        Value(
            "kwh_above_minimum",
            Text(
                "O mesmo, só nos meses em que falta (kWh)",
                "The same, in the months that lack (kWh)",
            ),
            f"SUMPRODUCT((loads_total>{covered})*(loads_total-{covered}))",
        ),
        Value(
            "by_npv",
            Text("Vale a de maior VPL? (1 = sim)", "Is the highest NPV in use? (1 = yes)"),
            'IF(AND(seeks_best=1,OR(best_modules>0,in_project_cost="")),1,0)',
            WHOLE,
        ),
        Value(
            "automatic_modules",
            Text("Módulos da potência automática", "Modules of the automatic size"),
            "IF(by_npv=1,best_modules,MIN(needed_modules,most_modules))",
            WHOLE,
        ),
        *grid_tied.add_price(layout, edition, "use_size_kwp", built_price),
    ]
    ac_kw = f"inverters_kw+use_existing_kwp/{USUAL_DC_AC}"
    layout.checks += [
        Check(TOO_LARGE, f"MAX(use_size_kwp+use_existing_kwp,{ac_kw})>{MICRO_KW}+{ROUNDING}"),
        Check(
            notices.ABOVE_CONNECTION,
            f"AND({_LARGEST_KW}>0,{ac_kw}>{_LARGEST_KW}+{ROUNDING})",
            {"kw": _LARGEST_KW},
        ),
    ]
    return Values(Text("Potência e preço", "Size and price"), values)
