"""What `prosumer` says when its answer needs care."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

CURTAILED_WORTH_SAYING, CLIPPED_WORTH_SAYING = 0.1, 0.03  # of the generation
LEAST_LOAD_FACTOR = 0.02  # the year's kWh over those of its measured demand all the time
BATTERY_PRICES = (500, 15_000)  # R$/kWh, installed

OLD_TARIFF = Notice(
    "old_tariff",
    Text(
        "A tarifa {modality} de {name} na tabela valia só até {day}{adjusted}. Informe as da sua "
        "conta, ou rode pvsheet update (numa planilha pronta, com --into).",
        "The table's {modality} tariff for {name} was valid only to {day}{adjusted}. Give those on "
        "your bill, or run pvsheet update (with --into for an existing workbook).",
    ),
    inputs=("te", "tusd"),
)
ADJUSTED = Text(
    ", e foi corrigida pela variação da convencional, o que é só uma estimativa",
    ", and was moved in step with the conventional one, which is only an estimate",
)
SUSPECT_TARIFF = Notice(
    "suspect_tariff",
    Text(
        "A tarifa {modality} de {name} na tabela parece irregular. Confira-a na sua conta.",
        "The table's {modality} tariff for {name} looks irregular. Check it on your bill.",
    ),
    inputs=("te", "tusd"),
)
ESTIMATED_TARIFF = Notice(
    "estimated_tariff",
    Text(
        "A tarifa {modality} de {name} foi estimada: a da tabela, corrigida em {change} como a que "
        "você informou.",
        "The {modality} tariff of {name} is an estimate: the table's, moved by {change} like the "
        "one that you gave.",
    ),
)
TUSDG_OLD = Notice(
    "tusdg_old",
    Text(
        "A TUSDg de {name} na tabela é de uma tarifa anterior. Peça a atual à distribuidora e "
        "informe-a (tusdg), ou rode pvsheet update (numa planilha pronta, com --into).",
        "The table's TUSDg for {name} is from an earlier tariff. Ask the distributor for today's "
        "and give it (tusdg), or run pvsheet update (with --into for an existing workbook).",
    ),
    inputs=("tusdg",),
)
TUSDG_ASSUMED = Notice(
    "tusdg_assumed",
    Text(
        "A tabela não tem a TUSDg de {name}; na potência recomendada valeu a tarifa de demanda, "
        "que costuma ser maior. Informe-a (tusdg).",
        "The table has no TUSDg for {name}, so the advised size pays the demand tariff, which is "
        "usually higher. Give it (tusdg).",
    ),
    inputs=("tusdg",),
)
PEAK_CONTRACT_LOWERED = Notice(
    "peak_contract_lowered",
    Text(
        "O VPL supõe baixar a demanda contratada na ponta de {before} para {after} kW, com a "
        "bateria controlada para nivelar a ponta.",
        "The NPV assumes that the contracted peak demand falls from {before} to {after} kW, with "
        "the battery set to level the peak.",
    ),
    inputs=("contracted_peak_kw",),
)
NO_RECEIVERS = Notice(
    "no_receivers",
    Text(
        "Uma usina sem consumo só economiza por outras unidades. Liste-as, com as parcelas, na aba "
        "Unidades.",
        "A plant with no load saves only through other units. List them, with their shares, on the "
        "Units sheet.",
    ),
    inputs=("consumption_kwh",),
)
BRANCA_UNCONFIRMED = Notice(
    "branca_unconfirmed",
    Text(
        "Nenhuma conta real confirma a tarifa branca com créditos; o Fio B por horário é estimado.",
        "No real bill confirms branca with credits, and Fio B by period is an estimate.",
    ),
    inputs=("modality",),
)
PRIORITY_UNCONFIRMED = Notice(
    "priority_unconfirmed",
    Text(
        "Nenhuma conta real confirma a divisão por prioridade. A sobra fica com “{name}”, e as "
        "parcelas não contam.",
        "No real bill confirms sharing by priority. The rest is banked by “{name}”, and the shares "
        "do not count.",
    ),
    inputs=("sharing",),
)
NO_SHARE = Notice(
    "no_share",
    Text(
        "Sem parcela, estas unidades não recebem créditos: {names}.",
        "With no share, these units receive no credits: {names}.",
    ),
)
NO_SURPLUS = Notice(
    "no_surplus",
    Text(
        "A geradora aproveita tudo o que gera em cada mês, e só a sobra do mês pode ser dividida. "
        "As outras unidades não recebem créditos, com qualquer parcela.",
        "The generating unit uses all that it makes in each month, and only a month's surplus can "
        "be shared. The other units receive no credits, whatever their shares.",
    ),
    inputs=("size_kwp",),
)
GD3_APPLIES = Notice(
    "gd3_applies",
    Text(
        "Acima de 500 kW com créditos para outra unidade sua, ou 25% ou mais para outro titular, o "
        "regime é GD III, e foi o usado.",
        "Above 500 kW, with credits for another unit of yours or 25% or more for another owner, "
        "the regime is GD III, and that was used.",
    ),
    inputs=("regime",),
)
GD3_DOUBTFUL = Notice(
    "gd3_doubtful",
    Text(
        "GD III só vale acima de 500 kW com créditos à distância, o que não parece ser o caso.",
        "GD III applies only above 500 kW with remote credits, which does not seem to be the case.",
    ),
    inputs=("regime",),
)
GD3_UNCONFIRMED = Notice(
    "gd3_unconfirmed",
    Text(
        "A GD III paga todo o Fio B, 40% do Fio A, TFSEE e P&D até 2028. Nenhuma conta real "
        "confirma esse cálculo.",
        "GD III pays all of Fio B, 40% of Fio A, TFSEE and R&D through 2028. No real bill confirms "
        "that calculation.",
    ),
    inputs=("gd3_extra",),
)
ABOVE_MICRO = Notice(
    "above_micro",
    Text(
        "Acima de 75 kW a unidade é faturada no grupo A (verde ou azul). Só continua no grupo B "
        "como optante, com transformadores de até 112,5 kVA e sem enviar nem receber créditos.",
        "Above 75 kW a unit is billed in group A (verde or azul). It stays in group B only by "
        "option, with transformers of up to 112.5 kVA and no credits sent or received.",
    ),
    inputs=("size_kwp", "modality"),
)
LARGE_CONSUMPTION = Notice(
    "large_consumption",
    Text(
        "Um consumo assim costuma ser do grupo A, em que o solar economiza bem menos. Se a conta "
        "cobra demanda, em kW, mude a modalidade (modality). Se não, informe a TUSD dela (tusd).",
        "A consumption this large is often in group A, where solar saves much less. If the bill "
        "charges for demand, in kW, change the modality. If not, give its TUSD (tusd).",
    ),
    inputs=("modality", "tusd"),
)
ABOVE_CBS_FREE = Notice(
    "above_cbs_free",
    Text(
        "Acima de 1 MW, CBS e IBS incidem sobre toda a energia compensada.",
        "Above 1 MW, CBS and IBS fall on all of the compensated energy.",
    ),
    inputs=("size_kwp",),
)
FAST_TRACK = Notice(
    "fast_track",
    Text(
        "Até 7,5 kW, não peça a conexão simplificada (art. 73-A): com ela nunca se pode dividir "
        "créditos.",
        "Up to 7.5 kW, do not ask for the fast-track connection (art. 73-A): with it, credits can "
        "never be shared.",
    ),
)
CONTRACT_ASSUMED = Notice(
    "contract_assumed",
    Text(
        "Sem a demanda contratada ({keys}), valeu a mais barata. Informe a da sua conta.",
        "Without the contracted demand ({keys}), the cheapest was assumed. Give your bill's.",
    ),
)
PEAK_DEMAND_ESTIMATED = Notice(
    "peak_demand_estimated",
    Text(
        "A azul pode sair mais barata, se a demanda na ponta ficar abaixo de uns {kw} kW. Aqui ela "
        "foi só estimada, e por isso a azul não é recomendada. Informe a medida (peak_demand_kw).",
        "Azul may cost less, if the peak demand stays under about {kw} kW. Here that demand is "
        "only an estimate, so azul is not advised. Give the measured one (peak_demand_kw).",
    ),
    inputs=("peak_demand_kw",),
)
HOME_IN_GROUP_A = Notice(
    "home_in_group_a",
    Text(
        "O consumo segue as horas de uma casa, o que é raro no grupo A. Se for uma empresa ou uma "
        "fazenda, mude o tipo de consumidor (load_shape).",
        "The load follows the hours of a home, which is rare in group A. For a business or a "
        "farm, change the kind of consumer (load_shape).",
    ),
    inputs=("load_shape",),
)
PEAK_KWH_ESTIMATED = Notice(
    "peak_kwh_estimated",
    Text(
        "O consumo na ponta vem da curva de carga. Informe o da conta (peak_kwh), pois ele pesa "
        "muito.",
        "The peak consumption comes from the load shape. Give the bill's (peak_kwh): it weighs a "
        "lot.",
    ),
    inputs=("peak_kwh",),
)
METER_IN_USE = Notice(
    "meter_in_use",
    Text(
        "O consumo é o da aba Carga horária, {kwh} kWh por mês em média; consumption_kwh não "
        "conta.",
        "The consumption is that of the Hourly load sheet, {kwh} kWh a month on average; "
        "consumption_kwh does not count.",
    ),
    inputs=("consumption_kwh",),
)
METER_OVERRIDDEN = Notice(
    "meter_overridden",
    Text(
        "O que está digitado em {keys} vale no lugar do medidor.",
        "What is typed in {keys} takes the place of the meter's.",
    ),
)
GROUP_B_IGNORES = Notice(
    "group_b_ignores",
    Text(
        "No grupo B não há demanda nem perda de transformador, então não contam: {keys}. Se a "
        "conta os mostra, a modalidade (modality) é verde ou azul.",
        "Group B has no demand or transformer loss, so these do not count: {keys}. If the bill "
        "shows them, the modality is verde or azul.",
    ),
    inputs=("modality",),
)
CURTAILED = Notice(
    "curtailed",
    Text(
        "O limite de injeção corta {share}% da geração. Um sistema menor perde menos.",
        "The limit on injection stops {share}% of the generation. A smaller system loses less.",
    ),
    inputs=("export_limit_kw", "size_kwp"),
)
CLIPPED = Notice(
    "clipped",
    Text(
        "Os inversores cortam {share}% da geração. Confira a potência deles (inverter_kw).",
        "The inverters clip {share}% of the generation. Check their power (inverter_kw).",
    ),
    inputs=("inverter_kw",),
)
SHARES_CHOSEN = Notice(
    "shares_chosen",
    Text(
        "As parcelas em branco foram escolhidas pelo estudo ({names}). Estão na aba Por unidade: "
        "informe-as à distribuidora.",
        "The study chose the shares that were left blank ({names}). They are on the By unit "
        "sheet: give them to the distributor.",
    ),
    inputs=("search_shares",),
)
SHARES_HELD_TODAY = Notice(
    "shares_held_today",
    Text(
        "As parcelas informadas valeram também sem a ampliação. Se as de hoje são outras, o ganho "
        "dela pode ser menor.",
        "The shares given were used without the addition too. If today's are others, its gain may "
        "be less.",
    ),
    inputs=("existing_kwp",),
)
HOURLY_DEMAND = Notice(
    "hourly_demand",
    Text(
        "A demanda vem das médias de cada hora, que a subestimam: ela é medida a cada 15 minutos. "
        "Informe a das contas ({keys}).",
        "The demand comes from hourly means, which understate it: it is measured every 15 "
        "minutes. Give that of the bills ({keys}).",
    ),
)
METER_WITH_SOLAR = Notice(
    "meter_with_solar",
    Text(
        "A aba Carga horária vale como o consumo inteiro. Se ela é do medidor da distribuidora, "
        "falta o que o solar atende na hora: esvazie-a e informe o tirado da rede (grid_kwh).",
        "The Hourly load sheet counts as the whole consumption. If it is from the distributor's "
        "meter, it lacks what solar serves on the spot: empty it, and give the kWh taken from the "
        "grid (grid_kwh).",
    ),
    inputs=("grid_kwh", "existing_kwp"),
)
ODD_DEMAND = Notice(
    "odd_demand",
    Text(
        "Uma demanda (demand_kw) de {kw} kW é alta demais para esse consumo. Ela é em kW, e não "
        "em kWh: confira na conta.",
        "A demand (demand_kw) of {kw} kW is far too high for that consumption. It is in kW, not "
        "kWh: check the bill.",
    ),
    inputs=("demand_kw",),
)
ODD_BATTERY_PRICE = Notice(
    "odd_battery_price",
    Text(
        "A bateria sai a R$ {price} por kWh, bem longe do preço usual. Confira o preço "
        "(battery_cost) e a capacidade (battery_kwh), que é em kWh, e não em Wh.",
        "The battery comes to R$ {price} a kWh, which is far from the usual. Check its price "
        "(battery_cost) and its capacity (battery_kwh), which is in kWh, not Wh.",
    ),
    inputs=("battery_cost", "battery_kwh"),
)
BATTERY_PRICE_ADDED = Notice(
    "battery_price_added",
    Text(
        "O preço informado vale só para o solar: a bateria soma R$ {brl}, a preço de tabela. Se o "
        "orçamento já a inclui, divida-o entre o preço da bateria (battery_cost), em Premissas, e "
        "o preço instalado (project_cost).",
        "The price given counts for solar alone: the battery adds R$ {brl}, at a list price. If "
        "the quote includes it, split the quote between the battery's price (battery_cost), in "
        "Assumptions, and the turn-key price (project_cost).",
    ),
    inputs=("battery_cost", "project_cost"),
)
NO_BACKUP = Notice(
    "no_backup",
    Text(
        "Sem bateria, o solar desliga num apagão, e a carga essencial (essential_kw) fica sem "
        "energia. Para saber quanto custa sustentá-la, informe uma bateria (battery_kwh).",
        "With no battery, solar shuts down in a blackout, and the essential load (essential_kw) "
        "gets no power. To learn what carrying it costs, give a battery (battery_kwh).",
    ),
    inputs=("battery_kwh", "essential_kw"),
)
BATTERY_TOO_WEAK = Notice(
    "battery_too_weak",
    Text(
        "A bateria entrega só {kw} kW (battery_kw), menos que a carga essencial (essential_kw), e "
        "não a sustenta num apagão.",
        "The battery gives only {kw} kW (battery_kw), less than the essential load (essential_kw), "
        "and cannot carry it in a blackout.",
    ),
    inputs=("battery_kw", "essential_kw"),
)
