import asyncio
from datetime import UTC, datetime, timedelta

from typer.testing import CliRunner

from peregon.cli import timetable, timetable_handing
from peregon.cli.hosting import open_centre
from peregon.formats.timetable import MAX_UPLOAD_BYTES
from tests.support.lines import line_named, schedule_of
from tests.support.panel import at_rest
from tests.support.server import Server, eventually

# The line's day is about half gone whenever this runs, so that no test meets midnight.
ZONE = f"Etc/GMT{datetime.now(UTC).hour - 12:+}"
LINE = line_named(
    "loops", "stations:", f"timezone: {ZONE}\ntimers: {{section_release: 0.1}}\nstations:"
)
TODAY = datetime.now(LINE.zone).date()
TOMORROW = TODAY + timedelta(days=1)
FILE = """Поезд;Станция;Прибытие;Отправление
6001;Город;;20:00
6001;ст. ЛИПКИ;20:20;20:21
6001;Дубкн;20:30;20:31
6003;Город;;21:00
6003;Дачи;21:10;
""".encode("cp1251")
MATCHES = {"match": "Дубкн=Дубки", "others_outside": True}


def day(client, date=TODAY):
    trains = client.get("/timetable/day", params={"date": str(date)}).json()["trains"]
    times = (datetime.fromisoformat(t["stops"][0]["arrival"]).astimezone(LINE.zone) for t in trains)
    return [
        f"{t['number']} {at:%H:%M} {t['progress']}" for t, at in zip(trains, times, strict=True)
    ]


def test_a_timetable_is_loaded_changed_and_found_again_after_a_restart(start_server):
    server = start_server(LINE)
    desk, viewer = server.client("dispatcher"), server.client("viewer")

    def load(content=FILE, path="/timetables", by=desk, **params):
        return by.post(path, content=content, params=params)

    def change(action, by=desk, **form):
        return by.post("/timetable/changes", json={"action": action} | form)

    preview = load(path="/timetables/preview").json()
    assert [view["suggestions"] for view in preview["names"]] == [[], [], ["b"], []]
    for refused, status, words in [
        (load(), 422, "'Город', 'Дубкн', 'Дачи'"),
        (load(b"%PDF" + bytes(20_000)), 422, "this is a PDF"),
        (load(match="Дубкн=Нигде"), 422, "no station 'Нигде'"),
        (load(**MATCHES, **{"from": str(TODAY - timedelta(days=1))}), 422, "past days keep"),
        (load(by=viewer, **MATCHES), 403, "roles"),
        (desk.post("/timetables", files={"file": FILE}), 415, "not a form"),
        (load(bytes(20_000), "/timetable/changes"), 413, "at most"),
    ]:
        assert (refused.status_code, words in refused.json()["detail"]) == (status, True)
    assert (day(desk), len(desk.get("/timetables").json())) == ([], 1)

    loaded = load(name="зима", **MATCHES).json()
    assert [why["trains"] for why in loaded["left_out"]] == [["6003"]]
    later = load(FILE.replace(b"20:2", b"20:1"), **{"from": str(TOMORROW)}).json()
    assert later["difference"]["changed"] == ["6001"]
    assert day(viewer) + day(viewer, TOMORROW) == ["6001 20:20 planned", "6001 20:10 planned"]
    assert desk.delete(f"/timetables/{loaded['version']['id']}").status_code == 409
    assert desk.delete(f"/timetables/{later['version']['id']}").json()["state"] == "withdrawn"

    stops = [{"station": "b", "departure": "23:55"}, {"station": "Липки", "arrival": "0:07"}]
    assert change("add", number="2002", stops=stops).json()["run"] == f"{TODAY}/2002"
    assert change("move", run="6001", minutes=-30).status_code == 201
    assert change("cancel", run=f"{TODAY}/6001", reason="нет состава").json()["cancelled"]
    for refused, status in [
        (change("add", number="2002", stops=stops), 409),
        (change("add", number="2004", stops=[stops[0], stops[0]]), 422),
        (change("add", number="2004", stops=[{"station": "a"}]), 422),
        (change("move", run="2002", minutes=1441), 422),
        (change("move", run="6001", minutes=-1440), 409),
        (change("cancel", run="7777"), 422),
        (change("cancel", viewer, run="2002"), 403),
    ]:
        assert refused.status_code == status, refused.text
    plan = viewer.get("/timetable", params={"to": f"{TODAY}T23:59:00{datetime.now(LINE.zone):%z}"})
    assert [[t["number"] for t in ts] for ts in plan.json().values()] == [["2002"], ["6001"]]
    told = [row.body["action"] for row in server.journal() if row.kind.startswith("timetable")]
    assert told == ["load", "load", "withdraw", "add", "move", "cancel"]

    server.stop()
    server = start_server(LINE)
    desk = server.client("dispatcher")
    assert day(desk) == ["6001 19:50 cancelled", "2002 23:55 planned"]
    assert day(desk, TOMORROW) == ["2002 23:55 planned", "6001 20:20 planned"]
    states = [version["state"] for version in desk.get("/timetables").json()]
    assert states == ["withdrawn", "in_force", "superseded"]
    assert load(path="/timetables/preview", by=desk).json()["obstacles"] == []
    restored = [change("restore", desk, run="6001").json()["minutes"] for _ in range(2)]
    assert (restored, day(desk)[0]) == ([-30, 0], "6001 20:20 planned")

    standing = at_rest(LINE, "a") | {"a:IП": {"occupied": True, "locked": False}}
    server.post("a", full=False).report(standing, full=True)
    (train,) = eventually(lambda: desk.get("/state").json()["trains"])
    numbering = {"type": "set_train_number", "train": train["id"], "number": "6001"}
    assert desk.post("/commands", json=numbering).status_code == 202
    assert "in the district already" in change("cancel", desk, run="6001").json()["detail"]
    assert load(FILE.replace(b"20:2", b"20:1"), by=desk).status_code == 201
    assert day(desk)[0] == "6001 20:20 running"


def test_the_command_line_hands_a_timetable_to_a_centre_stopped_or_running(tmp_path, monkeypatch):
    database, file = f"sqlite:///{tmp_path}/peregon.sqlite3", tmp_path / "зима.csv"
    file.write_bytes(FILE)
    (tmp_path / "line.yaml").write_text(LINE.source, encoding="utf-8")

    def load(*more):
        done = CliRunner().invoke(timetable.app, ["load", str(file), "--database", database, *more])
        return done.output + str(done.exception or "")

    line = "--line", str(tmp_path / "line.yaml")
    assert "give --line" in load()
    assert "Дубкн is unmatched; is it Дубки?" in load(*line)
    choices = *line, "--match", "Дубкн=b", "--outside", "Город", "--outside", "Дачи"
    assert "Nothing was changed" in load(*choices, "--dry-run")
    monkeypatch.setattr(timetable_handing, "PATIENCE", 0)
    assert "when it next runs" in load(*choices)

    server = Server(LINE, database)
    try:
        viewer = server.client("viewer")
        assert eventually(lambda: day(viewer)) == ["6001 20:20 planned"]
        monkeypatch.setattr(timetable_handing, "PATIENCE", 30)
        assert f"in force from {TOMORROW}" in load("--from", f"{TOMORROW:%d.%m.%Y}")
        assert [row.body["name"] for row in server.journal()[1:]] == ["зима.csv"] * 2
        answer = server.client("admin").post("/timetables", content=bytes(MAX_UPLOAD_BYTES + 1))
        assert (answer.status_code, "32 MiB" in answer.text) == (413, True)
    finally:
        server.stop()


def test_past_days_keep_their_plan_when_the_line_files_timetable_is_edited(tmp_path):
    async def start(trains):
        async with open_centre(tmp_path, None) as centre:
            schedule = schedule_of(LINE, trains)
            runner = await centre.open_district(LINE, schedule)
            await runner.writer.batch.write(centre.engine)
        days = (schedule.runs_on(TODAY + timedelta(days=n)) for n in (-1, 0, 1))
        return len(schedule.versions), [sorted(run.number for run in runs) for runs in days]

    first, edited = {"11": ["a 06:00"], "13": ["a 20:00"]}, {"15": ["a 21:00"]}
    assert asyncio.run(start(first)) == (1, [["11", "13"]] * 3)
    for _ in range(2):
        assert asyncio.run(start(edited)) == (2, [["11", "13"], ["11", "15"], ["15"]])
