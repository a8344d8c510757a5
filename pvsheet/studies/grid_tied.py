"""What `estimate` and `rooftop` declare alike."""

from pvsheet.core.fields import Field
from pvsheet.core.text import Text
from pvsheet.data import choices
from pvsheet.studies.declare import Input, Notice, Output, Step

A_YEAR = Text("ao ano", "a year")
YEARS = Text("anos", "years")
MONTHS = Text("meses", "months")
LONGEST_HORIZON = 40


def rate_input(
    key: str, label: Text, default: float, most: float, section: Text, help: Text, **more: object
) -> Input:
    options = {"minimum": 0, "maximum": most, "default": default, "decimals": 1, **more}
    return Input(key, label, "rate", section=section, help=help, **options)  # type: ignore[arg-type]


CONSUMPTION = Input(
    "consumption_kwh",
    Text("Consumo", "Consumption"),
    unit=Text("kWh/mês", "kWh/month"),
    minimum=0,
    maximum=1_000_000,
    decimals=0,
    default=450,
    help=Text("Está no histórico de consumo da conta.", "It is in the bill's consumption history."),
)
CONNECTION = Input(
    "connection",
    Text("Ligação", "Connection"),
    "choice",
    choices=choices.CONNECTIONS,
    default="two",
    help=Text(
        "Está na conta. Define o mínimo cobrado por mês: 30, 50 ou 100 kWh.",
        "It is on the bill, and sets the minimum charged a month: 30, 50 or 100 kWh.",
    ),
)
DEGRADATION = Input(
    "degradation",
    Text("Degradação dos módulos", "Module degradation"),
    "rate",
    unit=A_YEAR,
    minimum=0,
    maximum=0.05,
    default=0.005,
    help=Text("De 0,2% a 1%; a EPE adota 0,5%.", "From 0.2% to 1%; EPE assumes 0.5%."),
)
FLAG = Input(
    "flag",
    Text("Bandeira tarifária", "Tariff flag"),
    "choice",
    choices=choices.FLAG_CHOICES,
    default="history",
    help=Text(
        "Uma cor, ou “histórico”: os adicionais de hoje, ponderados pela frequência de cada cor.",
        "One colour, or “history”: today's surcharges, weighted by how often each occurred.",
    ),
)
_FEDERAL = Text(
    "Muda todo mês; veja na conta. PIS e COFINS somam cerca de 6,5% (EPE).",
    "It changes monthly; see the bill. PIS and COFINS add up to about 6.5% (EPE).",
)
PIS = Input(
    "pis", Text("PIS", "PIS"), "rate", minimum=0, maximum=0.1, default=0.0116, help=_FEDERAL
)
COFINS = Input(
    "cofins",
    Text("COFINS", "COFINS"),
    "rate",
    minimum=0,
    maximum=0.3,
    default=0.0534,
    help=_FEDERAL,
)
ICMS = Input(
    "icms",
    Text("ICMS", "ICMS"),
    "rate",
    minimum=0,
    maximum=0.5,
    optional=True,
    help=Text(
        "A alíquota da sua conta. Substitui a tabela do estado e as suas faixas.",
        "The rate on your bill. It replaces the state's table and its bands.",
    ),
)
PROJECT_COST = Input(
    "project_cost",
    Text("Preço instalado", "Turn-key price"),
    "money",
    minimum=0,
    maximum=1e9,
    optional=True,
    decimals=0,
    help=Text(
        "O total do seu orçamento, no lugar da tabela de preços.",
        "Your quote's total, in place of the table of prices.",
    ),
)
OM_RATE = Input(
    "om_rate",
    Text("Manutenção", "Upkeep"),
    "rate",
    unit=A_YEAR,
    minimum=0,
    maximum=0.2,
    default=0.01,
    help=Text(
        "Limpeza e reparos, como parcela do preço.",
        "Cleaning and repairs, as a share of the price.",
    ),
)
DISCOUNT_RATE = Input(
    "discount_rate",
    Text("Taxa de desconto real", "Real discount rate"),
    "rate",
    unit=A_YEAR,
    minimum=-0.05,
    maximum=0.6,
    default=0.06,
    help=Text(
        "O que o dinheiro renderia acima da inflação, como no Tesouro IPCA+ líquido, mais o risco.",
        "What the money would earn above inflation, as in a net inflation-linked bond, plus risk.",
    ),
)
HORIZON = Input(
    "horizon_years",
    Text("Horizonte", "Horizon"),
    "integer",
    unit=YEARS,
    minimum=1,
    maximum=LONGEST_HORIZON,
    default=25,
    help=Text("Por quanto tempo a economia é contada.", "For how long savings are counted."),
)
LEAD_MONTHS = Input(
    "lead_months",
    Text("Do pagamento à geração", "From payment to generation"),
    "integer",
    unit=MONTHS,
    minimum=0,
    maximum=24,
    default=2,
    help=Text(
        "Instalação e vistoria da distribuidora.", "Installation and the distributor's inspection."
    ),
)

SIZE = Output("size_kwp", Text("Potência", "System size"), unit="kWp", headline=True)
FINAL_TARIFF = Output(
    "final_tariff",
    Text("Tarifa com tributos", "Tariff with taxes"),
    unit="R$/kWh",
    decimals=4,
    help=Text(
        "O preço de um kWh sem solar, com a bandeira.",
        "The price of a kWh without solar, flag included.",
    ),
)
INVESTMENT = Output(
    "investment", Text("Investimento", "Investment"), "money", decimals=0, headline=True
)
NPV = Output(
    "npv",
    Text("Ganho líquido (VPL)", "Net gain (NPV)"),
    "money",
    decimals=0,
    headline=True,
    help=Text(
        "Em dinheiro de hoje, além do que renderia a taxa de desconto.",
        "In today's money, beyond what the discount rate would earn.",
    ),
)
SPECIFIC_NPV = Output(
    "specific_npv",
    Text("VPL específico", "Specific NPV"),
    help=Text("Ganho líquido por real investido.", "Net gain for each real invested."),
)
IRR = Output(
    "irr",
    Text("Retorno real (TIR)", "Real return (IRR)"),
    "rate",
    unit=A_YEAR,
    decimals=1,
    headline=True,
    help=Text("Acima da inflação.", "Above inflation."),
)
DISCOUNTED_PAYBACK = Output(
    "discounted_payback",
    Text("Payback descontado", "Discounted payback"),
    unit=YEARS,
    decimals=1,
    headline=True,
    help=Text(
        "Tempo para recuperar o investimento e o que ele renderia.",
        "Time to recover the investment and what it would have earned.",
    ),
)
SIMPLE_PAYBACK = Output(
    "simple_payback",
    Text("Payback simples", "Simple payback"),
    unit=YEARS,
    decimals=1,
    help=Text(
        "Sem juros; é o que as propostas costumam citar.",
        "Without interest; proposals usually quote it.",
    ),
)
FIRST_YEAR_SAVINGS = Output(
    "first_year_savings",
    Text("Economia no 1º ano", "First-year savings"),
    "money",
    decimals=0,
    headline=True,
)
YEAR = Field("year", Text("Ano", "Year"), "integer")
BALANCE = Field(
    "balance", Text("Acumulado descontado", "Cumulative, discounted"), "money", decimals=0
)

PRICE_STEP = Step(
    Text("Preço", "Price"),
    Text(
        "Interpolação linear entre as duas cotações vizinhas da aba Preços. Fora da faixa delas, "
        "o R$/Wp da mais próxima, com aviso.",
        "Linear interpolation between the two neighbouring quotes on the Prices sheet. Outside "
        "their range, the R$/Wp of the nearest, with a warning.",
    ),
)
RETURN_STEP = Step(
    Text("TIR e payback", "IRR and payback"),
    Text(
        "A TIR é a taxa que zera o VPL: procura-se entre quais taxas ele muda de sinal, de −90% "
        "ao ano para cima, e divide-se esse intervalo ao meio repetidas vezes. O payback é o "
        "momento em que o acumulado deixa de ser negativo de vez, por interpolação.",
        "The IRR is the rate that makes NPV zero: find between which rates it changes sign, from "
        "−90% a year up, and halve that interval repeatedly. Payback is when the cumulative "
        "balance stops being negative for good, by interpolation.",
    ),
)
CBS_CAVEAT = Text(
    "Em 2027 a CBS substitui PIS e COFINS. Sem alíquota publicada, o cálculo mantém as de hoje.",
    "CBS replaces PIS and COFINS in 2027. With no rate published, today's rates are kept.",
)

NO_MINIMUM = Notice(
    Text(
        "A aba Ligações não tem essa ligação (connection). Acrescente a linha.",
        "The Connections sheet lacks this connection. Add its row.",
    ),
    "error",
)
NO_FLAG = Notice(
    Text(
        "Falta o adicional dessa bandeira (flag), ou de uma cor do histórico. "
        "Complete as abas Bandeiras e Histórico.",
        "The surcharge of this flag, or of a colour in the history, is missing. "
        "Complete the Flags and Flag history sheets.",
    ),
    "error",
)
NO_ICMS = Notice(
    Text(
        "Falta o ICMS. Informe a alíquota (icms), ou um estado (state) cuja linha na aba ICMS "
        "esteja completa, com faixas em ordem crescente.",
        "ICMS is missing. Give the rate (icms), or a state whose row on the ICMS sheet is "
        "complete, with its bands in rising order.",
    ),
    "error",
)
NO_PRICE = Notice(
    Text(
        "A aba Preços está vazia. Preencha-a ou informe o preço instalado (project_cost).",
        "The Prices sheet is empty. Fill it in, or give the turn-key price (project_cost).",
    ),
    "error",
)
NOTHING_TO_OFFSET = Notice(
    Text(
        "O consumo não passa do mínimo de {minimum} kWh por mês, cobrado de qualquer forma: "
        "nenhum sistema se paga.",
        "Consumption is not above the minimum of {minimum} kWh a month, which is charged anyway: "
        "no system pays.",
    )
)
PRICE_OUTSIDE = Notice(
    Text(
        "A potência está fora da faixa da aba Preços, então o preço foi extrapolado. Informe o "
        "de um orçamento.",
        "The size is outside the range of the Prices sheet, so the price is extrapolated. Give "
        "that of a quote.",
    )
)
USUAL_PRICE = (1000, 12_000)  # R$/kWp
ODD_PRICE = Notice(
    Text(
        "O preço dá menos de R$ 1 ou mais de R$ 12 por Wp. Confira o preço e a potência.",
        "The price comes to under R$ 1 or over R$ 12 a Wp. Check the price and the size.",
    )
)
PROXY_ICMS = Notice(
    Text(
        "O ICMS usado é a alíquota geral de {state}, não a de energia. Informe a da sua conta.",
        "The ICMS used is {state}'s general rate, not electricity's. Give the one on your bill.",
    )
)
SEVERAL_IRRS = Notice(
    Text(
        "Estes fluxos têm mais de uma TIR. Decida pelo VPL.",
        "These flows have more than one IRR. Decide by the NPV.",
    )
)
