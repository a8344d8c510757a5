"""What both studies off the grid say when they cannot answer."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

LOW_PEAK = Notice(
    "low_peak",
    Text(
        "A potência de pico (peak_kw) não dá o consumo diário nem ligada 24 horas. Aumente-a ou "
        "deixe-a em branco.",
        "The peak power (peak_kw) would not give the daily load even in 24 hours. Raise it or "
        "leave it blank.",
    ),
    "error",
    inputs=("peak_kw", "daily_load_kwh"),
)
EMPTY_CATALOGUE = Notice(
    "empty_catalogue",
    Text(
        "O catálogo da aba {sheet} está vazio. Acrescente ao menos um modelo.",
        "The catalogue on the {sheet} sheet is empty. Add at least one model.",
    ),
    "error",
)
NO_BATTERY_FITS = Notice(
    "no_battery_fits",
    Text(
        "Não dá para formar {voltage} V com um número inteiro de baterias em série. Mude a tensão "
        "do sistema (system_voltage), ou escolha ou acrescente uma bateria cuja tensão a divida.",
        "No whole number of batteries in series makes {voltage} V. Change the system voltage "
        "(system_voltage), or pick or add a battery whose voltage divides it.",
    ),
    "error",
    inputs=("system_voltage", "battery"),
)
SALVAGE_ABOVE_COST = Notice(
    "salvage_above_cost",
    Text(
        "Com a inflação acima da taxa de desconto, o valor residual passa do preço de compra, e um "
        "custo fica negativo. Aumente a taxa (discount_rate) ou não conte o valor residual "
        "(salvage).",
        "With inflation above the discount rate, the salvage value exceeds the purchase, and a "
        "cost turns negative. Raise the rate (discount_rate), or do not count salvage (salvage).",
    ),
    "error",
    inputs=("discount_rate", "salvage", "inflation"),
)

# Mean power over peak. A home with an electric shower has 1.5%; watts typed as kW give under 0.1%.
LEAST_LOAD_FACTOR = 0.005
HIGH_PEAK = Notice(
    "high_peak",
    Text(
        "A potência de pico (peak_kw) gastaria o consumo de um dia em poucos minutos, e encarece o "
        "sistema. Confira se não digitou watts: 1500 W são 1,5 kW.",
        "The peak power (peak_kw) would use up a day's load in a few minutes, and makes the system "
        "costly. Check that you did not type watts: 1500 W is 1.5 kW.",
    ),
    inputs=("peak_kw",),
)
LARGEST_HOME_KW = 10  # a higher peak is too costly to leave to an estimate
PEAK_GUESSED = Notice(
    "peak_guessed",
    Text(
        "O pico de {kw} kW foi estimado só pelo consumo, e define o inversor e o diesel. Motores "
        "grandes o aumentam, e uma carga constante o reduz: informe o seu (peak_kw).",
        "The peak of {kw} kW was estimated from the load alone, and sizes the inverter and diesel. "
        "Large motors raise it, and a steady load lowers it: give your own (peak_kw).",
    ),
    inputs=("peak_kw", "load_factor"),
)
BANK_CURRENT = Notice(
    "bank_current",
    Text(
        "Um banco de baterias leva {amperes} A em {voltage} V, demais para cabos e proteções "
        "usuais. Use uma tensão (system_voltage) mais alta, com baterias e inversores para ela, ou "
        "reveja o limite (max_current_a).",
        "One battery bank carries {amperes} A at {voltage} V, too much for usual cables and fuses. "
        "Use a higher voltage (system_voltage), with batteries and inverters for it, or review the "
        "limit (max_current_a).",
    ),
    inputs=("system_voltage", "max_current_a"),
)
MANY_STRINGS = Notice(
    "many_strings",
    Text(
        "São {strings} fileiras de baterias em paralelo, que carregam de modo desigual. "
        "Prefira uma tensão mais alta ou baterias maiores. Confira quantas o fabricante permite.",
        "There are {strings} strings of batteries in parallel, which charge unevenly. "
        "Prefer a higher voltage or larger batteries. Check how many the maker allows.",
    ),
    inputs=("system_voltage", "battery", "max_battery_strings"),
)
LITHIUM_IN_SERIES = Notice(
    "lithium_in_series",
    Text(
        "Baterias de lítio comuns não podem ser ligadas em série até {voltage} V. Escolha uma "
        "bateria (battery) feita para essa tensão, ou deixe a tensão (system_voltage) em branco.",
        "Ordinary lithium batteries may not be joined in series up to {voltage} V. Pick a battery "
        "(battery) that is built for that voltage, or leave the voltage (system_voltage) blank.",
    ),
    inputs=("battery", "system_voltage"),
)
