import pytest

from tests.support.lines import MIDNIGHT, line_named
from tests.support.panel import Panel

TIMETABLE = {"2001": ["a 00:05", "b 00:15"], "2003": ["a 00:25", "b 00:35"]}
APPROACH = ("west:1П", "west:2П", "west:3П")
THROUGH_A = ("west:3П", "a:НП", "a:1СП", "a:IП", "a:2СП", "a:ЧП", "a-b:1П")


def entered(at=0):
    panel = Panel(line_named("loops"), TIMETABLE)
    panel.wait(at)
    panel.occupy("west:1П")
    panel.run(*APPROACH)
    return panel


def standing(panel, section, number):
    known = {train["id"] for train in panel.state["trains"]}
    post = panel.line.objects[section].post
    panel.disconnect(post)
    panel.occupy(section)
    panel.connect(post)
    panel.wait(7)
    (train,) = {train["id"] for train in panel.state["trains"]} - known
    assert not panel.refusals("set_train_number", train=train, number=number)


def test_a_train_takes_the_number_that_is_due_at_the_boundary():
    assert entered().trains == {"2001": ["west:3П"]}
    assert entered(at=19 * 60).trains == {"2003": ["west:3П"]}


def test_a_train_that_nobody_expects_gets_a_provisional_number():
    (train,) = entered(at=2 * 3600).state["trains"]

    assert (train["number"], train["provisional"], train["direction"]) == ("9001", True, "odd")


def test_a_number_given_by_hand_renames_the_whole_thread(loops):
    loops.occupy("west:3П")
    loops.run(*THROUGH_A, seconds=10)
    (train,) = loops.state["trains"]

    loops.command("set_train_number", train=train["id"], number="2001вм")

    (train,) = loops.state["trains"]
    assert (train["number"], train["provisional"], train["category"]) == (
        "2001ВМ",
        False,
        "freight",
    )


def test_two_trains_cannot_have_one_number(loops):
    standing(loops, "a:IП", "2001")
    standing(loops, "b:IП", "2002")

    other = loops.state["trains"][1]["id"]
    assert loops.refusals("set_train_number", train=other, number="2001") == {
        ("number_in_use", "a:IП")
    }


def test_a_train_that_runs_through_makes_one_pass():
    panel = entered()

    panel.run(*THROUGH_A)

    assert panel.events == [("2001", "pass", "a:IП", MIDNIGHT + 95)]


def test_a_train_that_stands_arrives_while_it_is_still_there_and_then_departs():
    panel = entered()
    panel.run(*THROUGH_A[:4])
    panel.wait(300)
    assert [event[1] for event in panel.events] == ["arrival"]

    panel.run(*THROUGH_A[3:])
    assert [event[:3] for event in panel.events[1:]] == [("2001", "departure", "a:IП")]


def test_a_flicker_invents_no_train_and_no_event(loops):
    for section in ("west:1П", "a:IП", "a:1СП"):
        loops.occupy(section)
        loops.wait(3)
        loops.free(section)
        loops.wait(10)

    assert (loops.trains, loops.events) == ({}, [])


def test_a_flicker_in_front_of_a_standing_train_is_no_departure():
    panel = entered()
    panel.run(*THROUGH_A[:4])
    panel.wait(300)

    panel.occupy("a:2СП")
    panel.wait(2)
    panel.free("a:2СП")
    panel.wait(60)

    assert panel.trains == {"2001": ["a:IП"]}
    assert [event[1] for event in panel.events] == ["arrival"]


def test_a_train_keeps_its_number_through_a_loss_of_shunt_at_either_end_or_alone():
    panel = entered()
    for occupied, lost in ((None, "west:3П"), ("a:НП", "west:3П"), (None, "a:НП")):
        panel.occupy(occupied or lost)
        panel.free(lost)
        panel.wait(3)
        assert list(panel.trains) == ["2001"]
        panel.occupy(lost)
        panel.wait(10)

    assert panel.trains == {"2001": ["west:3П", "a:НП"]}


def test_a_train_that_vanishes_is_shown_as_lost_and_found_again_further_on():
    panel = entered()
    panel.free("west:3П")
    panel.wait(10)
    assert panel.state["trains"][0]["lost"]

    panel.occupy("a:IП")
    panel.wait(10)
    assert panel.trains == {"2001": ["a:IП"]}


def test_two_trains_in_one_throat_each_follow_the_switches():
    panel = Panel(line_named("reference"))
    standing(panel, "ref-boundary.2:1П", "2002")
    standing(panel, "ref:4П", "2001")
    panel.lock("ref:Ч-IIП")
    panel.lock("ref:Н4-ЧД")
    arriving = ["ref-boundary.2:1П", "ref:ЧП", "ref:2СП", "ref:2/10П", "ref:10-20СП", "ref:IIП"]
    leaving = [
        "ref:4П",
        "ref:6-12СП",
        "ref:4СП",
        "ref:ЧДП",
        "ref-boundary.1:1П",
        "ref-boundary.1:2П",
    ]

    for step in range(1, 6):
        panel.report({way[step]: {"occupied": True} for way in (arriving, leaving)})
        panel.report({way[step - 1]: {"occupied": False} for way in (arriving, leaving)})

    assert panel.trains == {"2002": ["ref:IIП"], "2001": ["ref-boundary.1:2П"]}


def test_of_two_trains_facing_one_switch_the_one_it_lies_for_moves(loops):
    standing(loops, "a:IП", "2001")
    standing(loops, "a:3П", "2003")
    loops.set("a:2", position="minus")

    loops.run("a:3П", "a:2СП", "a:ЧП")

    assert loops.trains == {"2001": ["a:IП"], "2003": ["a:ЧП"]}


def test_a_train_can_turn_back():
    panel = entered()
    panel.run(*THROUGH_A[:4])
    panel.wait(300)
    panel.lock("a:Ч1-Н")

    panel.run(*THROUGH_A[3::-1])

    assert panel.trains == {"2001": ["west:3П"]}
    assert panel.state["trains"][0]["direction"] == "even"
    assert [event[1] for event in panel.events] == ["arrival", "departure"]


def test_following_trains_keep_their_order_through_an_outage(loops):
    standing(loops, "a-b:1П", "2003")
    standing(loops, "a-b:3П", "2001")
    loops.disconnect("a")
    loops.free("a-b:1П")
    loops.occupy("a-b:4П")
    loops.wait(200)

    loops.connect("a")

    assert loops.trains == {"2003": ["a-b:3П"], "2001": ["a-b:4П"]}


def test_a_follower_is_still_followed_after_both_trains_moved_far_in_an_outage(loops):
    standing(loops, "west:1П", "2003")
    standing(loops, "west:3П", "2001")
    loops.disconnect("a")
    loops.free("west:1П", "west:3П")
    loops.occupy("a-b:1П", "a-b:4П")
    loops.wait(400)
    loops.connect("a")

    loops.run("a-b:1П", "a-b:2П")

    assert loops.trains == {"2003": ["a-b:2П"], "2001": ["a-b:4П"]}


def test_a_train_that_comes_out_of_a_silent_area_keeps_its_number(loops):
    standing(loops, "a-b:2П", "2001")
    loops.disconnect("a")
    loops.wait(200)

    loops.occupy("b:НП")
    loops.wait(7)

    assert loops.trains == {"2001": ["b:НП"]}


@pytest.mark.parametrize(
    ("track", "leaves", "stays"), [("IП", "2001", "2003"), ("3П", "2003", "2001")]
)
def test_of_two_trains_at_a_silent_station_the_one_with_a_route_comes_out(
    loops, track, leaves, stays
):
    for number, own in (("2001", "IП"), ("2003", "3П")):
        loops.lock(f"a:Н-{own}")
        loops.occupy("west:1П")
        loops.run(*APPROACH, "a:НП", "a:1СП", f"a:{own}")
        loops.report({s: {"locked": False} for s in ("a:НП", "a:1СП", f"a:{own}")})
        loops.command("set_train_number", train=loops.state["trains"][-1]["id"], number=number)
    loops.lock("a:Н1-Ч" if track == "IП" else "a:Н3-Ч")
    loops.disconnect("a")
    loops.wait(600)

    loops.occupy("b:НП")
    loops.wait(7)

    assert loops.trains[leaves] == ["b:НП"] != loops.trains[stays]


def test_a_train_leaves_the_district_at_the_boundary(loops):
    loops.set("east", direction="odd")
    standing(loops, "east:2П", "2001")

    loops.run("east:2П", "east:3П")
    loops.free("east:3П")
    loops.wait(7)

    assert loops.trains == {}
