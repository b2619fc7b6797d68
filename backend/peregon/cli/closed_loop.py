"""A district and a simulated field joined frame to frame, with time as fast as the CPU allows."""

from collections.abc import Callable

from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.protocol.frames import Frame
from peregon.simulator.posts import Posts
from peregon.simulator.railway import LONGEST_STEP

AUTHOR = "simulator"


class ClosedLoop:
    def __init__(self, district: District, posts: Posts, sink: Callable[[Outcome], object]) -> None:
        self.district, self.posts, self.railway, self._sink = district, posts, posts.railway, sink
        self.connected: set[str] = set()
        self._tell_drivers()
        for post in district.line.posts:
            self.connect(post)

    def connect(self, post: str) -> None:
        self.connected.add(post)
        self._send(post, self.posts.full(post))

    def disconnect(self, post: str) -> None:
        self.connected.discard(post)
        self.deliver(self.district.lose_post(post, "closed", self.railway.now))

    def run_until(self, end: float) -> None:
        while self.railway.now < end:
            self.railway.step(min(end, self.railway.now + LONGEST_STEP))
            self.report()
            self.deliver(self.district.tick(self.railway.now))

    def report(self) -> None:
        for post, frame in self.posts.changes().items():
            self._send(post, frame)

    def deliver(self, outcome: Outcome) -> None:
        self._sink(outcome)
        if outcome.changes and "marks" in outcome.changes:
            self._tell_drivers()
        for post, telecontrol in outcome.telecontrols:
            if post in self.connected:
                self._send(post, self.posts.obey(post, telecontrol))
                self.report()

    def _tell_drivers(self) -> None:
        self.railway.equipment.restrictions.tell(self.district.paperwork.marks.restrictions)

    def _send(self, post: str, frame: Frame) -> None:
        if post in self.connected and not self.posts.is_cut_off(post):
            outcome = self.district.receive(post, frame, self.railway.now, AUTHOR)
            self.deliver(outcome)
            if outcome.wants_refresh:
                self._send(post, self.posts.full(post))
