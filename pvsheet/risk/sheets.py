"""A risk analysis as a workbook of values and charts."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
import xlsxwriter

from pvsheet.core.backups import MARKER
from pvsheet.core.fields import NO_RESULT, Field
from pvsheet.core.text import Text, as_text
from pvsheet.layout.style import GREY, INK, LINE, POOR, SERIES, STYLES, SUN, lines_needed
from pvsheet.risk import findings
from pvsheet.risk.findings import Assessment

_WIDTHS = (34, 13, 13, 13, 14, 14, 15, 19)
_PIXELS = sum(7 * width + 5 for width in _WIDTHS)
_CHART_ROWS, _ROW_PIXELS = 14, 20
_PERCENT, _CHANGE, _TEXT = "0.0%", "+0.0%;-0.0%;0.0%", "General"
_SMALL = {"size": 8, "color": GREY}
_GRID = {"visible": True, "line": {"color": LINE, "width": 0.5}}
_LOSS_COLOUR = SERIES[3]
_WORRYING = 0.05  # a chance of loss from which the verdict is not shown in green
_FROM = Text(
    "De {name}. São valores, sem fórmulas: se a planilha mudar, rode pvsheet risk de novo.",
    "From {name}. These are values, not formulas: if the workbook changes, run pvsheet risk again.",
)
_ALONE = Text(
    "Um fator por vez, com o sistema mantido. “nenhum”: esse fator sozinho não vira o resultado.",
    "One factor at a time, with the system held. “none”: that factor alone cannot turn the result.",
)


def render(found: Assessment, source: str, is_advised: bool) -> bytes:
    return _Writer(found).write(source, is_advised)


def _number_format(item: Field, with_currency: bool = True) -> str:
    decimals = "." + "0" * item.decimals if item.decimals and item.kind != "integer" else ""
    if item.kind == "rate":
        return f"0{decimals}%"
    return ('"R$ "' if with_currency and item.kind == "money" else "") + f"#,##0{decimals}"


class _Writer:
    def __init__(self, found: Assessment) -> None:
        self._found, self._lang, self._file = found, found.lang, io.BytesIO()
        self._result, self._wording = found.criterion.result, found.criterion.wording
        font = {"font_name": "Calibri", "font_size": 10}
        options = {"in_memory": True, "default_format_properties": font}
        self._book = xlsxwriter.Workbook(self._file, options)
        self._book.set_properties(
            {"subject": MARKER, "author": "pvsheet", "created": datetime(2026, 1, 1)}
        )
        self._sheet = self._book.add_worksheet(Text("Risco", "Risk")[self._lang])
        self._points = self._book.add_worksheet(Text("Pontos", "Points")[self._lang])
        self._row = self._free_column = 0

    def write(self, source: str, is_advised: bool) -> bytes:
        for sheet in (self._sheet, self._points):
            sheet.hide_gridlines(2)
            sheet.set_paper(9)
            sheet.fit_to_pages(1, 0)
            sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        for column, width in enumerate(_WIDTHS):
            self._sheet.set_column(column, column, width)
        found = self._found
        self._paragraph(findings.TITLE, "title", 28)
        self._paragraph(_FROM.format(name=source), "note")
        is_green = is_advised and (found.loss_chance or 0) < _WORRYING
        self._paragraph(found.verdict, "verdict", 44, **{} if is_green else POOR)
        for warning in found.warnings:
            self._paragraph(warning, "warning")
        self._row += 1
        self._percentiles()
        self._paragraph(found.method, "note")
        beside = found.criterion.beside
        has_payback = beside and beside.key == findings.PAYBACK
        self._place(
            [self._histogram(), *([self._paybacks(beside)] if beside and has_payback else [])]
        )
        self._paragraph(self._wording.tornado, "subtitle", 20)
        self._sensitivities()
        self._paragraph(_ALONE, "note")
        self._place([self._tornado()])
        self._book.close()
        return self._file.getvalue()

    def _style(self, name: str, **extra: Any) -> Any:
        return self._book.add_format({"valign": "vcenter", **STYLES[name], **extra})

    def _paragraph(self, text: Text | str, style: str, height: float = 0, **extra: Any) -> None:
        words, look = as_text(text)[self._lang], self._style(style, **extra)
        self._sheet.merge_range(self._row, 0, self._row, len(_WIDTHS) - 1, "", look)
        self._sheet.write_string(self._row, 0, words, look)
        self._sheet.set_row(self._row, max(height, 14 * lines_needed(words, sum(_WIDTHS)) + 3))
        self._row += 1

    def _line(self, cells: Sequence[tuple[Text | str | float, str]], heading: bool = False) -> None:
        for column, (cell, shown) in enumerate(cells):
            style = "heading" if heading else "value"
            look = self._style(style, num_format=shown, align="right" if column else "left")
            value = cell[self._lang] if isinstance(cell, Text) else cell
            write = self._sheet.write_string if isinstance(value, str) else self._sheet.write_number
            write(self._row, column, value, look)
        self._sheet.set_row(self._row, 17)
        self._row += 1

    def _percentiles(self) -> None:
        found = self._found
        headings: list[Text | str] = ["", *findings.LEVEL_NAMES, findings.WORKBOOK]
        self._line([(heading, _TEXT) for heading in headings], heading=True)
        results, shown = [*found.npv_percentiles.values(), found.npv], _number_format(self._result)
        in_reais = self._result.unit_text.en == "R$"  # which the format shows
        title = self._result.label if in_reais else self._result.heading
        self._line([(title, _TEXT), *((value, shown) for value in results)])
        if beside := found.criterion.beside:
            values = [*found.payback_percentiles.values(), found.discounted_payback]
            cells = (found.absent if value is None else value for value in values)
            self._line([(beside.heading, _TEXT), *((c, _number_format(beside)) for c in cells)])

    def _sensitivities(self) -> None:
        headings = (
            *self._wording.headings,
            self._wording.break_even_at,
            Text("Ou seja", "That is"),
        )
        self._line([(heading, _TEXT) for heading in headings], heading=True)
        result = _number_format(self._result)
        no_break_even = NO_RESULT if self._found.margins is None else findings.NO_BREAK_EVEN
        for bar in self._found.tornado:
            shown = _CHANGE if bar.factor.is_change else _number_format(bar.factor.shown_as)
            self._line(
                [
                    (bar.factor.label, _TEXT),
                    *((value, shown) for value in (bar.low, bar.factor.base, bar.high)),
                    *((value, result) for value in (bar.npv_at_low, bar.npv_at_high)),
                    (no_break_even if bar.break_even is None else bar.break_even, shown),
                    (bar.show_amount(self._lang), _TEXT),
                ]
            )

    def _place(self, charts: list[Any]) -> None:
        width = _PIXELS // len(charts)
        for row in range(self._row, self._row + _CHART_ROWS + 1):
            self._sheet.set_row_pixels(row, _ROW_PIXELS)
        for number, chart in enumerate(charts):
            chart.set_size({"width": width - 6, "height": _CHART_ROWS * _ROW_PIXELS})
            self._sheet.insert_chart(
                self._row, 0, chart, {"x_offset": number * width, "y_offset": 6}
            )
        self._row += _CHART_ROWS + 1

    def _series(self, title: Text, values: Sequence[Any], shown: str = "General") -> list[Any]:
        """Writes a column of a chart's points, and returns where it is."""
        column, self._free_column = self._free_column, self._free_column + 1
        self._points.set_column(column, column, 30 if isinstance(values[0], str) else 16)
        self._points.write_string(0, column, title[self._lang], self._style("heading"))
        self._points.set_row(0, 44)
        look = self._style("value", num_format=shown)
        write = (
            self._points.write_string if isinstance(values[0], str) else self._points.write_number
        )
        for row, value in enumerate(values, start=1):
            write(row, column, value, look)
        return [self._points.name, 1, column, len(values), column]

    def _caption(self, title: Text) -> str:
        return title[self._lang].replace("!", " ")  # or XlsxWriter takes Sheet!A1 for a reference

    def _chart(self, kind: dict[str, str], title: Text, legend: bool = False) -> Any:
        chart = self._book.add_chart(kind)
        font = {"size": 10, "bold": True, "color": INK}
        chart.set_title({"name": self._caption(title), "name_font": font})
        chart.set_legend({"position": "bottom", "font": _SMALL} if legend else {"none": True})
        chart.set_chartarea({"border": {"color": LINE}})
        return chart

    def _axis(self, shown: str, title: Text | None = None, **extra: Any) -> dict[str, Any]:
        axis = {"num_font": _SMALL, "num_format": shown, "line": {"color": GREY}}
        if title:
            axis |= {"name": self._caption(title), "name_font": {**_SMALL, "bold": False}}
        return {**axis, "label_position": "low", **extra}

    def _histogram(self) -> Any:
        draws = self._found.npv_draws
        # Round bins, with an edge at zero so that none mixes losses and gains.
        rough = max(np.ptp(draws) / 30, 1e-6 * np.abs(draws).max()) or 1
        decade = 10 ** np.floor(np.log10(rough))
        width = next(decade * step for step in (1, 2, 5, 10) if decade * step >= rough)
        bins = np.floor(draws / width).astype(int)
        shares = np.bincount(bins - bins.min()) / len(draws)
        middles = (np.arange(bins.min(), bins.max() + 1) + 0.5) * width
        margins, shown = self._found.margins, _number_format(self._result, with_currency=False)
        lost = np.zeros(len(draws)) if margins is None else margins < 0
        mostly_losses = np.bincount(bins - bins.min(), lost) / len(draws) > shares / 2
        title = self._wording.name + Text(" nos sorteios", " over the draws")
        chart = self._chart({"type": "column"}, title)
        chart.add_series(
            {
                "categories": self._series(self._result.heading, middles.tolist(), shown),
                "values": self._series(Text("Sorteios", "Draws"), shares.tolist(), _PERCENT),
                "fill": {"color": INK},
                "points": [{"fill": {"color": _LOSS_COLOUR}} if m else None for m in mostly_losses],
                "gap": 15,
            }
        )
        every = -(-len(middles) // 6)
        chart.set_x_axis(self._axis(shown, self._result.heading, interval_unit=every))
        chart.set_y_axis(self._axis("0%", major_gridlines=_GRID))
        return chart

    def _paybacks(self, payback: Field) -> Any:
        draws = np.sort(self._found.payback_draws)
        horizon, slowest = self._found.inputs["horizon_years"], draws[-1]
        last = np.ceil(min(slowest + 1, max(horizon, draws[np.isfinite(draws)].max(initial=0))))
        years = np.linspace(0, last, 101)
        shares = np.searchsorted(draws, years, side="right") / len(draws)
        title = Text("Chance de já ter se pago", "Chance of having paid back")
        chart = self._chart({"type": "scatter", "subtype": "straight"}, title)
        chart.add_series(
            {
                "categories": self._series(payback.heading, years.tolist(), "0.00"),
                "values": self._series(title, shares.tolist(), _PERCENT),
                "line": {"color": INK, "width": 2},
            }
        )
        chart.set_x_axis(self._axis("General", payback.heading, min=0, max=last))
        chart.set_y_axis(self._axis("0%", min=0, max=1, major_unit=0.2, major_gridlines=_GRID))
        return chart

    def _tornado(self) -> Any:
        bars, base = self._found.tornado, self._found.npv
        title = self._result.heading + Text(
            ": mudança em relação à planilha", ": change from the workbook"
        )
        shown = _number_format(self._result, with_currency=False)
        chart = self._chart({"type": "bar"}, title, legend=True)
        labels = [bar.factor.label[self._lang] for bar in bars]
        factors = self._series(self._wording.headings[0], labels)
        for name, changes, colour in (
            (Text("No mínimo", "At low"), [bar.npv_at_low - base for bar in bars], SUN),
            (Text("No máximo", "At high"), [bar.npv_at_high - base for bar in bars], INK),
        ):
            series = {"name": name[self._lang], "categories": factors, "fill": {"color": colour}}
            values = self._series(name, changes, shown)
            chart.add_series({**series, "values": values, "overlap": 100, "gap": 50})
        # In a bar chart XlsxWriter's y axis is the one of the categories.
        chart.set_y_axis(self._axis("General", reverse=True))
        chart.set_x_axis(self._axis(shown, major_gridlines=_GRID, label_position="high"))
        return chart
