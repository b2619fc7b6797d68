"""Reads railML 3.1 and 3.2."""

from xml.etree.ElementTree import Element

from peregon.formats.plans import survey as plan
from peregon.formats.plans.railml.document import (
    every,
    id_of,
    is_false,
    is_true,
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
from peregon.formats.plans.railml3.elements import NetElements
from peregon.formats.plans.railml3.topology import Topology
from peregon.formats.plans.survey import Spot, Survey

_MAIN = ("main", "combined", "entry", "exit", "block", "intermediate", "intermediateStop")
_KINDS = {
    **dict.fromkeys((*_MAIN, "junction", "group", "lineInterface"), MAIN),
    **LEFT_OUT,
    "shunting": SHUNTING,
    "barrage": "barrier signals",
}
_FACES = {"normal": (True,), "reverse": (False,), "both": (True, False)}
_UNUSED = {
    "derailerIS": "derailers",
    "balise": "balises",
    "baliseGroup": "balises",
    "stoppingPlace": "stop posts",
    "gradientCurve": "gradients",
    "horizontalCurve": "curves",
    "electrificationSection": "electrifications",
    "trainProtectionElement": "train protection",
    "overCrossing": "tunnels and bridges",
    "underCrossing": "tunnels and bridges",
    "keyLockIS": "key locks",
    "mileageChange": "jumps in the kilometres",
    "overlap": "overlaps",
    "restrictionArea": "restriction areas",
    "elementState": "states such as planned or closed, so all is taken as in use",
    "operationalTrain": "timetable entries",
}


def read_railml3(root: Element, version: str) -> Survey:
    survey = Survey(f"railML {version}", title(root))
    net = NetElements(root, survey)
    topology = Topology(root, net, survey)
    for detector in root.iter("trainDetectionElement"):
        if detector.get("type", "").lower().endswith("clearancepoint"):
            survey.left_out["clearance points"] += 1
        else:
            survey.joints += net.placed(detector, "detectors")
    survey.buffers = [s for stop in root.iter("bufferStop") for s in net.placed(stop, "buffers")]
    for platform in every(root, "platform", "platformEdge"):
        survey.platforms += net.middles(platform)
    for crossing in root.iter("levelCrossingIS"):
        spots = net.placed(crossing, "level crossings")[:1]
        name = name_of(crossing) or id_of(crossing)
        survey.road_crossings += [plan.RoadCrossing(name, spot) for spot in spots]
    _add_routes(root, net, topology, survey)
    controls = {ref: il for il in root.iter("signalIL") for ref in refs(il, "refersTo")}
    masts = [_mast(signal, controls.get(id_of(signal)), net) for signal in root.iter("signalIS")]
    add_signals(masts, survey)
    _add_speeds(root, net, survey)
    survey.places = [_place(point, net) for point in root.iter("operationalPoint")]
    for section in root.iterfind(".//tvdSection[@id]"):
        limits = [c.get("ref", "") for c in section if c.tag.startswith("hasDemarcating")]
        bounds = [spot for ref in limits if ref in net.by_id for spot in net.spots(net.by_id[ref])]
        survey.bounded.append(plan.BoundedSection(id_of(section), name_of(section), tuple(bounds)))
    for tag, what in _UNUSED.items():
        survey.left_out[what] += sum(1 for _ in root.iter(tag))
    return survey


def _mast(signal: Element, control: Element | None, net: NetElements) -> Mast:
    located = ((x, spot) for x in signal.iterfind("spotLocation") if (spot := net.spot(x)))
    location, spot = next(located, (signal, None))
    faces = _FACES.get(location.get("applicationDirection", ""), ())
    name = name_of(signal) or ("" if control is None else name_of(control))
    return Mast(id_of(signal), name, spot, faces, _kind(signal, control))


def _kind(signal: Element, control: Element | None) -> str:
    movement = signal.find("isTrainMovementSignal")
    function = "" if control is None else control.get("function", "")
    for word in (function, "" if movement is None else movement.get("type", "")):
        if word in _KINDS:
            return _KINDS[word]
    if movement is not None:
        return MAIN
    if signal.find("isStopPost") is not None:
        return BOARD
    uses = {child.tag for child in signal if child.tag.startswith("is")} - {"isValid"}
    if uses == {"isEtcsSignal"}:
        return MAIN
    is_known = uses or function or signal.find("typeDesignator") is not None
    # Some exporters call every signal not switchable, lights too.
    built = {x.get("type") for x in signal.iterfind("signalConstruction")}
    is_fixed = "board" in built or is_false(signal, "isSwitchable")
    return BOARD if is_known or (is_fixed and not built & {"light", "semaphore"}) else UNSAID


def _add_speeds(root: Element, net: NetElements, survey: Survey) -> None:
    passing = {p.get("id") for p in root.iter("speedProfile") if p.get("influence") == "decreasing"}
    for section in root.iter("speedSection"):
        profiles = set(refs(section, "validForSpeedProfile"))
        if is_true(section, "isTemporary") or (profiles and profiles <= passing):
            survey.left_out[plan.PASSING_LIMITS] += 1
        elif speed := number(section, "maxSpeed"):
            survey.speeds += [plan.SpeedLimit(*span, speed) for span in net.spans(section)]


def _place(point: Element, net: NetElements) -> plan.Place:
    """A station lies at its spots on the tracks, or else at its platforms, or in its area."""
    platforms = [net.by_id[ref] for ref in refs(point, ".//ownsPlatform") if ref in net.by_id]
    area = sorted(net.spans(point, whole=True), key=lambda span: abs(span[2] - span[1]))
    spots = (
        net.spots(point)
        or [spot for platform in platforms for spot in net.middles(platform)]
        or [Spot(track, (start + end) / 2) for track, start, end in area[-1:]]
    )
    km = net.measures.km(point.find("spotLocation/linearCoordinate"))
    return plan.Place(id_of(point), name_of(point) or id_of(point), tuple(spots), km)


def _add_routes(root: Element, net: NetElements, topology: Topology, survey: Survey) -> None:
    def signal(route: Element, side: str) -> str | None:
        for ref in refs(route, f"{side}/refersTo"):
            for found in (ref, *(refs(net.by_id[ref], "refersTo") if ref in net.by_id else ())):
                if found in net.by_id and net.by_id[found].tag == "signalIS":
                    return found
        return None

    for count, route in enumerate(root.iterfind(".//routes/route"), start=1):
        switches: Setting = {}
        for given in route:
            if given.tag in ("facingSwitchInPosition", "trailingSwitchInPosition"):
                for ref in refs(given, "refersToSwitch"):
                    switches |= topology.settings.get(ref, {}).get(given.get("inPosition", ""), {})
        start, end = signal(route, "routeEntry"), signal(route, "routeExit")
        own = route.get("id", str(count))
        survey.routes.append(plan.SourceRoute(own, start, end, switches, name_of(route)))
