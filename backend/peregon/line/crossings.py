"""The timing of a level crossing. The rule book's 0.28 stands for 1/3.6."""

_VEHICLE, _STOP_LINE = 24, 5  # m
_ROAD_SPEED = 8  # km/h
_DETECTION = 4  # s, with coded track circuits
_MARGIN = 10  # s


def warning_time(length: float) -> float:
    """Seconds for the slowest road vehicle to clear a crossing of this length."""
    return (length + _VEHICLE + _STOP_LINE) / (0.28 * _ROAD_SPEED) + _DETECTION + _MARGIN


def approach_length(length: float, speed: float) -> float:
    """Metres from the crossing at which a train at `speed` km/h must start the warning."""
    return 0.28 * speed * warning_time(length)
