"""A PDF of a study's workbook, from its recalculated cells: a proposal, an analysis or both."""

import importlib.util
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pvsheet.api import Result, Workbook
from pvsheet.api.carry import logo_of
from pvsheet.api.typed_over import typed_over_warnings
from pvsheet.core.backups import is_earlier_result
from pvsheet.core.errors import Refusal
from pvsheet.core.files import StrPath, check_writable, read_bytes, write_result, writing
from pvsheet.core.notices import Notice
from pvsheet.core.text import Text, fold
from pvsheet.headless.sources import Source
from pvsheet.layout import names
from pvsheet.layout.logo import Logo, read_logo

__all__ = ["ProposalFolder", "write_report"]

_SWAYED_BY_A_LOAN = {"loan_loses", "gain_needs_quote"}  # keys of warnings
_LONGEST_STEM = 60  # characters of a client's name that go in a file's
_NOT_PDF = Text("{path}: use um nome terminado em .pdf.", "{path}: use a name that ends in .pdf.")
_NO_STUDY = Text(
    "{path} não é a planilha de um estudo do pvsheet. Crie uma com: pvsheet new",
    "{path} is not the workbook of a pvsheet study. Make one with: pvsheet new",
)
_NO_TYPST = Text(
    "O relatório em PDF precisa do pacote typst, que não está instalado. Instale-o com: pip "
    "install typst. No Windows em ARM ele não vem pronto: use um Python x64, ou exporte a planilha "
    "como PDF.",
    "The PDF report needs the typst package, which is not installed. Install it with: pip install "
    "typst. Windows on ARM has no ready build of it: use an x64 Python, or export the workbook as "
    "a PDF.",
)
_INCOMPLETE = Text(
    "O relatório não foi feito, pois parte da planilha não pôde ser calculada: {first}",
    "No report was made, since part of the workbook could not be computed: {first}",
)
_BAD_LOGO = Text(
    "O logotipo {path} não é uma imagem legível. Use PNG ou JPEG.",
    "The logo {path} is not a readable image. Use PNG or JPEG.",
)
_NO_PROPOSAL = Text(
    "Esta planilha não tem a aba Proposta, que é dos estudos rooftop e prosumer. Se ela é de um "
    "deles, refaça-a com: pvsheet new --from ARQUIVO",
    "This workbook has no Proposal sheet, which the rooftop and prosumer studies have. If it is of "
    "one of them, remake it with: pvsheet new --from FILE",
)
_REMOVED = Text(
    "A proposta anterior do caso {place}, {name}, foi apagada, pois não vale mais.",
    "The earlier proposal of case {place}, {name}, was deleted, since it no longer holds.",
)
_LEFT_OVER = Text(
    "Atenção: estes arquivos de {folder} não são desta execução, e podem estar desatualizados. "
    "Confira-os antes de enviar: {names}.",
    "Mind: these files in {folder} are not from this run, and may be out of date. Check them "
    "before you send them: {names}.",
)
_NOTHING_TO_PROPOSE = Notice(
    "nothing_to_propose",
    Text(
        "Não há o que instalar, e por isso não há proposta.",
        "There is nothing to install, and so there is no proposal.",
    ),
)


@dataclass(frozen=True, kw_only=True)
class _Options:
    """As `write_report` takes them."""

    customer: str = ""
    installer: str = ""
    logo: Logo | None = None
    colour: str | None = None
    quotes: bool = False
    loan: bool | None = None
    proposal: bool | None = None
    annex: bool = True


def write_report(
    path: Source,
    output: StrPath,
    *,
    inputs: Mapping[str, object] | None = None,
    customer: str = "",
    installer: str = "",
    logo: StrPath | None = None,
    quotes: bool = False,
    loan: bool | None = None,
    proposal: bool | None = None,
    annex: bool = True,
    colour: str | None = None,
) -> Result:
    """Recalculate the workbook, without changing it, and write its report in its language.

    `quotes` and `loan` say whether those are printed. With `loan=None`, the loan is printed if
    any of its terms is not the default.

    With `proposal`, the Proposal sheet's pages come first, and the analysis is their `annex`. With
    None, that is so if the workbook names the installer. The names, `logo` and `colour` (a name,
    or such as "#14539A") take the place of the workbook's own.
    """
    _require_typst()
    if Path(output).suffix.lower() != ".pdf":
        raise Refusal(_NOT_PDF.format(path=output))
    check_writable(output)
    picture = None if logo is None else read_logo(read_bytes(logo))
    if logo is not None and picture is None:
        raise Refusal(_BAD_LOGO.format(path=logo))
    workbook = Workbook.open(path)
    if workbook.study is None:
        raise Refusal(_NO_STUDY.format(path=path))
    workbook.set_all(inputs or {})
    options = _Options(
        customer=customer,
        installer=installer,
        logo=picture or logo_of(workbook),
        colour=colour,
        quotes=quotes,
        loan=loan,
        proposal=proposal,
        annex=annex,
    )
    return _write(workbook, output, options)


class ProposalFolder:
    """Writes the proposal of each case of `path`, when given to `run_batch` as `each_case`."""

    def __init__(self, folder: StrPath, path: Source, *, annex: bool = True) -> None:
        _require_typst()
        workbook = Workbook.open(path)
        _require_a_proposal(workbook)
        self._folder = Path(folder)
        self._options = _Options(logo=logo_of(workbook), proposal=True, annex=annex)
        self.written: list[Path] = []
        with writing(folder):
            self._folder.mkdir(parents=True, exist_ok=True)

    def __call__(self, workbook: Workbook, place: int) -> None:
        path = self._path(place, workbook.recorded(names.of_input("client_name")))
        _write(workbook, path, self._options)
        self.written.append(path)

    def _path(self, place: int, client: object) -> Path:
        stem = re.sub(r"[^a-z0-9]+", "-", f"{place:03} {fold(str(client or ''))}")
        return self._folder / f"{stem[:_LONGEST_STEM].strip('-')}.pdf"

    def clear_outdated(self, passed_over: Mapping[int, object]) -> Iterator[Text]:
        """Delete a case's own earlier proposal if it is as it was written, and name the others."""
        for place, client in passed_over.items():
            if (path := self._path(place, client)) == self._path(place, None):
                continue  # with no client's name, it may be another list's case
            with suppress(OSError, Refusal):
                check_writable(path)
                if is_earlier_result(path):
                    path.unlink()
                    yield _REMOVED.format(place=place, name=path.name)
        numbered = set(self._folder.glob("[0-9][0-9][0-9]*.pdf"))
        if left := sorted(path.name for path in numbered.difference(self.written)):
            yield _LEFT_OVER.format(folder=self._folder, names=", ".join(left))


def _require_typst() -> None:
    if importlib.util.find_spec("typst") is None:
        raise Refusal(_NO_TYPST)


def _require_a_proposal(workbook: Workbook) -> None:
    if not (
        workbook.study and workbook.study.has_proposal and names.PROPOSAL in workbook.book.names
    ):
        raise Refusal(_NO_PROPOSAL, workbook.lang if workbook.study else None)


def _write(workbook: Workbook, output: StrPath, options: _Options) -> Result:
    from pvsheet.report import brand, content, pictures, proposal, selection, typeset

    assert workbook.study
    if options.proposal:
        _require_a_proposal(workbook)
    result = workbook.calculate()
    if options.loan is False and _SWAYED_BY_A_LOAN & {notice.key for notice in result.notices}:
        workbook.set("loan_months", 0)  # or the verdict would rest on the loan that is left out
        result = workbook.calculate()
    if not result.ok:
        raise Refusal(_INCOMPLETE.format(first=result.failures[0]), result.lang)
    result.warn(*typed_over_warnings(workbook), first=True)
    named = {"client_name": options.customer, "installer_name": options.installer}
    named = {key: name or result.inputs.get(key) or "" for key, name in named.items()}
    wanted = options.proposal or (options.proposal is None and result.inputs.get("installer_name"))
    proposes = bool(wanted and result.outputs["investment"])
    if options.proposal and not proposes:
        raise Refusal(_NOTHING_TO_PROPOSE.text, result.lang)

    asked = {"quotes": options.quotes, "loan": options.loan}
    # The annex explains the loan that the proposal offers, even on the default terms.
    topics = asked | ({"loan": True} if proposes and options.loan is None else {})
    study, printed = selection.select(workbook.study, result, workbook.tables, topics)
    colours = brand.colours(options.colour or result.inputs.get("brand_colour"), result.lang)
    pages, charts = None, list[pictures.Picture]()
    if proposes:
        pages, charts = proposal.pages(workbook.study, result, named, topics["loan"], colours)
    has_analysis = options.annex or not proposes
    analysis = pictures.charts(study, printed, colours.ink) if has_analysis else []
    sources = selection.sources(study, workbook.provenance(), workbook.tables, proposes)
    data = content.describe(study, printed, analysis, sources) | {
        "customer": named["client_name"],
        "installer": named["installer_name"],
        "logo": options.logo is not None,
        "colours": colours._asdict(),
        "proposal": pages,
        "analysis": has_analysis,
    }
    files = {chart.file: chart.svg for chart in (*charts, *analysis)}
    files |= {"logo.png": options.logo.png} if options.logo else {}
    write_result(output, lambda: typeset.typeset(data, files))
    result.warn(*selection.unmet(workbook.study, result, asked))
    if wanted and not proposes:
        result.warn(_NOTHING_TO_PROPOSE())
    return result
