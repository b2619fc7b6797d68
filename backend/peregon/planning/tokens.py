"""The line file's intervals and allowances, as the solver can take them."""

from dataclasses import replace

from peregon.line.intervals import Allowance, Interval
from peregon.line.model import Line
from peregon.planning.passages import PassageTimes
from peregon.planning.traffic import Way

Tokens = dict[str, float]  # each with the seconds for which it stays taken after the operation


def with_allowances(halted: PassageTimes, passing: PassageTimes, stated: Allowance) -> PassageTimes:
    """A stop and a start each cost what is stated, unless the train needs longer."""
    stop = halted.throat_in + halted.to_rest - passing.throat_in - passing.to_rest
    start = halted.from_rest + halted.throat_out - passing.from_rest - passing.throat_out
    return replace(
        halted,
        throat_in=halted.throat_in + (max(60 * stated.stop - stop, 0) if stated.stop else 0),
        throat_out=halted.throat_out + (max(60 * stated.start - start, 0) if stated.start else 0),
    )


def reception_tokens(station: str, way: Way, times: PassageTimes, line: Line) -> Tokens:
    """What a train that comes in by `way` makes others wait for."""
    track, direction = line.line_tracks[way[0]], way[1]
    sender, tokens = track.sender(direction), {}

    def stated(at: str | None, side: str, kind: Interval) -> float:
        return 60 * line.intervals.get((at or station, side, kind), 0)

    if least := stated(station, track.id, Interval.CROSSING):
        tokens[f"leaving {station} by {track.id}"] = times.to_rest + least
    if sender and (least := stated(sender, track.id, Interval.FOLLOWING_FROM_REST)):
        tokens[f"following {sender} by {track.id}"] = times.to_rest + least
    if least := stated(sender, track.id, Interval.HEADWAY):
        tokens[f"headway into {station} by {track.id}"] = least - times.throat_in
    if stated(station, track.id, Interval.ARRIVAL):
        tokens[f"arrival {station} by {track.id}"] = 0
    if track.single or not line.stations[station].simultaneous_reception:
        for other in line.line_tracks_at[station]:
            opposed = other.receiver(direction.opposite) == station
            if opposed and (least := stated(station, other.id, Interval.ARRIVAL)):
                tokens[f"arrival {station} by {other.id}"] = least - times.throat_in
    return {name: max(seconds, 0) for name, seconds in tokens.items()}


def departure_tokens(station: str, way: Way, times: PassageTimes, line: Line) -> Tokens:
    """What a train that leaves by `way` waits for, and the headway behind it."""
    names = {
        Interval.CROSSING: "leaving",
        Interval.FOLLOWING_FROM_REST: "following",
        Interval.HEADWAY: "headway out of",
    }
    return {
        f"{name} {station} by {way[0]}": max(60 * least - times.throat_out - times.from_rest, 0)
        if kind is Interval.HEADWAY
        else 0
        for kind, name in names.items()
        if (least := line.intervals.get((station, way[0], kind)))
    }
