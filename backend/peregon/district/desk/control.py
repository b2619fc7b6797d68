"""Who is in control of each station, and who holds duty for the district."""

from dataclasses import dataclass, field

from peregon.interlocking.situation import Situation
from peregon.line.objects import ControlMode
from peregon.protocol.state import DutyView, HandoverView, State, StationView
from peregon.protocol.times import to_text

DISPATCHERS_MODES = (ControlMode.DISPATCHER, ControlMode.COMBINED, ControlMode.LOCAL)
OFFICERS_MODES = (ControlMode.AUTONOMOUS, ControlMode.SEASONAL)


@dataclass(slots=True)
class StationControl:
    mode: ControlMode
    automatic: bool = False
    offered: bool = False
    handover: HandoverView | None = None
    asked: set[str] = field(default_factory=set)
    permitted: set[str] = field(default_factory=set)
    counters: dict[str, int] = field(default_factory=dict)

    def view(self) -> StationView:
        return StationView(
            mode=self.mode,
            automatic=self.automatic,
            offered=self.offered,
            handover=self.handover,
            asked=sorted(self.asked),
            permitted=sorted(self.permitted),
            counters=dict(self.counters),
        )


class Control:
    def __init__(self, situation: Situation) -> None:
        self._line, self._picture = situation.line, situation.picture
        self.stations = {s.id: StationControl(s.control) for s in self._line.stations.values()}
        self.duty = DutyView(holder=None, since=None, integrators_suspended=False)
        self.seasonal: set[str] = set()  # stations; this outlasts a spell of reserve control
        self.out_of_service: set[str] = set()  # posts
        self._switches_at: dict[str | None, list[str]] = {}
        for switch in self._line.switches.values():
            self._switches_at.setdefault(switch.station, []).append(switch.id)

    @property
    def automatic_stations(self) -> set[str]:
        return {i for i, s in self.stations.items() if s.automatic and s.mode in DISPATCHERS_MODES}

    def review_mode(self, station_id: str, by: str | None, now: float) -> ControlMode | None:
        """Bring a station's mode up to date. Returns the previous one if it has changed."""
        station = self.stations[station_id]
        previous, station.mode = station.mode, self._mode(station_id)
        if station.mode is previous:
            return None
        station.handover = HandoverView(previous=previous, by=by, time=to_text(now))
        station.offered, station.asked, station.permitted = False, set(), set()
        return previous

    def restore(self, state: State, seasonal: list[str]) -> None:
        self.seasonal = set(seasonal)
        self.duty |= state["duty"]
        self.out_of_service = {
            post
            for post, view in state["posts"].items()
            if not view["in_service"] and post in self._line.posts
        }
        for station_id, view in state["stations"].items():
            if station_id in self.stations:
                self.stations[station_id] = StationControl(
                    ControlMode(view["mode"]),
                    view["automatic"],
                    view["offered"],
                    view["handover"],
                    set(view["asked"]),
                    set(view["permitted"]),
                    view["counters"],
                )

    def _mode(self, station_id: str) -> ControlMode:
        station, design = self.stations[station_id], self._line.stations[station_id].control
        # Silence ends neither of the modes that the field reports.
        silent = self._line.stations[station_id].post not in self._picture.online
        if silent and station.mode in (ControlMode.RESERVE, ControlMode.LOCAL):
            return station.mode
        if design is ControlMode.MONITORING:
            return design
        if self._picture.flag(station_id, "reserve"):
            return ControlMode.RESERVE
        if design is ControlMode.AUTONOMOUS:
            return design
        if station_id in self.seasonal:
            return ControlMode.SEASONAL
        switches = self._switches_at.get(station_id, ())
        return (
            ControlMode.LOCAL if any(self._picture.flag(s, "local") for s in switches) else design
        )
