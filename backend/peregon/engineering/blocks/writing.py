"""A layout in the line file's form."""

from collections.abc import Sequence
from itertools import pairwise

from peregon.engineering.curves.ground import Ground
from peregon.engineering.rewriting import entry_text
from peregon.line.file import tree
from peregon.line.file.lengthwise import block_abreast
from peregon.line.file.tree import Place
from peregon.line.model import Line
from peregon.line.objects import Direction, LineTrack


def block_lengths(signals: Sequence[float], ground: Ground) -> list[float]:
    """In the odd direction. The file's first block begins at the station's limit, not its exit."""
    ends = [ground.course.joints[0], *signals[1:]]
    lengths = [round(far - near, 3) for near, far in pairwise(ends)]
    return lengths if ground.direction is Direction.ODD else lengths[::-1]


def line_changes(lengths: list[float], track: LineTrack, line: Line) -> dict[Place, object]:
    """A double line's other track keeps its blocks, and crossings and detectors their places."""
    # Tracks are laid in the order of the file's entries, and the even one follows the odd.
    tracks = list(line.line_tracks.values())
    up_to = tracks[: tracks.index(track) + 1]
    index = sum(t.normal_direction is not Direction.EVEN for t in up_to) - 1
    at, entry = ("lines", index), tree.parse(line.source)[0]["lines"][index]
    if track.normal_direction is Direction.EVEN:
        return {(*at, "even_blocks"): lengths}
    old = [line.sections[block].length for block in track.blocks]
    changes: dict[Place, object] = {(*at, "blocks"): lengths}
    if track.normal_direction and not entry.get("even_blocks"):
        changes[*at, "even_blocks"] = old
    if entry.get("length") and abs(sum(lengths) - float(_plain(entry["length"]))) > 1:
        changes[*at, "length"] = sum(lengths)  # equal blocks were rounded
    for key in ("level_crossings", "detectors"):
        things = entry.get(key) or []
        moved = [
            {**thing, "block": block_abreast(int(float(thing["block"])), old, lengths)}
            for thing in things
        ]
        if any(str(new["block"]) != was["block"] for new, was in zip(moved, things, strict=True)):
            changes[*at, key] = moved
    return changes


def snippet(changes: dict[Place, object], title: str) -> str:
    entries = (entry_text(str(place[-1]), value) for place, value in changes.items())
    return "\n".join([f"# {title}", *entries, ""])


def _plain(number: str) -> str:
    return number.replace(",", ".").replace(" ", "")
