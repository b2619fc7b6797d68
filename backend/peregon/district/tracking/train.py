"""A train as the centre knows it."""

from dataclasses import asdict, dataclass, field
from typing import Any

from peregon.graph.events import Event
from peregon.graph.schedule import Run, Schedule
from peregon.graph.visit import Visit
from peregon.line.model import Line
from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.line.plan import Step
from peregon.protocol.papers.cards import Card
from peregon.protocol.papers.corrections import CorrectionView, Identity
from peregon.protocol.refusals import Refusal
from peregon.traction.performance import Performance, typical
from peregon.traction.stock import train_of


@dataclass(frozen=True, slots=True)
class Thread:
    """What is stored of a train. `tracking` is None once it has left."""

    id: str
    number: str
    category: Category
    provisional: bool
    run: str | None
    tracking: dict[str, Any] | None
    new_events: tuple[Event, ...] = ()
    card: Card | None = None
    corrections: tuple[CorrectionView, ...] = ()
    ended: float | None = None
    events: tuple[Event, ...] = ()  # as the store had them, where it was read with its events

    @property
    def identity(self) -> Identity:
        return Identity(
            number=self.number, category=self.category, provisional=self.provisional, run=self.run
        )


@dataclass(slots=True, eq=False)
class Train:
    id: str
    entrances: list[Step]  # how its head came into each section that it is on, tail first
    number: str = ""
    category: Category = Category.OTHER
    provisional: bool = True
    run: Run | None = None
    heading_known: bool = False
    direction: Direction | None = None
    seen_at: float = 0
    missing: bool = False
    gone: bool = False
    delay: int | None = None
    visit: Visit | None = None
    recorded: bool = False  # it has a thread on the graph
    marks: list[tuple[str, float, float]] = field(default_factory=list)  # section, time, metres
    new_events: list[Event] = field(default_factory=list)
    waiting: list[Refusal] = field(default_factory=list)
    card: Card | None = None
    corrections: tuple[CorrectionView, ...] = ()
    last_event: Event | None = None  # the last that the screens were told
    any_track_at: str | None = None  # a spoken report put it at this station, and named no track
    line: Line | None = None  # whose file may describe its category's train

    @property
    def identity(self) -> Identity:
        run = self.run.id if self.run else None
        return Identity(
            number=self.number, category=self.category, provisional=self.provisional, run=run
        )

    @property
    def sections(self) -> list[str]:
        return [step.section for step in self.entrances]

    @property
    def head(self) -> Step:
        return self.entrances[-1]

    @property
    def performance(self) -> Performance:
        length = self.card.get("length") if self.card else None
        if self.run and length is None:
            return self.run.performance
        return (
            train_of(self.category, self.line, length)
            if self.line
            else typical(self.category, length)
        )

    def room_needed(self, longest_booked: float) -> float:
        """Metres. A train that nobody has named or measured may be as long as any."""
        if not self.provisional or (self.card and self.card.get("length")):
            return self.performance.length
        freight = train_of(Category.FREIGHT, self.line) if self.line else typical(Category.FREIGHT)
        return max(longest_booked, freight.length)

    def take_thread(self, line: Line) -> Thread:
        """The record to store. Its new events are handed over once."""
        events, self.new_events = tuple(self.new_events), []
        tracking = {
            "entrances": [
                [step.section, line.plan.steps_in[step.section].index(step)]
                for step in self.entrances
            ],
            "heading_known": self.heading_known,
            "direction": self.direction,
            "seen_at": self.seen_at,
            "missing": self.missing,
            "delay": self.delay,
            "recorded": self.recorded,
            "any_track_at": self.any_track_at,
            "visit": self.visit and asdict(self.visit),
        }
        return Thread(
            self.id,
            **self.identity,
            tracking=None if self.gone else tracking,
            new_events=events,
            card=self.card,
            corrections=self.corrections,
        )

    @classmethod
    def from_thread(cls, thread: Thread, line: Line, schedule: Schedule) -> "Train":
        """It is missing until its post reports. It has no entrances if the line lost its place."""
        saved = thread.tracking or {}
        steps_in = line.plan.steps_in
        visit = saved["visit"]
        return cls(
            id=thread.id,
            line=line,
            entrances=[
                steps_in[section][index]
                for section, index in saved["entrances"]
                if index < len(steps_in.get(section, ()))
            ],
            number=thread.number,
            category=thread.category,
            provisional=thread.provisional,
            run=schedule.run(thread.run) if thread.run else None,
            heading_known=saved["heading_known"],
            direction=saved["direction"] and Direction(saved["direction"]),
            seen_at=saved["seen_at"],
            missing=True,
            delay=saved["delay"],
            recorded=saved["recorded"],
            card=thread.card,
            corrections=thread.corrections,
            any_track_at=saved.get("any_track_at"),
            visit=Visit(**visit) if visit and visit["track"] in line.sections else None,
        )
