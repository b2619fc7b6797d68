"""How much a timetable may hold. docs/timetable-files.md states the same figures."""

from peregon.graph.timetable import TimetableError

MIB = 2**20

MAX_UPLOAD_BYTES = 32 * MIB
MAX_UNPACKED_BYTES = 128 * MIB
MAX_MEMBERS = 2_000
MAX_PACKING = 200  # real timetables pack 5 to 30 times
MAX_ROWS = 1_100_000
MAX_CELLS = 5_000_000
MAX_XML_TAGS = 6_000_000
MAX_STOPS = 1_000_000
MAX_CELL_LETTERS = 1_000


class Budget:
    """Counts what a file holds, and refuses it as soon as there is too much."""

    def __init__(self, limit: int, what: str) -> None:
        self._left = limit
        self._refusal = f"the file has more than {limit:,} {what}"

    def spend(self, amount: int) -> None:
        self._left -= amount
        if self._left < 0:
            raise TimetableError([self._refusal])
