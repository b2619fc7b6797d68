"""Everything that a rule may look at, and the proofs that several rules share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from peregon.interlocking.picture import Occupancy, Picture
from peregon.interlocking.standing import Claim, StandingRoutes
from peregon.line.model import Line
from peregon.line.routes.route import Route
from peregon.protocol.commands import CallingOn, FieldCommand, SetRoute
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.state import BlockView

Refusals = Iterator[Refusal]


@dataclass
class Situation:
    line: Line
    picture: Picture
    standing: StandingRoutes
    # Commands in flight: by the route, signal, switch or line track that they name, then by id.
    in_flight: dict[str, dict[str, FieldCommand]] = field(default_factory=dict)
    blocks: dict[str, BlockView] = field(default_factory=dict)
    closed: dict[str, str] = field(default_factory=dict)  # sections and line tracks, and why
    closing: dict[str, float] = field(default_factory=dict)  # when each is next booked to close
    # The number of an identified train on a section.
    train_on: Callable[[str], str | None] = lambda _: None

    @classmethod
    def unknown(cls, line: Line) -> "Situation":
        picture = Picture(line)
        return cls(line, picture, StandingRoutes(line, picture))

    def commands_for(self, subject: str) -> list[FieldCommand]:
        return list(self.in_flight.get(subject, {}).values())

    def being_set(self, station: str) -> Iterator[Route]:
        for subject, commands in self.in_flight.items():
            route = self.line.routes.get(subject)
            if (
                route
                and route.station in self.line.area_of.get(station, ())
                and any(isinstance(command, SetRoute | CallingOn) for command in commands.values())
            ):
                yield route

    def claims(self, station: str) -> Iterator[Claim]:
        """The routes that stand, or may stand, in the field."""
        yield from self.standing.at[station].values()
        yield from self.standing.presumed(station)

    def prove_free(self, section: str, reason: Reason = Reason.SECTION_OCCUPIED) -> Refusals:
        match self.picture.occupancy(section):
            case Occupancy.OCCUPIED:
                yield Refusal(reason, section)
            case Occupancy.JUST_FREED:
                yield Refusal(Reason.SECTION_JUST_FREED, section)
            case Occupancy.UNKNOWN:
                yield Refusal(Reason.STATE_UNKNOWN, section)

    def all_in_flight(self) -> Iterator[FieldCommand]:
        for commands in self.in_flight.values():
            yield from commands.values()

    def prove_unblocked(self, object_id: str) -> Refusals:
        if block := self.blocks.get(object_id):
            yield Refusal(Reason.BLOCKED, object_id, detail=block["reason"])
        if (why := self.closed.get(object_id)) is not None:
            yield Refusal(Reason.CLOSED, object_id, detail=why and f" ({why})")

    def signalled_over(self, object_id: str) -> Iterator[Route]:
        """The routes over an object whose signal is open, or may open with no further command."""
        picture = self.picture
        for station in self.line.stations_beside(object_id):
            standing = (claim.route for claim in self.standing.at[station].values())
            live = [
                r for r in standing if picture.is_open(r.start) or picture.flag(r.start, "fleeting")
            ]
            for route in (*live, *self.being_set(station)):
                if object_id in self.line.objects_of(route):
                    yield route

    def prove_not(self, object_id: str, flag: str, reason: Reason) -> Refusals:
        raised = self.picture.flag(object_id, flag)
        if raised is not False:
            yield Refusal(reason if raised else Reason.STATE_UNKNOWN, object_id)
