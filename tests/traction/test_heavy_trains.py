from itertools import pairwise

import pytest

from peregon.line.file.faults import LineFileError
from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.planning.stages import stages_of
from peregon.planning.traffic import Booked, Journey, Traffic, Whereabouts
from peregon.traction.course import axis_curve, course_over
from peregon.traction.curve import Limit, run_curve
from peregon.traction.haul import Haul
from peregon.traction.performance import CRAWL, KMH, Performance, typical
from peregon.traction.profile import profile_of
from peregon.traction.running import Stall, passing_times
from peregon.traction.stock import train_of
from tests.support.heavy_haul import DOUBLE, GRADIENTS, LINE, Proving, line_from
from tests.support.lines import line_named

ODD = Direction.ODD
# 490.5 kN on 5000 t is 10 N/kN, of which 1 goes in resistance.
STEADY = Performance(1000, 100 * KMH, 0.1, 0.3, Haul(5000, ((0, 490.5),), (1, 0, 0), 1.09, 1))
FREIGHT = {"2001": ["a 00:05", "b 00:20"]}


def test_acceleration_follows_from_effort_resistance_gradient_and_rotating_mass():
    curve = run_curve(STEADY, 0, 2000, profile=profile_of([(9000, 4)], -2000))

    acceleration = 9.81 * (10 - 1 - 4) / 1000 / 1.09
    assert curve.speed_at(2000) == pytest.approx((2 * acceleration * 2000) ** 0.5)
    assert curve.time_at(1234) == pytest.approx((2 * 1234 / acceleration) ** 0.5)
    assert curve.place_at(77) == pytest.approx(acceleration * 77**2 / 2)


def test_effort_is_interpolated_and_beyond_the_table_keeps_its_power():
    haul = Haul(1000, ((10, 500), (50, 400)), (0, 0, 0))

    assert [haul.effort_at(kmh) for kmh in (0, 30, 50, 100)] == [500, 450, 400, 200]


def test_the_gradient_is_the_mean_under_the_whole_train():
    profile = profile_of([(250, 20)])

    assert [profile.under(head, 1000) for head in (0, 100, 250, 1000, 1250)] == [0, 2, 5, 5, 0]


def test_a_limit_holds_from_the_head_until_the_tail_has_cleared_it():
    train = typical(Category.FREIGHT)

    curve = run_curve(train, 0, 9000, [Limit(4000, 4100, 40 * KMH)], starts=False)

    kmh = [round(curve.speed_at(head) / KMH) for head in (3000, 3900, 4000, 4900, 5000)]
    assert kmh == [80, 49, 40, 40, 44]


def test_a_fall_lengthens_braking():
    level, falling = (
        run_curve(STEADY, 0, 5000, profile=profile, starts=False, stops=True)
        for profile in (None, profile_of([(9000, -10)], -2000))
    )

    assert level.speed_at(4500) == pytest.approx((2 * 0.3 * 500) ** 0.5)
    assert falling.speed_at(4500) == pytest.approx((2 * 0.21 * 500) ** 0.5)


def test_a_stall_says_where_and_in_traffic_the_train_crawls_instead():
    wall = profile_of([(90_000, 19)], -1000)

    with pytest.raises(Stall) as stall:
        run_curve(STEADY, 0, 9000, profile=wall, starts=False)
    *_, near_top, top = passing_times(STEADY, ((8000, 30), (1000, 30)), None, wall)

    assert stall.value.place == pytest.approx((100 * KMH) ** 2 / (2 * 0.09), abs=0.1)
    assert top - near_top == pytest.approx(1000 / CRAWL)


def stages(line, place=None):
    calls = Booked("a", ("a-b", ODD)), Booked("b", None if place else ("east", ODD))
    train, entry = train_of(Category.FREIGHT, line), None if place else ("west", ODD)
    journey = Journey("k", None, "2001", Category.FREIGHT, train, entry, calls, 0, place)
    found = stages_of(journey, Traffic(0, (journey,), (), frozenset(), (), ()), line)
    on_main = [
        next(parts for parts in stage if len(stage) == 1 or any("IП" in p.name for p in parts))
        for stage in found
    ]
    parts = [part for stage in on_main for part in stage]
    first, last = (k for k, part in enumerate(parts) if part.kind == "track")
    return parts[first], sum(part.seconds for part in parts[first + 1 : last]), parts[last]


def test_curve_simulator_and_forecast_agree_on_a_heavy_train_that_runs_through():
    line, level = line_from(LINE), line_from(LINE, GRADIENTS, "")
    proving = Proving(line, FREIGHT)
    proving.set_route("a:Н-IП", "a:Н1-Ч", "b:Н-IП", "b:Н1-Ч")

    proving.until(lambda: proving.time_of("pass", "b"))

    train = train_of(Category.FREIGHT, line)
    curve, flat = (axis_curve(on, on.line_tracks["a-b"], ODD, train) for on in (line, level))
    at_a, between, at_b = stages(line)
    forecast = at_a.seconds - at_a.to_axis + between + at_b.to_axis
    simulated = proving.time_of("pass", "b") - proving.time_of("pass", "a")
    assert curve.seconds > flat.seconds + 20
    assert (simulated, forecast) == pytest.approx((curve.seconds, curve.seconds), abs=2)


def test_curve_simulator_and_forecast_agree_from_rest_to_rest():
    line = line_from(LINE)
    proving = Proving(line, FREIGHT)
    proving.set_route("a:Н-IП")
    proving.until(lambda: proving.time_of("arrival", "a"))
    proving.set_route("a:Н1-Ч", "b:Н-IП")
    speeds = []

    def has_arrived():
        speeds.append(proving.railway.trains[0].speed)
        return proving.time_of("arrival", "b")

    proving.until(has_arrived)

    course, train = (
        course_over(line, line.line_tracks["a-b"], ODD),
        train_of(Category.FREIGHT, line),
    )
    limits = [*course.limits, Limit(course.joints[-1], course.end, 60 * KMH)]  # a yellow
    curve = run_curve(train, course.exit - 30, course.end - 30, limits, course.profile, stops=True)
    at_a, between, at_b = stages(line, Whereabouts(("a:IП",), 0, True, (), frozenset()))
    forecast = at_a.rest[1] + between + at_b.rest[0]
    simulated = proving.time_of("arrival", "b") - proving.time_of("departure", "a")
    assert curve.seconds > 1.3 * axis_curve(line, line.line_tracks["a-b"], ODD, train).seconds
    assert (simulated, forecast) == pytest.approx((curve.seconds, curve.seconds), abs=4)
    assert max(before - after for before, after in pairwise(speeds) if after) < 0.35


def test_a_train_stops_short_of_a_red_at_the_foot_of_a_steep_fall():
    line = line_from(LINE, GRADIENTS, "gradients: [[8700, -18]]")
    proving = Proving(line, FREIGHT)
    proving.set_route("a:Н-IП", "a:Н1-Ч")

    proving.until(lambda: proving.time_of("pass", "a") and not proving.railway.trains[0].speed)

    step, _, head = proving.railway.trains[0].spans()[-1]
    assert (step.section, step.length - head) == ("a-b:5П", pytest.approx(30, abs=1))


def test_a_line_without_the_new_data_keeps_the_typical_trains():
    line = line_named("loops")

    assert not line.gradients
    assert all(train_of(category, line) == typical(category) for category in Category)


def test_gradients_are_cut_at_the_blocks_and_reversed_for_even_trains():
    line = line_from(LINE)
    even = course_over(line, line.line_tracks["a-b"], Direction.EVEN)

    assert line.gradients["a-b:2П"] == ((100, 2), (2100, 7))
    assert even.profile.under(even.joints[0] + 2000, 1000) == pytest.approx(8)


def test_the_even_track_may_have_blocks_of_its_own_with_a_crossing_abreast():
    own = "even_blocks: [1000, 1000, 1000, 5700]\n    level_crossings: [{name: X, block: 2}]"

    line = line_from(DOUBLE, GRADIENTS, own)

    assert [len(line.line_tracks[track].blocks) for track in ("a-b.1", "a-b.2")] == [5, 4]
    assert [crossing.section for crossing in line.crossings.values()] == ["a-b.1:2П", "a-b.2:3П"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (GRADIENTS, "gradients: [[9000, 2]]", "add up to 9000 m, but the line is 8700 m long"),
        (GRADIENTS, "gradients: [[900, 2,5]]", r"a pair, \[metres, ‰\]"),
        (GRADIENTS, "even_blocks: [8700]", "for a line with 'tracks: 2'"),
        ("    mass: 4700\n", "", "needs the train's mass, in tonnes"),
        ("[46, 490]", "[6, 490]", "6 km/h follows 10 km/h"),
    ],
)
def test_a_fault_in_the_new_data_names_its_cause(old, new, cause):
    with pytest.raises(LineFileError, match=cause):
        line_from(LINE, old, new)
