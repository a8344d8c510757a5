"""Making a study's workbook."""

from collections.abc import Mapping
from pathlib import Path

from pvsheet.api.result import Result
from pvsheet.api.workbook import LOCALES, Workbook
from pvsheet.core.errors import Refusal
from pvsheet.core.files import StrPath, check_writable, write_bytes
from pvsheet.core.text import LANGUAGES, Lang, Text
from pvsheet.data.table import Contents, LazyTables
from pvsheet.headless import Book
from pvsheet.studies import get_study
from pvsheet.studies.declare import NameFinder, Settings, Study
from pvsheet.templates.editions import Edition, get_edition

_LANGUAGE = Text(
    "O idioma “{lang}” não existe. Use pt ou en.", "There is no language “{lang}”. Use pt or en."
)
_SUFFIX = Text(
    "{path}: a edição {edition} é gravada como {suffix}. Use um nome com essa extensão.",
    "{path}: the {edition} edition is saved as {suffix}. Use a name that ends so.",
)


def new(
    study: str,
    path: StrPath,
    *,
    inputs: Mapping[str, object] | None = None,
    lang: Lang = "pt",
    edition: str | None = None,
    example: str | None = None,
    protect: bool = False,
    force: bool = False,
) -> Result:
    """Write a study's workbook, with its results already computed."""
    if lang not in LANGUAGES:
        raise Refusal(_LANGUAGE.format(lang=lang))
    declared = get_study(study)
    chosen = get_edition(declared, edition)
    if Path(path).suffix.lower() != chosen.suffix:
        raise Refusal(_SUFFIX.format(path=path, edition=chosen.name, suffix=chosen.suffix))
    check_writable(path, overwrite=force)
    # Defined names and addresses can only be set once the workbook exists.
    given = {
        key.removeprefix("in_"): value for key, value in (inputs or {}).items() if "!" not in key
    }
    cells = {key: value for key, value in (inputs or {}).items() if "!" in key}
    settings = declared.settings(given, example)
    workbook = assemble(declared, lang, chosen, settings, declared.contents(example), protect)
    workbook.set_all(cells)
    result = workbook.calculate()
    write_bytes(path, workbook.book.to_bytes(), overwrite=force)
    return result


def assemble(
    study: Study,
    lang: Lang,
    edition: Edition,
    settings: Settings,
    contents: Mapping[str, Contents],
    protect: bool = False,
) -> Workbook:
    """A workbook in memory, not yet calculated."""
    from pvsheet.templates.build import build

    tables = LazyTables(study.tables, lambda table: contents[table.key].rows)
    found = NameFinder(study, tables).find_all(settings)
    data = build(study, lang, edition, found, contents, protect)
    return Workbook(Book.from_bytes(data, locale=LOCALES[lang]), edition.suffix)
