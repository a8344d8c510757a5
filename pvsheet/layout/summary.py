"""The first sheet: the main inputs, a verdict in words, the headline figures and two charts."""

from collections.abc import Sequence

from pvsheet.core.text import Text
from pvsheet.layout import names
from pvsheet.layout.blocks import Layout
from pvsheet.layout.canvas import Canvas, Page
from pvsheet.layout.charts import Charts
from pvsheet.layout.contents import CONTENTS, print_rows, write_link
from pvsheet.layout.formulas import fill, words
from pvsheet.layout.inputs import Lists, write_section
from pvsheet.layout.style import BAD, POOR, number_format
from pvsheet.layout.verdict import Verdict, verdict_of
from pvsheet.study.declare import MAIN, Output, Settings

SUMMARY = Text("Resumo", "Summary")
_PANEL, _PANEL_WIDTH = 5, 96  # the figures and charts, right of the inputs: column and characters
_TOP = 5
_CHART_ROWS = 14
_ROW_POINTS = 15
_WARNING_LINES = 5
_MORE = Text(
    "Há mais avisos na aba Verificações; o Índice diz como exibi-la.",
    "There are more warnings on the Checks sheet; Contents says how to show it.",
)
_SEE_BELOW = Text(" Leia os avisos abaixo.", " Read the warnings below.")
_HINT = Text(
    "Edite as células amarelas; clique em uma para ver a ajuda.",
    "Edit the yellow cells; click one for its help.",
)


def write_summary(
    canvas: Canvas,
    outputs: Sequence[Output],
    settings: Settings,
    layout: Layout,
    lists: Lists,
    charts: Charts,
) -> None:
    study = canvas.study
    page = canvas.page(SUMMARY, landscape=True)
    page.widths |= {0: 1.5, 1: 36, 2: 19, 3: 19, 4: 1.5}
    tiles = [item for item in outputs if item.headline]
    across = 4 if len(tiles) % 4 == 0 else 3  # each is two columns wide
    last = _PANEL + 2 * across - 1
    page.widths |= dict.fromkeys(range(_PANEL, last + 1), _PANEL_WIDTH / (2 * across))
    page.heading(study.title)
    write_link(page, 0, last, CONTENTS[canvas.lang], align="right", bottom=0)
    verdict = verdict_of(study)
    subtitle = fill(f'IF({names.OK}=1,{{text}},"")', text=verdict.subtitle.formula)
    page.formula(1, 1, subtitle, "aside", span=last)
    page.name(names.SUBTITLE, 1, 1)
    _write_verdict(page, verdict, last)

    page.row = _TOP
    inputs = [item for item in study.inputs if item.section == MAIN]
    write_section(page, MAIN, inputs, settings, layout, lists, with_help=False)
    page.write(0, last - 4, _HINT, "aside", 4, align="right", font_size=9)
    page.sheet.set_selection(_TOP + 1, 2, _TOP + 1, 2)

    row = _write_tiles(page, tiles, across)
    bottom = max(page.row, row + _CHART_ROWS)
    for line in range(_TOP, bottom):
        page.heighten(line, _ROW_POINTS)
    headline = [chart for chart in study.charts if chart.headline]
    width = (_PANEL_WIDTH * 7 + 2 * across * 5) // max(len(headline), 1)
    height = (bottom - row) * _ROW_POINTS * 4 // 3 - 8
    for number, chart in enumerate(headline):
        frame = {"width": width - 10, "height": height, "x_offset": number * width + 1}
        charts.place(chart, page, row, _PANEL, y_offset=4, **frame)
    _write_warnings(page, bottom, last)
    print_rows(page, bottom + _WARNING_LINES + 1)


def _write_verdict(page: Page, verdict: Verdict, last: int) -> None:
    """Column 0 holds what the banner shows and how it is coloured, out of sight."""
    said = fill(f'IF({names.OK}=1,{{text}},"")', text=verdict.words.formula)
    page.formula(2, 0, said, "plain", num_format=";;;")
    page.name(names.VERDICT, 2, 0)
    good = verdict.favourable.formula if verdict.favourable else "TRUE"
    tone = fill(f"IF({names.OK}=1,IF({{good}},1,0),-1)", good=good)
    page.formula(3, 0, tone, "plain", num_format=";;;")
    page.name(names.TONE, 3, 0)
    banner = (
        f'IF({names.OK}=1,{names.VERDICT}&IF(MAX(check_warnings)>0,{{below}},""),{names.PROBLEM})'
    )
    page.formula(2, 1, fill(banner, below=words(_SEE_BELOW)), "verdict", span=last)
    page.heighten(2, 42)
    if verdict.remark:
        remark = fill(f'IF({names.OK}=1,{{text}},"")', text=verdict.remark.formula)
        page.formula(3, 1, remark, "note", span=last, indent=1)
        page.name(names.REMARK, 3, 1)
    page.heighten(3, 4 + 13 * verdict.remark_lines if verdict.remark else 2)
    page.heighten(4, 4)
    for value, colours in ((0, POOR), (-1, BAD)):
        rule = {"type": "formula", "criteria": f"=$A$4={value}"}
        rule["format"] = page.canvas.book.add_format(colours)
        page.sheet.conditional_format(2, 1, 2, last, rule)


def _write_tiles(page: Page, outputs: Sequence[Output], across: int) -> int:
    """Write `across` figures a line, and return the row below them."""
    gap = {"left": 5, "right": 5, "left_color": "#FFFFFF", "right_color": "#FFFFFF"}
    for number, item in enumerate(outputs):
        row, column = _TOP + 3 * (number // across), _PANEL + 2 * (number % across)
        page.write(row, column, item.label, "tile_label", 2, **gap)
        shown = number_format(item, page.canvas.lang, with_unit=True)
        look = {"num_format": shown, "bottom": 5, "bottom_color": "#FFFFFF", **gap}
        page.formula(row + 1, column, _as_in_words(item), "tile", 2, 2, **look)
    return _TOP + 3 * -(-len(outputs) // across)


def _as_in_words(item: Output) -> str:
    """A host's number format may round a half down where FIXED, in the verdict, rounds it up."""
    cell = names.of_output(item.key)
    return (
        f"IF(ISNUMBER({cell}),ROUND({cell},{item.decimals}),{cell})"
        if item.kind == "money" or item.often_whole
        else cell
    )


def _write_warnings(page: Page, top: int, last: int) -> None:
    for number in range(1, _WARNING_LINES + 1):
        found = f"INDEX({names.WARNINGS},MATCH({number},check_warnings,0))"
        line = f'IF(MAX(check_warnings)<{number},"","• "&{found})'
        page.formula(top + number - 1, 1, line, "warning", span=last)
        page.heighten(top + number - 1, 24)
    more = fill(f'IF(MAX(check_warnings)>{_WARNING_LINES},{{more}},"")', more=words(_MORE))
    page.formula(top + _WARNING_LINES, 1, more, "warning", span=last)
