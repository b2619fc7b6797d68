"""Every calculation. Its command, its REST route and its form all follow from its entry here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from peregon.engineering.inputs import Inputs, is_blank
from peregon.engineering.quantities import Impossible
from peregon.engineering.sheet import Sheet, Text
from peregon.line.model import Line

if TYPE_CHECKING:
    from peregon.engineering.workload_record import Record
    from peregon.graph.schedule import Schedule

# Each module has a `CALCULATION`, and is imported only when that is wanted.
_MODULES = {
    "curve": "curves",
    "blocks": "blocks",
    "crossing": "crossing",
    "intervals": "intervals",
    "capacity": "capacity",
    "timetable": "violations",
    "workload": "workload",
}
NAMES = tuple(_MODULES)

Given = TypeVar("Given", bound=Inputs)


@dataclass(frozen=True)
class Sources:
    """What a calculation may draw on besides its inputs."""

    line: Line | None = None
    schedule: "Schedule | None" = None  # the calculation's own, so it may be read in any thread
    now: float = 0.0
    journal: "Callable[[float, float], Record] | None" = None  # what happened between two times

    def the_line(self) -> Line:
        if self.line is None:
            raise Impossible(None, Text("This needs a line file", "Нужен файл участка"))
        return self.line

    def the_schedule(self) -> "Schedule":
        self.the_line()
        if self.schedule is None or not any(version.paths for version in self.schedule.versions):
            raise Impossible(None, Text("The line has no timetable", "У участка нет расписания"))
        return self.schedule


@dataclass(frozen=True)
class Calculation(Generic[Given]):
    title: Text
    summary: Text  # one sentence
    inputs: type[Given]
    calculate: Callable[[Given, Sources], Sheet]
    line: Literal["optional", "required"] = "optional"
    needs: Sequence[Literal["timetable", "journal"]] = ()  # loaded only for those that ask
    # What the line gives for inputs that are left out. The form opens with these.
    prefill: Callable[[Line], Mapping[str, object]] = lambda line: {}

    def read(self, given: Mapping[str, object], line: Line | None = None) -> Given:
        typed = {name: value for name, value in given.items() if not is_blank(value)}
        return self.inputs.read({**(self.prefill(line) if line else {}), **typed}, line)

    def run(self, given: Mapping[str, object], sources: Sources | None = None) -> Sheet:
        """Raises Impossible for what cannot be calculated."""
        sources = sources or Sources()
        if self.line == "required":
            sources.the_line()
        return self.calculate(self.read(given, sources.line), sources)


def calculation(name: str) -> Calculation[Any]:
    found: Calculation[Any] = import_module(f"peregon.engineering.{_MODULES[name]}").CALCULATION
    return found
