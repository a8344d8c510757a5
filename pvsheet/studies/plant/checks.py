"""When the plant study raises each of its warnings."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pvsheet.core.fields import NO_TEXT
from pvsheet.core.notices import Message
from pvsheet.core.text import Text, join
from pvsheet.models import nbi
from pvsheet.shared.hourly.tables import HOURLY_WEATHER
from pvsheet.shared.site.notices import WEAK_SUN
from pvsheet.studies.plant import notices, sites
from pvsheet.studies.plant.appraisal import BUILDABLE, CHOSEN, Appraisal
from pvsheet.studies.plant.curtailment import Cut
from pvsheet.studies.plant.examples import THESIS_PV_COST, THESIS_WIND_COST
from pvsheet.studies.plant.inputs import Inputs
from pvsheet.studies.plant.measured_tables import BRAZIL, SEASONS_KM
from pvsheet.studies.plant.output_tables import MIX_NAMES
from pvsheet.studies.plant.resource import ASSUMED_LATITUDE

_RESPONSES = (Text("da densidade", "of the density"), Text("do LCOE", "of the LCOE"))
_ENERGY_TOLERANCE = 0.02
_FARMS_TOLERANCE = 0.15  # neighbouring farms often differ from one another by as much
_LOW_MAST = 0.5  # of the hub's height


class SiteWarning(NamedTuple):
    full: Message
    short: Text  # for the ranking; blank where the warning does not bear on the site's result


def site_warnings(appraisal: Appraisal) -> Iterator[SiteWarning]:
    site, given = appraisal.site, appraisal.assumptions.given
    if site.row.get("latitude") is None and appraisal.uses_hours:
        words = notices.NO_LATITUDE(site=site.name, latitude=ASSUMED_LATITUDE)
        yield SiteWarning(words, Text("sem latitude", "no latitude"))
    if caution := site.row.get("sun_caution"):
        yield SiteWarning(WEAK_SUN[caution](), Text("sol incerto", "uncertain sun"))
    if appraisal.calm:
        unknown = site.row["height"] is None
        words = notices.NO_WIND_GIVEN() if unknown else notices.CALM(site=site.name)
        yield SiteWarning(words, Text("sem vento", "no wind"))
    elif appraisal.by_frontier:
        yield from _frontier_warnings(appraisal)

    # Under the frontier's rule every mix is on offer; otherwise only the one to build.
    revenues, limit = (
        appraisal.revenues[: None if appraisal.by_frontier else 1],
        given.revenue_limit,
    )
    if (over := np.flatnonzero(revenues > limit)).size:
        mixes = join(", ", [MIX_NAMES[mix] for mix in over])
        short = Text("receita acima do limite", "revenue over the limit")
        yield SiteWarning(notices.OVER_LIMIT(limit=limit / 1e6, mixes=mixes), short)


def _frontier_warnings(appraisal: Appraisal) -> Iterator[SiteWarning]:
    name = appraisal.site.name
    if appraisal.frontier is None:
        wind = round(100 * appraisal.shares[CHOSEN, 0])
        yield SiteWarning(
            notices.NO_CONFLICT(site=name, wind=wind), Text("sem conflito", "no conflict")
        )
    elif failed := int(np.sum(appraisal.frontier.status == nbi.FAILED)):
        yield SiteWarning(
            notices.FAILED(count=failed), Text("pesos sem solução", "unsolved weights")
        )

    in_use = appraisal.uses_fits and appraisal.frontier is not None
    for fit, response in zip(appraisal.fits, _RESPONSES, strict=False):
        if not fit.accepted:
            if np.isnan(fit.adjusted_r2):
                words = notices.UNJUDGED_FIT(response=response)
            else:
                words = notices.POOR_FIT(response=response, r2=round(100 * fit.adjusted_r2, 1))
            if in_use:
                yield SiteWarning(words + notices.FIT_IN_USE, Text("ajuste fraco", "poor fit"))
            elif not appraisal.uses_fits:
                yield SiteWarning(words + notices.FIT_UNUSED, NO_TEXT)
    if abs(appraisal.energy_excess) > _ENERGY_TOLERANCE:
        signed = f"{100 * appraisal.energy_excess:+.1f}"
        gap = Text(signed.replace(".", ","), signed)
        yield SiteWarning(
            notices.FITTED_ENERGY_OFF(gap=gap), Text("energia ", "energy ") + gap + "%"
        )


def _resource_warnings(appraisal: Appraisal) -> Iterator[Message]:
    site, assumptions = appraisal.site, appraisal.assumptions
    given, hub = assumptions.given, assumptions.installed.hub_height
    if site.name.endswith(sites.MEASURED):
        yield notices.FROM_FILE()
    if not appraisal.calm and site.row["height"] < _LOW_MAST * hub:
        speed = round(float(site.hub_speed(assumptions.installed).mean()), 1)
        yield notices.LOW_WIND(height=site.row["height"], hub=hub, speed=speed)
    if not appraisal.calm:
        yield from _farm_warnings(appraisal)
    if given.pv_method != "hourly" and (given.mounting != "fixed" or given.dc_ac_ratio > 1):
        yield notices.MONTHLY_PV()

    limit = assumptions.economics.connection_mw
    larger = float(appraisal.shares[BUILDABLE].max() * given.capacity_mw)
    if larger > limit * (1 + 1e-9):
        yield notices.SMALL_CONNECTION(source=round(larger, 1), limit=round(limit, 1))
    if limit > given.capacity_mw:
        yield notices.IDLE_CONNECTION()
    timed = site.has_measured_wind or given.wind_timing != "even"
    if appraisal.uses_hours and not (timed or appraisal.calm):
        yield notices.UNKNOWN_TIMING()


def _farm_warnings(appraisal: Appraisal) -> Iterator[Message]:
    site, farms = appraisal.site, appraisal.site.farms
    if farms.capacity_factor is not None:
        gap = float(appraisal.capacity_factors[0] / farms.capacity_factor - 1)
        if abs(gap) > _FARMS_TOLERANCE:
            notice = notices.ABOVE_FARMS if gap > 0 else notices.BELOW_FARMS
            yield notice(gap=round(100 * abs(gap)))
    if site.needs_seasons and not site.has_measured_wind:
        if farms.for_seasons:
            yield notices.SEASONS_OF_FARMS(km=math.ceil(farms.for_seasons[-1]["distance_km"]))
        else:
            yield notices.NO_SEASONS(km=SEASONS_KM)


def _origin(cut: Cut) -> Text:
    if cut.mean_of is None:
        return Text("valor seu", "your figure")
    if cut.mean_of == BRAZIL:
        return Text("média do Brasil", "Brazil's mean")
    return Text("média de {state}", "{state}'s mean").format(state=cut.mean_of)


def _curtailment_warning(wind: Cut, pv: Cut) -> Message:
    return notices.AVERAGE_CUTS(
        wind=round(100 * wind.share),
        wind_from=_origin(wind),
        pv=round(100 * pv.share),
        pv_from=_origin(pv),
    )


def assumption_warnings(appraisal: Appraisal) -> Iterator[Message]:
    """These are raised once, and not for each site of the ranking."""
    yield from _resource_warnings(appraisal)
    assumptions = appraisal.assumptions
    given, rated = assumptions.given, float(assumptions.installed.turbine.rated_mw)
    if given.weight is not None and not appraisal.by_frontier:
        yield notices.UNUSED_WEIGHT()
    if rated > given.capacity_mw and not appraisal.calm:
        yield notices.NO_TURBINE_FITS(rated=rated, capacity=given.capacity_mw)
    loans = (
        (given.wind_loan_share, given.wind_loan_years),
        (given.pv_loan_share, given.pv_loan_years),
    )
    terms = [years for borrowed, years in loans if borrowed]
    if max(terms, default=0) > given.horizon_years:
        yield notices.LONG_LOAN()
    for share in assumptions.fleets:
        if assumptions.design_point(share) is None:
            yield notices.UNUSED_FLEET(share=100.0 * share)
    if any(cut.mean_of for cut in appraisal.cuts):
        yield _curtailment_warning(*appraisal.cuts)
    if given.wind_cost == THESIS_WIND_COST or given.pv_cost == THESIS_PV_COST:
        yield notices.OLD_COSTS()
    elif given.wind_cost == Inputs.wind_cost.default or given.pv_cost == Inputs.pv_cost.default:
        yield notices.PLANNING_COSTS()
    if given.site and given.latitude is not None and not assumptions.tables[HOURLY_WEATHER.key]:
        yield notices.SITE_UNUSED(name=given.site)
