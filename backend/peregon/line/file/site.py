"""What the builders of stations and block lines share while a line file is read."""

from dataclasses import dataclass, field

from peregon.line.file.faults import Faults
from peregon.line.file.tree import Place
from peregon.line.model import Line
from peregon.line.plan import Node


@dataclass
class OpenEnd:
    """A station's end that a block line must join, at port `b` of `node`."""

    node: Node
    place: Place
    joined: bool = False


@dataclass
class Site:
    line: Line
    faults: Faults
    speed: float
    ends: dict[str, OpenEnd] = field(default_factory=dict)  # by "station.end"
    places: dict[str, Place] = field(default_factory=dict)  # where each object is written

    def id_for(self, station: str, name: str) -> str:
        return name if self.line.signal_to_signal else f"{station}:{name}"

    def claim(self, object_id: str, place: Place) -> bool:
        """Reserve an id; a second claim is a fault."""
        if object_id in self.places:
            self.faults.add(place, f"'{object_id}' is already the name of another object")
            return False
        self.places[object_id] = place
        return True
