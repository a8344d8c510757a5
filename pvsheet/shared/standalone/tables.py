"""The shape of an equipment catalogue, and the catalogue of batteries."""

from dataclasses import replace

from pvsheet.core.columns import share_column
from pvsheet.core.fields import Choice, Field, Row
from pvsheet.core.text import Text
from pvsheet.study.units import YEARS, measured_in
from pvsheet.tables.table import Table

CATALOGUE_ROWS = 30
_GENERIC_EQUIPMENT = Text(
    "Ilustrativo: equipamentos genéricos e preços sem fonte. Troque pelas suas cotações.",
    "Illustrative: generic equipment, and prices without a source. Put in your own quotes.",
)
CHEMISTRIES = (
    Choice("lead", Text("chumbo-ácido", "lead-acid"), ("chumbo", "pb")),
    Choice("lithium", Text("lítio", "lithium"), ("litio", "lifepo4", "lfp")),
)

POWER = Text("Potência", "Power")
MODULE_POWER = Field("power_wp", POWER, unit="Wp", minimum=5, maximum=1000, decimals=0)
VOLTAGE = Field("voltage", Text("Tensão", "Voltage"), unit="V", minimum=1, maximum=1000, decimals=1)
CAPACITY = Field(
    "capacity_ah",
    Text("Capacidade", "Capacity"),
    unit="Ah",
    minimum=5,
    maximum=20_000,
    decimals=0,
)
DEPTH = share_column(
    "depth", Text("Descarga máxima", "Depth of discharge"), minimum=0.05, decimals=0
)


def catalogue(
    key: str, title: Text, note: Text, *columns: Field, optional: tuple[Field, ...] = ()
) -> Table:
    """A table of models: a name, the given columns, a life, a price, and any that may be blank."""
    name = Field("name", Text("Modelo", "Model"), "text")
    life = Field(
        "life_years", Text("Vida útil", "Life"), unit=YEARS, minimum=0.5, maximum=50, decimals=1
    )
    price = Field("price", Text("Preço", "Price"), "money", minimum=1, maximum=1e8)
    return Table(
        key,
        title,
        (name, *columns, life, price, *(replace(column, optional=True) for column in optional)),
        source=_GENERIC_EQUIPMENT,
        date="2026-12",
        note=note,
        capacity=CATALOGUE_ROWS,
    )


BATTERIES = catalogue(
    "batteries",
    Text("Baterias", "Batteries"),
    Text(
        "A vida útil é a esperada com essa profundidade de descarga, no calor do local.",
        "The life is what to expect at that depth of discharge, in the site's heat.",
    ),
    Field("chemistry", Text("Tipo", "Type"), "choice", choices=CHEMISTRIES),
    VOLTAGE,
    CAPACITY,
    DEPTH,
)


APPLIANCES = Table(
    "appliances",
    Text("Aparelhos", "Appliances"),
    (
        Field("name", Text("Aparelho", "Appliance"), "text"),
        Field("quantity", Text("Quantidade", "Quantity"), "integer", minimum=0, maximum=10_000),
        Field("power_w", POWER, unit="W", minimum=0, maximum=100_000, decimals=0),
        measured_in(
            "h/day",
            Field(
                "hours",
                Text("Uso por dia", "Use a day"),
                unit="h",
                minimum=0,
                maximum=24,
                decimals=1,
            ),
        ),
        Field(
            "start_factor",
            Text("Partida", "At start"),
            unit="×",
            minimum=1,
            maximum=10,
            decimals=1,
            optional=True,
        ),
    ),
    source=Text("Ilustrativo: uma casa rural pequena", "Illustrative: a small rural home"),
    date="2026-12",
    note=Text(
        "De uma casa; a lista inicial é ilustrativa. Vale se o consumo diário e a classe SIGFI "
        "ficarem em branco. Na geladeira, conte só as horas de compressor ligado. Partida é "
        "quantas vezes a potência um motor puxa ao ligar: cerca de 5; em branco, 1.",
        "Of one home; the starting list is illustrative. It applies if the daily load and the "
        "SIGFI class are blank. For a refrigerator, count only the hours that its compressor "
        "runs. At start is how many times its power a motor draws as it starts: about 5; if "
        "blank, 1.",
    ),
    capacity=40,
)


def starting_kw(appliances: list[Row]) -> float:
    """Give what the hardest motor in use draws as it starts, beyond its running power."""
    used = [row for row in appliances if row["quantity"] and row["hours"]]
    extra_w = (row["power_w"] * ((row["start_factor"] or 1) - 1) for row in used)
    return float(max(extra_w, default=0)) / 1000


def example_rows(table: Table, *lines: tuple[object, ...]) -> dict[str, list[Row]]:
    """An entry for `Example.tables`: these lines in place of the built-in rows."""
    return {table.key: table.parse(lines)}
