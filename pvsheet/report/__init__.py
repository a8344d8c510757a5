"""A PDF of a study's workbook, read from its recalculated cells."""

import json
import tempfile
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

from pvsheet.api import Result, Workbook
from pvsheet.core.errors import Refusal
from pvsheet.core.files import StrPath, check_writable, write_bytes
from pvsheet.core.text import Text

__all__ = ["write_report"]

_NOT_PDF = Text("{path}: use um nome terminado em .pdf.", "{path}: use a name that ends in .pdf.")
_NO_STUDY = Text(
    "{path} não é a planilha de um estudo do pvsheet. Crie uma com: pvsheet new",
    "{path} is not the workbook of a pvsheet study. Make one with: pvsheet new",
)
_INCOMPLETE = Text(
    "O relatório não foi feito, pois parte da planilha não pôde ser calculada: {first}",
    "No report was made, since part of the workbook could not be computed: {first}",
)


def write_report(
    path: StrPath,
    output: StrPath,
    *,
    inputs: Mapping[str, object] | None = None,
    customer: str = "",
    installer: str = "",
    logo: StrPath | None = None,
) -> Result:
    """Recalculate the workbook, without changing it, and write its report in its language."""
    from pvsheet.report import content, pictures

    if Path(output).suffix.lower() != ".pdf":
        raise Refusal(_NOT_PDF.format(path=output))
    check_writable(output)
    files = {} if logo is None else {"logo.png": pictures.logo_png(logo)}
    workbook = Workbook.open(path, locale=content.NUMBERS)
    if workbook.study is None:
        raise Refusal(_NO_STUDY.format(path=path))
    workbook.set_all(inputs or {})
    result = workbook.calculate()
    if not result.ok:
        raise Refusal(_INCOMPLETE.format(first=result.failures[0]), result.lang)
    charts = {f"chart{n}.svg": svg for n, svg in enumerate(pictures.charts(workbook.study, result))}
    data = content.describe(workbook.study, result, workbook.provenance(), customer, installer)
    data |= {"charts": list(charts), "logo": "logo.png" in files}
    write_bytes(output, _typeset({**files, **charts, "data.json": json.dumps(data).encode()}))
    return result


def _typeset(files: dict[str, bytes]) -> bytes:
    """Every text reaches the template as JSON data, so none of it is ever read as markup."""
    import matplotlib
    import typst

    files["report.typ"] = (resources.files(__name__) / "report.typ").read_bytes()
    fonts = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            (Path(folder) / name).write_bytes(data)
        return typst.compile(str(Path(folder) / "report.typ"), font_paths=[str(fonts)])
