"""The `hybrid` workbook: its workings are a search, so they run in Python."""

from pvsheet.core.text import Text
from pvsheet.studies.declare import Study
from pvsheet.templates.editions import Edition
from pvsheet.templates.model_backed import model_backed
from pvsheet.templates.parts import Formula, Layout, fill, fixed, words

_BUY = Text(
    "O mais barato é o sistema {kind}: {parts}, por R$ {purchase}. {outages}",
    "The {kind} system is cheapest: {parts}, for R$ {purchase}. {outages}",
)
# Ranked by purchase price, the chosen system need not be the cheapest to own.
_BUY_OR_OWN = Text(
    "O mais barato na compra é o sistema {kind}: {parts}, por R$ {purchase}. "
    "Na vida útil, o {other} custa menos. {outages}",
    "The {kind} system is cheapest to buy: {parts}, for R$ {purchase}. "
    "Over its life, the {other} one costs less. {outages}",
)
_RIVAL = Text(
    "O mais barato é {rival}: R$ {best} na vida útil, contra R$ {own} do melhor sistema renovável "
    "({kind}: {parts}).",
    "{rival} is cheapest: R$ {best} over its life, against R$ {own} for the best renewable system "
    "({kind}: {parts}).",
)
_OUTAGES = Text(
    "No {weather}, falta energia em {hours} horas.", "In the {weather}, {hours} hours go short."
)
_NO_OUTAGE = Text("No {weather}, não falta energia.", "In the {weather}, no hour goes short.")
_PARTS = {
    "panel": Text("painel {model} × {count}, ", "{count} × {model} panel, "),
    "turbine": Text("turbina {model} × {count}, ", "{count} × {model} turbine, "),
    "battery": Text("bateria {model} × {count}", "{count} × {model} battery"),
}
_SUBTITLE = Text(
    "{rule} · clima: {weather} · os preços e as turbinas iniciais são ilustrativos",
    "{rule} · weather: {weather} · the starting prices and turbines are illustrative",
)
_BY_MONTH = Text("Dimensionado por dias de autonomia", "Sized by days of autonomy")
_BY_TARGET = Text("Dimensionado pela meta de confiabilidade", "Sized for the reliability target")


def layout(study: Study, edition: Edition) -> Layout:
    result = model_backed(study)
    counts = {"panel": "out_panels", "turbine": "out_turbines", "battery": "out_batteries"}
    listed = {
        key: fill(
            f'IF({count}>0,{{text}},"")', text=words(_PARTS[key], model=f"use_{key}", count=count)
        )
        for key, count in counts.items()
    }
    system: dict[str, Formula] = {
        "kind": "out_best_design",
        "parts": fill("{panel}&{turbine}&{battery}", **listed),
    }
    outages = fill(
        "IF(out_unserved_hours>0,{some},{none})",
        some=words(_OUTAGES, weather="out_weather", hours=fixed("out_unserved_hours")),
        none=words(_NO_OUTAGE, weather="out_weather"),
    )
    rival = fill(
        "IF(out_best_option=@best_option.grid,{grid},{diesel})",
        grid=words(Text("estender a rede", "Extending the grid")),
        diesel=words(Text("o diesel", "Diesel")),
    )
    costs = {"best": fixed("out_best_cost"), "own": fixed("out_life_cycle_cost")}
    result.favourable = (
        "AND(out_best_option<>@best_option.grid,out_best_option<>@best_option.diesel)"
    )
    bought = {"purchase": fixed("out_purchase_cost"), "outages": outages, **system}
    result.verdict = fill(
        "IF({renewable},IF(out_best_option=out_best_design,{buy},{buy_or_own}),{rival})",
        renewable=result.favourable,
        buy=words(_BUY, **bought),
        buy_or_own=words(_BUY_OR_OWN, other="out_best_option", **bought),
        rival=words(_RIVAL, rival=rival, **costs, **system),
    )
    rule = fill(
        'IF(in_max_unserved="",{months},{target})',
        months=words(_BY_MONTH),
        target=words(_BY_TARGET),
    )
    result.subtitle = words(_SUBTITLE, rule=rule, weather="out_weather")
    return result
