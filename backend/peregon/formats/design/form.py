"""What a calculation asks for, as the page's form and as a JSON schema."""

from typing import Any, Literal

from typing_extensions import TypedDict

from peregon.engineering.catalogue import Calculation
from peregon.engineering.inputs import Choice, Day, Entry, Inputs, Quantities, Quantity, Rows, YesNo
from peregon.engineering.units import PLAIN
from peregon.formats.design.wording import DesignUnit, Wording
from peregon.line.model import Line

Kind = Literal["numbers", "number", "choice", "yes_no", "day", "table"]
_KINDS: dict[type[Entry], Kind] = {
    Quantities: "numbers",
    Quantity: "number",
    Choice: "choice",
    YesNo: "yes_no",
    Day: "day",
    Rows: "table",
}


class DesignOption(TypedDict):
    key: str
    name: str


class DesignField(TypedDict):
    key: str
    kind: Kind
    label: str
    unit: DesignUnit
    hint: str
    group: str
    advanced: bool
    required: bool
    usual: str  # what is taken if it is left out, as it would be typed
    options: list[DesignOption]
    columns: list[str]  # a table's headings


class DesignForm(TypedDict):
    calculation: str
    title: str
    summary: str
    fields: list[DesignField]


def form_of(name: str, what: Calculation[Any], line: Line, say: Wording) -> DesignForm:
    prefilled, fields = what.prefill(line), []
    for key, entry in what.inputs.entries().items():
        declared = what.inputs.model_fields[key]
        usual = prefilled.get(key, None if declared.is_required() else declared.default)
        options = entry.among(line) if isinstance(entry, Choice) else {}
        columns = entry.row.entries().values() if isinstance(entry, Rows) else ()
        field = DesignField(
            key=key,
            kind=_kind(entry),
            label=say(entry.label),
            unit=say.unit(entry.unit if isinstance(entry, Quantity) else PLAIN),
            hint=say(entry.hint or ""),
            group=say(entry.group or ""),
            advanced=entry.advanced,
            required=declared.is_required(),
            usual=_typed(usual, entry, say),
            options=[DesignOption(key=key, name=say(words)) for key, words in options.items()],
            columns=[say(column.title) for column in columns],
        )
        fields.append(field)
    return DesignForm(
        calculation=name, title=say(what.title), summary=say(what.summary), fields=fields
    )


def schema_of(inputs: type[Inputs]) -> dict[str, Any]:
    """A line may give what has no default, so nothing is marked as required."""
    properties = {key: _schema(entry) for key, entry in inputs.entries().items()}
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _kind(entry: Entry) -> Kind:
    return next(kind for declared, kind in _KINDS.items() if isinstance(entry, declared))


def _typed(value: Any, entry: Entry, say: Wording) -> str:
    if value is None or isinstance(entry, Rows):
        return ""
    if isinstance(entry, Quantity) and not isinstance(value, str):
        numbers = value if isinstance(value, list | tuple) else [value]
        return "; ".join(say.shown(number, entry.unit.to(6)) for number in numbers)
    return str(value).lower() if isinstance(value, bool) else str(value)


def _schema(entry: Entry) -> dict[str, Any]:
    forms: list[dict[str, Any]] = []
    if isinstance(entry, Quantity):
        kind = "integer" if entry.whole else "number"
        forms.append({"type": kind, "minimum": entry.low, "maximum": entry.high})
    if isinstance(entry, Quantities):
        forms.append({"type": "array", "items": forms[0], "maxItems": entry.most})
    if isinstance(entry, YesNo):
        forms.append({"type": "boolean"})
    if isinstance(entry, Choice) and entry.among(None):
        forms.append({"type": "string", "enum": list(entry.among(None))})
    if isinstance(entry, Rows):
        forms.append({"type": "array", "items": schema_of(entry.row), "maxItems": entry.most})
        file = {"base64": {"type": "string", "description": "A CSV or XLSX file."}}
        forms.append({"type": "object", "properties": file, "required": ["base64"]})
    described = {"description": entry.hint.english} if entry.hint else {}
    anything_typed = [{"type": "string"}, {"type": "null"}]
    return {"title": entry.title.english, **described, "anyOf": forms + anything_typed}
