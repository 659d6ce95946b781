"""What holds for all lessons: their form, and that each solution passes where a blank does not."""

import re

import pytest
from notebooks import NOTEBOOKS, ROOT, cells, python_blocks, run, setup, tagged

from sfm_teach.exercises import check

WITH_EXERCISES = [path for path in NOTEBOOKS if re.match(r"(?!00)\d\d", path.name)]
each = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@pytest.mark.parametrize("path", WITH_EXERCISES, ids=lambda path: path.stem)
def test_blanks_wait_and_solutions_pass(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace, numbers, every = {}, [], cells(path)
    for cell, following in zip(every, every[1:], strict=False):
        if cell.source in setup(path):
            run(cell.source, namespace)
        elif tagged(cell, "exercise"):
            call = cell.source[cell.source.rindex("check(") :]
            assert run(cell.source, namespace).status == "blank", call
            assert tagged(following, "solution"), call
            (solution,) = python_blocks(following.source)
            run(solution, namespace)
            verdict = run(call, namespace)
            assert verdict.status == "right", f"{call}: {verdict.message}"
            numbers.append(re.search(r'"(.*?)"', call)[1])
    assert len(numbers) >= 3
    assert numbers == [f"{int(path.name[:2])}.{n + 1}" for n in range(len(numbers))]


@each
def test_only_compared_headlines_keep_their_output(path):
    for cell in cells(path):
        assert bool(cell.get("outputs")) == tagged(cell, "nbval-check-output")


@each
def test_links_lead_to_lessons(path):
    for link in re.findall(
        r"\]\((?!http|attachment:)([^)#]+)",
        " ".join(c.source for c in cells(path) if c.cell_type == "markdown"),
    ):
        assert (ROOT / "lessons" / link).exists()


@each
def test_each_sketch_is_there_and_says_what_it_shows(path):
    for cell in cells(path):
        sketches = re.findall(r"!\[([^]]*)\]\(attachment:([^)]+)\)", cell.source)
        assert {name for _, name in sketches} == set(cell.get("attachments", ()))
        assert all(len(words.split()) > 5 for words, _ in sketches)


@pytest.mark.parametrize("path", WITH_EXERCISES, ids=lambda path: path.stem)
def test_a_lesson_has_a_sketch_and_ends_with_its_progress(path):
    assert any(cell.get("attachments") for cell in cells(path))
    assert cells(path)[-1].source.endswith(f'progress("{int(path.name[:2])}")')


@pytest.mark.parametrize("path", WITH_EXERCISES, ids=lambda path: path.stem)
def test_the_parts_come_in_the_same_order(path):
    text = "\n".join(cell.source for cell in cells(path) if cell.cell_type == "markdown")
    parts = re.findall(r"^## (Predict|Play|Explain|Measure|Exercises|Summary)", text, flags=re.MULTILINE)
    assert list(dict.fromkeys(parts)) == ["Predict", "Play", "Explain", "Measure", "Exercises", "Summary"]


@pytest.mark.parametrize(
    ("answers", "hint"),
    [
        ([lambda *_: None], "`return` missing"),
        ([lambda *_: 1 / 0], "ZeroDivisionError"),
        ([lambda *_: "soon"], "should be one number"),
        ([lambda *_: float("nan")], "NaN"),
        ([3.0], "without brackets"),
        ([], 'check("2.2", longest_step)'),
    ],
)
def test_any_answer_gets_a_hint_and_no_traceback(answers, hint):
    verdict = check("2.2", *answers)
    assert not verdict
    assert hint in verdict.message


def test_a_students_words_stay_text():
    def answer(*_):
        raise ValueError("<b>bold</b>")

    assert "&lt;b&gt;bold" in check("2.2", answer)._repr_html_()


def test_an_unknown_exercise_is_an_error():
    with pytest.raises(ValueError, match="no exercise '1.9'"):
        check("1.9", 0)
