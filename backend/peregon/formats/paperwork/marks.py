"""A mark in words."""

from peregon.formats.paperwork.words import Words
from peregon.graph.report.period import Period
from peregon.protocol.papers.marks import MarkView


def place_of(mark: MarkView, period: Period) -> str:
    stations = " — ".join(map(period.station_name, mark["stations"]))
    thing = period.line.objects.get(mark.get("object", ""))
    if thing is None:
        return stations
    return thing.name if thing.kind == "line_track" else f"{stations}, {thing.name}"


def particulars(mark: MarkView, period: Period, say: Words) -> list[str]:
    """What the mark's own fields say, without its place, time and text."""
    parts = []
    if "speed" in mark:
        parts.append(say("km/h", mark["speed"]))
    if "from_km" in mark:
        parts.append(say("km", say.figure(mark["from_km"]), say.figure(mark["to_km"])))
    if mark["kind"] == "stabled":
        parts.append(say("shoes", mark["wagons"], mark["shoes"]))
    if mark["kind"] == "wagons":
        way = "attached" if mark["attached"] else "detached"
        parts.append(say(way, mark["loaded"], mark["empty"]))
    if mark["kind"] in ("delay", "possession"):
        parts.append(say(f"service.{period.causes.service(mark)}"))
    if "caused_by" in mark:
        culprit = period.causes.culprit(mark)
        parts.append(say("held by", culprit) if culprit else say("knock-on"))
    if "minutes" in mark:
        parts.append(say("min", mark["minutes"]))
    if "order" in mark:
        parts.append(say("by order", mark["order"]))
    return parts
