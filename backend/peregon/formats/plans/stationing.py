"""Shares the sections out among stations, and finds the tracks on which trains are timed."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count, pairwise
from statistics import median

from peregon.formats.plans.network import Leg, Network, Piece, Point
from peregon.formats.plans.survey import Place

STATION_GAP = 2000.0  # metres of plain track that part two stations
_SHORTEST_TRACK = 80.0


@dataclass(eq=False, slots=True)
class Yard:
    """A station to be."""

    place: Place | None = None
    core: set[int] = field(default_factory=set)  # the sections that it grows from
    km: float = 0
    receiving: list[int] = field(default_factory=list)


def find_stations(network: Network, sections: list[list[Piece]]) -> list[Yard]:
    """The station of each section."""
    survey = network.survey
    marked = {
        place: [network.piece_at(spot, f"station {place.name}") for spot in place.spots]
        for place in survey.places
        if place.spots
    }
    yards = _name_yards(_clusters(network), marked, network, sections)
    owners = _grow(yards, sections)
    for section in range(len(sections)):
        if section not in owners:  # a part that is joined to nothing, and has no switch
            yards.append(Yard(core={section}))
            owners = _grow(yards, sections)
    of_section = [owners[section] for section in range(len(sections))]
    stops = {network.piece_at(spot, "a platform").section for spot in survey.platforms}
    stops |= {piece.section for pieces in marked.values() for piece in pieces}
    _find_tracks(network, sections, of_section, stops)
    _measure(yards, sections, marked, network)
    if len(yards) == len(survey.places) == 1 and not marked:
        yards[0].place = survey.places[0]
    else:
        survey.left_out["stations that lie on no track"] += len(survey.places) - len(marked)
    if unnamed := sum(yard.place is None for yard in yards):
        survey.inferred.append(f"stations from groups of switches; give them names: {unnamed}")
    return of_section


def _clusters(network: Network) -> list[set[int]]:
    """The sections of junctions that lie close together."""
    near: dict[int, set[int]] = defaultdict(set)
    for leg in network.legs:
        if leg.origin.junction:
            way = list(leg.along())
            close = way[-1].to.junction and not _is_open_line(way)
            near[leg.piece.section] |= {way[-1].piece.section} if close else set()
    clusters: list[set[int]] = []
    for first in near:
        if not any(first in cluster for cluster in clusters):
            members = [first]
            for section in members:
                members += near[section].difference(members)
            clusters.append(set(members))
    return clusters


def _is_open_line(way: list[Leg]) -> bool:
    """A station track has one signal for each way; a line has a row of them."""
    metres = sum(leg.piece.length for leg in way)
    facing = [[leg.signal for leg in way], [leg.back.signal for leg in way]]
    in_a_row = max(sum(bool(signal and signal.main) for signal in row) for row in facing)
    return metres >= STATION_GAP or (metres >= STATION_GAP / 2 and in_a_row > 1)


def _name_yards(
    clusters: list[set[int]],
    marked: dict[Place, list[Piece]],
    network: Network,
    sections: list[list[Piece]],
) -> list[Yard]:
    """A cluster takes the nearest place; the two throats of a long station take the same one."""
    reach = {place: _within_gap(place, pieces) for place, pieces in marked.items()}
    named, yards = {place: Yard(place) for place in marked}, []
    for cluster in clusters:
        points = [x.origin for s in cluster for p in sections[s] for x in (p.up, p.up.back)]
        distances = {
            place: min(found)
            for place, metres in reach.items()
            if (found := [metres[point] for point in points if point.junction and point in metres])
        }
        if distances:
            named[min(distances, key=distances.__getitem__)].core |= cluster
        else:
            yards.append(Yard(core=cluster))
    taken = {section for cluster in clusters for section in cluster}
    for place, yard in sorted(named.items(), key=lambda item: not item[1].core):
        own = {piece.section for piece in marked[place]} - taken
        if yard.core or (own and not any(point.junction for point in reach[place])):
            yard.core |= own
            taken |= own
            yards.append(yard)
        else:
            network.survey.left_out[f"the place {place.name}, which lies within a station"] += 1
    return yards


def _within_gap(place: Place, pieces: list[Piece]) -> dict[Point, float]:
    found: dict[Point, float] = {}
    order = count()  # points cannot be compared
    queue = sorted(
        (abs(spot.at - end), next(order), point)
        for spot, piece in zip(place.spots, pieces, strict=True)
        for end, point in ((piece.start, piece.up.origin), (piece.end, piece.up.to))
    )
    while queue:
        metres, _, point = heappop(queue)
        if point not in found and metres < STATION_GAP:
            found[point] = metres
            for leg in point.legs.values():
                if leg.to not in found:
                    heappush(queue, (metres + leg.piece.length, next(order), leg.to))
    return found


def _grow(yards: list[Yard], sections: list[list[Piece]]) -> dict[int, Yard]:
    owners: dict[int, Yard] = {}
    queue = sorted((0.0, i, section) for i, yard in enumerate(yards) for section in yard.core)
    while queue:
        metres, index, section = heappop(queue)
        if section not in owners:
            owners[section] = yards[index]
            for piece in sections[section]:
                for leg in (*piece.up.origin.legs.values(), *piece.up.to.legs.values()):
                    if (other := leg.piece.section) not in owners:
                        further = 1 + metres + sum(p.length for p in sections[other])
                        heappush(queue, (further, index, other))
    return owners


def _find_tracks(
    network: Network, sections: list[list[Piece]], owners: list[Yard], stops: set[int]
) -> None:
    """One on each stretch in a station: at its platform, between its exits, or the longest."""
    with_switches = {leg.piece.section for leg in network.legs if leg.origin.junction}
    lengths = [sum(piece.length for piece in pieces) for pieces in sections]
    approaches: dict[Yard, list[int]] = defaultdict(list)
    for leg in network.legs:
        if leg.origin.kind == "plain":
            continue
        way = list(leg.along())
        plain = [s for s in dict.fromkeys(x.piece.section for x in way) if s not in with_switches]
        yard = owners[leg.piece.section]
        own = [section for section in plain if owners[section] is yard]
        if leg.origin.junction and own:
            approaches[yard].append(own[0])
        chosen = [section for section in plain if section in stops]
        if not chosen and own and own == plain and _is_a_track(way):
            exits = Counter(
                x.piece.section
                for one, two in pairwise(way)
                for x, signal in ((one, two.signal), (two, one.back.signal))
                if signal and signal.main
            )
            fit = [section for section in own if lengths[section] >= _SHORTEST_TRACK]
            chosen = sorted(fit, key=lambda s: (exits[s] == 2, lengths[s], s))[-1:]
        for section in chosen:
            if section not in owners[section].receiving:
                owners[section].receiving.append(section)
    for yard, near in approaches.items():
        yard.receiving = yard.receiving or list(dict.fromkeys(near))


def _is_a_track(way: list[Leg]) -> bool:
    """Rather than a link within a throat, or the line beyond the last switch."""
    ends = way[0].origin.kind, way[-1].to.kind
    signalled = any(s and s.main for leg in way for s in (leg.signal, leg.back.signal))
    short = sum(leg.piece.length for leg in way) < STATION_GAP
    return signalled and "boundary" not in ends and (short or ends == ("junction", "junction"))


def _measure(
    yards: list[Yard], sections: list[list[Piece]], marked: dict[Place, list[Piece]], net: Network
) -> None:
    given, measured = {}, {}
    for yard in yards:
        pieces = [p for section in yard.receiving or yard.core for p in sections[section]]
        pieces = marked[yard.place] if yard.place else pieces
        measured[yard] = median((p.up.origin.metres + p.up.to.metres) / 2000 for p in pieces)
        posted = [km for p in pieces if (km := p.track.km_at((p.start + p.end) / 2)) is not None]
        if yard.place and yard.place.km is not None:
            given[yard] = yard.place.km
        elif posted:
            given[yard] = median(posted)
    if len(given) < len(yards):
        net.survey.inferred.append("kilometres, measured along the track from its first end")
    for yard in yards:
        yard.km = round(given[yard] if len(given) == len(yards) else measured[yard], 3)
