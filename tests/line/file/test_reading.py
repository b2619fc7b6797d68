import jsonschema
import pytest
from ruamel.yaml import YAML

from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import read_line
from peregon.line.file.schema import json_schema
from peregon.line.names import NameNotFound, find
from tests.support.lines import line_named, text_of


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16", "utf-16-le"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "line.yaml"
    path.write_bytes(text_of("loops").replace("\n", newline).encode(encoding))

    line = read_line(path)

    assert (line.name, list(line.routes)) == ("Липки — Дубки", list(line_named("loops").routes))


@pytest.mark.parametrize("encoding", ["koi8-r", "cp866"])
def test_another_code_page_is_refused_rather_than_misread(tmp_path, encoding):
    path = tmp_path / "line.yaml"
    path.write_bytes(text_of("loops").replace("—", "-").encode(encoding))

    with pytest.raises(LineFileError, match="save the file as UTF-8"):
        read_line(path)


@pytest.mark.parametrize("name", ["demo", "reference", "junction", "loops"])
def test_the_json_schema_accepts_our_files_as_an_editor_reads_them(name):
    validator = jsonschema.Draft202012Validator(json_schema())
    document = YAML(typ="safe").load(text_of(name))

    assert list(validator.iter_errors(document)) == []
    assert not validator.is_valid(document | {"sped": 80})


def test_a_decimal_comma_is_a_decimal_point():
    assert line_named("loops", "km: 10", "km: 10,4").stations["a"].km == 10.4


def test_equal_blocks_fill_the_distance_between_the_stations():
    line = line_named("loops")
    blocks = sum(line.sections[block].length for block in line.line_tracks["a-b"].blocks)

    assert blocks + 1050 + 2 * (300 + 50) == pytest.approx(8000, abs=2)


def test_block_signals_count_back_from_the_entry_signal():
    line = line_named("loops")
    approaches = {s: line.plan.before_signal[f"a-b:{s}"].section for s in "135246"}

    assert [approaches[s] for s in "531"] == ["a-b:1П", "a-b:2П", "a-b:3П"]
    assert [approaches[s] for s in "642"] == ["a-b:4П", "a-b:3П", "a-b:2П"]


def test_an_object_can_be_given_its_own_id():
    line = line_named("junction", "IIП 1900", "{section: IIП, length: 1900, id: track.2}")

    assert line.routes["j:НД-IIП"].end == "track.2"


def test_a_latin_letter_finds_the_one_cyrillic_name_that_it_can_mean():
    assert find("H1", ["Н1", "Ч1"], "signal") == "Н1"
    assert line_named("reference", "from: М8", "from: M8").routes.keys() == (
        line_named("reference").routes.keys()
    )


def test_a_letter_that_can_mean_two_names_is_shown():
    with pytest.raises(NameNotFound, match=r"'Н1' or 'H1' \(with Latin H\)"):
        find("h1", ["Н1", "H1"], "signal")
