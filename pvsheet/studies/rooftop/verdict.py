"""The `rooftop` study's answer in words."""

from pvsheet.core.text import Text
from pvsheet.layout.verdict import Term, choice, given, in_use, output, raised, say, when
from pvsheet.shared.net_metering.load import FARM
from pvsheet.shared.net_metering.verdict import SUBSCRIPTION_SAYS, SUBSCRIPTION_WINS, net_metered
from pvsheet.studies.rooftop.notices import LARGE_CONSUMPTION, TOO_LARGE

_SUBTITLE = Text(
    "{city} · {distributor} · {tariff} · {energy} kWh por kWp ao ano · valores de hoje, à vista",
    "{city} · {distributor} · {tariff} · {energy} kWh a year for each kWp · today's money, in cash",
)
_TODAY = Text(
    "tarifa de R$ {today}/kWh com os tributos de hoje", "tariff R$ {today}/kWh with today's taxes"
)
_FIRST_YEAR = Text(" e R$ {then} no 1º ano", " and R$ {then} in year 1")
_LARGEST_MINIMUM = 100  # kWh
_IRRIGATION = Text(
    " Isso só vale se nada do consumo for irrigação com desconto, que este cálculo não cobre.",
    " That holds only if none of the load is irrigation at a discount, which this does not cover.",
)
_GROUP_A = Text(
    " Isso só vale se a conta não cobra demanda, em kW (grupo A), o que este cálculo não cobre.",
    " That holds only if the bill has no charge for demand, in kW (group A), which this does not "
    "cover.",
)
_MINIGENERATION = Text(
    " Isso supõe as regras de até 75 kW, e este sistema passa disso.",
    " That supposes the rules for up to 75 kW, and this system is larger.",
)
_BUILDS = output("size_kwp") > 0
_IS_A_FARM = in_use("load_shape").equals(choice("load_shape", FARM.value))


def _tariff() -> Term:
    """The verdict's bill has the first year's taxes, so the price that gives it is named too."""
    today, kwh = output("final_tariff"), output("monthly", "consumption_kwh").total() / 12
    then = (output("bill_before") - given("lighting_fee")) / kwh
    is_kwh_times_price = (
        (kwh > _LARGEST_MINIMUM)
        & in_use("existing_kwp").equals(0)
        & in_use("social_tariff").equals(choice("social_tariff", "no"))
    )
    differs = is_kwh_times_price & (abs(then - today) > 0.01)
    both = say(_TODAY + _FIRST_YEAR, today=today.fixed(2), then=then.fixed(2))
    return when(differs, both, say(_TODAY, today=today.fixed(2)))


VERDICT = net_metered(
    say(
        _SUBTITLE,
        city=in_use("city"),
        distributor=in_use("distributor"),
        tariff=_tariff(),
        energy=output("specific_yield").fixed(),
    ),
    [
        (_BUILDS & _IS_A_FARM, _IRRIGATION),
        (_BUILDS & raised(TOO_LARGE.key), _MINIGENERATION),
        (_BUILDS & raised(LARGE_CONSUMPTION.key), _GROUP_A),
        (SUBSCRIPTION_WINS, SUBSCRIPTION_SAYS),
    ],
)
