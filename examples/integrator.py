"""Another system's visit to a centre that runs terminus.yaml, with post.py connected.

    PEREGON_TOKEN=... python integrator.py http://127.0.0.1:8000

It sets a route, is refused a second, fills in a train's card, and cancels the route again.
"""

import json
import os
import sys
import time
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen
from uuid import uuid4

from websockets.sync.client import connect

PATH = "/api/v1/districts/terminus"
FINAL = ("done", "refused", "timed_out")
TRY_LATER = (429, 502, 503, 504)
PATIENCE = 15  # seconds


class District:
    def __init__(self, centre: str, token: str) -> None:
        self.url = centre.rstrip("/") + PATH
        self.credentials = {"Authorization": f"Bearer {token}"}

    def ask(self, path: str, body: Any = None, key: str | None = None) -> Any:
        """A refusal (409) is an answer like any other. It has `refusals`, with every reason."""
        headers = self.credentials | {"Content-Type": "application/json"}
        headers |= {"Idempotency-Key": key} if key else {}
        data = None if body is None else json.dumps(body).encode()
        # A standby takes over within PATIENCE. Only a read, or a write with a key, may be repeated.
        until = time.monotonic() + (PATIENCE if key or body is None else 0)
        while True:
            try:
                with urlopen(Request(self.url + path, data, headers), timeout=PATIENCE) as answer:
                    return json.load(answer)
            except HTTPError as error:
                if error.code == 409:
                    return json.load(error)
                if error.code not in TRY_LATER or time.monotonic() > until:
                    sys.exit(f"{path}: {error.code} {error.read().decode()}")
            except OSError as error:
                if time.monotonic() > until:
                    sys.exit(f"{path}: {error}")
            time.sleep(1)

    def command(self, command: dict[str, Any]) -> Any:
        """With one key for every try, a lost answer cannot make the command go twice."""
        return self.ask("/commands", command, str(uuid4()))


def stop_if_refused(answer: Any) -> None:
    if answer["refusals"]:
        sys.exit(" ".join(refusal["message"] for refusal in answer["refusals"]))


def set_route(district: District, route: str) -> None:
    """Follows the command to its end by asking."""
    command = {"type": "set_route", "route": route}
    stop_if_refused(district.ask("/commands?dry_run=true", command))
    print(f"Dry run: {route} can be set")
    record = district.command(command)
    stop_if_refused(record)
    while record["status"] not in FINAL:
        time.sleep(0.2)
        record = district.ask(f"/commands/{record['id']}")
    print(f"Setting {route}: {record['status']}")


def cancel_route(district: District, route: str) -> None:
    """Follows the command to its end on the stream, which tells of everything else too."""
    url = district.url.replace("http", "ws", 1) + "/stream"
    with connect(url, additional_headers=district.credentials, max_size=None) as stream:
        snapshot = json.loads(stream.recv(PATIENCE))
        print("Stream: routes standing:", *snapshot["routes"])
        record = district.command({"type": "cancel_route", "route": route})
        stop_if_refused(record)
        while record["status"] not in FINAL:
            changes = json.loads(stream.recv(PATIENCE))  # even a quiet stream speaks every second
            for name, values in changes["objects"].items():
                print(f"Stream: {name} is {json.dumps(values)}")
            record = changes.get("commands", {}).get(record["id"], record)
    print(f"Cancelling {route}: {record['status']}")


def main(district: District) -> None:
    set_route(district, "A-2T")

    for refusal in district.command({"type": "set_route", "route": "B1-AT"})["refusals"]:
        print(f"Refused B1-AT ({refusal['code']}): {refusal['message']}")

    # The card of a train that has yet to come waits for it.
    filed = district.ask("/cards", {"train": "2001", "index": "0184-025-0313", "mass": 4200})
    print(f"Card of {filed['number']}: {filed['card']['index']}, {filed['card']['mass']:g} t")

    cancel_route(district, "A-2T")


if __name__ == "__main__":
    if len(sys.argv) != 2 or "PEREGON_TOKEN" not in os.environ:
        sys.exit(__doc__)
    main(District(sys.argv[1], os.environ["PEREGON_TOKEN"]))
