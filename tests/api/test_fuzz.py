"""No request gets a 5xx. FUZZ_EXAMPLES=100 and FUZZ_SEED=N make a longer or another run."""

import json
import os
import random
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from urllib.parse import quote

import pytest
import schemathesis
from argon2 import PasswordHasher
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode

from peregon.api.app import create_app
from peregon.centre.centre import Centre

EXAMPLES, SEED = int(os.environ.get("FUZZ_EXAMPLES", 2)), int(os.environ.get("FUZZ_SEED", 1))
IS_LONG = EXAMPLES > 3
ROLES = "dispatcher", "supervisor", "duty_officer", "admin", "post"
NOW = datetime.now(UTC)
TIMES = [(NOW + timedelta(minutes=minutes)).isoformat() for minutes in (-600, -65, -1, 90)]
# Made-up names stop at the first look-up, so most are swapped for these.
REAL = {
    "post station stations caused_by": ["a", "b"],
    "object sections": ["a:IП", "a:1", "a:Н", "a"],
    "route reception departure": ["a:Н-IП", "a:Н-3П"],
    "signal": ["a:Н", "b:Ч"],
    "switch": ["a:1"],
    "track": ["a:IП", "IП"],
    "number": ["2001", "1"],
    "from to start end at time before not_after": TIMES,
    "date": [NOW.date().isoformat()],
}
EXTREME_NUMBERS = [0, -1, 2**31, 2**63, -(2**63) - 1, 10**400, 1e308, 5e-324]
EXTREME_NUMBERS += [float("inf"), float("nan")]
EXTREME_TIMES = ["0001-01-01T00:00:00+23:59", "1970-01-01T00:00:00+23:59", "8999-12-31T23:59:59Z"]
EXTREME_TIMES += ["9999-12-31T23:59:59-23:59", "0001-01-01", "9999-12-31"]
EXTREME_TEXTS = ["", " ", "a\0", "\ud800", "²", "9" * 30, "9" * 5000, "%_\\"]


@pytest.fixture(scope="module")
def cases():
    """For every operation that the app has: some that fit its schema, and some that do not."""
    found = []

    def draw(operation, mode, examples):
        @seed(SEED)
        @settings(
            max_examples=examples,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode))
        def keep(case):
            found.append(case)

        keep()

    for result in schemathesis.openapi.from_dict(create_app(None).openapi()).get_all_operations():
        operation = result.ok()
        has_choice = operation.body or operation.query or len(operation.path_parameters) > 1
        draw(operation, GenerationMode.POSITIVE, EXAMPLES if has_choice else 1)
        if operation.body and IS_LONG:
            draw(operation, GenerationMode.NEGATIVE, EXAMPLES // 4)
    return found


def changed(value, change, name=None):
    if isinstance(value, dict):
        return {key: changed(part, change, key) for key, part in value.items()}
    if isinstance(value, list):
        return [changed(part, change, name) for part in value]
    return change(name, value)


def variants(case, real, chance, is_new):
    """The case with real names, and then with one value at a time taken to an extreme."""

    def make_real(name, value):
        is_swapped = isinstance(value, str) and name in real and chance.random() < 0.9
        return chance.choice(real[name]) if is_swapped else value

    path = {name: value for name, value in case.path_parameters.items() if name != "district"}
    sound = changed({"path": path, "query": dict(case.query), "body": case.body}, make_real)
    yield sound
    fields = {}
    changed(sound, fields.setdefault)
    spoilt = [
        (name, extreme)
        for name, value in fields.items()
        if name != "type"
        for extreme in extremes_for(value)
    ]
    # A long run tries them all on each form that it has seen accepted.
    is_swept = IS_LONG and is_new(fields)
    for victim, extreme in spoilt if is_swept else chance.sample(spoilt, min(len(spoilt), 2)):
        yield changed(sound, lambda name, value: extreme if name == victim else value)  # noqa: B023


def extremes_for(value):
    if isinstance(value, int | float):
        return [] if isinstance(value, bool) else EXTREME_NUMBERS
    if value in TIMES or value in REAL["date"]:
        return EXTREME_TIMES
    return EXTREME_TEXTS if isinstance(value, str) else []


def send(client, address, case, parts):
    def escaped(value):
        return quote(str(value), safe="", errors="surrogatepass")

    path = case.path.format(district="loops", **{k: escaped(v) for k, v in parts["path"].items()})
    query = "&".join(
        f"{escaped(name)}={escaped(one)}"
        for name, value in parts["query"].items()
        for one in (value[:3] if isinstance(value, list) else [value])
        if one is not None
    )
    headers = {name: str(value).strip().encode() for name, value in case.headers.items()}
    headers = {name: value for name, value in headers.items() if name.lower() == "idempotency-key"}
    content = None
    if case.media_type:
        headers["Content-Type"], body = case.media_type, parts["body"]
        content = getattr(body, "data", None) or json.dumps(body, default=repr)
    return client.request(case.method, f"{address}{path}?{query}", content=content, headers=headers)


def with_a_past(server, desk):
    """Names that exist, by the fields that take them."""

    def write(path, **form):
        return desk.post(path, json=form).raise_for_status().json()

    server.post("a")
    command = write("/commands", type="take_duty")["id"]
    drawn = {"type": "draw_event", "station": "a", "kind": "pass", "time": TIMES[1]}
    train = write("/graph/corrections", **drawn, number="2001")["trains"][0]["id"]
    mark = write("/marks", kind="note", station="a", text="туман")["id"]
    write("/orders", template="free_text", blanks={"text": "туман"}, stations=["a"])
    real = {name: values for names, values in REAL.items() for name in names.split()}
    real["line_track"] = list(server.line.line_tracks)
    return real | {"train": [train], "other": [train], "id": [command, mark, "1"]}


# PostgreSQL is the stricter, and a short run has time for one.
@pytest.mark.parametrize("database", ["postgresql", "sqlite"][: 1 + IS_LONG], indirect=True)
def test_no_request_gets_a_server_error(cases, start_server, monkeypatch):
    monkeypatch.setattr(Centre, "has_training", True)
    monkeypatch.setattr("peregon.store.accounts._hasher", PasswordHasher(1, 8, 1))
    server, chance = start_server(), random.Random(SEED)
    clients = [server.client(role) for role in ROLES]
    real, statuses, faults = with_a_past(server, clients[0]), defaultdict(set), {}

    sent, swept = 0, set()

    def is_new(fields):
        form = {
            (case.operation.label, str(fields.get("type", fields.get("kind"))), f) for f in fields
        }
        is_wanted = answer.status_code in (200, 201, 202, 409) and not form <= swept
        swept.update(form if is_wanted else ())
        return is_wanted

    for case in cases:
        for parts in variants(case, real, chance, is_new):
            for client in clients:  # until a role that may use it
                answer = send(client, server.address, case, parts)
                if answer.status_code != 403:
                    break
            statuses[case.operation.label].add(answer.status_code)
            sent += 1
            if answer.status_code >= 500:
                faults[case.operation.label] = ascii((answer.status_code, parts))[:600]
                print(case.operation.label, faults[case.operation.label], flush=True)
            if parts["body"] == {"type": "leave_duty"}:
                clients[0].post("/commands", json={"type": "take_duty"})

    print(f"{sent} requests to {len(statuses)} operations")
    assert not faults, "\n".join(f"{label}: {fault}" for label, fault in faults.items())
    turned_away = {label for label, seen in statuses.items() if seen <= {401, 403, 429}}
    assert turned_away <= {"POST /api/v1/sign-in"}  # where 401 is the answer to a wrong password
    succeeded = [label for label, seen in statuses.items() if min(seen) < 300]
    assert len(succeeded) > len(statuses) / 2
