"""Pin what a release promises: its public names, and a workbook of each study with its results.

    python scripts/record_release.py

It writes tests/releases/<version>/. It refuses to change a release that is recorded.
"""

import inspect
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import typer

import pvsheet
from pvsheet.cli import app
from pvsheet.functions import REGISTRY
from pvsheet.headless import Book
from pvsheet.layout.editions import EDITIONS
from pvsheet.report import ProposalFolder
from pvsheet.studies import STUDY_NAMES, get_study

RELEASES = Path(__file__).resolve().parent.parent / "tests" / "releases"
PUBLIC_MODULES = (
    "pvsheet",
    "pvsheet.batch",
    "pvsheet.headless",
    "pvsheet.importing",
    "pvsheet.report",
    "pvsheet.risk",
)
METHODS = {
    ProposalFolder: ("__init__",),
    pvsheet.Workbook: ("open", "set", "set_all", "reset", "calculate", "save"),
    Book: (
        *("open", "from_bytes", "area", "get", "formulas", "all_formulas", "saved_values"),
        *("arrays", "set", "reset", "calculate", "to_bytes", "save"),
    ),
}
# The first of a study's editions is its default; `udf` pins what the functions are sent.
SAVED = {
    "rooftop": ("formulas", "udf"),
    "prosumer": ("udf",),
    "estimate": ("formulas", "udf"),
    "offgrid": ("formulas", "udf"),
    "hybrid": ("udf",),
    "plant": ("udf",),
}


def _commands(command: Any, path: str) -> Iterator[str]:
    yield path
    arguments = [param for param in command.params if param.param_type_name == "argument"]
    yield from (f"{path} <argument {number}>" for number, _ in enumerate(arguments, start=1))
    for param in command.params:
        flags = (*param.opts, *param.secondary_opts)
        yield from (f"{path} {flag}" for flag in flags if flag.startswith("-"))
    for name, child in getattr(command, "commands", {}).items():
        yield from _commands(child, f"{path} {name}")


def _callable(name: str, function: Any) -> Iterator[str]:
    for number, param in enumerate(inspect.signature(function).parameters.values(), start=1):
        position = "" if param.kind is param.KEYWORD_ONLY else f"{number}: "
        yield f"{name}({position}{param.name})"


def _python() -> Iterator[str]:
    for module in map(import_module, PUBLIC_MODULES):
        for member in module.__all__:
            name, value = f"{module.__name__}.{member}", getattr(module, member)
            yield name
            if inspect.isfunction(value):
                yield from _callable(name, value)
            elif is_dataclass(value):
                yield from (f"{name}.{item.name}" for item in fields(value))
    for owner, methods in METHODS.items():
        for method in methods:
            yield from _callable(f"{owner.__name__}.{method}", getattr(owner, method))


def _studies() -> Iterator[str]:
    for study in map(get_study, STUDY_NAMES):
        yield from (f"{study.name} example {name}" for name in study.examples)
        for kind, items in (("input", study.inputs), ("output", study.outputs)):
            for item in items:
                yield f"{study.name} {kind} {item.key}"
                yield from (f"{study.name} {kind} {item.key}={c.value}" for c in item.choices)
        for result in study.output_tables:
            for number, column in enumerate(result.columns, start=1):
                yield f"{study.name} output {result.key} column {number}: {column.key}"
        for position, table in enumerate(study.tables, start=1):
            for number, column in enumerate(table.columns, start=1):
                yield f"{study.name} table {position}: {table.key} column {number}: {column.key}"


def public_names() -> list[str]:
    """A line a promise. Positions are part of it wherever a caller can rely on them."""
    names = [*_commands(typer.main.get_command(app), "pvsheet"), *_python(), *_studies()]
    names += [f"edition {name}" for name in EDITIONS]
    for function in REGISTRY.values():
        names += [f"{function.name}({n}: {p.key})" for n, p in enumerate(function.params, start=1)]
        if function.more:
            names.append(f"{function.name} works with any number of further arguments")
        required = max((n for n, p in enumerate(function.params, 1) if not p.optional), default=0)
        names += [
            f"{function.name} works with {n} arguments"
            for n in range(required, len(function.params) + 1)
        ]
    return sorted(set(names))


def main() -> None:
    folder = RELEASES / pvsheet.__version__
    if folder.exists():
        sys.exit(f"Release {folder.name} is recorded already. Raise the version to record another.")
    folder.mkdir(parents=True)
    (folder / "names.txt").write_text("\n".join(public_names()) + "\n", encoding="utf-8")
    results = {}
    with tempfile.TemporaryDirectory() as empty:
        os.environ["PVSHEET_DATA"] = empty
        for study, editions in SAVED.items():
            for edition in editions:
                name = f"{study}-{edition}.xlsx"
                outputs = pvsheet.new(study, folder / name, edition=edition, force=True).outputs
                results[name] = {k: v for k, v in outputs.items() if not isinstance(v, list)}
    (folder / "results.json").write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
