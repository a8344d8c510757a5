"""The rows of PV_STUDY's "outputs" in the last release.

They stay first and in this order, since a saved workbook has room for no others.
"""

RELEASED_ROWS = {
    "rooftop": """
        size_kwp modules investment specific_yield first_year_generation_kwh self_consumed_kwh
        expired_credits_kwh avoided_co2_t best_size_kwp best_size_npv final_tariff bill_before
        bill_after first_year_savings last_bill_gap npv specific_npv irr discounted_payback
        simple_payback npv_todays_taxes lcoe loan_amount first_instalment loan_effective_rate
        npv_financed use_state use_city use_distributor use_size_kwp use_project_cost
        use_last_bill_kwh use_last_bill_brl use_tilt use_azimuth use_te use_tusd use_fio_b use_icms
        use_floor use_icms_on_compensated use_pis_on_fio_b use_always_tax_minimum use_whole_kwh
        use_pis_on_compensated use_loan_fees use_self_consumption use_utc_offset use_hourly_load
        use_latitude use_longitude use_irradiation use_temperature use_monthly_yield
        mean_generation_kwh size_limit dc_ac_ratio clipped_share generation_p90_kwh npv_p90
        npv_without_added payback_without_added subscription_npv delivered_share
        delivered_share_of_promise use_existing_kwp use_max_size_kwp use_module_model
        use_inverter_model use_inverter_count use_inverter_kw use_modules_per_string
        use_coldest_cell use_last_bill_tariff use_subscription_discount use_added_kwh use_grid_kwh
        use_existing_injected_kwh use_promised_kwh use_installer_name use_installer_contact
        use_installer_registration use_installation_days use_workmanship_years use_payment_terms
        use_scope_included use_scope_excluded use_client_name use_client_address use_proposal_number
        use_proposal_date use_proposal_notes
    """,
    "prosumer": """
        size_kwp modules investment specific_yield first_year_generation_kwh self_consumed_kwh
        expired_credits_kwh avoided_co2_t best_size_kwp best_size_npv final_tariff bill_before
        bill_after first_year_savings last_bill_gap npv specific_npv irr discounted_payback
        simple_payback npv_todays_taxes lcoe loan_amount first_instalment loan_effective_rate
        npv_financed imported_kwh exported_kwh curtailed_kwh battery_discharge_kwh best_modality
        best_contracted_kw best_contracted_peak_kw contract_gain contract_gain_without_solar
        best_battery_kwh battery_break_even_price shares_gain use_state use_city use_distributor
        use_size_kwp use_project_cost use_max_size_kwp use_last_bill_kwh use_last_bill_brl use_tilt
        use_azimuth use_te use_tusd use_fio_b use_icms use_floor use_icms_on_compensated
        use_pis_on_fio_b use_always_tax_minimum use_whole_kwh use_pis_on_compensated use_loan_fees
        use_self_consumption use_utc_offset use_hourly_load use_latitude use_longitude
        use_irradiation use_temperature use_monthly_yield use_gd3_extra use_battery_cost
        use_battery_use use_battery_kw use_export_limit_kw use_inverter_kw use_te_peak use_tusd_peak
        use_fio_b_peak use_te_intermediate use_tusd_intermediate use_peak_credit_ratio use_peak_kwh
        use_intermediate_kwh use_contracted_kw use_contracted_peak_kw use_demand_tariff
        use_peak_demand_tariff use_tusdg use_contracted_injection_kw use_icms_on_tusdg
        use_federal_in_credits_icms use_demand_kw use_peak_demand_kw mean_generation_kwh size_limit
        dc_ac_ratio clipped_share generation_p90_kwh npv_p90 npv_without_added payback_without_added
        subscription_npv delivered_share delivered_share_of_promise best_option best_option_npv
        free_market_npv free_market_break_even highest_discount other_owners_savings reservation
        solar_npv battery_npv backup_hours least_backup_hours backup_cost use_existing_kwp
        use_module_model use_inverter_model use_inverter_count use_modules_per_string
        use_coldest_cell use_last_bill_tariff use_subscription_discount use_added_kwh use_grid_kwh
        use_existing_injected_kwh use_promised_kwh use_installer_name use_installer_contact
        use_installer_registration use_installation_days use_workmanship_years use_payment_terms
        use_scope_included use_scope_excluded use_client_name use_client_address use_proposal_number
        use_proposal_date use_proposal_notes use_essential_kw use_battery_reserve
        use_peak_start_hour use_irrigation_discount use_irrigation_kwh use_free_market_price
        use_connection_cost
    """,
    "estimate": """
        size_kwp final_tariff investment first_year_savings npv specific_npv irr discounted_payback
        simple_payback use_icms use_project_cost
    """,
    "offgrid": """
        corrected_load_ah design_current_a modules modules_in_series strings_per_controller
        array_kwp batteries batteries_in_series storage_kwh controllers inverters surge_kw
        capacity_factor delivered_capacity_factor initial_cost freight_cost present_cost
        life_cycle_cost annual_cost energy_kwh cost_of_energy net_benefit cost_benefit best_option
        best_cost diesel_cost grid_cost break_even_km diesel_break_even_km lean_cost use_state
        use_city use_daily_load_kwh use_sigfi_class use_system_voltage use_peak_kw use_module
        use_battery use_controller use_inverter use_horizon_years use_freight_rate
        use_equipment_cost use_installation_cost use_om_cost use_max_replacements use_latitude
        use_longitude use_tilt use_azimuth use_sun_hours use_irradiation use_sunshine_hours
        battery_banks battery_current_a use_load_factor use_max_current_a
    """,
    "hybrid": """
        best_option best_cost diesel_cost grid_cost best_design panels turbines batteries
        purchase_cost life_cycle_cost cost_of_energy unserved_share unserved_hours fuel_litres
        break_even_km weather use_state use_city use_max_unserved use_panel use_turbine use_battery
        use_sky use_peak_kw use_horizon_years use_monthly_wind use_latitude use_longitude use_tilt
        use_azimuth use_sun_hours use_irradiation initial_cost pv_kwp battery_kwh battery_life_years
        generator_kw generator_hours fuel_cost diesel_direct_cost diesel_battery_cost load_kwh
        pump_kwh use_daily_load_kwh use_wind_speed use_system_voltage use_backup_kw use_sizing
        use_pump_kw use_backup_rule use_autonomy_days use_hybrid_autonomy_days use_diesel_supply
        use_seasons freight_cost battery_banks battery_current_a pump_flow pump_panels pump_panel
        pump_cost tank_m3 tank_cost upgrade_target upgrade_extra_cost upgrade_initial_cost
        upgrade_unserved_hours upgrade_generator_kw use_pump_supply use_load_factor
        use_max_current_a use_freight_rate
    """,
    "plant": """
        wind_share min_price lcoe energy_mwh emission_density weight investment revenue turbines
        buildable_pv_mw buildable_wind_share buildable_min_price min_price_wind min_price_pv
        wind_capacity_factor pv_capacity_factor cost_of_debt cost_of_equity wacc density_r2 lcoe_r2
        rank best_site use_weight use_beta use_discount_rate use_equity_rate curtailed_mwh
        spilled_mwh cut_share uncut_min_price best_connection_mw best_connection_turbines
        best_connection_price npv use_site use_latitude use_longitude use_connection_limit_mw
        use_sale_price use_monthly_wind use_wind_height use_roughness use_irradiation
        use_temperature use_pv_curtailment use_mix_rule farms_count farms_capacity_factor
        farms_min_price use_curtailment use_turbine use_weibull_k use_wind_curtailment
    """,
}
