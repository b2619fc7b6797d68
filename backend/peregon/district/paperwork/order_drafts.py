"""Fills in an order's template."""

import re
from datetime import datetime

from peregon.district.paperwork.order_templates import BLANKS, TEMPLATES
from peregon.interlocking.subjects import exact_id
from peregon.line.model import Line
from peregon.protocol.commands import TRAIN_NUMBER
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.papers.orders import OrderDraft, OrderForm
from peregon.protocol.times import plausible, to_seconds, to_text

_SHAPES = {
    "number": (TRAIN_NUMBER, "a train number"),
    "speed": ("[0-9]{1,3}", "a whole number of km/h"),
    "order": ("[0-9]{1,9}", "an order's number"),
    "km": (r"-?[0-9]{1,5}([.,][0-9]{1,3})?", "a kilometre, such as 12.4"),
}


def draft_order(form: OrderForm, line: Line) -> OrderDraft:
    """Raises BadPaper or NameNotFound."""
    template_id = exact_id(form.template, TEMPLATES, "template")
    template, russian = TEMPLATES[template_id], form.language == "ru"
    if foreign := [name for name in form.blanks if name not in template.blanks]:
        raise BadPaper(f"the template {template_id} has no blank '{foreign[0]}'")
    blanks = {name: _exact(name, text, line) for name, text in form.blanks.items() if text}
    if empty := [name for name, needed in template.blanks.items() if needed and name not in blanks]:
        raise BadPaper(f"fill in: {', '.join(empty)}")
    words = {name: _worded(name, value, line, russian) for name, value in blanks.items()}

    def optional(part: re.Match[str]) -> str:
        return part[1] if words.keys() >= set(re.findall(r"{(\w+)}", part[1])) else ""

    text = re.sub(r"\[(.*?)]", optional, template.text[russian]).format_map(words)
    about = [
        station
        for name, value in blanks.items()
        if BLANKS[name].kind in ("track", "line_track", "signal", "station")
        for station in line.stations_beside(value)
    ]
    others = [exact_id(station, line.stations, "station") for station in form.stations]
    return OrderDraft(
        template=template_id,
        title=template.title[russian],
        text=text,
        blanks=blanks,
        stations=list(dict.fromkeys(about + others)),
        copy_to=form.copy_to,
    )


def _exact(name: str, text: str, line: Line) -> str:
    match kind := BLANKS[name].kind:
        case "track":
            return exact_id(text, line.line_tracks | line.sections, "track")
        case "line_track":
            return exact_id(text, line.line_tracks, "line track")
        case "station":
            return exact_id(text, line.stations, "station")
        case "signal":
            return exact_id(text, line.signals, "signal")
        case "time":
            try:
                if (moment := plausible(datetime.fromisoformat(text))).tzinfo:
                    return to_text(moment.timestamp())
            except ValueError:
                pass
            raise BadPaper(f"{name}: '{text}' is not an RFC 3339 time with its zone")
        case "text":
            return text
    pattern, meaning = _SHAPES[kind]
    if not re.fullmatch(pattern, text):
        raise BadPaper(f"{name}: '{text}' is not {meaning}")
    return text.upper().replace(",", ".")


def _worded(name: str, value: str, line: Line, russian: bool) -> str:
    kind = BLANKS[name].kind
    if kind == "time":
        return f"{datetime.fromtimestamp(to_seconds(value), line.zone):%H:%M %d.%m.%Y}"
    if kind not in ("track", "line_track", "station", "signal"):
        # The template has its own full stop.
        return value if name == "text" else value.removesuffix(".")
    thing = line.objects[value]
    if kind == "station":
        return line.stations[value].name
    if value in line.line_tracks:
        return f"перегон {thing.name}" if russian else thing.name
    where = " — ".join(line.stations[station].name for station in line.stations_beside(value))
    if kind == "signal":
        return f"{thing.name} ({where})"
    return f"{'путь' if russian else 'Track'} {thing.name} ({where})"
