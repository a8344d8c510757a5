"""The cases in which `tests/input_trials.py` changes each input, to see that it is used.

A case is laid over its study's defaults, and may name tables as well as inputs.
"""

from datetime import date

from pvsheet.shared.net_metering.proposal_inputs import ProposalInputs

# Every input is tried here. `hybrid` simulates each design by the hour, so it is given few.
USUAL = {
    "rooftop": {"start_date": date(2027, 1, 1)},
    "prosumer": {"start_date": date(2027, 1, 1)},
    "hybrid": {
        **{"wind_speed": 6, "turbine": "400 W", "max_turbines": 1, "panel": "340 Wp"},
        **{"battery": "Pb 12 V 220 Ah", "backup_kw": 0, "diesel_supply": "batteries"},
    },
}

_COORDINATES = {"latitude longitude": {"latitude": -9.4, "longitude": -40.5}}
_GRID_TIED = _COORDINATES | {
    "state": {"latitude": -9.4, "longitude": -40.5, "state": "BA"},
    "promise_tolerance": {
        "quotes": [{"name": "A", "size_kwp": 4, "price": 12_000, "generation": 650}],
        "promise_tolerance": 0.5,
    },
    "always_tax_minimum": {"distributor": "Cemig", "city": "Montes Claros-MG"},
    "existing_kwp existing_regime existing_age_years credit_balance_kwh": {
        "existing_kwp": 2,
        "credit_balance_kwh": 900,
    },
    "grid_kwh existing_injected_kwh": {"grid_kwh": 400, "existing_injected_kwh": 150},
    "promised_kwh": {
        "measured": [{"month": date(2026, 3, 1), "kwh": 400}],
        "size_kwp": 4,
        "promised_kwh": 500,
    },
    "added_kwh added_when": {"added_kwh": 200},
    "last_bill_tariff": {"last_bill_kwh": 450, "last_bill_brl": 480, "last_bill_tariff": 0.7},
    "max_size_kwp": {"max_size_kwp": 2},
    "inverter_kw": {"inverter_kw": 2},
    "module_model inverter_model inverter_count modules_per_string coldest_cell hottest_cell": {
        "module_model": "Demo 550 Wp",
        "inverter_model": "Demo 3 kW",
    },
    "credit_months": {"size_kwp": 4.4, "credit_months": 2},
    "gd1_until_year": {"regime": "gd1", "gd1_until_year": 2035},
    "last_bill_kwh last_bill_brl": {"last_bill_kwh": 450, "last_bill_brl": 480},
}
_SHOP = {"load_shape": "shop", "consumption_kwh": 12_000, "demand_kw": 50, "size_kwp": 55}
_AZUL = _SHOP | {"modality": "azul", "peak_demand_kw": 35}
_UNITS = [
    {"name": name, "consumption_kwh": kwh, "connection": "two", "share": 0.5}
    for name, kwh in (("Shop", 400), ("Flat", 120))
]

# An input that counts only in some cases needs one of them here, laid over the usual case. It is
# tried first where its key is named, then in the usual case, and then in its study's other cases.
SPECIAL = {
    "rooftop": _GRID_TIED,
    "prosumer": _GRID_TIED
    | {
        "sharing": {"units": _UNITS, "size_kwp": 7},
        "gd3_extra transition_until_year": {"regime": "gd3", "transition_until_year": 2030},
        "battery_kwh battery_cost battery_use battery_kw battery_depth battery_efficiency "
        "battery_fade battery_life_years battery_replacement_share": {"battery_kwh": 5},
        "export_limit_kw": {"export_limit_kw": 0},
        "peak_start_hour te_peak tusd_peak fio_b_peak te_intermediate tusd_intermediate "
        "peak_credit_ratio peak_kwh intermediate_kwh": {"modality": "branca"},
        "contracted_kw contracted_peak_kw demand_tariff peak_demand_tariff meter_loss demand_kw "
        "peak_demand_kw": _AZUL,
        "tusdg contracted_injection_kw icms_on_tusdg": _AZUL | {"size_kwp": 120},
        "federal_in_credits_icms": _AZUL | {"icms_on_compensated": "tusd"},
        "essential_kw battery_reserve": {"battery_kwh": 5},
        "search_shares": {"units": [row | {"share": None} for row in _UNITS], "size_kwp": 7},
        "irrigation_kwh irrigation_discount irrigation_day_hours": {"irrigation_kwh": 200},
        "free_market_price incentive_discount": _AZUL | {"free_market_price": 0.25},
        "viewpoint subscriber_discount vacancy management_rate revenue_tax_rate": {
            "units": _UNITS,
            "size_kwp": 7,
            "viewpoint": "investor",
        },
    },
    "offgrid": _COORDINATES
    | {
        "state": {"latitude": -9.4, "longitude": -40.5, "state": "AM"},
        "system_voltage": {"system_voltage": 12},
        "load_factor": {"daily_load_kwh": 5},
        "max_current_a": {"daily_load_kwh": 2000},
        "motor_start_factor": {"motor_kw": 1.5},
        "controller_factor": {"selection": "each_part"},
        "max_battery_strings": {
            "daily_load_kwh": 20,
            "battery": "Pb 12 V 115 Ah",
            "max_battery_strings": 50,
        },
        "max_replacements": {"max_replacements": 0},
        "sunshine_hours altitude_m": {"sunshine_hours": 7},
    },
    "hybrid": _COORDINATES
    | {
        "system_voltage": {"system_voltage": 48},
        "rank_by": {"battery": None},
        "size_for_start": {"daily_load_kwh": None},
        "max_battery_strings": {
            "autonomy_days": 5,
            "daily_load_kwh": 10,
            "max_battery_strings": 50,
        },
        "max_turbines": {"max_turbines": 4, "wind_speed": 8},
        "max_oversize": {"max_oversize": 1.1, "wind_speed": None, "turbine": None},
        "max_autonomy_days": {"max_autonomy_days": 1},
        "water_m3 pump_head_m pump_efficiency pump_kw tank_days pump_supply pump_start_share "
        "pump_price drive_price pump_life_years tank_price": {"water_m3": 10},
        "state": {"latitude": -9.4, "longitude": -40.5, "state": "AM"},
        "max_current_a search_tolerance": {"daily_load_kwh": 300, "wind_speed": None},
        "backup_kw backup_rule backup_min_load backup_idle_fuel backup_fuel_slope backup_hour_cost "
        "generator_life_hours": {"backup_kw": 2, "diesel_supply": "direct"},
        "autonomy_days hybrid_autonomy_days min_share pv_efficiency pv_margin wind_efficiency": {
            "sizing": "autonomy"
        },
        "lead_charge_rate": {"lead_charge_rate": 0.05},
        "lithium_efficiency lithium_charge_rate": {
            "battery": "LiFePO4 24 V 100 Ah",
            "lithium_charge_rate": 0.05,
        },
    },
    "plant": _COORDINATES
    | {
        "design lattice_degree centre_point axial_points density_model lcoe_model": {
            "objectives": "fitted"
        },
        "step": {"mix_rule": "frontier", "step": 0.5},
        "monthly_wind wind_height": {"monthly_wind": 7, "wind_height": 100},
        "wind_cycle": {"wind_timing": "night", "connection_limit_mw": 18},
        "instalments": {"grace_months": 12},
        "revenue_limit": {"revenue_limit": 1e6},
    },
}

# These inputs move no result on purpose, for the reason given.
_WORDING = {
    item.key: "it only words the proposal, where tests/test_proposal.py looks for it"
    for item in ProposalInputs.declared()
}
NO_RESULT_READS = {"rooftop": _WORDING, "prosumer": _WORDING}
