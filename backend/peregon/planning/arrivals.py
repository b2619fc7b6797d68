"""A forecast as one station sees it."""

from peregon.protocol.plan import ExpectedCall, Forecast
from peregon.protocol.times import to_seconds


def expected_at(station: str, forecast: Forecast) -> list[ExpectedCall]:
    calls = []
    for thread in forecast["trains"]:
        if events := [event for event in thread["events"] if event["station"] == station]:
            first, last = events[0], events[-1]
            late = to_seconds(first["time"]) - to_seconds(first.get("planned", first["time"]))
            calls.append(
                ExpectedCall(
                    id=thread["id"],
                    train=thread["train"],
                    number=thread["number"],
                    category=thread["category"],
                    track=first["track"],
                    arrival=None if first["kind"] == "departure" else first["time"],
                    departure=None if last["kind"] == "arrival" else last["time"],
                    delay=round(late / 60) if "planned" in first else None,
                )
            )
    return sorted(calls, key=lambda call: (call["arrival"] or "", call["departure"] or ""))
