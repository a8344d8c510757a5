"""What is said of a bill when it fills a study: what it lacks, and what may mislead."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

_CONSUMPTION = ("consumption_kwh",)

OTHER_STUDY = Notice(
    "bill_other_study",
    Text(
        "Uma conta de luz preenche os estudos rooftop, prosumer e estimate, e não o {study}.",
        "An electricity bill fills the rooftop, prosumer and estimate studies, and not {study}.",
    ),
    "error",
)
NEEDS_PROSUMER = Notice(
    "bill_needs_prosumer",
    Text(
        "A conta tem preços por horário ou demanda, que o estudo {study} não cobre. Use: pvsheet "
        "new prosumer --from CONTA",
        "The bill has prices by time of day or a demand, which the {study} study does not cover. "
        "Use: pvsheet new prosumer --from BILL",
    ),
    "error",
)
NEEDS_INPUT = Notice(
    "bill_needs_input",
    Text(
        "Não foi possível ler na conta, com certeza: {what}. Repita o comando com {example}",
        "This could not be read from the bill for certain: {what}. Repeat the command with "
        "{example}",
    ),
    "error",
)
NOT_READ = Notice(
    "bill_not_read",
    Text(
        "Não foi possível ler na conta: {what}. Vale o que a planilha traz; confira.",
        "Not read from the bill: {what}. What the workbook holds applies; check it.",
    ),
)
JOINED = Notice(
    "bills_joined",
    Text(
        "{count} contas foram tomadas como de uma só unidade. A mais recente dá a tarifa e os "
        "tributos.",
        "{count} bills were taken as those of one unit. The newest gives the tariff and taxes.",
    ),
)
OLD = Notice(
    "bill_is_old",
    Text(
        "A conta é de {month}, de mais de um ano atrás. O consumo e os tributos podem ter mudado; "
        "prefira uma recente.",
        "The bill is of {month}, over a year ago. Consumption and taxes may have changed; a "
        "recent one is better.",
    ),
    inputs=_CONSUMPTION,
)
SHORT_HISTORY = Notice(
    "bill_short_history",
    Text(
        "A conta dá o consumo de só {count} dos 12 meses do ano; nos outros vale a média, {kwh} "
        "kWh. Junte mais contas, ou corrija os meses (consumption_kwh).",
        "The bill gives the consumption of only {count} of the year's 12 months; the others take "
        "the mean, {kwh} kWh. Add more bills, or correct the months (consumption_kwh).",
    ),
    inputs=_CONSUMPTION,
)
ODD_CYCLE = Notice(
    "bill_odd_cycle",
    Text(
        "A conta cobre {days} dias; o consumo dela foi ajustado para um mês inteiro.",
        "The bill covers {days} days; its consumption was scaled to a whole month.",
    ),
    inputs=_CONSUMPTION,
)
BEFORE_SUPPLY = Notice(
    "bill_before_supply",
    Text(
        "O histórico começa com consumo zero ({months}), o que foi tomado como antes da ligação.",
        "The history starts with no consumption ({months}), which was taken as before supply "
        "began.",
    ),
    inputs=_CONSUMPTION,
)
ZEROS = Notice(
    "bill_zero_months",
    Text(
        "O consumo foi zero em {months}, e assim ficou. Se o imóvel estava vazio, informe o "
        "consumo esperado (consumption_kwh), pois o resultado muda muito.",
        "Consumption was zero in {months}, and was kept so. If the place stood empty, give the "
        "expected consumption (consumption_kwh), since the result changes a lot.",
    ),
    inputs=_CONSUMPTION,
)
MINIMUM_MONTHS = Notice(
    "bill_minimum_months",
    Text(
        "Em {months} a conta mostra o mínimo cobrado, e não o consumo. Esses meses não foram "
        "usados.",
        "For {months} the bill shows the minimum charge, not the consumption. Those months were "
        "not used.",
    ),
    inputs=_CONSUMPTION,
)
AT_MINIMUM = Notice(
    "bill_at_minimum",
    Text(
        "Em {months} o consumo não passa do mínimo cobrado, {kwh} kWh, que o solar não abate. O "
        "consumo real pode ter sido menor.",
        "In {months} consumption is no more than the minimum charged, {kwh} kWh, which solar "
        "does not offset. The real consumption may have been lower.",
    ),
    inputs=_CONSUMPTION,
)
CATCH_UP = Notice(
    "bill_catch_up",
    Text(
        "A leitura de {month} acerta meses faturados a menos, então o histórico não mostra cada "
        "mês. Vale a média dele, {kwh} kWh.",
        "The reading of {month} makes up for months that were billed too low, so the history "
        "does not show each month. Its mean applies, {kwh} kWh.",
    ),
    inputs=_CONSUMPTION,
)
NET_OF_CREDITS = Notice(
    "bill_net_of_credits",
    Text(
        "Os itens e o histórico desta conta mostram o que sobrou depois dos créditos, e não o "
        "consumo. Só as leituras do medidor foram usadas.",
        "This bill's items and history show what was left after credits, not the consumption. "
        "Only the meter's readings were used.",
    ),
    inputs=_CONSUMPTION,
)
OWN_SOLAR = Notice(
    "bill_own_solar",
    Text(
        "A unidade já tem solar, então o estudo é o de uma ampliação. Os meses da conta entraram "
        "como o tirado da rede (grid_kwh); corrija os que forem de antes do sistema.",
        "The unit has solar already, so the study is that of an addition. The bill's months went "
        "in as what is taken from the grid (grid_kwh); correct any from before the system.",
    ),
    inputs=("grid_kwh",),
)
NO_PLACE_FOR_SOLAR = Notice(
    "bill_no_place_for_solar",
    Text(
        "A unidade já tem solar, e esta planilha não tem onde pô-lo, por ser do estudo estimate ou "
        "de uma versão anterior: ela exageraria o ganho. Use: pvsheet new --from CONTA",
        "The unit has solar already, and this workbook has no place for it, being of the estimate "
        "study or of an earlier version: it would overstate the gain. Use: pvsheet new --from BILL",
    ),
    "error",
)
SIZE_UNKNOWN = Text(
    "A unidade já tem solar, e a conta não dá a potência dele nem um ano de injeção. ",
    "The unit has solar already, and the bill gives neither its size nor a year of injection. ",
)
NEEDS_SIZE_IN_WORKBOOK = Notice(
    "bill_needs_size",
    SIZE_UNKNOWN
    + Text(
        "Digite os kWp em “Solar que já existe” (existing_kwp), salve e importe de novo.",
        "Type its kWp in “Solar already there” (existing_kwp), save, and import again.",
    ),
    "error",
    inputs=("existing_kwp",),
)
CREDITS_FROM_ELSEWHERE = Notice(
    "bill_credits_from_elsewhere",
    Text(
        "A conta mostra créditos e nenhuma injeção, então eles foram tomados como de outra "
        "unidade. Se o sistema fica nesta, leia a conta de novo com a potência dele "
        "(existing_kwp).",
        "The bill shows credits and no injection, so they were taken as another unit's. If the "
        "system is at this one, read the bill again with its size (existing_kwp).",
    ),
    inputs=("existing_kwp",),
)
NO_PLACE_FOR_FREE_CONSUMER = Notice(
    "bill_no_place_for_free_consumer",
    Text(
        "A conta é de um consumidor livre, que não compensa créditos, e esta planilha não tem como "
        "dizê-lo, por ser do estudo estimate ou de uma versão anterior. Use: pvsheet new --from "
        "CONTA",
        "The bill is a free consumer's, who cannot net-meter, and this workbook cannot say so, "
        "being of the estimate study or of an earlier version. Use: pvsheet new --from BILL",
    ),
    "error",
)
RURAL = Notice(
    "bill_rural",
    Text(
        "A unidade é rural. A conta não diz em que horas se consome: confira o tipo de consumidor "
        "(load_shape). O desconto da irrigação só é calculado no estudo prosumer.",
        "The unit is rural. The bill does not say at what hours it consumes: check the kind of "
        "consumer (load_shape). Only the prosumer study counts the irrigation discount.",
    ),
    inputs=("load_shape",),
)
IRRIGATION_NOT_COVERED = Notice(
    "bill_irrigation_not_covered",
    Text(
        "A unidade tem o desconto da irrigação, que esta planilha não calcula: ela exagera o ganho "
        "do solar. Use: pvsheet new prosumer --from CONTA",
        "The unit has the irrigation discount, which this workbook does not count: it overstates "
        "the gain of solar. Use: pvsheet new prosumer --from BILL",
    ),
)
IRRIGATION_IN_PART = Notice(
    "bill_irrigation_in_part",
    Text(
        "A conta dá o horário reservado de só {count} dos 12 meses; nos outros vale a mesma "
        "parcela do consumo. A irrigação muda com a estação: corrija os meses (irrigation_kwh).",
        "The bill gives the reserved hours of only {count} of the 12 months; the others take the "
        "same share of the consumption. Irrigation is seasonal: correct the months "
        "(irrigation_kwh).",
    ),
    inputs=("irrigation_kwh",),
)
UNTAXED = Notice(
    "bill_untaxed",
    Text(
        "A conta cobra a tarifa sem somar tributos, então ICMS, PIS e COFINS ficaram em zero.",
        "The bill charges the tariff with no tax added, so ICMS, PIS and COFINS were set to zero.",
    ),
    inputs=("icms", "pis", "cofins"),
)
NEWER_TARIFF = Notice(
    "bill_newer_tariff",
    Text(
        "Valem as tarifas da conta, pois a tabela não tem outras tão recentes para esta unidade.",
        "The bill's tariffs apply, since the table has none as recent for this unit.",
    ),
    inputs=("te", "tusd"),
)
SPLIT_TARIFF = Notice(
    "bill_split_tariff",
    Text(
        "A conta dá TE e TUSD somadas; elas foram divididas na proporção da tabela.",
        "The bill gives TE and TUSD as one; they were split in the table's proportion.",
    ),
    inputs=("te", "tusd"),
)
BLENDED_TARIFF = Notice(
    "bill_blended_tariff",
    Text(
        "A tarifa da conta pode misturar dois reajustes ou incluir a bandeira, então vale a da "
        "tabela.",
        "The bill's tariff may blend two adjustments or include the flag, so the table's applies.",
    ),
    inputs=("te", "tusd"),
)
TARIFF_MOVED = Notice(
    "bill_tariff_moved",
    Text(
        "A tarifa da conta era R$ {then}/kWh, e o estudo usa a atual, R$ {now}/kWh ({percent}%).",
        "The bill's tariff was R$ {then}/kWh, and the study uses today's, R$ {now}/kWh "
        "({percent}%).",
    ),
    inputs=("te", "tusd"),
)
CHECK_IS_OFF = Text(
    " Só por isso, a conferência com essa conta se afasta outro tanto.",
    " That alone moves the check against this bill by as much.",
)
NO_CHECK = Notice(
    "bill_no_check",
    Text(
        "O cálculo não foi conferido com esta conta, pois {why}.",
        "The calculation was not checked against this bill, since {why}.",
    ),
    inputs=("last_bill_kwh", "last_bill_brl"),
)
HAS_CREDITS = Text("ela tem créditos", "it has credits")
PART_OF_A_MONTH = Text("ela cobre só parte de um mês", "it covers only part of a month")
LACKS_THE_ENERGY = Text("a energia dela é paga a outro", "its energy is paid to someone else")
HAS_IRRIGATION = Text("ela tem o desconto da irrigação", "it has the irrigation discount")
ITEMS_UNREAD = Text("nem todos os itens dela foram lidos", "not all of its items were read")
