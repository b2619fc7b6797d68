import pytest

from peregon.protocol.commands import SetRoute
from tests.support.shift import at

TRAINS = {"6001": ["a 00:10-00:12", "b 00:19-00:21"], "2002": ["b 00:50", "a 00:57"]}
FIX = "/graph/corrections"


def story(thread):
    return [f"{event['station']} {event['kind']}" for event in thread["events"]]


def naming(thread, index):
    event = thread["events"][index]
    return {"train": thread["id"]} | {name: event[name] for name in ("station", "kind", "time")}


def test_a_correction_is_marked_and_the_original_stays(open_shift, database):
    shift = open_shift(TRAINS, database=database)
    shift.run_until(30)
    recorded = shift.threads()["6001"]
    shift.run_until(31)
    shift.post(FIX, type="move_event", **naming(recorded, 0), to=at(9), reason="по докладу")
    shift.post(FIX, type="move_event", **naming(shift.threads()["6001"], 0), to=at(8))
    shift.post(FIX, "supervisor", type="remove_event", **naming(recorded, 3))
    (thread,) = shift.post(FIX, type="renumber", train=recorded["id"], number="3401")["trains"]

    original = recorded["events"][0]["time"]
    assert thread == shift.threads()["3401"]
    assert thread["events"][0]["time"] == at(8)
    assert thread["events"][0]["corrected"] == {
        "by": "Орлова",
        "time": at(31),
        "original": original,
    }
    assert story(thread) == ["a arrival", "a departure", "b arrival"]
    assert (thread["category"], thread["stroke"]) == ("freight", "dash_dot")
    assert [made["by"] for made in thread["corrections"]] == ["Орлова", "Орлова", "ДНЦС", "Орлова"]
    assert shift.threads(at=at(30.5)) == {"6001": recorded}
    assert [t["id"] for t in shift.get("/graph/search", q="34")["trains"]] == [thread["id"]]


def test_a_running_train_is_split_and_joined_again_and_goes_on_being_recorded(open_shift):
    shift = open_shift(TRAINS)
    shift.run_until(20.9)
    whole = shift.threads()["6001"]
    first, second = shift.post(FIX, type="split", train=whole["id"], time=at(15), number="6003")[
        "trains"
    ]
    assert (story(first), first["number"]) == (["a arrival", "a departure"], "6001")
    assert [train["number"] for train in shift.get("/state")["trains"]] == ["6003"]

    shift.post(FIX, type="join", train=second["id"], other=first["id"])
    shift.restart()
    shift.run_until(30)
    (thread,) = shift.threads().values()
    assert (thread["number"], len(thread["events"])) == ("6001", 4)
    assert [made["type"] for made in thread["corrections"]][-1] == "join"


def test_a_correction_that_would_make_nonsense_is_refused(open_shift):
    shift = open_shift(TRAINS)
    shift.run_until(52)
    before = shift.threads()
    gone, running = before["6001"], before["2002"]
    draw = {"type": "draw_event", "train": gone["id"], "station": "a", "kind": "pass"}
    for form, code in [
        ({"type": "move_event", **naming(gone, 0), "to": at(14)}, "events_out_of_order"),
        ({"type": "move_event", **naming(gone, 3), "to": at(60)}, "in_the_future"),
        ({"type": "remove_event", **naming(gone, 0), "time": at(1)}, "no_such_event"),
        ({"type": "join", "train": gone["id"], "other": gone["id"]}, "threads_overlap"),
        ({"type": "split", "train": gone["id"], "time": at(1), "number": "1"}, "nothing_to_split"),
        (draw | {"time": at(14)}, "event_exists"),
    ]:
        assert shift.declined(FIX, **form) == [code]
    assert (
        shift.declined(FIX, "integrator", type="renumber", train=running["id"], number="2")[0]
        == 403
    )
    assert "no train 'x'" in shift.declined(FIX, type="renumber", train="x", number="2")[1]
    assert shift.threads() == before


@pytest.mark.parametrize("track", ["3П", None])
def test_a_train_drawn_during_an_outage_is_picked_up_again(open_shift, track):
    shift = open_shift({"6001": ["a 00:10-00:40", "b 00:47-00:49"]})
    shift.post("/commands", type="set_automation", station="a", enabled=False)
    shift.run_until(1)
    route = shift.line.routes["a:Н-3П"]
    shift.railway.execute(SetRoute(route=route.id), "a")
    shift.run_until(2)
    shift.loop.disconnect("a")
    shift.run_until(20)
    assert shift.get("/state")["trains"] == []

    report = {"station": "a", "kind": "arrival", "time": at(10), "track": track}
    shift.post(FIX, type="draw_event", number="6001", **report)
    shift.loop.connect("a")
    shift.post("/commands", type="set_automation", station="a", enabled=True)
    shift.run_until(60)

    (thread,) = shift.threads().values()
    assert thread["number"] == "6001"
    assert story(thread) == ["a arrival", "a departure", "b arrival", "b departure"]
    assert ["corrected" in event for event in thread["events"]] == [True, False, False, False]
    assert thread["events"][1]["track"] == "a:3П"


def test_a_lost_train_is_drawn_through_a_silent_station_and_found_beyond_it(open_shift):
    shift = open_shift({"2001": ["a 00:10", "b 00:17"]})
    shift.run_until(15)
    shift.loop.disconnect("b")
    shift.run_until(18)
    lost = shift.threads()["2001"]
    shift.post(FIX, type="draw_event", train=lost["id"], station="b", kind="pass", time=at(17))
    shift.loop.connect("b")
    shift.run_until(18.5)

    (train,) = shift.get("/state")["trains"]
    assert (train["id"], train["lost"]) == (lost["id"], False)
    shift.run_until(30)
    assert [story(thread) for thread in shift.threads().values()] == [["a pass", "b pass"]]


def test_a_card_waits_for_its_train_and_stays_with_its_thread(open_shift, database):
    shift = open_shift(TRAINS, database=database)
    card = {"index": "0184 025 0313", "mass": 3600, "length": 760, "driver": "Смирнов"}
    assert shift.post("/cards", "integrator", train="2002", **card)["train"] is None
    shift.restart()
    shift.run_until(52)
    (train,) = shift.get("/state")["trains"]
    assert (train["card"]["index"], train["card"]["filled"]["by"]) == ("0184-025-0313", "АСОУП")

    shift.run_until(70)
    shift.post("/cards", train=train["id"], locomotive="2ТЭ116-1543", mass=None)
    kept = shift.threads()["2002"]["card"]
    assert set(kept) == {"index", "length", "driver", "locomotive", "filled"}
    for text in ("смирнов", "2тэ116", "0184-025"):
        assert [t["number"] for t in shift.get("/graph/search", q=text)["trains"]] == ["2002"]
    assert shift.get("/graph/search", q="%")["trains"] == []
    assert "an index is" in shift.declined("/cards", train="2002", index="12")[1]
    assert "neither" in shift.declined("/cards", train="скорый", mass=1)[1]
