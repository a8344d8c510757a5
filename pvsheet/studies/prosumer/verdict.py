"""The `prosumer` study's answer in words."""

from dataclasses import replace

from pvsheet.core.text import Text
from pvsheet.layout.verdict import (
    Term,
    Verdict,
    choice,
    given,
    in_use,
    joined,
    output,
    raised,
    say,
    when,
)
from pvsheet.shared.net_metering.verdict import (
    BILLS,
    IS_FREE_CONSUMER,
    REMARK,
    SUBSCRIPTION_SAYS,
    net_metered,
)
from pvsheet.studies.prosumer.notices import NO_BACKUP
from pvsheet.studies.prosumer.offer_inputs import INVESTOR
from pvsheet.studies.prosumer.offer_notices import SAME_HOLDER
from pvsheet.studies.prosumer.offer_outputs import FREE_MARKET, FREE_MARKET_SOLAR, OPTIONS

_SUBTITLE = Text(
    "{city} · {distributor}, modalidade {modality} · {energy} kWh por kWp ao ano · valores de "
    "hoje, à vista, {whose}",
    "{city} · {distributor}, {modality} modality · {energy} kWh a year for each kWp · today's "
    "money, in cash, {whose}",
)
_ALL_UNITS = Text("somando as unidades", "over all the units")
_INVESTORS = Text("para o investidor", "for the investor")

# The verdict's second sentence is one of these.
_IRRIGATION = Text(
    " Isso só vale se nada do consumo for irrigação com desconto, o que falta informar.",
    " That holds only if none of the load is irrigation at a discount, which was not stated.",
)
_GROUP_A = Text(
    " Isso supõe o grupo B, mas nesse porte a conta costuma cobrar demanda, em kW (grupo A).",
    " That supposes group B, but at this size a bill usually charges for demand, in kW (group A).",
)
_NO_BACKUP = Text(
    " Mas, sem bateria, esse sistema não dá energia num apagão.",
    " But with no battery, that system gives no power in a blackout.",
)
_FREE_MARKET = Text(
    " O mercado livre a R$ {price} por kWh rende mais: R$ {npv}, sem investir.",
    " The free market at R$ {price} a kWh gains more: R$ {npv}, with no investment.",
)
_FREE_MARKET_SOLAR = Text(
    " O mercado livre a R$ {price} por kWh, com {size} kWp usados na hora, rende mais: R$ {npv}.",
    " The free market at R$ {price} a kWh, with {size} kWp used on the spot, gains more: R$ {npv}.",
)
_BATTERY_LOSES = Text(
    " A bateria de {kwh} kWh, que está nesse preço, perde R$ {loss}{backup}.",
    " The {kwh} kWh battery in that price loses R$ {loss}{backup}.",
)
_COST_OF_BACKUP = Text(": são R$ {cost} por mês por {hours}", ": R$ {cost} a month for {hours}")
_HOURS = Text(
    "{hours} h de {kw} kW num apagão, em média", "{hours} h of {kw} kW in a blackout, on average"
)
_MODULES_LOSE = Text(
    " Os módulos perdem R$ {loss}: a bateria de {kwh} kWh, que está nesse preço, rende mais sem "
    "eles.",
    " The modules lose R$ {loss}: the {kwh} kWh battery in that price gains more without them.",
)
_BATTERY_PAYS = Text(
    " A bateria de {kwh} kWh, que está nesse preço, rende R$ {npv}{backup}.",
    " The {kwh} kWh battery in that price gains R$ {npv}{backup}.",
)
_AND_GIVES = Text(" e dá {hours}", " and gives {hours}")
_LARGEST_DISCOUNT = Text(
    " Isso é com {discount}% de desconto aos assinantes; a usina empata com {highest}%.",
    " That is with {discount}% off for the subscribers; the plant breaks even at {highest}%.",
)
_NO_DISCOUNT = Text(
    " Ela não se paga nem sem desconto aos assinantes.",
    " It does not pay even with no discount for the subscribers.",
)
_OTHER_OWNERS = Text(
    " Isso soma R$ {brl} por ano que outros titulares economizam, e que não vão para quem investe.",
    " That counts R$ {brl} a year that other owners save, and that do not go to whoever invests.",
)
_SAME_HOLDER = Text(
    " Isso supõe que as contas têm o mesmo CPF ou CNPJ e a mesma distribuidora.",
    " That supposes that the bills have the same CPF or CNPJ and the same distributor.",
)
_BATTERY_ALONE = Text(
    "Só a bateria, de {kwh} kWh por R$ {cost}, dá um VPL de R$ {npv}{backup}.",
    "The battery alone, {kwh} kWh for R$ {cost}, gives an NPV of R$ {npv}{backup}.",
)

# The remark's sentences.
_OFFER_LOSES = Text(
    "O mercado livre a R$ {price} por kWh não é a melhor opção: migrar acaba com os créditos, e dá "
    "um VPL de R$ {npv}{solar}. ",
    "The free market at R$ {price} a kWh is not the best option: migrating ends the credits, and "
    "gives an NPV of R$ {npv}{solar}. ",
)
_OR_WITH_SOLAR = Text(
    " sem novo solar, ou de R$ {npv} com {size} kWp",
    " with no new solar, or R$ {npv} with {size} kWp",
)
_WITHOUT_BATTERY = Text(
    "Sem a bateria, o VPL é de R$ {npv}. ", "Without the battery the NPV is R$ {npv}. "
)
_CONTRACT = Text(
    "À parte, a modalidade {modality}{demand} rende mais R$ {gain}. ",
    "Apart from that, {modality}{demand} gains R$ {gain} more. ",
)
_DEMAND = Text(" com {kw} kW{peak}", " with {kw} kW{peak}")
_AT_PEAK = Text(" e {kw} kW na ponta", " and {kw} kW at peak")
_SHARES = Text(
    "As parcelas sugeridas rendem mais R$ {gain}. ", "The suggested shares gain R$ {gain} more. "
)
_BEST = Text(
    "O maior VPL{where}, R$ {npv}, vem com {size} kWp{battery}{room}. ",
    "The highest NPV{where}, R$ {npv}, comes with {size} kWp{battery}{room}. ",
)
_NOT_MIGRATING = Text(" sem migrar", " without migrating")
_IF_IT_FITS = Text(", se couber", ", if that fits")
_AND_BATTERY = Text(" e {kwh} kWh de bateria", " and {kwh} kWh of battery")
_AND_NO_BATTERY = Text(" e sem bateria", " and no battery")
_SPACE = Text(" ", " ")

_KWH = given("battery_kwh")
_HAS_MODULES = output("size_kwp") > 0
_IS_INVESTOR = in_use("viewpoint").equals(choice("viewpoint", INVESTOR.value))
_WORTH_SAYING = 1  # R$ at present value


def _is_best(option: str) -> Term:
    return output("best_option").equals(choice("best_option", option))


def _is_reserved(about: str) -> Term:
    return output("reservation").equals(choice("reservation", about))


def _backup() -> Term:
    """What the battery gives in a blackout and, where it loses money, what that costs."""
    hours = say(_HOURS, hours=output("backup_hours").fixed(1), kw=in_use("essential_kw").fixed(1))
    costs = say(_COST_OF_BACKUP, cost=output("backup_cost").fixed(), hours=hours)
    said = when(output("battery_npv") < 0, costs, say(_AND_GIVES, hours=hours))
    return when(output("backup_hours").is_number(), said)


def _rival() -> Term:
    price, npv = given("free_market_price").fixed(3), output("best_option_npv").fixed()
    size = output(OPTIONS.key, "size_kwp").row(OPTIONS.rows).fixed(2)
    free = when(
        _is_best(FREE_MARKET.value),
        say(_FREE_MARKET, price=price, npv=npv),
        say(_FREE_MARKET_SOLAR, price=price, npv=npv, size=size),
    )
    return when(_is_best("subscription"), SUBSCRIPTION_SAYS, free)


def _losing_offer() -> Term:
    """What a free-market offer that loses would give, lest it be added to the design's gain."""
    alone, sizes = output("free_market_npv"), output(OPTIONS.key, "size_kwp")
    with_solar = say(
        _OR_WITH_SOLAR,
        npv=output(OPTIONS.key, "npv").row(OPTIONS.rows).fixed(),
        size=sizes.row(OPTIONS.rows).fixed(2),
    )
    said = say(
        _OFFER_LOSES,
        price=given("free_market_price").fixed(3),
        npv=alone.fixed(),
        solar=when(sizes.count() > 1, with_solar),  # the other size is the design's
    )
    wins = _is_best(FREE_MARKET.value) | _is_best(FREE_MARKET_SOLAR.value)
    return when(alone.is_number() & ~(wins | IS_FREE_CONSUMER), said)


def _closing() -> Term:
    """The second sentence, where nothing speaks against the design."""
    highest, theirs = output("highest_discount"), output("other_owners_savings")
    discounts = say(
        _LARGEST_DISCOUNT,
        discount=(given("subscriber_discount") * 100).rounded(1),
        highest=(highest * 100).fixed(1),
    )
    battery = say(
        _BATTERY_PAYS, kwh=_KWH.fixed(1), npv=output("battery_npv").fixed(), backup=_backup()
    )
    bills = joined(BILLS, when(raised(SAME_HOLDER.key), _SAME_HOLDER))
    consumers = when(
        theirs.is_number() & (theirs > _WORTH_SAYING),
        say(_OTHER_OWNERS, brl=theirs.fixed()),
        when((_KWH > 0) & _HAS_MODULES, battery, bills),
    )
    return when(_IS_INVESTOR, when(highest.is_number(), discounts, _NO_DISCOUNT), consumers)


def _advice() -> Term:
    """At most two sentences: the contract or else the shares, and the best design."""
    kw, peak_kw = output("best_contracted_kw"), output("best_contracted_peak_kw")
    gain, shared = output("contract_gain"), output("shares_gain")
    peak = when(peak_kw.is_number(), say(_AT_PEAK, kw=peak_kw.fixed()))
    contract = say(
        _CONTRACT,
        modality=output("best_modality"),
        demand=when(kw.is_number(), say(_DEMAND, kw=kw.fixed(), peak=peak)),
        gain=gain.fixed(),
    )
    shares = when(shared.is_number() & (shared > _WORTH_SAYING), say(_SHARES, gain=shared.fixed()))
    npv, size, kwh = (output(k) for k in ("best_size_npv", "best_size_kwp", "best_battery_kwh"))
    best = say(
        _BEST,
        where=when(output("free_market_npv").is_number(), _NOT_MIGRATING),
        npv=npv.fixed(),
        size=size.fixed(2),
        battery=when(kwh > 0, say(_AND_BATTERY, kwh=kwh.fixed(1)), when(_KWH > 0, _AND_NO_BATTERY)),
        room=when((size > output("size_kwp")) & ~given("max_size_kwp").is_number(), _IF_IT_FITS),
    )
    builds = (size > 0) | (kwh > 0)  # other shares alone may gain, beside an existing system
    is_better = npv.is_number() & (npv > output("npv") + _WORTH_SAYING) & (npv > 0) & builds
    plain = say(_WITHOUT_BATTERY, npv=(output("npv") - output("battery_npv")).fixed())
    loses = output("solar_npv").is_number() & (output("battery_npv") < 0)
    return joined(
        when(gain.is_number() & (gain > _WORTH_SAYING), contract, shares),
        when(is_better, best, when(loses, plain)),
    )


def _verdict() -> Verdict:
    subtitle = say(
        _SUBTITLE,
        city=in_use("city"),
        distributor=in_use("distributor"),
        modality=in_use("modality"),
        energy=output("specific_yield").fixed(),
        whose=when(_IS_INVESTOR, _INVESTORS, _ALL_UNITS),
    )
    kwh, has_rival = _KWH.fixed(1), ~(_is_best("solar") | _is_best("nothing"))
    loser = when(
        _is_reserved("battery"),
        say(_BATTERY_LOSES, kwh=kwh, loss=abs(output("battery_npv")).fixed(), backup=_backup()),
        say(_MODULES_LOSE, kwh=kwh, loss=abs(output("solar_npv")).fixed()),
    )
    part_loses = _HAS_MODULES & (_is_reserved("battery") | _is_reserved("solar"))
    invests = output("investment") > 0
    figures = {"cost": output("investment").fixed(), "npv": output("npv").fixed()}
    usual = net_metered(
        subtitle,
        [
            (_is_reserved("irrigation") & invests, _IRRIGATION),
            (_is_reserved("group_a") & invests, _GROUP_A),
            (has_rival, _rival()),
            (part_loses, loser),
        ],
        lesser_reservations=[(raised(NO_BACKUP.key) & invests, _NO_BACKUP)],
        closing=_closing(),
        remark=joined(
            _losing_offer(), REMARK, when(output("last_bill_gap").is_number(), _SPACE), _advice()
        ),
        battery_alone=say(_BATTERY_ALONE, kwh=kwh, backup=_backup(), **figures),
    )
    return replace(usual, remark_lines=usual.remark_lines + 1)


VERDICT = _verdict()
