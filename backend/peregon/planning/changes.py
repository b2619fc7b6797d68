"""What one forecast decides otherwise than another."""

from collections.abc import Iterator
from typing import Literal

from peregon.line.model import Line
from peregon.planning.words import CHANGES, INSTEAD
from peregon.protocol.plan import Change, Forecast, Meeting

_WORTH_A_WORD = 2  # minutes


def changes_between(old: Forecast, new: Forecast, line: Line) -> list[Change]:
    numbers = {thread["id"]: thread["number"] for thread in (*old["trains"], *new["trains"])}

    def change(
        kind: Literal["meet", "overtake", "track", "time"],
        words: str,
        trains: list[str],
        station: str | None,
        **facts: object,
    ) -> Change:
        facts |= dict(zip(("train", "other"), map(numbers.__getitem__, trains), strict=False))
        facts["station"] = station and line.stations[station].name
        english, russian = (
            sentence.format(**facts, instead=instead.format(**facts) if facts.get("old") else "")
            for sentence, instead in zip(CHANGES[words], INSTEAD, strict=True)
        )
        return Change(
            kind=kind, trains=trains, station=station, message=english, message_ru=russian
        )

    def meetings() -> Iterator[Change]:
        before, after = _by_pair(old["meetings"]), _by_pair(new["meetings"])
        for pair, meeting in (after | {p: m for p, m in before.items() if p not in after}).items():
            was, kind = before.get(pair), meeting["kind"]
            trains = [meeting["train"], meeting["other"]]
            if pair not in after:
                yield change(kind, f"no_{kind}", trains, meeting["station"])
            elif not was or was["station"] != meeting["station"]:
                place = was and line.stations[was["station"]].name
                yield change(kind, kind, trains, meeting["station"], old=place)

    changes, threads = list(meetings()), {thread["id"]: thread for thread in old["trains"]}
    moved = {train for found in changes for train in found["trains"]}
    for thread in new["trains"]:
        if not (was := threads.get(thread["id"])):
            continue
        tracks = {event["station"]: event["track"] for event in was["events"]}
        for station, track in {e["station"]: e["track"] for e in thread["events"]}.items():
            # Tracks follow from a moved meet, and matter by themselves to passengers.
            matters = thread["id"] not in moved or thread["category"].carries_passengers
            if matters and tracks.get(station, track) != track:
                names = {
                    "track": line.sections[track].name,
                    "old": line.sections[tracks[station]].name,
                }
                changes.append(change("track", "track", [thread["id"]], station, **names))
        gained = (was["delay"] or 0) - (thread["delay"] or 0)
        if abs(gained) >= _WORTH_A_WORD:
            words = "earlier" if gained > 0 else "later"
            changes.append(change("time", words, [thread["id"]], None, minutes=abs(gained)))
    return sorted(
        changes,
        key=lambda found: ("track", "time").count(found["kind"]) + (found["kind"] == "track"),
    )


def _by_pair(meetings: list[Meeting]) -> dict[frozenset[str], Meeting]:
    return {frozenset((meeting["train"], meeting["other"])): meeting for meeting in meetings}
