"""The warnings that a client must read before signing, each kind in one short sentence."""

from functools import reduce
from operator import or_

from pvsheet.core.text import Text
from pvsheet.layout.verdict import joined, raised, when

# Each sentence, with the keys of the notices that call for it.
SENTENCES = {
    Text(
        "Esta unidade é do mercado livre, e a economia mostrada não vale para ela.",
        "This unit is in the free market, and the savings shown do not hold for it.",
    ): "free_consumer",
    Text(
        "A conta já recebe créditos, e a economia mostrada só vale se eles acabarem.",
        "The bill receives credits already, and the savings shown hold only if they end.",
    ): "receives_credits",
    Text(
        "Os kWh informados valeram como o consumo todo: se são os da conta, que só mostra uma "
        "parte dele, a ampliação deve ser recalculada.",
        "The kWh given were taken as the whole consumption: if they are the bill's, which shows "
        "only a part of it, the addition must be worked out again.",
    ): "whole_consumption",
    Text(
        "A tarifa usada pode não ser a da sua conta de hoje.",
        "The tariff used may not be that of your bill today.",
    ): "superseded expired suspect derived old_tariff suspect_tariff estimated_tariff tusdg_old "
    "above_table proxy_icms bill_mismatch",
    Text(
        "Confira se a distribuidora é a da sua conta.",
        "Check that the distributor is the one on your bill.",
    ): "guessed shared foreign",
    Text(
        "O sol deste local é menos certo que o de costume.",
        "The sun at this site is less certain than usual.",
    ): "sun_on_wet_coast sun_in_mountains sun_far_from_stations",
    Text(
        "Parte da geração não é aproveitada, e o ganho já desconta isso.",
        "Some of the generation goes unused, which the gain allows for.",
    ): "credits_lapse already_covered curtailed",
    Text(
        "A ligação à rede pode precisar de obra ou de troca, que não está no preço.",
        "The connection may need work or a change, which is not in the price.",
    ): "above_connection above_contracted new_connection needs_three_phases",
    Text(
        "O sistema pode não caber no espaço informado.",
        "The system may not fit the room that was given.",
    ): "above_faces above_room",
    Text(
        "A combinação de módulos e inversores precisa de revisão.",
        "The match of modules and inverters needs a review.",
    ): "cold_voltage hot_voltage string_current too_few_trackers inverters_overloaded "
    "not_whole_modules datasheet_slip",
    Text(
        "Valem aqui regras de faturamento que este cálculo não cobre.",
        "Billing rules apply here that this calculation does not cover.",
    ): "too_large above_micro rural_demand ask_irrigation irrigation_not_covered late_for_gd1",
    Text(
        "Se a conta cobra demanda, em kW (grupo A), a economia é bem menor que esta.",
        "If the bill charges for demand, in kW (group A), the savings are far below these.",
    ): "large_consumption",
    Text(
        "Uma regra de faturamento usada aqui ainda não foi conferida com uma conta real.",
        "A billing rule used here has not yet been checked against a real bill.",
    ): "social_unconfirmed branca_unconfirmed gd3_unconfirmed irrigation_unconfirmed "
    "priority_unconfirmed icms_extended",
    Text(
        "O ganho supõe reduzir a demanda contratada na ponta.",
        "The gain assumes a lower contracted demand at peak.",
    ): "peak_contract_lowered",
    Text(
        "A bateria não tem potência para a carga essencial num apagão.",
        "The battery lacks the power for the essential load in a blackout.",
    ): "battery_too_weak",
    Text(
        "Sem bateria, o sistema não dá energia num apagão.",
        "With no battery, the system gives no power in a blackout.",
    ): "no_backup",
    Text(
        "A bateria foi somada ao preço do solar, a preço de tabela.",
        "The battery was added to the price of solar, at a list price.",
    ): "battery_price_added",
    Text(
        "Alguns números do investidor são só ilustrativos.",
        "Some of the investor's figures are only illustrative.",
    ): "investor_rates",
    Text(
        "Uma empresa que toma crédito de CBS e IBS economiza menos.",
        "A business that takes CBS and IBS back as credits saves less.",
    ): "business_taxes",
    Text(
        "A ampliação deve ser pedida à distribuidora antes da obra, ou o sistema antigo perde o "
        "regime GD I.",
        "The distributor must be asked for the addition first, or the old system loses GD I.",
    ): "declare_the_addition likely_gd1",
    Text(
        "O sistema antigo foi calculado como GD II, mas deve ser GD I: confira na conta.",
        "The old system was worked out as GD II, but is probably GD I: check the bill.",
    ): "likely_gd1",
    Text(
        "A economia soma a de outros titulares.", "The savings include those of other owners."
    ): "others_savings_counted",
    Text(
        "Dividir créditos pede a mesma distribuidora e o mesmo CPF ou CNPJ, ou então consórcio, "
        "cooperativa, condomínio ou associação.",
        "Sharing credits needs the same distributor and the same CPF or CNPJ, or else a "
        "consortium, cooperative, condominium or association.",
    ): "same_holder",
    Text(
        "Parte dos dados de ponta e de demanda foi estimada.",
        "Some of the figures for the peak and the demand were estimated.",
    ): "peak_kwh_estimated contract_assumed hourly_demand",
    Text(
        "Algum resultado foi alterado à mão.", "Some result was changed by hand."
    ): "formulas_changed",
}

_RAISED = {sentence: raised(*keys.split()) for sentence, keys in SENTENCES.items()}
ANY_RESERVATION = reduce(or_, _RAISED.values())
RESERVATIONS = joined(*(when(test, Text(" ", " ") + said) for said, test in _RAISED.items()))
