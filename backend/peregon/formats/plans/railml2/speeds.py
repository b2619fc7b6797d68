"""railML 2 marks where a speed changes. It then holds, on later tracks too, until the next mark."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import number
from peregon.formats.plans.railml2.tracks import Tracks
from peregon.formats.plans.survey import PASSING_LIMITS, Port, SpeedLimit, Survey

Marks = dict[tuple[str, bool], dict[float, float | None]]  # by track and direction, then position
_ONWARD = {
    "a": ("b",),
    "b": ("a",),
    "toe": ("+", "-"),
    "+": ("toe",),
    "a1": ("b1",),
    "b1": ("a1",),
    "a2": ("b2",),
    "b2": ("a2",),
}


def add_speeds(root: Element, tracks: Tracks, survey: Survey) -> None:
    profiles = {p.get("id", ""): p.get("influence") for p in root.iter("speedProfile")}
    by_profile: dict[str, Marks] = defaultdict(lambda: defaultdict(dict))
    for change, spot in tracks.placed("speedChange"):
        profile = change.get("profileRef", "")
        if profiles.get(profile) == "decreasing":
            survey.left_out[PASSING_LIMITS] += change.get("vMax") != "end"
            continue
        speed = None if change.get("vMax") in ("end", "999") else number(change, "vMax") or None
        for upwards in {"up": [True], "down": [False]}.get(change.get("dir", ""), [True, False]):
            marks = by_profile[profile if profile in profiles else ""][spot.track, upwards]
            marks[spot.at] = min(filter(None, (speed, marks.get(spot.at))), default=None)
    exits = defaultdict(list)
    for junction in survey.junctions:
        for name, port in junction.ports.items():
            for onward in filter(None, map(junction.ports.get, _ONWARD.get(name, ()))):
                if (onward.track, onward.at) != (port.track, port.at):
                    exits[port.track, not port.upwards].append((port.at, onward))
    for all_marks in by_profile.values():
        _spread(all_marks, exits, survey)


def _spread(
    marks: Marks, exits: dict[tuple[str, bool], list[tuple[float, Port]]], survey: Survey
) -> None:
    runs = [
        (Port(track, at, upwards), speed)
        for (track, upwards), on_track in marks.items()
        for at, speed in on_track.items()
        if speed
    ]
    begun = {start for start, _ in runs}
    for (track, at, upwards), speed in runs:
        own = marks.get((track, upwards), {})
        if upwards:
            end = min((x for x in own if x > at), default=survey.tracks[track].length)
        else:
            end = max((x for x in own if x < at), default=0)
        survey.speeds.append(SpeedLimit(track, at, end, speed))
        for leaving, onward in exits.get((track, upwards), ()):
            passed = min(at, end) <= leaving <= max(at, end) and (
                leaving == at or leaving not in own
            )
            marked = onward.at in marks.get((onward.track, onward.upwards), {})
            if passed and not marked and onward not in begun:
                begun.add(onward)
                runs.append((onward, speed))
