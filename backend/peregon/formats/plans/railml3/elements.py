"""The net elements of railML 3's micro level, which are our tracks, and locations on them."""

from collections import defaultdict
from itertools import pairwise
from math import dist
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, name_of, number, refs
from peregon.formats.plans.survey import BEYOND_THE_END, PlanError, Spot, Survey, Track

Span = tuple[str, float, float]
Shape = tuple[tuple[float, float], ...]
_UNKNOWN_LENGTH = 100.0


class NetElements:
    def __init__(self, root: Element, survey: Survey) -> None:
        self._survey = survey
        self.by_id = {own: element for element in root.iter() if (own := element.get("id"))}
        self.track_of: dict[str, list[Element]] = defaultdict(list)  # the named tracks over each
        for track in root.iterfind(".//tracks/track"):
            for part in track.iterfind("*/associatedNetElement"):
                self.track_of[part.get("netElementRef", "")].append(track)
        self._drawn: dict[str, Shape] = {}
        for view in root.iterfind(".//*[@refersToElement]"):
            if points := tuple(_xy(point) for point in view.iterfind("coordinate")):
                self._drawn.setdefault(view.get("refersToElement", ""), points)
        self._reach: dict[str, float] = defaultdict(float)  # the least length that locations imply
        for location in root.iterfind(".//*[@netElementRef]"):
            at = max(number(location, key) or 0 for key in ("pos", "posBegin", "posEnd"))
            if 0.01 < (share := number(location, "intrinsicCoord") or 0) <= 1:
                at /= share
            ref = location.get("netElementRef", "")
            self._reach[ref] = max(self._reach[ref], at)
        self._guessed = 0
        for element in _micro_level(root):
            if (own := id_of(element)) in survey.tracks:
                raise PlanError(f"two net elements have the id '{own}'")
            survey.tracks[own] = self._track(element)
        if self._guessed:
            survey.inferred.append(f"lengths of tracks that the file gives none: {self._guessed}")

    def spot(self, location: Element) -> Spot | None:
        track = self._survey.tracks.get(location.get("netElementRef", ""))
        at = _position(track, location, "") if track else None
        if (
            track is None
            or at is None
            or not -BEYOND_THE_END <= at <= track.length + BEYOND_THE_END
        ):
            return None
        return Spot(track.id, min(max(at, 0), track.length))

    def spots(self, thing: Element) -> list[Spot]:
        found = map(self.spot, thing.iterfind("spotLocation"))
        return list(dict.fromkeys(filter(None, found)))

    def spans(self, thing: Element, whole: bool = False) -> list[Span]:
        """`whole` takes in the micro elements of a station's or line's element."""
        spans = []
        parts = [*thing.iterfind("*/associatedNetElement"), *thing.iterfind("spotLocation")]
        for part in parts:
            ref = part.get("netElementRef", "")
            if (track := self._survey.tracks.get(ref)) and part.tag != "spotLocation":
                start, end = (_position(track, part, side) for side in ("Begin", "End"))
                ends = (start or 0, track.length if end is None else end)
                low, high = (min(max(at, 0), track.length) for at in ends)
                spans.append((ref, low, high))
            elif whole and ref in self.by_id:
                inner = map(self._survey.tracks.get, refs(self.by_id[ref], "*/elementPart"))
                spans += [(track.id, 0, track.length) for track in inner if track]
        return spans

    def middles(self, thing: Element) -> list[Spot]:
        longest = sorted(self.spans(thing), key=lambda span: abs(span[2] - span[1]))[-1:]
        return [Spot(track, (start + end) / 2) for track, start, end in longest] or self.spots(
            thing
        )

    def placed(self, thing: Element, what: str) -> list[Spot]:
        """A track circuit given by its extent has a joint at each end."""
        spots = self.spots(thing) or self.middles(thing)
        if thing.get("type") in ("trackCircuit", "axleCountingCircuit") and not self.spots(thing):
            spans = self.spans(thing)
            spots = [Spot(*spans[0][:2]), Spot(spans[-1][0], spans[-1][2])] if spans else []
        self._survey.left_out[f"{what} that lie on no track"] += not spots
        return spots

    def _track(self, element: Element) -> Track:
        own = id_of(element)
        marks = sorted(
            element.iterfind("*/intrinsicCoordinate"),
            key=lambda mark: number(mark, "intrinsicCoord") or 0,
        )
        ground = tuple(_xy(point) for m in marks for point in m.findall("geometricCoordinate")[:1])
        drawn = tuple(point for m in marks for point in self._drawn.get(m.get("id", ""), ()))
        shape = (self._drawn.get(own) or drawn) if self._drawn else ground
        km = _kilometres(element)
        length = number(element, "length") or self._length(own, km, ground)
        name = name_of(element) or next(map(name_of, self.track_of[own]), "")
        return Track(own, length, name, shape if len(set(shape)) > 1 else (), km)

    def _length(self, own: str, km: tuple[float, float] | None, ground: Shape) -> float:
        for track in self.track_of[own]:
            only = len(track.findall("*/associatedNetElement")) == 1
            if only and (length := number(track.find("length"), "value")):
                return max(length, self._reach[own])
        if km and km[0] != km[1]:
            return max(round(abs(km[1] - km[0]) * 1000, 3), self._reach[own])
        self._guessed += 1
        walked = sum(dist(*pair) for pair in pairwise(ground))  # under 1 if it is in degrees
        return max(walked if walked > 1 else _UNKNOWN_LENGTH, self._reach[own])


def _micro_level(root: Element) -> list[Element]:
    levels = defaultdict(set)
    for level in root.iter("level"):
        is_micro = level.get("descriptionLevel", "micro").lower() == "micro"
        levels[is_micro].update(refs(level, "networkResource"))
    coarse = levels[False] - levels[True]
    elements = list(root.iter("netElement"))
    micro = [e for e in elements if e.get("id") not in coarse and e.find("*/elementPart") is None]
    if elements and not micro:
        raise PlanError("the file has only a network of lines and stations, and no micro level")
    return micro


def _xy(point: Element) -> tuple[float, float]:
    return number(point, "x") or 0, number(point, "y") or 0


def _kilometres(element: Element) -> tuple[float, float] | None:
    for system in element.iterfind("associatedPositioningSystem"):
        posts = {
            number(mark, "intrinsicCoord"): number(mark.find("linearCoordinate"), "measure")
            for mark in system.iterfind("intrinsicCoordinate")
        }
        if (begin := posts.get(0)) is not None and (end := posts.get(1)) is not None:
            return begin / 1000, end / 1000
    return None


def _position(track: Track, location: Element, side: str) -> float | None:
    """In metres, as a share of the length, or by the line's kilometres."""
    if (at := number(location, f"pos{side}")) is not None:
        return at
    if (share := number(location, f"intrinsicCoord{side}")) is not None:
        return share * track.length
    measure = number(location.find(f"linearCoordinate{side}"), "measure")
    if measure is None or not track.km or track.km[0] == track.km[1]:
        return None
    return round((measure / 1000 - track.km[0]) / (track.km[1] - track.km[0]) * track.length, 3)
