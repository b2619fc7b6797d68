"""Reads railML 2.2 to 2.5."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from peregon.formats.plans import survey as plan
from peregon.formats.plans.railml.document import (
    every,
    id_of,
    is_false,
    name_of,
    number,
    refs,
    title,
)
from peregon.formats.plans.railml.pointwork import Setting
from peregon.formats.plans.railml.signals import (
    BOARD,
    LEFT_OUT,
    MAIN,
    SHUNTING,
    UNSAID,
    Mast,
    add_signals,
)
from peregon.formats.plans.railml2.speeds import add_speeds
from peregon.formats.plans.railml2.topology import Topology
from peregon.formats.plans.railml2.tracks import Tracks
from peregon.formats.plans.survey import Spot, Survey

_KINDS = {"main": MAIN, "combined": MAIN, "shunting": SHUNTING, **LEFT_OUT}
_MAIN_FUNCTIONS = ("home", "exit", "blocking", "intermediate")
_BOARDS = ("speed", "milepost", "braking", "catenary", "levelCrossing", "trainRadio", "line")
_FACES = {"up": (True,), "down": (False,), "both": (True, False)}
_UNUSED = {
    "derailer": "derailers",
    "balise": "balises",
    "stopPost": "stop posts",
    "gradientChange": "gradients",
    "radiusChange": "curves",
    "electrificationChange": "electrifications",
    "trainProtectionChange": "train protection",
    "trainProtectionElement": "train protection",
    "tunnel": "tunnels and bridges",
    "brigde": "tunnels and bridges",  # so the schema spells it
    "bridge": "tunnels and bridges",
    "lock": "key locks",
    "mileageChange": "jumps in the kilometres",
    "border": "borders",
    "state": "states such as planned or closed, so all is taken as in use",
    "trainPart": "timetable entries",
}


def read_railml2(root: Element, version: str) -> Survey:
    survey = Survey(f"railML {version}", title(root))
    tracks = Tracks(root, survey)
    topology = Topology(tracks, survey, version)
    tracks.drop_false_kilometres()
    survey.joints = [spot for _, spot in tracks.placed("trainDetector", "trackCircuitBorder")]
    survey.buffers = [spot for _, spot in tracks.placed("bufferStop")]
    survey.platforms = [_middle(*found, survey) for found in tracks.placed("platformEdge")]
    for crossing, spot in tracks.placed("levelCrossing"):
        survey.road_crossings.append(plan.RoadCrossing(name_of(crossing) or id_of(crossing), spot))
    signals = [signal for track in tracks.elements.values() for signal in track.iter("signal")]
    _add_routes(root, {id_of(signal) for signal in signals}, topology, survey)
    masts = [
        Mast(id_of(s), name_of(s), tracks.spots.get(s), _FACES.get(s.get("dir", ""), ()), _kind(s))
        for s in signals
    ]
    add_signals(masts, survey)
    add_speeds(root, tracks, survey)
    _add_places(root, tracks, survey)
    by_id = {element.get("id"): spot for element, spot in tracks.spots.items()}
    for area in root.iter("area"):
        if area.get("type") == "trackSection":
            bounds = tuple(by_id[ref] for ref in refs(area, "isLimitedBy") if ref in by_id)
            survey.bounded.append(plan.BoundedSection(id_of(area), name_of(area), bounds))
    for tag, what in _UNUSED.items():
        survey.left_out[what] += sum(1 for _ in root.iter(tag))
    return survey


def _kind(signal: Element) -> str:
    if given := signal.get("type"):
        return _KINDS.get(given, BOARD)
    if signal.get("function") in _MAIN_FUNCTIONS:
        return MAIN
    is_board = any(child.tag in _BOARDS for child in signal) or signal.get("ruleCode")
    return BOARD if is_board or is_false(signal, "switchable") else UNSAID


def _middle(platform: Element, start: Spot, survey: Survey) -> Spot:
    end = min(start.at + abs(number(platform, "length") or 0), survey.tracks[start.track].length)
    return Spot(start.track, (start.at + end) / 2)


def _add_places(root: Element, tracks: Tracks, survey: Survey) -> None:
    """A station lies at its cross-sections, or else at its platforms, tracks or signals."""
    marks: dict[tuple[str, str], list[Spot]] = defaultdict(list)
    kilometres: dict[str, float] = {}
    for element, spot in tracks.placed("crossSection", "platformEdge", "signal"):
        owner = element.get("ocpRef") or element.get("ocpStationRef", "")
        is_platform = element.tag == "platformEdge"
        marks[owner, element.tag].append(_middle(element, spot, survey) if is_platform else spot)
        if element.tag == "crossSection" and (metres := number(element, "absPos")) is not None:
            kilometres.setdefault(owner, metres / 1000)
    for place in root.iter("ocp"):
        own = id_of(place)
        listed = [survey.tracks[r] for r in refs(place, ".//trackRef") if r in survey.tracks]
        longest = sorted(listed, key=lambda track: track.length)[-1:]
        signals = marks[own, "signal"]
        spots = (
            marks[own, "crossSection"]
            or marks[own, "platformEdge"]
            or [Spot(track.id, track.length / 2) for track in longest]
            or signals[len(signals) // 2 :][:1]
        )
        name = name_of(place) or place.get("code") or own
        survey.places.append(plan.Place(own, name, tuple(spots), kilometres.get(own)))


def _add_routes(root: Element, signals: set[str], topology: Topology, survey: Survey) -> None:
    """railML 2.5 has them, and before it the Norwegian extension."""
    for route in every(root, "route"):
        start, end = (route.get(f"{side}Ref") for side in ("entry", "exit"))
        switches: Setting = {}
        for given in route.iterfind("switchAndPosition"):
            ways = topology.settings.get(given.get("switchRef", ""), {})
            switches |= ways.get(given.get("switchPosition", ""), {})
        start, end = (ref if ref in signals else None for ref in (start, end))
        survey.routes.append(plan.SourceRoute(id_of(route), start, end, switches, name_of(route)))
