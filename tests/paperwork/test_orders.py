import re

from peregon.district.paperwork.order_templates import BLANKS, TEMPLATES
from tests.support.shift import at

CLOSE = {"template": "close_track", "blanks": {"track": "a-b", "reason": "излом рельса"}}
OPEN = {"template": "open_track", "blanks": {"track": "a-b"}}
SAMPLES = {
    "track": "a:IП",
    "line_track": "a-b",
    "station": "a",
    "signal": "a:H",
    "number": "2001вм",
    "speed": "40",
    "km": "10,5",
    "order": "1",
    "text": "{train} [x]",
}


def acknowledge(shift, number, station):
    return shift.post(f"/orders/{number}/acknowledge", f"officer {station}", station=station)


def closed(shift):
    return list(shift.district.situation.closed)


def test_an_order_closes_at_once_and_reopens_only_when_all_have_acknowledged(open_shift, database):
    shift = open_shift(database=database)
    first = shift.post("/orders", **CLOSE)
    assert first["text"] == "Закрываю для движения перегон Липки — Дубки. Причина: излом рельса."
    assert (first["number"], first["stations"], closed(shift)) == (1, ["a", "b"], ["a-b"])

    assert shift.post("/orders", **OPEN)["number"] == 2
    acknowledge(shift, 2, "a")
    shift.run_until(1)
    shift.restart()
    assert closed(shift) == ["a-b"]
    order = shift.post("/orders/2/acknowledge", station="b", repeated_by="Ким")

    assert (order["in_effect"], closed(shift)) == (at(1), [])
    assert order["acknowledged"]["b"] == {"by": "Орлова", "time": at(1), "repeated_by": "Ким"}
    assert list(shift.get("/state")["orders"]) == ["1"]
    assert shift.post("/orders", template="free_text", blanks={"text": "Тест."})["number"] == 3
    assert [order["number"] for order in shift.get("/orders")] == [1, 2, 3]
    assert {shift.ask(method, "/orders/1").status_code for method in ("PUT", "DELETE")} == {405}


def test_a_reopening_leaves_alone_a_closure_that_came_after_it(open_shift):
    shift = open_shift()
    for form in (CLOSE, OPEN, CLOSE):
        shift.post("/orders", **form)
    for station in "ab":
        acknowledge(shift, 2, station)

    assert [mark["order"] for mark in shift.get("/state")["marks"].values()] == [3]


def test_a_cancelled_order_stays_in_the_log_and_its_mark_ends(open_shift):
    shift = open_shift()
    text = shift.post("/orders", **CLOSE)["text"]
    cancel = {"template": "cancellation", "blanks": {"order": "1"}}
    assert shift.post("/orders", **cancel)["stations"] == ["a", "b"]
    for station in "ab":
        acknowledge(shift, 2, station)

    assert (shift.get("/orders/1")["text"], shift.get("/orders/1")["cancelled_by"]) == (text, 2)
    assert (closed(shift), shift.get("/state")["orders"]) == ([], {})
    assert shift.declined("/orders", **cancel) == ["order_cancelled"]


def test_every_template_is_filled_in_both_languages(open_shift):
    shift = open_shift()
    shift.post("/orders", **CLOSE)
    for template in shift.get("/orders/templates"):
        texts = TEMPLATES[template["id"]].text
        assert len({frozenset(re.findall(r"{\w+}", text)) for text in texts}) == 1
        for language in ("ru", "en"):
            blanks = {
                blank["name"]: SAMPLES.get(blank["kind"], at(60 + 60 * (blank["name"] == "end")))
                for blank in template["blanks"]
            }
            form = {"template": template["id"], "blanks": blanks, "language": language}
            text = shift.post("/orders/draft", **form)["text"]
            assert not set("{}[]") & set(text.replace(SAMPLES["text"], ""))
            assert ("start" in blanks) == ("01:00 02.03.2026" in text)
    assert {name for template in TEMPLATES.values() for name in template.blanks} == set(BLANKS)
    assert len(shift.get("/orders")) == 1


def test_a_faulty_order_takes_no_number(open_shift):
    shift = open_shift()
    slow = {"track": "a-b", "speed": "40", "reason": "просадка"}
    for blanks, cause in [
        ({"track": "a-b"}, "fill in: speed, reason"),
        (slow | {"speed": "быстро"}, "not a whole number of km/h"),
        (slow | {"speed": "2"}, "speed: Input should be greater"),
        (slow | {"end": "2026-03-02T10:00"}, "with its zone"),
        (slow | {"colour": "red"}, "no blank 'colour'"),
        (slow | {"track": "nowhere"}, "no track 'nowhere'"),
    ]:
        assert cause in shift.declined("/orders", template="restriction", blanks=blanks)[1]
    assert shift.declined("/orders", "integrator", **CLOSE)[0] == 403
    assert shift.ask("POST", "/orders", CLOSE, not_after=at(-1)).status_code == 408
    assert shift.post("/orders", **CLOSE)["number"] == 1
    assert shift.declined("/orders/1/acknowledge", "officer a", station="b")[0] == 403
    assert "repeated_by" in shift.declined("/orders/1/acknowledge", station="b")[1]


def test_duty_passes_when_both_have_signed_one_summary(open_shift):
    shift = open_shift({"2001": ["a 00:10", "b 00:17"]})
    shift.post("/commands", type="take_duty")
    shift.post("/commands", type="block", object="b:3П", reason="ремонт")
    shift.post("/orders", **CLOSE)
    shift.run_until(12)
    stale = shift.post("/handovers")
    shift.post("/marks", kind="restriction", object="east", speed=40)
    assert shift.declined(f"/handovers/{stale['id']}/sign", "relief") == ["summary_outdated"]

    offer = shift.post("/handovers", to="Седов", note="2001 ждёт открытия перегона")
    shift.restart()
    sign = f"/handovers/{offer['id']}/sign"
    assert shift.get("/state")["duty"]["holder"] == "Орлова"
    assert {shift.declined(sign, by)[0] for by in ("dispatcher", "supervisor")} == {403}
    signed = shift.post(sign, "relief")

    summary, duty = signed["summary"], shift.get("/state")["duty"]
    assert (signed["outgoing"]["by"], signed["incoming"]["by"]) == ("Орлова", "Седов")
    assert [len(summary[part]) for part in ("trains", "orders", "marks", "blocks")] == [1, 1, 2, 1]
    assert (duty["holder"], duty["handover"]) == ("Седов", None)
    assert [handover["status"] for handover in shift.get("/handovers")] == ["withdrawn", "signed"]
    assert shift.declined(sign, "relief") == ["handover_not_offered"]


def test_an_offer_lapses_when_someone_takes_duty_without_it(open_shift):
    shift = open_shift()
    offer = shift.post("/handovers")
    shift.post("/commands", "relief", type="take_duty")

    assert shift.get(f"/handovers/{offer['id']}")["status"] == "withdrawn"
