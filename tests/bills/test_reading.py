"""The reader of printed bills may read less than a bill says, but never anything else."""

from functools import cache
from random import Random

import pytest

from pvsheet.bills import layouts
from pvsheet.bills.page import read_number
from pvsheet.bills.pdf import read_words
from pvsheet.bills.printed import read_printed
from pvsheet.core.errors import Refusal
from tests.bills import damage, invented, samples
from tests.bills.drawing import Sheet, pdf
from tests.samples import ABSENT

manners = pytest.mark.parametrize("manner", invented.MANNERS, ids=lambda manner: manner.__name__)
needs_samples = pytest.mark.skipif(not samples.FOLDER.is_dir(), reason=ABSENT)


@cache
def drawn(manner):
    sheets, right = manner()
    return read_words(pdf(*sheets), None), right


def read(*sheets, turned=0):
    return read_printed(read_words(pdf(*sheets, turned=turned), None))


def faults(bill, right, among=("missing", "wrong")):
    verdicts = samples.judge(bill, right)
    return {field: getattr(bill, field) for field, found in verdicts.items() if found in among}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.234,56", 1234.56),
        ("2.345", 2345),
        ("2345.000", 2345),
        ("0.987", 0.987),
        ("1.23456", 1.23456),
        ("150,000", 150),
        ("678,90-", -678.9),
        ("r$*****12,34", 12.34),
        ("2345,6780kwh", 2345.678),
        ("123.456.00", None),
        ("10/2026", None),
        ("1,2,3", None),
    ],
)
def test_numbers_as_bills_print_them(text, value):
    number = read_number(text)
    assert (number and number.value) == (value and pytest.approx(value))


@manners
def test_every_field_is_read(manner):
    words, right = drawn(manner)
    (bill,) = read_printed(words)
    assert faults(bill, right) == {}


@manners
def test_every_field_is_read_without_the_notes_on_layouts(manner, monkeypatch):
    monkeypatch.setattr(layouts, "LAYOUTS", {})
    words, right = drawn(manner)
    assert faults(read_printed(words)[0], right) == {}


def test_a_note_warns_of_a_net_history_in_a_month_that_used_no_credits():
    sheets, right = invented.neoenergia_with_solar(credits=0)
    (bill,) = read(*sheets)
    assert faults(bill, right) == {}
    assert "net_of_credits" in bill.remarks


@pytest.mark.parametrize("degrees", [90, 180, 270, 2])
def test_a_turned_page_reads_the_same(degrees):
    sheets, right = invented.enel_ceara()
    assert faults(read(*sheets, turned=degrees)[0], right) == {}


def test_text_drawn_twice_and_in_any_order_reads_the_same():
    (sheet,), right = invented.copel()
    sheet.operators += ["1 0 0 1 0.25 0.1 cm", *Random(1).sample(sheet.operators, 60)]
    assert faults(read(sheet)[0], right) == {}


def test_text_drawn_letter_by_letter_reads_the_same(monkeypatch):
    whole = Sheet.text

    def by_letter(sheet, x, y, text, size=6, **options):
        if not text.replace(",", "").replace(".", "").isdecimal():
            return whole(sheet, x, y, text, size, **options)
        for letter in text:
            whole(sheet, x, y, letter, size)
            x += size * (0.556 if letter.isdecimal() else 0.278)
        return sheet

    monkeypatch.setattr(Sheet, "text", by_letter)
    sheets, right = invented.rge()
    assert faults(read(*sheets)[0], right) == {}


@pytest.mark.parametrize("setting", ["0.12 Tc", "80 Tz", "-0.15 Tc", "0.5 Tw"])
def test_spaced_or_narrow_type_reads_the_same(setting):
    (sheet,), right = invented.copel()
    sheet.operators.insert(0, setting)
    assert faults(read(sheet)[0], right) == {}


def test_a_bill_without_readable_items_gives_what_else_it_proves():
    (sheet,), right = invented.rge()
    sheet.operators = [line for line in sheet.operators if b"412,0000".hex() not in line]
    (bill,) = read(sheet)
    assert faults(bill, right) == {"icms_rates": None, "tariffs": None}
    assert bill.regular_brl is None


def test_a_file_holds_many_bills():
    drawings = [invented.energisa(), invented.copel(), invented.copel("2026-10"), invented.azul()]
    bills = read(*(sheet for sheets, _ in drawings for sheet in sheets))
    assert [faults(b, right) for b, (_, right) in zip(bills, drawings, strict=True)] == [{}] * 4


def test_the_distributors_own_town_is_not_taken_for_the_clients():
    (sheet,), _ = invented.copel(town="Lugar Nenhum")
    assert read(sheet)[0].city is None
    (sheet,), _ = invented.copel(town="Curitiba")
    assert read(sheet)[0].city == "Curitiba-PR"


def test_a_fine_is_no_part_of_the_regular_bill():
    sheets, right = invented.copel(fine=8.4)
    assert faults(read(*sheets)[0], right) == {}


def test_a_scan_is_refused_even_with_a_scanners_hidden_text():
    (sheet,), _ = invented.copel()
    hidden = Sheet().picture()
    hidden.operators += [operator.replace(" 0 Tr", " 3 Tr") for operator in sheet.operators]
    for scan in (Sheet().picture(), hidden):
        with pytest.raises(Refusal, match=r"photograph or a scan.*type the town"):
            read(scan)


def test_another_kind_of_document_is_refused():
    letter = Sheet().lines(50, 50, *["Total de 12 parcelas de 45,90 com vencimento em 11/2026"] * 6)
    with pytest.raises(Refusal, match="none of an electricity bill's"):
        read(letter)


def wrong_after(change, words, right, seed):
    try:
        bills = read_printed(change(words, Random(seed)))
    except Refusal:
        if change in damage.HARMLESS:
            raise
        return {}
    assert bills
    among = ("missing", "wrong") if change in damage.HARMLESS else ("wrong",)
    return {field: read for bill in bills for field, read in faults(bill, right, among).items()}


@pytest.mark.slow
@pytest.mark.parametrize("change", [*damage.HARMLESS, *damage.HARMFUL], ids=lambda c: c.__name__)
def test_damaged_words_are_never_read_wrongly(change):
    for manner in invented.MANNERS:
        for seed in range(1 if change in damage.HARMLESS else 5):
            assert wrong_after(change, *drawn(manner), seed) == {}, (manner.__name__, seed)


@needs_samples
@pytest.mark.slow
@pytest.mark.parametrize("with_notes", [True, False])
def test_the_samples(with_notes, monkeypatch):
    if not with_notes:
        monkeypatch.setattr(layouts, "LAYOUTS", {})
    found = {
        name: faults(read_printed(samples.words(name))[0], samples.right_values(name))
        for name in samples.labels()
    }
    # This one names only its group, and its town was removed.
    assert {name: f for name, f in found.items() if f} == {"cpfl-2023-10": {"distributor": None}}


@needs_samples
@pytest.mark.slow
@pytest.mark.parametrize("change", damage.HARMFUL, ids=lambda change: change.__name__)
def test_damaged_samples_are_never_read_wrongly(change):
    for name in samples.labels():
        assert wrong_after(change, samples.words(name), samples.right_values(name), name) == {}, (
            name
        )
