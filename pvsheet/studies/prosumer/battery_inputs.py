"""What `prosumer` asks about a battery and a limit on injection."""

from pvsheet.core.fields import Choice
from pvsheet.core.text import Text
from pvsheet.study.conditions import is_set
from pvsheet.study.declare import Input
from pvsheet.study.kinds import ILLUSTRATIVE, override, rate
from pvsheet.study.record import Count, Record
from pvsheet.study.units import A_YEAR, YEARS, simple

BATTERY = Text("Bateria e limite de injeção", "Battery and limit on injection")
LARGEST_KWP = 5000
USUAL_C_RATE = 0.5
USUAL_RESERVE = 0.3  # of the usable kWh, where the essential load is given
# R$/kWh in groups A and B: EPE's assumptions for 2026.
GROUP_A_BATTERY_PRICE, GROUP_B_BATTERY_PRICE = 1800.0, 3022.0


class BatteryInputs(Record[Count], section=BATTERY):
    battery_cost: Input[float | None] = override(
        "battery_cost",
        Text("Preço da bateria instalada", "The battery's installed price"),
        "money",
        maximum=1e9,
        decimals=0,
        scaled_by="battery_price",
        applies=(is_set("battery_kwh"),),
        help=Text(
            "O total, com o inversor dela. O automático é o da EPE para 2026: R$ 3.022 por kWh, "
            "ou R$ 1.800 no grupo A.",
            "The total, with its inverter. Automatic: EPE's for 2026, R$ 3,022 a kWh, or "
            "R$ 1,800 in group A.",
        ),
    )
    battery_use: Input[str | None] = Input(
        "battery_use",
        Text("Uso da bateria", "The battery's use"),
        "choice",
        choices=(
            Choice("load", Text("atender o consumo", "serve the load")),
            Choice("peak", Text("guardar para a ponta", "keep for the peak")),
            Choice("peak_and_grid", Text("ponta, com recarga da rede", "peak, topped up by grid")),
        ),
        optional=True,
        help=Text(
            "O automático atende o consumo na convencional; nas outras, guarda para a ponta e "
            "completa a carga de madrugada.",
            "Automatic: it serves the load under conventional; under the others it is kept for "
            "the peak, and topped up before dawn.",
        ),
    )
    battery_kw: Input[float | None] = override(
        "battery_kw",
        Text("Potência da bateria", "The battery's power"),
        unit="kW",
        maximum=50_000,
        minimum=0.01,
        applies=(is_set("battery_kwh"),),
        help=Text(
            "O automático a esvazia em duas horas.", "The automatic one empties it in two hours."
        ),
    )
    essential_kw: Input[float | None] = override(
        "essential_kw",
        Text("Carga essencial num apagão", "Essential load in a blackout"),
        unit="kW",
        minimum=0.01,
        maximum=50_000,
        decimals=2,
        help=Text(
            "A potência média do que precisa ficar ligado. A automática é a de todo o consumo.",
            "The mean power of what must stay on. Automatic: that of the whole load.",
        ),
    )
    battery_reserve: Input[float | None] = override(
        "battery_reserve",
        Text("Reserva para o apagão", "Reserve for a blackout"),
        "rate",
        maximum=1,
        decimals=0,
        applies=(is_set("battery_kwh"),),
        help=Text(
            "Parte da carga útil que não se usa no dia a dia. A automática é 30% se você informa "
            "a carga essencial, e 0 se não.",
            "The share of the usable charge that daily use leaves. Automatic: 30% if you give the "
            "essential load, and 0 if not.",
        ),
    )
    battery_depth: Input[float] = rate(
        "battery_depth",
        Text("Parcela útil da bateria", "The battery's usable share"),
        default=0.9,
        minimum=0.1,
        maximum=1,
        help=Text("O que um ciclo completo entrega.", "What a full cycle delivers."),
    )
    battery_efficiency: Input[float] = rate(
        "battery_efficiency",
        Text("Rendimento de ida e volta", "Round-trip efficiency"),
        default=0.89,
        minimum=0.5,
        maximum=1,
        help=Text("De uma bateria LFP com o seu inversor.", "Of an LFP battery with its inverter."),
    )
    battery_fade: Input[float] = simple(
        rate(
            "battery_fade",
            Text("Desgaste da bateria", "Battery fade"),
            default=0.02,
            maximum=0.1,
            unit=A_YEAR,
            help=Text("A capacidade perdida a cada ano.", "The capacity lost each year.")
            + ILLUSTRATIVE,
        )
    )
    battery_life_years: Input[int] = Input(
        "battery_life_years",
        Text("Vida da bateria", "Battery life"),
        "integer",
        unit=YEARS,
        minimum=1,
        maximum=100,
        default=13,
        help=Text("Ao fim dela, compra-se outra.", "At its end, another is bought.") + ILLUSTRATIVE,
    )
    battery_replacement_share: Input[float] = rate(
        "battery_replacement_share",
        Text("Custo da troca da bateria", "Cost of a new battery"),
        default=0.7,
        maximum=0.99,
        help=Text("Parcela do preço de hoje.", "A share of today's price.") + ILLUSTRATIVE,
    )
    export_limit_kw: Input[float | None] = override(
        "export_limit_kw",
        Text("Limite de injeção", "Limit on injection"),
        unit="kW",
        maximum=100_000,
        help=Text(
            "0 se a distribuidora proíbe injetar; em branco, sem limite.",
            "0 if the distributor forbids injection; blank for no limit.",
        ),
    )
