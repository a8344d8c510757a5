"""What is asked about a system that is already there, loads to come, and a subscription."""

from pvsheet.core.fields import Choice
from pvsheet.core.text import Text
from pvsheet.study.conditions import is_set
from pvsheet.study.declare import Input
from pvsheet.study.kinds import override
from pvsheet.study.record import Count, Record
from pvsheet.study.units import YEARS
from pvsheet.tables import choices

EXISTING = Text("Se você já tem solar", "If you already have solar")
PLANS = Text("Assinatura e consumo que vem aí", "A subscription, and loads to come")
# The clock hours over which a load to come is spread evenly.
ADDED_HOURS = {"day": range(8, 17), "night": (22, 23, *range(6)), "always": range(24)}
_KWH_A_MONTH = Text("kWh/mês", "kWh/month")
_HAS_SOLAR = is_set("existing_kwp") | is_set("existing_injected_kwh")

EXISTING_KWP: Input[float | None] = override(
    "existing_kwp",
    Text("Solar que já existe", "Solar already there"),
    unit="kWp",
    maximum=999,
    decimals=2,
    help=Text(
        "Se houver, a potência e o preço acima são só os da ampliação. O resto está em Premissas.",
        "If there is any, the size and price above are only the addition's. The rest is in "
        "Assumptions.",
    ),
)


class ExistingInputs(Record[Count], section=EXISTING):
    existing_regime: Input[str] = Input(
        "existing_regime",
        Text("Regime do sistema que existe", "The existing system's regime"),
        "choice",
        choices=choices.REGIMES,
        default="gd2",
        applies=(_HAS_SOLAR,),
        help=Text(
            "GD I se a conexão foi pedida até 07/01/2023. Ele o mantém, e a ampliação é GD II.",
            "GD I if its connection was requested by 2023-01-07. It stays so, and the addition is "
            "GD II.",
        ),
    )
    existing_age_years: Input[float] = Input(
        "existing_age_years",
        Text("Idade dele", "Its age"),
        unit=YEARS,
        minimum=0,
        maximum=40,
        decimals=1,
        default=0,
        applies=(_HAS_SOLAR,),
        help=Text("Desconta a degradação já ocorrida.", "It takes off the degradation so far."),
    )
    credit_balance_kwh: Input[float] = Input(
        "credit_balance_kwh",
        Text("Saldo de créditos", "Credits banked"),
        unit="kWh",
        minimum=0,
        maximum=1e8,
        decimals=0,
        default=0,
        applies=(_HAS_SOLAR,),
        help=Text(
            "Está na conta. Contam como novos, e mantêm o regime de quando foram gerados.",
            "It is on the bill. They count as new, and keep the regime under which they were made.",
        ),
    )
    grid_kwh: Input[list[float] | None] = override(
        "grid_kwh",
        Text("Tirado da rede", "Taken from the grid"),
        unit=_KWH_A_MONTH,
        maximum=1e7,
        decimals=0,
        monthly=True,
        scaled_by="consumption",
        help=Text(
            "O consumo que a conta mostra, antes dos créditos. Somado ao que o sistema atende na "
            "hora, vale no lugar do consumo.",
            "The consumption that the bill shows, before credits. With what the system serves on "
            "the spot, it takes the place of the consumption.",
        ),
    )
    existing_injected_kwh: Input[list[float] | None] = override(
        "existing_injected_kwh",
        Text("Injetado", "Injected"),
        unit=_KWH_A_MONTH,
        maximum=1e7,
        decimals=0,
        monthly=True,
        help=Text(
            "Está na conta. Se você não sabe a potência do sistema, ela é deduzida daqui.",
            "It is on the bill. If you do not know the system's size, it is worked out from this.",
        ),
    )


class PlanInputs(Record[Count], section=PLANS):
    receives_credits: Input[bool] = Input(
        "receives_credits",
        Text("Já recebe créditos de fora", "Gets credits from elsewhere"),
        "switch",
        default="no",
        help=Text(
            "De uma assinatura ou de outra unidade. Eles não entram no cálculo, que avisa disso.",
            "From a subscription or another unit. They are not counted, and a warning says so.",
        ),
    )
    subscription_discount: Input[float | None] = override(
        "subscription_discount",
        Text("Desconto da assinatura", "A subscription's discount"),
        "rate",
        maximum=0.9,
        help=Text(
            "Se lhe ofereceram energia por assinatura; o usual é de 10% a 20%. Veja a aba "
            "Alternativas.",
            "If you were offered energy by subscription; 10% to 20% is usual. See the Options "
            "sheet.",
        ),
    )
    added_when: Input[str] = Input(
        "added_when",
        Text("Horário do consumo novo", "When the new load runs"),
        "choice",
        choices=(
            Choice("day", Text("de dia", "day"), ("dia",)),
            Choice("night", Text("de noite", "night"), ("noite", "à noite")),
            Choice("always", Text("o tempo todo", "always"), ("sempre",)),
        ),
        default="night",
        applies=(is_set("added_kwh"),),
        help=Text(
            "De dia é das 8 às 17 h, e de noite, das 22 às 6 h.",
            "Day is 08:00 to 17:00, and night is 22:00 to 06:00.",
        ),
    )
    added_kwh: Input[list[float] | None] = override(
        "added_kwh",
        Text("Consumo novo", "A load to come"),
        unit=_KWH_A_MONTH,
        maximum=1e7,
        decimals=0,
        monthly=True,
        scaled_by="consumption",
        help=Text(
            "O que ainda não está na conta, como um carro elétrico ou um ar-condicionado.",
            "What is not on the bill yet, such as an electric car or air conditioning.",
        ),
    )
