"""The loan: `models.loans.financing` in plain formulas, which every edition shares."""

from pvsheet.core.text import Text
from pvsheet.layout.blocks import Check, Column, Grid, Layout, Sheet, TableFormulas, Value, Values
from pvsheet.layout.formulas import PERCENT, WHOLE
from pvsheet.models.loans import IOF_DAILY, IOF_FLAT
from pvsheet.shared.net_metering.notices import GAIN_NEEDS_QUOTE, LOAN_LOSES
from pvsheet.shared.net_metering.purchase import LONGEST_GRACE, LONGEST_LOAN

_LAST_MONTH = "in_grace_months+in_loan_months"
_GAIN = "borrowed-NPV((1+in_discount_rate)^(1/12)-1,debt_real)"
LOSES = Check(LOAN_LOSES, f"AND(solar_value>0,solar_value+{_GAIN}<0)")
# What the table's cheapest system would cost more, with its upkeep and the loan.
_DEARER = (
    "(MIN(prices_price)-system_cost)*(1+upkeep_value/system_cost)"
    f"+IF(borrowed>0,MAX(0,-({_GAIN}))*(MIN(prices_price)-in_down_payment)/borrowed,0)"
)
SMALL_GAIN = Check(
    GAIN_NEEDS_QUOTE,
    'IF(AND(in_project_cost="",has_costs=0,system_cost>0,use_size_kwp<MIN(prices_size_kwp)),'
    f"AND(solar_value>0,solar_value<{_DEARER}),FALSE)",
)


def terms() -> Values:
    level = (
        "IF(in_loan_rate=0,debt_after_grace/in_loan_months,-PMT(in_loan_rate,in_loan_months,"
        "debt_after_grace))"
    )
    values = [
        Value(
            "borrowed",
            Text("Valor recebido (R$)", "Amount received (R$)"),
            "IF(in_loan_months>0,MAX(0,system_cost-in_down_payment),0)",
        ),
        Value(
            "iof_rate",
            Text("IOF, como parcela da dívida", "IOF, as a share of the debt"),
            f"{IOF_FLAT}+{IOF_DAILY:.6f}*365/12*SUM(iof_owed)",
            "0.0000%",
        ),
        Value(
            "first_debt",
            Text("Dívida inicial, com tarifas (R$)", "Initial debt, with fees (R$)"),
            "IF(borrowed>0,borrowed+use_loan_fees,0)",
        ),
        Value(
            "debt_after_grace",
            Text("Dívida no fim da carência (R$)", "Debt at the end of grace (R$)"),
            "first_debt*(1+in_loan_rate)^in_grace_months",
        ),
        Value(
            "level_instalment",
            Text("Parcela na tabela Price (R$)", "Instalment under Price (R$)"),
            f"IF(borrowed>0,{level},0)",
        ),
    ]
    return Values(Text("Financiamento", "Financing"), values)


def add_loan(layout: Layout) -> Sheet:
    falling = f"debt_after_grace/in_loan_months*(1+in_loan_rate*({_LAST_MONTH}-[#]+1))"
    due = f"IF(use_loan_system=@loan_system.sac,{falling},level_instalment)"
    columns = [
        Column(
            "active",
            Text("Em curso?", "Running?"),
            f"IF(AND(borrowed>0,[#]<={_LAST_MONTH}),1,0)",
            WHOLE,
        ),
        Column("interest", Text("Juros (R$)", "Interest (R$)"), "[debt-1]*in_loan_rate"),
        Column(
            "payment",
            Text("Parcela (R$)", "Instalment (R$)"),
            f"IF(AND([active]=1,[#]>in_grace_months),{due},0)",
        ),
        # The last instalment leaves only rounding, which would show as -0.00 and earn interest.
        Column(
            "debt",
            Text("Dívida (R$)", "Debt (R$)"),
            f"IF([#]<{_LAST_MONTH},[debt-1]*(1+in_loan_rate)-[payment],0)",
            opening="first_debt",
        ),
        Column(
            "real",
            Text("Parcela em R$ de hoje", "Instalment in today's R$"),
            "[payment]/(1+in_inflation)^([#]/12)",
        ),
        Column(
            "flow",
            Text("Fluxo de quem toma (R$)", "The borrower's flow (R$)"),
            "-[payment]",
            opening="borrowed",
        ),
        Column("month", Text("Mês da geração", "Month of generation"), "[#]-in_lead_months", WHOLE),
    ]
    title = Text("Parcelas", "Instalments")
    grid = Grid("debt", title, LONGEST_LOAN + LONGEST_GRACE, columns, faded_unless="active")
    # The loan's own rate lies just below the root, from where every host's IRR converges.
    monthly = "IF(use_loan_fees=0,in_loan_rate,IRR(debt_flow_from_0,in_loan_rate+0.0001))"
    layout.outputs |= {
        "loan_amount": "first_debt",
        "first_instalment": "INDEX(debt_payment,in_grace_months+1)",
        "loan_effective_rate": f"IF(borrowed>0,(1+{monthly})^12-1,@none)",
        "npv_financed": f"out_npv+{_GAIN}",
    }

    ways = {
        "payment": ("@cash_or_loan.payment.cash", "@cash_or_loan.payment.loan"),
        "upfront": ("system_cost", "in_down_payment"),
        "first_instalment": ("@none", "out_first_instalment"),
        "effective_rate": ("@none", "out_loan_effective_rate"),
        "npv": ("out_npv", "out_npv_financed"),
    }
    compared = {key: f"IF([#]=1,{cash},{loan})" for key, (cash, loan) in ways.items()}
    layout.tables["cash_or_loan"] = TableFormulas(compared, "OR([#]=1,borrowed>0)")

    def bill(column: str) -> str:
        waiting = "INDEX(ledger_bill_before,MOD([debt.month]-1,12)+1)"
        known = f"IF([debt.month]>12*in_horizon_years,@none,INDEX(ledger_{column},[debt.month]))"
        return f"IF([debt.month]<1,{waiting},{known})"

    layout.tables["loan"] = TableFormulas(
        {
            "month": "[#]",
            "instalment": "[debt.payment]",
            "interest": "[debt.interest]",
            "debt": "[debt.debt]",
            "real_instalment": "[debt.real]",
            "bill_after": bill("bill_after"),
            "outlay": "IF(ISNUMBER([bill_after]),[real_instalment]+[bill_after],@none)",
            "bill_before": bill("bill_before"),
        },
        "[debt.active]=1",
    )
    layout.automatic["loan_fees"] = "borrowed*iof_rate/(1-iof_rate)"
    return Sheet(title, [grid, _principal_owed()])


def _principal_owed() -> Grid:
    """IOF's daily part falls on the principal still owed during each of the first 12 months."""
    count = "MAX(1,in_loan_months)"
    level = f"PV(in_loan_rate,[left],-1)/PV(in_loan_rate,{count},-1)"
    evenly = "OR(use_loan_system=@loan_system.sac,in_loan_rate=0,[left]=0)"
    columns = [
        Column(
            "left",
            Text("Parcelas por pagar", "Instalments left"),
            f"MAX(0,MIN({count},{count}+in_grace_months-[#]+1))",
            WHOLE,
        ),
        Column(
            "owed",
            Text("Principal devido", "Principal owed"),
            f"IF({evenly},[left]/{count},{level})",
            PERCENT,
        ),
    ]
    return Grid(
        "iof", Text("IOF: os doze primeiros meses", "IOF: the first twelve months"), 12, columns
    )
