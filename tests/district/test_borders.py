from functools import cache

import pytest

from peregon.cli.closed_loop import ClosedLoop
from peregon.cli.demo_districts import run_together
from peregon.cli.loading import load_districts
from peregon.district.chronicle.entries import entry_told
from peregon.district.chronicle.phrase import Names
from peregon.district.district import District
from peregon.district.past import Past
from peregon.example import PAIR
from peregon.line.borders import disagreements
from peregon.line.file.faults import LineFileError
from peregon.protocol.state import apply_changes
from peregon.simulator.joining import join
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from tests.support.lines import MIDNIGHT, line_named
from tests.support.neighbours import CARD, EAST, WEST, Pair

OUT = ("east:1П", "east:2П", "east:3П")
IN = ("west:1П", "west:2П", "west:3П")


@pytest.fixture
def pair():
    return Pair()


def test_a_train_in_neither_timetable_keeps_its_number_and_card(pair):
    pair.send("3401", card=CARD)
    assert pair.coming() == [("3401", "on_line", 1)]
    pair.cross()
    (train,) = pair.east.state["trains"]
    assert (train["number"], train["provisional"], train["card"]) == ("3401", False, CARD)
    assert pair.coming() == [] and pair.west.trains == {}


def test_the_neighbours_number_wins_over_the_timetable_and_takes_its_own_path():
    pair = Pair({"2001": ["a 00:08", "b 00:20"], "2003": ["a 01:30", "b 01:40"]})
    pair.send("2003")
    pair.cross()
    (train,) = pair.east.state["trains"]
    assert (train["number"], train["run"]) == ("2003", "2026-03-02/2003")
    assert not pair.east.district.tracker.numbering.has_run("2026-03-02/2001")


def test_the_approach_follows_a_train_from_the_last_station(pair):
    pair.stand("3401")
    assert pair.coming() == []  # nobody knows which way it faces
    pair.west.lock(pair.departure)
    pair.run(pair.west, "b:IП", "b:2СП")
    assert pair.coming() == [("3401", "at_station", None)]
    pair.run(pair.west, "b:2СП", "b:ЧП", OUT[0])
    assert pair.coming() == [("3401", "on_line", 3)]
    # It came onto the line at 00:00:49, and has 4.5 km to run at 72 km/h.
    assert pair.approach["trains"][0]["expected"] == "2026-03-01T21:05:00.000Z"


def test_a_number_given_while_the_tail_is_still_there_follows(pair):
    train = pair.send("3401")
    pair.east.occupy(IN[0])
    pair.wait(8)
    assert not pair.west.refusals("set_train_number", train=train, number="3403")
    pair.wait(1)
    assert pair.east.trains == {"3403": [IN[0]]}


def test_a_train_is_told_as_propelled_only_where_the_line_says_so():
    industrial = "profile: industrial\npropelled: [odd]\nstations:"
    pair = Pair(east=line_named("loops", *EAST, "stations:", industrial))
    pair.send("3401")
    assert "propelled" not in pair.west.state["trains"][0]
    pair.cross()
    assert pair.east.state["trains"][0]["propelled"] is True


def test_a_provisional_number_stays_provisional(pair):
    pair.send(None)
    (number,) = pair.west.trains
    pair.cross()
    assert [(t["number"], t["provisional"]) for t in pair.east.state["trains"]] == [(number, True)]


def test_trains_that_follow_each_other_keep_their_order(pair):
    pair.send("3401")
    pair.send("3403", to=OUT[1])
    assert [number for number, *_ in pair.coming()] == ["3401", "3403"]
    pair.cross()
    pair.run(pair.east, *IN)
    pair.run(pair.west, *OUT[1:])
    pair.cross()
    assert pair.east.trains == {"3401": [IN[2]], "3403": [IN[0]]}


def test_a_false_occupancy_does_not_take_a_train_that_is_still_far(pair):
    pair.send("3401", to=OUT[0])
    pair.east.occupy(IN[0])
    pair.wait(10)
    assert "3401" not in pair.east.trains and pair.coming() == [("3401", "on_line", 3)]


def test_a_train_that_sets_back_before_the_boundary_is_withdrawn(pair):
    pair.send("3401")
    pair.run(pair.west, OUT[2], OUT[1])
    assert pair.west.trains == {"3401": [OUT[1]]} and pair.coming() == []


def test_a_train_that_draws_back_off_the_boundary_is_not_lost(pair):
    pair.send("3401")
    pair.east.occupy(IN[0])
    pair.wait(10)
    assert list(pair.east.trains) == ["3401"]
    pair.east.free(IN[0])
    pair.wait(10)
    assert pair.east.trains == pair.east.alarms == {}
    pair.cross()
    assert list(pair.east.trains) == ["3401"]


@pytest.mark.parametrize("depth", [2, 3])
def test_a_train_that_turns_back_beyond_the_boundary_comes_home_as_itself(pair, depth):
    pair.send("3401", card=CARD)
    pair.cross()
    pair.run(pair.east, *IN[:depth])
    pair.run(pair.east, *IN[:depth][::-1])
    pair.west.occupy(OUT[2])
    pair.wait(10)
    pair.east.free(IN[0])
    pair.wait(10)
    (train,) = pair.west.state["trains"]
    assert (train["number"], train["card"], train["direction"]) == ("3401", CARD, "even")
    assert pair.east.trains == {} and pair.coming() == []


def test_the_approach_is_unknown_until_heard_and_whenever_either_is_silent():
    pair = Pair(talking=False)
    assert pair.approach["doubt"] == "silent"
    pair.talking = True
    pair.send("3401")
    assert pair.approach["doubt"] is None
    pair.west.disconnect("b")
    pair.wait(1)
    assert pair.approach["doubt"] == "posts" and pair.approach["trains"][0]["lost"]
    pair.west.connect("b")
    pair.wait(8)
    pair.talking = False
    pair.wait(1)
    assert pair.approach["doubt"] == "silent" and pair.approach["trains"][0]["lost"]
    pair.cross()
    assert list(pair.east.trains) == ["3401"]  # its last word still names the train


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_late_word_mends_a_guess_but_not_a_persons_number(by_hand):
    pair = Pair({"2001": ["a 00:08", "b 00:20"]}, talking=False)
    pair.send("3401")
    pair.cross()
    (train,) = pair.east.state["trains"]
    assert train["number"] == "2001"
    if by_hand:
        pair.east.command("set_train_number", train=train["id"], number="77")
    pair.talking = True
    pair.wait(1)
    assert list(pair.east.trains) == ["77" if by_hand else "3401"]


def test_a_train_that_went_by_unseen_does_not_lend_its_number_to_the_next(pair):
    pair.east.disconnect("a")
    pair.send("3401")
    pair.cross()
    pair.east.free(IN[0])
    pair.east.connect("a")
    assert pair.coming() == [("3401", "crossed", None)]
    pair.send("3403")
    pair.cross()
    assert list(pair.east.trains) == ["3403"] and pair.coming() == []


def test_trains_found_on_the_line_after_an_outage_are_told_apart_by_order(pair):
    pair.east.disconnect("a")
    for number, way in (("3401", IN), ("3403", IN[:1])):
        pair.send(number)
        pair.cross()
        pair.run(pair.east, *way)
    pair.east.connect("a")
    pair.wait(8)
    assert pair.east.trains == {"3401": [IN[2]], "3403": [IN[0]]}


def test_the_sender_lets_go_of_a_train_that_crossed_while_it_was_blind(pair):
    pair.send("3401")
    pair.west.disconnect("b")
    pair.cross()
    pair.west.connect("b")
    pair.wait(2)
    assert (pair.west.trains, list(pair.east.trains)) == ({}, ["3401"])


def test_a_restart_does_not_await_a_train_that_was_taken_over(pair):
    pair.send("3401")
    pair.cross()
    east = pair.east
    past = Past(east.now, east.state, memory=pair.stored_memory(east))
    east.district = District(east.line, east.district.schedule, east.now, past=past)
    pair.wait(1)
    assert pair.approach["doubt"] is None and pair.coming() == []


def test_the_word_is_journalled_and_replays(pair):
    state = pair.east.state
    pair.outcomes.clear()
    pair.send("3401")
    for outcome in pair.outcomes:
        if outcome.changes:
            apply_changes(state, outcome.changes)
    assert state["approaches"]["west"] == pair.approach
    entry = pair.outcomes[-1].entries[0]
    told = entry_told(entry.kind, entry.body, Names(pair.east.line)).text
    assert told.english.endswith("reports: 3401 has left Дубки, blocks to go: 1")


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        (("neighbour: w,", ""), "has no line with 'neighbour: w'"),
        (("neighbour: w,", "neighbour: w, neighbour_line: up,"), "joins its line 'west' to 'up'"),
    ],
)
def test_files_that_disagree_are_warned_of_and_leave_the_approach_unknown(edits, cause):
    pair = Pair(east=line_named("loops", *EAST, *edits))
    assert cause in disagreements([pair.west.line, pair.east.line])[0]
    assert pair.west.state["approaches"]["east"]["doubt"] == "mismatch"


def test_tracks_must_agree_in_number():
    double = example()[1][0]
    single = line_named(
        "loops", *WEST, "id: w\n", "id: west\n", "neighbour: e,", "neighbour: east,"
    )
    assert "has 2 tracks there, not 1" in disagreements([single, double])[0]
    assert "is not among these files" in disagreements([single])[0]
    assert disagreements(line for line, _ in example()) == []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("to: b.west,", "to: b.west, neighbour: x,", "only a line to boundary"),
        ("neighbour: e,", "neighbour: w,", "its own neighbour"),
        ("neighbour: e,", "neighbour_line: x,", "'neighbour' must name"),
        ("id: west,", "id: west, neighbour: e,", "give each its own 'neighbour_line'"),
    ],
)
def test_a_neighbour_in_the_wrong_place_is_a_fault(old, new, cause):
    with pytest.raises(LineFileError, match=cause):
        line_named("loops", *WEST, old, new)


@cache
def example():
    return load_districts(PAIR)


def test_simulated_trains_pass_between_the_example_districts_under_their_true_numbers():
    start = MIDNIGHT + 80 * 60  # 2003 and 2004 are only in the first district's timetable
    railways = [Railway(line, schedule, start) for line, schedule in example()]
    join(railways)
    loops = [
        ClosedLoop(District(r.line, r.schedule, start, automatic=True), Posts(r), lambda _: None)
        for r in railways
    ]
    run_together(loops, start + 42 * 60)
    for loop, visitor in zip(loops, ("2004", "2003"), strict=True):
        state = loop.district.state(loop.railway.now)
        truth = {t.run.number: t.pieces[-1].step.section for t in loop.railway.trains}
        assert {t["number"]: t["sections"][-1] for t in state["trains"]} == truth
        assert visitor in truth and state["alarms"] == {}
