"""workbooks/, udfs/ and the reference are what `python scripts/generate.py` writes today."""

import pytest

from pvsheet.headless import Book
from scripts import generate
from tests.cells import about

STALE = "stale: run python scripts/generate.py"


def test_text_files_are_fresh():
    for name, text in generate.text_files().items():
        assert (generate.ROOT / name).read_text(encoding="utf-8") == text, f"{name} is {STALE}"


def test_no_template_is_missing_or_left_over():
    assert {path.name for path in (generate.ROOT / "workbooks").iterdir()} == set(
        generate.templates()
    )


@pytest.mark.parametrize("name", generate.templates())
def test_templates_are_fresh(template, name):
    study, lang = generate.templates()[name]
    shipped, made = (
        Book.open(generate.ROOT / "workbooks" / name),
        Book.open(template(study, lang=lang)),
    )
    assert dict(shipped.names) == dict(made.names), STALE
    old, new = ({**book.saved_values(), **book.all_formulas()} for book in (shipped, made))
    # The last digits of a result depend on the machine; formulas and constants do not.
    assert [place for place in old.keys() | new.keys() if old.get(place) != new.get(place)] == [], (
        STALE
    )
    for output in (defined for defined in made.names if defined.startswith("out_")):
        for saved, fresh in zip(shipped.get(output), made.get(output), strict=True):
            assert saved == list(map(about, fresh)), STALE
