import csv
import io
import json
import random

import pytest
from openpyxl import Workbook
from typer import Typer
from typer.testing import CliRunner

from peregon.cli.routes import routes
from peregon.formats.plans import import_plan
from peregon.formats.route_comparison import compare
from peregon.formats.route_comparison.report import comparison_json, comparison_text
from peregon.formats.route_table import routes_csv, write_routes_xlsx
from peregon.formats.signed_table import read_signed_table
from peregon.formats.signed_table.model import SignedTableError
from peregon.line.file.reader import parse_line
from peregon.protocol.route_view import route_view
from tests.support.lines import line_named
from tests.support.railml import branch, imported, loop_station2, railml2, signal, tag, track
from tests.support.shared_data import shared_file

RUSSIAN = """Таблица основных поездных маршрутов станции Сосновка;;;;;;;
Направление;№;"Наименование
маршрута";Светофор;Стрелки;;;;Примечание
;;;;1/3;5/7;9;11;
1;2;3;4;5;6;7;8;9
Приём;1;на I путь;H;+;+;+;;-
;2;на 3 путь;;+;+;-;;
;3;Приём на IIП;Н;–;+;;+;
Отправление;4;с 3 пути на Берёзовку;Ч3;+;+;−;;

Составил;Петров
"""


@pytest.fixture(scope="module")
def demo():
    return line_named("demo")


@pytest.fixture
def against(tmp_path):
    def against(line, data, **options):
        (tmp_path / "signed").write_bytes(data.encode() if isinstance(data, str) else data)
        return compare(line, read_signed_table(tmp_path / "signed"), **options)

    return against


def pasted(line, found):
    text = line.source
    for block in comparison_text(found, line).split("# Paste into station ")[1:]:
        heading, _, entries = block.partition("\n")
        (row,) = [x for x in text.split("\n") if x == f"  - name: {heading.partition(';')[0]}"]
        text = text.replace(row + "\n", f"{row}\n{entries}\n", 1)
    return parse_line(text)


def joined_stations():
    """Each has a switch 1, and a route runs over both."""
    switches = [
        tag("switch", branch(f"x{n}", f"B{n}.begin", "outgoing"), id=f"P{n}", name=1, pos=at)
        for n, at in enumerate((1000, 6000))
    ]
    main = track("M", length=8000, junctions="".join(switches), signals=signal("S", 900))
    return imported(railml2(main, track("B0", "x0"), track("B1", "x1"))).line


def test_our_own_exports_compare_clean(demo, against):
    for line in (demo, joined_stations()):
        write_routes_xlsx(line, book := io.BytesIO())
        views = json.dumps([route_view(route) for route in line.routes.values()])
        for export in (routes_csv(line), book.getvalue(), views):
            found = against(line, export)
            assert (found.same, found.agrees, found.extra) == (len(line.routes), True, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251"])
def test_a_table_as_an_engineer_types_it(demo, against, encoding):
    found = against(demo, RUSSIAN.replace("−", "-").replace("\n", "\r\n").encode(encoding))

    assert (found.same, found.agrees) == (4, True)
    extra = {route.id for route in found.extra}
    assert {route.station for route in found.extra} == {"sosnovka"}
    assert "sosnovka:Н-4П" in extra
    assert extra.isdisjoint(f"sosnovka:{own}" for own in ("Н-IП", "Н-3П", "Н-IIП", "Ч3-Н"))
    assert not any(route.is_shunting for route in found.extra)


def test_a_workbook_with_merged_cells_and_a_sheet_for_the_station(demo, against):
    book = Workbook()
    book.active.title = "Сосновка"
    for row in (
        ["Signal", "To", "Switches"],
        [None, None, "1/3", "5/7", 9, 11],
        ["Н", "IП", "+", "+", "+"],
        [None, "3П", "+", "+", "+", "(-)"],
        [None, "9П", "-", "-", "-"],
    ):
        book.active.append(row)
    for cells in ("A1:A2", "B1:B2", "C1:F1", "A3:A5"):
        book.active.merge_cells(cells)
    book.create_sheet("Титул").append(["Утверждаю"])
    book.save(data := io.BytesIO())
    found = against(demo, data.getvalue())

    report = comparison_json(found, demo)
    assert (report["same"], report["agrees"]) == (1, False)
    assert [row["place"] for row in report["missing"]] == ["sheet 'Сосновка', row 5"]
    assert [row["id"] for row in report["different"]] == ["sosnovka:Н-3П"]
    text = comparison_text(found, demo)
    assert "switch 9: signed +, ours −; check the table and the track plan" in text
    assert "switch 11: signed (−), ours blank\n" in text
    assert "sheet 'Титул' holds no route table" in text


def test_a_list_of_determining_switches(demo, against):
    table = "Светофор,До,Определяющие стрелки\nН,на путь 4П,-1/3\nЧ2,за НД,+1/3 +11"
    assert against(demo, table, station="sosnovka").same == 2


def test_an_end_that_the_line_does_not_have_is_a_difference(demo, against):
    table = "signal,to,1/3,5/7,9\nН,8П,+,+,+\nЧ3,на Берёзовку,+,+,−"
    found = against(demo, table, station="sosnovka")
    assert (found.same, [d.others for d in found.different]) == (1, [[("end", "8П", "IП")]])


def test_pasting_the_entries_leaves_no_difference(demo, against):
    chance = random.Random(5)
    for line in (demo, imported(loop_station2()).line):
        header, *rows = csv.reader(io.StringIO(routes_csv(line)))
        rows = [row for row in rows[1:] if row[3] or chance.random() < 0.7]
        for row in rows:
            own = {
                s.name for s in line.switches.values() if s.station == line.routes[row[1]].station
            }
            for column in range(8, len(row)):
                if (
                    header[column] in own
                    and row[column] not in ("+", "−")
                    and chance.random() < 0.1
                ):
                    row[column] = chance.choice(["(+)", "(−)", ""])
            if row[3] and len(twins := [r for r in rows if r[1] == row[1].partition("~")[0]]) == 1:
                row[3], twins[0][3] = twins[0][3], row[3]
        csv.writer(table := io.StringIO()).writerows([header, *rows])
        before = against(line, table.getvalue())
        assert before.different
        assert before.extra

        after = against(pasted(line, before), table.getvalue())
        assert (after.same, after.agrees, after.extra) == (len(rows), True, [])


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a,b\n1,2", "no row is the header"),
        ("station,signal,to,9\nСосновка,Н,IП,x", r"row 2, column 4 \(D\): 'x' is none of"),
        ("station,signal,to,9\nЛесная,Н,IП,+", "no station 'Лесная'"),
        ("signal,to,9\nН,IП,+,+", "no heading says"),
        ("signal,to,99\nН,IП,+", "several stations have a signal Н"),
        ('[{"start": 1}]', "no list of routes"),
        (loop_station2(), "holds no routes"),
        ("PK\x03\x04", "damaged"),
    ],
)
def test_a_table_that_cannot_be_compared_says_why(demo, against, table, cause):
    with pytest.raises(SignedTableError, match=cause):
        against(demo, table)


def test_the_command_fails_only_on_more_than_extra_routes(tmp_path):
    def plan(position):
        lying = tag("switchAndPosition", switchRef="P1", switchPosition=position)
        given = tag("route", lying, id="r", entryRef="A", exitRef="C") + tag("route", id="q")
        (tmp_path / "plan.xml").write_text(loop_station2(more=tag("routes", given)), "utf-8")

    (tmp_path / "line.yaml").write_text(imported(loop_station2()).text, "utf-8")
    (app := Typer()).command()(routes)
    command = [str(tmp_path / "line.yaml"), "--compare", str(tmp_path / "plan.xml")]
    plan("left")
    done = CliRunner().invoke(app, command)
    assert done.exit_code == 0
    assert done.output.startswith("1 the same, 0 missing, 0 different, 5 extra.")
    assert "start at no signal" in done.output

    plan("straight")
    done = CliRunner().invoke(app, [*command, "--format", "json"])
    assert done.exit_code == 1
    (route,) = json.loads(done.output)["different"]
    (switch,) = route["differences"]
    assert (switch["switch"], switch["signed"]["position"]) == ("P1", "plus")


def test_a_railjson_route_may_be_several_of_ours():
    path = shared_file("railjson/small_infra.json")
    found = compare(import_plan(path).line, read_signed_table(path))
    assert (found.same, len(found.not_compared), found.agrees) == (62, 8, True)
    assert found.spanning


def test_gretz_is_brought_to_its_authors_table():
    line = import_plan(shared_file("railjson/gretz.json")).line
    table = read_signed_table(shared_file("railjson/gretz.routes.json"))
    line = pasted(line, compare(line, table))
    found = compare(line, table)
    assert (len(line.routes), found.same, found.extra) == (82, 82, [])
