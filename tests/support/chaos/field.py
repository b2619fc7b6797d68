"""The simulator, with a record of all that it was told and all that really happened."""

import json
import time
from collections import deque
from datetime import UTC, datetime

from peregon.cli.loading import load_district
from peregon.simulator.link import FieldLink
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from tests.support.lines import text_of

HEADWAY = 60  # seconds; a train must not be nearer another's time than its own
_FIRST_GAP = 120  # the first trains wait for the centres to start
_LATEST_START = 35  # later still, and an outage on top, they would be taken for the next
_TO_FIRST_STATION, _BETWEEN_STATIONS = 36, 25


def write_district(folder, seconds):
    """Short trains in both directions, from now on, that stop nowhere."""
    now, rows = time.time(), ["number,station,arrival,departure,length"]
    midnight = now - now % 86400
    for turn, start in enumerate((0, *range(_FIRST_GAP, seconds, HEADWAY))):
        for number, stations in ((6001 + 2 * turn, "ABC"), (6002 + 2 * turn, "CBA")):
            for place, station in enumerate(stations):
                at = int(now - midnight) + start + _TO_FIRST_STATION + place * _BETWEEN_STATIONS
                clock = f"{at // 3600:02}:{at // 60 % 60:02}:{at % 60:02}"
                rows.append(f"{number},{station},{clock},{clock},30")
    (folder / "timetable.csv").write_text("\n".join(rows))
    (folder / "line.yaml").write_text(f"{text_of('short')}timetable: timetable.csv\n", "utf-8")
    return now


def frame_key(post, frame):
    return post, frame["seq"], datetime.fromisoformat(frame["time"]).astimezone(UTC)


class _Tap:
    """Stands between a post and its socket."""

    def __init__(self, field, post, socket):
        self._field, self._post, self._socket, self._unanswered = field, post, socket, deque()

    async def send(self, text):
        if (frame := json.loads(text))["type"] == "telesignal":
            self._unanswered.append((frame, time.monotonic()))
        await self._socket.send(text)

    async def __aiter__(self):
        async for text in self._socket:
            message = json.loads(text)
            if message["type"] == "telecontrol":
                self._field.telecontrols.append((message, time.monotonic()))
            elif message["type"] == "error":
                self._field.errors.append(message)
            elif message["type"] == "refresh":
                self._unanswered.clear()
            elif message["type"] == "ack":
                self._acknowledge(message["seq"])
            yield text

    def _acknowledge(self, seq):
        numbers = [frame["seq"] for frame, _ in self._unanswered]
        for _ in range(numbers.index(seq) + 1 if seq in numbers else 0):
            frame, sent_at = self._unanswered.popleft()
            self._field.acknowledged[frame_key(self._post, frame)] = frame["objects"]
            self._field.stored_until[self._post] = sent_at


class Field(FieldLink):
    def __init__(self, folder, laid_at, addresses, token):
        self.line, schedule, _ = load_district(folder / "line.yaml")
        first = schedule.runs_between(laid_at - HEADWAY, laid_at + HEADWAY)
        now = time.time()
        first = [run for run in first if now - run.enters_at <= _LATEST_START]
        self.railway = Railway(self.line, schedule, min([now, *(r.enters_at - 1 for r in first)]))
        self.railway.neighbours.delays = {run.number: now - run.enters_at for run in first}
        super().__init__(Posts(self.railway), addresses, token, time.time)
        self.acknowledged, self.telecontrols, self.errors = {}, [], []
        self.stored_until = dict.fromkeys(self.line.posts, 0)  # when the last such frame was sent

    async def _talk(self, post, socket):
        await super()._talk(post, _Tap(self, post, socket))
