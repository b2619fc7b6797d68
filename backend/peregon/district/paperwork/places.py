"""The sections that a mark covers."""

from peregon.line.model import Line
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.papers.marks import PeriodMark, Restriction, Stabled


def sections_marked(form: PeriodMark, object_id: str, line: Line) -> list[str]:
    name, track = line.objects[object_id].name, line.line_tracks.get(object_id)
    if not track and object_id not in line.sections:
        raise BadPaper(f"'{name}' is neither a line track nor a section")
    if isinstance(form, Stabled) and not line.objects[object_id].station:
        raise BadPaper(
            f"stock is stabled at a station, and '{name}' is on the open line",
            f"вагоны оставляют на станции, а {name} — на перегоне",
        )
    sections = list(track.blocks) if track else [object_id]
    if not track or not isinstance(form, Restriction) or None in (form.from_km, form.to_km):
        return sections
    low, high = sorted((form.from_km or 0, form.to_km or 0))
    spans = {
        section.id: (section.km - section.length / 2000, section.km + section.length / 2000)
        for section in map(line.sections.__getitem__, sections)
        if section.km is not None
    }
    if not spans:  # a line from the boundary has no kilometres, so all of it is covered
        return sections
    if covered := [block for block, (start, end) in spans.items() if start <= high and end >= low]:
        return covered
    first, last = min(min(spans.values())), max(max(spans.values()))
    raise BadPaper(
        f"km {low:g} to {high:g} is not on {name}, which is km {first:.1f} to {last:.1f}",
        f"км {low:g}–{high:g} вне перегона {name}: он занимает км {first:.1f}–{last:.1f}",
    )
