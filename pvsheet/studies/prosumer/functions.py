"""The PV_* functions of `prosumer`: a group A bill, periods, sharing and self-consumption."""

from functools import partial

import numpy as np

from pvsheet.core.errors import Refusal
from pvsheet.core.text import Text
from pvsheet.functions.registry import Param, register
from pvsheet.models import solar
from pvsheet.models.arrays import Array, floats
from pvsheet.models.billing.bill import bill
from pvsheet.models.billing.demand import Demand
from pvsheet.models.billing.periods import Room, offset
from pvsheet.models.billing.sharing import Sharing, share_credits
from pvsheet.models.billing.tariff import Rules, Tariff
from pvsheet.models.billing.taxes import Icms, Taxes
from pvsheet.models.self_consumption import MeanDay, spread_of_days, sun_by_hour
from pvsheet.shared.grid_tied.functions import FLAG_PARAM, ICMS_PARAM
from pvsheet.shared.site.notices import TOO_SUNNY
from pvsheet.studies.prosumer.inputs import ProsumerInputs as Inputs

_LENGTHS = Text("{key} precisa de {count} valores.", "{key} needs {count} values.")
_TOO_MANY = Text(
    "compensated_kwh passa de grid_kwh em algum horário.",
    "compensated_kwh is above grid_kwh in some period.",
)
_SHARES = Text("as parcelas (shares) somam mais de 100%.", "the shares add up to more than 100%.")
_NO_LOAD = Text("hourly_load não pode ser todo zero.", "hourly_load cannot be all zero.")
_BY_PERIOD = Text(": fora de ponta, depois ponta", ": off-peak, then peak")


_series = partial(Param, minimum=0, shape="series")


def _of_length(count: int, pad: bool = False, **series: Array | None) -> list[Array]:
    """A range's trailing blanks are dropped as it is read; `pad` takes them for zeros."""
    found = []
    for key, values in series.items():
        given = np.zeros(0) if values is None else values
        if len(given) > count or (len(given) < count and not pad):
            raise Refusal(_LENGTHS.format(key=key, count=count))
        found.append(np.pad(given, (0, count - len(given))))
    return found


@register(
    Text(
        "A conta de um mês no grupo A, em R$, com os tributos de hoje e sem iluminação pública.",
        "One month's group A bill in R$, under today's taxes and without the lighting fee.",
    ),
    _series("grid_kwh", Text("Energia da rede", "Energy from the grid") + _BY_PERIOD, unit="kWh"),
    _series("te", Text("TE", "TE") + _BY_PERIOD, unit="R$/kWh", maximum=5),
    _series("tusd", Text("TUSD", "TUSD") + _BY_PERIOD, unit="R$/kWh", maximum=8),
    _series(
        "demand_kw",
        Text("Demanda medida; na azul, duas", "Measured demand; under azul, two") + _BY_PERIOD,
        unit="kW",
    ),
    _series("contracted_kw", Text("Demanda contratada de cada", "Each one's contract"), unit="kW"),
    _series(
        "demand_tariff",
        Text("Tarifa de cada demanda", "Each one's tariff"),
        unit="R$/kW",
        maximum=500,
    ),
    FLAG_PARAM,
    ICMS_PARAM,
    Param("pis_cofins", Text("PIS + COFINS", "PIS + COFINS"), "rate", minimum=0, maximum=0.4),
    _series(
        "compensated_kwh", Text("Energia compensada", "Compensated energy") + _BY_PERIOD, unit="kWh"
    ),
    _series(
        "fio_b_charge",
        Text("Fio B cobrado", "Fio B charged") + _BY_PERIOD,
        unit="R$/kWh",
        maximum=8,
    ),
    Param(
        "injection_kw",
        Text("Demanda de injeção medida", "Measured injection demand"),
        unit="kW",
        minimum=0,
    ),
    *map(Param.like, (Inputs.contracted_injection_kw, Inputs.tusdg, Inputs.icms_on_compensated)),
    *map(Param.like, (Inputs.icms_on_tusdg, Inputs.federal_in_credits_icms)),
)
def pv_bill_group_a(
    grid_kwh: Array,
    te: Array,
    tusd: Array,
    demand_kw: Array,
    contracted_kw: Array,
    demand_tariff: Array,
    flag: float,
    icms: float,
    pis_cofins: float,
    compensated_kwh: Array | None = None,
    fio_b_charge: Array | None = None,
    injection_kw: float = 0.0,
    contracted_injection_kw: float = 0.0,
    tusdg: float = 0.0,
    icms_on_compensated: str = "none",
    icms_on_tusdg: bool = True,
    federal_in_credits_icms: bool = True,
) -> Array:
    def by_period(count: int, pad: bool = False, **series: Array | None) -> list[Array]:
        return [values.reshape(1, 1, -1, 1) for values in _of_length(count, pad, **series)]

    energy_price, network_price = by_period(2, te=te, tusd=tusd)
    grid, compensated, charge = by_period(
        2, True, grid_kwh=grid_kwh, compensated_kwh=compensated_kwh, fio_b_charge=fio_b_charge
    )
    if (compensated > grid * (1 + 1e-9)).any():
        raise Refusal(_TOO_MANY)
    measured, contracted, price = by_period(
        min(len(demand_tariff), 2),
        demand_kw=demand_kw,
        contracted_kw=contracted_kw,
        demand_tariff=demand_tariff,
    )
    demand = Demand(
        measured_kw=measured,
        contracted_kw=contracted,
        tariff=price,
        injected_kw=injection_kw,
        contracted_injection_kw=contracted_injection_kw,
        tusdg=tusdg,
    )
    tariff = Tariff(
        te=energy_price, tusd=network_price, flag_surcharge=floats(flag), minimum_kwh=floats(0)
    )
    rules = Rules(
        icms_on_compensated=icms_on_compensated,
        icms_on_tusdg=icms_on_tusdg,
        federal_in_credits_icms=federal_in_credits_icms,
    )
    taxes = Taxes(icms=Icms((floats(icms),)), pis=floats(pis_cofins))
    return bill(tariff, rules, taxes, grid, compensated, charge, demand).total.ravel()[0]


@register(
    Text(
        "Uma linha por horário: kWh compensados, sobra da injeção e créditos que restam.",
        "A row a period: compensated kWh, surplus of the injection, and credits left.",
    ),
    _series(
        "grid_kwh", Text("Energia da rede em cada horário", "Each period's grid energy"), unit="kWh"
    ),
    _series("injected_kwh", Text("Injeção em cada horário", "Each period's injection"), unit="kWh"),
    _series(
        "te",
        Text("TE Energia de cada horário", "Each period's TE Energia"),
        unit="R$/kWh",
        maximum=5,
    ),
    _series("credit_kwh", Text("Créditos de cada horário", "Each period's credits"), unit="kWh"),
    returns_array=True,
)
def pv_compensate(
    grid_kwh: Array, injected_kwh: Array, te: Array, credit_kwh: Array | None = None
) -> Array:
    given = _of_length(
        len(te), True, grid_kwh=grid_kwh, injected_kwh=injected_kwh, credit_kwh=credit_kwh
    )
    order = np.argsort(te, kind="stable")
    grid, injected, bank = (values[order] for values in given)
    found = offset(grid, floats(np.inf), np.ones(len(te)), te[order], injected, bank)
    return np.column_stack(found)[order.argsort()]


@register(
    Text(
        "Uma linha por unidade, num mês: kWh recebidos, compensados e guardados.",
        "A row a unit, for one month: kWh received, compensated and banked.",
    ),
    Param(
        "surplus_kwh", Text("Sobra da geradora", "The generator's surplus"), unit="kWh", minimum=0
    ),
    _series(
        "compensable_kwh",
        Text("O que cada unidade pode compensar", "What each unit can compensate"),
        unit="kWh",
    ),
    Param(
        "shares",
        Text("Parcelas; em branco, por prioridade", "Shares; blank for priority"),
        "rate",
        minimum=0,
        maximum=1,
        shape="series",
    ),
    returns_array=True,
)
def pv_share_credits(
    surplus_kwh: float, compensable_kwh: Array, shares: Array | None = None
) -> Array:
    count, percent = len(compensable_kwh), None
    if shares is not None:
        if shares.sum() > 1 + 1e-9:
            raise Refusal(_SHARES)
        percent = np.append(0, _of_length(count, True, shares=shares)[0])[None]
    wanted = np.append(0, compensable_kwh).reshape(1, -1, 1, 1)
    ones = np.ones(wanted.shape)
    room = Room(kwh=wanted, budget=np.inf * ones, cost=ones, value=ones)
    sharing = Sharing(
        shares=percent,
        banking_unit=1 + int(compensable_kwh.argmax()),
        receiving_period=np.zeros((count + 1, 1), int),
    )
    found = share_credits(np.full((1, 1, 1, 1), surplus_kwh), room, sharing, life=1)
    assert found.received is not None
    return np.column_stack(
        [kwh.ravel()[1:] for kwh in (found.received, found.compensated, found.bank)]
    )


@register(
    Text(
        "Os kWh de cada mês que são usados na hora, pelo dia médio.",
        "Each month's kWh that are used on the spot, from its mean day.",
    ),
    Param("generation_kwh", Text("Geração", "Generation"), unit="kWh", minimum=0, shape="months"),
    Param.like(Inputs.consumption_kwh, shape="months"),
    Param.like(Inputs.hourly_load, shape="series"),
    Param.like(Inputs.latitude),
    Param.like(Inputs.longitude),
    Param.like(Inputs.irradiation, key="horizontal", shape="months"),
    *map(Param.like, (Inputs.tilt, Inputs.azimuth, Inputs.utc_offset)),
    shaped_like="generation_kwh",
)
def pv_self_consumption(
    generation_kwh: Array,
    consumption_kwh: Array,
    hourly_load: Array,
    latitude: float,
    longitude: float,
    horizontal: Array,
    tilt: float | None = None,
    azimuth: float | None = None,
    utc_offset: float = -3.0,
) -> Array:
    (weights,) = _of_length(24, hourly_load=hourly_load)
    if not weights.any():
        raise Refusal(_NO_LOAD)
    clearness = horizontal / solar.extraterrestrial(latitude)
    if (clearness > 1).any():
        raise Refusal(TOO_SUNNY())
    slope = solar.usual_tilt(latitude) if tilt is None else tilt
    facing = solar.equator_azimuth(latitude) if azimuth is None else azimuth
    sun = sun_by_hour(latitude, longitude - 15 * utc_offset, slope, facing, clearness)
    day = MeanDay(sun=sun, load=weights / weights.sum(), spread=spread_of_days(clearness))
    return day.direct_use(generation_kwh, consumption_kwh)
