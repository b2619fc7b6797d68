import asyncio
import socket
from dataclasses import replace

import pytest
from sqlalchemy import text
from websockets.exceptions import ConnectionClosed

from peregon.centre.tenure import Deposed, Periods
from peregon.cli.loading import Failure
from peregon.cli.serve import serve
from peregon.line.controllers import Controller
from peregon.protocol.commands import COMMANDS
from peregon.store.database import StoreError
from peregon.store.owners import Owner
from tests.support.lines import line_named, schedule_of
from tests.support.peers import DISPATCHER, soon

ROUTE = {"type": "set_route", "route": "b:Н-IП"}
OCCUPIED = {"b:3П": {"occupied": True}}
FOREVER = 600.0


def is_whole(rows):
    return [row.number for row in rows] == list(range(1, len(rows) + 1))


def test_a_lease_ends_before_another_centre_may_take_over():
    periods = Periods()

    assert periods.beat < periods.lease < periods.grace
    assert periods.answer + periods.beat < periods.deference
    assert periods.beat + periods.grace < 5
    assert periods.freeze + periods.beat + periods.grace < 15


def test_each_district_has_one_owner_and_a_clean_stop_hands_it_over_at_once(start, shared):
    loops = line_named("loops")
    other = replace(loops, id="other", name="Другой")
    first = start(shared, loops)
    second = start(shared, loops, other, grace=FOREVER)

    assert (set(second.centre.lines), set(second.centre.runners)) == (
        {loops.id, "other"},
        {"other"},
    )
    assert soon(lambda: first.centre.owners.get("other")) == Owner("Другой", 1, second.address)
    with pytest.raises(StoreError, match=f"another centre, at {second.address}, is already"):
        first.call(first.centre.open_district(other, schedule_of(other, {})))

    first.wire()
    first.command(type="set_automation", station="b", enabled=True).result()
    first.stop()

    assert soon(lambda: second.runner).epoch == 2
    assert second.runner.district.control.stations["b"].automatic
    wire = second.wire()
    second.command(**ROUTE).result()
    assert [telecontrol.epoch for telecontrol in wire.sent] == [2]


def test_a_centre_frozen_in_a_transaction_is_replaced_and_stores_nothing(start, shared):
    first, second = start(shared, freeze=FOREVER), start(shared)
    wire, runner, receipts = first.wire(), first.runner, []
    prove, ended = runner.tenure.prove, []

    def in_the_next_transaction(freeze):
        async def prove_and_freeze(connection):
            await prove(connection)
            freeze()

        async def act():
            runner.tenure.prove = prove_and_freeze
            runner.note("marker", None, {})
            receipts.append(runner.writer.stored())
            await runner.ended
            ended.append(True)

        first.begin(act())

    async def end_its_locks():
        # The transaction stays open, as one does that freezes in the middle of a statement.
        async with second.centre.engine.connect() as connection:
            holder = "SELECT pid FROM pg_locks JOIN pg_database d ON d.oid = database"
            ours = "locktype = 'advisory' AND datname = current_database()"
            await connection.execute(text(f"SELECT pg_terminate_backend(({holder} WHERE {ours}))"))

    with first.frozen(in_the_next_transaction):
        second.call(end_its_locks())
        assert soon(lambda: second.runner).epoch == 2
        second.wire()

    soon(lambda: ended and not first.centre.runners)
    assert not receipts[0].done()
    assert wire.sent == []
    assert is_whole(rows := second.rows())
    assert "marker" not in [row.kind for row in rows]


def test_a_centre_that_thaws_between_commit_and_send_sends_nothing_and_stands_by(start, shared):
    first = start(shared, freeze=0.6, lease=0.5, unsure=FOREVER)
    wire, runner, second = first.wire(), first.runner, start(shared)

    def once_it_is_stored(freeze):
        dispatch = runner.intake._dispatch

        def dispatch_behind_the_freeze(outcome):
            if outcome.telecontrols:
                runner.writer.stored().add_done_callback(freeze)
            dispatch(outcome)

        runner.intake._dispatch = dispatch_behind_the_freeze
        first.command(**ROUTE)

    with first.frozen(once_it_is_stored):
        successor = soon(lambda: second.runner)

    soon(lambda: not first.centre.runners)
    assert wire.sent == []
    assert len(successor.district.desk.orders.in_flight) == 1  # the field might have it
    with pytest.raises(Deposed):
        first.do(lambda: runner.intake.require_journal("close_signal"))

    second.stop()
    assert soon(lambda: first.runner).epoch == 3


def test_a_write_finds_out_for_itself_that_the_epoch_has_moved(start, shared):
    centre = start(shared, beat=FOREVER, lease=FOREVER)
    wire, runner = centre.wire(), centre.runner

    async def take_it():
        async with centre.centre.engine.begin() as connection:
            await connection.execute(text("UPDATE owners SET epoch = 2"))

    centre.call(take_it())

    with pytest.raises(Deposed):
        centre.call(runner.submit(COMMANDS.validate_python(ROUTE), DISPATCHER, None, None))
    assert wire.sent == []
    assert "command" not in [row.kind for row in centre.rows()]


def test_when_the_database_comes_back_the_owner_carries_on_with_its_buffer(start, shared, cable):
    its, others = cable(shared), cable(shared)
    first, second = start(its.url), start(others.url, deference=FOREVER)
    first.wire()
    runner = first.runner

    with its.cut():
        with others.cut():
            receipt = first.report(OCCUPIED)
            soon(lambda: runner.writer.failing)
        # The standby is back first, and sees the lock lie free for longer than its grace.
        soon(lambda: second.centre._ownership._defer_until)
        second.call(asyncio.sleep(0.2))
        assert not receipt.stored.done()

    soon(lambda: receipt.stored.done() and not runner.writer.failing)
    assert (first.runner, runner.epoch, second.runner) == (runner, 1, None)
    assert is_whole(rows := second.rows())
    assert [row.body.get("objects") for row in rows].count(OCCUPIED) == 1


def test_an_owner_cut_off_from_the_database_alone_is_told_to_let_its_posts_go(start, shared, cable):
    its = cable(shared)
    first, second = start(its.url, listens=True), start(shared)
    second.tells_its_predecessor()
    post, screen = first.post("b"), first.socket("/stream", first.token("viewer"))
    assert first.http("guess").post(f"{first.address}/api/v1/succession").status_code == 401
    assert first.runner

    with its.cut():
        post.send({"type": "telesignal", "seq": 2, "objects": OCCUPIED})
        with pytest.raises(ConnectionClosed, match="1012"):
            post.hear()
        with pytest.raises(ConnectionClosed, match="1012"):
            list(screen)
        assert second.runner.epoch == 2
        soon(lambda: not first.centre.runners)


def test_a_deposed_owner_leaves_its_controllers(start, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as plc:
        plc.settimeout(30)
        controller = Controller(host="127.0.0.1", port=plc.getsockname()[1], timeout=10)
        line = replace(line_named("loops"), controllers={"a": controller})
        centre = start(f"sqlite:///{tmp_path}/db", line)
        with plc.accept()[0] as link:
            assert link.recv(100)
            centre.centre._schedules.clear()  # or, with no rival, it would take over again
            centre.do(centre.runner.tenure.depose)
            link.settimeout(9)  # before it would give the controller up as silent
            assert link.recv(100) == b""


@pytest.mark.parametrize("address", ["ctc-1:8000", "http://", "http://a:port", "http://a/api"])
def test_an_address_that_no_centre_could_reach_is_refused(address):
    with pytest.raises(Failure, match="http://host:port"):
        serve([], advertise=address)


def test_companions_follow_the_district_and_no_task_dies_of_the_database(start, shared):
    first, second, seen = start(shared), start(shared), []

    async def companion(runner):
        seen.append(runner.epoch)
        if len(seen) == 1:
            raise ConnectionResetError
        try:
            await asyncio.Future()
        finally:
            seen.append("cancelled")

    second.centre.companions.append(companion)
    first.stop()
    soon(lambda: len(seen) == 2)
    second.stop()

    assert seen == [2, 2, "cancelled"]
