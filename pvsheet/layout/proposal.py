"""The Proposal sheet, which prints a page for each page of a study's `Proposal`."""

import io
from collections.abc import Sequence
from itertools import accumulate

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from pvsheet.core.text import Text, as_text
from pvsheet.layout import document, names
from pvsheet.layout.blocks import Column, Grid, Sheet, Values
from pvsheet.layout.canvas import Canvas
from pvsheet.layout.charts import Charts
from pvsheet.layout.document import COLUMNS, Words
from pvsheet.layout.formulas import GENERAL, WHOLE, Formula, fill, words
from pvsheet.layout.logo import Logo
from pvsheet.layout.style import BAD, GREY, INK, LINE, PALE, POOR
from pvsheet.layout.verdict import term
from pvsheet.layout.workings import write_workings

PROPOSAL = Text("Proposta", "Proposal")
_LINES = Text("Linhas da proposta", "Proposal lines")
_COLUMN_PIXELS, _LOGO_COLUMNS, _LOGO_PIXELS = 24, 8, 68
_LINE_POINTS = 13
_CHARACTERS = 3.9  # that a column holds of running text, with some to spare
_MARGIN = COLUMNS + 1  # the column of hints, which is not printed
_LOGO_HINT = Text(
    "◄ Ponha o logotipo neste canto, com Inserir > Imagem. Esta coluna não é impressa.",
    "◄ Put the logo in this corner, with Insert > Picture. This column is not printed.",
)
_HOW = Text(
    "Para instaladores. Os nomes e as condições vêm da aba Dados da proposta. Para enviar, imprima "
    "só esta aba em PDF.",
    "For installers. The names and terms come from the Proposal details sheet. To send it, print "
    "this sheet alone to PDF.",
)
_WARNINGS = Text(
    "Há avisos no Resumo. Resolva-os antes de enviar.",
    "There are warnings on Summary. Settle them before you send this.",
)
_TOO_LONG = Text(
    "◄ Este texto pode não caber. Encurte-o, ou aumente a altura da linha.",
    "◄ This text may not fit. Shorten it, or make the row taller.",
)
_EMPTY_CHART = Text(
    "◄ Neste caso o gráfico está vazio. Apague-o da cópia que for imprimir.",
    "◄ In this case the chart is empty. Delete it from the copy that you print.",
)


def write_proposal(canvas: Canvas, charts: Charts, logo: Logo | None) -> None:
    _ProposalSheet(canvas, charts, logo).write(document.proposal_of(canvas.study))


def _unless_refused(said: Words) -> Text:
    return fill(f'IF({names.OK}=1,{{said}},"")', said=term(said).formula)


class _ProposalSheet:
    def __init__(self, canvas: Canvas, charts: Charts, logo: Logo | None) -> None:
        self._canvas, self._charts, self._logo = canvas, charts, logo
        self._page = canvas.page(PROPOSAL)
        self._grids: list[Values | Grid] = []
        # The cells that take the installer's colour, by the part of their format that does.
        self._coloured: dict[str, list[str]] = {"font_color": [], "bg_color": []}

    def write(self, proposal: document.Proposal) -> None:
        page, breaks = self._page, []
        page.widths = {0: 1, **dict.fromkeys(range(1, _MARGIN), (_COLUMN_PIXELS - 5) / 7)}
        page.widths[_MARGIN] = 48
        for blocks in proposal.pages:
            for block in blocks:
                self._write_block(block)
            breaks.append(page.row)
        page.sheet.set_h_pagebreaks(breaks[:-1])
        page.sheet.print_area(0, 1, page.row - 1, COLUMNS)
        page.sheet.center_horizontally()
        page.name(names.PROPOSAL, 0, 1, page.row, COLUMNS)
        self._follow_the_colour(proposal)
        write_workings(self._canvas, Sheet(_LINES, self._grids, hidden=True))

    def _write_block(self, block: document.Block) -> None:
        match block:
            case document.Letterhead():
                self._write_letterhead(block)
            case document.Heading():
                self._cell(block.words, "subtitle", tinted="font_color", valign="bottom")
                self._next_row(26)
                self._next_row(3)
            case document.Paragraph():
                self._cell(block.words, "plain", lines=block.lines, valign="top")
                self._next_row(_LINE_POINTS * block.lines + 4)
            case document.Finding():
                self._write_finding(block)
            case document.Tiles():
                self._write_tiles(block)
            case document.Rows():
                self._write_rows(block)
            case document.Figure():
                frame = {"width": COLUMNS * _COLUMN_PIXELS - 4, "height": block.height * 4 // 3 - 6}
                self._charts.place(block.chart, self._page, self._page.row, 1, y_offset=3, **frame)
                if block.is_empty:
                    self._hint(_EMPTY_CHART, block.is_empty.formula.en)
                self._next_row(block.height)
            case document.Signatures():
                self._next_row(40)
                for column, name in zip((1, 16), block.names, strict=True):
                    self._cell(name, "aside", column, 13, top=1, top_color=GREY, align="center")
                self._next_row(16)

    def _next_row(self, points: float) -> None:
        self._page.heighten(self._page.row, points)
        self._page.row += 1

    def _cell(
        self,
        said: Words | str,
        style: str,
        column: int = 1,
        span: int = COLUMNS,
        *,
        lines: int = 1,
        tinted: str = "",
        **look: str | float,
    ) -> None:
        """A string is a whole formula. One line shrinks to fit, and several are watched."""
        page, row = self._page, self._page.row
        look |= {"text_wrap": lines > 1, "shrink": lines == 1}
        if isinstance(said, Text):
            page.write(row, column, said, style, span, **look)
        else:
            formula = said if isinstance(said, str) else _unless_refused(said)
            page.formula(row, column, formula, style, span, 1, **look)
        if tinted:
            self._coloured[tinted].append(xl_range(row, column, row, column + span - 1))
        if lines > 1 and column + span == _MARGIN and not isinstance(said, Text):
            cell, across = xl_rowcol_to_cell(row, column), int(span * _CHARACTERS)
            breaks = f'LEN({cell})-LEN(SUBSTITUTE({cell},CHAR(10),""))'
            self._hint(_TOO_LONG, f"LEN({cell})+{across * 2 // 3}*({breaks})>{across * lines}")

    def _hint(self, text: Text, condition: str = "TRUE", depth: int = 1) -> None:
        hint = fill(f'IF({condition},{{text}},"")', text=words(text))
        self._page.formula(self._page.row, _MARGIN, hint, "warning", 1, depth, indent=1)

    def _write_letterhead(self, block: document.Letterhead) -> None:
        page, beside = self._page, COLUMNS - _LOGO_COLUMNS
        if logo := self._logo:
            room = _LOGO_COLUMNS * _COLUMN_PIXELS - 2
            scale = min(room / logo.width, _LOGO_PIXELS / logo.height)
            frame = {"x_scale": scale, "y_scale": scale, "x_offset": room - scale * logo.width}
            picture = {"image_data": io.BytesIO(logo.png), "decorative": True, **frame}
            page.sheet.insert_image(page.row, beside + 1, "logo.png", picture)
        self._hint(_LOGO_HINT)
        self._cell(block.sender, "title", span=beside, tinted="font_color")
        self._next_row(26)
        for detail in block.details:
            self._cell(detail, "aside", span=beside)
            self._next_row(14)
        self._next_row(8)
        self._hint(_HOW)
        band: dict[str, str | float] = {"bg_color": INK, "font_color": "#FFFFFF", "indent": 1}
        self._cell(block.title, "title", 1, 16, lines=1, tinted="bg_color", **band)
        self._cell(
            block.reference, "plain", 17, 12, lines=1, tinted="bg_color", align="right", **band
        )
        self._next_row(36)
        self._next_row(6)

    def _write_finding(self, block: document.Finding) -> None:
        """A refusal takes its place. The tone is copied here for the formats to read."""
        page = self._page
        self._next_row(8)
        said = fill(f"IF({names.OK}=1,{{said}},{names.PROBLEM})", said=block.words.formula)
        page.formula(page.row, 1, said, "verdict", COLUMNS, font_size=11)
        page.formula(page.row, 0, names.TONE, "plain", num_format=";;;")
        for tone, colours in ((0, POOR), (-1, BAD)):
            rule = {"type": "formula", "criteria": f"=$A${page.row + 1}={tone}"}
            rule["format"] = self._canvas.book.add_format(colours)
            page.sheet.conditional_format(page.row, 1, page.row, COLUMNS, rule)
        self._hint(_WARNINGS, "MAX(check_warnings)>0")
        self._next_row(62)
        self._next_row(8)

    def _write_tiles(self, block: document.Tiles) -> None:
        span = COLUMNS // len(block.tiles)
        gap: dict[str, str | float] = {"left": 5, "right": 5}
        gap |= {"left_color": "#FFFFFF", "right_color": "#FFFFFF"}
        for number, (label, _) in enumerate(block.tiles):
            self._cell(label, "tile_label", 1 + number * span, span, lines=1, tinted="", **gap)
        self._next_row(19)
        for number, (_, figure) in enumerate(block.tiles):
            at = 1 + number * span
            self._cell(figure, "tile", at, span, lines=1, tinted="font_color", font_size=15, **gap)
        self._next_row(28)
        self._next_row(4)

    def _write_rows(self, block: document.Rows) -> None:
        """The rows that have something to say move up, and leave any empty ones at the end."""
        page, key = self._page, f"said{len(self._grids) + 1}"
        self._grids.append(self._all_rows(key, block.rows))
        starts = list(accumulate(block.spans, initial=1))
        aligns = ["left" if n < block.texts else "right" for n in range(len(block.spans))]
        places = list(zip(starts, block.spans, aligns, strict=False))
        if block.headings:
            self._next_row(5)
            for heading, (column, span, align) in zip(block.headings, places, strict=True):
                self._cell(heading, "plain", column, span, align=align, bold=True, bg_color=PALE)
            self._next_row(17)
        top = page.row
        for row in range(1, len(block.rows) + 1):
            for number, (column, span, align) in enumerate(places):
                found = f"INDEX({key}_cell{number},MATCH({row},{key}_count,0))"
                if len(block.rows) == 1:  # Gnumeric's INDEX does not take a single cell
                    found = f"{key}_cell{number}"
                style = "aside" if number == 0 and not block.headings else "plain"
                said = f'IF(MAX({key}_count)<{row},"",{found})'
                self._cell(said, style, column, span, lines=block.lines, align=align)
            self._next_row(_LINE_POINTS * block.lines + 4)
        ruled = {"type": "formula", "criteria": f'=$B{top + 1}<>""'}
        ruled["format"] = self._canvas.book.add_format({"bottom": 1, "bottom_color": LINE})
        page.sheet.conditional_format(top, 1, page.row - 1, COLUMNS, ruled)

    def _all_rows(self, key: str, rows: Sequence[Sequence[Words]]) -> Grid:
        def cell(said: Words, is_first: bool) -> str:
            formula: Formula = fill('IF([cell0]="","",{said})', said=term(said).formula)
            return "=" + as_text(_unless_refused(said) if is_first else formula)[self._canvas.lang]

        columns = [
            Column(
                f"cell{n}",
                as_text(str(n + 1)),
                None,
                GENERAL,
                cells=[cell(c, n == 0) for c in cells],
            )
            for n, cells in enumerate(zip(*rows, strict=True))
        ]
        so_far = '[count-1]+IF([cell0]="",0,1)'
        columns.append(Column("count", Text("Contagem", "Count"), so_far, WHOLE, opening="0"))
        return Grid(key, _LINES, len(rows), columns)

    def _follow_the_colour(self, proposal: document.Proposal) -> None:
        page = self._page
        page.formula(0, 0, proposal.colour.formula, "plain", num_format=";;;")
        for part, ranges in self._coloured.items():
            for choice, colour in proposal.colours.items():
                rule = {"type": "formula", "criteria": f'=$A$1="{choice.label[self._canvas.lang]}"'}
                rule["multi_range"] = " ".join(ranges)
                rule["format"] = self._canvas.book.add_format({part: colour})
                page.sheet.conditional_format(ranges[0], rule)
