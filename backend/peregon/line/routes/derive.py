"""From a signal's paths to its rows of the route table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from peregon.line.model import Line
from peregon.line.objects import Position, Signal, SignalKind
from peregon.line.plan import NodeKind, Step
from peregon.line.routes.flank import GuardRule, protecting_switches, switches_in_track
from peregon.line.routes.paths import (
    Path,
    end_of_main_route,
    end_of_shunting_route,
    end_of_train_route,
    leaves_station,
    paths_from,
)
from peregon.line.routes.route import Fouling, Route, RouteKind


def train_routes(signal: Signal, line: Line, rules: Sequence[GuardRule]) -> Iterator[Route]:
    if not signal.governs_trains:
        return
    is_main = signal.role is SignalKind.MAIN
    judge = end_of_main_route if is_main else end_of_train_route
    by_end = defaultdict(list)
    for path in paths_from(line.plan.before_signal[signal.id], judge):
        if not leaves_station(path.last):
            ahead = path.last.signal if is_main else None
            by_end[ahead.id if ahead else path.last.section].append(path)
        elif _line_accepts(_first_block(path), line):
            by_end[_first_block(path).section].append(path)
    for end, alternatives in by_end.items():
        for rank, path in enumerate(sorted(alternatives, key=lambda path: path.cost)):
            kind = _train_kind(signal, path, line)
            onto_track = (
                path.last.section in line.receiving if is_main else kind is not RouteKind.DEPARTURE
            )
            yield _route(signal, path, kind, end, rank, onto_track, line, rules)


def shunting_routes(
    signal: Signal, line: Line, rules: Sequence[GuardRule], tracks: set[str]
) -> Iterator[Route]:
    if not signal.shunting:
        return
    by_end = defaultdict(list)
    for path in paths_from(line.plan.before_signal[signal.id], end_of_shunting_route):
        ahead = path.last.signal
        up_to_signal = ahead and (line.signal_to_signal or path.last.section not in tracks)
        by_end[ahead.id if ahead and up_to_signal else path.last.section].append(path)
    for end, alternatives in by_end.items():
        for rank, path in enumerate(sorted(alternatives, key=lambda path: path.cost)):
            yield _route(
                signal,
                path,
                RouteKind.SHUNTING,
                end,
                rank,
                path.last.section in tracks,
                line,
                rules,
            )


def _first_block(path: Path) -> Step:
    return path.last.turns[0].step


def _line_accepts(block: Step, line: Line) -> bool:
    track = line.line_tracks[line.sections[block.section].line_track or ""]
    return track.reversible or track.normal_direction is block.direction


def _train_kind(signal: Signal, path: Path, line: Line) -> RouteKind:
    if leaves_station(path.last):
        return RouteKind.DEPARTURE
    if signal.role is SignalKind.MAIN:
        if not line.receiving.isdisjoint(path.sections):
            return RouteKind.RECEPTION
        from_track = line.plan.before_signal[signal.id].section in line.receiving
        leaves = from_track or path.last.node.kind is NodeKind.BOUNDARY
        return RouteKind.DEPARTURE if leaves else RouteKind.TRANSFER
    return RouteKind.RECEPTION if signal.role is SignalKind.ENTRY else RouteKind.TRANSFER


def _route(
    signal: Signal,
    path: Path,
    kind: RouteKind,
    end: str,
    rank: int,
    onto_track: bool,
    line: Line,
    rules: Sequence[GuardRule],
) -> Route:
    before = line.plan.before_signal[signal.id]
    flank, held_by, fouling = _guards(before, path, rules)
    if kind in (RouteKind.DEPARTURE, RouteKind.TRANSFER):
        for switch, position in switches_in_track(before).items():
            if switch not in held_by:
                flank[switch], held_by[switch] = position, {path.sections[0]}
    onto_line = kind is RouteKind.DEPARTURE and leaves_station(path.last)
    ahead = _first_block(path) if onto_line else path.last
    opposing = ahead.reverse.signal
    buttons = [end, *(s.id for s in (opposing, path.last.signal) if s)]
    if onto_line:
        end_name = (opposing or line.sections[path.last.section]).name
    else:
        end_name = (line.signals.get(end) or line.sections[end]).name
        buttons.append(path.last.section)
    # An exit signal can have a train route and a shunting route to the same place.
    mark = "м" if kind is RouteKind.SHUNTING and signal.governs_trains else ""
    variant = f"~{rank + 1}" if rank else ""
    route = Route(
        id=f"{signal.id}{mark}-{end_name}{variant}",
        name=f"{signal.name} → {end_name}",
        station=signal.station or "",
        kind=kind,
        variant=rank > 0,
        start=signal.id,
        end=end,
        buttons=tuple(dict.fromkeys(buttons)),
        steps=tuple(turn.step for turn in path.turns),
        sections=path.sections,
        switches=path.switches,
        flank=flank,
        held_by={switch: frozenset(sections) for switch, sections in held_by.items()},
        fouling=fouling,
        approach=before.section,
        next_signal=ahead.signal.id if ahead.signal else None,
        diverging_speed=min((t.way.speed for t in path.turns if t.way.diverging), default=None),
        ends_on_track=onto_track,
        may_end_occupied=(
            kind is RouteKind.SHUNTING and not line.sections[path.last.section].has_switches
        ),
    )
    if onto_line:
        _lead_onto_line(route, ahead, line)
    return route


def _lead_onto_line(route: Route, block: Step, line: Line) -> None:
    track = line.line_tracks[line.sections[block.section].line_track or ""]
    assert block.direction
    wrong_line = track.normal_direction is block.direction.opposite
    route.line_track, route.direction = track.id, block.direction
    count = None if track.semi_automatic else 2 if wrong_line else 1
    route.blocks_to_prove_free = track.blocks_towards(block.direction)[:count]
    route.buttons += (track.id,)


def _guards(
    before: Step, path: Path, rules: Sequence[GuardRule]
) -> tuple[dict[str, Position], dict[str, set[str]], tuple[Fouling, ...]]:
    """The flank switches, the sections that hold each switch, and the fouling sections."""
    flank: dict[str, Position] = {}
    held_by: dict[str, set[str]] = defaultdict(set)
    fouling: dict[str, Fouling] = {}
    node = before.node
    for step, way in path.turns:
        if node.kind is NodeKind.JOINT:
            node = step.node
            continue
        wanted = dict.fromkeys(protecting_switches(node, way), Position.PLUS)
        for rule in rules:
            if way.needs.get(rule.switch) is not rule.position:
                continue
            if rule.lock:
                wanted[rule.lock[0]] = rule.lock[1]
            if rule.free and rule.free not in path.sections:
                fouling.setdefault(rule.free, Fouling(rule.free, step.section, rule.unless))
        for switch in way.needs:
            held_by[switch].add(step.section)
        for switch, position in wanted.items():
            if switch not in path.switches:
                flank.setdefault(switch, position)
            if position is (path.switches.get(switch) or flank[switch]):
                held_by[switch].add(step.section)
        node = step.node
    return flank, held_by, tuple(fouling.values())
