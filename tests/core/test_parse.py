"""Numbers and dates are spelt here by other means, and must come back the same."""

import math
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvsheet.core.errors import Refusal
from pvsheet.core.parse import decimal_mark, parse_date, parse_number

MARKS = st.sampled_from(",.")
AMOUNTS = st.integers(-(10**12), 10**12)
DAYS = st.dates(date(1970, 1, 1), date(2069, 12, 31))
LIKE_NUMBERS = st.text("0123456789.,-+eE %R$/:kWh²٣", max_size=14) | st.text(max_size=14)
MESES = "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro"


def spelt(number, mark, group):
    thousands = {"none": "", "mark": "." if mark == "," else ","}.get(group, group)
    return f"{number:,f}".translate({ord(","): thousands, ord("."): mark})


@given(
    AMOUNTS,
    st.integers(0, 6),
    MARKS,
    st.sampled_from(["none", "mark", " ", "\xa0", "\u202f"]),
    st.sampled_from(
        ["{}", " {} ", "R$ {}", "R$\xa0{}", "{} kWh", "{}kwh", "\u200e{}", "R$ {}/kWh"]
    ),
)
def test_any_spelling_comes_back_under_its_mark(digits, places, mark, group, dress):
    number = Decimal(digits).scaleb(-places)
    assert parse_number(dress.format(spelt(number, mark, group)), mark) == float(number)


@given(st.integers(-(10**5), 10**5), st.integers(0, 4), MARKS, st.sampled_from(["none", "mark"]))
def test_without_a_mark_a_number_is_right_or_refused_as_ambiguous(digits, places, mark, group):
    number = Decimal(digits).scaleb(-places)
    text = spelt(number, mark, group)
    whole, _, rest = text.lstrip("-").replace(",", ".").partition(".")
    if len(rest) == 3 and len(whole) <= 3 and whole != "0":
        with pytest.raises(Refusal, match="ambiguous"):
            parse_number(text)
    else:
        assert parse_number(text) == float(number)


@given(st.floats(allow_nan=False, allow_infinity=False), MARKS, st.sampled_from([None, ",", "."]))
def test_scientific_notation_never_groups_thousands(number, written, expected):
    text = f"{number:.3E}"
    if math.isfinite(float(text)):
        assert parse_number(text.replace(".", written), expected) == float(text)


@given(AMOUNTS, MARKS)
def test_a_percentage_is_a_hundredth(digits, mark):
    number = Decimal(digits).scaleb(-2)
    assert parse_number(spelt(number, mark, "none") + " %") == float(number / 100)


@given(st.lists(AMOUNTS, min_size=1), MARKS)
def test_a_column_of_cents_shows_its_mark(amounts, mark):
    assert decimal_mark(spelt(Decimal(n).scaleb(-2), mark, "mark") for n in amounts) == mark


@given(LIKE_NUMBERS)
def test_any_text_gives_a_value_or_a_refusal(text):
    for read, sound in ((parse_number, math.isfinite), (parse_date, lambda day: day.year > 999)):
        try:
            value = read(text)
        except Refusal as refusal:
            assert text in refusal.message.en
        else:
            assert sound(value)


@pytest.mark.parametrize("text", ["12.345.678/0001-90", "3.1 Casa", "01.03.2027", "v1.2"])
def test_identifiers_show_no_decimal_mark(text):
    assert decimal_mark([text]) is None


@pytest.mark.parametrize(
    "value", [True, None, 10**400, math.nan, Decimal("sNaN"), "1e999", "1,2,3", "450 MWh", "--1"]
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(Refusal):
        parse_number(value)


def test_the_ways_out_of_an_ambiguity_keep_the_sign():
    with pytest.raises(Refusal, match=r"-23550 or -23\.55\.$"):
        parse_number("-23.550")
    assert parse_number("–23.550", bounds=(-35, 25)) == -23.55


@given(
    DAYS,
    st.sampled_from(
        [
            *("{0:%d/%m/%Y}", "{0:%d.%m.%Y}", "{0:%d-%m-%y}", "{0.day}/{0.month}/{0.year}"),
            *("{0:%Y-%m-%d}", "{0:%Y%m%d}", "{0:%d/%m/%Y} 00:00:00", "{0:%d-%b-%Y}"),
            *("{0:%Y-%m-%d}T23:30:00-03:00", "{0:%B %d, %Y}", "{0.day}º de {1} de {0.year}"),
        ]
    ),
)
def test_any_spelling_of_a_date_comes_back(day, spelling):
    assert parse_date(spelling.format(day, MESES.split()[day.month - 1])) == day


@given(DAYS, st.sampled_from(["{0:%m/%Y}", "{0:%Y-%m}", "{1:.3}/{0:%y}", "{1} de {0.year}"]))
def test_a_month_is_its_first_day(day, spelling):
    assert parse_date(spelling.format(day, MESES.split()[day.month - 1])) == day.replace(day=1)


@given(DAYS)
def test_serial_numbers_in_both_date_systems(day):
    serial = (day - date(2000, 1, 1)).days + 36526  # Excel's number for that day
    assert parse_date(serial + 0.75) == parse_date(f"{serial},5") == day
    assert parse_date(serial - 1462, date1904=True) == day
    assert parse_date(datetime(day.year, day.month, day.day, 23)) == day


@pytest.mark.parametrize(
    "value",
    ["12/31/2027", "29/02/2027", "03/27", "2027", 2027, "1.001,50", "1/3/0027", "-3/2027", 10**400],
)
def test_what_is_no_date_is_refused(value):
    with pytest.raises(Refusal):
        parse_date(value)
