"""The journal's sentences as a spreadsheet."""

from collections.abc import Iterable
from datetime import datetime

from peregon.district.chronicle.narrator import JournalRecord
from peregon.district.chronicle.phrase import TOPICS, Names
from peregon.formats.sheets import Cell, Sheet, write_csv, write_xlsx
from peregon.line.model import Line

_WORDS = (
    ("Journal", "Time", "Kind", "Stations", "Event", "Author", "Record", "UTC"),
    ("Журнал", "Время", "Вид", "Станции", "Событие", "Автор", "Запись", "UTC"),
)


def journal_file(records: Iterable[JournalRecord], line: Line, ending: str, language: str) -> bytes:
    side, names = int(language == "ru"), Names(line)

    def row(record: JournalRecord) -> list[Cell]:
        return [
            datetime.fromisoformat(record["time"]).astimezone(line.zone),
            ", ".join(TOPICS[topic][side] for topic in record["kinds"]),
            names.at(record["stations"]).name,
            record["message_ru"] if side else record["message"],
            record["author"],
            record["id"],
            record["time"],
        ]

    title, *header = _WORDS[side]
    sheet = Sheet(title, header, map(row, records))
    return write_csv(sheet) if ending == "csv" else write_xlsx([sheet])
