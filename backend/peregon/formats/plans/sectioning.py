"""Stands each signal at a joint, and divides the track into sections."""

from collections import Counter
from dataclasses import replace

from peregon.formats.plans.network import Leg, Network, Piece, Point
from peregon.formats.plans.survey import SIGNAL_TO_JOINT, NamedSection, Signal, Spot

_ONE_JOINT = 0.5  # metres
_ONE_MAST = 5.0
_SWITCH_TO_JOINT = 30.0
_LEAST_APPROACH = 300.0  # in front of a signal at the boundary, so that a train can stop


def divide(network: Network) -> list[list[Piece]]:
    """The pieces of each section. A piece's `section` is its place in this list."""
    survey = network.survey
    _merge_joints(network)
    _find_bounded(network)
    by_rank = sorted(network.signals, key=lambda placed: not placed[0].main)
    added = sum(_stand(signal, point.legs[port], network) for signal, point, port in by_rank)
    if not survey.joints:
        _fence_switches(network.pieces, network)
        survey.inferred.append(
            "sections: the file has no detectors, so joints were put at "
            "every signal and round every switch"
        )
    elif added:
        survey.inferred.append(f"joints at signals that have no detector near: {added}")
    sections = _gather(network)
    while bypassed := {
        leg.piece.section: leg
        for leg in network.legs
        if leg.signal and _behind(leg).piece.section == leg.piece.section
    }:
        for section, leg in bypassed.items():
            survey.inferred.append(f"joints that part the track on both sides of {_name(leg)}")
            if not _fence_switches(sections[section], network):
                longest = max(sections[section], key=lambda piece: piece.length)
                network.split(longest.up, longest.length / 2).is_joint = True
        sections = _gather(network)
    _lengthen_approaches(network)
    return sections


def _merge_joints(network: Network) -> None:
    """Files mark one joint twice: on both tracks that end there, or by two kinds of detector."""
    for first in network.legs:
        metres = 0.0
        for leg in first.along() if first.origin.is_joint else ():
            metres += leg.piece.length
            if metres >= _ONE_JOINT or leg.to is first.origin:
                break
            leg.to.is_joint = False


def _find_bounded(network: Network) -> None:
    """Before signals add joints, while the sections are still the source's."""
    sections, survey = _gather(network), network.survey
    for given in survey.bounded:
        touched = Counter(
            section
            for bound in given.bounds
            for section in {piece.section for piece in network.pieces_at(bound, given.id)}
        )
        best = [section for section, count in touched.items() if count == len(given.bounds)]
        if len(given.bounds) == 1:  # it runs on to the end of the track
            ends = ("buffer", "boundary")
            best = [s for s in best if any(_ends_at(piece, ends) for piece in sections[s])]
        if len(best) == 1 or (best and len(given.bounds) > 1):
            pieces = min((sections[s] for s in best), key=lambda x: sum(p.length for p in x))
            piece = max(pieces, key=lambda p: (p.length > 0, _ends_at(p, ("junction",)), p.length))
            spot = Spot(piece.track.id, (piece.start + piece.end) / 2)
            if spot.track in survey.tracks:
                survey.sections.append(NamedSection(given.id, given.name, spot))
                continue
        survey.left_out[f"the id of section {given.id}, whose bounds enclose no one section"] += 1


def _ends_at(piece: Piece, kinds: tuple[str, ...]) -> bool:
    return piece.up.origin.kind in kinds or piece.up.to.kind in kinds


def _name(leg: Leg) -> str:
    return f"signal {leg.signal.id}" if leg.signal else ""


def _behind(leg: Leg) -> Leg:
    """The leg that leaves a plain point the other way."""
    return leg.origin.legs["a" if leg.port == "b" else "b"]


def _stand(signal: Signal, leg: Leg, network: Network) -> bool:
    """True if it needed a joint of its own."""
    near = [(0.0, leg)] if leg.origin.is_joint else []
    for first, ahead in ((leg, True), (_behind(leg), False)):
        metres = 0.0
        for passed in first.along():
            metres += passed.piece.length
            if metres > SIGNAL_TO_JOINT or not passed.onward:
                break
            if passed.to.is_joint:
                near.append((metres, passed.onward if ahead else passed.back))
    _, chosen = min(near, key=lambda found: found[0], default=(0, leg))
    if chosen.signal and not signal.main and _shares_mast(signal, chosen.signal, network):
        chosen.signal = replace(chosen.signal, shunting=True)
        network.survey.left_out["shunting signals on another's mast, kept as its aspect"] += 1
        return False
    if chosen.signal:
        chosen = leg  # every signal has a point of its own
        if chosen.signal:
            chosen = network.split(leg, min(1, leg.piece.length / 2)).legs[leg.port]
    needed = not chosen.origin.is_joint
    chosen.signal, chosen.origin.is_joint = signal, True
    return needed


def _shares_mast(shunting: Signal, other: Signal, network: Network) -> bool:
    """One that a route of the file names stays a signal of its own."""
    one, two = shunting.spot, other.spot
    named = any(shunting.id in (route.start, route.end) for route in network.survey.routes)
    return not named and (one.track != two.track or abs(one.at - two.at) <= _ONE_MAST)


def _fence_switches(pieces: list[Piece], network: Network) -> bool:
    """Puts a joint near every junction on these pieces. False if each had its joints."""
    points = (leg.origin for piece in pieces for leg in (piece.up, piece.up.back))
    junctions = [point for point in dict.fromkeys(points) if point.junction]
    added = [_fence(point, port, network) for point in junctions for port in list(point.legs)]
    return any(added)


def _fence(junction: Point, port: str, network: Network) -> bool:
    legs, metres = list(junction.legs[port].along()), 0.0
    for leg in legs:
        metres += leg.piece.length
        if leg.to.is_joint and metres <= 2 * _SWITCH_TO_JOINT:
            return False
    left = min(_SWITCH_TO_JOINT, metres / 2)
    for leg in legs:
        if left <= leg.piece.length or leg is legs[-1]:
            network.split(leg, min(left, leg.piece.length)).is_joint = True
            break
        left -= leg.piece.length
    return True


def _gather(network: Network) -> list[list[Piece]]:
    for piece in network.pieces:
        piece.section = -1
    sections: list[list[Piece]] = []
    for first in network.pieces:
        if first.section < 0:
            first.section = len(sections)
            sections.append(members := [first])
            for piece in members:
                for point in (piece.up.origin, piece.up.to):
                    for leg in () if point.is_joint else point.legs.values():
                        if leg.piece.section < 0:
                            leg.piece.section = first.section
                            members.append(leg.piece)
    return sections


def _lengthen_approaches(network: Network) -> None:
    for point in network.points:
        if point.kind == "boundary":
            first, metres = point.legs["a"], 0.0
            for leg in first.along():
                if leg.signal and leg.signal.main and metres < _LEAST_APPROACH:
                    if first is first.piece.up:
                        first.piece.start -= _LEAST_APPROACH - metres
                    else:
                        first.piece.end += _LEAST_APPROACH - metres
                    note = f"an approach of {_LEAST_APPROACH:g} m from the boundary to {_name(leg)}"
                    network.survey.inferred.append(note)
                    break
                metres += leg.piece.length
