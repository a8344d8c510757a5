"""What `rooftop` alone warns of; `shared.net_metering.notices` has the rest."""

from pvsheet.core.notices import Notice
from pvsheet.core.text import Text

LARGE_CONSUMPTION = Notice(
    "large_consumption",
    Text(
        "Um consumo assim costuma ser do grupo A, em que o solar economiza bem menos. Se a conta "
        "cobra demanda, em kW, use o estudo prosumer. Se não, confira a ligação (connection) e o "
        "tipo de consumidor (load_shape).",
        "A consumption this large is often in group A, where solar saves much less. If the bill "
        "charges for demand, in kW, use the prosumer study. If not, check the connection and the "
        "kind of consumer (load_shape).",
    ),
    inputs=("consumption_kwh", "connection", "load_shape"),
)
TOO_LARGE = Notice(
    "too_large",
    Text(
        "Acima de 75 kW valem outras regras (minigeração, grupo A), que este cálculo não cobre.",
        "Above 75 kW other rules apply (minigeneration, group A), which this does not cover.",
    ),
    inputs=("size_kwp",),
)
TOO_MANY_FACES = Notice(
    "too_many_faces",
    Text(
        "A aba Águas aceita até quatro, nas quatro primeiras linhas. Junte as parecidas, ou use o "
        "estudo prosumer.",
        "The Roof faces sheet takes up to four, in its first four rows. Join those that are alike, "
        "or use the prosumer study.",
    ),
    "error",
)
BUSINESS_TAXES = Notice(
    "business_taxes",
    Text(
        "Uma empresa que toma crédito de CBS e IBS economiza menos do que isto. Se é o seu caso, "
        "use o estudo prosumer e informe os tributos recuperados.",
        "A business that takes CBS and IBS back as credits saves less than this. If yours does, "
        "use the prosumer study and give the taxes recovered.",
    ),
    inputs=("load_shape",),
)
