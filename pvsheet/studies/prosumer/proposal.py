"""The proposal that an installer makes from the `prosumer` study."""

from pvsheet.core.text import Text
from pvsheet.layout.verdict import choice, counted, given, in_use, joined, output, say, when
from pvsheet.shared.net_metering.proposal import net_metered_proposal
from pvsheet.shared.net_metering.proposal.phrases import BUILDS, NONE, figure, percent
from pvsheet.shared.net_metering.proposal.terms import Extras
from pvsheet.studies.prosumer import STUDY
from pvsheet.study.units import YEARS

_UNITS = output("by_unit", "bill_before").count() - 1  # several units end with their total
_OVER_UNITS = Text(" Os valores somam {count} unidades.", " The amounts add up {count} units.")
_TO_THE_INVESTOR = Text(
    " A economia e o retorno são os do investidor.",
    " The savings and the return are the investor's.",
)
_OFF_PEAK = Text(", modalidade {modality}, fora de ponta", ", {modality} modality, off-peak")
_HAS_BATTERY = given("battery_kwh") > 0
_BATTERY = (
    when(_HAS_BATTERY, Text("Bateria", "Battery")),
    figure(given("battery_kwh"), 1, Text("{n} kWh de capacidade", "{n} kWh of capacity")),
    NONE,
    figure(in_use("battery_kw"), 1, "{n} kW"),
)
_NEW_BATTERY = say(
    Text(
        "Bateria nova, por {share} do preço dela, a cada {life}. ",
        "A new battery, at {share} of its price, every {life}. ",
    ),
    share=percent("battery_replacement_share"),
    life=counted(given("battery_life_years"), YEARS),
)
_SOLD = when(BUILDS, in_use("project_cost"), 0) + when(_HAS_BATTERY, in_use("battery_cost"), 0)

PROPOSAL = net_metered_proposal(
    STUDY,
    of_the_bills=joined(
        when(_UNITS > 1, say(_OVER_UNITS, count=_UNITS)),
        when(in_use("viewpoint").equals(choice("viewpoint", "investor")), _TO_THE_INVESTOR),
    ),
    of_the_tariff=when(
        ~in_use("modality").equals(choice("modality", "conventional")),
        say(_OFF_PEAK, modality=in_use("modality")),
    ),
    equipment=[_BATTERY],
    of_later_spending=when(_HAS_BATTERY, _NEW_BATTERY),
    without_modules=[
        (Text("Bateria", "Battery"), figure(given("battery_kwh"), 1, "{n} kWh")),
        (
            Text("Num apagão, em média", "In a blackout, on average"),
            figure(output("backup_hours"), 1, "{n} h"),
        ),
    ],
    extras=Extras(
        works=output("investment") - _SOLD,
        at_list_price=_HAS_BATTERY & ~given("battery_cost").is_given(),
    ),
)
