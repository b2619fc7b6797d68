"""A train of a table, while its cells are being read."""

import re
from dataclasses import dataclass, field

from peregon.formats.timetable.days import Mark, read_days
from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.headings import Heading
from peregon.graph.timetable import Days, Stop, TimetableTrain

BLANK = {"", "-", "–", "—"}


@dataclass(slots=True)
class Draft:
    headings: tuple[Heading, ...]
    place: str
    findings: Findings
    legend: dict[str, str] = field(default_factory=dict)  # what footnotes say of marks such as *
    days: Days | None = None
    length: float | None = None
    remarks: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for heading in self.headings:
            if heading.mark:
                self._check_season(heading.mark, heading.remark, self.place)
            elif heading.remark:
                self.note(heading.remark, self.place)

    @property
    def number(self) -> str:
        return self.headings[0].number

    def note(self, text: str, place: str, is_days: bool = False) -> None:
        """Takes words about the train as its running days where they are that, else as a remark."""
        if text in BLANK:
            return
        explained = self.legend.get(text)
        mark = (explained and read_days(explained)) or read_days(text, is_days)
        text = f"{text}: {explained}" if explained else text
        if mark and self.days in (None, mark.days):
            self.days = mark.days
            self._check_season(mark, text, place)
            if mark.whole:
                return
        elif mark:
            self.findings.warn(place, f"{quote(text)} is not used: other running days come first")
        elif is_days or _speaks_of_days(text):
            self.findings.warn(
                place, f"{quote(text)} is not understood as running days, so it is only a remark"
            )
        self.remarks[text] = None

    def measure(self, text: str) -> None:
        """Raises ValueError."""
        if text in BLANK:
            return
        metres = re.fullmatch(r"(\d[\d ]*(?:[.,]\d\d?)?) ?[mм]?", text)
        length = float(metres[1].replace(" ", "").replace(",", ".")) if metres else 0
        if not 10 <= length <= 5000:
            raise ValueError(f"the length {quote(text)} must be 10 to 5000 metres")
        self.length = length

    def trains(self, stops: tuple[Stop, ...], usual: Days | None) -> list[TimetableTrain]:
        return [
            TimetableTrain(
                heading.number,
                stops,
                self.length,
                heading.mark.days if heading.mark else self.days or usual or Days(),
                (*([heading.remark] if heading.mark and heading.remark else []), *self.remarks),
            )
            for heading in self.headings
        ]

    def _check_season(self, mark: Mark, text: str, place: str) -> None:
        if not mark.whole:
            self.findings.warn(
                place, f"{quote(text)} gives no dates for the season, so its days hold all year"
            )


def _speaks_of_days(text: str) -> bool:
    words = re.findall(r"[^\W\d]{2,}", text)
    return bool(re.search(r"^\*+$|\d\.\d\d|\d{3}", text)) or any(map(read_days, words))
