"""A train that several tables hold: printed twice, or continued on another page."""

from dataclasses import replace

from peregon.formats.timetable.findings import Findings
from peregon.graph.station_names import bare_name
from peregon.graph.timetable import DAY, Days, Stop, TimetableTrain

_LONGEST_WAIT = 3 * 3600
_LONGEST_OVERLAP = 200  # stops


def join(trains: list[TimetableTrain], findings: Findings) -> list[TimetableTrain]:
    joined: list[TimetableTrain] = []
    latest: dict[tuple[str, Days], int] = {}
    for train in trains:
        index = latest.get((train.number, train.days))
        if index is not None:
            first = joined[index]
            if stops := _continued(first.stops, train.stops) or _continued(
                train.stops, first.stops
            ):
                remarks = tuple(dict.fromkeys(first.remarks + train.remarks))
                length = first.length or train.length
                joined[index] = replace(first, stops=stops, length=length, remarks=remarks)
                continue
            text = f"train {train.number} is listed again with other times; both are kept"
            findings.warn("", text)
        latest[train.number, train.days] = len(joined)
        joined.append(train)
    return joined


def _continued(first: tuple[Stop, ...], second: tuple[Stop, ...]) -> tuple[Stop, ...]:
    """The whole run, if the second part begins at a stop of the first and agrees with it."""
    names = [bare_name(stop.station) for stop in first[-_LONGEST_OVERLAP:]]
    if (name := bare_name(second[0].station)) not in names:
        return ()
    at = len(first) - 1 - names[::-1].index(name)
    wait = (second[0].departure - first[at].arrival) % DAY
    shift = first[at].arrival + wait - second[0].departure
    onward = [replace(s, arrival=s.arrival + shift, departure=s.departure + shift) for s in second]
    if at < len(first) - 1:
        shared = zip(first[at:], onward, strict=False)
        if any(
            bare_name(a.station) != bare_name(b.station) or a.departure != b.departure
            for a, b in shared
        ):
            return ()
        return (*first, *onward[len(first) - at :])
    turns_back = len(first) > 1 < len(second) and bare_name(second[1].station) == names[-2]
    if wait > _LONGEST_WAIT or turns_back:
        return ()
    return (*first[:at], replace(first[at], departure=onward[0].departure), *onward[1:])
