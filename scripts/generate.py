"""Write what is generated: workbooks/, udfs/ and the reference pages.

python scripts/generate.py
"""

import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

import pvsheet
from pvsheet.core.fields import Field
from pvsheet.functions import REGISTRY
from pvsheet.hosts.generate import udf_files
from pvsheet.studies import STUDY_NAMES, get_study

ROOT = Path(__file__).resolve().parent.parent
# A template cannot start next month, or it would be stale every month.
TEMPLATE_INPUTS = {"rooftop": {"start_date": "2027-01-01"}}
GENERATED = "<!-- Written by scripts/generate.py. -->\n"


def templates() -> dict[str, tuple[str, str]]:
    """File name: (study, language)."""
    return {f"{name}-{lang}.xlsx": (name, lang) for name in STUDY_NAMES for lang in ("pt", "en")}


def write_template(name: str, folder: Path) -> Path:
    study, lang = templates()[name]
    pvsheet.new(study, folder / name, lang=lang, inputs=TEMPLATE_INPUTS.get(study), force=True)
    return folder / name


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(
        "| " + " | ".join(c.replace("|", "\\|") for c in line) + " |\n" for line in lines
    )


def _meaning(item: Field) -> str:
    return f"{item.heading.en}. {item.help.en}".strip()


def _keys(columns: Iterable[Field]) -> str:
    return ", ".join(f"`{column.key}`" for column in columns)


def inputs_page() -> str:
    parts = [GENERATED, "# Inputs and outputs\n"]
    parts.append(
        "A key is the same in `--set`, batch columns and Python; its cell is `in_KEY` or "
        "`out_KEY`.\nA blank override is automatic. `pvsheet inputs STUDY --lang pt` lists them "
        "in Portuguese.\n"
    )
    for study in map(get_study, STUDY_NAMES):
        inputs = (
            [f"`{i.key}`", i.default_text.en, i.accepted.en, _meaning(i)] for i in study.inputs
        )
        outputs = [[f"`{item.key}`", _meaning(item)] for item in study.outputs]
        outputs += [
            [f"`{t.key}`", f"{t.title.en}. A table of {_keys(t.columns)}"]
            for t in study.output_tables
        ]
        tables = ([f"`{t.key}`", t.title.en, _keys(t.columns)] for t in study.tables)
        parts += [
            f"## {study.name}\n",
            _table(["Input", "Default", "Takes", "Meaning"], inputs),
            _table(["Output", "Meaning"], outputs),
            _table(["Data table", "Sheet", "Columns"], tables),
        ]
    return "\n".join(parts)


def functions_page() -> str:
    parts = [GENERATED, "# Spreadsheet functions\n"]
    parts.append(
        "An error in any argument comes out as that error. A bad argument gives `#VALUE!`, and\n"
        "`pvsheet calc` prints the reason. A blank inside a series of flows keeps its period;\n"
        "trailing blanks are ignored. Arguments in brackets may be blank or left out. Where a\n"
        "function returns one value, a range in place of one value gives a result for each cell,\n"
        "except in LibreOffice.\n"
        "[Hosts](hosts.md) says how to get the functions into Excel or LibreOffice.\n"
    )
    for name, function in sorted(REGISTRY.items()):
        rows = (
            [f"`{p.key}`", p.label.en, "a range" if p.shape == "cells" else p.expected.en]
            for p in function.params
        )
        parts += [f"## {name}\n", f"`{function.signature}`\n", function.summary.en + "\n"]
        parts.append(_table(["Argument", "Meaning", "Takes"], rows))
    return "\n".join(parts)


def text_files() -> dict[str, str]:
    udfs = {f"udfs/{name}": text for name, text in udf_files().items()}
    return {**udfs, "docs/inputs.md": inputs_page(), "docs/functions.md": functions_page()}


def main() -> None:
    for name, text in text_files().items():
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_bytes(text.encode())
    (ROOT / "workbooks").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as empty:
        os.environ["PVSHEET_DATA"] = empty  # never ship someone's imported tables
        for name in templates():
            write_template(name, ROOT / "workbooks")


if __name__ == "__main__":
    main()
