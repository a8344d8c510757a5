"""A net-metered study's verdict, and what it says after it: the doubts, and the check."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import TypeAlias

from pvsheet.core.text import Text
from pvsheet.layout.verdict import (
    Term,
    Verdict,
    choice,
    counted,
    given,
    in_use,
    joined,
    output,
    raised,
    say,
    when,
)
from pvsheet.shared.grid_tied.verdict import NOTHING_TO_INSTALL, does_it_pay
from pvsheet.shared.net_metering.equipment_inputs import WIRING_FAULTS
from pvsheet.shared.net_metering.notices import (
    FAR_FROM_BILL,
    GAIN_NEEDS_QUOTE,
    LOAN_LOSES,
    RECEIVES_CREDITS,
)
from pvsheet.study.units import YEARS

Reservation: TypeAlias = tuple[Term, Term | Text]  # when it holds, and its words

_BILLS = Text(
    " A conta média vai de R$ {before} para R$ {after}.",
    " The mean bill goes from R$ {before} to R$ {after}.",
)
_TODAYS_TAXES = Text(
    "Os tributos a partir de 2027 são uma estimativa. Com os de hoje, o VPL seria de R$ {npv}. ",
    "Taxes from 2027 are an estimate. Under today's, the NPV would be R$ {npv}. ",
)
_MORE = Text(" a mais", " more")
_NOTHING_TO_ADD = Text(
    "Nada a ampliar: fique com o sistema que já existe.",
    "Nothing to add: keep the system that is already there.",
)
_NONE_PAYS = Text(
    "Não vale a pena: nenhuma potência se paga em {years}.",
    "It does not pay: no size pays back in {years}.",
)
_NONE_FITS = Text(
    "Nenhum módulo cabe: o limite é {limit}.", "No module fits: the limit is {limit}."
)
_LIMITED = Text("O que limita a potência é {limit}. ", "The size is limited by {limit}. ")
_SUBSCRIPTION = Text(
    " A assinatura com {discount}% de desconto rende mais: R$ {npv}, sem investir.",
    " The subscription at {discount}% off gains more: R$ {npv}, with no investment.",
)
_NOT_FOR_A_FREE_CONSUMER = Text(
    " Isso supõe o mercado cativo, e não vale para quem já está no livre.",
    " That supposes the regulated market, and does not hold for a unit that has left it.",
)
_MISWIRED = Text(
    " Isso supõe corrigir antes a combinação de módulos e inversores.",
    " That supposes that the match of modules and inverters is mended first.",
)
_NEEDS_QUOTE = Text(
    " Mas um sistema tão pequeno costuma custar bem mais, e então pode não se pagar.",
    " But a system this small usually costs far more, and then may not pay.",
)
_IF_CREDITS_END = Text(
    " Esses valores só valem se acabarem os créditos que a conta já recebe de fora.",
    " These figures hold only if the credits that the bill gets from elsewhere end.",
)
_QUOTES_LOSE = Text(
    " Mas esse é o preço de tabela, e nenhum orçamento recebido se paga: o melhor perde R$ {loss}.",
    " But that is a list price, and no quote received pays: the best loses R$ {loss}.",
)
_ONLY_IN_CASH = Text(
    " Isso à vista: financiando a {rate}% ao mês, a perda é de R$ {loss}, com 1ª parcela de "
    "R$ {instalment} e economia mensal de R$ {saved}.",
    " That is in cash: a loan at {rate}% a month loses R$ {loss}, with a first instalment of "
    "R$ {instalment} against R$ {saved} saved a month.",
)
_PRUDENT = Text(
    "Com a geração que nove em dez telhados alcançam, o VPL é de R$ {npv}. ",
    "At the generation that nine roofs in ten reach, the NPV is R$ {npv}. ",
)
_NEVER_COMES = Text(
    "Se o consumo novo não vier, o VPL é de R$ {npv}{payback}. ",
    "If the new load never comes, the NPV is R$ {npv}{payback}. ",
)
_PAID_IN = Text(" e o payback, de {years} anos", " and the payback {years} years")
_CHECKED = Text(
    "Para {kwh} kWh o cálculo dá R$ {computed}, {gap}% {side} da sua conta{judged}",
    "For {kwh} kWh the calculation gives R$ {computed}, {gap}% {side} your bill{judged}",
)
_CLOSE = Text(": confere.", ": it matches.")
_FAR = Text(
    ". Confira a iluminação pública, o ICMS, a distribuidora e a bandeira.",
    ". Check the lighting fee, ICMS, the distributor and the flag.",
)
_DELIVERED = Text(
    "O sistema medido gerou {share}% do previsto{shortfall}{apart}: {finding}. ",
    "The measured system generated {share}% of the forecast{shortfall}{apart}: {finding}. ",
)
_SHORTFALL = Text(" (faltaram até R$ {brl})", " (up to R$ {brl} short)")
_OUTAGES_APART = Text(" e, fora as paradas, {share}%", ", and {share}% outages apart")
_PROMISED = Text(
    "Do prometido, gerou {share}%{shortfall}: {finding}. ",
    "Of the promise it generated {share}%{shortfall}: {finding}. ",
)


_LIMIT = output("size_limit")
_IS_LIMITED = _LIMIT.exists()


def _delivered() -> Term:
    """The rows of the table `delivery` in words: the first, that without outages, and the last."""
    share, brl, finding = (output("delivery", key) for key in ("share", "shortfall_brl", "finding"))

    def shortfall(row: Term | float) -> Term:
        return when(brl.row(row) > 0.5, say(_SHORTFALL, brl=brl.row(row).fixed()))

    has_outages = finding.row(1).equals(choice("delivery.finding", "outages"))
    ever_worked = has_outages & share.row(2).is_number()
    apart = say(_OUTAGES_APART, share=(share.row(2) * 100).fixed())
    of_forecast, of_promise = output("delivered_share"), output("delivered_share_of_promise")
    forecast = say(
        _DELIVERED,
        share=(of_forecast * 100).fixed(),
        shortfall=shortfall(1),
        apart=when(ever_worked, apart),
        finding=when(ever_worked, finding.row(2), finding.row(1)),
    )
    last = brl.count()
    promise = say(
        _PROMISED,
        share=(of_promise * 100).fixed(),
        shortfall=shortfall(last),
        finding=finding.row(last),
    )
    return joined(when(of_forecast.is_number(), forecast), when(of_promise.is_number(), promise))


def _remark() -> Term:
    gap = output("last_bill_gap")
    checked = say(
        _CHECKED,
        kwh=given("last_bill_kwh").fixed(),
        computed=((gap + 1) * given("last_bill_brl")).fixed(2),
        gap=(abs(gap) * 100).fixed(1),
        side=when(gap > 0, Text("acima", "above"), Text("abaixo", "below")),
        judged=when(abs(gap) > FAR_FROM_BILL, _FAR, _CLOSE),
    )
    reformed = in_use("tax_reform").equals(choice("tax_reform", "yes")) & (output("size_kwp") > 0)
    unadded, years = output("npv_without_added"), output("payback_without_added")
    payback = when(years.is_number(), say(_PAID_IN, years=years.fixed(1)))
    builds = output("size_kwp") > 0
    return joined(
        _delivered(),
        when(builds & _IS_LIMITED, say(_LIMITED, limit=_LIMIT)),
        when(builds & unadded.is_number(), say(_NEVER_COMES, npv=unadded.fixed(), payback=payback)),
        when(builds & output("npv_p90").is_number(), say(_PRUDENT, npv=output("npv_p90").fixed())),
        when(reformed, say(_TODAYS_TAXES, npv=output("npv_todays_taxes").fixed())),
        when(gap.is_number(), checked),
    )


BILLS = say(_BILLS, before=output("bill_before").fixed(), after=output("bill_after").fixed())
REMARK = _remark()

IS_FREE_CONSUMER = in_use("free_consumer").equals(choice("free_consumer", "yes"))
_SUBSCRIBING = output("subscription_npv")
SUBSCRIPTION_WINS = _SUBSCRIBING.is_number() & (output("npv") < _SUBSCRIBING) & (_SUBSCRIBING > 1)
SUBSCRIPTION_SAYS = say(
    _SUBSCRIPTION,
    discount=(given("subscription_discount") * 100).rounded(1),
    npv=_SUBSCRIBING.fixed(),
)


def _doubts() -> list[Reservation]:
    """What puts the gain itself in doubt, the gravest first."""
    quoted = output("quote_ranking", "npv")
    is_list_price = ~given("project_cost").is_number() & (
        output("price_build_up", "amount").count().equals(0)
    )
    gains = (output("size_kwp") > 0) & (output("npv") > 0)
    quotes_lose = gains & is_list_price & (quoted.count() > 0) & (quoted.row(1) < 0)
    only_in_cash = say(
        _ONLY_IN_CASH,
        rate=(given("loan_rate") * 100).fixed(2),
        loss=abs(output("npv_financed")).fixed(),
        instalment=output("first_instalment").fixed(),
        saved=(output("first_year_savings") / 12).fixed(),
    )
    return [
        (raised(*(fault.key for fault in WIRING_FAULTS)), _MISWIRED),
        (quotes_lose, say(_QUOTES_LOSE, loss=abs(quoted.row(1)).fixed())),
        (raised(GAIN_NEEDS_QUOTE.key), _NEEDS_QUOTE),
        (raised(LOAN_LOSES.key), only_in_cash),
    ]


def net_metered(
    subtitle: Term,
    own_reservations: Sequence[Reservation],
    *,
    lesser_reservations: Sequence[Reservation] = (),
    closing: Term = BILLS,
    remark: Term = REMARK,
    battery_alone: Term | None = None,
) -> Verdict:
    """Two sentences. The second is the first reservation that holds, and only `closing` is green.

    `battery_alone` is the first sentence for a battery that is bought without modules.
    """
    buys = output("size_kwp") > 0
    has_credits = raised(RECEIVES_CREDITS.key) & (output("investment") > 0)
    reservations: list[Reservation] = [
        (IS_FREE_CONSUMER, _NOT_FOR_A_FREE_CONSUMER),
        (has_credits, _IF_CREDITS_END),
        *own_reservations,
        *_doubts(),
        *lesser_reservations,
    ]
    expands = in_use("existing_kwp") > 0
    searched = ~given("size_kwp").is_number() & in_use("size_rule").equals(
        choice("size_rule", "best")
    )
    no_size = when(
        searched, say(_NONE_PAYS, years=counted(given("horizon_years"), YEARS)), NOTHING_TO_INSTALL
    )
    why = when(_IS_LIMITED, say(_NONE_FITS, limit=_LIMIT), when(expands, _NOTHING_TO_ADD, no_size))
    if battery_alone:
        has_battery = given("battery_kwh") > 0
        why, buys = when(has_battery, battery_alone, why), buys | has_battery
    first = does_it_pay(subtitle, remark, more=when(expands, _MORE), nothing=why)
    assert first.favourable
    # Each part stands once, since a formula may have only 8,192 characters.
    second = when(buys, closing)
    for holds, words in reversed(reservations):
        second = when(holds, words, second)
    favourable = first.favourable & ~reduce(or_, (holds for holds, _ in reservations))
    return replace(first, words=joined(first.words, second), favourable=favourable, remark_lines=3)
