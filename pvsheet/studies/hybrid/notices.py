"""What `hybrid` says when it cannot answer, or when its answer needs care."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

NO_LOAD = Notice(
    "no_load",
    Text(
        "Não há consumo a atender. Informe o consumo diário (daily_load_kwh).",
        "There is no load to serve. Give the daily load (daily_load_kwh).",
    ),
    "error",
    inputs=("daily_load_kwh",),
)
NO_SEASON = Notice(
    "no_season",
    Text(
        "Os pesos dos meses (seasons) são todos zero. Dê peso a algum, ou deixe-os em branco.",
        "The months' weights (seasons) are all zero. Give some month a weight, or leave them "
        "blank.",
    ),
    "error",
    inputs=("seasons",),
)
LOAD_FROM_FILE = Notice(
    "load_from_file",
    Text(
        "O consumo vem da aba Carga horária ({kwh} kWh por dia), e não do valor digitado, dos "
        "aparelhos, do perfil nem das estações.",
        "The load comes from the Hourly load sheet ({kwh} kWh a day), not from the typed figure, "
        "the appliances, the profile or the seasons.",
    ),
    inputs=("daily_load_kwh", "seasons"),
)
PEAK_EXCEEDED = Notice(
    "peak_exceeded",
    Text(
        "Há horas com {kw} kW de média, acima da potência de pico (peak_kw): o inversor "
        "desarmaria. Aumente-a ou corrija a aba Perfil.",
        "Some hours average {kw} kW, above the peak power (peak_kw): the inverter would trip. "
        "Raise it, or mend the Profile sheet.",
    ),
    inputs=("peak_kw",),
)
PUMP_WITHOUT_WATER = Notice(
    "pump_without_water",
    Text(
        "A bomba (pump_kw) não entrou no consumo, pois falta a água bombeada por dia (water_m3).",
        "The pump (pump_kw) is not in the load, since the water pumped a day (water_m3) is "
        "missing.",
    ),
    inputs=("pump_kw", "water_m3"),
)
WEAK_PUMP = Notice(
    "weak_pump",
    Text(
        "A água do dia pede {kwh} kWh, que a bomba (pump_kw) não dá nem em 24 horas. Aumente-a ou "
        "deixe-a em branco.",
        "A day's water takes {kwh} kWh, more than the pump (pump_kw) gives in 24 hours. Raise it "
        "or leave it blank.",
    ),
    "error",
    inputs=("pump_kw",),
)
PUMPS_IN_THE_DARK = Notice(
    "pumps_in_the_dark",
    Text(
        "{percent}% da água é bombeada com sol fraco ou à noite. Um reservatório maior (tank_days) "
        "pouparia baterias.",
        "{percent}% of the water is pumped in weak sun or at night. A larger tank (tank_days) "
        "would spare batteries.",
    ),
    inputs=("tank_days",),
)
WATER_HAS_NO_SEASONS = Notice(
    "water_has_no_seasons",
    Text(
        "Os pesos dos meses (seasons) não valem para a bomba, que tira a mesma água o ano todo. "
        "Para irrigar, informe a água (water_m3) de um dia do mês mais seco.",
        "The months' weights (seasons) do not apply to the pump, which lifts the same water all "
        "year. For irrigation, give the water (water_m3) of a day in the driest month.",
    ),
    inputs=("seasons", "water_m3"),
)
PUMP_MAY_NOT_START = Notice(
    "pump_may_not_start",
    Text(
        "O inversor não dá a partida direta na bomba. Use um inversor de frequência, que não está "
        "no preço, ou ponha ao menos {kw} kW na potência de pico (peak_kw).",
        "The inverter cannot start the pump direct on line. Use a variable-speed drive, which is "
        "not in the price, or raise the peak power (peak_kw) to at least {kw} kW.",
    ),
    inputs=("peak_kw",),
)
APPLIANCE_MAY_NOT_START = Notice(
    "appliance_may_not_start",
    Text(
        "O inversor pode não dar a partida no motor de um aparelho, como a geladeira. Ponha ao "
        "menos {kw} kW na potência de pico (peak_kw).",
        "The inverter may not start an appliance's motor, such as a refrigerator's. Raise the peak "
        "power (peak_kw) to at least {kw} kW.",
    ),
    inputs=("peak_kw", "size_for_start"),
)
HIGH_CURRENT = Notice(
    "high_current",
    Text(
        "Em {voltage} V, o pico puxa {amperes} A das baterias. Aumente a tensão do sistema "
        "(system_voltage) ou deixe-a em branco.",
        "At {voltage} V the peak draws {amperes} A from the batteries. Raise the system voltage "
        "(system_voltage), or leave it blank.",
    ),
    inputs=("system_voltage",),
)
WEAK_BANK = Notice(
    "weak_bank",
    Text(
        "As baterias dão no máximo {kw} kW, menos do que o pico. Aumente a autonomia ou use uma "
        "meta.",
        "The batteries give at most {kw} kW, less than the peak. Raise the autonomy, or use a "
        "target.",
    ),
    inputs=("autonomy_days", "max_unserved", "peak_kw"),
)
OTHER_GENERATOR = Notice(
    "other_generator",
    Text(
        "Com um gerador de {kw} kW, um sistema {saving}% mais barato cumpre a meta. Para vê-lo, "
        "deixe o gerador (backup_kw) em branco.",
        "With a {kw} kW generator, a system that is {saving}% cheaper meets the target. To see it, "
        "leave the generator (backup_kw) blank.",
    ),
    inputs=("backup_kw",),
)
NO_GENERATOR_NEEDED = Notice(
    "no_generator_needed",
    Text(
        "Sem gerador, um sistema {saving}% mais barato cumpre a meta. Para vê-lo, deixe o gerador "
        "(backup_kw) em branco.",
        "Without a generator, a system that is {saving}% cheaper meets the target. To see it, "
        "leave the generator (backup_kw) blank.",
    ),
    inputs=("backup_kw",),
)
BAD_PROFILE = Notice(
    "bad_profile",
    Text(
        "A aba Perfil precisa das horas 1 a 24, uma vez cada, e de algum peso maior que zero.",
        "The Profile sheet needs the hours 1 to 24, once each, and some weight above zero.",
    ),
    "error",
)
NO_WIND = Notice(
    "no_wind",
    Text(
        "Não há vento que gire uma turbina, então só o sistema solar foi dimensionado.",
        "There is no wind to turn a turbine, so only the PV system was sized.",
    ),
    inputs=("wind_speed", "monthly_wind"),
)
NO_WIND_NO_PANELS = Notice(
    "no_wind_no_panels",
    Text(
        "Não há vento que gire uma turbina, e a aba Painéis está vazia. Informe o vento "
        "(wind_speed) ou acrescente um painel.",
        "There is no wind to turn a turbine, and the Panels sheet is empty. Give the wind "
        "(wind_speed) or add a panel.",
    ),
    "error",
    inputs=("wind_speed",),
)
MUCH_UNSERVED = Notice(
    "much_unserved",
    Text(
        "Apesar dos dias de autonomia, faltam {percent}% da energia no ano simulado. Defina uma "
        "meta (max_unserved) ou um gerador de reserva (backup_kw).",
        "Despite its days of autonomy, the system leaves {percent}% unserved in the simulated "
        "year. Set a target (max_unserved) or a backup generator (backup_kw).",
    ),
    inputs=("max_unserved", "backup_kw"),
)
OFTEN_SHORT = Notice(
    "often_short",
    Text(
        "Falta pouca energia, mas com frequência: em {hours} horas do ano. Uma meta (max_unserved) "
        "de {percent}% custa {extra}% a mais.",
        "Little energy goes unserved, but often: in {hours} hours of the year. A target "
        "(max_unserved) of {percent}% costs {extra}% more.",
    ),
    inputs=("max_unserved",),
)
CHEAPER_BY_TARGET = Notice(
    "cheaper_by_target",
    Text(
        "Um sistema {kind} {saving}% mais barato não deixa faltar mais energia no ano simulado. "
        "Para vê-lo, dimensione por meta (sizing) e ponha {percent}% nela (max_unserved).",
        "A {kind} system that is {saving}% cheaper leaves no more unserved in the simulated year. "
        "To see it, size by target (sizing) and set it (max_unserved) to {percent}%.",
    ),
    inputs=("sizing", "max_unserved"),
)
MEASURE_THE_WIND = Notice(
    "measure_the_wind",
    Text(
        "O sistema conta com o mesmo vento médio em todos os meses, e 10% menos vento tira cerca "
        "de 25% da energia. Meça o vento e informe os doze meses (monthly_wind) antes de comprar.",
        "The system counts on the same mean wind in every month, and 10% less wind takes about 25% "
        "of the energy. Measure the wind and give the twelve months (monthly_wind) before you buy.",
    ),
    inputs=("monthly_wind",),
)
NO_SOURCES = Notice(
    "no_sources",
    Text(
        "Os catálogos das abas Painéis e Turbinas estão vazios. Acrescente ao menos um modelo.",
        "The catalogues on the Panels and Turbines sheets are empty. Add at least one model.",
    ),
    "error",
)
ONE_SOURCE = Notice(
    "one_source",
    Text(
        "O catálogo da aba {sheet} está vazio, então só há sistemas com a outra fonte.",
        "The catalogue on the {sheet} sheet is empty, so there are only systems of the other "
        "source.",
    ),
)
STRAY_CURVE = Notice(
    "stray_curve",
    Text(
        "Aba Curvas: “{name}” não está na aba Turbinas. Escreva o nome igual nas duas.",
        "Curves sheet: “{name}” is not on the Turbines sheet. Spell the name alike on both.",
    ),
    "error",
)
NO_CURVE = Notice(
    "no_curve",
    Text(
        "Sem dois tamanhos não há curva de custo: vale o preço de catálogo de {names}.",
        "Without two sizes there is no cost curve: the catalogue's price applies to {names}.",
    ),
    inputs=("pricing",),
)

WEATHER_FROM_FILE = Notice(
    "weather_from_file",
    Text(
        "O sol e o vento vêm da aba Clima (latitude {latitude}, vento médio de {speed} m/s), e não "
        "da cidade nem dos valores digitados.",
        "Sun and wind come from the Weather sheet (latitude {latitude}, mean wind {speed} m/s), "
        "not from the city or the typed values.",
    ),
    inputs=("city", "latitude", "irradiation", "wind_speed", "monthly_wind"),
)
SUN_FROM_FILE = Notice(
    "sun_from_file",
    Text(
        "O sol vem da aba Clima (latitude {latitude}), e não da cidade. Ela não tem vento: o vento "
        "é sintético, com a média digitada.",
        "The sun comes from the Weather sheet (latitude {latitude}), not from the city. It has no "
        "wind: the wind is synthetic, with the typed mean.",
    ),
    inputs=("city", "latitude", "irradiation", "wind_speed"),
)
SPEEDS_IN_ORDER = Notice(
    "speeds_in_order",
    Text(
        "Aba Turbinas, {name}: as velocidades de partida, nominal e de corte precisam crescer "
        "nessa ordem.",
        "Turbines sheet, {name}: the cut-in, rated and cut-out speeds must rise in that order.",
    ),
    "error",
)
BAD_CURVE = Notice(
    "bad_curve",
    Text(
        "Aba Curvas, {name}: são precisos ao menos três pontos, sem repetir a velocidade, e o "
        "maior deve ficar entre metade e o dobro da potência da aba Turbinas, em W.",
        "Curves sheet, {name}: it needs at least three points, with no speed repeated, and the "
        "highest must be between half and twice the power on the Turbines sheet, in W.",
    ),
    "error",
)
NO_SYSTEM_FOR_EVERY_MONTH = Notice(
    "no_system_for_every_month",
    Text(
        "Dentro dos limites da busca, nenhum sistema atende o consumo em todos os meses. Permita "
        "mais turbinas (max_turbines) ou acrescente painéis ao catálogo.",
        "Within the search's limits, no system meets the load in every month. Allow more turbines "
        "(max_turbines), or add panels to the catalogue.",
    ),
    "error",
    inputs=("max_turbines",),
)
NO_SYSTEM_FOR_TARGET = Notice(
    "no_system_for_target",
    Text(
        "Dentro dos limites da busca, nenhum sistema cumpre a meta de até {percent}% de falta. "
        "Relaxe a meta (max_unserved), acrescente um gerador de reserva (backup_kw) ou amplie os "
        "limites (max_oversize, max_autonomy_days, max_turbines).",
        "Within the search's limits, no system meets the target of at most {percent}% unserved. "
        "Relax the target (max_unserved), add a backup generator (backup_kw) or raise the limits "
        "(max_oversize, max_autonomy_days, max_turbines).",
    ),
    "error",
    inputs=("max_unserved", "backup_kw", "max_oversize", "max_autonomy_days", "max_turbines"),
)
KIND_FAILS_SOME_MONTH = Notice(
    "kind_fails_some_month",
    Text(
        "Com esse vento, esses catálogos e os limites da busca, nenhum sistema {kind} atende o "
        "consumo em todos os meses.",
        "With this wind, these catalogues and the search's limits, no {kind} system meets the load "
        "in every month.",
    ),
    inputs=("wind_speed", "max_turbines"),
)
KIND_FAILS_TARGET = Notice(
    "kind_fails_target",
    Text(
        "Com esse vento, esses catálogos e os limites da busca, nenhum sistema {kind} cumpre a "
        "meta de até {percent}% de falta.",
        "With this wind, these catalogues and the search's limits, no {kind} system meets the "
        "target of at most {percent}% unserved.",
    ),
    inputs=("wind_speed", "max_turbines", "max_unserved"),
)
DRIVE_FALLS_SHORT = Notice(
    "drive_falls_short",
    Text(
        "Só com o sol, a bomba não cumpre a meta. Aumente o reservatório (tank_days) ou a bomba "
        "(pump_kw), relaxe a meta (max_unserved), ou ligue-a às baterias (pump_supply).",
        "On the sun alone, the pump cannot meet the target. Enlarge the tank (tank_days) or the "
        "pump (pump_kw), relax the target (max_unserved), or run it from the batteries "
        "(pump_supply).",
    ),
    "error",
    inputs=("tank_days", "pump_kw", "max_unserved", "pump_supply"),
)
DRIVE_NEEDS_PANELS = Notice(
    "drive_needs_panels",
    Text(
        "O drive solar (pump_supply) precisa de painéis, e a aba Painéis está vazia.",
        "A solar drive (pump_supply) needs panels, and the Panels sheet is empty.",
    ),
    "error",
    inputs=("pump_supply",),
)
PUMP_NEEDS_BATTERIES = Notice(
    "pump_needs_batteries",
    Text(
        "Só com o sol a bomba não cumpriria a meta, e por isso usa baterias. Um reservatório "
        "(tank_days) ou uma bomba (pump_kw) maior pode dispensá-las.",
        "On the sun alone the pump would miss the target, so it runs from batteries. A larger tank "
        "(tank_days) or pump (pump_kw) may spare them.",
    ),
    inputs=("tank_days", "pump_kw"),
)
DRIVE_USES_ONLY_SUN = Notice(
    "drive_uses_only_sun",
    Text(
        "A bomba com drive usa só o sol: o vento e o gerador ficaram de fora. Para contá-los, "
        "ligue-a às baterias (pump_supply).",
        "A pump on a drive uses only the sun: the wind and the generator were left out. To count "
        "them, run it from batteries (pump_supply).",
    ),
    inputs=("pump_supply", "wind_speed", "backup_kw"),
)
