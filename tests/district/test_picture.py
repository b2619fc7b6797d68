from peregon.protocol.state import apply_changes
from tests.support.lines import line_named
from tests.support.panel import Panel

UNKNOWN = {"occupied": None, "locked": None}
OCCUPIED = {"a:IП": {"occupied": True}}


def test_everything_is_unknown_until_it_is_reported():
    state = Panel(line_named("loops"), connected=False).state

    assert {value for values in state["objects"].values() for value in values.values()} == {None}
    assert not any(post["online"] for post in state["posts"].values())


def test_what_a_full_frame_leaves_out_is_unknown(loops):
    loops.frame("a", seq=7, full=True, objects=OCCUPIED)

    assert loops.state["objects"]["a:IП"] == {"occupied": True, "locked": None}
    assert loops.state["objects"]["a:3П"] == UNKNOWN
    assert loops.state["objects"]["b:3П"] == {"occupied": False, "locked": False}


def test_a_repeated_frame_changes_nothing(loops):
    loops.occupy("a:IП")
    loops.free("a:IП")

    outcome = loops.frame("a", seq=1, objects=OCCUPIED)

    assert (outcome.changes, outcome.wants_refresh) == (None, False)


def test_after_a_gap_the_post_is_unknown_until_a_full_frame(loops):
    assert loops.frame("a", seq=2, objects=OCCUPIED).wants_refresh
    assert loops.frame("a", seq=3, objects=OCCUPIED).wants_refresh
    assert loops.state["objects"]["a:IП"] == UNKNOWN

    loops.connect("a")
    assert loops.state["objects"]["a:IП"]["occupied"] is False


def test_a_post_with_a_wrong_clock_does_not_disorder_the_record(loops):
    outcome = loops.frame("a", seq=1, time="1999-01-01T00:00:00Z", objects=OCCUPIED)

    assert outcome.time == loops.now


def test_sending_a_command_changes_no_object(loops):
    before = loops.state

    loops.command("set_route", route="a:Н-3П")

    assert (loops.state["objects"], loops.state["routes"]) == (before["objects"], {})


def test_the_changes_add_up_to_the_state(loops):
    followed, take = loops.state, loops.take

    def follow(outcome):
        if outcome.changes:
            assert outcome.changes["seq"] == followed["seq"] + 1
            apply_changes(followed, outcome.changes)
        return take(outcome)

    loops.take = follow
    loops.command("set_route", route="a:Н-3П")
    loops.lock("a:Н-3П")
    loops.occupy("west:3П")
    loops.run("west:3П", "a:НП", "a:1СП", "a:3П")
    loops.command("throw_switch", switch="b:1", position="minus")
    loops.disconnect("b")

    assert followed == loops.state
