"""The Checks sheet: every declared range, every table, and the study's own notices."""

import math
import re
from collections.abc import Iterator

from pvsheet.core.fields import NUMERIC_KINDS, Field
from pvsheet.core.notices import MOST_FIGURES, Notice
from pvsheet.core.text import Text, as_text
from pvsheet.layout import names
from pvsheet.layout.blocks import Check, Layout
from pvsheet.layout.canvas import Canvas, Page
from pvsheet.layout.edits import clock_warnings, error_check
from pvsheet.layout.formulas import fill, words
from pvsheet.layout.inputs import Lists
from pvsheet.layout.style import BAD, POOR
from pvsheet.study.declare import BAD_VALUE, Input
from pvsheet.tables.table import Table

CHECKS = Text("Verificações", "Checks")
_NOTE = Text(
    "Com um erro, os resultados ficam em branco. Um aviso pede atenção, mas não os impede.",
    "An error blanks the results. A warning asks for care, but does not stop them.",
)
_ALL_OR_FIRST = {
    12: Text(", nos doze meses ou só em janeiro", ", in all twelve months or in January alone"),
    24: Text(", nas 24 horas ou só na primeira", ", in all 24 hours or in the first alone"),
}
_BAD_COLUMN = Text(
    "Aba {title}, coluna {column}: cada linha preenchida precisa de {expected}.",
    "Sheet {title}, column {column}: each filled row needs {expected}.",
)
NOTICE_COLUMNS = (
    Text("Chave", "Key"),
    Text("Entradas", "Inputs"),
    Text("Valores", "Figures"),
    *(as_text(str(number + 1)) for number in range(MOST_FIGURES)),
)
_BROKEN = Text(
    "Um cálculo falhou. Confira as entradas, as tabelas e as fórmulas editadas.",
    "A calculation failed. Check the inputs, the tables and any edited formulas.",
)


def _out_of_range(item: Field, lowest: str, highest: str) -> str:
    if item.kind == "date":
        lowest, highest = f"YEAR({lowest})", f"YEAR({highest})"
    tests = [f"{lowest}<{item.minimum!r}"] if math.isfinite(item.minimum) else []
    tests += [f"{highest}>{item.maximum!r}"] if math.isfinite(item.maximum) else []
    return f"OR({','.join(tests)})" if tests else "FALSE"


def _input_check(item: Input, lists: Lists) -> Check:
    cell = names.of_input(item.key)
    if item.parts:
        count = f"COUNT({cell})"
        complete = f"OR({count}={len(item.parts)},AND({count}=1,ISNUMBER(INDEX({cell},1))))"
        bounds = _out_of_range(item, f"MIN({cell})", f"MAX({cell})")
        empty = "FALSE" if item.optional else "TRUE"
        numbers = f"IF({count}=0,{empty},OR(NOT({complete}),{bounds}))"
        wrong = f"OR(ROWS({cell})-COUNTBLANK({cell})<>{count},{numbers})"
    else:
        if item.options:
            wrong = f"ISERROR({lists.position(item)})"
        elif item.kind == "text":
            wrong = "FALSE"
        else:
            bounds = _out_of_range(item, cell, cell)
            unfit = f"OR({bounds},{cell}<>INT({cell}))" if item.kind == "integer" else bounds
            wrong = f"IF(ISNUMBER({cell}),{unfit},TRUE)"
        wrong = f'IF({cell}="",{"FALSE" if item.optional else "TRUE"},{wrong})'
    message = item.label + Text(": informe ", ": give ") + item.expected
    message += _ALL_OR_FIRST.get(len(item.parts), as_text("")) + "."
    return error_check(BAD_VALUE.key, message, wrong, item.label, item.key)


def _table_checks(table: Table) -> Iterator[Check]:
    first = names.of_column(table.key, table.columns[0].key)
    title = Text("Tabela ", "Table ") + table.title
    for column in table.columns:
        cells = names.of_column(table.key, column.key)
        count = f"COUNTA({cells})"
        tests = [] if column.optional else [f"{count}<>COUNTA({first})"]
        if cells != first:
            tests.append(f'COUNTIFS({first},"<>",{cells},"<>")<>{count}')
        if column.options:
            labels = (f"@{table.key}.{column.key}.{choice.value}" for choice in column.options)
            tests.append("+".join(f"COUNTIF({cells},{label})" for label in labels) + f"<>{count}")
        elif column.kind in (*NUMERIC_KINDS, "date"):
            unfit = _out_of_range(column, f"MIN({cells})", f"MAX({cells})")
            if column.kind == "integer":
                unfit = f"OR({unfit},SUMPRODUCT(--({cells}<>INT({cells})))>0)"
            understood = f"COUNT({cells})"
            if column.words:
                spellings = names.words(column.key, "spellings")
                understood += f"+SUMPRODUCT(COUNTIF({cells},{spellings}))"
            tests += [f"{understood}<>{count}", f"IF({count}=0,FALSE,{unfit})"]
        message = _BAD_COLUMN.format(
            title=table.title, column=column.label, expected=column.expected
        )
        yield error_check(
            "bad_column", message, f"OR({','.join(tests)})", title + ": " + column.label
        )


def write_checks(canvas: Canvas, layout: Layout, lists: Lists) -> None:
    study, edition = canvas.study, canvas.edition
    checks = []
    if edition.uses_functions:
        title = Text("Funções PV_* disponíveis", "PV_* functions available")
        # LibreOffice keeps saved values on opening, so any edit must make it try the call again.
        probe = f"IF({layout.answered},FALSE,NOT(ISNUMBER(PV_NPV(0,SUM(check_given)))))"
        checks.append(error_check("no_functions", edition.missing, probe, title))
    probes = len(checks)
    checks += canvas.guards
    checks += [_input_check(item, lists) for item in study.inputs]
    for table in study.tables:
        checks += _table_checks(table)
    given = len(checks) - probes
    checks += [*layout.checks, *clock_warnings(study.inputs, study.tables)]

    page = canvas.page(CHECKS, landscape=True)
    page.widths |= {0: 2, 1: 70, 2: 11, 3: 90, 4: 22, 5: 22}
    page.heading(CHECKS, _NOTE, span=3)
    page.write(
        page.row,
        1,
        Text("Tudo certo para calcular? (1 = sim)", "Fit to compute? (1 = yes)"),
        "strong",
    )
    page.formula(page.row, 2, "IF(SUM(check_errors)=0,1,0)", num_format="0")
    page.name(names.OK, page.row, 2)
    first = 'IFERROR(INDEX(check_messages,MATCH(1,check_errors,0)),"")'
    page.formula(page.row, 3, first, "label", indent=1)
    page.name(names.PROBLEM, page.row, 3)
    page.row += 2

    warnings = [check for check in checks if check.notice.level == "warning"]
    errors = [check for check in checks if check.notice.level == "error"]
    never = Check(Notice("", Text("—", "—")), "FALSE")
    top, count = _write_block(page, Text("Avisos", "Warnings"), warnings or [never], POOR)
    page.name(names.WARNINGS, top, 3, count)
    first_row = top
    page.name("check_warnings", top, 2, count)
    page.name(names.WARNING_KEYS, top, 4, count)
    top, count = _write_block(page, Text("Erros", "Errors"), errors, BAD)
    page.name("check_messages", top, 3, count)
    page.name("check_errors", top, 2, count)
    page.name("check_given", top + probes, 2, given)
    page.name(names.NOTICES, first_row, 3, top + count - first_row, 1 + len(NOTICE_COLUMNS))


def _write_block(
    page: Page, title: Text, checks: list[Check], colours: dict[str, str]
) -> tuple[int, int]:
    headings = (title, Text("Ocorre?", "Raised?"), Text("Mensagem", "Message"))
    for column, heading in enumerate((*headings, *NOTICE_COLUMNS), start=1):
        page.write(page.row, column, heading, "section")
    top = page.row = page.row + 1
    for check in checks:
        text, row = check.notice.text, page.row
        generic = Text(*(re.sub(r"\{\w+\}", "…", t) for t in (text.pt, text.en)))
        page.write(row, 1, check.title or generic, "label")
        # A check that cannot be evaluated has not passed.
        raised = fill("IFERROR(IF({condition},1,0),1)", condition=check.condition)
        message = words(text, **check.details)
        if check.notice.level == "warning":
            # Warnings are numbered, so that the first sheet can list them.
            count = f"IF({names.OK}=0,0,{{raised}}*(MAX(C${top}:C{row})+1))"
            raised = fill(count, raised=raised)
        if "SUMPRODUCT" in raised.en:  # only then does Gnumeric apply a function to each cell
            raised = Text("{", "{") + raised + "}"
        shown = 'IF(C{row}=0,"",IFERROR({message},{broken}))'
        page.formula(row, 2, raised, num_format="0", align="center")
        page.formula(
            row,
            3,
            fill(shown, row=str(row + 1), message=message, broken=words(_BROKEN)),
            "label",
            indent=1,
        )
        _write_notice(page, check)
        if check.title is None or not check.details:
            page.make_room(row, 3, text)
        else:
            page.heighten(row, 31)
        page.row += 1
    rule = {"type": "formula", "criteria": f"=$C{top + 1}>0"}
    rule["format"] = page.canvas.book.add_format(colours)
    page.sheet.conditional_format(top, 1, page.row - 1, 3, rule)
    page.row += 1
    return top, len(checks)


def _write_notice(page: Page, check: Check) -> None:
    """Beside the message, what a program needs to know of it."""
    known = (check.notice.key, " ".join(check.notice.inputs), " ".join(check.details))
    for column, text in enumerate(() if check.from_model else known, start=4):
        if text:
            page.write(page.row, column, text, "aside")
    first, formulas = (4, check.from_model) if check.from_model else (7, check.details.values())
    for column, formula in enumerate(formulas, start=first):
        shown = fill(f'IF(C{page.row + 1}=0,"",IFERROR({{value}},""))', value=formula)
        page.formula(page.row, column, shown, "aside")
