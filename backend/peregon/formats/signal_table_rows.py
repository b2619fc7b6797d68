"""Reads a signal table's rows. Each fault names its row and column."""

import re
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches

from peregon.formats.timetable.findings import Findings, quote
from peregon.formats.timetable.sheet import Row, Sheet
from peregon.line.model import Line
from peregon.line.names import NameNotFound, find, fold
from peregon.line.text import UnreadableFile
from peregon.protocol.signals.buttons import Buttons
from peregon.protocol.signals.meanings import ANSWERED, READINGS, VERDICT, telesignal_words
from peregon.protocol.signals.table import GROUP, POST, Bit, Register, Sense, SignalTable

COLUMNS = {
    "post": ("Post", "Пост"),
    "table": ("Table", "Таблица"),
    "group": ("Group", "Группа"),
    "bit": ("Bit", "Бит", "Разряд", "Импульс"),
    "register": ("Register", "Регистр"),
    "name": ("Name", "Имя", "Наименование", "Обозначение"),
    "object": ("Object", "Объект"),
    "meaning": ("Meaning", "Значение", "Смысл"),
    "inverted": ("Inverted", "Inversion", "Инверсия"),
    "scale": ("Scale", "Масштаб", "Множитель"),
}
_HEADINGS = {fold(name): column for column, names in COLUMNS.items() for name in names}
# A mistyped `Inverted` must not quietly turn bits over, so that column is never optional.
_NEEDED = ("table", "group", "bit", "object", "meaning", "inverted")
_PARTS = {
    fold(name): names[0]
    for names in (("ТС", "TS", "telesignal"), ("ТУ", "TU", "telecontrol"), ("ТИ", "TI", "register"))
    for name in names
}
_YES = frozenset(map(fold, ("yes", "y", "true", "1", "1.0", "x", "+", "да", "истина")))
_NO = frozenset(map(fold, ("", "no", "n", "false", "0", "0.0", "-", "—", "нет", "ложь")))
_LAST_GROUP = 4095  # a packet has twelve bits for it
_LAST_REGISTER = 10_000


class _BadCell(Exception):
    def __init__(self, column: str, cause: str) -> None:
        self.column, self.cause = column, cause


def is_header(cells: Sequence[str]) -> bool:
    return len({_HEADINGS.get(fold(cell)) for cell in cells} - {None}) >= 3


def read_rows(sheets: list[Sheet], line: Line, post: str, findings: Findings) -> SignalTable:
    reader = _Reader(line, post)
    for sheet, columns, row in _body(sheets, findings):
        cells = {column: row.at(columns[column]) if column in columns else "" for column in COLUMNS}
        try:
            reader.take(cells, sheet.place(row.number))
        except _BadCell as bad:
            findings.fault(sheet.place(row.number, columns.get(bad.column)), bad.cause)
    findings.raise_faults()
    signals, buttons = (sorted(reader.bits[part], key=lambda b: b.index) for part in ("ТС", "ТУ"))
    registers = sorted(reader.registers, key=lambda register: register.number)
    table = SignalTable(post, tuple(signals), tuple(buttons), tuple(registers))
    if not signals:
        findings.fault("", f"there is no ТС row for post {post}")
    if (ANSWERED in table.own_registers) != (VERDICT in table.own_registers):
        findings.fault("", f"post {post} needs both `{ANSWERED}` and `{VERDICT}`, or neither")
    return table


def _body(sheets: list[Sheet], findings: Findings) -> Iterator[tuple[Sheet, dict[str, int], Row]]:
    headed = [sheet for sheet in sheets if any(is_header(row.cells) for row in sheet.rows)]
    if not headed:
        names = ", ".join(COLUMNS[column][0] for column in _NEEDED)
        raise UnreadableFile(f"no row holds the headings {names}")
    for sheet in sheets:
        if sheet not in headed:
            findings.warn("", f"sheet '{sheet.name}' has no headings, and is not used")
        columns: dict[str, int] = {}
        for row in sheet.rows:
            if is_header(row.cells):
                columns = _columns(sheet, row, findings)
            elif columns and not (len(set(row.cells) - {""}) == 1 and row.cells[0]):  # a title
                yield sheet, columns, row


def _columns(sheet: Sheet, row: Row, findings: Findings) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, cell in row.filled():
        if (column := _HEADINGS.get(fold(cell))) and columns.setdefault(column, index) != index:
            findings.fault(
                sheet.place(row.number, index), f"a second column is headed {quote(cell)}"
            )
    if lacking := [COLUMNS[column][0] for column in _NEEDED if column not in columns]:
        findings.fault(sheet.place(row.number), f"there is no column {', '.join(lacking)}")
    return {} if lacking else columns


class _Reader:
    def __init__(self, line: Line, post: str) -> None:
        self._line, self._post = line, post
        kinds = {POST: "post"} | {i: line.objects[i].kind for i in line.posts[post]}
        # In each part, the words that each object may have.
        self._words: dict[str, dict[str, list[str]]] = {
            "ТС": {i: telesignal_words(kind) for i, kind in kinds.items()},
            "ТУ": {i: [] for i in kinds},
            "ТИ": {i: list(READINGS.get(kind, ())) for i, kind in kinds.items()},
        }
        for object_id, word in Buttons(line, post).senses:
            self._words["ТУ"].setdefault(object_id, []).append(word)
        self._taken: dict[tuple[str, object], str] = {}
        self.bits: dict[str, list[Bit]] = {"ТС": [], "ТУ": []}
        self.registers: list[Register] = []

    def take(self, cells: dict[str, str], place: str) -> None:
        if cells["post"] and _found(cells["post"], self._line.posts, "post", "post") != self._post:
            return
        if not cells["object"] and not cells["meaning"]:
            return  # a spare bit, or one that the centre has no use for
        if (part := _PARTS.get(fold(cells["table"]))) is None:
            raise _BadCell("table", f"the table is ТС, ТУ or ТИ, not {quote(cells['table'])}")
        sense = self._sense(cells, self._words[part])
        inverted = _inverted(cells["inverted"])
        if inverted and part != "ТС":
            raise _BadCell("inverted", "only a telesignal can be inverted")
        if part == "ТИ":
            number = _whole(cells, "register", _LAST_REGISTER)
            self._claim(part, number, place, "register", f"register {number}")
            name = cells["name"] or f"#{number}"
            self.registers.append(Register(number, name, *sense, _scale(cells["scale"])))
        else:
            group, bit = _whole(cells, "group", _LAST_GROUP), _whole(cells, "bit", GROUP)
            self._claim(part, (group, bit), place, "bit", f"{part} group {group}, bit {bit}")
            name = cells["name"] or f"{group}.{bit}"
            self.bits[part].append(Bit(group, bit, name, *sense, inverted))
        self._claim(
            part, sense, place, "meaning", f"`{sense.meaning}` of {sense.object or 'the post'}"
        )

    def _claim(self, part: str, key: object, place: str, column: str, what: str) -> None:
        if (first := self._taken.setdefault((part, key), place)) != place:
            raise _BadCell(column, f"{what} is already in {first}")

    def _sense(self, cells: dict[str, str], words: dict[str, list[str]]) -> Sense:
        word = re.sub(r"[\s-]+", "_", cells["meaning"].lower())
        object_id = self._object(cells["object"], word, words)
        if word in words[object_id]:
            return Sense(object_id, word)
        if object_id == POST and any(word in known for known in words.values()):
            raise _BadCell("object", f"`{word}` needs an object")
        close = get_close_matches(word, words[object_id], n=1)
        hint = (
            f"did you mean '{close[0]}'?"
            if close
            else f"it has {', '.join(words[object_id]) or 'none'}"
        )
        whose = object_id or "the post itself"
        raise _BadCell("meaning", f"{whose} has no meaning {quote(word)} in this table; {hint}")

    def _object(self, typed: str, word: str, words: dict[str, list[str]]) -> str:
        """By its id, or by a name that only one object with such a word has."""
        if typed in words:
            return typed
        if thing := self._line.objects.get(typed):
            raise _BadCell("object", f"'{typed}' belongs to post '{thing.post}'")
        wanted = fold(typed)
        named = [i for i in words if word in words[i] and fold(i.split(":", 1)[-1]) == wanted]
        if len(named) > 1:
            raise _BadCell("object", f"{quote(typed)} may mean {' or '.join(named)}")
        return named[0] if named else _found(typed, words, "object", "object")


def _found(typed: str, known: Collection[str], what: str, column: str) -> str:
    try:
        return find(typed[:300], known, what)
    except NameNotFound as error:
        raise _BadCell(column, str(error)) from error


def _whole(cells: dict[str, str], column: str, last: int) -> int:
    number = re.fullmatch(r"([0-9]{1,9})(?:[.,]0+)?", cells[column].replace(" ", ""))
    if not number or not 1 <= int(number[1]) <= last:
        raise _BadCell(column, f"the {column} must be 1 to {last}, not {quote(cells[column])}")
    return int(number[1])


def _inverted(cell: str) -> bool:
    if fold(cell) not in _YES | _NO:
        raise _BadCell("inverted", f"write yes or no for inversion, not {quote(cell)}")
    return fold(cell) in _YES


def _scale(cell: str) -> float:
    try:
        scale = float(cell.replace(",", ".") or 1)
    except ValueError:
        scale = 0
    if not 1e-6 <= scale <= 30:  # so that any count is a reading that a frame may carry
        raise _BadCell("scale", f"the scale must be 0.000001 to 30, not {quote(cell)}")
    return scale
