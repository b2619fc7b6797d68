"""Derives the whole drawing from the track plan."""

from collections import defaultdict
from collections.abc import Iterator

from peregon.line.drawing import sizes
from peregon.line.drawing.line_panel import line_panel
from peregon.line.drawing.shapes import Drawing, Panel, Side
from peregon.line.drawing.skeleton import Vertex, station_runs
from peregon.line.drawing.station_panel import StationPanel
from peregon.line.drawing.strips import BlockLine, Limit, Strip, block_lines, chain
from peregon.line.model import Line


def draw(line: Line) -> Drawing:
    steps = defaultdict(list)
    for step in line.plan.steps:
        steps[line.sections[step.section].station].append(step)
    runs = {name: station_runs(steps[name], line.hints[name].flip) for name in line.stations}
    strips = chain(list(line.stations), block_lines(line, runs))

    at_limits: dict[Vertex, str] = {}
    on_lines: dict[BlockLine, dict[Side, str]] = defaultdict(dict)
    for block_line, side, near, far in (end for strip in strips for end in _loose_ends(strip)):
        on_lines[block_line][side] = _name_at(near, block_line, line)
        if near:
            at_limits[near[0].vertex] = _name_at(far, block_line, line) or "…"
    stations = {
        name: StationPanel(station, runs[name], at_limits, line).panel
        for name, station in line.stations.items()
    }

    def panels(strip: Strip) -> Iterator[Panel]:
        level = 0.0  # of the first track of the last line
        before: BlockLine | None = None
        for index, part in enumerate(strip):
            if isinstance(part, BlockLine):
                panel, before = line_panel(part, on_lines[part], line), part
                panel["shift"] = level = level + (_height(part.left) if index else 0)
            else:
                panel = stations[part]
                panel["shift"] = level = level - (_height(before.right) if before else 0)
            yield panel

    return Drawing(strips=[list(panels(strip)) for strip in strips])


def _loose_ends(strip: Strip) -> Iterator[tuple[BlockLine, Side, list[Limit], list[Limit]]]:
    if isinstance(first := strip[0], BlockLine):
        yield first, "left", first.left, first.right
    if isinstance(last := strip[-1], BlockLine):
        yield last, "right", last.right, last.left


def _name_at(limits: list[Limit], block_line: BlockLine, line: Line) -> str:
    return line.stations[limits[0].station].name if limits else block_line.tracks[0].boundary or ""


def _height(limits: list[Limit]) -> float:
    return limits[0].vertex.lane * sizes.PITCH
