"""What comes out of a district for one input."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from peregon.district.tracking.train import Thread
from peregon.graph.events import Event
from peregon.protocol.frames import Telecontrol
from peregon.protocol.state import Changes, CommandView


@dataclass(frozen=True, slots=True)
class Entry:
    """One line of the journal. `author` is a user, a token or, for the centre itself, None."""

    kind: str
    author: str | None
    body: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Paper:
    """A record that is looked up by its period. It replaces the one with its kind and id."""

    kind: str
    id: str
    start: float
    end: float | None  # None while it is open
    record: Mapping[str, Any]


@dataclass(slots=True)
class Outcome:
    time: float
    entries: list[Entry] = field(default_factory=list)
    changes: Changes | None = None
    telecontrols: list[tuple[str, Telecontrol]] = field(default_factory=list)  # with their posts
    commands: list[CommandView] = field(default_factory=list)
    threads: list[Thread] = field(default_factory=list)
    measurements: list[tuple[str, str, float]] = field(default_factory=list)  # object, name, value
    memory: dict[str, Any] | None = None  # what a restart needs beyond the state, when it changed
    wants_refresh: bool = False
    papers: list[Paper] = field(default_factory=list)
    struck: list[Event] = field(default_factory=list)  # stored events that a correction replaces
