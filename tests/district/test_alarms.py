from tests.support.lines import line_named
from tests.support.panel import Panel

FUSE = "fuse_blown:a"


def test_an_alarm_stays_until_it_has_returned_to_normal_and_been_acknowledged(loops):
    loops.set("a", fuse_blown=True)
    loops.set("a", fuse_blown=False)
    assert not loops.alarms["fuse_blown", "a"]["active"]
    loops.command("acknowledge_alarm", alarm=FUSE)
    assert loops.alarms == {}

    loops.set("a", fuse_blown=True)
    loops.command("acknowledge_alarm", alarm=FUSE)
    assert loops.alarms["fuse_blown", "a"]["acknowledged_by"] == "ДНЦ"
    loops.set("a", fuse_blown=False)
    assert loops.alarms == {}


def test_a_shelved_alarm_stays_shelved_as_it_chatters_and_then_asks_again(loops):
    loops.set("a", fuse_blown=True)
    loops.command("acknowledge_alarm", alarm=FUSE)
    loops.command("shelve_alarm", alarm=FUSE, minutes=5)
    loops.set("a", fuse_blown=False)
    loops.set("a", fuse_blown=True)
    assert loops.alarms["fuse_blown", "a"]["shelved_until"]

    loops.wait(300)

    alarm = loops.alarms["fuse_blown", "a"]
    assert (alarm["shelved_until"], alarm["acknowledged_by"]) == (None, None)


def test_a_chattering_circuit_is_one_alarm_with_a_count(loops):
    for _ in range(20):
        loops.occupy("a:1СП")
        loops.wait(1)
        loops.free("a:1СП")
        loops.wait(1)

    assert [(*key, alarm["count"]) for key, alarm in loops.alarms.items()] == [
        ("false_occupancy", "a:1СП", 20)
    ]
    assert loops.trains == {}


def test_a_lost_post_is_one_alarm(loops):
    loops.occupy("west:1П")
    loops.wait(10)
    loops.command("set_route", route="a:Н-3П")

    loops.disconnect("a")
    loops.wait(1200)

    assert list(loops.alarms) == [("post_silent", "a")]
    loops.connect("a")
    assert not loops.alarms["post_silent", "a"]["active"]


def test_a_post_that_never_connects_raises_an_alarm():
    panel = Panel(line_named("loops"), connected=False)
    panel.connect("a")

    panel.wait(11)

    assert list(panel.alarms) == [("post_silent", "b")]


def test_a_post_out_of_service_is_unknown_unheard_and_no_alarm(loops):
    loops.command("set_post_service", post="a", in_service=False)
    loops.connect("a")
    loops.wait(60)
    assert (loops.state["objects"]["a:IП"]["occupied"], loops.alarms) == (None, {})

    loops.command("set_post_service", post="a", in_service=True)

    assert loops.frame("a", seq=1, objects={}).wants_refresh


def test_a_wrong_clock_names_its_post(loops):
    loops.frame("b", seq=1, time="2031-01-01T00:00:00Z", objects={})

    assert loops.alarms["post_clock", "b"]["message"] == "The clock of post Дубки is wrong."


def test_an_alarm_does_not_return_to_normal_because_its_post_is_silent(loops):
    loops.set("a", fuse_blown=True, battery=19.5)
    loops.occupy("a:1СП")
    loops.wait(10)

    loops.disconnect("a")
    loops.wait(10)

    assert [alarm["active"] for alarm in loops.alarms.values()] == [True] * 4


def test_both_feeders_dead_is_one_alarm_not_three(loops):
    loops.set("a", feeder_1=False, feeder_2=False)

    assert list(loops.alarms) == [("power_lost", "a")]


def test_limits_come_from_the_line_file():
    panel = Panel(line_named("loops", "id: loops", "id: loops\nlimits: {battery: [11, 14]}"))

    panel.set("a", battery=12.6)
    panel.set("b", battery=24)

    assert list(panel.alarms) == [("battery", "b")]


def test_an_indication_that_a_post_no_longer_has_does_not_block_it_for_ever(loops):
    loops.set("a:1", local=False)
    del loops.field["a"]["a:1"]["local"]

    loops.disconnect("a")
    loops.connect("a")

    assert not loops.refusals("set_route", route="a:Н-3П")
