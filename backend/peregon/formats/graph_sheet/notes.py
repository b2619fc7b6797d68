"""The numbered notes under the grid: people's words, and who corrected what."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from peregon.formats.graph_sheet.font import one_line, wrapped
from peregon.formats.graph_sheet.shapes import Shape, Text
from peregon.formats.paperwork.marks import particulars, place_of
from peregon.formats.paperwork.words import Words
from peregon.graph.report.period import Period
from peregon.protocol.papers.marks import MarkView
from peregon.protocol.times import to_seconds

LEADING = 2.8
_SIZE, _INDENT = 2.2, 5.5

NoteLine = tuple[str, str]  # its number, on a note's first line, and its text


@dataclass(frozen=True)
class Notes:
    numbers: dict[str, int]  # by mark
    lines: list[NoteLine]


def notes_of(period: Period, start: float, end: float, width: float, say: Words) -> Notes:
    marks = [m for m in period.marks_between(start, end) if m["text"] or m["kind"] == "delay"]
    numbers = {mark["id"]: number for number, mark in enumerate(marks, 1)}
    notes = [(f"[{numbers[mark['id']]}]", _told(mark, period, say)) for mark in marks]
    notes += [("•", text) for text in _corrections(period, start, end, say)]
    lines = [
        ("" if index else number, line)
        for number, text in notes
        for index, line in enumerate(wrapped(one_line(text), _SIZE, width - _INDENT - 2))
    ]
    return Notes(numbers, lines)


def _told(mark: MarkView, period: Period, say: Words) -> str:
    when = f"{period.local(mark['start']):%H:%M}"
    if "object" in mark:
        when += f"–{period.local(mark['end']):%H:%M}" if mark["end"] else "–…"
    what = " ".join(filter(None, (say(mark["kind"]), mark.get("number"))))
    facts = ", ".join([place_of(mark, period), what, *particulars(mark, period, say)])
    return f"{when} {facts}{': ' * bool(mark['text'])}{mark['text']} ({mark['entered']['by']})"


def _corrections(period: Period, start: float, end: float, say: Words) -> Iterator[str]:
    for thread in period.threads:
        events = [event for event in thread["events"] if start <= to_seconds(event["time"]) <= end]
        for event in (event for event in events if "corrected" in event):
            original = event["corrected"]["original"]
            how = say("was", f"{period.local(original):%H:%M}") if original else say("by hand")
            yield (
                f"{period.local(event['time']):%H:%M} {period.station_name(event['station'])}, "
                f"{say(event['kind'])} {thread['number']}: {how} ({event['corrected']['by']})"
            )
        for made in thread.get("corrections", ()) if events else ():
            if made["type"] not in ("move_event", "draw_event"):
                former = f", {say('was', made['former']['number'])}" if "former" in made else ""
                yield f"{thread['number']}: {say(made['type'])}{former} ({made['by']})"


def draw_notes(
    lines: Sequence[NoteLine], left: float, top: float, width: float, rows: int
) -> Iterator[Shape]:
    for index, (number, text) in enumerate(lines):
        x, y = left + index // rows * width, top + (index % rows + 1) * LEADING
        if number:
            yield Text(x + _INDENT - 1, y, number, _SIZE, anchor="end", bold=True)
        yield Text(x + _INDENT, y, text, _SIZE)
