"""The inputs of release 0.2.0, by study.

That release copied a column that was named like any later input, so a batch may not refuse one.
"""

_ROOFTOP = """
    albedo always_tax_minimum azimuth cbs_on_compensated cell_heating city cofins connection
    consumption_kwh credit_months degradation discount_rate distributor down_payment fio_b
    fio_b_from_2029 flag floor gd1_until_year grace_months horizon_years hourly_load icms
    icms_on_compensated inflation inverter_cost_share inverter_life_years irradiation last_bill_brl
    last_bill_kwh latitude lead_months lighting_fee load_shape loan_fees loan_months loan_rate
    loan_system longitude losses module_wp monthly_yield om_rate pis pis_on_compensated pis_on_fio_b
    project_cost promise_tolerance regime self_consumption size_kwp social_tariff start_date state
    tariff_growth tax_reform te temperature temperature_loss tilt tusd utc_offset whole_kwh
"""
_PROSUMER_ALONE = """
    battery_cost battery_depth battery_efficiency battery_fade battery_kw battery_kwh
    battery_life_years battery_replacement_share battery_use contracted_injection_kw contracted_kw
    contracted_peak_kw demand_kw demand_tariff export_limit_kw federal_in_credits_icms fio_b_peak
    gd3_extra icms_on_tusdg intermediate_kwh inverter_kw max_size_kwp meter_loss modality
    peak_credit_ratio peak_demand_kw peak_demand_tariff peak_kwh peak_start_hour recovers_taxes
    sharing te_intermediate te_peak transition_until_year tusd_intermediate tusd_peak tusdg
"""
RELEASED_INPUTS = {
    "rooftop": _ROOFTOP,
    "prosumer": _ROOFTOP + _PROSUMER_ALONE,
    "estimate": """
        base_tariff cofins connection consumption_kwh degradation discount_rate flag horizon_years
        icms lead_months om_rate pis project_cost specific_yield state tax_method
    """,
    "offgrid": """
        albedo altitude_m autonomy_days azimuth battery battery_efficiency charger_efficiency
        charger_life_years charger_price charging_factor city connection_price controller
        controller_factor daily_load_kwh diesel_autonomy_days diesel_availability
        diesel_availability_low diesel_consumption diesel_hours diesel_om_rate diesel_price
        diesel_transport discount_grid_energy discount_rate equipment_cost freight_rate
        generator_life_years generator_price grid_availability grid_distance_km grid_energy_price
        grid_om_rate grid_peak_price homes horizon_years indirect_rate inflation installation_cost
        installation_rate inverter inverter_efficiency irradiation latitude line_life_years
        line_price load_factor longitude max_battery_strings max_replacements module motor_kw
        motor_start_factor mppt_efficiency om_cost om_rate peak_kw pv_availability pv_price_high
        pv_price_low salvage selection sigfi_class smallest_generator_kw state sun_hours
        sunshine_hours system_voltage tariff temperature_factor tilt wiring_efficiency
    """,
    "hybrid": """
        albedo autonomy_days azimuth backup_fuel_slope backup_hour_cost backup_idle_fuel backup_kw
        backup_min_load backup_rule battery charger_efficiency charger_life_years charger_price city
        connection_price controller_price daily_load_kwh diesel_autonomy_days diesel_availability
        diesel_consumption diesel_hours diesel_om_rate diesel_price diesel_supply diesel_transport
        discount_grid_energy discount_rate electronics_life_years generator_life_hours
        generator_life_years generator_price grid_availability grid_distance_km grid_energy_price
        grid_om_rate grid_peak_price horizon_years hybrid_autonomy_days indirect_rate inflation
        installation_rate inverter_efficiency inverter_price irradiation latitude lead_charge_rate
        lead_efficiency line_life_years line_price lithium_charge_rate lithium_efficiency
        load_factor longitude max_autonomy_days max_oversize max_turbines max_unserved min_share
        monthly_wind om_rate panel peak_kw pricing pump_efficiency pump_head_m pump_kw pv_derating
        pv_efficiency pv_margin rank_by salvage seasons seed sizing sky smallest_generator_kw state
        sun_hours synthetic_year system_voltage tank_days tilt turbine water_m3 weibull_shape
        wind_derating wind_efficiency wind_height wind_shear wind_speed
    """,
    "plant": """
        air_density axial_points beta capacity_mw ccee_fee centre_point cofins connection_limit_mw
        country_risk credit_spread csll csll_base curtailment dc_ac_ratio debt_share degradation
        density_model design discount_rate emission_factor equity_rate grace_months ground_coverage
        horizon_years income_tax inflation instalments insurance_rate irpj irpj_base irpj_surcharge
        irradiation land_rent latitude lattice_degree lcoe_model loan_system longitude market_return
        mix_rule monthly_wind mounting objectives ons_fee pis pv_area pv_build_months pv_cost
        pv_curtailment pv_loan_rate pv_loan_share pv_loan_years pv_method pv_om_rate pv_performance
        revenue_limit risk_free roughness sale_price shear_law site step surcharge_above temperature
        temperature_loss tfsee_base tfsee_rate turbine tusd_charged tusd_rate unlevered_beta
        weibull_k weight wind_area wind_build_months wind_cost wind_cycle wind_degradation
        wind_height wind_loan_rate wind_loan_share wind_loan_years wind_losses wind_method
        wind_om_rate wind_timing
    """,
}
