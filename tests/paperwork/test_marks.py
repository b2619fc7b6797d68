import pytest

from tests.support.shift import at

TRAIN = {"2001": ["a 00:10", "b 00:17"]}
LINE = "a-b"


def kinds(thread):
    return [(event["station"], event["kind"]) for event in thread["events"]]


def test_a_closure_holds_trains_past_its_planned_end_and_a_restart(open_shift):
    shift = open_shift(TRAIN)
    mark = shift.post("/marks", kind="closure", object=LINE, end=at(15), text="излом рельса")
    shift.run_until(20)
    shift.restart()
    shift.run_until(25)

    (train,) = shift.get("/state")["trains"]
    assert train["sections"][-1].startswith("a:")
    assert train["waiting"][0]["message"] == "Липки — Дубки is closed to traffic (излом рельса)."
    assert shift.declined("/commands", type="set_route", start="a:Н3", end="a-b:1П") == ["closed"]

    shift.post(f"/marks/{mark['id']}/end")
    shift.run_until(45)
    assert ("b", "pass") in kinds(shift.threads()["2001"])
    assert shift.get("/marks")[0]["end"] == at(25)
    assert shift.get("/marks", at=at(22))[0] == mark
    assert shift.get("/state", at=at(22))["marks"] == {mark["id"]: mark}
    assert shift.declined(f"/marks/{mark['id']}/end") == ["mark_over"]


@pytest.mark.parametrize(("closes", "held"), [(12, True), (25, False)])
def test_no_train_is_sent_into_a_possession_that_begins_before_it_is_out(open_shift, closes, held):
    shift = open_shift(TRAIN)
    shift.post("/marks", kind="possession", object=LINE, start=at(closes), end=at(80))
    shift.run_until(11)

    (train,) = shift.get("/state")["trains"]
    assert [why["code"] for why in train["waiting"]] == ["about_to_close"] * held
    assert train["sections"][-1].startswith("a:") is held


def test_a_train_goes_round_a_station_track_under_possession(open_shift):
    shift = open_shift(TRAIN)
    shift.post("/marks", kind="possession", object="a:IП")
    shift.run_until(25)

    assert shift.threads()["2001"]["events"][0]["track"] == "a:3П"


def test_a_closure_never_seems_to_protect_a_track_that_is_signalled(open_shift):
    shift = open_shift(TRAIN)
    shift.run_until(8)
    shift.post("/marks", kind="closure", object=LINE, start=at(9))
    assert shift.declined("/marks", kind="closure", object=LINE) == ["route_already_set"]

    shift.run_until(9.1)
    assert "closed_but_signalled:a-b" in shift.get("/state")["alarms"]


def test_simulated_trains_obey_a_restriction_while_it_lasts(open_shift):
    shift = open_shift(TRAIN | {"2003": ["a 01:10", "b 01:17"]})
    span = {"from_km": 14.5, "to_km": 13.5, "end": at(60)}
    mark = shift.post("/marks", kind="restriction", object=LINE, speed=25, **span)
    assert mark["sections"] == ["a-b:2П", "a-b:3П"]
    speeds = {"2001": [], "2003": []}
    for second in range(0, 90 * 60, 3):
        shift.run_until(second / 60)
        for train in shift.railway.trains:
            if any(piece.step.section in mark["sections"] for piece in train.pieces):
                speeds[train.run.number].append(train.speed * 3.6)

    assert max(speeds["2001"]) == pytest.approx(25, abs=1)
    assert max(speeds["2003"]) > 60
    lost = {number: t["events"][-1].get("running", 0) for number, t in shift.threads().items()}
    assert lost["2001"] >= 5 > 2 > lost["2003"]
    assert shift.get("/state")["marks"] == {}


def test_marks_of_a_moment_name_their_train_and_can_be_struck_out(open_shift):
    shift = open_shift(TRAIN)
    shift.run_until(12)
    here = {"station": "a", "train": "2001"}
    wagons = shift.post("/marks", "officer a", kind="wagons", attached=True, loaded=3, **here)
    shift.post("/marks", "supervisor", kind="delay", service="traction", **here)
    note = shift.post("/marks", kind="note", station="b", text="=1+1 <script>")
    shift.run_until(13)
    shift.ask("DELETE", f"/marks/{wagons['id']}").raise_for_status()

    assert (wagons["train"], wagons["number"]) == (shift.threads()["2001"]["id"], "2001")
    assert note["text"] == "=1+1 <script>"
    assert [mark["kind"] for mark in shift.get("/marks")] == ["delay", "note"]
    assert len(shift.get("/marks", at=at(12.5))) == 3


def test_a_mark_that_cannot_be_right_says_why_and_leaves_nothing(open_shift):
    shift = open_shift()
    shift.post("/commands", type="take_duty")
    closure = {"kind": "closure", "object": LINE}
    slow = {"kind": "restriction", "object": LINE, "speed": 40}
    for by, form, status, cause in [
        ("dispatcher", closure | {"start": at(9), "end": at(8)}, 422, "end after it starts"),
        ("dispatcher", closure | {"object": "a:Н"}, 422, "neither a line track nor a section"),
        ("dispatcher", slow | {"from_km": 40, "to_km": 41}, 422, "which is km 10.9 to 17.1"),
        ("dispatcher", slow | {"from_km": 12}, 422, "both 'from_km' and 'to_km'"),
        ("dispatcher", {"kind": "stabled", "object": LINE, "wagons": 2}, 422, "open line"),
        ("dispatcher", {"kind": "note", "station": "a", "text": "a\x00"}, 422, "text"),
        ("dispatcher", {"kind": "note", "station": "a", "text": "?", "train": "7"}, 422, "'7'"),
        ("officer a", closure, 403, "roles dispatcher"),
        ("officer a", {"kind": "note", "station": "b", "text": "?"}, 403, "station b"),
        ("viewer", {"kind": "note", "station": "b", "text": "?"}, 403, "roles"),
    ]:
        answer = shift.declined("/marks", by, **form)
        assert answer[0] == status and cause in answer[1], answer
    assert shift.declined("/marks", "relief", **closure) == ["not_on_duty"]
    assert shift.get("/marks") == []
