import csv
import io
from datetime import UTC, datetime, timedelta

from openpyxl import load_workbook
from pypdf import PdfReader

from tests.support.lines import line_named
from tests.support.server import Server

NOTE = '=HYPERLINK("x") <script>'


def test_a_shift_is_reported_and_exported(tmp_path, request):
    server = Server(line_named("loops"), f"sqlite:///{tmp_path}/peregon.sqlite3")
    request.addfinalizer(server.stop)
    desk, now = server.client("dispatcher"), datetime.now(UTC).replace(microsecond=0)

    def write(path, **form):
        answer = desk.post(path, json=form)
        assert answer.is_success, answer.text
        return answer.json()

    def draw(station, minutes_ago, **train):
        time = (now - timedelta(minutes=minutes_ago)).isoformat()
        form = {"type": "draw_event", "station": station, "kind": "pass", "time": time}
        return write("/graph/corrections", **form, **train)["trains"][0]["id"]

    def rows(paper, **query):
        answer = desk.get(f"/exports/{paper}", params={"format": "csv", "language": "en"} | query)
        return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))

    write("/commands", type="take_duty")
    train = draw("a", 70, number="2001")
    draw("b", 60, train=train)
    write("/marks", kind="delay", station="b", train=train, service="track", minutes=6, text=NOTE)
    write("/cards", train=train, mass=5200, driver="@Петров")
    write("/orders", template="free_text", blanks={"text": NOTE}, stations=["a"])

    freight = desk.get("/report").json()["categories"]["freight"]
    assert (freight["speed"]["technical"], freight["delay_minutes"]["track"]) == (48, 6)
    assert rows("report")[2]["П track, train-hours"] == "0.1"
    assert rows("report", table="delays")[0]["Text"] == f"'{NOTE}"
    assert rows("annex", table="trains")[0]["Driver"] == "'@Петров"
    assert [(row["No."], row["Awaited from"]) for row in rows("orders")] == [("1", "Липки")]

    annex = desk.get("/exports/annex")
    book = load_workbook(io.BytesIO(annex.content))
    passed = (now - timedelta(minutes=70)).astimezone(server.line.zone).replace(tzinfo=None)
    assert annex.headers["content-disposition"].startswith('attachment; filename="loops-annex-')
    assert book.sheetnames == ["Движение", "Поезда", "Пометки", "Исправления"]
    assert [c.value for c in book["Движение"][2][:4]] == ["2001", "Липки", "проследование", passed]
    assert (book["Пометки"]["G2"].value, book["Пометки"]["G2"].data_type) == (NOTE, "s")

    graph = desk.get("/exports/graph", params={"paper": "A4"})
    assert graph.headers["content-type"] == "application/pdf"
    assert NOTE in PdfReader(io.BytesIO(graph.content)).pages[1].extract_text()

    for path, days, why in [
        ("/report", 32, "longer than 31 days"),
        ("/exports/orders", 32, "longer than 31 days"),
        ("/exports/graph", 8, "longer than 7 days"),
        ("/exports/graph", 0, "empty"),
        ("/exports/annex", -1, "later than"),
    ]:
        period = {"from": (now - timedelta(days)).isoformat(), "to": now.isoformat()}
        answer = desk.get(path, params=period)
        assert answer.status_code == 422 and why in answer.json()["detail"]
    assert desk.get("/exports/graph", params={"paper": "A0"}).status_code == 422
    assert server.http().get("/exports/graph").status_code == 401
    assert server.client("post").get("/exports/report").status_code == 403
