"""Bills with invented figures, each drawn in the manner of one distributor's.

Each function gives the pages and the right value of each field. None is a field to leave blank.
"""

from tests.bills.drawing import MONTHS, Rates, Sheet, access_key, br, by_month, months_back

HOLDER, STREET, UNIT = "TITULAR DE EXEMPLO", "RUA DOS EXEMPLOS 4817", "90817263"
PRIVATE = (HOLDER, STREET, UNIT, "456.789")  # the last is what shows of the CPF
YEAR = (412, 388, 351, 297, 305, 342, 398, 455, 521, 563, 1040, 476, 431)
DAYS = ("30", "31", "29", "32", "30", "31", "28", "33", "30", "29", "31", "30", "32")
_ITEMS = (20, 150, -195, -232, -265, -292, -322, -345, -372, -408)
_BOX = (425, -490, -525, -560)
_METER = (20, 65, 150, -215, -255, -295, -335)


def month_labels(month, form="{name}/{yy}"):
    return [
        form.format(name=MONTHS[m - 1], yy=f"{y % 100:02}", year=y, mm=f"{m:02}")
        for y, m in months_back(month)
    ]


def _heading(month, total, issuer, classification, address, key=None, reference=None):
    (year, now), (last_year, before) = months_back(month, 2)
    next_year, after = (year, now + 1) if now < 12 else (year + 1, 1)
    sheet = Sheet().lines(150, 25, "DANF3E - DOCUMENTO AUXILIAR DA NOTA FISCAL", *issuer)
    sheet.table((20, 230), 85, [classification], size=6)
    days = [
        f"09/{before:02}/{last_year}",
        f"09/{now:02}/{year}",
        "30",
        f"09/{after:02}/{next_year}",
    ]
    sheet.table((340, 400, 460, 500), 105, [days], size=6)
    sheet.lines(20, 120, HOLDER, *address, "CPF: ***.456.789-**").text(240, 130, UNIT, 9)
    if key:
        sheet.lines(360, 135, f"DATA DE EMISSÃO: 10/{now:02}/{year}", "Chave de acesso:", key)
    due = [reference or f"{now:02}/{year}", f"25/{now:02}/{year}", f"R$ {br(total)}"]
    sheet.table((30, 110, 200), 195, [due], size=10)
    return sheet.table((30, 110, 200, 300), 780, [[*due, UNIT]], size=7)


def _amount(label, value):
    return [label, "", "", "", br(value)]


def _right(month, rates, **fields):
    taxes = {"pis": rates.pis / 100, "cofins": rates.cofins / 100}
    blank = dict.fromkeys(("injected_kwh", "compensated_kwh", "credit_balance_kwh", "peak_kwh"))
    return {"month": month, "icms_rates": (rates.icms / 100,), **taxes, **blank, **fields}


def copel(month="2026-11", year=YEAR, town="Maringá", te=0.31085, tusd=0.45717, fine=0.0):
    """The TE's item does not name it, a stamp crosses the table, and the headings are artwork."""
    rates, kwh = Rates(19, 1.1, 5.07), year[0]
    supply = rates.value(kwh, te) + rates.value(kwh, tusd)
    total = round(supply + 31.4 + fine, 2)
    sheet = _heading(
        month,
        total,
        ["Copel Distribuição S.A.", "CEP: 81200-240 - Curitiba - PR", "CNPJ 04.368.898/0001-06"],
        ["B1 Residencial / Residencial", "Bifasico /50A"],
        [f"Endereço: {STREET} - Bloco B3", "Residencial Sarandi", f"Cidade: {town} - Estado: PR"],
        access_key(41, month, "04368898000106"),
    )
    rows = []
    for label, tariff in (("ENERGIA ELET CONSUMO", te), ("ENERGIA ELET USO SISTEMA", tusd)):
        price, value, federal, _, _, icms, untaxed = rates.figures(kwh, tariff)
        rows.append([label, "kWh", br(kwh, 0), price, value, federal, "", "", icms, untaxed])
    rows.append(["CONT ILUMIN PUBLICA MUNICIPIO", "UN", "", "31,400000", "31,40"])
    rows += [_amount("MULTA POR ATRASO NO PAGAMENTO", fine)] if fine else []
    sheet.table(_ITEMS, 300, rows).table(_ITEMS, 480, [_amount("TOTAL", total)])
    sheet.text(100, 309, "Segunda Via", 28).text(120, 420, "SEM VALOR FISCAL", 30, degrees=35)
    sheet.table(_BOX, 300, rates.box(supply, "%"))
    sheet.lines(440, 345, "HISTÓRICO DE CONSUMO / kWh", "CONSUMO FATURADO", size=5)
    history = zip(month_labels(month, "{name}{yy}"), map(str, year), DAYS, strict=False)
    sheet.table((430, -540, -570), 365, history)
    sheet.table(
        _METER, 520, [["0011223344", "CONSUMO kWh", "TP", "8120", str(8120 + kwh), "1", str(kwh)]]
    )
    return [sheet], _right(
        month,
        rates,
        distributor="Copel",
        city=f"{town}-PR",
        connection="two",
        customer_class="residential",
        subgroup="B1",
        modality="conventional",
        kwh=kwh,
        history_kwh=by_month(month, year),
        lighting_fee=31.4,
        total_brl=total,
        regular_brl=round(total - fine, 2),
        tariffs={"te": te, "tusd": tusd},
    )


def light(month="2026-11", tariff=0.88056):
    """The CNPJ is only in the key, the price has a point, and the total's row has no total."""
    rates, year = Rates(24, 1.02, 4.7), (1245, *YEAR[1:])
    supply = rates.value(1245, tariff)
    total = round(supply + 58.2 - 11.5, 2)
    sheet = _heading(
        month,
        total,
        [],
        ["Grupo B / Subgrupo B1 Residencial / Residencial", "Trifásico"],
        [STREET, "MESQUITA / RIO DE JANEIRO, RJ", "CEP 20000-000"],
        access_key(33, month, "60444437000146"),
        month_labels(month, "{name}/{year}")[0],
    )
    price, *rest = rates.figures(1245, tariff, 5)
    rows = [["Energia Elétrica kWh", "kWh", "1.245", price.replace(",", "."), *rest]]
    rows += [_amount("Contrib Ilum Pública Municipal", 58.2), _amount("Bônus ITAIPU", -11.5)]
    sheet.table(_ITEMS, 300, [*rows, ["TOTAL", "", "", "", "", rest[1], "", "", rest[4]]])
    sheet.table(_BOX, 300, rates.box(supply, "%")[1:])
    for number, (label, kwh, days) in enumerate(zip(month_labels(month), year, DAYS, strict=True)):
        dashes = kwh // 40  # the figure stands at the end of its bar
        row = [label, "-" * dashes, br(kwh, 0), days]
        sheet.table((430, 455, 459 + 1.67 * dashes, -570), 365 + 9 * number, [row])
    meter = ["7001002", "Energia kWh", "Tarifa Convencional", "31.406", "32.651", "1", "1.245"]
    sheet.table((20, 65, 120, *_METER[3:]), 520, [meter])
    sheet.lines(20, 600, "Contas em aberto").table(
        (20, 70, 130), 612, [["09/2026", "25/09/2026", "R$ 702,15"]]
    )
    return [sheet], _right(
        month,
        rates,
        distributor="Light",
        city="Rio de Janeiro-RJ",
        connection="three",
        customer_class="residential",
        subgroup="B1",
        kwh=1245,
        history_kwh=by_month(month, year),
        lighting_fee=58.2,
        total_brl=total,
        tariffs={"energy": tariff},
    )


def enel_ceara(month="2026-10"):
    """Solar. Minus signs trail, the meter's row has dates, and its figures have points."""
    rates, parts = Rates(20, 0.9, 4.15), (("TE", 0.21326), ("TUSD", 0.48849))
    rows, total = [], 44.1
    for label, kwh in (("Energia Consumida Faturada", 152), ("Energia Ativa Fornecida", 260)):
        for part, tariff in parts:
            rows.append([f"{label} {part}", "kWh", str(kwh), *rates.figures(kwh, tariff, 5)])
            total += rates.value(kwh, tariff)
    for part, tariff in parts:
        figures = [f"{figure}-" for figure in rates.figures(260, tariff, 5)]
        rows.append([f"Energia Atv Inj {part} mUC 10/2026 mPT GD1", "kWh", "260", *figures])
        total -= rates.value(260, tariff)
    rows += [_amount("CIP ILUM PUB PREF MUNICIPAL", 44.1)]
    rows += [_amount("Subtotal Faturamento", total - 44.1), _amount("TOTAL", total)]
    sheet = _heading(
        month,
        total,
        ["Companhia Energética do Ceará", "CEP 60135-040 Fortaleza CE", "CNPJ 07.047.251/0001-70"],
        ["B1 RESIDENCIAL - CONV. - Residencial Pleno", "MONOFÁSICO"],
        [STREET, "CENTRO, 62010-000, SOBRAL - CE"],
    )
    sheet.table(_ITEMS, 300, rows).table(_BOX, 300, rates.box(total - 44.1))
    history = zip(
        month_labels(month, "{name}{yy}"),
        [f"{k}.00" for k in YEAR],
        DAYS,
        ["LID"] * 13,
        strict=True,
    )
    sheet.table((430, -500, -530, 545), 365, history)
    meter = [
        [
            "5544-ELE-701",
            "HFP",
            "10/09/2026",
            "7405.0",
            "09/10/2026",
            "7817.0",
            "1.0",
            "412.0",
            "30",
        ],
        [
            "5544-ELE-701",
            "HFP INJ",
            "10/09/2026",
            "910.0",
            "09/10/2026",
            "1170.0",
            "1.0",
            "260.0",
            "30",
        ],
    ]
    sheet.table((20, 70, 110, -180, 195, -265, -295, -330, -360), 520, meter)
    sheet.lines(
        20,
        600,
        "Energia Injetada HFP no mês: 260.00 kWh. Saldo utilizado no mês: 0.00 kWh. Saldo",
        "atualizado: 1.318 kWh. Créditos a Expirar no próximo mês: 12 kWh.",
    )
    return [sheet], _right(
        month,
        rates,
        distributor="Enel Ceará",
        city="Sobral-CE",
        connection="single",
        customer_class="residential",
        kwh=412,
        history_kwh=by_month(month, YEAR),
        lighting_fee=44.1,
        total_brl=round(total, 2),
        regular_brl=None,
        tariffs={"te": 0.21326, "tusd": 0.48849},
        injected_kwh=260,
        compensated_kwh=260,
        credit_balance_kwh=1318,
        existing_regime="gd1",
    )


def rge(month="2026-11"):
    """The tariff comes before the price, items name their month, and bars are the letter l."""
    rates, label = Rates(17, 0.98, 4.52), month_labels(month)[0]
    rows, supply = [], 0
    for name, tariff in (("Consumo Uso Sistema [KWh]-TUSD", 0.51775), ("Consumo - TE", 0.30445)):
        price, value, _, base, rate, icms, untaxed = rates.figures(412, tariff, 8)
        rows.append([f"{name} {label}", "kWh", "412,0000", untaxed, price, value, base, rate, icms])
        supply += rates.value(412, tariff)
    total = round(supply + 19.9, 2)
    for name, value in (
        ("Total Distribuidora", supply),
        (f"Contribuição Custeio IP-CIP {label}", 19.9),
        ("Total consolidado", total),
    ):
        rows.append([name, "", "", "", "", br(value)])
    sheet = _heading(
        month,
        total,
        ["RGE SUL DISTRIBUIDORA DE ENERGIA S.A.", "São Leopoldo - RS", "CNPJ 02.016.440/0001-62"],
        [
            "Classificação: Convencional B3 Comercial Outros Serviços",
            "Tipo de Fornecimento: Trifásico",
        ],
        [STREET, "95000-000 CAXIAS DO SUL RS"],
        access_key(43, month, "02016440000162"),
        month_labels(month, "{name}/{year}")[0],
    )
    sheet.table((20, 150, -195, -232, -270, -300, -330, -355, -380), 300, rows)
    sheet.table((420, 450), 280, [["PIS", "COFINS"], ["0,98%", "4,52%"]])
    bars = ["l" * (kwh // 20) for kwh in YEAR]
    history = zip(month_labels(month, "{name} {yy}"), bars, map(str, YEAR), DAYS, strict=True)
    sheet.table((430, 455, -545, -570), 365, history)
    sheet.table(
        _METER, 520, [["40112233", "Energia Ativa-kWh", "único", "99800", "212", "1,00", "412"]]
    )
    return [sheet], _right(
        month,
        rates,
        distributor="RGE",
        city="Caxias do Sul-RS",
        connection="three",
        customer_class="commercial",
        subgroup="B3",
        kwh=412,
        history_kwh=by_month(month, YEAR),
        lighting_fee=19.9,
        total_brl=total,
        tariffs={"te": 0.30445, "tusd": 0.51775},
    )


def common(
    month, issuer, town, rates, items, total_extra=25.0, phases="MONOFÁSICO", group="B1 RESIDENCIAL"
):
    """The common layout. `items` are (label, unit, quantity, tariff), with credits negative."""
    rows = [[label, unit, br(abs(q)), *rates.figures(q, t)] for label, unit, q, t in items]
    supply = round(sum(rates.value(q, t) for _, _, q, t in items), 2)
    total = round(supply + total_extra, 2)
    rows += [_amount("Contrib de Ilum Pub", total_extra), _amount("TOTAL", total)]
    classification = [f"Classificação: {group}", f"Tipo de Fornecimento: {phases}"]
    sheet = _heading(month, total, issuer, classification, [STREET, town])
    sheet.table(_ITEMS, 300, rows).table(_BOX, 300, rates.box(supply))
    return sheet, _right(month, rates, lighting_fee=total_extra, total_brl=total)


_ENERGISA = ["ENERGISA PARAÍBA - DISTRIBUIDORA DE ENERGIA S.A.", "João Pessoa/PB - CEP 58071-680"]


def energisa(month="2026-09"):
    """Page 1 has days beside its months, as many as this month's kWh. The kWh are on page 2."""
    rates, year = Rates(20, 1.08, 4.99), (31, *YEAR[1:])
    items = [("Consumo em kWh", "KWH", 31, 0.67565)]
    sheet, right = common(month, _ENERGISA, "PATOS / PB (AG: 118)", rates, items)
    sheet.table((430, -570), 365, zip(month_labels(month), ("31", *DAYS[1:]), strict=True))
    sheet.table(
        _METER, 520, [["W5001", "Energia ativa em kWh", "Ponta", "6200", "6231", "1", "31"]]
    )
    second = Sheet().table(
        (160, -215), 220, zip(month_labels(month), map(br, year), strict=True), pitch=7
    )
    found = {"distributor": "Energisa Paraíba", "city": "Patos-PB", "kwh": 31}
    return [sheet, second], right | found | {"history_kwh": by_month(month, year)}


def at_the_minimum(month="2026-09"):
    """The meter counted 12 kWh. The item and the history say 30."""
    rates, year = Rates(20, 1.08, 4.99), (30, 30, *YEAR[2:])
    items = [("Custo de Disponibilidade", "KWH", 30, 0.67565)]
    sheet, right = common(month, _ENERGISA, "PATOS / PB", rates, items)
    sheet.table((430, -540, -570), 365, zip(month_labels(month), map(str, year), DAYS, strict=True))
    sheet.table(
        _METER, 520, [["W5001", "Energia ativa em kWh", "Único", "6200", "6212", "1", "12"]]
    )
    history = {when: kwh for when, kwh in by_month(month, year).items() if kwh != 30}
    return [sheet], right | {"kwh": 12, "history_kwh": history}


def neoenergia_with_solar(month="2026-08", credits=640):
    """Items, the meter's last column and the history are all net of credits."""
    rates = Rates(20.5, 1.2, 5.53)
    items = [("Consumo-TUSD", "kWh", 135, 0.62008), ("Consumo-TE", "kWh", 135, 0.25765)]
    issuer = ["COMPANHIA DE ELETRICIDADE DO ESTADO DA BAHIA", "CNPJ 15.139.629/0001-94"]
    sheet, right = common(month, issuer, "45000-000 JEQUIE BA", rates, items, phases="Trifásico")
    history = zip(
        month_labels(month, "{name}{yy}"), ["135", "100", "188", *["100"] * 10], DAYS, strict=True
    )
    sheet.table((430, -540, -570), 365, history)
    readings = [br(2000), br(2135 + credits), "1,00000", "135,00"]
    sheet.table(_METER, 520, [["31002", "Energia Ativa", "Único", *readings]])
    sheet.lines(
        20, 600, f"SCEE. Creditos utilizados {credits} kWh. Saldo para o proximo ciclo 75,5 kWh"
    )
    found = {"kwh": 135 + credits, "compensated_kwh": credits or None, "credit_balance_kwh": 75.5}
    return [sheet], right | found | {"history_kwh": None, "city": "Jequié-BA"}


GOIAS = ["Equatorial Goiás Distribuidora de Energia S.A.", "CNPJ: 01.543.032/0001-04"]


def equatorial_with_solar(month="2026-09"):
    """Credits pay for an item at a lower tariff, and the history is a chart with upright bars."""
    rates = Rates(19, 0.7, 3.22)
    items = [
        ("CONSUMO NÃO COMPENSADO", "kWh", 112, 0.89181),
        ("CONSUMO SCEE", "kWh", 300, 0.61303),
        ("INJEÇÃO SCEE - GD II", "kWh", -300, 0.61303),
        ("PARC INJET S/DESC - 28,57% - GD II", "kWh", 300, 0.17512),
    ]
    sheet, right = common(month, GOIAS, "CEP: 75000000 ANAPOLIS GO BRASIL", rates, items)
    for number, (label, kwh) in enumerate(zip(month_labels(month), YEAR, strict=True)):
        x = 400 - 26 * number
        sheet.text(x, 720, label, 5).text(x + 4, 710 - kwh / 20, str(kwh), 5)
    meter = [
        ["1234567-8", "ENERGIA ATIVA - KWH", "ÚNICO", "00000", "00412", "1,000000", "412,00"],
        ["1234567-8", "ENERGIA GERAÇÃO - KWH", "ÚNICO", "02952", "03307", "1,000000", "355,00"],
    ]
    sheet.table(_METER, 520, meter)
    sheet.lines(
        20,
        570,
        "CRÉDITO RECEBIDO KWH 300,00, SALDO KWH: 1.017,98, SALDO A EXPIRAR EM 30 DIAS KWH: 0,00,",
    )
    return [sheet], right | {
        "city": "Anápolis-GO",
        "kwh": 412,
        "history_kwh": by_month(month, YEAR),
        "tariffs": {"energy": 0.89181},
        "injected_kwh": 355,
        "compensated_kwh": 300,
        "credit_balance_kwh": 1017.98,
        "existing_regime": "gd2",
    }


def azul(month="2026-11"):
    """Group A, with reserved hours, a transformer's loss and a history without years."""
    rates, loss = Rates(19, 0.7, 3.22), 1.025
    peak, off_peak, reserved = ([by * loss * kwh for kwh in YEAR] for by in (4, 60, 10))
    kw, peak_kw = ([loss * (base + 4 * n) for n in range(13)] for base in (160, 80))
    items = [("DEMANDA FP", "kW", kw[0], 31.2), ("DEMANDA P", "kW", peak_kw[0], 66.4)]
    for period, kwh, te in (("P", peak, 0.47), ("FP", off_peak, 0.29), ("HR", reserved, 0.29)):
        items += [(f"CONSUMO {period} - TE", "kWh", kwh[0], te)]
        items += [(f"CONSUMO {period} - TUSD", "kWh", kwh[0], 0.14)]
    group = "A A4 INDUSTRIAL - THS_AZUL"
    sheet, right = common(month, GOIAS, "RIO VERDE - GO", rates, items, 310.0, "TRIFÁSICO", group)
    sheet.lines(
        430, 360, "Grandezas Contratadas", "Demanda fora ponta - kW 160", "Demanda ponta - kW 80"
    )
    rows = [
        ("ENERGIA ATIVA - KWH", "PONTA", 412, 4),
        ("ENERGIA ATIVA - KWH", "FORA PONTA", 6180, 4),
        ("ENERGIA ATIVA - KWH", "RESERVADO", 1030, 4),
        ("DEMANDA - KW", "PONTA", 500, 0.16),
        ("DEMANDA - KW", "FORA PONTA", 1000, 0.16),
        ("UFER", "FORA PONTA", 21, 4),
    ]
    meter = [
        ["7654321-0", name, period, "010000", f"{10000 + step:06}", br(by, 6), br(step * by)]
        for name, period, step, by in rows
    ]
    sheet.table(_METER, 520, meter)
    columns = (map(br, column) for column in (peak_kw, kw, peak, off_peak, reserved))
    history = zip(month_labels(month, "{name}"), *columns, strict=True)
    second = Sheet().table((40, -110, -160, -220, -280, -340), 280, history)
    whole = map(sum, zip(peak, off_peak, reserved, strict=True))
    return [sheet, second], right | {
        "city": "Rio Verde-GO",
        "customer_class": "industrial",
        "subgroup": "A4",
        "modality": "azul",
        "kwh": 74 * 412 * loss,
        "peak_kwh": peak[0],
        "demand_kw": 164,
        "peak_demand_kw": 82,
        "contracted_kw": 160,
        "contracted_peak_kw": 80,
        "meter_loss": 0.025,
        "history_kwh": by_month(month, whole),
        "history_peak_kwh": by_month(month, peak),
        "history_demand_kw": by_month(month, kw),
        "history_peak_demand_kw": by_month(month, peak_kw),
        "tariffs": {"te": 0.29, "tusd": 0.14, "te_peak": 0.47, "tusd_peak": 0.14}
        | {"demand_tariff": 31.2, "peak_demand_tariff": 66.4},
    }


def celesc_in_blocks(month="2026-11"):
    """ICMS goes by block, and the history leaves out the billed month."""
    low, high = Rates(12, 0.6, 2.77), Rates(17, 0.6, 2.77)
    blocks = [
        (part, t, *b)
        for part, t in (("TE", 0.34571), ("TUSD", 0.41404))
        for b in ((low, 150), (high, 262))
    ]
    rows = [[f"(0D) Consumo {p}", "KWH", br(q, 3), *r.figures(q, t)] for p, t, r, q in blocks]
    total = round(sum(r.value(q, t) for _, t, r, q in blocks) + 15, 2)
    rows += [_amount("(C0) COSIP Municipal", 15), _amount("TOTAL", total)]
    sheet = _heading(
        month,
        total,
        ["Celesc Distribuição SA", "Florianópolis - SC"],
        ["RESIDENCIAL - RESIDENCIAL - B1 Residencial - BIFÁSICO"],
        [STREET, "CIDADE: BLUMENAU SC"],
        access_key(42, month, "08336783000190").replace(" ", "."),
    )
    sheet.table(_ITEMS, 300, rows).table(_BOX, 300, high.box(total - 15)[1:])
    sheet.table((470, 540), 352, [["Consumo Faturado", "Dias"]])
    history = list(zip(month_labels(month), map(str, YEAR), DAYS, strict=True))[1:]
    sheet.table((430, 530, 555), 365, history)
    meter = ["808", "Energia", "Único", "24.100", "24.512", "1,00000", "0,00", "412"]
    sheet.table((*_METER, -375), 520, [meter])
    right = _right(month, high, kwh=412, city="Blumenau-SC", lighting_fee=15, total_brl=total)
    earlier = dict(list(by_month(month, YEAR).items())[1:])
    return [sheet], right | {"icms_rates": (0.12, 0.17), "history_kwh": earlier}


def branca(month="2026-11"):
    rates = Rates(19, 0.7, 3.22)
    periods = (("Ponta", 40, 1.9), ("Intermediário", 32, 1.2), ("Fora Ponta", 340, 0.7))
    items = [(f"Consumo {name}", "kWh", kwh, tariff) for name, kwh, tariff in periods]
    sheet, right = common(month, GOIAS, "JATAI - GO", rates, items, group="B1 RESIDENCIAL - BRANCA")
    meter = [
        ["99", "Energia Ativa", name, "700", str(700 + kwh), "1", str(kwh)]
        for name, kwh, _ in periods
    ]
    sheet.table(_METER, 520, meter)
    sheet.table((430, -540, -570), 365, zip(month_labels(month), map(str, YEAR), DAYS, strict=True))
    found = {"modality": "branca", "kwh": 412, "peak_kwh": 40, "intermediate_kwh": 32}
    return [sheet], right | found | {"history_kwh": by_month(month, YEAR)}


def catching_up(month="2026-09"):
    """The readings make up for a year billed too low, and only a part is billed now."""
    rates, year = Rates(19, 0.7, 3.22), (1300, *[45, 47] * 6)
    sheet, right = common(month, GOIAS, "JATAI - GO", rates, [("Consumo (kWh)", "", 140, 0.89181)])
    sheet.table(
        (430, -540), 365, reversed(list(zip(month_labels(month), map(str, year), strict=True)))
    )
    sheet.table(
        _METER, 520, [["A77", "Consumo", "ATIVO TOTAL", "5.450", "6.750", "1,00", "140 kWh"]]
    )
    return [sheet], right | {"kwh": 140, "history_kwh": by_month(month, year)}


def irrigating(month="2026-11", reserved_tariff=0.26, group="B2 RURAL"):
    """A farm at low voltage. Its reserved hours have an item and a column of their own."""
    rates, reserved = Rates(19, 0.7, 3.22), [3 * kwh + 100 for kwh in YEAR]
    items = [
        ("Consumo", "kWh", 412, 0.8),
        ("Consumo Horário Reservado", "kWh", reserved[0], reserved_tariff),
    ]
    sheet, right = common(month, GOIAS, "JATAI - GO", rates, items, group=group)
    meter = [
        ["99", "Energia Ativa", name, "700", str(700 + kwh), "1", str(kwh)]
        for name, kwh in (("Normal", 412), ("Reservado", reserved[0]))
    ]
    sheet.table(_METER, 520, meter)
    history = zip(month_labels(month), map(str, YEAR), map(str, reserved), DAYS, strict=True)
    sheet.table((430, -500, -540, -570), 365, history)
    return [sheet], right | {
        "customer_class": "rural",
        "kwh": 1748,
        "reserved_kwh": 1336,
        "history_kwh": by_month(month, [4 * kwh + 100 for kwh in YEAR]),
        "history_reserved_kwh": by_month(month, reserved),
    }


def untaxed(month="2026-09", heading="Tarifa sem tributos"):
    """A short copy for payment, whose price is the tariff."""
    issuer = ["AMAZONAS ENERGIA", "CNPJ: 02.341.467/0001-20"]
    sheet = _heading(month, 370.28, issuer, [], [STREET, "69100-000 - ITACOATIARA - AM"])
    rows = [["Consumo 400 kWh a 0,875710", "0,875710", "350,28"], ["COSIP", "", "20,00"]]
    sheet.table((20, -420, -560), 291, [["", heading], *rows])
    blank = dict.fromkeys(("connection", "icms_rates", "pis", "history_kwh", "customer_class"))
    return [sheet], blank | {"kwh": 400, "city": "Itacoatiara-AM", "lighting_fee": 20}


MANNERS = (
    *(copel, light, enel_ceara, rge, energisa, at_the_minimum, neoenergia_with_solar),
    *(equatorial_with_solar, azul, celesc_in_blocks, branca, catching_up, untaxed, irrigating),
)
