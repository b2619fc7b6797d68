import json

import pytest
from pytest import approx
from typer.testing import CliRunner

from peregon.cli.design import app
from peregon.engineering.catalogue import Sources
from peregon.engineering.quantities import Impossible
from peregon.engineering.workload import CALCULATION
from peregon.protocol.roles import Role
from tests.support.lines import LINES, MIDNIGHT, line_named, schedule_of
from tests.support.shift import PEOPLE

TRAINS = {
    "2001": ["a 09:00", "b 09:10-09:20"],
    "2002": ["b 09:15", "a 09:25"],
    "2003": ["a 21:00", "b 21:10"],
}
STANDING = 20 + 72 + 2 * 4 + 2 * 10  # handover, rest, two stations and two boundaries


def planned(*edits, **given):
    line = line_named("loops", *edits)
    return CALCULATION.run(given, Sources(line, schedule_of(line, TRAINS), MIDNIGHT))


def test_the_busiest_shift_of_a_timetable_is_counted_by_the_norms():
    sheet = planned()
    # Four boundary crossings, three passes, a stop, eight routes and ten orders.
    work = STANDING + 4 * 1 + 3 * 0.3 + 0.8 + 8 * 0.2 + 10 * 2.5
    assert (sheet["busiest_shift"], sheet["work"]) == ("02.03 08:00", approx(work))
    assert (sheet["load"], sheet["reserve"]) == approx((work / 7.2, 684 - work))
    assert planned(automatic=75)["work"] == approx(work - 6 * 0.2)
    assert [finding.flag for finding in sheet.findings] == ["note"]


@pytest.mark.parametrize(("minutes", "flag"), [("55,67", "good"), ("55,68", "fault")])
def test_ninety_five_per_cent_is_allowed_and_no_more(minutes, flag):
    assert planned(order=minutes).results[0].flag == flag


def test_the_line_file_gives_the_norms_and_takes_changed_ones_back():
    edit = "stations:", "workload: {passing_train: '1,3'}\nstations:"
    assert planned(*edit)["work"] == approx(planned()["work"] + 3)
    assert planned(*edit, rest=60).line_file == "workload:\n  passing_train: 1.3\n  rest: 60\n"


def test_a_missing_source_is_named():
    with pytest.raises(Impossible, match="there is no journal"):
        planned(source="journal")
    with pytest.raises(Impossible, match="has no timetable"):
        CALCULATION.run({}, Sources(line_named("loops")))


def test_the_journal_counts_trains_and_only_the_dispatchers_own_work(open_shift, tmp_path):
    shift = open_shift({"2001": ["a 00:05", "b 00:15"]})
    shift.wait_for(shift.centre.accounts.add_token(PEOPLE["integrator"]))
    shift.wait_for(shift.centre.accounts.add_user("Орлова", Role.DISPATCHER, None, ()))
    shift.run_until(30)
    shift.post("/commands", by="integrator", type="throw_switch", switch="b:2", position="minus")
    shift.post("/commands", type="take_duty")
    shift.post("/commands", type="throw_switch", switch="a:1", position="minus")
    shift.post("/orders", template="free_text", blanks={"text": "Приказ"}, stations=["a"])

    served = shift.post("/design/workload", source="journal")
    arguments = ["workload", str(LINES / "loops.yaml"), "--data", str(tmp_path), "--format", "json"]
    printed = json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)

    assert served["work"] == printed["work"] == approx(STANDING + 2 * 1 + 2 * 0.3 + 0.2 + 2.5)
    assert served["busiest_shift"] == "01.03 20:00"
    assert "covers only 30 min" in served["findings"][0]["text"]
    status, detail = shift.declined("/design/workload", source="journal", day="01.01.2020")
    assert status == 422 and "nothing for these days" in detail
