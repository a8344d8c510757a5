"""The words that the verdicts of both studies off the grid share."""

from pvsheet.core.fields import NO_TEXT
from pvsheet.core.text import Text
from pvsheet.layout.verdict import Term, given, in_use, joined, output, say, when
from pvsheet.models.sizing import LARGEST_HOME_KWH

_PRICE = Text(
    "R$ {price}{each}, instalado e com frete", "R$ {price}{each}, installed and delivered"
)
_BANKS = Text(
    " As baterias formam {banks} bancos, cada um com seu inversor, unidos no lado CA.",
    " The batteries make {banks} banks, each with its own inverter, joined on the AC side.",
)
_NEW_GENERATOR = Text(
    " O diesel comparado é um conjunto novo, e não um gerador que você já tenha.",
    " The diesel option is a new set, not a generator that you already own.",
)
# REN 1.000/2021, arts. 104 and 515, and Decree 11.628/2023.
_FREE_CONNECTION = Text(
    " Antes de comprar, consulte a distribuidora: uma casa sem luz pode ter direito à ligação "
    "gratuita, por rede ou sistema solar (Luz para Todos).",
    " Before you buy, ask the distributor: a home without power may be owed a free connection, by "
    "line or solar system (Luz para Todos).",
)
BANKS = when(output("battery_banks") > 1, say(_BANKS, banks=output("battery_banks")))


def installed_price(each: Term | Text = NO_TEXT) -> Term:
    """Word the one price that a verdict gives, which is also the first sheet's."""
    return say(_PRICE, price=output("initial_cost").fixed(), each=each)


def other_options() -> Term:
    """Say what the comparison leaves out: a generator already owned, and a home's free supply."""
    load = in_use("daily_load_kwh")
    is_a_home = (load > 0) & ~(load > LARGEST_HOME_KWH)
    in_brazil = in_use("state").is_given()
    return joined(
        when(given("generator_price") > 0, _NEW_GENERATOR),
        when(is_a_home & in_brazil, _FREE_CONNECTION),
    )
