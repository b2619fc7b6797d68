import asyncio
import json
import logging
import sqlite3
import sys
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest
from sqlalchemy.exc import OperationalError
from typer import Typer
from typer.testing import CliRunner
from websockets.exceptions import ConnectionClosed

from peregon.api.limits import Limits
from peregon.cli.hosting import open_centre
from peregon.cli.logs import _Json
from peregon.cli.settings import Settings, with_settings
from peregon.protocol.roles import Principal, Role
from tests.support.lines import LINES, line_named
from tests.support.panel import at_rest
from tests.support.program import PEREGON, running
from tests.support.server import PATIENCE, Clients, Post, eventually


def tokens_in(folder, *roles):
    async def add():
        async with open_centre(folder, None) as centre:
            return [await centre.accounts.add_token(Principal(r, Role(r))) for r in roles]

    return asyncio.run(add())


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the planner in /proc")
def test_sigterm_stops_a_centre_cleanly_and_its_log_is_json(tmp_path):
    line, data = line_named("loops"), tmp_path / "data"
    for_post, for_desk = tokens_in(data, "post", "dispatcher")
    command = "serve", LINES / "loops.yaml", "--port", 0, "--data", data, "--log-format", "json"
    with (
        running(*command, cwd=tmp_path, until=r"http://[\d.:]+", program=PEREGON) as (
            centre,
            address,
        ),
        closing(Clients(address, line)) as clients,
    ):
        post, screen = (
            Post(clients.socket("/posts/a", for_post)),
            clients.socket("/stream", for_desk),
        )
        assert post.report(at_rest(line, "a"), full=True)["type"] == "ack"
        clients.http(for_desk).post("/plan/mode", json={"mode": "automatic"}).raise_for_status()
        children = Path(f"/proc/{centre.pid}/task").glob
        [planner] = eventually(lambda: "".join(map(Path.read_text, children("*/children"))).split())

        centre.terminate()

        for socket in (post.socket, screen):
            with pytest.raises(ConnectionClosed, match="1012"):
                list(iter(partial(socket.recv, PATIENCE), None))
        assert centre.wait(PATIENCE) == 0

    assert not Path(f"/proc/{planner}").exists()
    with closing(sqlite3.connect(data / "peregon.sqlite3")) as store:
        [(last,)] = store.execute("SELECT body FROM journal ORDER BY id DESC LIMIT 1")
    assert json.loads(last) == {"post": "a", "cause": "closed"}
    log = [json.loads(text) for text in (tmp_path / "serve.log").read_text().splitlines()]
    events = [(record["event"], record["district"]) for record in log]
    assert {("started", None), ("post_up", "loops")} <= set(events)
    assert events[-1] == ("stopped", None)
    assert {record["level"] for record in log} <= {"info", "warning"}


def test_the_log_keeps_no_secret_and_one_record_is_one_line():
    error = OperationalError("INSERT", {"digest": "SECRET"}, OSError("disk full"))
    text = "pgn_SECRET\n/enter?key=SECRET postgresql://me:SEC@RET@db/x?password=SECRET"
    fields = {"msg": text, "exc_info": (type(error), error, None), "hash": "$argon2id$v=1$SECRET"}

    written = _Json().format(logging.makeLogRecord(fields | {"levelname": "ERROR"}))

    assert "SEC" not in written and "RET" not in written and "\n" not in written
    assert "disk full" in json.loads(written)["exception"]


def test_limits_and_proxies_come_from_options_and_variables(monkeypatch):
    monkeypatch.setattr("peregon.cli.settings.start_log", lambda _: None)
    app, got = Typer(), []

    @app.command()
    @with_settings
    def host(settings=None):
        got.append(settings)

    variables = {"PEREGON_MAX_SIGN_INS": "3", "PEREGON_TRUSTED_PROXY": "10.0.0.5, 10.1.0.9/16"}
    CliRunner().invoke(app, ["--max-frames", "7"], env=variables)

    assert got == [Settings(Limits(frames=7, sign_ins=3), ("10.0.0.5/32", "10.1.0.0/16"))]
    for wrong in ("--trusted-proxy=proxy", "--max-body=0", "--max-frame=9999999"):
        refusal = CliRunner().invoke(app, [wrong])
        assert refusal.exit_code == 2 and "Invalid value" in refusal.output
