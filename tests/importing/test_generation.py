"""Inverter portals' exports. The headings are the portals'; every figure is made up."""

import math
from calendar import monthrange
from datetime import date, datetime, timedelta
from random import Random

import openpyxl
import pytest

from pvsheet import Refusal
from pvsheet.importing import import_file, sources

DAILY = 20  # kWh
DAYS = [date(2025, 1, 1) + timedelta(n) for n in range(59)]
TWO_MONTHS = [(2025, 1, 31 * DAILY, 1), (2025, 2, 28 * DAILY, 1)]


def today_kwh(time):
    """The integral of `kw`, a half sine from 06:00 to 18:00."""
    angle = math.pi * min(max(time.hour + time.minute / 60 - 6, 0), 12) / 12
    return DAILY * (1 - math.cos(angle)) / 2


def kw(time):
    return max(
        DAILY * math.pi / 24 * math.sin(math.pi * (time.hour + time.minute / 60 - 6) / 12), 0
    )


def lifetime_kwh(time):
    return 9000 + DAILY * (time.date() - DAYS[0]).days + today_kwh(time)


def times(minutes=30, hours=(5.5, 18.6), days=DAYS):
    steps = range(int(hours[0] * 60), int(hours[1] * 60), minutes)
    return [datetime(d.year, d.month, d.day) + timedelta(minutes=m) for d in days for m in steps]


@pytest.fixture
def read(tmp_path):
    def recognised(*lines, name="export.csv"):
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        return sources.read(tmp_path / name)

    return recognised


def assert_months(found, expected=TWO_MONTHS):
    assert found.kind == "generation"
    assert [month[:2] for month in found.months] == [month[:2] for month in expected]
    assert [m[2:] for m in found.months] == [pytest.approx(m[2:], rel=0.005) for m in expected]


BY_INTERVAL = {
    "Growatt": (
        "Serial number,Time,Status,EacToday(kWh),EacTotal(kWh),Pac(W),Ppv(W),EpvToday(kWh)",
        lambda t: f"AB1,{t},Normal,{today_kwh(t):.1f},{lifetime_kwh(t):.1f},{kw(t) * 1000:.1f},1,2",
    ),
    "Huawei": (
        "Start Time,Active power(kW),Daily energy(kWh),Total PV yield(kWh)",
        lambda t: f"{t},{kw(t):.2f},{today_kwh(t):.2f},{lifetime_kwh(t):.2f}",
    ),
    "Solarman": (
        "Updated Time,Time Zone,Production Power(W),Consumption Power(W),Grid Power(W)",
        lambda t: f"{t:%Y/%m/%d %H:%M},UTC-03:00,{kw(t) * 1000:.0f},400,-5",
    ),
    "Sungrow": (
        "Usina_123\nHorário;Potência CC total(kW);Potência ativa total(W)",
        lambda t: f"{t};{kw(t) * 1.1:.2f};{kw(t) * 1000:.0f}",
    ),
    "SolarEdge": (
        "Time,System Production (Wh)",
        lambda t: f"{t:%m/%d/%Y %H:%M},{kw(t) * 500:.1f}",
    ),
    "a counter with no name": ("Time,Energy (kWh)", lambda t: f"{t},{today_kwh(t):.2f}"),
    "a counter that is 0 at night": (
        "Time,Total Yield(kWh)",
        lambda t: f"{t},{lifetime_kwh(t) * (6 <= t.hour + t.minute / 60 <= 18):.2f}",
    ),
    "yesterday's total until it wakes": (
        "Time,Daily Yield(kWh)",
        lambda t: f"{t},{today_kwh(t) if t.hour >= 6 else DAILY:.2f}",
    ),
    "UTC": ("Time (UTC),PV (kW)", lambda t: f"{t + timedelta(hours=3)},{kw(t):.2f}"),
}


@pytest.mark.parametrize("name", BY_INTERVAL)
def test_by_interval(read, name):
    header, line = BY_INTERVAL[name]
    assert_months(read(header, *map(line, times())))


BY_DAY = {
    "Fronius": (
        "Date and time;Energy per inverter | Primo (1);Energy per inverter per kWp | Primo (1);"
        "Energy per inverter | Symo (2);Total system\n[dd.MM.yyyy];[kWh];[kWh/kWp];[kWh];[kWh]",
        "{0:%d.%m.%Y};8;4;12;20",
    ),
    "Huawei": (
        "Plant Report\nStatistical Period,Theoretical Yield (kWh),PV Yield (kWh),"
        "Inverter Yield (kWh),Total Yield (kWh),Export (kWh),Consumption (kWh)",
        "{0},30,20,20,{1},9,14",
    ),
    "Solis": (
        "Inverter SN:1\nNumber,Time,Today Yield(kWh),Total Yield(kWh)",
        "{1},{0:%d/%m/%Y},20,{1}",
    ),
    "Solarman": ("Número de série;Tempo;Produção(kWh)", "A1;{0:%Y/%m/%d};8\nB2;{0:%Y/%m/%d};12"),
    "GoodWe": ("Date,Plant,Capacity(kW),Generation(kWh),Income(BRL)", "{0:%d.%m.%Y},Casa,5,20,18"),
    "a column an inverter": ("Time,Inv1 Eac (Wh),Inv2 Eac (Wh)", "{0:%m/%d/%Y},10000,10000"),
    "named by its title": ("APsystems ECU report\nDate,Energy (kWh)", "{0},20"),
}


@pytest.mark.parametrize("name", BY_DAY)
def test_by_day(read, name):
    header, line = BY_DAY[name]
    assert_months(read(header, *(line.format(day, 9000 + DAILY * n) for n, day in enumerate(DAYS))))


def test_a_lifetime_total_by_day_lacks_its_first_day(read):
    found = read(
        "Data;Geração total (kWh)", *(f"{d};{9000 + DAILY * n}" for n, d in enumerate(DAYS))
    )
    assert_months(found, [(2025, 1, 30 * DAILY, 30 / 31), TWO_MONTHS[1]])


YEAR = [600, 560, 540, 470, 400, 360, 390, 470, 500, 560, 590, 620]


@pytest.mark.parametrize(
    ("header", "line", "year"),
    [
        ("Statistical Period,PV Yield (kWh)", "2025-{:02},{}", 2025),
        ("Mês;Ano;Geração", "{};2025;{}", 2025),
        ("Mês;Geração prevista (kWh);Geração (kWh)", "{};999;{}", None),
        ("Hoymiles\nMonth,Energy (kWh)", "2025-{:02},{}", 2025),
    ],
)
def test_by_month(read, header, line, year):
    found = read(header, *(line.format(n, kwh) for n, kwh in enumerate(YEAR, start=1)))
    assert found.months == [(year, n, kwh, 1) for n, kwh in enumerate(YEAR, start=1)]


def test_days_or_months_across_with_a_block_an_inverter(read):
    days = "Date," + ",".join(map(str, range(1, 32)))
    block = [days, "Daily Production(kWh)" + ",10" * 27 + ",,,,"]
    found = read("Monthly Report", "2025-02", "Device SN:A", *block, "Device SN:B", *block)
    assert_months(found, [(2025, 2, 540, 27 / 28)])
    months = "Month," + ",".join(map(str, range(1, 13)))
    found = read("Year Report", "2025", months, "Monthly Production(kWh)," + str(YEAR)[1:-1])
    assert found.months == [(2025, n, kwh, 1) for n, kwh in enumerate(YEAR, start=1)]


def test_an_outage_is_covered_and_a_gap_is_not(read):
    lines = [
        f"2025-{m:02}-{d:02},{kwh}"
        for m, kwh in ((1, 0), (2, 20), (3, 0), (4, "--"), (5, 20))
        for d in range(1, 15)
    ]
    expected = [
        (2025, 2, 280, 0.5),
        (2025, 3, 0, 14 / 31),
        (2025, 4, 0, 0),
        (2025, 5, 280, 14 / 31),
    ]
    assert_months(read("Date,Yield (kWh)", *lines), expected)


def test_months_still_to_come_are_left_out(read):
    first = date.today().year - 1
    lines = [
        f"{year}-{n:02},{YEAR[n - 1] * (year == first)}"
        for year in (first, first + 2)
        for n in range(1, 13)
    ]
    assert [month.kwh for month in read("Time,Yield (kWh)", *lines).months] == YEAR


@pytest.mark.parametrize("seed", range(8))
def test_rows_dropped_repeated_and_shuffled_lower_the_coverage_with_the_energy(read, seed):
    random = Random(seed)
    header, line = BY_INTERVAL[random.choice(["Growatt", "Huawei", "Solarman", "SolarEdge"])]
    rows = times(days=[day for day in DAYS if random.random() > 0.2])
    cut = random.randrange(len(rows))
    del rows[cut : cut + random.randrange(60)]
    rows += random.sample(rows, 50)
    random.shuffle(rows)
    months = read(header, *map(line, rows)).months
    assert [month[:2] for month in months] == [(2025, 1), (2025, 2)]
    for year, month, kwh, coverage in months:
        assert kwh / coverage == pytest.approx(DAILY * monthrange(year, month)[1], rel=0.01)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["Time,Production (Wh)", *(f"{n:02}/01/2025,500000" for n in range(1, 13))], "day first"),
        (["Date,Plant,Yield (kWh)", *(f"{d},{p},9" for d in DAYS for p in "AB")], "plant: A, B"),
        (
            ["Date,Yield (kWh)", "2025-01-01,9", "2025-01-01,8", "2025-01-02,9"],
            "row 3.*comes again",
        ),
        (["Date,Yield (kWh)", *(f"{day},9" for day in DAYS[::7])], "every 7 days"),
        (["Date,PV Power (kW)", *(f"{day},3" for day in DAYS)], "kW serves only"),
        (["Mês;Geração total (kWh)", "01/2025;9000", "02/2025;9500"], "or a running total"),
        (
            ["Data;Geração norte (kWh);Geração sul (kWh)", *(f"{d};9;9" for d in DAYS)],
            "add them up",
        ),
        (["Data;Geração (kWh)", *(f"{day};0" for day in DAYS)], "has none"),
        (["Mês;Consumo;Geração", *(f"{n};300;400" for n in range(1, 12))], "lacks the consumption"),
        (["Data;Energia (kWh)", *(f"{day};9" for day in DAYS)], "Jan comes twice"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_file_is_refused(read, lines, words):
    with pytest.raises(Refusal, match=words):
        read(*lines)


def test_twelve_months_with_consumption_are_still_consumption(read):
    found = read("Mês;Consumo (kWh);Produção (kWh)", *(f"{n};300;400" for n in range(1, 13)))
    assert found.monthly_kwh == [300] * 12


def test_an_import_says_what_the_file_is_and_names_the_sheets_not_read(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Inverter 2")):
        for row in [["Time", "Today Yield(kWh)"], *([day, DAILY] for day in DAYS)]:
            sheet.append(row)
    book.save(tmp_path / "report.xlsx")
    words = "generation, and is not a load.*1180 kWh, from Jan/2025 to Feb/2025.*Inverter 2"
    with pytest.raises(Refusal, match=words):
        import_file(tmp_path / "report.xlsx")
