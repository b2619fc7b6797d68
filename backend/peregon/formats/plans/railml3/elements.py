"""The net elements of railML 3's micro level, which are our tracks, and locations on them."""

from collections import defaultdict
from math import dist
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, name_of, number, refs
from peregon.formats.plans.railml3.measures import Measures, ground, marks, xy
from peregon.formats.plans.survey import BEYOND_THE_END, PlanError, Port, Spot, Survey, Track

Span = tuple[str, float, float]
Shape = tuple[tuple[float, float], ...]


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
            if points := tuple(xy(point) for point in view.iterfind("coordinate")):
                self._drawn.setdefault(view.get("refersToElement", ""), points)
        self.measures = Measures(root)
        elements = _micro_level(root)
        lengths = self.measures.lengths(elements, survey)
        for element in elements:
            if (own := id_of(element)) in survey.tracks:
                raise PlanError(f"two net elements have the id '{own}'")
            name = name_of(element) or next(map(name_of, self.track_of[own]), "")
            shape, km = self._shape(element), self.measures.ends(element)
            survey.tracks[own] = Track(own, lengths[own], name, shape, km)

    def spot(self, location: Element) -> Spot | None:
        track = self._survey.tracks.get(location.get("netElementRef", ""))
        at = self._position(track, location, "") if track else None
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
                start, end = (self._position(track, part, side) for side in ("Begin", "End"))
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

    def on_one_track(self, one: Port, other: Port) -> bool:
        return not set(self.track_of[one.track]).isdisjoint(self.track_of[other.track])

    def alignment(self, one: Port, other: Port) -> float:
        """1 if two tracks leave a point the same way; -1 if one runs straight into the other."""
        (x, y), (other_x, other_y) = self._heading(one), self._heading(other)
        return round(x * other_x + y * other_y, 4)

    def _heading(self, end: Port) -> tuple[float, float]:
        """The unit vector in which a track leaves its end; nought if it has no shape."""
        shape = self._survey.tracks[end.track].shape
        if len(points := list(dict.fromkeys(shape if end.upwards else shape[::-1]))) < 2:
            return 0, 0
        (x, y), (next_x, next_y), step = *points[:2], dist(*points[:2])
        return (next_x - x) / step, (next_y - y) / step

    def _shape(self, element: Element) -> Shape:
        """From the file's schematic if it has one, and else from the ground."""
        drawn = tuple(p for mark in marks(element) for p in self._drawn.get(mark.get("id", ""), ()))
        shape = (self._drawn.get(id_of(element)) or drawn) if self._drawn else ground(element)
        return shape if len(set(shape)) > 1 else ()

    def _position(self, track: Track, location: Element, side: str) -> float | None:
        """In metres, as a share of the length, or by the line's kilometres."""
        if (at := number(location, f"pos{side}")) is not None:
            return at
        if (share := number(location, f"intrinsicCoord{side}")) is not None:
            return share * track.length
        km = self.measures.km(location.find(f"linearCoordinate{side}"))
        if km is None or not track.km or track.km[0] == track.km[1]:
            return None
        return round((km - track.km[0]) / (track.km[1] - track.km[0]) * track.length, 3)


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
