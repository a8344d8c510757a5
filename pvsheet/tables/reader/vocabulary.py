"""What people head their columns with. `batch` and `import` both read by this list."""

from pvsheet.tables.reader.headings import Heading, parts_of

_OF_A_BILL = r"\b(contas?|faturas?|bills?|gastos?)\b"
_OF_EQUIPMENT = r"inver|modul|pain|panel|placa|bater|batter|transform|disjunt|bomba|pump|motor"

CONSUMPTION = Heading(
    "consumo, consumption",
    vague="energia, energy, usage, media",
    extras="medio media faturado faturada medido medida consumida atual total energia eletrica "
    "ativa ativo geral cliente uc gasto average avg mean billed energy electricity",
    measures=("kWh", "MWh", "Wh"),
    signs=rf"\b(consumos?|consumption|cons|[kM]?Wh)\b|{_OF_A_BILL}",
    unless=r"gera[cd]|produ|generat|yield|econom|saving|bater|batter|credit|inje|R\$/.?Wh|diesel|"
    r"agua",
)
DEMAND = Heading(
    "demanda, demand",
    extras="medida registrada lida maxima max ativa measured metered maximum",
)
SIZE = Heading(
    "potencia, tamanho, size, power, capacity, capacidade",
    vague="sistema, system, kit, gerador, usina",
    extras="pico instalada total sistema kit gerador usina fv fotovoltaica fotovoltaico solar "
    "proposta system installed peak pv plant",
    measures=("kWp", "Wp", "MWp"),
    signs=r"\b(pot|potencia|size|[kM]?Wp)\b",
    unless=rf"R\$|Wh|m²|telhado|roof|famil|house|contrat|{_OF_EQUIPMENT}",
)
PRICE = Heading(
    "preco, investimento, price, investment, capex, valor sistema, valor proposta, valor projeto, "
    "valor orcamento, valor investimento, custo sistema, custo projeto, system cost, project cost",
    vague="valor, custo, total, cost, value",
    extras="total instalado final vista sistema projeto proposta venda inicial turn key system "
    "installed",
    measures=("R$", "R$ mil", "R$/Wp", "R$/W", "R$/kWp"),
    signs=r"\b(preco|price|valor|vlr|custo|cost|invest\w*|orcamento|orcado|proposta|quoted?)\b",
    unless=rf"{_OF_A_BILL}|Wh|%|\b(mês|ano)\b|parcela|tarif|econom|saving|entrada|frete|comiss|"
    r"imovel|presente|present|diesel|manuten|ilumina|disponib",
)
GENERATION = Heading(
    "geracao, producao, generation", extras="prometida estimada media promised estimated average"
)
SAVINGS = Heading("economia, savings", extras="prometida estimada media promised estimated")
PAYBACK = Heading("payback, retorno", extras="tempo prometido estimado simples promised simple")
INSTALLER = Heading(
    "empresa, instalador, instaladora, integrador, integradora, fornecedor, installer",
    vague="nome, name, company, supplier, orcamento, proposta, quote",
    extras="nome name",
)

APPLIANCE = Heading(
    "aparelho, aparelhos, equipamento, equipamentos, eletrodomestico, appliance, appliances, "
    "device",
    vague="nome, name, descricao, description, item, carga, cargas, load, produto, produtos, "
    "product",
    extras="nome name descricao eletrico eletricos",
)
QUANTITY = Heading(
    "quantidade, qtd, qtde, quant, qt, unidades, quantity, qty, count, numero aparelhos, "
    "no aparelhos, number appliances",
    extras="aparelhos equipamentos itens appliances items",
    signs=r"\b(quant\w*|qtde?|qty|unidades|units|pecas)\b|"
    r"^(no?|num|numero|number) (aparelhos|equipamentos|itens|produtos|items|devices)$",
    unless=r"\b(horas|hours|dias|days|vezes|h|min|k?Wh?|R\$|dia|semana|mês)(?!\w)",
)
POWER = Heading(
    "potencia, pot, power, wattage",
    extras="unitaria unit nominal media cada aparelho rated each",
    measures=("W", "kW"),
)
TOTAL_POWER = Heading("potencia total, pot total, total power")
HOURS = Heading(
    "horas, hrs, hours, uso, use, usage, tempo, utilizacao, funcionamento",
    extras="horas hours uso use used utilizacao funcionamento ligado medio media estimado estimada "
    "estimadas average",
    joins=True,
    measures=("h", "min"),
)
DAYS = Heading(
    "dias, days",
    extras="uso use used utilizacao",
    signs=r"\b(dias|days)\b.* (semana|mês)$",
    unless=r"Wh|R\$",
)
START_FACTOR = Heading("partida, at start, start factor, surge factor", extras="fator")

_TARIFF = Heading("", signs=r"\btarif+a?\b|R\$/kWh", unless=r"demand|social|aument|reajust|%")
# By key, for the studies' inputs that go by other names than their labels.
OF_INPUTS = {
    "consumption_kwh": CONSUMPTION,
    "daily_load_kwh": CONSUMPTION,
    "size_kwp": SIZE,
    "capacity_mw": Heading(SIZE.names, extras=SIZE.extras, measures=("MW",), unless=SIZE.unless),
    "project_cost": PRICE,
    "city": Heading(
        "cidade, municipio, city, town, municipality, cidade uf, municipio uf, cidade estado, "
        "city state",
        vague="localidade, local, location",
        extras="nome name cliente instalacao obra",
        signs=r"\b(cidade|municipio|city|town)\b",
    ),
    "state": Heading("uf, estado, state", extras="sigla cliente"),
    "distributor": Heading(
        "distribuidora, concessionaria, permissionaria, distributor, utility",
        extras="nome name sigla energia local company",
        signs=r"\b(distribuidora|concessionaria|distributor)\b",
    ),
    "connection": Heading(
        "ligacao, connection",
        vague="fase, fases, phase, phases, conexao, padrao, rede, fornecimento",
        extras="tipo type entrada",
        values=r"[123]( ?f\w*)?",
    ),
    "tilt": Heading("inclinacao, tilt", extras="telhado roof modulos graus degrees"),
    "azimuth": Heading(
        "",
        vague="azimute, orientacao, orientation",
        extras="telhado roof graus",
        values=r"(nor|sul|sud|south|leste|oeste|east|west).*|[nslowe]{1,2}",
    ),
    "losses": Heading("", vague="perdas, losses"),
    "degradation": Heading("", vague="degradacao, degradation"),
    "latitude": Heading("lat"),
    "longitude": Heading("lon, long, lng"),
    "lighting_fee": Heading("cip, cosip, iluminacao publica", extras="taxa valor"),
    "discount_rate": Heading("", vague="tma, taxa desconto"),
    "loan_rate": Heading("", signs=r"\b(juros|interest)\b"),
    "flag": Heading("", vague="bandeira"),
    "modality": Heading("", vague="modalidade"),
    "contracted_kw": Heading("", vague="demanda, demand"),
    "grid_distance_km": Heading("", signs=r"\b(distancia|distance|km)\b"),
    "wind_speed": Heading("", signs=r"\b(vento|wind)\b", unless=r"altura|height"),
    "peak_kw": Heading("", vague="potencia, power, demanda, pico, peak", measures=("kW",)),
    "equipment_cost": Heading(
        "", vague="preco, valor, custo, investimento, price, cost", extras=PRICE.extras
    ),
    "sale_price": Heading("", vague="preco, price, tarifa", signs=r"R\$/MWh", unless="lcoe|min"),
    "te": _TARIFF,
    "base_tariff": _TARIFF,
    "tariff": _TARIFF,
}
# Names that earlier releases copied or refused. Such a column sets its input only if no other does
# and its cells fit, so that a list in which it means something else is still accepted.
IF_CELLS_FIT = {
    "discount_rate": Heading("tma, taxa desconto, taxa minima atratividade, discount rate"),
    "modality": Heading("modalidade, modality"),
    "distributor": Heading("companhia, cia", extras="energia eletrica luz"),
    "loan_months": Heading(
        "prazo financiamento, prazo pagamento, loan term",
        vague="prazo, term",
        values=r"(12|24|36|48|60|72|84|96|108|120|144|180)|\d+ ?(meses|months)",
    ),
    "horizon_years": Heading(
        "prazo analise, periodo analise, prazo projeto",
        vague="prazo, term",
        values=r"(1[5-9]|[2-4]\d) ?(anos|years)",
    ),
}
MODULE_COUNT = Heading(
    "modulos, paineis, placas, modules, panels",
    extras="qtd qtde qt quant quantidade n no num numero number qty count solares fotovoltaicos",
)
_OF_TABLES = (CONSUMPTION, SIZE, PRICE, INSTALLER, APPLIANCE, QUANTITY, POWER, HOURS)
_ALL = tuple(dict.fromkeys([*_OF_TABLES, *OF_INPUTS.values()]))
_WORDS = frozenset[str]().union(*(heading.words for heading in _ALL))


def is_familiar(header: str) -> bool:
    parts = parts_of(header)
    return _WORDS.issuperset(parts.words) and any(heading.is_sure(parts) for heading in _ALL)
