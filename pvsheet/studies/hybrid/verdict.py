"""The `hybrid` study's answer in words: what to buy at what price, and how often it goes short."""

from pvsheet.core.fields import NO_TEXT
from pvsheet.core.text import Text, as_text
from pvsheet.layout.verdict import Term, Verdict, choice, given, in_use, joined, output, say, when
from pvsheet.shared.standalone.verdict import BANKS, installed_price, other_options

_BUY = Text(
    "O mais barato é o sistema {kind}: {system}, por {price}.",
    "The {kind} system is cheapest: {system}, for {price}.",
)
# Ranked by purchase price, the chosen system need not be the cheapest to own.
_BUY_OR_OWN = Text(
    "O mais barato na compra é o sistema {kind}, por {price}, mas na vida útil o {other} custa "
    "menos.",
    "The {kind} system is cheapest to buy, for {price}, but over its life the {other} one costs "
    "less.",
)
_RIVAL = Text(
    "O mais barato é {rival}: R$ {best} na vida útil, contra R$ {own} do sistema {kind}, que sai "
    "por {price}.",
    "{rival} is cheapest: R$ {best} over its life, against R$ {own} for the {kind} system, whose "
    "price is {price}.",
)
_ARRAY = Text("{kwp} kWp de painéis", "{kwp} kWp of panels")
_TURBINES = Text("{count} × turbina {model}", "{count} × {model} turbine")
_STORAGE = Text(" e {kwh} kWh de baterias em {volts} V", " and {kwh} kWh of batteries at {volts} V")
_GENERATOR = Text("gerador de {kw} kW", "a {kw} kW generator")
_PUMP = Text("bomba de {kw} kW", "a {kw} kW pump")
_PUMP_ALONE = Text(
    "{array}, drive, {pump} e reservatório de {volume} m³, sem baterias",
    "{array}, a drive, {pump} and a {volume} m³ tank, with no battery",
)

_NO_OUTAGE = Text(
    " Com esse sistema, não falta {what} no {weather}.",
    " That system never runs short of {what} in the {weather}.",
)
_OUTAGES = Text(
    " Com esse sistema, falta {what} em {hours} do {weather}{upgrade}.",
    " That system runs short of {what} in {hours} of the {weather}{upgrade}.",
)
_POWER, _WATER = Text("energia", "power"), Text("água", "water")
_EITHER = Text("energia ou água", "power or water")
_HOUR, _HOURS = Text("1 hora", "1 hour"), Text("{count} horas", "{count} hours")
_UPGRADE = Text("; {extra}, {means} {effect}", "; {extra}, {means} {effect}")
_EXTRA = Text("por {percent}% a mais na vida útil", "for {percent}% more over its life")
_NO_EXTRA = Text("sem custo a mais na vida útil", "for no more over its life")
_WITH_GENERATOR = Text("um sistema com gerador de {kw} kW", "a system with a {kw} kW generator")
_ANOTHER = Text("outro dimensionamento", "another sizing")
_ENDS = Text("acaba com as faltas", "ends the outages")
_CUTS = Text("reduz as faltas a {hours}", "cuts the outages to {hours}")

_PARTS = Text(
    "O sistema tem {panels}{turbines}{batteries} × bateria {battery}{generator} e {kw} kW de "
    "inversor.{banks} ",
    "The system has {panels}{turbines}{batteries} × {battery} battery{generator} and {kw} kW of "
    "inverter.{banks} ",
)
_PANELS = Text("{count} × painel {model}", "{count} × {model} panel")
_ON_A_DRIVE = Text(
    "A bomba de {kw} kW dá {flow} m³/h, com um drive e {panels} só seus. ",
    "The {kw} kW pump gives {flow} m³/h, from a drive and {panels} of its own. ",
)
_ON_BATTERIES = Text(
    "Conta com a bomba de {kw} kW ligada nas horas de sol. ",
    "It counts on the {kw} kW pump running in sunny hours. ",
)
_FUEL = Text(
    "O gerador queima {litres} L de diesel por ano, ou R$ {cost}. ",
    "The generator burns {litres} L of diesel a year, or R$ {cost}. ",
)
_SEE_UPGRADE = Text(
    " Para ver o sistema com menos faltas, {first}ponha {percent}% na meta.",
    " To see the system with fewer outages, {first}set the target to {percent}%.",
)
_SIZE_BY_TARGET = Text("dimensione por meta e ", "size by target and ")
_RIVALS = Text(
    "Na vida útil: o sistema, R$ {own}; só diesel ({way}), R$ {diesel}; {km} km de rede, "
    "R$ {grid}.",
    "Over the life: the system, R$ {own}; diesel alone ({way}), R$ {diesel}; {km} km of line, "
    "R$ {grid}.",
)
_NO_WIND = Text(
    " Sem vento informado, turbinas ficam de fora.", " With no wind given, turbines are left out."
)
_SUBTITLE = Text(
    "{rule} · clima: {weather} · os preços e as turbinas iniciais são ilustrativos",
    "{rule} · weather: {weather} · the starting prices and turbines are illustrative",
)
_BY_MONTH = Text("Dimensionado por dias de autonomia", "Sized by days of autonomy")
_BY_TARGET = Text(
    "Dimensionado pela meta de confiabilidade, até {percent}% de falta",
    "Sized for the reliability target, up to {percent}% unserved",
)


def _briefly(number: Term) -> Term:
    """Word a number with the decimals that it needs, up to two."""
    fits = [abs(number.rounded(places) - number) < 0.005 for places in (0, 1)]
    return when(
        fits[0], number.fixed(), when(fits[1] | (number > 1), number.fixed(1), number.fixed(2))
    )


def _hours(count: Term) -> Term:
    return when(count.equals(1), _HOUR, say(_HOURS, count=count.fixed()))


def _before_comma(condition: Term, words: Term) -> Term:
    return when(condition, joined(words, as_text(", ")))


def _after_comma(condition: Term, words: Term) -> Term:
    return when(condition, joined(as_text(", "), words))


_HAS_BATTERIES = output("batteries") > 0
_HAS_TURBINES = output("turbines") > 0
_HAS_GENERATOR = output("generator_kw") > 0
_HAS_PUMP = given("water_m3") > 0
_HAS_DRIVE = output("pump_panels") > 0
_HAS_UPGRADE = output("upgrade_target").is_number()
_IS_BY_TARGET = in_use("sizing").equals(choice("sizing", "target"))
_FLEET = say(_TURBINES, count=output("turbines"), model=in_use("turbine"))
_BACKUP = say(_GENERATOR, kw=_briefly(output("generator_kw")))
_PUMP_KW = _briefly(in_use("pump_kw"))


def _system() -> Term:
    array, pump = say(_ARRAY, kwp=_briefly(output("pv_kwp"))), say(_PUMP, kw=_PUMP_KW)
    sources = when(output("panels") > 0, joined(array, _after_comma(_HAS_TURBINES, _FLEET)), _FLEET)
    with_batteries = joined(
        sources,
        _after_comma(_HAS_GENERATOR, _BACKUP),
        _after_comma(_HAS_PUMP, pump),
        say(_STORAGE, kwh=_briefly(output("battery_kwh")), volts=in_use("system_voltage").fixed()),
    )
    alone = say(_PUMP_ALONE, array=array, pump=pump, volume=_briefly(output("tank_m3")))
    return when(_HAS_BATTERIES, with_batteries, alone)


def _outages() -> Term:
    extra, kw = output("upgrade_extra_cost"), output("upgrade_generator_kw")
    hours, left = output("unserved_hours"), output("upgrade_unserved_hours")
    upgrade = say(
        _UPGRADE,
        extra=when(
            extra > 0, say(_EXTRA, percent=when(extra < 0.01, 1, (extra * 100).fixed())), _NO_EXTRA
        ),
        means=when(kw > output("generator_kw"), say(_WITH_GENERATOR, kw=_briefly(kw)), _ANOTHER),
        effect=when(left > 0, say(_CUTS, hours=_hours(left)), _ENDS),
    )
    year = {
        "what": when(_HAS_DRIVE, when(_HAS_BATTERIES, _EITHER, _WATER), _POWER),
        "weather": output("weather"),
    }
    short = say(_OUTAGES, hours=_hours(hours), upgrade=when(_HAS_UPGRADE, upgrade), **year)
    return when(hours > 0, short, say(_NO_OUTAGE, **year))


def _remark() -> Term:
    panels = output("panels") - output("pump_panels")
    parts = say(
        _PARTS,
        panels=_before_comma(panels > 0, say(_PANELS, count=panels, model=in_use("panel"))),
        turbines=_before_comma(_HAS_TURBINES, _FLEET),
        batteries=output("batteries"),
        battery=in_use("battery"),
        generator=_after_comma(_HAS_GENERATOR, _BACKUP),
        kw=_briefly(in_use("peak_kw")),
        banks=BANKS,
    )
    own_panels = say(_PANELS, count=output("pump_panels"), model=output("pump_panel"))
    driven = say(_ON_A_DRIVE, kw=_PUMP_KW, flow=_briefly(output("pump_flow")), panels=own_panels)
    fuel = say(_FUEL, litres=output("fuel_litres").fixed(), cost=output("fuel_cost").fixed())
    rivals = say(
        _RIVALS,
        own=output("life_cycle_cost").fixed(),
        way=in_use("diesel_supply"),
        diesel=output("diesel_cost").fixed(),
        km=_briefly(given("grid_distance_km")),
        grid=output("grid_cost").fixed(),
    )
    see_upgrade = say(
        _SEE_UPGRADE,
        first=when(~_IS_BY_TARGET, _SIZE_BY_TARGET),
        percent=_briefly(output("upgrade_target") * 100),
    )
    return joined(
        when(_HAS_BATTERIES, parts),
        when(_HAS_DRIVE, driven, when(_HAS_PUMP, say(_ON_BATTERIES, kw=_PUMP_KW))),
        when(_HAS_GENERATOR, fuel),
        rivals,
        when(_HAS_UPGRADE, see_upgrade),
        when(in_use("wind_speed") > 0, NO_TEXT, when(_HAS_BATTERIES, _NO_WIND)),
        other_options(),
    )


def _verdict() -> Verdict:
    best, design = output("best_option"), output("best_design")
    bought = {"kind": design, "price": installed_price()}
    grid, diesel = (best.equals(choice("best_option", rival)) for rival in ("grid", "diesel"))
    rival = say(
        _RIVAL,
        rival=when(grid, Text("estender a rede", "Extending the grid"), Text("o diesel", "Diesel")),
        best=output("best_cost").fixed(),
        own=output("life_cycle_cost").fixed(),
        **bought,
    )
    buy = when(
        best.equals(design),
        say(_BUY, system=_system(), **bought),
        say(_BUY_OR_OWN, other=best, **bought),
    )
    rule = when(
        _IS_BY_TARGET,
        say(_BY_TARGET, percent=_briefly(in_use("max_unserved") * 100)),
        _BY_MONTH,
    )
    return Verdict(
        words=joined(when(grid | diesel, rival, buy), _outages()),
        favourable=~(grid | diesel),
        subtitle=say(_SUBTITLE, rule=rule, weather=output("weather")),
        remark=_remark(),
        remark_lines=4,
    )


VERDICT = _verdict()
