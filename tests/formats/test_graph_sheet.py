import io
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from xml.etree.ElementTree import fromstring

import pytest
from pypdf import PdfReader

from peregon.formats.graph_sheet import write_graph
from peregon.formats.graph_sheet.frame import LEAST_GAP, tiers
from peregon.formats.graph_sheet.layout import lay_out
from peregon.formats.graph_sheet.shapes import Box, Dot, Path, Text
from peregon.formats.graph_sheet.threads import CORRECTED, PENS
from tests.support.lines import line_named, schedule_of
from tests.support.periods import SIGNED, at, event, mark, period, thread

LOOPS = line_named("loops")
FREIGHT, PLANNED, _ = PENS["freight"]
TRAINS = [
    thread("2001", event("a", "departure", 61), event("b", "arrival", 72, running=2)),
    thread("2002", event("b", "departure", 183), event("a", "arrival", 194, running=-1)),
]


def sheet(threads=TRAINS, marks=(), paper="A4", **more):
    return lay_out(period(threads, marks, **{"line": LOOPS, "hours": (0, 6)} | more), paper, "ru")


def of(kind, page, colour=None):
    """Leaves out the legend."""
    shapes = (s for s in page if isinstance(s, kind) and colour in (None, s.colour))
    return [s for s in shapes if (s.points[0][1] if kind is Path else getattr(s, "y", 0)) < 185]


def texts(page):
    return [shape.text for shape in page if isinstance(shape, Text)]


def test_odd_trains_descend_and_minutes_stand_in_the_obtuse_angles():
    [page] = sheet().pages
    odd, even = (path.points for path in of(Path, page, FREIGHT))
    labels = {text.text: text for text in of(Text, page, FREIGHT)}

    def corner(digit, point):
        label = labels[digit]
        return "right" if label.x > point[0] else "left", "below" if label.y > point[1] else "above"

    assert odd[0][1] < odd[1][1] and even[0][1] > even[1][1]
    assert (corner("1", odd[0]), corner("2", odd[1])) == (("left", "below"), ("right", "above"))
    assert (corner("3", even[0]), corner("4", even[1])) == (("left", "above"), ("right", "below"))
    assert labels["2001"].angle > 0 > labels["2002"].angle
    assert {"+2", "−1"} <= labels.keys()


def test_the_plan_lies_under_the_fact_and_strokes_follow_the_number():
    schedule = schedule_of(LOOPS, {"2003": ["a 04:00", "b 04:10"]})
    [page] = sheet([thread("3401", *TRAINS[0]["events"])], schedule=schedule).pages

    [plan], [fact] = of(Path, page, PLANNED), of(Path, page, FREIGHT)
    assert page.index(plan) < page.index(fact)
    assert (len(plan.dash), len(fact.dash)) == (0, 4)
    assert "2003" in texts(page)


def test_a_thread_is_cut_at_the_edge_and_numbered_on_both_pages():
    crossing = thread("2001", event("a", "pass", 350), event("b", "pass", 370))
    first, second = sheet([crossing], hours=(0, 12)).pages

    [before], [after] = of(Path, first, FREIGHT), of(Path, second, FREIGHT)
    assert before.points[1][1] == pytest.approx(after.points[0][1])
    assert before.points[1][1] == pytest.approx((before.points[0][1] + after.points[1][1]) / 2)
    assert {"2001", "Лист 1 из 2"} <= set(texts(first)) and "2001" in texts(second)


def test_every_kind_of_mark_and_a_correction_are_shown():
    moved = event("a", "pass", 30, corrected=SIGNED | {"original": at(25)})
    line = {"object": next(t.id for t in LOOPS.line_tracks.values() if t.start and t.end)}
    marks = [
        mark("restriction", "a b", -60, 60, speed=40, from_km=12, to_km=14, **line),
        mark("possession", "a b", 70, 120, service="track", **line),
        mark("closure", "a b", 130, **line) | {"end": None},
        mark("isolation", "a", 10, 50, object="a:3П"),
        mark("stabled", "b", 10, 50, object="b:3П", wagons=12, shoes=4),
        mark("wagons", "b", 72, attached=False, loaded=4, empty=2, train="2001", number="2001"),
        mark("delay", "a", 194, service="signalling", train="2002", number="2002"),
        mark("note", "a", 300, text="Туман"),
    ]
    [page] = sheet([thread("15", moved)], marks).pages

    assert {
        *("40 км/ч, 12–14 км", "окно", "закрытие", "снято напряжение, 3П", "3П, 12 ваг., 4 башм."),
        *("−4/2", "Ш [1]", "[2]", "05:00 Липки, пометка: Туман (Иванова)", "15"),
        "00:30 Липки, проследование 15: было 00:25 (Иванова)",
    } <= set(texts(page))
    restriction, possession, closure = of(Box, page)[:3]
    height = possession.bottom - possession.top
    assert restriction.bottom - restriction.top == pytest.approx(height / 4)
    assert closure.right - closure.left == pytest.approx((possession.right - possession.left) * 4.6)
    assert len(of(Dot, page, CORRECTED)) == 1


def test_a_shift_with_a_clock_change_is_one_sheet_with_an_hour_twice():
    line = line_named("loops", "id: loops", "id: loops\ntimezone: Europe/Riga")
    start, end = (datetime(2026, 10, d, h, tzinfo=line.zone) for d, h in ((24, 20), (25, 8)))
    night = replace(period([], line=line), start=start.timestamp(), end=end.timestamp())

    [page] = lay_out(night, "A3", "en").pages

    hours = [int(text.text) for text in of(Text, page) if text.bold and text.text.isdigit()]
    assert hours[::2] == [20, 21, 22, 23, 0, 1, 2, 3, 3, 4, 5, 6, 7, 8]


def test_a_long_line_goes_over_pages_and_a_branch_has_its_own_strip():
    def strip(name, stations):
        stops = [{"station": station, "distance": n * n} for n, station in enumerate(stations)]
        return {"name": name, "stations": stops}

    pages = tiers([strip("main", range(50)), strip("branch", [7, 70, 71])], 25, 175)

    strips = [part for page in pages for part in page]
    links = [link for part in strips for link in pairwise(part.ys)]
    assert links == [*pairwise(range(50)), (7, 70), (70, 71)]
    assert all(b - a >= LEAST_GAP - 1e-9 for part in strips for a, b in pairwise(part.ys.values()))
    assert all(part.top >= 25 and part.bottom <= 175.001 for part in strips)
    assert all(a.bottom < b.top for page in pages for a, b in pairwise(page))


def test_notes_that_do_not_fit_go_overleaf_whole():
    notes = [mark("note", "a", 10 + n, text="слово " * 300 + f"конец{n}") for n in range(3)]
    first, overleaf = sheet(marks=notes).pages

    words = " ".join(texts(first) + texts(overleaf)).split()
    assert words.count("слово") == 900 and "конец2" in words


@pytest.mark.parametrize(("paper", "size"), [("A3", (1191, 842)), ("A4", (842, 595))])
def test_the_pdf_is_vector_with_its_font_and_a_note_stays_text(paper, size):
    note = "=1+1 <script>alert(1)</script> ) Tj \\ Қазақ"
    day = period(TRAINS, [mark("note", "a", 10, text=note + "\x1b")], line=LOOPS, hours=(0, 6))

    [page] = PdfReader(io.BytesIO(write_graph(day, "pdf", paper, "ru"))).pages
    svg = fromstring(write_graph(day, "svg", paper, "ru"))

    assert (round(page.mediabox.width), round(page.mediabox.height)) == size
    assert not page.images
    fonts = page["/Resources"]["/Font"].values()
    assert all("/FontFile2" in font.get_object()["/FontDescriptor"] for font in fonts)
    for text in (page.extract_text(), " ".join(svg.itertext())):
        assert "График исполненного движения: Липки — Дубки" in text
        assert f"{note}?" in text
    tags = {element.tag.partition("}")[2] for element in svg.iter()}
    assert tags == {"svg", "title", "g", "rect", "polyline", "circle", "text"}
