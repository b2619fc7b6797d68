"""Builds a RailJSON document in a few lines."""

import json

_PORTS = {"point_switch": ("A", "B1", "B2"), "link": ("A", "B")}


class Infra:
    def __init__(self):
        lists = ("track_sections", "switches", "signals", "detectors", "buffer_stops", "routes")
        self.document = {"version": "3.4.12"} | {name: [] for name in lists}

    def track(self, name, length, *, up=(), down=(), detectors=(), buffers=()):
        """`up` and `down` are where signals stand, facing each way."""
        self.document["track_sections"].append({"id": name, "length": length})
        for key, positions, more in (
            ("signals", up, {"direction": "START_TO_STOP"}),
            ("signals", down, {"direction": "STOP_TO_START"}),
            ("detectors", detectors, {}),
            ("buffer_stops", buffers, {}),
        ):
            for at in positions:
                own = f"{key[0].upper()}{len(self.document[key]) + 1}"
                self.document[key].append({"id": own, "track": name, "position": at} | more)
        return self

    def switch(self, name, *ends, kind="point_switch"):
        """An end is `T<` for a track's beginning, or `T>` for its end."""
        ports = {
            port: {"track": end[:-1], "endpoint": "BEGIN" if end[-1] == "<" else "END"}
            for port, end in zip(_PORTS.get(kind, ("A1", "A2", "B1", "B2")), ends, strict=True)
        }
        self.document["switches"].append({"id": name, "switch_type": kind, "ports": ports})
        return self

    def write(self, path):
        path.write_text(json.dumps(self.document, ensure_ascii=False), encoding="utf-8")
        return path


def loop_station():
    """S1 leads to S2 on the main track and to S4 on the loop."""
    return (
        Infra()
        .track("W", 1000, up=[880], detectors=[900])
        .track("M", 800, up=[740], down=[60], detectors=[50, 750])
        .track("L", 800, up=[740], down=[60], detectors=[50, 750])
        .track("E", 1000, down=[120], detectors=[100])
        .switch("P1", "W>", "M<", "L<")
        .switch("P2", "E<", "M>", "L>")
    )
