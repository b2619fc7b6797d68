"""A small post for terminus.yaml: the whole field protocol, around a toy interlocking.

    PEREGON_TOKEN=... python post.py http://127.0.0.1:8000 [STANDBY...]

Type a section's name, such as AT, to occupy or free it. Replace `Station` with your equipment.
"""

import json
import os
import sys
import time
from datetime import UTC, datetime
from itertools import count, cycle
from threading import Thread
from typing import Any

from websockets.exceptions import ConnectionClosed, InvalidStatus, WebSocketException
from websockets.sync.client import ClientConnection, connect

PATH = "/api/v1/districts/terminus/posts/t"
SCAN, HEARTBEAT, PATIENCE, RETRY, MEMORY = 0.1, 1.5, 5.0, 0.5, 60.0  # seconds
REPLACED = 4000  # close code
TRY_LATER = (408, 429)  # statuses
ROUTES = {  # the signal, the position of P1, and the sections
    "A-1T": ("A", "plus", ("PT", "1T")),
    "A-2T": ("A", "minus", ("PT", "2T")),
    "B1-AT": ("B1", "plus", ("PT", "AT")),
    "B2-AT": ("B2", "minus", ("PT", "AT")),
}

Objects = dict[str, dict[str, Any]]


class Station:
    """The centre checks every command, but safety is the station's: it checks them again."""

    def __init__(self) -> None:
        self.occupied = dict.fromkeys(("AT", "PT", "1T", "2T"), False)
        self.position = "plus"
        self.route: str | None = None  # every route runs over P1, so only one can stand
        self.cleared = False
        self.entered = False
        self.answered: dict[str, tuple[float, int, dict[str, Any]]] = {}  # expiry, epoch, result

    def scan(self) -> Objects:
        if self.route and any(self.occupied[name] for name in ROUTES[self.route][2]):
            self.cleared = False
            self.entered |= self.occupied["PT"]
            if self.entered and not self.occupied["PT"]:  # the train has gone through
                self.route = None
        signal, _, locked = ROUTES.get(self.route or "", ("", "", ()))
        objects: Objects = {"P1": {"position": self.position}}
        for name, occupied in self.occupied.items():
            objects[name] = {"occupied": occupied, "locked": name in locked}
        for name in ("A", "B1", "B2"):
            objects[name] = {"aspect": "yellow" if self.cleared and name == signal else "stop"}
        return objects

    def obey(self, command: dict[str, Any]) -> str | None:
        """Returns the reason, if it refuses."""
        match command:
            case {"type": "set_route" | "throw_switch"} if self.route or self.occupied["PT"]:
                return "P1 is locked or occupied"
            case {"type": "set_route", "route": route} if route in ROUTES:
                _, position, sections = ROUTES[route]
                if any(self.occupied[name] for name in sections):
                    return "the route is occupied"
                self.position, self.route, self.cleared, self.entered = position, route, True, False
            case {"type": "cancel_route", "route": route} if route == self.route:
                if self.entered:
                    return "a train is in the route"
                self.route = None  # a real station waits first, in case a train is approaching
            case {"type": "throw_switch", "position": position}:
                self.position = position
            case _:
                return "this station cannot do that"
        return None


def answer(telecontrol: dict[str, Any], station: Station) -> dict[str, Any]:
    """Obeys nothing twice, nothing late, and nothing from a centre that has been deposed."""
    now, epoch = datetime.now(UTC).timestamp(), telecontrol.get("epoch", 0)
    expires = datetime.fromisoformat(telecontrol["expires"]).timestamp()
    known = station.answered = {i: a for i, a in station.answered.items() if now < a[0] + MEMORY}
    if telecontrol["id"] in known:
        return known[telecontrol["id"]][2]
    reason: str | None
    if now >= expires:
        reason = "the command has expired"
    elif any(0 < epoch < seen for _, seen, _ in known.values()):
        reason = "a newer centre has taken over"
    else:
        reason = station.obey(telecontrol["command"])
    print(telecontrol["command"], "->", reason or "accepted", flush=True)
    verdict = {"status": "refused", "reason": reason} if reason else {"status": "accepted"}
    result = {"type": "result", "id": telecontrol["id"], **verdict}
    known[telecontrol["id"]] = expires, epoch, result
    return result


def converse(socket: ClientConnection, station: Station) -> None:
    told: Objects = {}  # what the centre has been told; when empty, the next frame is full
    numbers = count(1)
    sent_at = time.monotonic()
    # Pings tell whether the centre lives. One without its database acknowledges nothing for a
    # while, but still shows what it is told, and can still close a signal.
    while True:
        objects = station.scan()
        changes = {name: values for name, values in objects.items() if values != told.get(name)}
        if changes or time.monotonic() - sent_at >= HEARTBEAT:  # no changes make a heartbeat
            frame = {"type": "telesignal", "seq": next(numbers), "full": not told}
            now = datetime.now(UTC).isoformat()
            socket.send(json.dumps(frame | {"time": now, "objects": changes}))
            told, sent_at = objects, time.monotonic()
        try:
            message = json.loads(socket.recv(SCAN))
        except TimeoutError:
            continue
        match message["type"]:
            case "ack":
                pass  # everything up to message["seq"] is stored
            case "refresh":
                told = {}
            case "telecontrol":
                socket.send(json.dumps(answer(message, station)))
            case "error":
                sys.exit(f"The centre rejected a frame: {message['message']}")


def keep_connected(centre: str, token: str, station: Station) -> None:
    """`centre` is one address, or several with commas between. Any that answers will do."""
    for address in cycle(centre.split(",")):
        try:
            with connect(
                address.rstrip("/").replace("http", "ws", 1) + PATH,
                additional_headers={"Authorization": f"Bearer {token}"},
                open_timeout=PATIENCE,
                ping_interval=1,
                ping_timeout=PATIENCE,
                close_timeout=1,
            ) as socket:
                print("Connected", flush=True)
                converse(socket, station)
        except (OSError, WebSocketException) as error:
            # Trying again would not mend a wrong token, and two posts would oust each other.
            status = error.response.status_code if isinstance(error, InvalidStatus) else 500
            if status < 500 and status not in TRY_LATER:
                sys.exit(f"The centre turned this post away: {error}")
            if isinstance(error, ConnectionClosed) and error.rcvd and error.rcvd.code == REPLACED:
                sys.exit("Another connection has taken over this post")
            print(f"No link: {error}", flush=True)
            time.sleep(RETRY)


def read_keyboard(station: Station) -> None:
    for name in map(str.strip, sys.stdin):
        if name in station.occupied:
            station.occupied[name] = not station.occupied[name]
        else:
            print("The sections are", *station.occupied, flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or "PEREGON_TOKEN" not in os.environ:
        sys.exit(__doc__)
    terminus = Station()
    Thread(target=read_keyboard, args=[terminus], daemon=True).start()
    keep_connected(",".join(sys.argv[1:]), os.environ["PEREGON_TOKEN"], terminus)
