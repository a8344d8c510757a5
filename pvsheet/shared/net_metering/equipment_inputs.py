"""What is asked about the modules and inverters, and what there is to say of them."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text
from pvsheet.shared.net_metering.datasheets import INVERTER_MODELS, MODULE_MODELS
from pvsheet.study.conditions import is_set, left_blank
from pvsheet.study.declare import Input, Listed
from pvsheet.study.kinds import override
from pvsheet.study.record import Count, Record

EQUIPMENT = Text("Módulos, inversor e strings", "Modules, inverter and strings")
USUAL_DC_AC = 1.15  # the ratio of the PVWatts runs against which the yield is checked
LOW_DC_AC, HIGH_DC_AC = 0.8, 1.5
# The automatic coldest cell, in °C: frost reaches the lands south of this latitude.
FROST_LATITUDE, COLDEST_WITH_FROST, COLDEST_ELSEWHERE = -20, -10, 0
_HAS_BOTH = (is_set("module_model"), is_set("inverter_model"))


class EquipmentInputs(Record[Count], section=EQUIPMENT):
    module_model: Input[str | None] = Input(
        "module_model",
        Text("Modelo do módulo", "Module model"),
        "text",
        optional=True,
        listed=Listed(MODULE_MODELS.key),
        help=Text(
            "Opcional: uma linha da aba Módulos. Dá a potência, a área e a perda por °C.",
            "Optional: a row of the Modules sheet. It gives the power, area and loss for each °C.",
        ),
    )
    module_wp: Input[float] = Input(
        "module_wp",
        Text("Potência do módulo", "Module power"),
        unit="Wp",
        minimum=10,
        maximum=1000,
        decimals=0,
        default=550,
        applies=(left_blank("module_model"),),
        help=Text("Arredonda a potência automática.", "It rounds the automatic size."),
    )
    inverter_model: Input[str | None] = Input(
        "inverter_model",
        Text("Modelo do inversor", "Inverter model"),
        "text",
        optional=True,
        listed=Listed(INVERTER_MODELS.key),
        help=Text(
            "Opcional: uma linha da aba Inversores. Com um módulo, a aba Sistema dá as strings.",
            "Optional: a row of the Inverters sheet. With a module, System gives the strings.",
        ),
    )
    inverter_count: Input[int | None] = override(
        "inverter_count",
        Text("Quantos inversores", "How many inverters"),
        "integer",
        minimum=1,
        maximum=10_000,
        applies=(is_set("inverter_model"),),
        help=Text(
            "O automático é o mínimo que aceita todos os módulos.",
            "The automatic number is the fewest that take all the modules.",
        ),
    )
    inverter_kw: Input[float | None] = override(
        "inverter_kw",
        Text("Potência dos inversores", "The inverters' power"),
        unit="kW",
        maximum=5000,
        minimum=0.1,
        applies=(left_blank("inverter_model"),),
        help=Text(
            "Corta a geração acima dela. O automático é a potência ÷ 1,15, cujo corte já está "
            "nas perdas.",
            "Generation above it is clipped. Automatic: the size ÷ 1.15, whose clipping the "
            "losses already hold.",
        ),
    )
    modules_per_string: Input[int | None] = override(
        "modules_per_string",
        Text("Máximo de módulos por string", "Most modules in a string"),
        "integer",
        minimum=1,
        maximum=100,
        applies=_HAS_BOTH,
        help=Text(
            "O automático é o que a tensão no frio permite.",
            "The automatic number is what the voltage in the cold allows.",
        ),
    )
    coldest_cell: Input[float | None] = override(
        "coldest_cell",
        Text("Módulo mais frio", "Coldest module"),
        unit="°C",
        minimum=-30,
        maximum=25,
        decimals=0,
        applies=_HAS_BOTH,
        help=Text(
            "A mínima recorde do lugar. A automática é −10 °C ao sul de 20° S, e 0 °C no resto.",
            "The place's record low. Automatic: −10 °C south of 20° S, and 0 °C elsewhere.",
        ),
    )
    hottest_cell: Input[float] = Input(
        "hottest_cell",
        Text("Módulo mais quente", "Hottest module"),
        unit="°C",
        minimum=25,
        maximum=100,
        decimals=0,
        default=70,
        applies=_HAS_BOTH,
        help=Text("Ao meio-dia, no verão, sem vento.", "At noon in summer, with no wind."),
    )


UNKNOWN_MODEL = Notice(
    "unknown_model",
    Text(
        "“{name}” não está na aba {title}. Escolha um modelo dela ou acrescente a linha.",
        "“{name}” is not on the {title} sheet. Choose a model from it, or add the row.",
    ),
    "error",
    inputs=("module_model", "inverter_model"),
)
DATASHEET_SLIP = Notice(
    "datasheet_slip",
    Text(
        "Aba {title}, {name}: {slip}. Confira a ficha técnica.",
        "Sheet {title}, {name}: {slip}. Check the datasheet.",
    ),
)
NOT_WHOLE_MODULES = Notice(
    "not_whole_modules",
    Text(
        "A potência (size_kwp) não dá um número inteiro de módulos de {wp} Wp. Confira-a, ou deixe "
        "em branco.",
        "The size (size_kwp) is not a whole number of {wp} Wp modules. Check it, or clear it.",
    ),
    inputs=("size_kwp", "module_model"),
)
INVERTERS_OVERLOADED = Notice(
    "inverters_overloaded",
    Text(
        "Os módulos passam do máximo que os inversores aceitam. Use mais inversores "
        "(inverter_count), ou um maior.",
        "The modules are more than the inverters take. Use more inverters (inverter_count), or a "
        "larger one.",
    ),
    inputs=("inverter_count", "inverter_model"),
)
SMALL_INVERTERS = Notice(
    "small_inverters",
    Text(
        "Os módulos têm mais de 1,5 vez a potência dos inversores. O corte real costuma então ser "
        "maior que o calculado.",
        "The modules have over 1.5 times the inverters' power. Real clipping then tends to be more "
        "than is worked out here.",
    ),
    inputs=("inverter_kw", "inverter_model"),
)
LARGE_INVERTERS = Notice(
    "large_inverters",
    Text(
        "Os módulos têm menos de 80% da potência dos inversores. Se não há ampliação em vista, "
        "outro inversor sai mais barato.",
        "The modules have under 80% of the inverters' power. Unless more are to come, another "
        "inverter would cost less.",
    ),
    inputs=("inverter_kw", "inverter_model"),
)
NEEDS_THREE_PHASES = Notice(
    "needs_three_phases",
    Text(
        "O inversor (inverter_model) é trifásico, e a ligação (connection) não.",
        "The inverter (inverter_model) is three-phase, and the connection is not.",
    ),
    inputs=("inverter_model", "connection"),
)
COLD_VOLTAGE = Notice(
    "cold_voltage",
    Text(
        "No frio, uma string de “{face}” chega a {volts} V, acima do limite de {limit} V, e pode "
        "danificar o inversor. Use menos módulos por string (modules_per_string), ou outro modelo.",
        "In the cold, a string on “{face}” reaches {volts} V, above the limit of {limit} V, and "
        "may damage the inverter. Use shorter strings (modules_per_string), or another model.",
    ),
    inputs=("modules_per_string", "inverter_model"),
)
HOT_VOLTAGE = Notice(
    "hot_voltage",
    Text(
        "No calor, uma string de “{face}” cai a {volts} V, abaixo dos {limit} V do MPPT, e gera "
        "menos que o calculado. Ela precisa de {modules} módulos ou mais.",
        "In the heat, a string on “{face}” falls to {volts} V, under the tracker's {limit} V, and "
        "generates less than is worked out here. It needs {modules} modules or more.",
    ),
    inputs=("size_kwp", "inverter_model"),
)
STRING_CURRENT = Notice(
    "string_current",
    Text(
        "A corrente do módulo (module_model) passa da que um MPPT do inversor (inverter_model) "
        "aceita. Escolha outro par.",
        "The current of the module (module_model) is more than a tracker of the inverter "
        "(inverter_model) takes. Choose another pair.",
    ),
    inputs=("module_model", "inverter_model"),
)
TOO_FEW_TRACKERS = Notice(
    "too_few_trackers",
    Text(
        "As strings pedem {needed} MPPTs, e os inversores têm {trackers}. Use mais inversores "
        "(inverter_count), outro modelo, ou strings iguais em menos águas.",
        "The strings need {needed} trackers, and the inverters have {trackers}. Use more inverters "
        "(inverter_count), another model, or equal strings on fewer faces.",
    ),
    inputs=("inverter_count", "inverter_model"),
)
STRING_FUSES = Notice(
    "string_fuses",
    Text(
        "Com {strings} strings em paralelo, cada uma precisa de fusível (NBR 16690).",
        "With {strings} strings in parallel, each needs a fuse (NBR 16690).",
    ),
    inputs=("inverter_model",),
)
# With any of these, the system cannot be built as it was priced, or generates less than is shown.
WIRING_FAULTS = (INVERTERS_OVERLOADED, COLD_VOLTAGE, HOT_VOLTAGE, STRING_CURRENT, TOO_FEW_TRACKERS)
