import json
from itertools import pairwise

import pytest

from peregon.simulator import saving

FREIGHT = {"2001": ["a 00:05", "b 00:15"]}


def speeds(field, seconds):
    found = []
    for _ in range(seconds):
        field.wait(1)
        found += [train.speed for train in field.railway.trains]
    return found


def test_a_train_brakes_to_a_stand_in_front_of_a_closed_signal(make_field):
    field = make_field(trains=FREIGHT)

    seen = speeds(field, 600)

    (train,) = field.railway.trains
    ((step, tail, head),) = train.spans()
    assert (step.section, train.speed) == ("west:3П", 0)
    assert (step.length - head, head - tail) == pytest.approx((30, 800), abs=1)
    assert max(a - b for a, b in pairwise(seen) if b) < 0.35


def test_a_train_takes_a_turnout_at_its_speed(make_field):
    field = make_field(trains={"11": ["a 00:05", "b 00:15"]})
    field.set_route("a:Н-3П", "a:Н3-Ч")
    over_switches = []

    for _ in range(500):
        field.wait(1)
        if field.value("a:3П", "occupied") and field.value("a:1СП", "occupied"):
            over_switches.append(field.railway.trains[0].speed * 3.6)

    assert 40 < max(over_switches) <= 50.01


def test_a_passenger_train_never_leaves_early(make_field):
    field = make_field(trains={"6001": ["a 00:05-00:12", "b 00:20"]})
    field.set_route("a:Н-IП", "a:Н1-Ч")

    field.wait(900)

    (left,) = [h for h in field.railway.happenings if h.kind == "departure"]
    assert left.time - field.railway.trains[0].run.calls[0].departure == pytest.approx(0, abs=2)


def test_a_following_train_stays_a_block_behind(make_field):
    way = ["sosnovka 00:05", "svetloyarsk 02:00"]
    field = make_field("demo", {"2001": way, "2003": way})

    field.wait(1200)

    assert [t.pieces[-1].step.section[-2:] for t in field.railway.trains] == ["3П", "2П"]


def test_a_saved_railway_carries_on_exactly(make_field):
    field = make_field(trains=FREIGHT)
    field.set_route("a:Н-3П")
    field.wait(300)
    saved = json.loads(json.dumps(saving.save(field.railway)))
    twin = make_field(trains=FREIGHT)
    twin.railway = saving.restore(saved, field.line, field.railway.schedule)

    field.wait(300)
    twin.wait(300)

    assert saving.save(twin.railway) == saving.save(field.railway)
    assert saving.restore(saved, make_field("reference").line, field.railway.schedule) is None
