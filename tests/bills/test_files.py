"""Bills as files: XML, passwords, several at once, and those that must be refused."""

import io
import traceback
from dataclasses import replace
from datetime import date

import pypdf
import pytest

import pvsheet
from pvsheet import Bill, Refusal
from pvsheet.bills import refusals
from pvsheet.bills.joining import by_unit, is_one_unit, join_bills
from pvsheet.bills.pdf import read_words
from tests.bills import invented, samples
from tests.bills.drawing import Sheet, by_month, pdf
from tests.bills.electronic import nf3e
from tests.bills.invented import PRIVATE
from tests.bills.test_reading import needs_samples


def test_a_pdf_is_read_from_its_path_and_keeps_nothing_personal(tmp_path):
    sheets, right = invented.copel()
    (path := tmp_path / "conta.bin").write_bytes(b"\r\n" + pdf(*sheets))
    bill = pvsheet.read_bill(path)
    assert set(samples.judge(bill, right).values()) == {"right"}
    assert bill.cycle == (date(2026, 10, 9), date(2026, 11, 9))
    assert not [secret for secret in PRIVATE if secret in repr(bill).upper()]


@pytest.mark.slow
def test_a_password():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(*invented.enel_ceara()[0])))
    writer.encrypt("12345", algorithm="AES-128")
    writer.write(locked := io.BytesIO())
    assert pvsheet.read_bill(locked.getvalue(), password="12345").kwh == 412
    for password, cause in ((None, "--password"), ("54321", "does not open")):
        with pytest.raises(Refusal, match=cause) as refused:
            read_words(locked.getvalue(), password)
        assert "54321" not in str(refused.value)
    with pytest.raises(Refusal, match="File 2 of 2") as refused:
        pvsheet.read_bill([nf3e().encode(), locked.getvalue()])
    assert refused.value.notice.key == "bill_password"  # by which the page asks for one


def test_the_xml_of_a_home():
    bill = pvsheet.read_bill(nf3e().encode())
    assert bill == Bill(
        distributor="Copel",
        city="Maringá-PR",
        month="2026-11",
        cycle=(date(2026, 10, 9), date(2026, 11, 9)),
        connection="two",
        customer_class="residential",
        subgroup="B1",
        modality="conventional",
        kwh=412,
        history_kwh=by_month("2026-11", invented.YEAR),
        total_brl=447.74,
        regular_brl=447.74,
        lighting_fee=31.4,
        icms_rates=(0.19,),
        pis=0.011,
        cofins=0.0507,
        tariffs={"te": 0.31085, "tusd": 0.45717},
    )


def test_the_xml_of_a_home_with_solar():
    bill = pvsheet.read_bill(nf3e(injected=300).encode())
    assert (bill.kwh, bill.injected_kwh, bill.compensated_kwh) == (412, 300, 300)
    assert (bill.existing_kwp, bill.credit_balance_kwh, bill.regular_brl) == (4.5, 120, None)


def test_the_xml_of_a_group_a_unit():
    bill = pvsheet.read_bill(nf3e(verde=True).encode())
    assert (bill.modality, bill.subgroup, bill.contracted_kw) == ("verde", "A4", 90)
    assert (bill.kwh, bill.peak_kwh, bill.demand_kw) == (51 * 412, 412, 92)
    assert bill.history_kwh == by_month("2026-11", [51 * kwh for kwh in invented.YEAR])
    assert bill.tariffs["tusd_peak"] == pytest.approx(1.4)
    assert bill.tariffs["demand_tariff"] == pytest.approx(22.5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_xml_saved_again_in_another_encoding(encoding):
    assert pvsheet.read_bill(("\r\n" + nf3e()).encode(encoding)).city == "Maringá-PR"


def test_a_stray_byte_does_not_spoil_the_other_accents():
    content = nf3e().encode().replace(b"TITULAR", b"TITUL\xc1R")
    assert pvsheet.read_bill(content).lighting_fee == pytest.approx(31.4)


@needs_samples
def test_the_sample_xml():
    bill = pvsheet.read_bill(samples.FOLDER / "nf3e-invented.xml")
    assert (bill.city, bill.kwh, bill.injected_kwh, bill.existing_kwp) == (
        "Vitória-ES",
        500,
        300,
        4,
    )
    assert (len(bill.history_kwh), bill.lighting_fee, bill.distributor) == (13, 25, None)


BAD_FILES = {
    "empty": (b"", "empty"),
    "cut short": (pdf(*invented.copel()[0])[:300], "damaged or incomplete"),
    "photograph": (b"\xff\xd8\xff\xe0" + bytes(99), "photograph or a scan"),
    "phone's photograph": (b"\0\0\0\x18ftypheic" + bytes(99), "photograph or a scan"),
    "web page": (b"<html>Entre na sua conta</html>", "no PDF and no NF3e"),
    "other XML": (b"<nf3eEvento/>", "no PDF and no NF3e"),
    "half of an XML": (nf3e().encode()[:900], "damaged or incomplete"),
    "entities": (b'<!DOCTYPE NF3e [<!ENTITY a "b">]><NF3e>&a;</NF3e>', "DOCTYPE"),
    "not a number": (nf3e().replace("447.74", "nan").encode(), "damaged"),
    "huge XML": (b"<NF3e>" + b" " * 5_000_000, "limit is 5 MB"),
}


@pytest.mark.parametrize("case", [*BAD_FILES, "missing"])
def test_a_refusal_names_the_cause_and_not_the_file(case, tmp_path):
    path = tmp_path / f"{invented.HOLDER} {invented.UNIT}.pdf"
    content, cause = BAD_FILES.get(case, (None, "does not exist"))
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(Refusal, match=cause) as refused:
        pvsheet.new("rooftop", tmp_path / "casa.xlsx", source=path)
    said = "".join(traceback.format_exception(refused.value)) + refused.value.message.pt
    assert not [secret for secret in PRIVATE if secret in said]
    assert not (tmp_path / "casa.xlsx").exists()


def test_limits_of_size_pages_text_and_time(monkeypatch):
    with pytest.raises(Refusal, match="limit is 30 MB"):
        pvsheet.read_bill(b"%PDF-1.4" + bytes(30_000_000))
    with pytest.raises(Refusal, match="over 100 pages"):
        read_words(pdf(*[Sheet()] * 101), None)
    with pytest.raises(Refusal, match="over 50000 characters"):
        read_words(pdf(Sheet().lines(0, 9, *[f"{n} " * 99 for n in range(200)], size=2)), None)
    monkeypatch.setattr(refusals, "SECONDS", 0.01)
    with pytest.raises(Refusal, match="past the limit of"):
        pvsheet.read_bill(pdf(*invented.copel()[0]))


def bill_of(month, year, **fields):
    return Bill(month=month, kwh=year[0], history_kwh=by_month(month, year), **fields)


def test_bills_of_one_unit_are_joined_and_the_newest_gives_the_figures():
    older = bill_of("2026-08", [300, 310, 320], city="Patos-PB", lighting_fee=10)
    newer = Bill(month="2026-10", kwh=280, history_kwh={"2026-09": 290}, lighting_fee=12)
    (unit,) = by_unit([newer, older, older])
    joined = join_bills(unit)
    assert joined.history_kwh == by_month("2026-10", [280, 290, 300, 310, 320])
    assert (joined.month, joined.lighting_fee, joined.city) == ("2026-10", 12, "Patos-PB")
    assert joined.bill_count == 2


def test_bills_of_different_units_are_not_joined():
    ours = bill_of("2026-08", [300, 310, 320, 330], city="Patos-PB")
    assert len(by_unit([ours, replace(ours, city="Sousa-PB")])) == 2
    assert len(by_unit([ours, bill_of("2026-09", [500, 510, 520], city="Patos-PB")])) == 2
    # Separate files in a folder need more than the lack of a conflict.
    assert len(by_unit([ours, bill_of("2026-11", [500])], is_one_unit)) == 2
    assert len(by_unit([ours, bill_of("2026-09", [9, 300, 310, 320])], is_one_unit)) == 1
    files = [nf3e().encode(), nf3e(verde=True).encode()]
    with pytest.raises(Refusal, match="2 different units"):
        pvsheet.read_bill(files)
    assert len(pvsheet.read_bills(files)) == 2
    with pytest.raises(Refusal, match="File 2 of 2: The bill is empty"):
        pvsheet.read_bill([files[0], b""])
