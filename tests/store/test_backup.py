import asyncio
import gzip
import io
import json
import stat
import time
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256

import pytest
from sqlalchemy import insert, inspect, select, text, update
from typer.testing import CliRunner

from peregon.cli.main import build_app
from peregon.district.outcome import Entry, Outcome
from peregon.protocol.roles import Principal, Role
from peregon.store.accounts import Accounts
from peregon.store.backup import saving
from peregon.store.backup.file import BackupError, BackupReader
from peregon.store.backup.restoring import restore
from peregon.store.backup.schema import in_one_transaction, revision_of
from peregon.store.database import StoreError, database_url, migrate, open_database, sole_centre
from peregon.store.journal import Batch
from peregon.store.tables import metadata, owners
from peregon.store.verification import verify
from tests.support import postgres
from tests.support.lines import line_named
from tests.support.shift import Shift

NOTE = "Ёж \\ \"'\n =1+1 🚆"


def url_of(database):
    return database_url(None, str(database) if "://" in str(database) else f"sqlite:///{database}")


def saved(database):
    asyncio.run(saving.save(url_of(database), file := io.BytesIO()))
    return file.getvalue()


def put_back(backup, database, **options):
    reader = BackupReader(io.BytesIO(backup), "night.gz")
    return asyncio.run(restore(url_of(database), reader, **options))


def execute(database, work):
    return asyncio.run(in_one_transaction(url_of(database), work, writes=True))


def rows_of(backup):
    """Without the owners, which a restore changes, and in an order that no collation sways."""
    parts = BackupReader(io.BytesIO(backup), "").parts()
    return sorted(repr((p.table, row)) for p in parts if p.table != "owners" for row in p.rows)


def resealed(backup, edit):
    lines = edit(gzip.decompress(backup).rpartition(b'{"sha256"')[0])
    return lines + b'{"sha256":"%s"}\n' % sha256(lines).hexdigest().encode()


def command(*arguments, **more):
    app = build_app(arguments[0])
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **more)


@pytest.fixture(scope="module")
def morning(tmp_path_factory):
    """The data folder of a centre that has run a train, its backup, and a token."""
    folder = tmp_path_factory.mktemp("morning")
    trains = {"2001": ["a 00:06", "b 00:15"]}
    shift = Shift(line_named("loops"), trains, f"sqlite:///{folder}/peregon.sqlite3")
    shift.run_until(10)
    shift.post("/marks", kind="note", station="a", text=NOTE)
    accounts = shift.centre.accounts
    shift.wait_for(accounts.add_user("Иванова", Role.DISPATCHER, None))
    shift.wait_for(accounts.start_sign_in("Иванова"))
    token = shift.wait_for(accounts.add_token(Principal("АСОУП", Role.INTEGRATOR)))
    shift.close()
    return folder, saved(folder / "peregon.sqlite3"), token


def test_a_database_moves_to_postgresql_and_back_and_goes_on(morning, postgres_server, tmp_path):
    _, backup, token = morning

    async def go_on(database):
        async with open_database(url_of(database)) as engine:
            (batch := Batch("loops")).add(Outcome(time.time(), [Entry("start", None, {})]))
            head = await batch.write(engine)
            (verdict,) = await verify(engine)
            assert (verdict.faults, verdict.records) == ([], head.number)
            assert (await Accounts(engine).by_token(token)).name == "АСОУП"

    for database in postgres.new_database(postgres_server), tmp_path / "back":
        counts = put_back(backup, database)
        assert all(counts[name] for name in ("journal", "graph_events", "papers", "sign_ins"))
        assert rows_of(saved(database)) == rows_of(backup)
        asyncio.run(go_on(database))
        backup = saved(database)


def test_what_is_written_during_a_backup_is_in_none_of_its_tables(morning, database, monkeypatch):
    put_back(morning[1], database)
    copy = saving._copy

    def copy_and_meddle(table, connection, writer):
        def meddle():
            statement = text("DELETE FROM tokens"), text("DELETE FROM journal")
            execute(database, lambda other: list(map(other.execute, statement)))

        if table.name == "commands":
            with ThreadPoolExecutor() as pool:
                pool.submit(meddle).result()
        return copy(table, connection, writer)

    monkeypatch.setattr(saving, "_copy", copy_and_meddle)

    assert rows_of(saved(database)) == rows_of(morning[1]) != rows_of(saved(database))


def test_data_is_replaced_only_on_request_and_never_under_a_centre(morning, database):
    async def under_a_centre():
        with sole_centre(url_of(database)):
            async with open_database(url_of(database)) as engine:
                await Accounts(engine).add_user("Петров", Role.ADMIN, None)
                with pytest.raises(BackupError, match=r"stop (it|every centre)"):
                    await asyncio.to_thread(put_back, morning[1], database, replace=True)

    asyncio.run(under_a_centre())
    execute(database, lambda link: link.execute(text("CREATE TABLE theirs (id INTEGER)")))
    before = rows_of(saved(database))
    with pytest.raises(BackupError, match="give --replace"):
        put_back(morning[1], database)
    clashing = resealed(morning[1], lambda lines: lines + lines.splitlines(True)[-1])
    with pytest.raises(StoreError, match=r"(?i)unique"):
        put_back(clashing, database, replace=True)
    assert rows_of(saved(database)) == before

    put_back(morning[1], database, replace=True)
    assert rows_of(saved(database)) == rows_of(morning[1])
    assert execute(database, lambda link: inspect(link).has_table("theirs"))


def test_no_owner_is_restored_and_no_epoch_goes_back(tmp_path, monkeypatch):
    def owner(district, epoch):
        held = {"name": "", "address": "http://a", "secret": "word"}
        return insert(owners).values(district=district, epoch=epoch, **held)

    def epochs(database):
        rows = execute(database, lambda link: link.execute(select(owners)).all())
        assert {(row.address, row.secret) for row in rows} == {(None, None)}
        return {row.district: row.epoch for row in rows}

    first, now = tmp_path / "first", time.time()
    monkeypatch.setattr(time, "time", lambda: now)
    execute(first, lambda link: (migrate(link), link.execute(owner("old", 7))))
    backup, later = saved(first), [update(owners).values(epoch=5000), owner("new", 3)]
    execute(first, lambda link: list(map(link.execute, later)))
    now += 100
    put_back(backup, first, replace=True)
    put_back(backup, tmp_path / "second")

    assert epochs(first) == {"old": 5001, "new": 4}
    assert epochs(tmp_path / "second") == {"old": 108}


def test_an_earlier_schema_is_saved_as_it_is_and_restored_through_migrations(database, tmp_path):
    record = "INSERT INTO journal (district, time, kind, body) VALUES ('loops', 1.5, 'start', '{}')"
    execute(
        old := tmp_path / "old", lambda link: (migrate(link, "0001"), link.execute(text(record)))
    )

    put_back(saved(old), database)
    assert execute(database, revision_of) != "0001"
    put_back(saved(old), database, replace=True, keep_schema=True)
    assert execute(database, revision_of) == "0001"

    async def verified():
        async with open_database(url_of(database)) as engine:
            return [(verdict.records, verdict.faults) for verdict in await verify(engine)]

    assert execute(old, revision_of) == "0001"
    assert asyncio.run(verified()) == [(1, [])]


def test_a_backup_has_every_table(morning):
    lines = map(json.loads, gzip.decompress(morning[1]).splitlines())
    named = {
        line["table"]: line["columns"]
        for line in lines
        if isinstance(line, dict) and "table" in line
    }

    assert {name: set(columns) for name, columns in named.items()} == {
        name: set(table.columns.keys()) for name, table in metadata.tables.items()
    }


def test_a_damaged_file_is_refused_before_the_database_is_opened(morning, tmp_path):
    backup, plain = morning[1], gzip.decompress(morning[1])
    half = len(backup) // 2
    faults = [
        (backup[:half], "cut short"),
        (backup[:-1], "cut short"),
        (backup[:half] + bytes([backup[half] ^ 1]) + backup[half + 1 :], "damaged"),
        (plain.rpartition(b'{"sha256"')[0], "cut short"),
        (plain.replace("Иванова".encode(), "Петрова".encode()), "checksum"),
        (b"", "not a file that"),
        (b"format: 1\n", "not a file that"),
        (plain.replace(b'"version":1', b'"version":2', 1), "later release"),
        (resealed(backup, lambda t: t.replace(b'"revision":"0', b'"revision":"9', 1)), "later"),
    ]
    for damaged, cause in faults:
        with pytest.raises(BackupError, match=f"night.gz .*{cause}"):
            put_back(damaged, tmp_path / "new")

    assert list(tmp_path.iterdir()) == []
    assert rows_of(b"\xef\xbb\xbf" + plain.replace(b"\n", b"\r\n")) == rows_of(backup)


def test_the_commands_keep_the_file_private_and_overwrite_only_a_backup(morning, tmp_path):
    data, file, notes = morning[0], tmp_path / "night.gz", tmp_path / "notes"
    notes.write_text("mine")
    for _ in range(2):
        assert "Saved" in command("backup", file, "--data", data).output
    with pytest.raises(BackupError, match="exists and is not a backup"):
        command("backup", notes, "--data", data)
    with pytest.raises(BackupError, match="no database in"):
        command("backup", file, "--data", tmp_path / "mistyped")
    whole = file.read_bytes()
    with pytest.raises(StoreError, match="not a database"):
        notes.write_text("mine " * 100)
        command("backup", file, "--database", f"sqlite:///{notes}")

    assert sorted(tmp_path.iterdir()) == [file, notes] and file.read_bytes() == whole
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert "is whole" in command("restore", file, "--check").output
    piped = command("backup", "-", "--data", data).stdout_bytes
    assert "Restored" in command("restore", "-", "--data", tmp_path / "new", input=piped).output
    assert rows_of(saved(tmp_path / "new" / "peregon.sqlite3")) == rows_of(morning[1])
