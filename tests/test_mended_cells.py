"""The advice to save a cell's clean value is given only while the file lacks that value."""

import pytest

import pvsheet
from pvsheet.importing import import_file

pytestmark = pytest.mark.slow
CLINIC = {"Units!B4:D4": "Clinic;700;three"}  # the sheet's own word is "three-phase"


def advises_saving(result):
    assert result.warnings == [notice[result.lang] for notice in result.notices]
    return "cells_mended" in {notice.key for notice in result.notices}


def test_a_value_that_was_set_is_not_blamed_on_the_file(template, tmp_path):
    assert not advises_saving(pvsheet.calc(template("prosumer"), inputs=CLINIC))
    saved = tmp_path / "saved.xlsx"
    assert not advises_saving(pvsheet.calc(template("prosumer"), inputs=CLINIC, output=saved))
    assert pvsheet.Workbook.open(saved).book.get("Units!D4") == [["three-phase"]]


def test_a_files_own_cell_needs_saving_only_once(template, tmp_path):
    workbook = pvsheet.Workbook.open(template("prosumer"))
    workbook.set_all(CLINIC)
    workbook.save(typed := tmp_path / "typed.xlsx")
    assert advises_saving(pvsheet.calc(typed))
    assert not advises_saving(pvsheet.calc(typed, output=tmp_path / "saved.xlsx"))
    assert not advises_saving(pvsheet.calc(tmp_path / "saved.xlsx"))
    (quotes := tmp_path / "quotes.csv").write_text("kWp;Preço\n4;14000\n", encoding="utf-8")
    assert not advises_saving(import_file(quotes, into=typed).result)
