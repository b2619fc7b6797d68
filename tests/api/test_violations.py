from datetime import datetime, timedelta

from peregon.engineering.violations import DayOfRuns


def test_the_days_changes_are_checked_once_each(server, monkeypatch):
    desk, viewer, checks = server.client("dispatcher"), server.client("viewer"), []
    day, check = datetime.now(server.line.zone).date() + timedelta(days=2), DayOfRuns.violations
    monkeypatch.setattr(DayOfRuns, "violations", lambda *args: checks.append(1) or check(*args))

    def change(action, **form):
        assert desk.post("/timetable/changes", json={"action": action, **form}).status_code == 201

    def found(first="09:00"):
        period = {"from": f"{day}T{first}:00+03:00", "to": f"{day}T12:00:00+03:00"}
        return viewer.get("/timetable/violations", params=period).json()["violations"]

    for number, (start, end) in (("2001", "ab"), ("2002", "ba")):
        stops = [{"station": start, "departure": "10:00"}, {"station": end, "arrival": "10:20"}]
        change("add", number=number, date=str(day), stops=stops)
    (meet,) = found()

    assert (meet["kind"], meet["share"], meet["actual"]) == ("opposing", 0.5, -20)
    assert meet["time"].startswith(f"{day}T07:10:00") and "за 20 мин до" in meet["message_ru"]
    assert (found("10:11"), len(checks)) == ([], 1)
    change("move", run=f"{day}/2002", minutes=30)
    assert (found(), len(checks)) == ([], 2)
    too_long = {"from": f"{day}T00:00:00Z", "to": f"{day + timedelta(days=11)}T00:00:00Z"}
    assert viewer.get("/timetable/violations", params=too_long).status_code == 422
