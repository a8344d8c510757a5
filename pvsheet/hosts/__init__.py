"""The PV_* functions in spreadsheet programs: Excel through xlwings or xlwings Lite, and Calc."""

from pvsheet.core.text import Lang


def finish(edition_name: str, xlsx_bytes: bytes, lang: Lang) -> bytes:
    """The built workbook as its host's file, with the code that this host needs inside it."""
    if edition_name == "xlwings":
        from pvsheet.hosts.excel import with_macros

        return with_macros(xlsx_bytes, lang)
    if edition_name == "lite":
        from pvsheet.hosts.lite import with_script

        return with_script(xlsx_bytes, lang)
    return xlsx_bytes
