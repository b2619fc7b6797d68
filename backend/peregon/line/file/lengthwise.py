"""What is measured along a block line: its gradients, and the even track's own blocks."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from peregon.line.file.schema import BlockLineEntry
from peregon.line.file.site import Site
from peregon.line.file.tree import Place
from peregon.line.haulage import slopes_between
from peregon.line.objects import LineTrack


def lay_gradients(entry: BlockLineEntry, track: LineTrack, at: Place, site: Site) -> None:
    here = 0.0
    for block in track.blocks:
        start, here = here, here + site.line.sections[block].length
        slopes = slopes_between(entry.gradients, start, here)
        if any(gradient for _, gradient in slopes):
            site.line.gradients[block] = slopes
    # Equal blocks are rounded to a metre each.
    if (total := sum(length for length, _ in entry.gradients)) > here + len(track.blocks):
        cause = f"the gradients add up to {total:g} m, but the line is {here:g} m long"
        site.faults.add((*at, "gradients"), cause)


def own_even_blocks(
    entry: BlockLineEntry, odd: list[float], at: Place, site: Site
) -> tuple[BlockLineEntry, list[float]]:
    """The entry as track 2 has it, with crossings and detectors abreast of those on track 1."""
    even, place = entry.even_blocks or odd, (*at, "even_blocks")
    if entry.tracks == 1:
        site.faults.add(place, "even_blocks is for a line with 'tracks: 2'")
        return entry, odd
    if abs(sum(even) - sum(odd)) > len(odd):
        cause = f"even_blocks add up to {sum(even):g} m, but blocks to {sum(odd):g} m"
        site.faults.add(place, cause)
    moved = {
        key: [
            thing.model_copy(update={"block": block_abreast(thing.block, odd, even)})
            for thing in things
            if thing.block <= len(odd)  # else track 1 has told of the fault
        ]
        for key, things in (
            ("level_crossings", entry.level_crossings),
            ("detectors", entry.detectors),
        )
    }
    return entry.model_copy(update=moved), even


def block_abreast(number: int, blocks: Sequence[float], others: Sequence[float]) -> int:
    """The number, among `others`, of the block that holds the middle of one of `blocks`."""
    middle = sum(blocks[:number]) - blocks[number - 1] / 2
    return min(bisect_left(list(accumulate(others)), middle) + 1, len(others))
