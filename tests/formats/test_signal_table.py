import pytest
from typer import Exit

from peregon.cli.check import check
from peregon.cli.loading import Failure
from peregon.cli.signals import signals
from peregon.formats.signal_table import SignalTableError, load_tables, read_signal_table
from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line, read_line
from peregon.protocol.signals.default import default_table
from tests.support.lines import line_named, text_of

LINE = line_named("loops")
HEAD = "Table,Group,Bit,Register,Name,Object,Meaning,Inverted,Scale\nТС,1,1,,ИСПР,,healthy\n"


def line_file(folder, settings, name="loops", post="a"):
    path = folder / "line.yaml"
    posts = f"posts:\n  {post}: {{host: 127.0.0.1, {settings}}}\n"
    path.write_text(text_of(name) + posts, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("name", "post", "file"), [("loops", "a", "t.csv"), ("plain", "l", "t.xlsx")]
)
def test_an_exported_table_reads_back_the_same(tmp_path, name, post, file):
    path = line_file(tmp_path, f"table: {file}", name, post)
    signals(path, output=tmp_path / file)
    line = read_line(path)
    loaded = load_tables(line)
    assert (loaded.tables, loaded.warnings) == ({post: default_table(line, post)}, [])
    with pytest.raises(Failure, match="would be lost"):
        signals(path, output=tmp_path / file)


def test_the_printed_table_is_a_grid(tmp_path, capsys):
    signals(line_file(tmp_path, "unit: 2"), post=["a"])
    printed = capsys.readouterr().out
    assert "1ПК" in printed and "¬1З" in printed and "b: ТС" not in printed


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16", "utf-8-sig"])
def test_a_table_as_people_type_it(tmp_path, encoding):
    rows = [
        "Таблица ТС станции",
        "Объект;Значение;таблица;Группа;Бит;Инверсия;Регистр;Масштаб;Примечание",
        " IП ;Occupied;TC;2,0;3;Да;;;реле",
        ";;ТС;2;4;;;;резерв",
        "a:H;train route;ту;4;1;нет",
        "a;battery;ТИ;;;;7;0,05",
    ]
    (tmp_path / "t.csv").write_bytes("\r\n".join(rows).encode(encoding))
    table, warnings = read_signal_table(tmp_path / "t.csv", LINE, "a")
    (bit,), (key,), (register,) = table.telesignals, table.telecontrols, table.registers
    assert (bit.index, bit.sense, bit.inverted) == (10, ("a:IП", "occupied"), True)
    assert (key.sense, register.number, register.scale) == (("a:Н", "train_route"), 7, 0.05)
    for lack in ("lacks bits", "lacks the buttons", "`life`", "`healthy`"):
        assert lack in "".join(warnings)


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("ТС,1,9,,,a:IП,free", "row 3, column 3 (C): the bit must be 1 to 8, not '9'"),
        ("ТС,,2,,,a:IП,free", "row 3, column 2 (B): the group must be"),
        ("ТС,1,1,,,a:IП,free", "row 3, column 3 (C): ТС group 1, bit 1 is already in row 2"),
        ("ТС,1,2,,,,healthy", "row 3, column 7 (G): `healthy` of the post is already in row 2"),
        ("ТС,1,2,,,a:77П,free", "row 3, column 6 (F): there is no object 'a:77П'"),
        ("ТС,1,2,,,b:IП,free", "row 3, column 6 (F): 'b:IП' belongs to post 'b'"),
        ("ТС,1,2,,,,free", "row 3, column 6 (F): `free` needs an object"),
        ("ТС,1,2,,,a:IП,fre", "row 3, column 7 (G): a:IП has no meaning 'fre'"),
        ("ТС,1,2,,,a:IП,free,maybe", "row 3, column 8 (H): write yes or no"),
        ("ТУ,1,2,,,a:1,throw_plus,yes", "row 3, column 8 (H): only a telesignal"),
        ("ТЖ,1,2,,,a:IП,free", "row 3, column 1 (A): the table is ТС, ТУ or ТИ"),
        ("ТИ,,,1,,a,battery,,nan", "row 3, column 9 (I): the scale must be"),
        ("ТИ,,,1,,,verdict", "both `answered` and `verdict`"),
        ("Table,Group,Bit,Object,Meaning,Invrted", "row 3: there is no column Inverted"),
    ],
)
def test_a_fault_names_its_row_and_column(tmp_path, row, fault):
    (tmp_path / "t.csv").write_text(HEAD + row, encoding="utf-8")
    with pytest.raises(SignalTableError) as refusal:
        read_signal_table(tmp_path / "t.csv", LINE, "a")
    assert fault in str(refusal.value)


@pytest.mark.parametrize(
    ("settings", "data", "fault"),
    [
        ("table: t.csv", (HEAD + "ТС,1,9,,,a:IП,free").encode(), "t.csv: row 3, column 3"),
        ("table: t.csv", b"", "no row holds the headings"),
        ("table: t.csv", b"PK\x03\x04 and no more", "damaged"),
        ("table: t.csv", b"\xd0\xcf\x11\xe0", "neither CSV nor XLSX"),
        ("table: lost.csv", b"", "lost.csv: cannot read the file"),
        ("addresses: {telesignals: 65500}", b"", "run past 65535"),
        ("registers_in: holding_registers, addresses: {commands: 2}", b"", "overlap"),
        ("port: 70000", b"", "port: should be less than"),
    ],
)
def test_check_reports_it(tmp_path, capsys, settings, data, fault):
    (tmp_path / "t.csv").write_bytes(data)
    with pytest.raises(Exit):
        check(line_file(tmp_path, settings))
    assert fault in capsys.readouterr().out


def test_a_controller_is_one_known_posts():
    posts = "posts:\n" + "".join(f"  {post}: {{host: 127.0.0.1}}\n" for post in ("a", "b", "zz"))
    with pytest.raises(LineFileError, match=r"(?s)post a is already at.*no post 'zz'"):
        parse_line(text_of("loops") + posts)
