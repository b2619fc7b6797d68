"""Sums a district up for the overview."""

from collections import Counter
from functools import cache

from peregon.district.district import District
from peregon.graph.strips import strips_of
from peregon.line.model import Line
from peregon.line.objects import LineTrack
from peregon.protocol.overview import (
    AlarmCounts,
    DistrictOutline,
    Glance,
    StationDot,
    StripOutline,
    TrainDot,
)


def glance_at(district: District) -> Glance:
    told, line = district.bulletin.told, district.line
    places = _lay_out(line)[1]
    alarms = [alarm for alarm in told("alarms").values() if not alarm["shelved_until"]]
    counts = Counter(alarm["priority"] for alarm in alarms)
    sound = {post for post, view in told("posts").items() if view["online"] and view["in_service"]}
    return Glance(
        trains=[
            TrainDot(
                number=train["number"],
                category=train["category"],
                strip=places[train["sections"][-1]][0],
                at=places[train["sections"][-1]][1],
                direction=train["direction"],
                delay=train["delay"],
                doubtful=train["lost"] or train["provisional"],
            )
            for train in told("trains").values()
        ],
        alarms=AlarmCounts(
            high=counts["high"],
            medium=counts["medium"],
            low=counts["low"],
            unacknowledged=sum(not alarm["acknowledged_by"] for alarm in alarms),
        ),
        posts=len(line.posts),
        posts_online=len(sound),
        silent_stations=[s.id for s in line.stations.values() if s.post not in sound],
        on_duty=told("duty").get("holder"),
        mode=district.autodispatcher.mode,
    )


def outline_of(line: Line) -> DistrictOutline:
    strips = _lay_out(line)[0]
    return DistrictOutline(id=line.id, name=line.name, timezone=line.zone.key, strips=strips)


@cache
def _lay_out(line: Line) -> tuple[list[StripOutline], dict[str, tuple[int, float]]]:
    """The strips, and for each section its strip and its kilometre along that."""
    strips = [{s["station"]: s["distance"] for s in strip["stations"]} for strip in strips_of(line)]
    homes: dict[str, tuple[int, float]] = {}
    for index, strip in enumerate(strips):
        homes = {station: (index, at) for station, at in strip.items()} | homes
    places = {s.id: homes[s.station] for s in line.sections.values() if s.station}
    for track in line.line_tracks.values():
        places |= _along(track, strips, line)
    outlines = []
    for index, strip in enumerate(strips):
        reach = [*strip.values(), *(at for on, at in places.values() if on == index)]
        dots = [StationDot(id=s, name=line.stations[s].name, at=at) for s, at in strip.items()]
        outlines.append(StripOutline(start=min(reach), end=max(reach), stations=dots))
    return outlines, places


def _along(
    track: LineTrack, strips: list[dict[str, float]], line: Line
) -> dict[str, tuple[int, float]]:
    ends = {end for end in (track.start, track.end) if end}
    index = next((i for i, strip in enumerate(strips) if ends <= strip.keys()), 0)
    strip, lengths = strips[index], [line.sections[block].length / 1000 for block in track.blocks]
    start = strip[track.start] if track.start in strip else strip[track.end or ""] - sum(lengths)
    end = strip[track.end] if track.end in strip else start + sum(lengths)
    shares = ((sum(lengths[:i]) + length / 2) / sum(lengths) for i, length in enumerate(lengths))
    return {
        block: (index, round(start + share * (end - start), 1))
        for block, share in zip(track.blocks, shares, strict=True)
    }
