"""Lays a block line: its blocks, its signals and its direction, for each of its tracks."""

from dataclasses import replace
from heapq import heappop, heappush

from peregon.line.file.fittings import fit_line_track
from peregon.line.file.lengthwise import lay_gradients, own_even_blocks
from peregon.line.file.schema import BlockLineEntry
from peregon.line.file.site import OpenEnd, Site
from peregon.line.file.tree import Place
from peregon.line.names import NameNotFound, find
from peregon.line.objects import Direction, LineTrack, Section, Signal, SignalKind, Station
from peregon.line.plan import End, Node, NodeKind, Step, joint

BOUNDARY = "boundary"
BOUNDARY_BLOCK = 1500.0  # metres, where the file gives only a count
SHORTEST_BLOCK = 50.0

StationEnd = tuple[Station, OpenEnd]


def lay_block_line(entry: BlockLineEntry, at: Place, site: Site) -> None:
    if entry.start == entry.to == BOUNDARY:
        site.faults.add(at, "a line needs a station at one end at least")
        return
    _check_neighbour(entry, at, site)
    for number in range(1, entry.tracks + 1):
        suffix = str(number) if entry.tracks == 2 else ""
        known = len(site.faults.found)
        start = take_end(entry.start, suffix, (*at, "from"), site)
        end = take_end(entry.to, suffix, (*at, "to"), site)
        if len(site.faults.found) == known:
            _lay_track(entry, suffix, start, end, at, site)


def _check_neighbour(entry: BlockLineEntry, at: Place, site: Site) -> None:
    others = site.line.line_tracks.values()
    named = {track.neighbour_line for track in others if track.neighbour == entry.neighbour}
    if not entry.neighbour:
        if entry.neighbour_line:
            site.faults.add((*at, "neighbour_line"), "'neighbour' must name that line's district")
    elif BOUNDARY not in (entry.start, entry.to):
        site.faults.add((*at, "neighbour"), f"only a line to {BOUNDARY} can have a neighbour")
    elif entry.neighbour == site.line.id:
        site.faults.add((*at, "neighbour"), "a district cannot be its own neighbour")
    elif named and (not entry.neighbour_line or named & {None, entry.neighbour_line}):
        cause = f"several lines lead to '{entry.neighbour}'; give each its own 'neighbour_line'"
        site.faults.add((*at, "neighbour"), cause)


def check_entry_signals(site: Site) -> None:
    """A track is reversible only where both its ends can stop an arriving train."""
    for track in list(site.line.line_tracks.values()):
        for direction in Direction:
            last = track.blocks_towards(direction)[-1]
            step = site.line.block_step(last, direction)
            station = track.receiver(direction)
            if station is None or (step.signal and step.signal.role is SignalKind.ENTRY):
                continue
            if track.normal_direction is direction.opposite and not step.signal:
                site.line.line_tracks[track.id] = replace(track, reversible=False)
                continue
            name, end = next((k, e) for k, e in site.ends.items() if e.node is step.node)
            if "a" in end.node.leaving:  # else its track has a fault of its own
                site.faults.add(
                    end.place, f"trains arrive at {name}, but no entry signal faces them"
                )


def take_end(text: str, suffix: str, place: Place, site: Site) -> StationEnd | None:
    if text == BOUNDARY:
        return None
    typed, dot, end_name = text.rpartition(".")
    if not dot:
        site.faults.add(place, f"'{text}' must be {BOUNDARY} or a station's end, as in {text}.east")
        return None
    stations = {s.name: s for s in site.line.stations.values()} | site.line.stations
    try:
        station = stations[find(typed, stations, "station")]
        end = site.ends[find(f"{station.id}.{end_name}{suffix}", site.ends, "station end")]
    except NameNotFound as error:
        site.faults.add(place, str(error))
        return None
    if end.joined:
        site.faults.add(place, f"{text}{suffix} is already joined to another line")
    end.joined = True
    return station, end


def _lay_track(
    entry: BlockLineEntry,
    suffix: str,
    start: StationEnd | None,
    end: StationEnd | None,
    at: Place,
    site: Site,
) -> None:
    stations = [side[0] for side in (start, end) if side]
    ids = [side[0].id if side else BOUNDARY for side in (start, end)]
    names = [side[0].name if side else entry.name or "…" for side in (start, end)]
    track_id = (entry.id or "-".join(ids)) + (f".{suffix}" if suffix else "")
    lengths = _block_lengths(entry, start, end, at, site)
    if entry.even_blocks and suffix != "1":
        entry, lengths = own_even_blocks(entry, lengths, at, site)
    if track_id in site.places:
        site.faults.add(at, f"another line already has the id '{track_id}'; give this one an id")
        return
    site.claim(track_id, at)
    post = entry.post or stations[0].post
    name = (start and end and entry.name) or " — ".join(names)
    normal = {"1": Direction.ODD, "2": Direction.EVEN}.get(suffix)

    def outer(side: StationEnd | None) -> End:
        return (side[1].node, "b") if side else (Node(NodeKind.BOUNDARY, entry.name or ""), "a")

    steps: list[Step] = []
    here = outer(start)
    for index, length in enumerate(lengths):
        there = outer(end) if index == len(lengths) - 1 else (joint(), "a")
        block_id = f"{track_id}:{index + 1}П"
        site.claim(block_id, at)
        step = site.line.plan.lay(here, there, block_id, length, entry.speed or site.speed)
        step.direction, step.reverse.direction = Direction.ODD, Direction.EVEN
        steps.append(step)
        here = there[0], "b"
        site.line.sections[block_id] = Section(
            id=block_id,
            name=f"{index + 1}П",
            station=None,
            post=post,
            length=length,
            km=_km(start, end, sum(lengths[:index]) + length / 2, sum(lengths)),
            line_track=track_id,
        )
    site.line.line_tracks[track_id] = track = LineTrack(
        id=track_id,
        name=name + (f", {'I' * int(suffix)}" if suffix else ""),
        station=None,
        post=post,
        start=start[0].id if start else None,
        end=end[0].id if end else None,
        blocks=tuple(step.section for step in steps),
        normal_direction=normal,
        reversible=True,
        boundary=None if start and end else entry.name,
        system=entry.system,
        neighbour=entry.neighbour,
        neighbour_line=entry.neighbour_line,
    )
    fit_line_track(entry, track, at, site)
    lay_gradients(entry, track, at, site)
    if normal is not Direction.EVEN:
        _place_signals(steps, track, at, site)
    if normal is not Direction.ODD:
        _place_signals([step.reverse for step in reversed(steps)], track, at, site)


def _place_signals(steps: list[Step], track: LineTrack, at: Place, site: Site) -> None:
    """Block signals are numbered back from the entry signal ahead."""
    odd = steps[0].direction is Direction.ODD
    names = [str(number) for number in range(1 if odd else 2, 2 * len(steps), 2)]
    if track.semi_automatic:
        names = (
            ["ПН" if odd else "ПЧ"] if track.receiver(steps[0].direction or Direction.ODD) else []
        )
    for name, step in zip(names, reversed(steps[:-1]), strict=False):
        signal_id = f"{track.id}:{name}"
        site.claim(signal_id, at)
        step.signal = site.line.signals[signal_id] = Signal(
            id=signal_id,
            name=name,
            station=None,
            post=track.post,
            role=SignalKind.BLOCK,
            shunting=False,
            direction=step.direction,
        )


def _block_lengths(
    entry: BlockLineEntry, start: StationEnd | None, end: StationEnd | None, at: Place, site: Site
) -> list[float]:
    if isinstance(entry.blocks, list):
        if entry.length and abs(entry.length - sum(entry.blocks)) > 1:
            cause = f"the blocks add up to {sum(entry.blocks):g} m, not {entry.length:g} m"
            site.faults.add((*at, "length"), cause)
        return entry.blocks
    if entry.length:
        total = entry.length
    elif start and end:
        total = abs(end[0].km - start[0].km) * 1000 - _to_axis(start[1]) - _to_axis(end[1])
    else:
        total = BOUNDARY_BLOCK * entry.blocks
    if total < SHORTEST_BLOCK * entry.blocks:
        cause = f"only {max(total, 0):.0f} m are left for {entry.blocks} blocks"
        site.faults.add(at, f"{cause}; check the stations' kilometres, or give a length")
    return [max(round(total / entry.blocks), SHORTEST_BLOCK)] * entry.blocks


def _km(start: StationEnd | None, end: StationEnd | None, at: float, total: float) -> float | None:
    if not (start and end):
        return None
    before, after = _to_axis(start[1]), _to_axis(end[1])
    share = (before + at) / (before + total + after)
    return round(start[0].km + share * (end[0].km - start[0].km), 3)


def _to_axis(end: OpenEnd) -> float:
    """Half the shortest way through the station from this end, to a line if there is one."""
    first = end.node.leaving.get("a")
    queue = [(first.length, first.index, first)] if first else []
    seen: set[Step] = set()
    furthest = 0.0
    while queue:
        distance, _, step = heappop(queue)
        onward = [turn.step for turn in step.turns if not turn.step.direction]
        if step.node.kind is NodeKind.JOINT and not onward:
            return distance / 2
        furthest = max(furthest, distance)
        for following in set(onward) - seen:
            seen.add(following)
            heappush(queue, (distance + following.length, following.index, following))
    return furthest / 2
