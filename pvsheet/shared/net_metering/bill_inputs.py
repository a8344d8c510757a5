"""What is asked about the tariff, its taxes and net metering."""

from pvsheet.core.text import Text
from pvsheet.shared.grid_tied import inputs as common
from pvsheet.shared.net_metering.rules import NET_METERING
from pvsheet.study.conditions import Condition, is_set, one_of
from pvsheet.study.declare import Input
from pvsheet.study.kinds import override, rate
from pvsheet.study.record import Count, Record
from pvsheet.study.units import MONTHS
from pvsheet.tables import choices

TARIFF = Text("Tarifa e tributos", "Tariff and taxes")
BEFORE_TAX = Text(" Sem tributos.", " Before tax.")
FREE_KWH = 80  # a month, under tarifa social: REN 1.000 art. 179 §1


def tariff_part(
    key: str, label: Text, *, help: Text, maximum: float = 5, applies: tuple[Condition, ...] = ()
) -> Input[float | None]:
    """A price of a kWh that the bill prints, and that replaces the table's."""
    return override(
        key,
        label,
        unit="R$/kWh",
        maximum=maximum,
        decimals=5,
        scaled_by="tariff",
        applies=applies,
        help=help + BEFORE_TAX,
    )


class TariffInputs(Record[Count], section=TARIFF):
    te: Input[float | None] = tariff_part(
        "te", Text("TE", "TE"), help=Text("Tarifa de energia.", "The energy tariff.")
    )
    tusd: Input[float | None] = tariff_part(
        "tusd", Text("TUSD", "TUSD"), help=Text("Tarifa de uso da rede.", "The network tariff.")
    )
    fio_b: Input[float | None] = tariff_part(
        "fio_b",
        Text("Fio B", "Fio B"),
        help=Text(
            "A parte da TUSD que é da distribuidora, inteira.",
            "The distributor's part of TUSD, in full.",
        ),
    )
    flag: Input[str] = common.FLAG
    pis: Input[float] = common.PIS
    cofins: Input[float] = common.COFINS
    icms: Input[float | None] = common.ICMS
    tax_reform: Input[bool] = Input(
        "tax_reform",
        Text("Reforma tributária", "Tax reform"),
        "switch",
        default="yes",
        if_absent="no",
        help=Text(
            "“sim”: CBS e IBS desde 2027 e fim do ICMS em 2033, conforme a estimativa da aba "
            "Tributos. “não”: os tributos de hoje para sempre.",
            "“yes”: CBS and IBS from 2027 and no ICMS from 2033, as the Taxes sheet estimates. "
            "“no”: today's taxes for ever.",
        ),
    )
    cbs_on_compensated: Input[str] = Input(
        "cbs_on_compensated",
        Text("CBS e IBS na energia compensada", "CBS and IBS on compensated energy"),
        "choice",
        choices=choices.CBS_ON_COMPENSATED,
        default="tusd",
        applies=(is_set("tax_reform"),),
        help=Text(
            "A LC 214 (art. 28) mantém o uso da rede na base, sem dizer se é o Fio B ou toda a "
            "TUSD, a leitura prudente. “tudo” vale para créditos de outro titular.",
            "LC 214 (art. 28) keeps network charges in the base, without saying if that is Fio B "
            "or the whole TUSD, the prudent reading. “all” is for another owner's credits.",
        ),
    )
    social_tariff: Input[bool] = Input(
        "social_tariff",
        Text("Tarifa social", "Tarifa social"),
        "switch",
        default="no",
        help=Text(
            "Baixa renda: 80 kWh gratuitos por mês, tarifa menor no resto e nenhum mínimo.",
            "Low income: 80 kWh free a month, a lower tariff on the rest, and no minimum.",
        ),
    )
    free_consumer: Input[bool] = Input(
        "free_consumer",
        Text("Já está no mercado livre", "Already in the free market"),
        "switch",
        default="no",
        help=Text(
            "Não muda os números, que são os do mercado cativo; o veredito avisa que não valem.",
            "It moves no figure, as all are the regulated market's; the verdict says that they do "
            "not hold.",
        ),
    )
    last_bill_tariff: Input[float | None] = override(
        "last_bill_tariff",
        Text("Tarifa da conta a conferir", "Tariff on the bill to check"),
        unit="R$/kWh",
        minimum=0.05,
        maximum=5,
        decimals=5,
        applies=(is_set("last_bill_kwh"),),
        help=Text(
            "TE + TUSD + bandeira, sem tributos, se essa conta é de outra tarifa. Só muda a "
            "conferência.",
            "TE + TUSD + flag, before tax, if that bill had another tariff. It changes only the "
            "check.",
        ),
    )


class CompensationInputs(Record[Count], section=NET_METERING):
    regime: Input[str] = Input(
        "regime",
        Text("Regime", "Regime"),
        "choice",
        choices=choices.REGIMES,
        default="gd2",
        help=Text(
            "O do sistema novo. GD II: todo pedido de hoje. GD I: conexão pedida até 07/01/2023.",
            "The new system's. GD II: any request of today. GD I: connection requested by "
            "2023-01-07.",
        ),
    )
    fio_b_from_2029: Input[float] = rate(
        "fio_b_from_2029",
        Text("Fio B a partir de 2029", "Fio B from 2029"),
        default=1,
        maximum=5,
        decimals=0,
        help=Text(
            "Parcela do Fio B paga. A regra não foi decidida (art. 17): veja a aba Anos.",
            "Share of Fio B paid. The rule is not settled (art. 17): see the Years sheet.",
        ),
    )
    credit_months: Input[int] = Input(
        "credit_months",
        Text("Validade dos créditos", "Life of credits"),
        "integer",
        unit=MONTHS,
        minimum=1,
        maximum=600,
        default=60,
        help=Text("Lei 14.300, art. 13.", "Lei 14.300, art. 13."),
    )
    gd1_until_year: Input[int] = Input(
        "gd1_until_year",
        Text("GD I sem Fio B até o fim de", "GD I pays no Fio B through"),
        "integer",
        minimum=2000,
        maximum=2200,
        default=2045,
        applies=(one_of("regime", "gd1") | one_of("existing_regime", "gd1"),),
        help=Text("Lei 14.300, art. 26.", "Lei 14.300, art. 26."),
    )
