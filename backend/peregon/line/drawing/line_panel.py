"""Draws one block line."""

from collections.abc import Iterator
from itertools import count

from peregon.line.drawing import sizes
from peregon.line.drawing.fittings import place_fittings
from peregon.line.drawing.shapes import DirectionArrow, Label, Panel, Point, Side
from peregon.line.drawing.sheet import Box, Sheet, ever_further
from peregon.line.drawing.signals import place_signal
from peregon.line.drawing.strips import BlockLine, Limit
from peregon.line.drawing.strokes import Course, section_shapes
from peregon.line.model import Line
from peregon.line.objects import LineTrack

_ARROW = 25.0  # from the track, beyond its signals
_NUMBER = 26.0  # a train's number stands clear of the blocks, which are shorter than it is
_MARGIN = 34.0


def line_panel(block_line: BlockLine, captions: dict[Side, str], line: Line) -> Panel:
    """The first track starts at y = 0. A side with a caption has no station drawn next to it."""
    tracks = block_line.tracks
    lefts = _heights(block_line.left) if "left" not in captions else None
    rights = _heights(block_line.right) if "right" not in captions else None
    usual = [
        0.0,
        -sizes.PITCH if tracks[0].normal_direction is block_line.rightwards else sizes.PITCH,
    ]
    lefts = lefts or rights or usual[: len(tracks)]
    rights = rights or lefts
    # Where the stations hold their main tracks differently apart, the first block makes it up.
    lead = abs(rights[-1] - lefts[-1]) / sizes.PITCH * sizes.RUN
    lead += sizes.PLAIN if lead else 0
    words = sum(sizes.text_width(text, sizes.SWITCH_FONT) + 8 for text in captions.values())
    most = max(len(track.blocks) for track in tracks)
    block = max(sizes.BLOCK, words / most, 3 * sizes.BLOCK / most)
    block = max(block, *(_longest_signal(track, line) for track in tracks))
    sheet = Sheet(round(lead + block * most, 1))
    courses: list[Course] = []
    for track, left, y in zip(tracks, lefts, rights, strict=True):
        own = block * (most / len(track.blocks))  # the tracks of a double line may differ
        for index, section in enumerate(track.blocks_towards(block_line.rightwards)):
            step = next(
                s for s in line.plan.steps_in[section] if s.direction is block_line.rightwards
            )
            start: list[Point] = [(lead + index * own, y)]
            if lead and not index:
                start = [(0, left), (sizes.PLAIN, left), (lead, y)]
            courses.append((step, [*start, (lead + (index + 1) * own, y)]))
            sheet.take_track(courses[-1][1])
    panel = Panel(
        kind="line",
        id=block_line.id,
        width=sheet.width,
        top=min(lefts + rights) - _MARGIN,
        bottom=max(lefts + rights) + _MARGIN,
        shift=0,
        elastic=not lead,
        new_row=False,
        odd_runs="right" if block_line.rightwards == "odd" else "left",
        title=None,
        sections=section_shapes(courses, line.plan),
        switches=[],
        signals=[],
        labels=[],
        ends=[],
        arrows=[],
        fittings=[],
        joins=[],
    )
    for step, points in courses:
        if step.signal and not step.signal.station:
            panel["signals"].append(place_signal(step.signal, points[-1], "right", sheet))
        if (signal := step.reverse.signal) and not signal.station:
            panel["signals"].append(place_signal(signal, points[0], "left", sheet))
    for track, y in zip(tracks, rights, strict=True):
        at = (lead + sheet.width) / 2, y + (_ARROW if y > min(rights) else -_ARROW)
        panel["arrows"].append(DirectionArrow(id=track.id, at=at))
        sheet.take(Box.around(at, 24, 10))
    panel["fittings"] += place_fittings(
        panel["sections"], line, sheet, lambda at: _outside(at, below=at[1] >= max(rights))
    )
    for shape in panel["sections"]:
        berth = shape["berth"]
        y = berth["y_leftwards"]
        berth["y_leftwards"] = y + (_NUMBER if y > min(rights) else -_NUMBER)
        berth["y_rightwards"] = y + (_NUMBER if y >= max(rights) else -_NUMBER)
    for side, text in captions.items():
        if not text:
            continue
        width, size = sizes.text_width(text, sizes.SWITCH_FONT), sizes.SWITCH_FONT
        corner = 0 if side == "left" else sheet.width, panel["top"] + 2
        if at_corner := sheet.fit(ever_further(corner), width + 3, size):
            label = Label(
                kind="caption", text=text, object=None, at=at_corner, width=width, size=size
            )
            panel["labels"].append(label)
    panel["top"], panel["bottom"] = min(panel["top"], sheet.top), max(panel["bottom"], sheet.bottom)
    return panel


def _outside(at: Point, below: bool) -> Iterator[Point]:
    """Spots beyond a track's signals; between two tracks, a sign could belong to either."""
    for further in count(0, 3):
        for shift in (0, -8, 8, -20, 20):
            yield at[0] + shift, at[1] + (_ARROW + further) * (1 if below else -1)


def _heights(limits: list[Limit]) -> list[float]:
    return [(limit.vertex.lane - limits[0].vertex.lane) * sizes.PITCH for limit in limits]


def _longest_signal(track: LineTrack, line: Line) -> float:
    signals = (step.signal for block in track.blocks for step in line.plan.steps_in[block])
    return max((sizes.signal_length(s) for s in signals if s and not s.station), default=0)
