"""Derives the whole drawing from the track plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from peregon.line.drawing import sizes
from peregon.line.drawing.line_panel import line_panel
from peregon.line.drawing.shapes import Drawing, Panel, Side
from peregon.line.drawing.skeleton import Vertex, station_runs
from peregon.line.drawing.station_panel import StationPanel
from peregon.line.drawing.station_plan import Neighbours, StationPlan
from peregon.line.drawing.strips import (
    BlockLine,
    Joining,
    Limit,
    Strip,
    block_lines,
    chain,
    joined_limits,
    joinings,
)
from peregon.line.drawing.wishes import opposed_tracks
from peregon.line.model import Line


def draw(line: Line) -> Drawing:
    steps = defaultdict(list)
    for step in line.plan.steps:
        steps[line.sections[step.section].station].append(step)
    runs = {
        name: station_runs(steps[name], line.hints[name].flip, line.signal_to_signal)
        for name in line.stations
    }
    joins = joined_limits(runs)
    strips = chain(list(line.stations), [*block_lines(line, runs), *joinings(joins)])

    at_limits = _loosen(joins, strips, line)
    on_lines: dict[BlockLine, dict[Side, str]] = defaultdict(dict)
    for block_line, side, near, far in (end for strip in strips for end in _loose_ends(strip)):
        on_lines[block_line][side] = _name_at(near, block_line, line)
        if near:
            at_limits[near[0].vertex] = _name_at(far, block_line, line) or "…"
    plans = {
        name: StationPlan(line.stations[name], runs[name], at_limits, line, neighbours)
        for strip in strips
        for name, neighbours in _neighbours(strip, line)
    }
    hand = _hand(plans.values()) if line.signal_to_signal else "right"

    def panels(strip: Strip) -> Iterator[Panel]:
        level = 0.0  # of the first track of the last line
        before: BlockLine | None = None
        for index, part in enumerate(strip):
            if isinstance(part, BlockLine):
                panel, before = line_panel(part, on_lines[part], line), part
                panel["shift"] = level = level + (_height(part.left) if index else 0)
            elif isinstance(part, Joining):
                before = None
                continue
            else:
                station, plan = line.stations[part], plans[part]
                panel = StationPanel(station, runs[part], at_limits, line, plan, hand).panel
                level += -_height(before.right) if before else plan.drop * sizes.PITCH
                panel["shift"] = level
            yield panel

    return Drawing(strips=[list(panels(strip)) for strip in strips])


def _loosen(joins: list[tuple[Limit, Limit]], strips: list[Strip], line: Line) -> dict[Vertex, str]:
    """Captions for the joins that cannot be drawn through. A number tells like ones apart."""
    drawn = {x.vertex for strip in strips for j in strip if isinstance(j, Joining) for x in j.left}
    between = defaultdict(list)
    for a, b in joins:
        if a.vertex not in drawn:
            between[frozenset((a.station, b.station))].append((a, b))
    captions = {}
    for group in between.values():
        for number, (a, b) in enumerate(group, 1):
            for near, far in ((a, b), (b, a)):
                near.vertex.loose = True
                mark = f" [{number}]" if len(group) > 1 else ""
                captions[near.vertex] = line.stations[far.station].name + mark
    return captions


def _neighbours(strip: Strip, line: Line) -> Iterator[tuple[str, Neighbours]]:
    """Lazily, since a station's lanes are known only once it has been placed."""
    for before, part, after in zip([None, *strip], strip, [*strip[1:], None], strict=False):
        if isinstance(part, str):
            found = Neighbours()
            if isinstance(before, Joining):
                pairs = zip(before.left, before.right, strict=True)
                found.arrivals = {own.vertex: other.vertex.lane for other, own in pairs}
                found.names["left"] = line.stations[before.station_at("left")].name
            if isinstance(after, Joining):
                found.names["right"] = line.stations[after.station_at("right")].name
            yield part, found


def _hand(plans: Iterable[StationPlan]) -> Side:
    """Where trains keep left, so do the signals, or they would stand between the tracks."""
    pairs = (pair for plan in plans for pair in opposed_tracks(plan.frame))
    keeping_left = sum(1 if rightward.lane < leftward.lane else -1 for leftward, rightward in pairs)
    return "left" if keeping_left > 0 else "right"


def _loose_ends(strip: Strip) -> Iterator[tuple[BlockLine, Side, list[Limit], list[Limit]]]:
    if isinstance(first := strip[0], BlockLine):
        yield first, "left", first.left, first.right
    if isinstance(last := strip[-1], BlockLine):
        yield last, "right", last.right, last.left


def _name_at(limits: list[Limit], block_line: BlockLine, line: Line) -> str:
    return line.stations[limits[0].station].name if limits else block_line.tracks[0].boundary or ""


def _height(limits: list[Limit]) -> float:
    return limits[0].vertex.lane * sizes.PITCH
