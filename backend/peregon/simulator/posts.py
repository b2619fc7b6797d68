"""The railway's field posts: what they say, and how they answer. The link is someone else's job."""

from datetime import UTC, datetime

from peregon.protocol.frames import Result, Telecontrol, Telesignal
from peregon.protocol.training import Fault
from peregon.protocol.values import Values
from peregon.simulator.interlocking import Refused
from peregon.simulator.railway import Railway

_CLOCK_ERROR = -7200


class Posts:
    def __init__(self, railway: Railway) -> None:
        self.railway = railway
        self._reported: dict[str, Values] = {}
        self._seq = dict.fromkeys(railway.line.posts, 0)

    def full(self, post: str) -> Telesignal:
        objects = {i: self.railway.equipment.values(i) for i in self.railway.line.posts[post]}
        self._reported |= objects
        self._seq[post] = 0
        return self._frame(post, objects, full=True)

    def is_cut_off(self, post: str) -> bool:
        return self.railway.equipment.has(post, Fault.LINK)

    def heartbeat(self, post: str) -> Telesignal:
        return self._frame(post, {})

    def changes(self) -> dict[str, Telesignal]:
        """A frame for each post that has news."""
        equipment = self.railway.equipment
        news: dict[str, dict[str, Values]] = {}
        for object_id in sorted(equipment.changed):
            values = equipment.values(object_id)
            if values != self._reported.get(object_id):
                self._reported[object_id] = values
                news.setdefault(self.railway.line.objects[object_id].post, {})[object_id] = values
        equipment.changed.clear()
        return {post: self._frame(post, objects) for post, objects in news.items()}

    def obey(self, post: str, telecontrol: Telecontrol) -> Result:
        try:
            if telecontrol.expires.timestamp() < self.railway.now:
                raise Refused("the command has expired")
            self.railway.execute(telecontrol.command, post)
        except Refused as refusal:
            return Result(id=telecontrol.id, status="refused", reason=str(refusal))
        return Result(id=telecontrol.id, status="accepted")

    def _frame(self, post: str, objects: dict[str, Values], full: bool = False) -> Telesignal:
        self._seq[post] += 1
        error = _CLOCK_ERROR if self.railway.equipment.has(post, Fault.WRONG_CLOCK) else 0
        time = datetime.fromtimestamp(self.railway.now + error, UTC)
        return Telesignal(seq=self._seq[post], time=time, full=full, objects=objects)
