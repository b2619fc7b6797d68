import pytest

from peregon.engineering.catalogue import Sources
from peregon.engineering.intervals import CALCULATION, formulas
from peregon.engineering.intervals.formulas import Block, Passing
from peregon.engineering.quantities import Impossible
from peregon.engineering.rewriting import rewritten
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line
from peregon.line.intervals import Operations
from tests.support.lines import line_named, text_of


def single(*extra, edits=()):
    return line_named("single", "stations:", "\n".join([*extra, "stations:"]), *edits)


def at(line, station, side, /, **given):
    sheet = CALCULATION.run(given, Sources(line))
    rows = sheet.table("stations").records()
    return next(row for row in rows if (row["station"], row["side"]) == (station, side))


def test_the_worked_station_intervals():
    assert formulas.arrival(Operations(), 3).minutes == pytest.approx(3.3)
    assert formulas.crossing(Operations()).minutes == pytest.approx(0.5)
    assert formulas.non_stop_crossing(4, 5200, (60, 65)) == pytest.approx(5, abs=0.05)
    assert formulas.non_stop_crossing(4, 3000, (60, 65)) == 4
    assert formulas.following(Operations(), 3).minutes == pytest.approx(3.85)
    assert formulas.following(Operations(), None).minutes == pytest.approx(1)


def test_the_worked_headway_block_by_block():
    lengths = 1500, 1800, 1900, 1700, 1800, 2000, 1900, 2000, 1800, 1500
    minutes = 1.6, 1.8, 1.9, 1.8, 1.7, 2.2, 1.8, 2.1, 2.0, 1.6
    run = Passing(1100, list(map(Block, lengths, minutes)), start=1.4, clear=1.3, finish=4.1)
    found = [total.minutes for total in formulas.headways(run, 0.05)]

    expected = [5.35, 4.92, 6.56, 6.77, 6.86, 7.23, 7.09, 7.52, 5.53, 6.51]
    assert found == pytest.approx(expected, abs=0.011)
    assert formulas.rounded_up(max(found)) == 8


def test_a_line_of_one_block_takes_one_train():
    run = Passing(800, [Block(5000, 4)], start=1.5, clear=0.3, finish=1)

    assert [total.minutes for total in formulas.headways(run, 0.05)] == [pytest.approx(6.7)]


@pytest.mark.parametrize(
    ("system", "apart"), [("two_aspect", 2), ("three_aspect", 3), ("four_aspect", 4)]
)
def test_trains_keep_as_many_blocks_apart_as_the_signals_have_aspects(system, apart):
    line = single(edits=("to: b.west, blocks: 5", f"to: b.west, blocks: 10, system: {system}"))
    rows = CALCULATION.run({"station": "a"}, Sources(line)).table("blocks").records()
    fifth = next(row for row in rows if (row["line"], row["number"]) == ("Липки → Дубки", 5))

    assert fifth["interval"] == pytest.approx((800 + apart * fifth["length"]) / (80_000 / 60))


def test_lengths_and_operation_times_come_from_the_line_file():
    edits = "    km: 12\n", "    km: 12\n    simultaneous_reception: false\n"
    edits += "to: b.west, blocks: 5", "to: b.west, blocks: [4000, 4000, 1500]"
    line = single("operations:\n  route_setting: 0,35", edits=edits)
    sighting, throat = 16.7 * 60 * 0.05, 300 + 25 + 25

    row = at(line, "Дубки", "Липки", speed="60", length="1 000")
    assert row["arrival"] == pytest.approx(
        0.5 + (500 + sighting + 1500 + throat + 525) / 1002, 1e-3
    )
    assert row["crossing"] == pytest.approx(0.7)
    assert "{station: b, side: a, arrival: 3," in CALCULATION.run({}, Sources(line)).line_file
    # Where both may be received at once, the second comes on from the entry signal.
    row = at(line, "Липки", "Дубки", speed="60", length="1000")
    assert row["arrival"] == pytest.approx(0.5 + (500 + sighting + throat + 525) / 1002, 1e-3)


def test_trains_cross_without_stopping_only_on_a_second_track():
    assert at(single(), "Дубки", "Липки")["non_stop"] is None
    tried = at(single(), "Дубки", "Липки", insert="5200", speed="62,5")
    assert tried["non_stop"] == pytest.approx(5, abs=0.05)
    junction = at(line_named("demo"), "Ключевая", "Боровинка", station="Ключевая")
    assert junction["non_stop"] == pytest.approx(0.3 + (67 + 1300 + 1250) / (16.7 * 80), 1e-3)


def test_the_result_goes_into_the_line_file_with_its_comments():
    line = line_named("demo")
    sheet = CALCULATION.run({}, Sources(line))
    text = rewritten(line, sheet.line_changes)
    stated = parse_line(text)

    assert text == f"{line.source}\n{sheet.line_file}"
    assert stated.intervals["borovinka", "borovinka-tikhiy-log", "following"] == 3
    assert stated.intervals["zhuravli", "zhuravli-kamenny-brod", "headway"] == 6
    assert stated.intervals["zhuravli", "zhuravli-kamenny-brod", "crossing"] == 0.5
    assert "arrival" not in sheet.line_file, "the demo's stations receive two trains at once"
    assert rewritten(stated, sheet.line_changes) == text


def test_a_stated_interval_that_is_too_short_is_pointed_out():
    line = single("intervals: [{station: b, side: a, headway: 3}]")
    (warning,) = (f for f in CALCULATION.run({}, Sources(line)).findings if f.flag == "warning")

    assert warning.text.english.startswith("Дубки, Липки side. Headway: the line file states 3 min")


def test_the_narrowest_entry_governs():
    line = single(
        "intervals:",
        "  - {station: Дубки, side: Ельня, crossing: 3}",
        "  - {station: b, crossing: 2}",
        "  - {crossing: 1, following: 4}",
    )

    places = ("b", "b-c"), ("b", "a-b"), ("a", "a-b")
    assert [line.intervals[*place, "crossing"] for place in places] == [3, 2, 1]
    assert {kind for *_, kind in line.intervals} == {"crossing"}


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ("{station: Дупки, crossing: 1}", "no station 'Дупки'; did you mean 'Дубки'"),
        ("{station: a, side: c, crossing: 1}", "no side of Липки towards 'c'"),
        ("{side: a, crossing: 1}", "needs its 'station'"),
        ("{station: a, side: b, following: 4}", "interval of a semi-automatic line"),
        ("{crossing: 1}, {crossing: 2}", "already stated"),
        ("{headway: -1}", "headway: should be greater than or equal to 0"),
    ],
)
def test_a_wrong_entry_is_named(entries, cause):
    with pytest.raises(LineFileError, match=cause):
        parse_line(f"{text_of('single')}intervals: [{entries}]\n")


def test_impossible_input_names_its_value_and_unit():
    with pytest.raises(Impossible, match=r"Length, m: -5 m is impossible"):
        CALCULATION.run({"length": "-5"}, Sources(single()))
