"""Joins two stations with no block line between, so that routes run from one into the other."""

from peregon.line.file.block_line import take_end
from peregon.line.file.site import Site
from peregon.line.file.tree import Place


def join_ends(ends: tuple[str, str], at: Place, site: Site) -> None:
    first, second = (take_end(text, "", (*at, index), site) for index, text in enumerate(ends))
    if "boundary" in ends:
        site.faults.add(at, "a join is between two stations' ends")
    if not (first and second) or first[1] is second[1]:
        return
    near, far = first[1].node, second[1].node
    if "a" in near.leaving and "a" in far.leaving:  # else a track has a fault of its own
        near.leaving["b"], far.leaving["b"] = far.leaving["a"], near.leaving["a"]
        arriving = near.leaving["a"].reverse
        arriving.node, arriving.port = far, "b"
        site.line.joins.append((first[0].id, second[0].id))
