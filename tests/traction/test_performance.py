import pytest

from peregon.traction.performance import Performance

TRAIN = Performance(length=200, top_speed=30, acceleration=0.5, braking=0.5)


@pytest.mark.parametrize(
    ("distance", "speed", "limit", "seconds"),
    [(100, 10, 10, 20), (600, 10, 10, 70), (200, 0, 10, 40), (50, 0, 10, 20)],
    ids=["braking", "cruising", "starting", "never at the limit"],
)
def test_time_to_stop(distance, speed, limit, seconds):
    assert TRAIN.time_to_stop(distance, speed, limit) == pytest.approx(seconds)


def test_a_passenger_stop_is_centred_and_any_other_is_at_the_signal():
    assert TRAIN.stopping_point(1000, at_platform=True) == 600
    assert TRAIN.stopping_point(1000, at_platform=False) == 970
