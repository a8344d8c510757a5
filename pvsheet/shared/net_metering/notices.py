"""The warnings and errors of any net-metered system."""

from datetime import date

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text
from pvsheet.shared.net_metering.rules import BILLING_RULES
from pvsheet.tables import catalog

LAPSE_WORTH_SAYING = 0.02  # of generation; rounding to whole modules loses less
GD1_LAST_START = date(2024, 1, 7)  # requested by 2023-01-07, and connected within a year: art. 26
FIRST_GD2_DAY = date(2023, 1, 8)
HIGHEST_TE = 0.65  # R$/kWh; no distributor's comes near
ODD_MONTH = 6  # times the mean of the other months
FAR_FROM_BILL = 0.05
FAR_FROM_INJECTION = 0.3  # of the larger of the two
GD1_BUILT_BY = 2023.5  # the last requests for GD I, of January 2023, were connected by mid-year

NO_YIELD = Notice(
    "no_yield",
    Text(
        "A produtividade (monthly_yield) é zero no ano todo. Corrija-a ou deixe em branco.",
        "The yield (monthly_yield) is zero all year. Mend it, or leave it blank.",
    ),
    "error",
    inputs=("monthly_yield",),
)
TOO_MANY_QUOTES = Notice(
    "too_many_quotes",
    Text(
        "A aba Orçamentos compara até cinco, nas cinco primeiras linhas. Exclua as demais.",
        "The Quotes sheet compares up to five, in its first five rows. Delete the other rows.",
    ),
    "error",
)
PRICE_WITHOUT_SIZE = Notice(
    "price_without_size",
    Text(
        "O preço informado foi aplicado à potência automática. Se o orçamento é de outra, "
        "informe-a.",
        "Your price was applied to the automatic size. If the quote is for another, give it.",
    ),
    inputs=("size_kwp", "project_cost"),
)
GAIN_NEEDS_QUOTE = Notice(
    "gain_needs_quote",
    Text(
        "Um sistema tão pequeno costuma custar bem mais que o preço extrapolado, e a diferença "
        "pode levar todo o ganho. Decida só com um orçamento.",
        "A system this small usually costs well over the extrapolated price, and the difference "
        "may take all the gain. Decide only with a quote.",
    ),
    inputs=("project_cost",),
)
LOAN_LOSES = Notice(
    "loan_loses",
    Text(
        "O sistema se paga à vista, mas não financiado. Confira os juros (loan_rate) com o banco "
        "ou, se não há financiamento, ponha 0 nas parcelas (loan_months), em Premissas.",
        "The system pays in cash, but not with the loan. Check the interest (loan_rate) with the "
        "bank or, if there is no loan, give 0 instalments (loan_months) in Assumptions.",
    ),
    inputs=("loan_rate", "loan_months"),
)
SEASONAL_USE = Notice(
    "seasonal_use",
    Text(
        "Alguns meses ficam abaixo do mínimo, e a potência automática os desconta dos outros. Uma "
        "potência maior (size_kwp) pode render mais: experimente.",
        "Some months are under the minimum, and the automatic size counts them against the "
        "others. A larger size (size_kwp) may gain more: try one.",
    ),
    inputs=("size_kwp",),
)
CREDITS_LAPSE = Notice(
    "credits_lapse",
    Text(
        "Parte dos créditos vence sem uso: o sistema gera mais do que a conta aproveita.",
        "Some credits lapse unused: the system generates more than the bill can take.",
    ),
    inputs=("size_kwp",),
)
NO_TAX_YEARS = Notice(
    "no_tax_years",
    Text(
        "A aba Tributos está vazia ou repete um ano. Corrija-a, ou ponha “não” na reforma "
        "tributária (tax_reform).",
        "The Taxes sheet is empty or repeats a year. Mend it, or set tax_reform to “no”.",
    ),
    "error",
    inputs=("tax_reform",),
)
SOCIAL_UNCONFIRMED = Notice(
    "social_unconfirmed",
    Text(
        "A tarifa social segue a REN 1.000 (art. 179), mas nenhuma conta real confirma este "
        "cálculo. Os 80 kWh gratuitos ficam aqui sem tributos.",
        "Tarifa social follows REN 1.000 (art. 179), but no real bill confirms this calculation. "
        "The 80 free kWh are left untaxed here.",
    ),
    inputs=("social_tariff",),
)
FREE_CONSUMER = Notice(
    "free_consumer",
    Text(
        "Um consumidor livre não compensa créditos, e este veredito não vale para ele. No estudo "
        "prosumer, informe o preço da sua energia: o ganho do solar é a diferença entre as duas "
        "linhas do mercado livre na aba Alternativas.",
        "A free consumer cannot net-meter, so this verdict does not hold. In the prosumer study, "
        "give the price of your energy: the gain of solar is the difference between the two rows "
        "of the free market on the Options sheet.",
    ),
    inputs=("free_consumer",),
)
RECEIVES_CREDITS = Notice(
    "receives_credits",
    Text(
        "A unidade já recebe créditos de fora, e o resultado compara com uma conta sem eles. Se "
        "eles continuarem, o ganho é menor.",
        "The unit gets credits from elsewhere already, and the result compares with a bill "
        "without them. If they go on, the gain is less.",
    ),
    inputs=("receives_credits",),
)
LATE_FOR_GD1 = Notice(
    "late_for_gd1",
    Text(
        "GD I só vale para conexões pedidas até 07/01/2023. Se o sistema é novo, o regime é GD II; "
        "um que já existe vai em existing_kwp.",
        "GD I is only for connections requested by 2023-01-07. A new system's regime is GD II; one "
        "already there goes in existing_kwp.",
    ),
    inputs=("regime", "existing_kwp"),
)
PAST_START = Notice(
    "past_start",
    Text(
        "O início da geração (start_date) já passou há tempo: o cálculo junta as tarifas de hoje "
        "ao Fio B e aos tributos daquela época. Confira o ano.",
        "The start of generation (start_date) is long past, so today's tariffs meet the Fio B and "
        "taxes of that time. Check the year.",
    ),
    inputs=("start_date",),
)
WHOLE_TARIFF_AS_TE = Notice(
    "whole_tariff_as_te",
    Text(
        "A TE (te) está alta demais: parece a tarifa inteira. Informe só a parte da energia, sem "
        "a TUSD nem os tributos.",
        "TE (te) is too high: it looks like the whole tariff. Give only the energy part, without "
        "TUSD or taxes.",
    ),
    inputs=("te",),
)
YEAR_IN_A_MONTH = Notice(
    "year_in_a_month",
    Text(
        "Um mês tem consumo muito maior que os outros. Se é o total do ano, divida-o por 12.",
        "One month's consumption is far above the others. If it is the year's total, divide it "
        "by 12.",
    ),
    inputs=("consumption_kwh",),
)
ODD_QUOTE = Notice(
    "odd_quote",
    Text(
        "O orçamento “{name}” dá menos de R$ 1 ou mais de R$ 12 por Wp. Confira o preço e a "
        "potência, que é em kWp; abaixo de R$ 1 ele fica sem posição.",
        "The quote “{name}” comes to under R$ 1 or over R$ 12 a Wp. Check its price and its size, "
        "which is in kWp; under R$ 1 it gets no rank.",
    ),
)
HALF_A_BILL = Notice(
    "half_a_bill",
    Text(
        "Para conferir com a sua conta, informe os kWh (last_bill_kwh) e o total (last_bill_brl).",
        "To check against your bill, give both its kWh (last_bill_kwh) and total (last_bill_brl).",
    ),
    inputs=("last_bill_kwh", "last_bill_brl"),
)
BILL_MISMATCH = Notice(
    "bill_mismatch",
    Text(
        "O cálculo fica a mais de 5% da sua conta. Confira a distribuidora (distributor), a "
        "iluminação pública (lighting_fee) e, em Premissas, o ICMS (icms) e a bandeira do mês "
        "(flag).",
        "The calculation is over 5% from your bill. Check the distributor, the lighting fee "
        "(lighting_fee) and, in Assumptions, ICMS (icms) and that month's flag.",
    ),
    inputs=("distributor", "lighting_fee", "icms", "flag"),
)
REPEATED_ROW = Notice(
    "repeated_row",
    Text(
        "Aba {title}: {name} está em mais de uma linha, e só a primeira vale. Apague a que sobra.",
        "Sheet {title}: {name} is in more than one row, and only the first counts. Delete the "
        "spare one.",
    ),
)
CONSUMPTION_FROM_BILL = Notice(
    "consumption_from_bill",
    Text(
        "O consumo em uso é de {kwh} kWh por mês: o tirado da rede (grid_kwh) mais o que o sistema "
        "que existe atende na hora.",
        "The consumption in use is {kwh} kWh a month: what is taken from the grid (grid_kwh) plus "
        "what the existing system serves on the spot.",
    ),
    inputs=("grid_kwh",),
)
WHOLE_CONSUMPTION = Notice(
    "whole_consumption",
    Text(
        "Com solar, a conta mostra só parte do consumo. Se os kWh informados são os da conta, "
        "passe-os para o tirado da rede (grid_kwh), em Premissas.",
        "With solar, a bill shows only a part of the consumption. If the kWh given are the bill's, "
        "give them as taken from the grid (grid_kwh), in Assumptions.",
    ),
    inputs=("consumption_kwh", "grid_kwh"),
)
LIKELY_GD1 = Notice(
    "likely_gd1",
    Text(
        "Pela idade, o sistema que existe deve ser GD I, mas foi calculado como GD II. Confira o "
        "regime dele na conta.",
        "By its age the existing system is probably GD I, but it was worked out as GD II. Check "
        "its regime on the bill.",
    ),
    inputs=("existing_regime", "existing_age_years"),
)
INJECTION_MISMATCH = Notice(
    "injection_mismatch",
    Text(
        "O injetado (existing_injected_kwh) fica a mais de 30% do que essa potência (existing_kwp) "
        "injetaria. Confira os dois, ou deixe a potência em branco.",
        "The injection (existing_injected_kwh) is over 30% from what that size (existing_kwp) "
        "would inject. Check both, or leave the size blank.",
    ),
    inputs=("existing_injected_kwh", "existing_kwp"),
)
BALANCE_WITHOUT_SYSTEM = Notice(
    "balance_without_system",
    Text(
        "O saldo de créditos (credit_balance_kwh) só conta com um sistema que já existe "
        "(existing_kwp).",
        "The credits banked (credit_balance_kwh) count only with a system already there "
        "(existing_kwp).",
    ),
    inputs=("credit_balance_kwh", "existing_kwp"),
)
ALREADY_COVERED = Notice(
    "already_covered",
    Text(
        "O sistema que já existe cobre o consumo acima do mínimo, e mais módulos quase só gerariam "
        "créditos sem uso.",
        "The existing system covers the consumption above the minimum, and more modules would make "
        "little but unused credits.",
    ),
    inputs=("existing_kwp", "consumption_kwh"),
)
DECLARE_THE_ADDITION = Notice(
    "declare_the_addition",
    Text(
        "Peça a ampliação à distribuidora antes de instalar: sem isso o sistema todo perde a GD I "
        "(REN 1.000, art. 655-O).",
        "Ask the distributor for the addition before installing it: otherwise the whole system "
        "loses GD I (REN 1.000 art. 655-O).",
    ),
    inputs=("existing_regime",),
)
ABOVE_CONNECTION = Notice(
    "above_connection",
    Text(
        "Uma ligação (connection) como a sua costuma aceitar até {kw} kW de inversores. Pergunte à "
        "distribuidora: a troca da ligação não está no preço, e aumenta o mínimo da conta.",
        "A connection such as yours usually takes up to {kw} kW of inverters. Ask the distributor: "
        "changing the connection is not in the price, and raises the bill's minimum.",
    ),
    inputs=("connection", "size_kwp"),
)
# Each table in which a row is looked up, and the input that names that row in its first column.
LOOKED_UP = (
    (catalog.PLACES, "city"),
    (catalog.TARIFFS, "distributor"),
    (BILLING_RULES, "distributor"),
    (catalog.ICMS, "state"),
)
