"""A sheet as plain tables, which the terminal and the workbook share."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from peregon.engineering.sheet import Text
from peregon.engineering.units import Unit
from peregon.formats.design.document import DesignSheet, DesignTable, DesignValue
from peregon.formats.design.wording import FLAGS, INPUTS, RESULTS, STEPS, Scalar, Wording

_QUANTITY, _VALUE = Text("Quantity", "Величина"), Text("Value", "Значение")
_UNIT, _NOTE = Text("Unit", "Ед."), Text("Note", "Примечание")


@dataclass(frozen=True, slots=True)
class Figure:
    """A number, and how a reader sees it."""

    value: int | float
    text: str
    digits: int


@dataclass(frozen=True)
class Listing:
    title: str
    header: list[str]
    rows: list[list[str | Figure]] = field(default_factory=list)
    folded: bool = False


def listings(sheet: DesignSheet, say: Wording) -> Iterator[Listing]:
    def flagged(flag: str | None, note: str = "") -> str:
        return ": ".join(filter(None, [say(FLAGS[flag]) if flag else "", note]))

    header = [say(words) for words in (_QUANTITY, _VALUE, _UNIT)]
    results = [[*_valued(r), flagged(r["flag"], r["note"])] for r in sheet["results"]]
    yield Listing(say(RESULTS), [*header, say(_NOTE)], results)
    if findings := sheet["findings"]:
        title = say(Text("Findings", "Выводы"))
        yield Listing(title, ["", title], [[flagged(f["flag"]), f["text"]] for f in findings])
    for table in sheet["tables"]:
        units = [_unit(table, n) for n in range(len(table["columns"]))]
        columns = list(zip(table["columns"], units, strict=True))
        rows = [
            [
                *(_cell(row[c["key"]], say.shown(row[c["key"]], u), u) for c, u in columns),
                flagged(f),
            ]
            for row, f in zip(table["rows"], table["flags"], strict=True)
        ]
        headings = [say.heading(column["label"], unit) for column, unit in columns]
        yield Listing(table["title"], [*headings, ""], rows, table["folded"])
    if sheet["steps"]:
        formula, numbers = Text("Formula", "Формула"), Text("With numbers", "Подстановка")
        working = Listing(say(STEPS), [header[0], say(formula), say(numbers), *header[1:]])
        group = ""
        for step in sheet["steps"]:
            if step["group"] != group and (group := step["group"]):
                working.rows.append([group, "", "", "", ""])
            label, *value = _valued(step)
            indent = "  " if group else ""
            working.rows.append([f"{indent}{label}", step["formula"], step["numbers"], *value])
        yield working
    yield Listing(say(INPUTS), header, [_valued(given) for given in sheet["inputs"]])


def _unit(table: DesignTable, column: int) -> Unit:
    unit = table["columns"][column]["unit"]
    return Unit(Text(unit["symbol"], unit["symbol"]), unit["digits"], unit["notation"])


def _cell(value: Scalar, text: str, unit: Unit) -> str | Figure:
    if isinstance(value, bool | str | None) or unit.notation != "number":
        return text
    return Figure(value, text, unit.digits)


def _valued(view: DesignValue) -> list[str | Figure]:
    unit = view["unit"]
    cell = _cell(view["value"], view["text"], Unit(Text("", ""), unit["digits"], unit["notation"]))
    has_unit = unit["notation"] == "number" and view["value"] is not None
    return [view["label"], cell, unit["symbol"] if has_unit else ""]
