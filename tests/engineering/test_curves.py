import pytest

from peregon.engineering.catalogue import Sources
from peregon.engineering.curves import CALCULATION
from peregon.engineering.curves.inputs import CurvePoint
from peregon.engineering.quantities import Impossible
from peregon.formats.design.table_file import read_rows
from tests.support.heavy_haul import LINE, line_from

STRETCH = {"start": "80+00", "end": "130+00"}
HEAVY = STRETCH | {"mass": "4 700", "effort": "0 620; 46 490,5; 90 190"}


def table(text):
    return {"curve": read_rows(text.encode(), CurvePoint)}


def test_a_typical_train_starts_runs_at_its_speed_and_stops():
    sheet = CALCULATION.run(STRETCH)

    speed = 80 / 3.6
    assert sheet["time"] * 60 == pytest.approx(5000 / speed + speed / 0.24 + speed / 0.6, abs=0.1)
    assert "typical train" in sheet.findings[0].text.english


def test_ordinates_may_fall_the_way_that_the_train_runs():
    given = HEAVY | {"gradients": "2000 3; 1000 -2,5"}
    rising = CALCULATION.run(given | {"limits": "110+00 115+00 40"})
    falling = CALCULATION.run(
        given | {"start": "130+00", "end": "80+00", "limits": "9500 10000 40"}
    )

    assert falling["time"] == pytest.approx(rising["time"])
    assert CALCULATION.run(given)["time"] < rising["time"] > rising["all_out_time"]


def test_a_section_is_run_from_axis_to_axis_with_the_line_files_train():
    odd, even = (
        CALCULATION.run({"direction": way}, Sources(line_from(LINE))) for way in ("odd", "even")
    )

    at = [{r["signal"]: r["ordinate"] for r in s.table("signals").records()} for s in (odd, even)]
    assert (odd.subject, odd["distance"]) == ("Липки → Дубки", pytest.approx(10_600))
    assert (at[0]["Н1"], at[0]["1"], at[1]["8"]) == (8000, 15_700, 15_700)
    assert odd["time"] != pytest.approx(even["time"], abs=0.2)


@pytest.mark.parametrize("columns", [("time",), ("speed",), ("time", "speed", "all_out")])
def test_a_calculated_curve_can_be_given_back_as_a_table(columns):
    made = CALCULATION.run(HEAVY)
    rows = [
        {key: row[key] for key in ("ordinate", *columns)} for row in made.table("curve").records()
    ]

    again = CALCULATION.run({"curve": rows})

    assert again["time"] == pytest.approx(made["time"], rel=0.005)
    assert again["highest_speed"] == pytest.approx(made["highest_speed"], abs=1)


def test_a_table_is_read_with_russian_headings_ordinates_and_decimal_commas():
    text = "Кривая\nОрдината;Время, с;Скорость, км/ч\n90+00;0;0\n85+00;100;36,0\n80+00;150,0;36\n"

    sheet = CALCULATION.run(table(text))

    assert (sheet["time"], sheet["distance"]) == (2.5, 1000)


@pytest.mark.parametrize(
    ("given", "told"),
    [
        ({"end": "130+00"}, "Start, m: no value is given"),
        (STRETCH | {"mass": "4700"}, "a mass of 4700 t needs pairs of km/h and kN"),
        (STRETCH | {"effort": "0 600"}, "Mass with the locomotive, t: no value is given"),
        (HEAVY | {"effort": "0 600; 40"}, "3 numbers .* speed, km/h; force, kN"),
        (HEAVY | {"effort": "50 600; 40 500"}, "40 km/h follows 50 km/h"),
        (HEAVY | {"gradients": "1000 85"}, "85 ‰ is impossible"),
        (HEAVY | {"limits": "1+00 2+00 40"}, r"1\+00 to 2\+00 is off the section"),
        (HEAVY | {"gradients": "5000 -40"}, "0.3 m/s² cannot hold the train on a fall of 40 ‰"),
        (HEAVY | {"gradients": "500 0; 4000 20"}, r"stalls with its head at 96\+\d\d, .* 20 ‰"),
        (HEAVY | {"mass": "50000", "effort": "0 300"}, r"at 80\+00.* 270 kN cannot move 50000 t"),
        (table("s,t\n0,0\n2000,2.5"), r"2000 m to 20\+00 in 2.5 s"),
        (table("s,t,v\n0,0,20\n2000,100,20"), "its times make 100 s, but its speeds 360 s"),
        (table("s,v\n0,0\n500,\n900,50"), r"at 5\+00 there is no value of: Speed, km/h"),
        (table("s,v\n0,0\n500,40\n400,50"), r"4\+00 is out of order"),
    ],
)
def test_impossible_input_names_the_value_and_its_unit(given, told):
    with pytest.raises(Impossible, match=told):
        CALCULATION.run(given)
