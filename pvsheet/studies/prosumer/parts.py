"""Whether each part of a design earns its own price, and what a battery gives in a blackout."""

import numpy as np

from pvsheet.models.behind_meter import Hours
from pvsheet.studies.prosumer import notices
from pvsheet.studies.prosumer.designs import NO_DESIGN, Designs
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs
from pvsheet.studies.prosumer.project import Project
from pvsheet.study.run import BatchResult

_WORTH_SAYING = 1.0  # R$ at present value


def report_parts(
    project: Project, design: Designs, npv: float, hours: Hours, outcome: BatchResult
) -> None:
    """A part is worth what the NPV would lose without it."""
    worth: dict[str, float] = {}
    if design.battery_kwh[0]:
        worth["battery"] = npv
        if design.size_kwp[0]:
            battery_alone = NO_DESIGN.with_battery(design.battery_kwh, design.battery_cost)
            worth["battery"] = npv - project.npv(design.with_battery(0, 0))[0]
            worth["solar"] = npv - project.npv(battery_alone)[0]
        _report_backup(project, design, hours, worth["battery"], outcome)
    elif project.given.essential_kw:
        outcome.flag(notices.NO_BACKUP)
    outcome.outputs |= {f"{part}_npv": np.array([brl]) for part, brl in worth.items()}
    reservations = [part for part, brl in worth.items() if brl < -_WORTH_SAYING]
    if project.has_group_a_load or project.must_leave_group_b(design):
        reservations.insert(0, "group_a")
    if any(unit.may_irrigate for unit in (project.generating_unit, *project.receivers)):
        reservations.insert(0, "irrigation")
    outcome.outputs["reservation"] = np.array([*reservations, ""][:1])


def _report_backup(
    project: Project, design: Designs, hours: Hours, battery_npv: float, outcome: BatchResult
) -> None:
    """The grid may fail in any hour of the first year, and the sun then gives nothing."""
    given, supply = project.given, project.supply
    essential_kw = given.essential_kw or project.generating_unit.load.kw.mean()
    if not essential_kw:
        return
    outcome.use(Inputs.essential_kw, np.array([essential_kw]))
    usable, power = given.battery_kwh * given.battery_depth, design.battery_kwh[0] * supply.c_rate
    # A battery that has no other work stays full.
    stored = supply.reserve * usable + hours.stored if hours.charged.any() else np.array(usable)
    lasting = stored / essential_kw * (essential_kw <= power)
    outcome.flag(notices.BATTERY_TOO_WEAK, essential_kw > power, kw=round(float(power), 2))
    a_real_a_month = project.discounting.present_value(np.ones((1, 12 * given.horizon_years)))
    outcome.outputs |= {
        "backup_hours": np.array([lasting.mean()]),
        "least_backup_hours": np.array([lasting.min()]),
        "backup_cost": max(-battery_npv, 0) / a_real_a_month,
    }
