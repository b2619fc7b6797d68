import pytest

from peregon.engineering.capacity import CALCULATION, formulas
from peregon.engineering.catalogue import Sources
from peregon.engineering.quantities import Impossible
from tests.support.lines import MIDNIGHT, line_named, schedule_of
from tests.support.saturation import Saturation

# Round figures: each section is 12 km, which takes 10 minutes at 72 km/h.
STATED = line_named(
    "single",
    "stations:",
    "allowances: {freight: {start: 2, stop: 1}}\n"
    "intervals: [{arrival: 4, crossing: 1, headway: 8}, {station: c, crossing: 3}]\nstations:",
    "3П 500",
    "3П 1050",
)
GIVEN = {"speed": "72", "reliability": "0,95"}
TIME = (1440 - 60) * 0.95


def near(value):
    return pytest.approx(value, rel=2e-3)


def test_saturated_traffic_on_the_demos_limiting_section_keeps_the_calculated_period():
    line = line_named("demo")
    sheet = CALCULATION.run({}, Sources(line))
    periods = Saturation(line, "kamenny-brod-olkhovataya").periods(2)

    assert sheet["limiting_section"] == "Каменный Брод — Ольховатая"
    assert periods == [pytest.approx(sheet["period"], rel=0.1)] * 2


def test_the_four_patterns_and_the_limiting_section():
    sheet = CALCULATION.run(GIVEN, Sources(STATED))
    first, second = (row.cells[1:] for row in sheet.table("patterns").rows)

    assert first == near([20 + 8 + 2, 20 + 2 + 4, 20 + 4 + 1 + 3, 20 + 4 + 1 + 3])
    assert second == near([30, 28, 30, 28])
    assert (sheet["limiting_section"], sheet["period"]) == ("Дубки — Ельня", near(28))
    assert sheet["capacity"] == near(TIME / 28)


def test_unpaired_and_packet_graphs():
    given = GIVEN | {"balance": "0,8", "packet_share": "0,5", "graph": "packet"}
    sheet = CALCULATION.run(given, Sources(STATED))
    row = sheet.table("graphs").records()[0]

    assert row["unpaired"] == near(TIME / (12 + 0.8 * (12 + 2) + 0.2 * 1))
    assert row["packet"] == near(2 * TIME / (1.5 * 26 + 0.5 * 16))
    assert row["unpaired_packet"] == near(2 * TIME / (1.5 * 26 + 0.5 * 16 - 0.2 * 2 * 8))
    assert sheet["capacity"] == near(2 * TIME / (1.5 * 28 + 0.5 * 16))
    assert "the stations' tracks allow 0.3" in sheet.findings[0].text.english


@pytest.mark.parametrize(("system", "period"), [("four_aspect", 6), ("semi_automatic", 13)])
def test_double_track_and_its_removal(system, period):
    edits = "    system: four_aspect", f"    system: {system}"
    sheet = CALCULATION.run({"passenger": 10, "freight": 30}, Sources(line_named("demo", *edits)))
    row, reserve = sheet.table("sections").records()[0], sheet.table("reserve").records()[0]

    assert (row["tracks"], row["period"]) == (2, period)
    assert row["capacity"] == near(1320 * {6: 0.9, 13: 0.93}[period] / period)
    assert reserve["removed"] == near({6: 19.5, 13: 15}[period])


def test_the_reserve_is_against_the_timetable():
    times = ["a 01:00", "b 01:11", "c 01:22"]
    trains = dict.fromkeys(("1", "6001", "2001", "3401"), times) | {"2002": ["c 03:00", "a 03:22"]}
    sources = Sources(STATED, schedule_of(STATED, trains), MIDNIGHT)
    sheet = CALCULATION.run(GIVEN, sources)
    removed = 2 * 1.15 + 0.5

    assert sheet["freight_capacity"] == near(TIME / 28 - removed)
    assert sheet["reserve"] == near(100 * (1 - (2 + removed) / (TIME / 28)))
    crowded = CALCULATION.run(GIVEN | {"freight": "46"}, sources)
    assert [finding.flag for finding in crowded.findings] == ["warning", "fault"]


def test_reliability_is_read_between_its_usual_values():
    assert [formulas.single_reliability(t) for t in (20, 35, 90)] == near([0.94, 0.945, 0.96])
    assert formulas.double_reliability(8, electric=True) == near(0.93)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"single_window": "1500"}, "Window, single track, min: 1500 min is impossible"),
        ({"freight": "2", "pick_up": "3"}, "pairs a day: there are more of them than freight"),
    ],
)
def test_impossible_input_names_its_value_and_unit(given, cause):
    with pytest.raises(Impossible, match=cause):
        CALCULATION.run(given, Sources(STATED))
