"""Warnings as a client reads them, who has neither the workbook nor its keys nor a terminal."""

import re
from collections.abc import Mapping
from dataclasses import replace

from pvsheet.core.notices import Message
from pvsheet.core.text import Lang, Text

_COMMAND = re.compile(r" Use: pvsheet [a-z -]+ [A-Z]+")
_ASK_THE_BILL = Text(
    " Confira-a com uma conta recente: ela muda o resultado.",
    " Check it against a recent bill: it changes the result.",
)
_OUT_OF_DATE = (
    Text(
        "A tarifa usada para {name} pode não ser a atual.", "The tariff used for {name} may be old."
    )
    + _ASK_THE_BILL
)
_FROM_A_FILE = Text(
    "O clima vem de um ano de dados horários, e não dos valores do local.",
    "The weather comes from a year of hourly data, not from the site's figures.",
)

# By a notice's key, the words that take the place of its own; None leaves out one that concerns
# only whoever fills in the workbook. A test finds any warning that needs to be here.
FOR_A_CLIENT: Mapping[str, Text | None] = {
    **dict.fromkeys(("superseded", "expired", "expired_by_now", "old_tariff"), _OUT_OF_DATE),
    "suspect": Text(
        "A tarifa de {name} parece irregular.", "The tariff for {name} looks irregular."
    )
    + _ASK_THE_BILL,
    "tusdg_old": Text(
        "A TUSDg usada para {name} é de uma tarifa anterior. Peça a atual à distribuidora.",
        "The TUSDg used for {name} is from an earlier tariff. Ask the distributor for today's.",
    ),
    "price_outside": Text(
        "O preço foi extrapolado de sistemas de outro porte, e precisa de um orçamento.",
        "The price is extrapolated from systems of other sizes, and needs a quote.",
    ),
    "loan_loses": Text(
        "O sistema se paga à vista, mas não com o financiamento simulado.",
        "The system pays in cash, but not with the loan that was simulated.",
    ),
    "bill_mismatch": Text(
        "O cálculo fica a mais de 5% da sua conta. Confira a distribuidora, a iluminação pública, "
        "o ICMS e a bandeira daquele mês.",
        "The calculation is over 5% from your bill. Check the distributor, the lighting fee, ICMS "
        "and that month's flag.",
    ),
    "repeated_row": Text(
        "Há mais de um registro para {name}, e valeu o primeiro.",
        "There is more than one entry for {name}, and the first was used.",
    ),
    "whole_consumption": Text(
        "Com solar, a conta mostra só uma parte do consumo. Aqui os kWh informados valeram como o "
        "consumo todo.",
        "With solar, a bill shows only a part of the consumption. Here the kWh given were taken as "
        "the whole.",
    ),
    "free_consumer": Text(
        "Um consumidor livre não compensa créditos, e este veredito não vale para ele.",
        "A free consumer cannot net-meter, so this verdict does not hold.",
    ),
    "faces_in_use": None,
    "above_faces": Text(
        "O sistema passa dos {modules} módulos que cabem no telhado.",
        "The system is above the {modules} modules that fit on the roof.",
    ),
    "quote_above_faces": Text(
        "Um dos orçamentos é maior do que cabe no telhado.",
        "One of the quotes is larger than what fits on the roof.",
    ),
    "datasheet_slip": Text(
        "Os dados de {name} precisam ser conferidos: {slip}.",
        "The figures of {name} need checking: {slip}.",
    ),
    "no_receivers": Text(
        "Uma usina sem consumo só economiza por meio de outras unidades, e nenhuma foi informada.",
        "A plant with no load saves only through other units, and none was given.",
    ),
    "meter_in_use": Text(
        "O consumo é o de um ano de medição, hora a hora.",
        "The consumption is that of a metered year, hour by hour.",
    ),
    "meter_with_solar": Text(
        "A medição valeu como o consumo todo. Se ela é da distribuidora, falta nela o que o solar "
        "atende na hora.",
        "The metered year counts as the whole consumption. If it is the distributor's, it lacks "
        "what solar serves on the spot.",
    ),
    "shares_chosen": Text(
        "Este estudo escolheu as parcelas dos créditos ({names}). Informe-as à distribuidora.",
        "This study chose the shares of the credits ({names}). Give them to the distributor.",
    ),
    "others_savings_counted": Text(
        "O VPL soma a economia de outros titulares, que não vai para quem paga o sistema.",
        "The NPV counts other owners' savings, which do not go to whoever pays for the system.",
    ),
    "battery_price_added": Text(
        "A bateria soma R$ {brl} ao preço do solar, a preço de tabela. Se o orçamento já a inclui, "
        "ela foi contada duas vezes.",
        "The battery adds R$ {brl} to the price of solar, at a list price. If the quote includes "
        "it, it was counted twice.",
    ),
    "no_backup": Text(
        "Sem bateria, o solar desliga num apagão, e a carga essencial fica sem energia.",
        "With no battery, solar shuts down in a blackout, and the essential load gets no power.",
    ),
    "load_from_file": Text(
        "O consumo é o de um ano de dados horários.", "The load is that of a year of hourly data."
    ),
    "peak_exceeded": Text(
        "Em algumas horas o consumo passa da potência de pico, e o inversor desarmaria.",
        "In some hours the load is above the peak power, and the inverter would trip.",
    ),
    "one_source": Text(
        "Só havia equipamentos de uma das fontes para comparar.",
        "There was equipment of only one source to compare.",
    ),
    **dict.fromkeys(("weather_from_file", "weather_replaces_site"), _FROM_A_FILE),
    "sun_from_file": Text(
        "O sol vem de um ano de dados horários; o vento é sintético, com a média informada.",
        "The sun comes from a year of hourly data; the wind is synthetic, with the mean given.",
    ),
    "no_usable_wind": Text(
        "{site} não tem vento aproveitável, e a usina é toda fotovoltaica.",
        "{site} has no usable wind, and the plant is all PV.",
    ),
    "site_has_no_latitude": Text(
        "A latitude de {site} não foi informada, e foi suposta.",
        "The latitude of {site} was not given, and was assumed.",
    ),
    "wind_timing_unknown": Text(
        "O valor de dividir a conexão depende de quando o vento sopra, e aqui ele não prefere "
        "nenhuma hora.",
        "The worth of sharing a connection depends on when the wind blows, and here it favours no "
        "hour.",
    ),
    "connection_below_source": Text(
        "A conexão é menor que uma das fontes sozinha. Na rede básica não se pode contratar menos "
        "que a maior delas (REN 954/2021).",
        "The connection is smaller than one source alone. On the transmission grid no less than "
        "the larger source may be contracted (REN 954/2021).",
    ),
    "fleet_unused": None,
    "cells_mended": None,
    "formulas_changed": Text(
        "Algum resultado foi alterado à mão, e pode não corresponder a estes dados.",
        "Some result was changed by hand, and may not follow from these inputs.",
    ),
}


def for_a_client(message: Message, labels: Mapping[str, str], lang: Lang) -> str | None:
    """Give its words with labels in place of keys, or None if it is not for a client."""
    if message.key in FOR_A_CLIENT:
        words = FOR_A_CLIENT[message.key]
        return words.format(**message.figures)[lang] if words else None
    if not message.key:  # a workbook of 0.2.0 does not record which inputs a warning names
        named = re.findall(r"\w+_\w+|(?<=\()\w+(?=\))", message[lang])
        message = replace(message, inputs=tuple(named))
    return message.with_labels(labels, lang)


def bill_notes_for_a_client(notes: str, labels: Mapping[str, str], lang: Lang) -> str:
    """They come as plain text, which names keys if it is from a batch, and may name a command."""
    return for_a_client(Message.of(_COMMAND.sub("", notes)), labels, lang) or ""
