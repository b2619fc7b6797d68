import random
from itertools import pairwise

import pytest

from peregon.engineering.blocks import CALCULATION
from peregon.engineering.blocks.braking import Brakes
from peregon.engineering.catalogue import Sources
from peregon.engineering.quantities import Impossible
from peregon.engineering.rewriting import rewritten
from peregon.line.drawing.layout import draw
from peregon.line.norms import Category
from peregon.traction.performance import typical
from tests.support.heavy_haul import DOUBLE, GRADIENTS, LINE, Proving, line_from
from tests.support.lines import line_named

# The published example: a 4500 t train's braking distances A, B and C on level track.
BRAKING = {60: (592, 709, 497), 70: (803, 918, 772), 80: (1053, 1161, 1095), 90: (1091, 1432, 1463)}
# Its curve is not published. These are the head's places at the times that it does give, with
# the all-out speeds that it quotes; the other points are filled in to suit.
CURVE = [
    (8000, 0, 0),
    (8506.5, 99, 37),
    (9000, 139, 50),
    (9366.5, 166, 56),
    (10021, 205, 65),
    (10527.5, 233, 68),
    (11375, 276, 73),
    (11881.5, 300, 77),
    (12388, 324, 79),
    (17118, 529, 90),
    (18525, 590, 90),
]
SECTION = {"exit": "80+00", "entry": "171+25"}
EXAMPLE = SECTION | {
    "length": "1013",
    "curve": [dict(zip(("ordinate", "time", "all_out"), row, strict=True)) for row in CURVE],
    "braking_table": [
        dict(zip(("speed", *"abc"), (kmh, *metres), strict=True)) for kmh, metres in BRAKING.items()
    ],
}
HEAVY = SECTION | {
    "mass": 4684,
    "length": 1013,
    "speed": 90,
    "effort": "0 620; 10 560; 46 520; 55 490; 70 320; 90 190",
}


def column(sheet, table, key):
    cells = (row[key] for row in sheet.table(table).records())
    return [getattr(cell, "english", cell) for cell in cells]


def findings(sheet, flag):
    return [finding.text.english for finding in sheet.findings if finding.flag == flag]


@pytest.fixture(scope="module")
def example():
    return CALCULATION.run(EXAMPLE | {"headway": "6,0", "direction": "even"})


def test_the_examples_first_results_and_corrections(example):
    assert column(example, "signals", "series") == ["I", "II", "III", "I", "II", "III", "I"]
    assert column(example, "signals", "time")[1:4] == pytest.approx([166, 233, 324])
    first = column(example, "signals", "first")
    assert (first[1:4], first[5]) == ([8860, 10021, 11375], 16105)
    assert column(example, "signals", "ordinate") == [8000, 9000, 10021, 11375, 13975, 15662, 17125]
    assert column(example, "signals", "correction") == [
        "",
        "block only 860 m: forward to 1000 m",
        "",
        "",
        "block over 2600 m: pulled back",
        "final block only 1020 m: back to 1463 m",
        "beyond the entry signal: discarded",
    ]
    assert "blocks: [1463, 1687, 2600, 1354, 1021, 1000]" in example.line_file


def test_the_examples_braking_checks(example):
    assert column(example, "blocks", "length") == [1000, 1021, 1354, 2600, 1687, 1463]
    assert column(example, "blocks", "rounded") == [0, 50, 70, 80, 90, 90]
    assert column(example, "blocks", "need") == [None, None, 918, 1161, 1463, 1463]
    assert (example["failed_checks"], example["headway"]) == (0, pytest.approx(5.4))


def test_signals_are_numbered_back_from_the_entry_in_their_directions_parity(example):
    odd = CALCULATION.run(EXAMPLE | {"headway": 6})

    assert column(example, "signals", "signal") == ["exit", "10", "8", "6", "4", "2", "entry"]
    assert column(odd, "signals", "signal") == ["exit", "9", "7", "5", "3", "1", "entry"]


def test_calculated_braking_distances_are_near_the_examples():
    brakes = Brakes(typical(Category.FREIGHT))

    for kmh, published in BRAKING.items():
        need = brakes.need(0, kmh - 9)
        assert need.distances == pytest.approx(published, rel=0.07)
        assert need.governing == pytest.approx(max(published), rel=0.05)


def test_a_calculated_curve_gives_nearly_the_examples_ordinates():
    sheet = CALCULATION.run(HEAVY | {"headway": 6})

    published = [8000, 9000, 10021, 11375, 13975, 15662, 17125]
    assert column(sheet, "signals", "ordinate") == pytest.approx(published, abs=200)


def test_a_fall_beyond_a_signal_lengthens_its_braking_distance():
    given = SECTION | {"signals": "9100 10500 12500 14400 15700"}
    level, falling = (CALCULATION.run(given | {"gradients": g}) for g in ("", "6000 0; 4000 -12"))

    assert column(falling, "blocks", "need")[:4] == column(level, "blocks", "need")[:4]
    assert (level["failed_checks"], findings(falling, "fault")) == (
        0,
        [
            "Block 144+00 – 157+00: 1300 m is under the braking distance, 1743 m.",
            "Block 157+00 – 171+25: 1425 m is under the braking distance, 1743 m.",
        ],
    )


def test_a_first_span_under_3000_m_has_two_blocks_and_three_follow():
    sheet = CALCULATION.run(HEAVY | {"headway": "5,5"})

    names, clears = column(sheet, "signals", "signal"), column(sheet, "headways", "clears")
    assert (sheet["laid_out_for"], clears[:2]) == (5.5, [names[2], names[4]])
    assert max(column(sheet, "headways", "headway")) <= 0.9 * 5.5


def test_a_headway_that_cannot_hold_is_raised_by_quarter_minutes():
    sheet = CALCULATION.run(HEAVY | {"headway": 4})

    tried = [*column(sheet, "attempts", "headway"), sheet["laid_out_for"]]
    assert tried[0] == 4 and {b - a for a, b in pairwise(tried)} == {0.25}
    assert "cannot be met for 4 min" in findings(sheet, "warning")[0]


def test_two_aspects_and_short_blocks_are_parameters():
    given = {"exit": 0, "entry": 3000, "length": 200, "speed": 30, "aspects": 2, "shortest": 300}

    sheet = CALCULATION.run(given | {"headway": 3})

    assert set(column(sheet, "signals", "series")) == {"I", "II"}
    assert 300 <= min(column(sheet, "blocks", "length")) < 1000
    assert (sheet["laid_out_for"], column(sheet, "blocks", "need")[-1]) == (3, 276)


def test_an_industrial_line_is_laid_out_by_its_own_rules():
    line = line_named("loops", "format: 1", "format: 1\nprofile: industrial")

    sheet = CALCULATION.run({"headway": 4, "length": 200}, Sources(line))

    assert set(column(sheet, "signals", "series")) == {"I", "II"}
    assert (sheet["laid_out_for"], sheet["failed_checks"]) == (4, 0)
    assert min(column(sheet, "blocks", "length")) < 1000


def test_any_layout_keeps_every_limit_or_is_refused():
    chance, laid = random.Random(8), 0
    for _ in range(24):
        metres, longest = chance.randrange(1000, 16_000), chance.choice([2200, 2600, 50_000])
        slopes = " ".join(f"1500 {chance.uniform(-5, 6):.1f}" for _ in range(8))
        given = {"entry": 8000 + metres, "longest": longest, "gradients": slopes, "speed": 80}
        try:
            sheet = CALCULATION.run(HEAVY | given | {"headway": chance.randrange(4, 14)})
        except Impossible:
            assert metres < 2600
            continue
        lengths, needs = column(sheet, "blocks", "length"), column(sheet, "blocks", "need")
        assert sum(lengths) == metres and lengths[-1] <= 1500
        assert all(max(1000, n or 0) <= m <= longest for m, n in zip(lengths, needs, strict=True))
        assert sheet["headway"] <= 0.9 * sheet["laid_out_for"] + 1e-4
        laid += 1
    assert laid > 18


def test_an_existing_layout_gives_its_headway_its_limiting_block_and_its_faults():
    sheet = CALCULATION.run(EXAMPLE | {"signals": "88+60; 113+75; 145+00; 155+00", "headway": 6})

    assert sheet["headway"] * 60 == pytest.approx(461, abs=2)
    assert sheet["limiting_block"].english == "5 – 3"
    assert [text.partition(": ")[2] for text in findings(sheet, "fault")[:-1]] == [
        "860 m is under the least, 1000 m.",
        "3125 m is over the most, 2600 m.",
        "1000 m is under the braking distance, 1463 m.",
        "1625 m is over the most for a final block, 1500 m.",
    ]
    assert "The target of 6 min is not met" in findings(sheet, "fault")[-1]


def laid_out(line, **given):
    sheet = CALCULATION.run({"headway": 6} | given, Sources(line))
    return sheet, line_from(rewritten(line, sheet.line_changes))


@pytest.mark.parametrize(("section", "other"), [("a-b.1", "a-b.2"), ("a-b.2", "a-b.1")])
def test_the_written_file_has_the_layout_and_keeps_comments_and_the_other_track(section, other):
    line = line_from(DOUBLE, GRADIENTS, "level_crossings: [{name: 16 км, block: 5}]")

    sheet, written = laid_out(line, section=section)

    checked, untouched = (
        CALCULATION.run({"section": s}, Sources(written)) for s in (section, other)
    )
    assert checked.table("blocks").records() == sheet.table("blocks").records()
    assert column(untouched, "blocks", "length")[1:] in (
        [2200, 2200, 1500, 1400],
        [1500, 2200, 2200, 1400],
    )
    assert "# as built" in written.source and "# the design train" in written.source
    for track in (section, other):
        blocks, home = (
            written.line_tracks[track].blocks,
            written.crossings[f"{track}:16 км"].section,
        )
        start = sum(written.sections[block].length for block in blocks[: blocks.index(home)])
        assert start <= 8000 <= start + written.sections[home].length
    assert draw(written)


def test_on_a_single_line_the_layout_suits_both_directions():
    _, written = laid_out(line_from(LINE, GRADIENTS, ""))

    for way in ("odd", "even"):
        assert CALCULATION.run({"direction": way}, Sources(written))["failed_checks"] == 0


def aspects_passed(line, minutes):
    """Three design trains stand at the first station, and are given the road at this interval."""
    trains = {number: ["a 00:05", "b 02:00"] for number in ("2001", "2003", "2005")}
    proving = Proving(line, trains)
    railway, equipment = proving.railway, proving.railway.equipment

    def standing():
        return [
            t for t in railway.trains if t.stay and t.stay.stopped and railway.now > t.wait_until
        ]

    for count, track in enumerate(("IП", "3П", "5П"), 1):
        proving.set_route(f"a:Н-{track}")
        proving.until(lambda count=count: len(standing()) == count)
    departures = [route for route in line.routes.values() if route.line_track == "a-b.1"]
    due = {railway.now + 60 * minutes * k: train for k, train in enumerate(standing())}
    passed = {number: {} for number in trains}
    while railway.trains:
        if train := due.get(railway.now):
            own = train.pieces[-1].step.signal.id
            proving.set_route(next(route.id for route in departures if route.start == own))
        for route in (line.routes["b:Н-IП"], *line.routes_from["b:Н1"]):
            sections = route.sections + route.blocks_to_prove_free
            if not any(equipment.locks[s] or equipment.axles[s] for s in sections):
                proving.set_route(route.id)
        for train in railway.trains:
            signal = train.pieces[-1].step.signal
            if signal and signal.id.startswith("a-b"):  # the last look is the one that counts
                passed[train.run.number][signal.name] = equipment.aspects[signal.id]
        proving.step()
    left = sorted(h.time for h in railway.happenings if (h.kind, h.station) == ("departure", "a"))
    assert [b - a for a, b in pairwise(left)] == pytest.approx([60 * minutes] * 2, abs=10)
    return [list(seen.values()) for seen in passed.values()]


def test_design_trains_follow_on_green_at_six_minutes_and_not_at_four():
    sheet, written = laid_out(line_from(DOUBLE, GRADIENTS, ""), section="a-b.1")
    greens = ["green"] * sheet["block_signals"]

    at_six, at_four = aspects_passed(written, 6), aspects_passed(written, 4)

    assert sheet["laid_out_for"] == 6
    assert at_six == [greens] * 3
    assert at_four[0] == greens
    assert all("yellow" in seen for seen in at_four[1:])


@pytest.mark.parametrize(
    ("given", "told"),
    [
        (SECTION, "Target headway, min: no value is given"),
        ({"headway": 6, "exit": "80+00"}, "Next entry signal, m: no value is given"),
        (SECTION | {"headway": "0,5"}, "0.5 min is impossible"),
        (SECTION | {"headway": 6, "longest": 800}, "800 m is less than the shortest block, 1000 m"),
        (SECTION | {"headway": 6, "entry": "97+00"}, "No layout .* m is under the least, 1000 m"),
        (HEAVY | {"headway": 6, "gradients": "9999 -6"}, r"from 90 km/h .* may be only 1500 m"),
        (SECTION | {"signals": "60+00"}, r"60\+00 is .* not between 80\+00 and 171\+25"),
        (SECTION | {"headway": 6, "stop": "172+00"}, r"172\+00 is not within 50 km beyond 179\+25"),
        (EXAMPLE | {"headway": 6, "entry": "180+00"}, r"must from 80\+00 to 190\+13"),
        (EXAMPLE | {"headway": 6, "braking_table": EXAMPLE["braking_table"][:2]}, "for 80 km/h"),
    ],
)
def test_impossible_input_names_the_value_and_its_unit(given, told):
    with pytest.raises(Impossible, match=told):
        CALCULATION.run(given)


def test_a_line_to_the_boundary_is_refused_with_the_reason():
    with pytest.raises(Impossible, match="a station at one end only"):
        CALCULATION.run({"section": "west"}, Sources(line_named("loops")))
