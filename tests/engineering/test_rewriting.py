import pytest

from peregon.engineering.quantities import Impossible
from peregon.engineering.rewriting import flow, rewritten, with_value
from peregon.line.file import tree
from tests.support.lines import line_named


@pytest.mark.parametrize(
    ("before", "place", "value", "after"),
    [
        ("a: 1  # one\nb: 2\n", ("a",), [1.0, 2.5], "a: [1, 2.5]  # one\nb: 2\n"),
        ("a:\nb: 2\n", ("a",), 1, "a: 1\nb: 2\n"),
        ("a: 1 # one", ("b",), [{"c": 1}], "a: 1 # one\n\nb:\n  - {c: 1}\n"),
        ("l:\n  - {a: 1}  # x\n", ("l", 0, "b"), 2, "l:\n  - {a: 1, b: 2}  # x\n"),
        ("l:\n  - a: 1\n  - a: 2\n", ("l", 0, "b"), 2, "l:\n  - a: 1\n    b: 2\n  - a: 2\n"),
        ("l: [{a: 1, b: 2}]\n", ("l", 0, "a"), None, "l: [{b: 2}]\n"),
        ("l: [{a: 1, b: 2}]\n", ("l", 0, "b"), None, "l: [{a: 1}]\n"),
        ("l:\n  - a: 1\n    b: 2\n", ("l", 0, "a"), None, "l:\n  - b: 2\n"),
        ("l:\n  - a: 1\n    b: 2\nc: 3\n", ("l", 0, "b"), None, "l:\n  - a: 1\nc: 3\n"),
        ("a: &x [1]\nb: *x\n", ("b",), [2], "a: &x [1]\nb: [2]\n"),
        ("a: &x [1]\nb:\n  - *x\n", ("c",), 2, "a: &x [1]\nb:\n  - *x\n\nc: 2\n"),
        (
            "a:\n  - 'x # y'  # old\n  - 2\n\n# of b\nb: Ё\n",
            ("a",),
            [3],
            "# old\na: [3]\n\n# of b\nb: Ё\n",
        ),
    ],
)
def test_only_the_value_changes(before, place, value, after):
    assert with_value(before, place, value) == after


@pytest.mark.parametrize("name", ["Тихий Лог", "a, b", "x: #y", "null", '"', "- 1", "*a"])
def test_a_name_reads_back_as_it_was(name):
    assert tree.parse(flow({"side": name}))[0] == {"side": name}


def test_a_file_that_would_not_read_is_refused():
    line = line_named("single")

    assert "blocks: [2000, 2500]}" in rewritten(line, {("lines", 1, "blocks"): [2000, 2500]})
    with pytest.raises(Impossible, match="would have a fault: blocks"):
        rewritten(line, {("lines", 1, "blocks"): 0})
