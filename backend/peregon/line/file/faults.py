"""What is wrong with a line file, and where."""

from dataclasses import dataclass

from peregon.errors import Explained
from peregon.line.file.tree import Place, line_of


@dataclass(frozen=True, order=True)
class Fault:
    line: int
    cause: str


class LineFileError(Explained):
    def __init__(self, name: str, faults: list[Fault]) -> None:
        self.faults = sorted(set(faults))
        super().__init__("\n".join(f"{name}:{f.line}: {f.cause}" for f in self.faults))


class Faults:
    """Collects faults, so that one reading lists them all."""

    def __init__(self, tree: object) -> None:
        self._tree = tree
        self.found: list[Fault] = []

    def add(self, place: Place, cause: str) -> None:
        self.found.append(Fault(line_of(self._tree, place), cause))
