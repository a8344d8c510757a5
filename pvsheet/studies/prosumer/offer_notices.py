"""What `prosumer` says of the free market, and of units that have other owners."""

from datetime import date

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text
from pvsheet.models.arrays import Array
from pvsheet.studies.prosumer.inputs import Given
from pvsheet.studies.prosumer.modalities import MODALITIES
from pvsheet.study.run import BatchResult

FREE_MARKET_ASSUMED = Notice(
    "free_market_assumed",
    Text(
        "O mercado livre supõe esse preço (free_market_price) por todo o horizonte, mas os "
        "contratos duram poucos anos. Voltar à distribuidora pede aviso de {period}.",
        "The free market is taken to keep that price (free_market_price) for the whole horizon, "
        "but contracts last a few years. Returning to the distributor takes {period} notice.",
    ),
    inputs=("free_market_price",),
)
_FIVE_YEARS, _ONE_YEAR = Text("cinco anos", "five years'"), Text("um ano", "a year's")
FREE_MARKET_LATER = Notice(
    "free_market_later",
    Text(
        "Em baixa tensão, o seu tipo de consumidor (load_shape) só pode migrar a partir de {day} "
        "(Lei 15.269). Até lá o cálculo mantém a conta de hoje.",
        "At low voltage, your kind of consumer (load_shape) may migrate only from {day} (Lei "
        "15.269). Until then the calculation keeps today's bill.",
    ),
    inputs=("load_shape", "free_market_price"),
)
NO_INCENTIVE_NOW = Notice(
    "no_incentive_now",
    Text(
        "Quem migra desde 25/11/2025 não tem o desconto de fonte incentivada (incentive_discount). "
        "Zere-o, a menos que já tenha esse direito.",
        "Migrations since 2025-11-25 get no incentivised source's discount (incentive_discount). "
        "Set it to zero, unless you have that right already.",
    ),
    inputs=("incentive_discount",),
)
SAME_HOLDER = Notice(
    "same_holder",
    Text(
        "Só recebe créditos a conta com o mesmo CPF ou CNPJ (ou de filial) e da mesma "
        "distribuidora: num imóvel alugado, confira o titular. Outros titulares precisam de "
        "consórcio, cooperativa, condomínio ou associação (REN 1.000, art. 655-G).",
        "Only a bill with the same CPF or CNPJ (or a branch's) and the same distributor receives "
        "credits: for rented premises, check who holds it. Other owners need a consortium, "
        "cooperative, condominium or association (REN 1.000 art. 655-G).",
    ),
)
OTHERS_SAVINGS_COUNTED = Notice(
    "others_savings_counted",
    Text(
        "O VPL soma a economia de outros titulares, que não vai para quem paga o sistema. Para ver "
        "o caixa de quem investe, mude o ponto de vista (viewpoint), em Premissas.",
        "The NPV counts other owners' savings, which do not go to whoever pays for the system. To "
        "see the investor's own cash, change the viewpoint, in Assumptions.",
    ),
    inputs=("viewpoint",),
)
INVESTOR_RATES = Notice(
    "investor_rates",
    Text(
        "Estes valores do investidor ainda são os iniciais, só ilustrativos: {keys}. Informe os "
        "seus.",
        "These figures of the investor's are still the starting ones, which are only illustrative: "
        "{keys}. Give your own.",
    ),
)


def say_of_the_free_market(
    given: Given, opens_on: date | None, is_open: Array, outcome: BatchResult
) -> None:
    in_group_a = MODALITIES[given.modality].in_group_a
    outcome.flag(FREE_MARKET_LATER, not is_open.all(), day=opens_on)
    outcome.flag(FREE_MARKET_ASSUMED, period=_FIVE_YEARS if in_group_a else _ONE_YEAR)
    outcome.flag(NO_INCENTIVE_NOW, in_group_a and given.incentive_discount > 0)
