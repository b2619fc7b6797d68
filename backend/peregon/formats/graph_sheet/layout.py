"""Puts the pages together."""

from collections.abc import Iterator
from math import ceil
from statistics import fmean

from peregon.formats.graph_sheet.columns import HEAD, Columns, Hops
from peregon.formats.graph_sheet.courses import executed_course, planned_course
from peregon.formats.graph_sheet.font import fitted
from peregon.formats.graph_sheet.frame import Frame, spans, tiers
from peregon.formats.graph_sheet.grid import grid
from peregon.formats.graph_sheet.legend import FOOT, foot
from peregon.formats.graph_sheet.lettering import Lettering
from peregon.formats.graph_sheet.marks import Marks
from peregon.formats.graph_sheet.notes import LEADING, Notes, draw_notes, notes_of
from peregon.formats.graph_sheet.shapes import INK, QUIET, Document, Shape, Text
from peregon.formats.graph_sheet.threads import Threads
from peregon.formats.graph_sheet.words import SHEET_WORDS
from peregon.formats.paperwork.words import Language, Words
from peregon.graph.report.period import Period
from peregon.graph.report.speeds import hops_of, speed_of
from peregon.graph.running_times import RunningTimes
from peregon.graph.strips import strips_of
from peregon.graph.timetable import DAY
from peregon.line.norms import Category
from peregon.protocol.times import to_seconds

# Width, height, hours to a page, and columns of notes.
_PAPERS = {"A3": (420.0, 297.0, 12, 3), "A4": (297.0, 210.0, 6, 2)}
_MARGIN = 8.0
_DENSE = 200  # trains a day, from which the time scale is doubled
_MOST_NOTE_ROWS = 6
_HOURS_BELOW = 5.0


def lay_out(period: Period, paper: str, language: Language) -> Document:
    return _Layout(period, paper, Words(language, SHEET_WORDS)).document()


class _Layout:
    def __init__(self, period: Period, paper: str, say: Words) -> None:
        self._period, self._say = period, say
        self._width, self._height, hours, self._note_columns = _PAPERS[paper]
        self._note_width = (self._width - 2 * _MARGIN) / self._note_columns
        runs = period.runs_between(period.start, period.end)
        whole_day = period.runs_between(period.start, period.start + DAY)
        self._usual = RunningTimes(whole_day)
        self._spans = spans(period.start, period.end, hours // (1 + (len(whole_day) >= _DENSE)))
        self._threads = [thread for thread in period.threads if thread["events"]]
        self._courses = [planned_course(run) for run in runs]
        self._courses += [executed_course(thread, period) for thread in self._threads]
        self._hops = [
            (Category(thread["category"]), hop)
            for thread in self._threads
            for hop in hops_of(thread["events"], period.links)
        ]

    def document(self) -> Document:
        period, say = self._period, self._say
        notes = [notes_of(period, *span, self._note_width, say) for span in self._spans]
        rows = min(_MOST_NOTE_ROWS, ceil(max(len(n.lines) for n in notes) / self._note_columns))
        notes_top = self._height - _MARGIN - FOOT - rows * LEADING - 1.5
        levels = tiers(strips_of(period.line), _MARGIN + HEAD, notes_top - _HOURS_BELOW)
        pages = []
        for (start, end), its_notes in zip(self._spans, notes, strict=True):
            hops = [(kind, hop) for kind, hop in self._hops if start < hop.left <= end]
            columns = Columns(period, self._usual, hops, say)
            left = _MARGIN + sum(column.width for column in columns.left)
            right = self._width - _MARGIN - sum(column.width for column in columns.right)
            scale = (right - left) / (self._spans[0][1] - self._spans[0][0])
            for strips in levels:
                frame = Frame(start, end, left, scale, strips)
                pages.append([*self._graph(frame, columns, its_notes)])
                pages[-1] += columns.draw(columns.right, right, strips)
                pages[-1] += self._head(frame, right, hops)
            self._add_notes(pages, its_notes, notes_top, rows)
        for number, page in enumerate(pages, 1):
            text = say("page", number, len(pages))
            page.append(Text(self._width - _MARGIN, _MARGIN - 1.2, text, 2.4, INK, "end"))
        return Document(f"{say('title')}: {period.line.name}", self._width, self._height, pages)

    def _graph(self, frame: Frame, columns: Columns, notes: Notes) -> Iterator[Shape]:
        lettering = Lettering(frame.left, frame.right)
        marks = Marks(frame, self._period, self._say, notes.numbers)
        threads = Threads(self._courses, frame, self._period, lettering)
        yield from columns.draw(columns.left, _MARGIN, frame.strips)
        yield from grid(frame, self._period)
        yield from marks.bands()
        yield from threads.lines()
        yield from threads.dots()
        threads.letter_minutes()
        marks.letter(lettering)
        threads.letter_numbers()
        yield from lettering.labels
        yield from foot(_MARGIN, self._width - _MARGIN, self._height - _MARGIN - FOOT, self._say)

    def _head(self, frame: Frame, right: float, hops: Hops) -> Iterator[Shape]:
        period, say = self._period, self._say
        middle, room = (frame.left + right) / 2, right - frame.left - 6
        start, end, now = (
            f"{period.local(time):%d.%m.%Y %H:%M}" for time in (frame.start, frame.end, period.now)
        )
        title, size = fitted(f"{say('title')}: {period.line.name}", 4.6, room)
        when = f"{start} — {end} ({period.line.zone.key}). {say('printed', now)}"
        yield Text(middle, _MARGIN + 3, title, size, INK, "middle", bold=True)
        yield Text(middle, _MARGIN + 7.2, when, 2.9, INK, "middle")
        yield Text(middle, _MARGIN + 10.8, self._figures(frame, hops), 2.4, QUIET, "middle")

    def _figures(self, frame: Frame, hops: Hops) -> str:
        say = self._say
        threads = [
            thread
            for thread in self._threads
            if to_seconds(thread["events"][0]["time"]) <= frame.end
            and to_seconds(thread["events"][-1]["time"]) >= frame.start
        ]
        text = say("trains", len(threads))
        speed = speed_of(hop for kind, hop in hops if kind is Category.FREIGHT)
        if speed["technical"]:
            text += ". " + say("speeds", *map(say.figure, (speed["technical"], speed["sectional"])))
        cards = [t["card"] for t in threads if "card" in t and t["category"] == Category.FREIGHT]
        sizes = [(c["mass"], c["length"]) for c in cards if "mass" in c and "length" in c]
        if speed["technical"] and sizes:
            text += ", " + say("means", *(round(fmean(v)) for v in zip(*sizes, strict=True)))
        return text

    def _add_notes(self, pages: list[list[Shape]], notes: Notes, top: float, rows: int) -> None:
        """What does not fit under the grid goes on pages of its own."""
        lines, room = notes.lines, rows * self._note_columns
        if len(lines) > room:
            lines = [*lines[: room - 1], ("", self._say("overleaf")), *lines[room - 1 :]]
        pages[-1] += draw_notes(lines[:room], _MARGIN, top, self._note_width, rows)
        rows = int((self._height - 2 * _MARGIN - 6) / LEADING)
        for first in range(room, len(lines), each := rows * self._note_columns):
            more = draw_notes(lines[first:][:each], _MARGIN, _MARGIN + 6, self._note_width, rows)
            pages.append([Text(_MARGIN, _MARGIN + 3, self._say("notes"), 4.6, bold=True), *more])
