"""Marks on the sheet: bands for those that last, and signs for those of a moment."""

from collections.abc import Iterator

from peregon.formats.graph_sheet.font import width_of
from peregon.formats.graph_sheet.frame import Frame, Strip
from peregon.formats.graph_sheet.lettering import Lettering
from peregon.formats.graph_sheet.shapes import INK, Box, Path, Shape, Text, outline
from peregon.formats.paperwork.marks import particulars
from peregon.formats.paperwork.words import Words
from peregon.graph.report.period import Period
from peregon.protocol.papers.marks import MarkView
from peregon.protocol.times import to_seconds

# The wash, its strength, and the ink of the edge and the label.
BANDS = {
    "restriction": ("#ffd400", 0.4, "#7d6200"),
    "closure": ("#e5202a", 0.22, "#b01018"),
    "possession": ("#e5202a", 0.12, "#b01018"),
    "isolation": ("#7a3fd0", 0.12, "#5b27a8"),
    "stabled": ("#5d6670", 0.2, "#3c444c"),
}
SIGN = "#a0148c"
_LABEL = 2.2
_THIN = 1.5
# Bands on one station's axis lie side by side.
_BESIDE_AXIS = {"closure": -_THIN, "possession": -_THIN, "isolation": -_THIN / 2}


def band(kind: str, left: float, top: float, right: float, bottom: float) -> Iterator[Shape]:
    wash, strength, ink = BANDS[kind]
    yield Box(left, top, right, bottom, wash, strength)
    yield Path(outline(left, top, right, bottom), ink, 0.12, (1, 0.6) * (kind == "isolation"))
    if kind == "possession":
        yield Path(((left, top), (right, bottom)), ink, 0.1)
        yield Path(((left, bottom), (right, top)), ink, 0.1)


class Marks:
    def __init__(self, frame: Frame, period: Period, say: Words, notes: dict[str, int]) -> None:
        self._frame, self._period, self._say, self._notes = frame, period, say, notes
        self._placed = [
            (mark, strip)
            for mark in period.marks_between(frame.start, frame.end)
            for strip in [s for s in frame.strips if set(mark["stations"]) <= s.ys.keys()][:1]
        ]

    def bands(self) -> Iterator[Shape]:
        for mark, strip in self._placed:
            if mark["kind"] in BANDS:
                yield from band(mark["kind"], *self._extent(mark, strip))

    def letter(self, lettering: Lettering) -> None:
        for mark, strip in self._placed:
            note = f" [{self._notes[mark['id']]}]" if mark["id"] in self._notes else ""
            if mark["kind"] in BANDS:
                lettering.place(self._captions(mark, strip, self._caption(mark) + note), 1)
                continue
            x, y = self._frame.x(to_seconds(mark["start"])), strip.ys[mark["stations"][0]]
            text = (self._sign(mark) + note).strip()
            colour = SIGN if mark["kind"] == "delay" else INK
            reach = width_of(text, _LABEL, True) / 2 + 0.8
            lettering.place(
                Text(x + aside, y + drop, text, _LABEL, colour, "middle", True)
                for drop in (-0.8, -2.6, 2.5, 4.2, -4.6)
                for aside in (0, reach, -reach, reach + 1.5, -reach - 1.5)
                if strip.top + 2 < y + drop < strip.bottom
            )

    def _extent(self, mark: MarkView, strip: Strip) -> tuple[float, float, float, float]:
        frame, end = self._frame, mark["end"] or mark["planned_end"]
        overruns = not mark["end"] and end and to_seconds(end) <= self._period.now
        until = frame.end if overruns or not end else min(frame.end, to_seconds(end))
        left = frame.x(max(frame.start, to_seconds(mark["start"])))
        top, bottom = self._heights(mark, strip)
        return left, top, max(left + 0.3, frame.x(until)), bottom

    def _heights(self, mark: MarkView, strip: Strip) -> tuple[float, float]:
        ys = [strip.ys[station] for station in mark["stations"]]
        if len(ys) == 1:
            top = ys[0] + _BESIDE_AXIS.get(mark["kind"], 0)
            return top, top + _THIN
        first, last = (self._period.line.stations[station].km for station in mark["stations"])
        if "from_km" in mark and first != last:
            shares = [(km - first) / (last - first) for km in (mark["from_km"], mark["to_km"])]
            if all(0 <= share <= 1 for share in shares):
                ys = [ys[0] + share * (ys[1] - ys[0]) for share in shares]
        return min(ys), max(*ys, min(ys) + _THIN)

    def _caption(self, mark: MarkView) -> str:
        say, line, kind = self._say, self._period.line, mark["kind"]
        parts = [say(kind)] if kind in ("closure", "possession", "isolation") else []
        track = line.line_tracks.get(mark["object"])
        if track and not (track.start and track.end):
            parts.append(track.name)
        elif track and not track.single:
            parts.append(say("track", track.name.rpartition(" ")[2]))
        elif mark["object"] in line.sections:
            parts.append(line.sections[mark["object"]].name)
        return ", ".join(parts + (particulars(mark, self._period, say) * (kind != "possession")))

    def _captions(self, mark: MarkView, strip: Strip, text: str) -> Iterator[Text]:
        left, top, right, bottom = self._extent(mark, strip)
        width, ink = width_of(text, _LABEL, True), BANDS[mark["kind"]][2]
        first = min(left + 0.5, self._frame.right - width - 0.5)
        xs = [first + 2 * step for step in range(max(1, min(40, int(right - first - width) // 2)))]
        inside = [top + 4.2, (top + bottom) / 2 + 0.7, bottom - 2.6]
        for y in inside if bottom - top > 7 else (top - 0.6, bottom + 2.1, top - 2.4):
            yield from (Text(x, y, text, _LABEL, ink, bold=True) for x in xs)

    def _sign(self, mark: MarkView) -> str:
        if mark["kind"] == "wagons":
            return f"{'+' if mark['attached'] else '−'}{mark['loaded']}/{mark['empty']}"
        if mark["kind"] == "delay":
            return self._say(f"service.{self._period.causes.service(mark)}").split()[0]
        return ""
