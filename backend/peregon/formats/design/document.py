"""A calculation and its sheet in one language, as the JSON that programs and the page read."""

from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any, Literal

from typing_extensions import TypedDict

from peregon.engineering.catalogue import Calculation
from peregon.engineering.inputs import Choice, Entry, Inputs, Quantities, Quantity, Rows
from peregon.engineering.plots import Bars, Flag
from peregon.engineering.sheet import Result, Sheet, Step, Table, Text
from peregon.engineering.units import PLAIN, Unit
from peregon.formats.design.wording import DesignUnit, Scalar, Wording
from peregon.line.model import Line


class DesignValue(TypedDict):
    label: str
    value: Scalar
    text: str  # the value as a reader sees it
    unit: DesignUnit


class DesignInput(DesignValue):
    key: str


class DesignResult(DesignInput):
    flag: Flag | None
    note: str


class DesignStep(DesignValue):
    group: str
    formula: str
    numbers: str


class DesignColumn(TypedDict):
    key: str
    label: str
    unit: DesignUnit


class DesignTable(TypedDict):
    key: str
    title: str
    columns: list[DesignColumn]
    rows: list[dict[str, Scalar]]
    flags: list[Flag | None]  # one for each row
    folded: bool


class DesignFinding(TypedDict):
    flag: Flag | Literal["note"]
    text: str


class DesignSheet(TypedDict):
    """Each result's value also stands at the top level, under its key."""

    calculation: str
    title: str
    subject: str
    inputs: list[DesignInput]
    results: list[DesignResult]
    findings: list[DesignFinding]
    steps: list[DesignStep]
    tables: list[DesignTable]
    plots: list[dict[str, Any]]
    line_file: str | None
    changes_line: bool  # the whole line file can be had with the result in it


def document(
    name: str, what: Calculation[Any], inputs: Inputs, line: Line | None, sheet: Sheet, say: Wording
) -> DesignSheet:
    used = (
        _input(key, entry, getattr(inputs, key), line, say)
        for key, entry in inputs.entries().items()
        if getattr(inputs, key) not in (None, ())
    )
    return DesignSheet(
        calculation=name,
        title=say(what.title),
        subject=say(sheet.subject),
        inputs=list(used),
        results=[_result(result, say) for result in sheet.results],
        findings=[DesignFinding(flag=f.flag, text=say(f.text)) for f in sheet.findings],
        steps=[_step(step, say) for step in sheet.steps],
        tables=[_table(table, say) for table in sheet.tables],
        plots=[
            {"kind": "bars" if isinstance(plot, Bars) else "panels", **_plain(plot, say)}
            for plot in sheet.plots
        ],
        line_file=sheet.line_file,
        changes_line=bool(sheet.line_changes),
    )


def with_headlines(sheet: DesignSheet) -> dict[str, Any]:
    return {**{result["key"]: result["value"] for result in sheet["results"]}, **sheet}


def _value(label: Text, value: Any, unit: Unit, say: Wording) -> DesignValue:
    return DesignValue(
        label=say(label), value=say.scalar(value), text=say.shown(value, unit), unit=say.unit(unit)
    )


def _input(key: str, entry: Entry, value: Any, line: Line | None, say: Wording) -> DesignInput:
    unit = entry.unit.to(6) if isinstance(entry, Quantity) else PLAIN
    if isinstance(entry, Rows):
        value = Text("rows: {n}", "строк: {n}").fill(n=len(value))
    elif isinstance(entry, Quantities):
        shown, size = [say.shown(number, unit) for number in value], entry.together
        value = "; ".join(" ".join(shown[k : k + size]) for k in range(0, len(shown), size))
    elif isinstance(value, date):
        value = value.isoformat()
    view = DesignInput(key=key, **_value(entry.label, value, unit, say))
    if isinstance(entry, Choice):
        view["text"] = say(entry.among(line).get(value, value))
    return view


def _result(result: Result, say: Wording) -> DesignResult:
    value = _value(result.label, result.value, result.unit, say)
    return DesignResult(key=result.key, **value, flag=result.flag, note=say(result.note))


def _step(step: Step, say: Wording) -> DesignStep:
    value = _value(step.label, step.value, step.unit, say)
    return DesignStep(
        group=say(step.group), **value, formula=say(step.formula), numbers=say(step.numbers)
    )


def _table(table: Table, say: Wording) -> DesignTable:
    return DesignTable(
        key=table.key,
        title=say(table.title),
        columns=[_plain(column, say) for column in table.columns],
        rows=[{key: say.scalar(value) for key, value in row.items()} for row in table.records()],
        flags=[row.flag for row in table.rows],
        folded=table.folded,
    )


def _plain(thing: Any, say: Wording) -> Any:
    if isinstance(thing, Text | float):
        return say.scalar(thing)
    if isinstance(thing, list | tuple):
        return [_plain(part, say) for part in thing]
    if is_dataclass(thing):
        return {field.name: _plain(getattr(thing, field.name), say) for field in fields(thing)}
    return thing
