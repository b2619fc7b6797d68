"""Reads OSRD's RailJSON."""

from math import cos, radians
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from peregon.formats.plans import survey as plan
from peregon.formats.plans.survey import JunctionKind, PlanError, Spot, Survey
from peregon.line.objects import Position
from peregon.protocol.frames import describe

_CROSSED = {"A1": "a1", "A2": "a2", "B1": "b1", "B2": "b2"}
_KINDS: dict[str, tuple[JunctionKind, dict[str, str]]] = {
    "link": ("link", {"A": "a", "B": "b"}),
    "point_switch": ("switch", {"A": "toe", "B1": "+", "B2": "-"}),
    "crossing": ("crossing", _CROSSED),
    "single_slip_switch": ("single_slip", _CROSSED),
    "double_slip_switch": ("double_slip", _CROSSED),
}
_UNUSED = {"electrifications": "electrifications", "neutral_sections": "neutral sections"}
_SIDES = {"1": Position.PLUS, "2": Position.MINUS}


class _Object(BaseModel):
    model_config = ConfigDict(extra="allow", allow_inf_nan=False)

    def extension(self, group: str, key: str) -> str:
        found: Any = self.model_extra
        for name in ("extensions", group, key):
            found = found.get(name) if isinstance(found, dict) else None
        return found if isinstance(found, str) else ""


class _Spot(_Object):
    track: str
    position: float

    @property
    def spot(self) -> Spot:
        return Spot(self.track, self.position)


class _Marked(_Spot):
    id: str


class _Signal(_Marked):
    direction: Literal["START_TO_STOP", "STOP_TO_START"]


class _Shape(_Object):
    coordinates: list[Annotated[list[float], Field(min_length=2)]] = Field(default_factory=list)


class _Track(_Object):
    id: str
    length: Annotated[float, Field(ge=0)]
    geo: _Shape | None = None


class _Port(_Object):
    track: str
    endpoint: Literal["BEGIN", "END"]


class _Switch(_Object):
    id: str
    switch_type: str
    ports: dict[str, _Port]


class _Point(_Object):
    id: str
    parts: list[_Spot]


class _Range(_Object):
    track: str
    begin: float
    end: float


class _Speed(_Object):
    speed_limit: float | None = None  # m/s
    track_ranges: list[_Range]


class _Waypoint(_Object):
    id: str


class _Route(_Object):
    id: str
    entry_point: _Waypoint
    entry_point_direction: str
    exit_point: _Waypoint
    switches_directions: dict[str, str]


class _Infra(_Object):
    track_sections: list[_Track]
    switches: list[_Switch] = Field(default_factory=list)
    signals: list[_Signal] = Field(default_factory=list)
    detectors: list[_Marked] = Field(default_factory=list)
    buffer_stops: list[_Marked] = Field(default_factory=list)
    operational_points: list[_Point] = Field(default_factory=list)
    speed_sections: list[_Speed] = Field(default_factory=list)
    routes: list[_Route] = Field(default_factory=list)


def read_railjson(text: str) -> Survey:
    try:
        infra = _Infra.model_validate_json(text)
    except ValidationError as error:
        raise PlanError(f"this is not RailJSON: {describe(error.errors())}") from error
    more = infra.model_extra or {}
    survey = Survey(f"RailJSON {str(more.get('version', ''))[:20]}".strip())
    for track in infra.track_sections:
        if track.id in survey.tracks:
            raise PlanError(f"two tracks have the id '{track.id}'")
        points = track.geo.coordinates if track.geo else []
        shape = tuple((x * cos(radians(points[0][1])), y) for x, y, *_ in points)
        survey.tracks[track.id] = plan.Track(track.id, track.length, shape=shape)
        for key, what in (("slopes", "gradients"), ("curves", "curves")):
            survey.left_out[what] += _count((track.model_extra or {}).get(key))
    survey.junctions = [_junction(switch, survey) for switch in infra.switches]
    survey.signals = [
        plan.Signal(s.id, s.spot, s.direction == "START_TO_STOP", s.extension("sncf", "label"))
        for s in infra.signals
    ]
    survey.joints = [detector.spot for detector in infra.detectors]
    survey.buffers = [buffer.spot for buffer in infra.buffer_stops]
    for point in infra.operational_points:
        name = point.extension("identifier", "name") or point.id
        survey.places.append(plan.Place(point.id, name, tuple(part.spot for part in point.parts)))
    for section in infra.speed_sections:
        if section.speed_limit:
            speed = section.speed_limit * 3.6
            survey.speeds += [
                plan.SpeedLimit(r.track, r.begin, r.end, speed) for r in section.track_ranges
            ]
        by_tag = (section.model_extra or {}).get("speed_limit_by_tag")
        survey.left_out["speed limits for one kind of train"] += _count(by_tag)
    for key, what in _UNUSED.items():
        survey.left_out[what] += _count(more.get(key))
    survey.routes = _routes(infra, survey)
    return survey


def _count(things: Any) -> int:
    return len(things) if isinstance(things, list | dict) else 0


def _junction(switch: _Switch, survey: Survey) -> plan.Junction:
    if switch.switch_type not in _KINDS:
        known = ", ".join(_KINDS)
        raise PlanError(f"switch {switch.id} is a '{switch.switch_type}'; these are read: {known}")
    kind, names = _KINDS[switch.switch_type]
    if switch.ports.keys() != names.keys():
        raise PlanError(f"switch {switch.id} must have the ports {', '.join(names)}")
    ports = {}
    for name, port in switch.ports.items():
        if port.track not in survey.tracks:
            raise PlanError(f"switch {switch.id} is on track '{port.track}', which is not there")
        at = 0 if port.endpoint == "BEGIN" else survey.tracks[port.track].length
        ports[names[name]] = plan.Port(port.track, at, port.endpoint == "BEGIN")
    return plan.Junction(switch.id, kind, ports, switch.extension("sncf", "label"))


def _routes(infra: _Infra, survey: Survey) -> list[plan.SourceRoute]:
    """They run between detectors, so each is named by the signal in front of its first one."""
    detectors = {detector.id: detector for detector in infra.detectors}
    junctions = {junction.id: junction for junction in survey.junctions}
    on_track: dict[str, list[_Signal]] = {}
    for signal in infra.signals:
        on_track.setdefault(signal.track, []).append(signal)
    routes = []
    for route in infra.routes:
        start, switches = None, dict[str, Position]()
        last = detectors.get(route.exit_point.id)
        if entry := detectors.get(route.entry_point.id):
            facing = {
                signal.id: abs(signal.position - entry.position)
                for signal in on_track.get(entry.track, ())
                if signal.direction == route.entry_point_direction
            }
            near = [signal for signal, metres in facing.items() if metres <= plan.SIGNAL_TO_JOINT]
            start = min(near, key=facing.__getitem__, default=None)
        for switch, group in route.switches_directions.items():
            ids = junctions[switch].switch_ids if switch in junctions else ()
            sides = [_SIDES[digit] for digit in group if digit in _SIDES]
            switches |= dict(zip(ids, sides, strict=False))
        at_end = tuple(
            signal.id
            for signal in (on_track.get(last.track, ()) if last else ())
            if last and abs(signal.position - last.position) <= plan.SIGNAL_TO_JOINT
        )
        routes.append(plan.SourceRoute(route.id, start, None, switches, "", at_end, last is None))
    return routes
