"""What `offgrid` says when it cannot answer, or when its answer needs care."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

SIGFI_AUTONOMY_DAYS = 1.5  # REN 1.000/2021, art. 519: 36 hours for a solar source


NO_LOAD = Notice(
    "no_load",
    Text(
        "Não há consumo a atender. Informe o consumo diário (daily_load_kwh), escolha uma classe "
        "SIGFI ou preencha a aba Aparelhos.",
        "There is no load to serve. Give the daily load (daily_load_kwh), pick a SIGFI class or "
        "fill in the Appliances sheet.",
    ),
    "error",
    inputs=("daily_load_kwh", "sigfi_class"),
)
NONE_FITS = Notice(
    "none_fits",
    Text(
        "O modelo escolhido, ou todo o catálogo da aba {sheet}, não serve para {voltage} V. Mude a "
        "tensão do sistema (system_voltage), ou escolha ou acrescente outro modelo.",
        "The chosen model, or the whole catalogue on the {sheet} sheet, does not suit {voltage} V. "
        "Change the system voltage (system_voltage), or pick or add another model.",
    ),
    "error",
    inputs=("system_voltage", "inverter"),
)
NO_SYSTEM = Notice(
    "no_system",
    Text(
        "Os modelos não formam um sistema: bateria, inversor e controlador precisam ter a mesma "
        "tensão, e o controlador, aceitar uma fileira inteira de módulos (peça a peça, só PWM). "
        "Deixe em branco a tensão (system_voltage) ou os modelos fixados, ou acrescente outro.",
        "The models make no system: battery, inverter and controller must share a voltage, and the "
        "controller must take a whole string of modules (for each part, PWM only). Leave the "
        "voltage (system_voltage) or the fixed models blank, or add another.",
    ),
    "error",
    inputs=("system_voltage", "module", "battery", "controller", "inverter", "selection"),
)
MOTOR_ABOVE_PEAK = Notice(
    "motor_above_peak",
    Text(
        "O motor (motor_kw) puxa mais do que a potência de pico (peak_kw). Aumente o pico ou "
        "deixe-o em branco.",
        "The motor (motor_kw) draws more than the peak power (peak_kw). Raise the peak or leave it "
        "blank.",
    ),
    "error",
    inputs=("motor_kw", "peak_kw"),
)
TOO_MUCH_SUNSHINE = Notice(
    "too_much_sunshine",
    Text(
        "A insolação (sunshine_hours) de algum mês passa da duração do dia. Use horas por dia.",
        "Some month's sunshine (sunshine_hours) is longer than its day. Use hours a day.",
    ),
    "error",
    inputs=("sunshine_hours",),
)
MANY_INVERTERS = Notice(
    "many_inverters",
    Text(
        "São {count} inversores dividindo a carga: compre um modelo que funcione em paralelo.",
        "There are {count} inverters sharing the load: buy a model that runs in parallel.",
    ),
    inputs=("inverter", "peak_kw"),
)
HOURLY_MAY_WIN = Notice(
    "hourly_may_win",
    Text(
        "Dias de autonomia são uma regra prática, que compra muita bateria. Dimensionado hora a "
        "hora, o solar pode vencer: rode o estudo hybrid antes de decidir.",
        "Days of autonomy are a rule of thumb, which buys much battery. Sized hour by hour, PV "
        "may win: run the hybrid study before you decide.",
    ),
    inputs=("autonomy_days",),
)
CLASS_UNUSED = Notice(
    "class_unused",
    Text(
        "O consumo diário digitado vale no lugar da classe SIGFI.",
        "The typed daily load takes the place of the SIGFI class.",
    ),
    inputs=("daily_load_kwh", "sigfi_class"),
)
SHORT_FOR_SIGFI = Notice(
    "short_for_sigfi",
    Text(
        "A norma do SIGFI pede ao menos 36 horas de autonomia.",
        "The SIGFI rule asks for at least 36 hours of autonomy.",
    ),
    inputs=("autonomy_days", "sigfi_class"),
)
REPLACEMENTS_LEFT_OUT = Notice(
    "replacements_left_out",
    Text(
        "O limite de trocas (max_replacements) deixa de fora trocas necessárias: "
        "o sistema solar custará mais do que aparece aqui.",
        "The limit on replacements (max_replacements) leaves out some that are needed: "
        "the PV system will cost more than is shown here.",
    ),
    inputs=("max_replacements",),
)


CATALOGUE_TOO_LONG = Notice(
    "catalogue_too_long",
    Text(
        "As fórmulas leem só as primeiras {rows} linhas da aba {sheet}. Apague as que sobram.",
        "The formulas read only the first {rows} rows of the {sheet} sheet. Delete the others.",
    ),
    "error",
)
TOO_MANY_PAIRS = Notice(
    "too_many_pairs",
    Text(
        "As fórmulas comparam até {rows} combinações de módulo, controlador e tensão. Fixe a "
        "tensão (system_voltage) ou o módulo (module), ou apague modelos.",
        "The formulas compare up to {rows} combinations of module, controller and voltage. Fix the "
        "voltage (system_voltage) or the module (module), or delete models.",
    ),
    "error",
    inputs=("system_voltage", "module"),
)
HALF_AN_MPPT = Notice(
    "half_an_mppt",
    Text(
        "Na aba {sheet}, um modelo com MPPT precisa tanto da corrente de carga quanto da maior "
        "tensão dos módulos. Preencha as duas, ou nenhuma.",
        "On the {sheet} sheet, a model with an MPPT needs both its charging current and the "
        "modules' highest voltage. Fill in both, or neither.",
    ),
    "error",
)
NOT_LISTED = Notice(
    "not_listed",
    Text(
        "“{name}” não está na aba {sheet}. Escolha um nome da lista ou deixe em branco.",
        "“{name}” is not on the {sheet} sheet. Pick a name from the list, or leave it blank.",
    ),
    "error",
)
PUMP_ON_BATTERIES = Notice(
    "pump_on_batteries",
    Text(
        "Se o motor (motor_kw) é de uma bomba d'água, um drive solar e um reservatório dispensam "
        "as baterias dela. O estudo hybrid os dimensiona.",
        "If the motor (motor_kw) is a water pump's, a solar drive and a tank spare its batteries. "
        "The hybrid study sizes them.",
    ),
    inputs=("motor_kw",),
)
