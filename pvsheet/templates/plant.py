"""The plant workbook. Its workings are a search, so they are calls to the Python model."""

from pvsheet.core.text import Text
from pvsheet.studies.declare import Study
from pvsheet.templates.editions import Edition
from pvsheet.templates.model_backed import model_backed
from pvsheet.templates.parts import Layout, fill, fixed, words

_MIX = Text(
    "{wind}% de eólica e {pv}% de fotovoltaica se pagam a partir de R$ {price}/MWh. Para "
    "construir: {turbines} × {turbine} e {pv_mw} MW de fotovoltaica, a R$ {built}/MWh.",
    "{wind}% wind and {pv}% PV break even at R$ {price}/MWh. To build: {turbines} × {turbine} "
    "and {pv_mw} MW of PV, at R$ {built}/MWh.",
)
_ONLY_PV = Text(
    "Construa só fotovoltaica: ela se paga a partir de R$ {price}/MWh.",
    "Build PV alone: it breaks even at R$ {price}/MWh.",
)
_WIND_IS_CHEAPER = Text(
    " Só eólica sai mais barato: R$ {price}/MWh.", " Wind alone is cheaper: R$ {price}/MWh."
)
_PV_IS_CHEAPER = Text(
    " Só fotovoltaica sai mais barato: R$ {price}/MWh.", " PV alone is cheaper: R$ {price}/MWh."
)
_SUBTITLE = Text(
    "{site}, {capacity} MW. Posição por preço mínimo: {rank} de {sites}; o primeiro é {best}.",
    "{site}, {capacity} MW. Rank by minimum price: {rank} of {sites}; the first is {best}.",
)


def layout(study: Study, edition: Edition) -> Layout:
    built = model_backed(study)
    price = fixed("out_min_price", 2)
    mix = words(
        _MIX,
        wind=fixed("100*out_wind_share"),
        pv=fixed("100-ROUND(100*out_wind_share,0)"),
        price=price,
        turbines="out_turbines",
        turbine="in_turbine",
        pv_mw=fixed("out_buildable_pv_mw", 1),
        built=fixed("out_buildable_min_price", 2),
    )
    # MIN passes over the dash that stands for the wind price of a site without wind.
    cheapest = "MIN(out_min_price_wind,out_min_price_pv)"
    built.verdict = fill(
        f'IF(out_wind_share=0,{{only_pv}},{{mix}})&IF({cheapest}>out_min_price-0.005,"",'
        f"IF({cheapest}=out_min_price_pv,{{pv}},{{wind}}))",
        only_pv=words(_ONLY_PV, price=price),
        mix=mix,
        pv=words(_PV_IS_CHEAPER, price=fixed(cheapest, 2)),
        wind=words(_WIND_IS_CHEAPER, price=fixed(cheapest, 2)),
    )
    built.subtitle = words(
        _SUBTITLE,
        site="INDEX(out_ranking_site,out_rank)",
        capacity=fixed("SUM(INDEX(out_mixes_wind_mw,1),INDEX(out_mixes_pv_mw,1))", 1),
        rank="out_rank",
        sites="COUNT(out_ranking_rank)",
        best="out_best_site",
    )
    return built
