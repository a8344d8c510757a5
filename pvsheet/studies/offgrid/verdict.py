"""The `offgrid` study's answer in words."""

from pvsheet.core.text import Text
from pvsheet.layout.verdict import Verdict, choice, given, in_use, joined, output, say, when
from pvsheet.shared.standalone.verdict import BANKS, installed_price, other_options

_PV_WINS = Text(
    "O solar é o mais barato: {price}. Vence a rede a partir de {km} km de linha.",
    "PV is cheapest: {price}. It beats the grid beyond {km} km of line.",
)
_PARTS = Text(
    "Solar em {voltage} V: {modules} × módulo {module}, {batteries} × bateria {battery}"
    "{controllers} e {inverters} × inversor {inverter}{unless_said}.{banks}",
    "PV at {voltage} V: {modules} × {module} module, {batteries} × {battery} battery"
    "{controllers} and {inverters} × {inverter} inverter{unless_said}.{banks}",
)
_CONTROLLERS = Text(", {count} × controlador {model}", ", {count} × {model} controller")
_BY_THE_HOUR = Text(
    " Mas rode o estudo hybrid: dimensionado hora a hora, o solar pode vencer.",
    " But run the hybrid study: sized hour by hour, PV may win.",
)
_DIESEL_WINS = Text(
    "O diesel é o mais barato: R$ {best}{each} na vida útil, contra R$ {own} do solar.",
    "Diesel is cheapest: R$ {best}{each} over its life, against R$ {own} for PV.",
)
_GRID_WINS = Text(
    "Estender a rede é o mais barato: R$ {best}{each} na vida útil, contra R$ {own} do solar, que "
    "só vence a partir de {km} km de linha.",
    "Extending the grid is cheapest: R$ {best}{each} over its life, against R$ {own} for PV, which "
    "wins only beyond {km} km of line.",
)
_YEARS = Text("{years} anos", "{years} years")
_SUBTITLE = Text(
    "Módulos a {tilt}°, com {sun} h de sol pleno no pior mês · {years} · os preços iniciais "
    "são ilustrativos: ponha os seus",
    "Modules at {tilt}°, with {sun} h of peak sun in the worst month · {years} · the "
    "starting prices are illustrative: put in your own",
)


def _verdict() -> Verdict:
    pv, grid = (output("best_option").equals(choice("best_option", k)) for k in ("pv", "grid"))
    each = when(given("homes") > 1, Text(" por casa", " a home"))
    price = installed_price(each)
    years = in_use("horizon_years")
    details = {
        "unless_said": when(~pv, say(Text(", por {price}", ", for {price}"), price=price)),
        "modules": output("modules"),
        "module": in_use("module"),
        "batteries": output("batteries"),
        "battery": in_use("battery"),
        "controllers": when(
            output("controllers") > 0,
            say(_CONTROLLERS, count=output("controllers"), model=in_use("controller")),
        ),
        "inverters": output("inverters"),
        "inverter": in_use("inverter"),
        "voltage": in_use("system_voltage").fixed(),
        "each": each,
        "price": price,
        "banks": BANKS,
        "km": output("break_even_km").fixed(1),
        "best": output("best_cost").fixed(),
        "own": output("life_cycle_cost").fixed(),
    }
    rival = when(grid, say(_GRID_WINS, **details), say(_DIESEL_WINS, **details))
    doubt = when(output("lean_cost") < output("best_cost"), _BY_THE_HOUR)
    return Verdict(
        words=when(pv, say(_PV_WINS, **details), joined(rival, doubt)),
        remark=joined(say(_PARTS, **details), other_options()),
        remark_lines=3,
        favourable=pv,
        subtitle=say(
            _SUBTITLE,
            tilt=in_use("tilt").fixed(),
            sun=in_use("sun_hours").fixed(2),
            years=when(years.equals(1), Text("1 ano", "1 year"), say(_YEARS, years=years)),
        ),
    )


VERDICT = _verdict()
