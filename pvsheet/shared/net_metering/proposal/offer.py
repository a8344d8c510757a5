"""The proposal's first page: who offers what to whom, the bill before and after, and the return."""

from collections.abc import Sequence
from typing import TypeAlias

from pvsheet.core.text import Text
from pvsheet.layout import document
from pvsheet.layout.document import Block, Words
from pvsheet.layout.style import SUN
from pvsheet.layout.verdict import VERDICT_SAID, Term, given, in_use, joined, output, say, when
from pvsheet.shared.grid_tied import outputs as results
from pvsheet.shared.net_metering.proposal.phrases import (
    BUILDS,
    NONE,
    PALE_BAR,
    figure,
    reais,
    typed,
)
from pvsheet.shared.net_metering.proposal.reservations import ANY_RESERVATION
from pvsheet.study.declare import Chart, Series

Tile: TypeAlias = tuple[Words, Term]

_BILLS = Text(
    "No 1º ano, a conta média vai de {before} para {after} por mês. Ela não chega a zero: ficam a "
    "energia que ainda for comprada, as cobranças fixas, o uso da rede e alguns tributos.",
    "In year 1 the mean bill goes from {before} to {after} a month. It does not reach zero: any "
    "energy still bought, the fixed charges, the use of the network and some taxes remain.",
)
_SEE_RESERVATIONS = Text(" Leia as ressalvas, adiante.", " Read the reservations further on.")
_BILL_CHART = Chart(
    Text("Conta de luz em cada mês do 1º ano (R$)", "The bill in each month of year 1 (R$)"),
    tuple(Series("monthly", "month", key, "columns") for key in ("bill_before", "bill_after")),
    colours=(PALE_BAR, SUN),
)
_CASH_CHART = Chart(
    Text(
        "Economia acumulada menos os gastos, por ano (R$ de hoje, com desconto de juros)",
        "Savings so far less all spending, by year (today's R$, discounted)",
    ),
    (Series("yearly", "year", "balance"),),
    colours=(SUN,),
)


def page(of_the_bills: Words, without_modules: Sequence[Tile]) -> list[Block]:
    bills = say(_BILLS, before=reais(output("bill_before")), after=reais(output("bill_after")))
    return [
        _letterhead(),
        _client(),
        document.Finding(joined(VERDICT_SAID, when(ANY_RESERVATION, _SEE_RESERVATIONS))),
        _system_tiles(without_modules),
        document.Heading(Text("A sua conta de luz", "Your electricity bill")),
        document.Paragraph(joined(bills, of_the_bills), lines=3),
        document.Figure(_BILL_CHART, 150),
        document.Heading(Text("O retorno, pagando à vista", "The return, paying cash")),
        _return_tiles(),
        document.Figure(_CASH_CHART, 140),
    ]


def _letterhead() -> document.Letterhead:
    day, number = given("proposal_date"), given("proposal_number")
    return document.Letterhead(
        sender=typed("installer_name"),
        details=(typed("installer_contact"), typed("installer_registration")),
        title=Text("Proposta de energia solar", "Solar energy proposal"),
        reference=joined(
            typed("proposal_number", Text("Nº {text}", "No. {text}")),
            when(number.is_given() & day.is_given(), Text(" · ", " · ")),
            when(day.is_given(), day.as_date()),
        ),
    )


def _client() -> document.Rows:
    address, town = given("client_address"), in_use("city")
    place = joined(
        typed("client_address"),
        when(address.is_given() & town.is_given(), Text(", ", ", ")),
        when(town.is_given(), town),
    )
    return document.Rows(
        [
            (
                when(given("client_name").is_given(), Text("Cliente", "Client")),
                typed("client_name"),
            ),
            (when(address.is_given() | town.is_given(), Text("Local", "Site")), place),
        ],
        spans=(3, document.COLUMNS - 3),
    )


def _system_tiles(without_modules: Sequence[Tile]) -> document.Tiles:
    tiles: list[Tile] = [
        (results.SIZE.label, figure(output("size_kwp"), 2, "{n} kWp")),
        (
            Text("Geração média por mês", "Mean generation a month"),
            figure(output("mean_generation_kwh"), 0, "{n} kWh"),
        ),
        (results.INVESTMENT.label, reais(output("investment"))),
        (results.FIRST_YEAR_SAVINGS.label, reais(output("first_year_savings"))),
    ]
    for place, (label, value) in enumerate(without_modules):
        tiles[place] = when(BUILDS, tiles[place][0], label), when(BUILDS, tiles[place][1], value)
    return document.Tiles(tiles)


def _return_tiles() -> document.Tiles:
    years, never = Text("{n} anos", "{n} years"), Text("não se paga", "never")
    return document.Tiles(
        [
            (
                Text("Paga-se, com juros, em", "Pays back, with interest, in"),
                figure(output("discounted_payback"), 1, years, never),
            ),
            (
                Text("Rende acima da inflação", "Return above inflation"),
                when(
                    output("irr").is_number(),
                    figure(output("irr") * 100, 1, Text("{n}% ao ano", "{n}% a year")),
                    figure(output("irr"), 1),
                ),
            ),
            (results.NPV.label, reais(output("npv"))),
            (
                Text("Ganho prudente (P90)", "Prudent gain (P90)"),
                when(BUILDS, reais(output("npv_p90")), NONE),
            ),
        ]
    )
