import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line
from tests.support.lines import text_of

LOOP = """\
format: 1
id: one
name: Один
stations:
  - name: Липки
    id: a
    km: 10
    switches: [1, 2]
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
lines:
  - {from: boundary, to: a.west, blocks: 3}
  - {from: a.east, to: boundary, blocks: 3}
"""


def faults(*edits):
    text = LOOP
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    with pytest.raises(LineFileError) as raised:
        parse_line(text)
    return [(fault.line, fault.cause) for fault in raised.value.faults]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("format: 1", "format: 2", 1, "format '2' is not known"),
        ("id: one", "id: a/b", 2, "may hold only letters"),
        ("id: one", "id: one\nid: two", 3, "'id' is written twice"),
        ("id: one", "id: one\ntimezone: Moscow", 3, "'Moscow' is not a time zone"),
        ("id: one", "id: one\ntimers: {post_silence: 90}", 3, "post_silence"),
        ("    km: 10\n", "", 5, "'km' is missing"),
        ("km: 10", "km: far", 7, "km: should be a valid number, not 'far'"),
        ("km: 10", "km: .nan", 7, "km: should be"),
        ("km: 10", "km: 10\n    platform: [IП]", 8, "did you mean 'platforms'?"),
        ("km: 10", "km: 10\n    platforms: [5П]", 8, "there is no track '5П'"),
        ("km: 10", "km: 10\n    guards: [{over: 1, free: 2СП}]", 8, "with its position"),
        ("km: 10", "km: 10\n    exclude: [{from: H7, to: IП}]", 8, "'H7' (with Latin H)"),
        ("km: 10", "km: 10\n    sections: {1-2СП: [1, 2]}", 9, "lies in separate places"),
        ("km: 10", "km: 10\n    draw: {tracks: [5П]}", 8, "there is no track '5П'"),
        ("km: 10", "km: 10\n    control: combined", 8, "go together"),
        ("km: 10", "km: 10\n    local_groups: {east: [4]}", 8, "there is no switch '4'"),
        ("km: 10", "km: 10\n    level_crossings: [{name: П, section: X}]", 8, "no section"),
        ("a.west, blocks: 3", "a.west, blocks: 3, detectors: [{name: Д, block: 4}]", 15, "block 4"),
        ("id: one", "id: one\nlimits: {battery: [28, 21]}", 3, "low below high"),
        ("[1, 2]", "[1, 2, 1]", 8, "switch 1 is listed twice"),
        ("[1, 2]", "[1, 2, 7]", 8, "switch 7 dangles"),
        ("      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]\n", "", 8, "no track is joined to 1.-"),
        ("Н3>, 2.-", "Н3>, 2.+", 12, "2.+ is joined to two tracks"),
        ("Н3>, 2.-", "Н3>, 9.-", 12, "there is no switch, slip or crossing '9'"),
        ("Н3>, 2.-", "Н3>, 2.left", 12, "has no end 'left'"),
        ("Н3>, 2.-", "Н3>, 2", 12, "say which end of 2"),
        ("3П 1050", "3П", 12, "neither a signal"),
        ("3П 1050", "3П 0", 12, "the length of 3П"),
        ("3П 1050", "IП 1050", 11, "lies in separate places"),
        ("3П 1050, Н3>", "3П 500, Н3>, 3П 500", 12, "between two different sections"),
        ("Н3>", "Н1>", 12, "'a:Н1' is already the name"),
        ("Н3>", "Выход3>", 12, "does not tell the signal's kind"),
        ("west, Н>, ", "west, ", 10, "no entry signal faces them"),
        ("Н1>, 2.+]", "Н1>, 2.+", 11, "not valid YAML"),
        ("    km: 10", "\tkm: 10", 7, "holds a tab"),
        ("to: a.west", "to: a.wset", 15, "did you mean 'a.west'?"),
        ("to: a.west", "to: z.west", 15, "there is no station 'z'"),
        ("from: a.east", "from: a.west", 16, "already joined"),
        ("  - {from: a.east, to: boundary, blocks: 3}\n", "", 13, "the end a.east dangles"),
        ("a.west, blocks: 3", "a.west, blocks: [900, 900], length: 2000", 15, "add up to 1800 m"),
        ("a.west, blocks: 3", "a.west, blocks: 0", 15, "blocks: should be greater"),
    ],
)
def test_a_fault_is_given_with_its_line_and_cause(old, new, line, cause):
    found = faults((old, new))

    assert any(at == line and cause in text for at, text in found), found
    assert len(found) <= 3, "one slip should not bury the reader"


def test_faults_of_format_and_of_plan_are_listed_together():
    found = faults(
        ("name: Один", "name: Один\nsped: 80"),
        ("km: 10", "km: far"),
        ("3П 1050", "3П"),
        ("to: a.west", "to: a.wset"),
    )

    assert {4, 8, 13, 16} <= {line for line, _ in found}


@pytest.mark.parametrize("text", ["", "- a list", "words", "a: &a [*a]", "{[1]: 2}", "a: \x07"])
def test_what_is_no_line_file_at_all_gets_a_fault(text):
    with pytest.raises(LineFileError, match=r"line\.yaml:1: "):
        parse_line(text)


def test_aliases_cannot_multiply_without_end():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 10)]

    with pytest.raises(LineFileError, match="too many"):
        parse_line("\n".join(["a0: &a0 x", *levels]))


WORDS = text_of("junction").replace(",", " , ").replace("]", " ] ").replace("[", " [ ").split(" ")
PLACES = [index for index, word in enumerate(WORDS) if word]


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    st.dictionaries(st.sampled_from(PLACES), st.sampled_from(["", "[]", "{}", *WORDS]), max_size=3)
)
def test_any_slip_of_the_pen_gives_faults_or_a_sound_line(slips):
    text = " ".join(slips.get(index, word) for index, word in enumerate(WORDS))
    try:
        line = parse_line(text)
    except LineFileError as error:
        assert error.faults
        assert all(1 <= fault.line <= text.count("\n") + 1 for fault in error.faults)
    else:
        assert all(route.start in line.signals for route in line.routes.values())
        assert all(step.section in line.sections for step in line.plan.steps)
