"""The time grid and the stations' axes."""

from collections.abc import Iterator
from math import ceil

from peregon.formats.graph_sheet.frame import Frame
from peregon.formats.graph_sheet.shapes import INK, QUIET, Path, Shape, Text, outline
from peregon.graph.report.period import Period

_STEP = 300  # every zone's hours fall on five minutes of UTC
_HOUR, _HALF, _TEN, _AXIS = "#8c9a8f", "#a9b5ab", "#d3dad4", "#6f7d72"


def grid(frame: Frame, period: Period) -> Iterator[Shape]:
    top, bottom = frame.strips[0].top, frame.strips[-1].bottom
    for time in range(ceil(frame.start / _STEP) * _STEP, int(frame.end) + 1, _STEP):
        x, clock = frame.x(time), period.local(time)
        if clock.minute % 10:
            continue
        for strip in frame.strips:
            line = (x, strip.top), (x, strip.bottom)
            if clock.minute == 30:
                yield Path(line, _HALF, 0.12, (1.2, 0.8))
            else:
                yield Path(line, _TEN, 0.08) if clock.minute else Path(line, _HOUR, 0.25)
        label = f"{clock:%H:%M}" if clock.minute else str(clock.hour)
        reach = 0.5 + len(label) * (0.5 if clock.minute else 0.8)
        inside = min(max(x, frame.left + reach), frame.right - reach)  # clear of the columns
        for y in (top - 1.2, bottom + 3.2):
            if not clock.minute:
                yield Text(inside, y, label, 3.2, INK, "middle", bold=True)
            elif frame.scale * 600 > 8:
                yield Text(inside, y, label, 2, QUIET, "middle")
        if not clock.hour and not clock.minute and x + 14 < frame.right:
            yield Text(inside + 1.8, top - 1.2, f"{clock:%d.%m.%Y}", 2.2, QUIET)
    for strip in frame.strips:
        for y in strip.ys.values():
            yield Path(((frame.left, y), (frame.right, y)), _AXIS, 0.18)
        yield Path(outline(frame.left, strip.top, frame.right, strip.bottom), INK, 0.25)
        if strip is not frame.strips[0]:
            yield Text(frame.left, strip.top - 1.2, strip.name, 2.6, bold=True)
