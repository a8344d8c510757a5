"""Whether a system on the grid pays, in words."""

from pvsheet.core.fields import NO_TEXT
from pvsheet.core.text import Text
from pvsheet.layout.verdict import Term, Verdict, counted, given, output, say, when
from pvsheet.study.units import YEARS

_PAYS = Text(
    "Vale a pena: {size} kWp{more} por R$ {cost} se pagam em {payback} anos e deixam R$ {npv} de "
    "ganho em {years}.",
    "It pays: {size} kWp{more} for R$ {cost} pay back in {payback} years and gain R$ {npv} over "
    "{years}.",
)
_LOSES = Text(
    "Não vale a pena: {size} kWp{more} por R$ {cost} não se pagam em {years}; a perda é de R$ "
    "{npv} em dinheiro de hoje.",
    "It does not pay: {size} kWp{more} for R$ {cost} do not pay back in {years}; the loss is "
    "R$ {npv} in today's money.",
)
NOTHING_TO_INSTALL = Text(
    "Nenhum sistema a instalar: sem solar, nada se economiza.",
    "No system to install: without solar, nothing is saved.",
)


def does_it_pay(
    subtitle: Term,
    remark: Term | None = None,
    *,
    more: Term | Text = NO_TEXT,
    nothing: Term | Text = NOTHING_TO_INSTALL,
) -> Verdict:
    """`more` follows the size, and `nothing` is all that is said where the size is zero."""
    size, payback = output("size_kwp"), output("discounted_payback")
    figures: dict[str, Term | Text] = {
        "size": size.fixed(2),
        "more": more,
        "cost": output("investment").fixed(),
        "npv": abs(output("npv")).fixed(),
        "years": counted(given("horizon_years"), YEARS),
    }
    pays = payback.is_number()
    judged = when(pays, say(_PAYS, payback=payback.fixed(1), **figures), say(_LOSES, **figures))
    words = when(size.equals(0), nothing, judged)
    return Verdict(words=words, favourable=pays, subtitle=subtitle, remark=remark)
