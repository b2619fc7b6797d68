"""Whether a dispatcher's pins make sense, and whether a forecast keeps them."""

from peregon.interlocking.subjects import exact_id
from peregon.line.model import Line
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.plan import (
    DeparturePin,
    Forecast,
    ForecastEvent,
    Meeting,
    MeetPin,
    Pin,
    PossessionPin,
    TrackPin,
)
from peregon.protocol.times import to_seconds

_SLACK = 30.0  # seconds between the solver's times and a forecast event's


def exact_pin(pin: Pin, forecast: Forecast, line: Line) -> Pin:
    """With exact ids; a train may be given by its number. Raises NameNotFound or BadPaper."""
    if isinstance(pin, PossessionPin):
        track = exact_id(pin.object, line.line_tracks | line.sections, "line track or section")
        return pin.model_copy(update={"object": track})
    trains = {thread["number"]: thread for thread in reversed(forecast["trains"])}
    trains |= {thread["id"]: thread for thread in forecast["trains"]}
    exact = {"station": (station := exact_id(pin.station, line.stations, "station"))}
    for name in ("train", "other") if isinstance(pin, MeetPin) else ("train",):
        thread = trains[exact_id(getattr(pin, name), trains, "train in the forecast called")]
        if not _events(forecast, thread["id"], station):
            number, place = thread["number"], line.stations[station].name
            raise BadPaper(
                f"train {number} has no more to do at {place}",
                f"поезд {number} уже не будет на ст. {place}",
            )
        exact[name] = thread["id"]
    if isinstance(pin, TrackPin):
        tracks = line.tracks_by_name(station)
        exact["track"] = tracks[exact_id(pin.track, tracks, "track of that station named")]
    if exact["train"] == exact.get("other"):
        raise BadPaper("a train cannot meet itself", "поезд не может скреститься сам с собой")
    return pin.model_copy(update=exact)


def is_ahead(pin: Pin, forecast: Forecast) -> bool:
    """False once it can no longer matter."""
    if isinstance(pin, PossessionPin):
        return pin.end.timestamp() > to_seconds(forecast["time"])
    trains = (pin.train, pin.other) if isinstance(pin, MeetPin) else (pin.train,)
    return all(_events(forecast, train, pin.station) for train in trains)


def is_kept(pin: Pin, forecast: Forecast) -> bool:
    match pin:
        case TrackPin():
            return all(e["track"] == pin.track for e in _events(forecast, pin.train, pin.station))
        case DeparturePin():
            events = _events(forecast, pin.train, pin.station)
            return all(to_seconds(e["time"]) >= pin.time.timestamp() - _SLACK for e in events[-1:])
        case MeetPin():
            return any(meeting["station"] == pin.station for meeting in _meetings(forecast, pin))
    return True


def is_undone(pin: Pin, forecast: Forecast) -> bool:
    """True if the train that is to overtake is ahead, and would have to be overtaken first."""
    if not isinstance(pin, MeetPin) or not (meetings := _meetings(forecast, pin)):
        return False
    return meetings[0]["kind"] == "overtake" and meetings[0]["other"] == pin.train


def _meetings(forecast: Forecast, pin: MeetPin) -> list[Meeting]:
    pair = {pin.train, pin.other}
    return [m for m in forecast["meetings"] if {m["train"], m["other"]} == pair]


def _events(forecast: Forecast, train: str, station: str) -> list[ForecastEvent]:
    threads = (thread for thread in forecast["trains"] if thread["id"] == train)
    return [
        event for thread in threads for event in thread["events"] if event["station"] == station
    ]
