"""What the `rooftop` study asks."""

from dataclasses import replace
from datetime import date, timedelta

from pvsheet.core.fields import Field
from pvsheet.core.text import Text
from pvsheet.data import choices
from pvsheet.data.lookup import distributor_directory
from pvsheet.data.table import Table
from pvsheet.studies import grid_tied as common
from pvsheet.studies import site
from pvsheet.studies.declare import Input, Listed

LONGEST_LOAN, LONGEST_GRACE = 180, 12
_MOST_KWP = 999  # under a thousand, so that 4,125 and 4.125 have one reading
MONTHS = Text("meses", "months")
_ECONOMY = Text("Dinheiro e prazos", "Money and time")
_ROOF = Text("Telhado e equipamento", "Roof and equipment")
_TARIFF = Text("Tarifa e tributos", "Tariff and taxes")
_RULES = Text("Compensação (Lei 14.300)", "Net metering (Lei 14.300)")
_LOAN = Text("Financiamento", "Financing")


def _next_month() -> date:
    return (date.today().replace(day=1) + timedelta(days=31)).replace(day=1)


def _rate(
    key: str, label: Text, default: float, most: float, section: Text, help: Text, **more: object
) -> Input:
    options = {"minimum": 0, "maximum": most, "default": default, "decimals": 1, **more}
    return Input(key, label, "rate", section=section, help=help, **options)  # type: ignore[arg-type]


def _tariff_part(key: str, name: str, help: Text) -> Input:
    before_tax = Text(" Sem tributos.", " Before tax.")
    return Input(
        key,
        Text(name, name),
        unit="R$/kWh",
        minimum=0,
        maximum=5,
        optional=True,
        decimals=5,
        section=_TARIFF,
        help=help + before_tax,
    )


_MAIN = (
    site.STATE,
    site.CITY,
    Input(
        "distributor",
        Text("Distribuidora", "Distributor"),
        "text",
        optional=True,
        listed=Listed("tariffs", distributor_directory),
        help=Text(
            "A que está na sua conta. O automático é um palpite: a maior do estado.",
            "The one on your bill. The automatic one is a guess: the state's largest.",
        ),
    ),
    common.CONNECTION,
    Input(
        "size_kwp",
        Text("Potência", "System size"),
        unit="kWp",
        minimum=0,
        maximum=_MOST_KWP,
        optional=True,
        help=Text(
            "A do seu orçamento. A automática cobre o consumo acima do mínimo, em módulos "
            "inteiros.",
            "Your quote's. The automatic one covers use above the minimum, in whole modules.",
        ),
    ),
    common.PROJECT_COST,
    replace(common.CONSUMPTION, monthly=True),
)

_ECONOMICS = (
    replace(common.DISCOUNT_RATE, section=_ECONOMY),
    _rate(
        "tariff_growth",
        Text("Aumento real da tarifa", "Real tariff growth"),
        0,
        0.2,
        _ECONOMY,
        Text(
            "Acima da inflação; com 0% a tarifa só a acompanha. Propostas costumam exagerar aqui.",
            "Above inflation; at 0% the tariff just keeps up with it. Proposals often overstate "
            "it.",
        ),
        minimum=-0.1,
        unit=common.A_YEAR,
    ),
    replace(common.HORIZON, section=_ECONOMY),
    Input(
        "start_date",
        Text("Início da geração", "Start of generation"),
        "date",
        minimum=2012,
        maximum=2100,
        default=_next_month,
        section=_ECONOMY,
        help=Text(
            "O primeiro mês de geração. Define a parcela do Fio B de cada ano.",
            "The first month of generation. It sets each year's share of Fio B.",
        ),
    ),
    replace(common.LEAD_MONTHS, section=_ECONOMY),
    replace(common.OM_RATE, section=_ECONOMY),
    _rate(
        "promise_tolerance",
        Text("Tolerância das promessas", "Tolerance for promises"),
        0.05,
        0.5,
        _ECONOMY,
        Text(
            "Na aba Orçamentos, uma promessa que passa disto é chamada de otimista.",
            "On the Quotes sheet, a promise beyond this is called optimistic.",
        ),
    ),
)

_EQUIPMENT = (
    Input(
        "tilt",
        Text("Inclinação", "Tilt"),
        unit="°",
        minimum=0,
        maximum=90,
        optional=True,
        decimals=0,
        section=_ROOF,
        help=Text(
            "0 é plano. A automática é a latitude, e no mínimo 10°.",
            "0 is flat. The automatic one is the latitude, and at least 10°.",
        ),
    ),
    Input(
        "azimuth",
        Text("Direção do telhado", "Roof direction"),
        unit="°",
        minimum=-180,
        maximum=360,
        optional=True,
        decimals=0,
        section=_ROOF,
        help=Text(
            "Norte 0, leste 90, sul 180, oeste 270. A automática olha para o equador.",
            "North 0, east 90, south 180, west 270. The automatic one faces the equator.",
        ),
    ),
    Input(
        "module_wp",
        Text("Potência do módulo", "Module power"),
        unit="Wp",
        minimum=10,
        maximum=1000,
        decimals=0,
        default=550,
        section=_ROOF,
        help=Text("Arredonda a potência automática.", "It rounds the automatic size."),
    ),
    _rate(
        "losses",
        Text("Perdas, fora o calor", "Losses, other than heat"),
        0.20,
        0.8,
        _ROOF,
        Text(
            "Sujeira, sombra leve, cabos, inversor e reflexão. Aumente se houver sombra.",
            "Dirt, light shade, wiring, inverter and reflection. Raise it for a shaded roof.",
        ),
    ),
    _rate(
        "temperature_loss",
        Text("Perda por °C", "Loss for each °C"),
        0.0037,
        0.01,
        _ROOF,
        Text(
            "Da ficha do módulo, sem o sinal, acima de 25 °C.",
            "From the module's data sheet, without its sign, above 25 °C.",
        ),
        decimals=2,
    ),
    Input(
        "cell_heating",
        Text("Aquecimento do módulo", "Module heating"),
        unit="°C",
        minimum=0,
        maximum=50,
        decimals=0,
        default=20,
        section=_ROOF,
        help=Text(
            "Quanto ele fica acima do ar enquanto gera.",
            "How far above the air it runs while generating.",
        ),
    ),
    _rate(
        "albedo",
        Text("Reflexão do solo", "Ground reflection"),
        0.2,
        1,
        _ROOF,
        Text(
            "Grama 20%, concreto 22%, superfície clara 60%.",
            "Grass 20%, concrete 22%, a light surface 60%.",
        ),
    ),
    replace(common.DEGRADATION, section=_ROOF),
    Input(
        "inverter_life_years",
        Text("Vida do inversor", "Inverter life"),
        "integer",
        unit=common.YEARS,
        minimum=1,
        maximum=100,
        default=10,
        section=_ROOF,
        help=Text("A EPE adota 10 anos.", "EPE assumes 10 years."),
    ),
    _rate(
        "inverter_cost_share",
        Text("Custo da troca do inversor", "Cost of a new inverter"),
        0.15,
        0.9,
        _ROOF,
        Text(
            "Parcela do preço instalado; a EPE adota 15%.",
            "A share of the turn-key price; EPE assumes 15%.",
        ),
    ),
    _rate(
        "self_consumption",
        Text("Geração usada na hora", "Generation used on the spot"),
        0.4,
        1,
        _ROOF,
        Text(
            "Não passa pelo medidor nem paga Fio B. A EPE adota 40% em casas e 50% em lojas.",
            "It never reaches the meter and pays no Fio B. EPE assumes 40% in homes, 50% in shops.",
        ),
    ),
)

_CHARGES = (
    _tariff_part("te", "TE", Text("Tarifa de energia.", "The energy tariff.")),
    _tariff_part("tusd", "TUSD", Text("Tarifa de uso da rede.", "The network tariff.")),
    _tariff_part(
        "fio_b",
        "Fio B",
        Text(
            "A parte da TUSD que é da distribuidora, inteira.",
            "The distributor's part of TUSD, in full.",
        ),
    ),
    *(
        replace(item, section=_TARIFF)
        for item in (common.FLAG, common.PIS, common.COFINS, common.ICMS)
    ),
    Input(
        "lighting_fee",
        Text("Iluminação pública", "Lighting fee"),
        "money",
        unit=Text("R$/mês", "R$/month"),
        minimum=0,
        maximum=100_000,
        default=0,
        section=_TARIFF,
        help=Text(
            "A CIP ou COSIP da conta; é paga com ou sem solar.",
            "The bill's CIP or COSIP; paid with or without solar.",
        ),
    ),
)

_BY_DISTRIBUTOR = Text(" Varia por distribuidora.", " It varies by distributor.")
_NET_METERING = (
    Input(
        "regime",
        Text("Regime", "Regime"),
        "choice",
        choices=choices.REGIMES,
        default="gd2",
        section=_RULES,
        help=Text(
            "GD II: todo sistema novo. GD I: conexão pedida até 07/01/2023.",
            "GD II: any new system. GD I: connection requested by 2023-01-07.",
        ),
    ),
    _rate(
        "fio_b_from_2029",
        Text("Fio B a partir de 2029", "Fio B from 2029"),
        1,
        5,
        _RULES,
        Text(
            "Parcela do Fio B paga. A regra não foi decidida (art. 17): veja a aba Regra de 2029.",
            "Share of Fio B paid. The rule is not settled (art. 17): see the 2029 rule sheet.",
        ),
        decimals=0,
    ),
    Input(
        "floor",
        Text("Piso da conta", "Bill floor"),
        "choice",
        choices=choices.FLOORS,
        optional=True,
        section=_RULES,
        help=Text(
            "A compensação para no valor do mínimo (REN 1.000, art. 655-I) ou nos kWh dele.",
            "Compensation stops at the minimum's value (REN 1.000 art. 655-I) or at its kWh.",
        )
        + _BY_DISTRIBUTOR,
    ),
    Input(
        "icms_on_compensated",
        Text("ICMS na energia compensada", "ICMS on compensated energy"),
        "choice",
        choices=choices.ICMS_ON_COMPENSATED,
        optional=True,
        section=_RULES,
        help=Text(
            "Sobre nada, a TUSD ou toda a tarifa. Varia por estado.",
            "On nothing, TUSD or the whole tariff. It varies by state.",
        ),
    ),
    Input(
        "pis_on_fio_b",
        Text("PIS/COFINS sobre o Fio B", "PIS/COFINS on Fio B"),
        "switch",
        optional=True,
        section=_RULES,
        help=Text("Se o Fio B cobrado é tributado.", "Whether the Fio B charged is taxed.")
        + _BY_DISTRIBUTOR,
    ),
    Input(
        "always_tax_minimum",
        Text("Sempre tributar o mínimo", "Always tax the minimum"),
        "switch",
        optional=True,
        section=_RULES,
        help=Text("Mesmo quando o Fio B já passa dele.", "Even when Fio B already exceeds it.")
        + _BY_DISTRIBUTOR,
    ),
    Input(
        "credit_months",
        Text("Validade dos créditos", "Life of credits"),
        "integer",
        unit=MONTHS,
        minimum=1,
        maximum=600,
        default=60,
        section=_RULES,
        help=Text("Lei 14.300, art. 13.", "Lei 14.300, art. 13."),
    ),
    Input(
        "gd1_until_year",
        Text("GD I sem Fio B até o fim de", "GD I pays no Fio B through"),
        "integer",
        minimum=2000,
        maximum=2200,
        default=2045,
        section=_RULES,
        help=Text("Lei 14.300, art. 26.", "Lei 14.300, art. 26."),
    ),
)

_FINANCING = (
    Input(
        "down_payment",
        Text("Entrada", "Down payment"),
        "money",
        minimum=0,
        maximum=1e9,
        decimals=0,
        default=0,
        section=_LOAN,
        help=Text(
            "O resto do preço é financiado. Só muda a aba Financiamento: o Resumo é à vista.",
            "The rest of the price is borrowed. Only the Financing sheet changes: Summary is in "
            "cash.",
        ),
    ),
    Input(
        "loan_months",
        Text("Parcelas", "Instalments"),
        "integer",
        minimum=0,
        maximum=LONGEST_LOAN,
        default=60,
        section=_LOAN,
        help=Text(
            "Mensais, depois da carência. 0: sem financiamento.",
            "Monthly, after the grace. 0: no loan.",
        ),
    ),
    _rate(
        "loan_rate",
        Text("Juros nominais", "Nominal interest"),
        0.015,
        0.1,
        _LOAN,
        Text(
            "Por mês, como o banco informa. O valor inicial é ilustrativo.",
            "A month, as the bank quotes it. The starting value is illustrative.",
        ),
        unit=Text("ao mês", "a month"),
        decimals=2,
    ),
    Input(
        "loan_system",
        Text("Amortização", "Repayment"),
        "choice",
        choices=choices.LOAN_SYSTEMS,
        default="price",
        section=_LOAN,
        help=Text(
            "Price: parcelas iguais. SAC: parcelas que caem.",
            "Price: level instalments. SAC: falling ones.",
        ),
    ),
    Input(
        "grace_months",
        Text("Carência", "Grace"),
        "integer",
        unit=MONTHS,
        minimum=0,
        maximum=LONGEST_GRACE,
        default=0,
        section=_LOAN,
        help=Text(
            "Meses sem pagar; os juros somam-se à dívida.",
            "Months without payment; interest joins the debt.",
        ),
    ),
    Input(
        "loan_fees",
        Text("Tarifas, IOF e seguros", "Fees, IOF and insurance"),
        "money",
        minimum=0,
        maximum=1e9,
        decimals=0,
        default=0,
        section=_LOAN,
        help=Text("Somam-se à dívida.", "They join the debt."),
    ),
    _rate(
        "inflation",
        Text("Inflação", "Inflation"),
        0.0458,
        0.5,
        _LOAN,
        Text(
            "Traz as parcelas a reais de hoje. IPCA de 12 meses até 09/2026: 4,58%.",
            "It brings instalments to today's reais. IPCA, twelve months to 2026-09: 4.58%.",
        ),
        unit=common.A_YEAR,
        decimals=2,
    ),
)

_SUN = (
    site.LATITUDE,
    site.LONGITUDE,
    site.HORIZONTAL,
    Input(
        "temperature",
        Text("Temperatura média do ar", "Mean air temperature"),
        unit="°C",
        minimum=-10,
        maximum=45,
        optional=True,
        monthly=True,
        decimals=1,
        section=site.PLACE,
        help=Text(
            "A automática vem da latitude e erra 1,7 °C em média quadrática, ou 0,7% da energia.",
            "The automatic one comes from latitude; its RMS error is 1.7 °C, or 0.7% of energy.",
        ),
    ),
    Input(
        "monthly_yield",
        Text("Produtividade", "Yield"),
        unit="kWh/kWp",
        minimum=0,
        maximum=300,
        optional=True,
        monthly=True,
        decimals=1,
        section=site.PLACE,
        help=Text(
            "Energia de 1 kWp em cada mês, já com perdas. Substitui todo o cálculo do sol.",
            "What 1 kWp generates in each month, net of losses. It replaces the whole sun model.",
        ),
    ),
)

INPUTS = (*_MAIN, *_ECONOMICS, *_EQUIPMENT, *_CHARGES, *_NET_METERING, *_FINANCING, *_SUN)


def _promise(key: str, label: Text, unit: Text, decimals: int) -> Field:
    return Field(key, label, unit=unit, minimum=0.01, maximum=1e7, optional=True, decimals=decimals)


QUOTES = Table(
    "quotes",
    Text("Orçamentos", "Quotes"),
    (
        Field("name", Text("Empresa", "Installer"), "text"),
        Field("size_kwp", Text("Potência", "Size"), unit="kWp", minimum=0.1, maximum=_MOST_KWP),
        Field("price", Text("Preço", "Price"), "money", minimum=100, maximum=1e9, decimals=0),
        _promise(
            "generation",
            Text("Geração prometida", "Promised generation"),
            Text("kWh/mês", "kWh/month"),
            0,
        ),
        _promise(
            "savings", Text("Economia prometida", "Promised savings"), Text("R$/mês", "R$/month"), 0
        ),
        _promise("payback", Text("Payback prometido", "Promised payback"), common.YEARS, 1),
    ),
    source=Text("Orçamentos recebidos", "Quotes received"),
    date="",
    note=Text(
        "Digite até cinco orçamentos. As promessas são opcionais.",
        "Type up to five quotes. The promises are optional.",
    ),
    capacity=5,
)
