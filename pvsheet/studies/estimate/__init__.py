"""`estimate`: a published one-screen spreadsheet for grid-tied PV, for teaching and regions."""

from dataclasses import replace

from pvsheet.core.fields import Field
from pvsheet.core.text import Text
from pvsheet.data import catalog, choices
from pvsheet.studies import grid_tied as common
from pvsheet.studies.declare import Chart, Example, Input, OutputTable, Series, Step, Study
from pvsheet.studies.uncertainty import ESTIMATE_RANGES

_INPUTS = (
    common.CONSUMPTION,
    common.CONNECTION,
    Input(
        "specific_yield",
        Text("Produtividade", "Specific yield"),
        unit=Text("kWh/kWp/ano", "kWh/kWp/year"),
        minimum=300,
        maximum=2600,
        decimals=0,
        default=1450,
        help=Text(
            "Energia que 1 kWp gera por ano na região. O estudo rooftop a calcula por cidade.",
            "What 1 kWp generates a year in the region. The rooftop study works it out by city.",
        ),
    ),
    common.DEGRADATION,
    Input(
        "base_tariff",
        Text("Tarifa sem tributos", "Tariff before tax"),
        unit="R$/kWh",
        minimum=0,
        maximum=5,
        decimals=4,
        default=0.80,
        help=Text(
            "TE + TUSD, sem bandeira. O valor inicial é ilustrativo: use o da sua conta.",
            "TE + TUSD, without the flag. The starting value is illustrative: use your bill's.",
        ),
    ),
    common.FLAG,
    common.PIS,
    common.COFINS,
    Input(
        "state",
        Text("Estado (UF)", "State (UF)"),
        "choice",
        choices=choices.STATES,
        default="SP",
        help=Text("Define o ICMS, se ele ficar em branco.", "It sets ICMS, if that is left blank."),
    ),
    common.ICMS,
    Input(
        "tax_method",
        Text("Cálculo dos tributos", "Tax method"),
        "choice",
        choices=choices.TAX_METHODS,
        default="cascade",
        help=Text(
            "“cascata” é como as contas são hoje; “combinado” é a forma antiga, a do artigo.",
            "“cascade” is how bills are today; “combined” is the older form, the paper's.",
        ),
    ),
    common.PROJECT_COST,
    common.OM_RATE,
    common.DISCOUNT_RATE,
    replace(common.HORIZON, default=15),
    common.LEAD_MONTHS,
)

_YEARLY = OutputTable(
    "yearly",
    Text("Ano a ano", "Year by year"),
    (
        common.YEAR,
        Field("energy_kwh", Text("Energia", "Energy"), unit="kWh", decimals=0),
        Field("savings", Text("Economia líquida", "Net savings"), "money"),
        common.BALANCE,
    ),
    rows=common.LONGEST_HORIZON,
    sheet=Text("Anos", "Years"),
)

_METHOD = (
    Step(
        Text("Potência", "Size"),
        Text(
            "(consumo − mínimo da ligação) × 12 ÷ produtividade. O mínimo é cobrado de qualquer "
            "forma.",
            "(consumption − the connection's minimum) × 12 ÷ specific yield. The minimum is "
            "charged anyway.",
        ),
    ),
    Step(
        Text("Energia", "Energy"),
        Text(
            "No 1º ano, (consumo − mínimo) × 12. A cada ano cai pela taxa de degradação.",
            "In year 1, (consumption − minimum) × 12. Each year it falls by the degradation rate.",
        ),
    ),
    Step(
        Text("Tarifa final", "Final tariff"),
        Text(
            "Tarifa mais bandeira, dividida por (1 − ICMS) × (1 − PIS − COFINS) em cascata, ou "
            "por (1 − PIS − COFINS − ICMS) no cálculo combinado. Com faixas, vale o ICMS médio "
            "do consumo.",
            "Tariff plus flag, divided by (1 − ICMS) × (1 − PIS − COFINS) in cascade, or by (1 − "
            "PIS − COFINS − ICMS) when combined. With bands, the consumption's mean ICMS applies.",
        ),
    ),
    common.PRICE_STEP,
    Step(
        Text("Economia", "Savings"),
        Text(
            "Energia do ano × tarifa final − manutenção × preço, recebida no fim de cada ano.",
            "The year's energy × final tariff − upkeep × price, received at each year's end.",
        ),
    ),
    Step(
        Text("Investimento e VPL", "Investment and NPV"),
        Text(
            "O preço é pago antes de a geração começar e levado até essa data pela taxa de "
            "desconto. O VPL é a soma das economias descontadas menos esse investimento.",
            "The price is paid before generation starts, and carried to that date at the discount "
            "rate. NPV is the sum of the discounted savings less that investment.",
        ),
    ),
    common.RETURN_STEP,
)

_YEAR = common.YEAR.label

STUDY = Study(
    name="estimate",
    title=Text("Energia solar: estimativa rápida", "Solar power: a quick estimate"),
    description=Text(
        "Planilha regional publicada por volta de 2020, para ensino e comparação entre regiões.",
        "A regional spreadsheet published in about 2020, for teaching and comparing regions.",
    ),
    inputs=_INPUTS,
    tables=(
        catalog.PRICES,
        catalog.FLAGS,
        catalog.FLAG_HISTORY,
        catalog.ICMS,
        catalog.CONNECTIONS,
        ESTIMATE_RANGES,
    ),
    outputs=(
        common.SIZE,
        common.FINAL_TARIFF,
        common.INVESTMENT,
        replace(common.FIRST_YEAR_SAVINGS, help=Text("Menos a manutenção.", "Net of upkeep.")),
        common.NPV,
        common.SPECIFIC_NPV,
        common.IRR,
        common.DISCOUNTED_PAYBACK,
        common.SIMPLE_PAYBACK,
    ),
    output_tables=(_YEARLY,),
    charts=(
        Chart(
            Text("Energia e economia por ano", "Energy and savings a year"),
            (Series("yearly", "year", "energy_kwh"), Series("yearly", "year", "savings")),
            x_title=_YEAR,
            y_title=Text("kWh e R$", "kWh and R$"),
            headline=True,
        ),
        Chart(
            Text("Caixa acumulado, descontado (R$)", "Cumulative cash, discounted (R$)"),
            (Series("yearly", "year", "balance"),),
            x_title=_YEAR,
            headline=True,
        ),
    ),
    method=_METHOD,
    caveats=(
        Text(
            "Este método é anterior à Lei 14.300: ignora o Fio B, os tributos sobre a energia "
            "compensada e a troca do inversor, e por isso exagera o ganho de um sistema novo. "
            "Para decidir uma compra, use o estudo rooftop.",
            "This method predates Lei 14.300: it ignores Fio B, taxes on compensated energy and "
            "inverter replacement, so it overstates a new system's gain. "
            "To decide on a purchase, use the rooftop study.",
        ),
        common.CBS_CAVEAT,
    ),
    examples={
        "paper": Example(
            Text("O caso do artigo, recalculado", "The paper's case, recomputed"),
            {
                "consumption_kwh": 500,
                "connection": "two",
                "specific_yield": 1450,
                "degradation": 0.005,
                "base_tariff": 0.699,
                "flag": "green",
                "pis": 0.01,
                "cofins": 0.046,
                "icms": 0.31,
                "tax_method": "combined",
                "project_cost": 18_000,
                "discount_rate": 0.06,
            },
        )
    },
    model="pvsheet.studies.estimate.model:model",
    has_formulas_edition=True,
)
