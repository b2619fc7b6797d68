import asyncio

from peregon.centre import shelf as shelving
from peregon.centre.shelf import CHANGE, Shelf, new_record
from peregon.district.outcome import Outcome, Paper
from peregon.graph.timetable import DAY
from peregon.graph.versions import Change
from peregon.protocol.papers.base import Signature
from peregon.store.database import database_url, open_database
from peregon.store.journal import Batch
from peregon.store.timetables import encode
from tests.support.lines import MIDNIGHT, line_named, schedule_of

LINE = line_named("loops")


def test_a_restart_lays_out_old_plans_only_when_they_are_looked_at(database, monkeypatch):
    laid, lay_all = [], shelving.lay_all
    monkeypatch.setattr(shelving, "lay_all", lambda *given: laid.append(1) or lay_all(*given))

    async def ten_days(engine):
        """Each has its own version and a changed train. The first has a train of three days."""
        shelf, batch = Shelf(engine, schedule_of(LINE, {})), Batch(LINE.id)
        await shelf.recall(MIDNIGHT, file=False)
        for day in range(10):
            now, ends = MIDNIGHT + day * DAY, "10:30" if day else "80:00"
            trains = {"2001": [f"a 0{day}:00", f"b {ends}"], "2003": ["a 11:00", "b 11:20"]}
            paths = schedule_of(LINE, trains).own.paths
            record = new_record("daily", "upload", Signature(by="", time=""))
            record["view"]["valid_from"] = today = str(shelf.schedule.date_at(now))
            shelf.shelve(record, paths, now, ())
            if day == 4:
                del record["extent"]  # as an earlier release stored it
            shelf.archive.put(batch, record, encode(paths, LINE))
            run, path, cancelled = f"{today}/2003", paths[1], day == 2
            shelf.schedule.set_changes([Change(run, path, False, day, cancelled)])
            paper = {"run": run, "added": False, "minutes": day, "cancelled": cancelled}
            paper["path"] = encode([path], LINE)[0]
            period = now + path.enters, now + path.leaves + 60 * day
            batch.add(Outcome(now, papers=[Paper(CHANGE, run, *period, paper)]))
        await batch.write(engine)
        return shelf.schedule

    async def before_and_after():
        async with open_database(database_url(None, database)) as engine:
            before, shelf = await ten_days(engine), Shelf(engine, schedule_of(LINE, {}))
            await shelf.recall(MIDNIGHT + 10 * DAY, file=False)
            return before, shelf.schedule

    def plan(schedule, day):
        runs = schedule.runs_between(
            MIDNIGHT + day * DAY, MIDNIGHT + (day + 1) * DAY, cancelled=True
        )
        return [(run.id, run.enters_at, run.cancelled) for run in runs]

    before, after = asyncio.run(before_and_after())

    assert len(laid) == 5  # versions 4, 8 and 9, and the last two changes
    assert "2026-03-02/2001" in [run for run, *_ in plan(after, 3)]
    assert [plan(after, day) for day in range(10)] == [plan(before, day) for day in range(10)]
