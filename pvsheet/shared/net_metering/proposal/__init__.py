"""The proposal that an installer sends for a net-metered system, worded once for sheet and PDF.

It reads only inputs and results that a client may see.
"""

from collections.abc import Sequence

from pvsheet.core.fields import NO_TEXT
from pvsheet.layout.document import Proposal, Words
from pvsheet.layout.verdict import in_use
from pvsheet.shared.net_metering.proposal import offer, system, terms
from pvsheet.shared.net_metering.proposal_inputs import COLOURS
from pvsheet.study.declare import Study


def net_metered_proposal(
    study: Study,
    *,
    of_the_bills: Words = NO_TEXT,
    of_the_tariff: Words = NO_TEXT,
    equipment: Sequence[Sequence[Words]] = (),
    extras: terms.Extras | None = None,
    of_later_spending: Words = NO_TEXT,
    without_modules: Sequence[offer.Tile] = (),
) -> Proposal:
    """A study may add words on the bills, the tariff and later spending, equipment, and costs.

    The tiles `without_modules` take the place of the size and the generation where those are zero.
    """
    faces = next(table.rows for table in study.output_tables if table.key == "roof_layout")
    return Proposal(
        pages=[
            offer.page(of_the_bills, without_modules),
            system.page(faces, equipment, of_the_tariff, of_later_spending),
            terms.page(extras or terms.Extras()),
        ],
        colour=in_use("brand_colour"),
        colours=COLOURS,
    )
