"""Where districts meet, and whether their line files agree about it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack

Use = Literal["single", "out", "in"]
_OPPOSITE: dict[Use, Use] = {"single": "single", "out": "in", "in": "out"}


@dataclass(frozen=True, slots=True)
class Border:
    """One line track that leads to a neighbouring district."""

    track: LineTrack
    neighbour: str
    station: str  # the last one of this district
    outwards: Direction

    @property
    def line(self) -> str:
        """Its line's id, which both tracks of a double line share."""
        return self.track.id if self.track.single else self.track.id.rpartition(".")[0]

    @property
    def use(self) -> Use:
        if self.track.single:
            return "single"
        return "out" if self.track.normal_direction is self.outwards else "in"

    @property
    def blocks(self) -> tuple[str, ...]:
        """From the station to the boundary."""
        return self.track.blocks_towards(self.outwards)

    def meets(self, line: str, far_line: str | None, use: Use) -> bool:
        """Whether the neighbour's track, as the neighbour describes it, is this one's other half.

        Tracks pair by use and not by number, since odd may turn even at a boundary.
        """
        return (
            self.track.neighbour_line in (None, line)
            and far_line in (None, self.line)
            and use == _OPPOSITE[self.use]
        )


def borders_of(line: Line) -> list[Border]:
    return [
        Border(track, track.neighbour, station, Direction.ODD if track.start else Direction.EVEN)
        for track in line.line_tracks.values()
        if track.neighbour and (station := track.start or track.end)
    ]


def far_side(border: Border, own: Line, other: Line) -> Border | None:
    facing = (far for far in borders_of(other) if far.neighbour == own.id)
    return next((f for f in facing if border.meets(f.line, f.track.neighbour_line, f.use)), None)


def disagreements(lines: Iterable[Line]) -> list[str]:
    """Warnings about line files that are served together."""
    by_id = {line.id: line for line in lines}
    found = (text for line in by_id.values() for text in _disagreements(line, by_id))
    return list(dict.fromkeys(found))


def _disagreements(line: Line, lines: dict[str, Line]) -> Iterator[str]:
    for border in borders_of(line):
        other = lines.get(border.neighbour)
        if other is None:
            cause = "is not among these files; unless another centre on this database runs it"
        elif far_side(border, line, other):
            continue
        else:
            cause = f"{_difference(border, line, other)}; until that is mended"
        yield (
            f"{line.id}: warning: line '{border.line}' leads to district '{border.neighbour}', "
            f"which {cause}, its approach is unknown and its trains' numbers are not passed on"
        )


def _difference(border: Border, own: Line, other: Line) -> str:
    facing = [far for far in borders_of(other) if far.neighbour == own.id]
    if not facing:
        return f"has no line with 'neighbour: {own.id}'"
    wanted = border.track.neighbour_line
    named = [far for far in facing if wanted in (None, far.line)]
    if not named:
        there = ", ".join(dict.fromkeys(f"'{far.line}'" for far in facing))
        return f"has no line '{wanted}' that leads here, only {there}"
    if all(far.track.neighbour_line not in (None, border.line) for far in named):
        return f"joins its line '{named[0].line}' to '{named[0].track.neighbour_line}' instead"
    tracks = "2 tracks there, not 1" if border.track.single else "1 track there, not 2"
    return f"has {tracks}"
