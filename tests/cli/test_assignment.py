"""From `sfm-teach assignment` to exported marks, with the real nbgrader."""

import json
import re
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from notebooks import NOTEBOOKS, cells, python_blocks, run, tagged

from sfm_teach.cli import main

WITH_EXERCISES = [path for path in NOTEBOOKS if any(tagged(cell, "exercise") for cell in cells(path))]
CHECKS = """\
from sfm_teach.exercises import call, compare, exercise


@exercise("quiz.1")
def _(flow):
    compare(call(flow, 2, 0.6), 1.2)
"""
SECRET = '@exercise("quiz.2")\ndef _(people):\n    compare(people, 4711)'
LESSON = "02_time_step.ipynb"


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def quiz(folder, change=lambda content: None):
    content = [
        new_markdown_cell("# A quiz"),
        code("import my_checks\nfrom sfm_teach.exercises import check, compare, exercise"),
        code(SECRET, "hidden"),
        code('def flow(density, speed):\n    return ...\n\n\ncheck("quiz.1", flow)', "exercise"),
        code("def flow(density, speed):\n    return density * speed", "solution"),
        code('people = ...\ncheck("quiz.2", people)', "exercise"),
        new_markdown_cell("```python\npeople = 4711\n```", metadata={"tags": ["solution"]}),
    ]
    change(content)
    (folder / "my_checks.py").write_text(CHECKS)
    nbformat.write(new_notebook(cells=content), folder / "quiz.ipynb")
    return str(folder / "quiz.ipynb")


def nbgrader(course, *words):
    done = subprocess.run(
        [sys.executable, "-m", "nbgrader", *words], cwd=course, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


def solutions(path):
    return [python_blocks(cell.source)[0] for cell in cells(path) if tagged(cell, "solution")]


def hand_in(course, student, sources, assignment="week1"):
    """The released notebooks, with the given sources in the cells of these grade ids."""
    folder = shutil.copytree(course / "release" / assignment, course / "submitted" / student / assignment)
    for path in folder.glob("*.ipynb"):
        notebook = nbformat.read(path, 4)
        for cell in notebook.cells:
            cell.source = sources.get(cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source)
        nbformat.write(notebook, path)


def marks(course, assignment):
    nbgrader(course, "autograde", assignment)
    nbgrader(course, "export")
    table = pd.read_csv(course / "grades.csv", index_col="student_id")
    return table.score.to_dict(), set(table.max_score)


def test_a_small_class_gets_the_marks_that_it_has_earned(tmp_path):
    course = tmp_path / "my course"
    words = ["week1", quiz(tmp_path), "--course", str(course), "--points", "2", "quiz.2=5"]
    assert main(["assignment", *words]) == 0
    nbgrader(course, "generate_assignment", "week1")
    released = (course / "release" / "week1" / "quiz.ipynb").read_text()
    assert "4711" not in released
    assert "density * speed" not in released

    right = {"answer-quiz_1": "def flow(a, b):\n    return a * b", "answer-quiz_2": "people = 4711"}
    hand_in(course, "right", right)
    hand_in(course, "partly", right | {"answer-quiz_2": "people = 12"})
    hand_in(course, "blank", {})
    hand_in(course, "crashing", right | {"answer-quiz_1": "def flow(:"})
    hand_in(course, "edited", {"check-quiz_1": "pass", "check-quiz_2": "pass", "setup-1": "pass"})
    hand_in(course, "module", {"answer-quiz_1": "def flow(a, b):\n    return 0"})
    (course / "submitted/module/week1/my_checks.py").write_text(CHECKS.replace("1.2", "0"))
    earned = {"right": 7, "partly": 2, "blank": 0, "crashing": 5, "edited": 0, "module": 0}
    assert marks(course, "week1") == (earned, {7})


def test_a_lesson_is_marked(tmp_path):
    assert main(["assignment", "week1", "2", "--course", str(tmp_path), "--points", "*.1=0"]) == 0
    nbgrader(tmp_path, "generate_assignment", "week1")
    answers = solutions(NOTEBOOKS[2])
    hand_in(tmp_path, "right", {f"answer-2_{n + 1}": answer for n, answer in enumerate(answers)})
    hand_in(tmp_path, "blank", {})
    worth = len(answers) - 1
    assert marks(tmp_path, "week1") == ({"right": worth, "blank": 0}, {worth})


@pytest.fixture(scope="module")
def whole_course(tmp_path_factory):
    course = tmp_path_factory.mktemp("course")
    assert main(["assignment", "all", *(p.name[:2] for p in WITH_EXERCISES), "--course", str(course)]) == 0
    nbgrader(course, "generate_assignment", "all")
    return course


@pytest.mark.xdist_group("whole course")
@pytest.mark.parametrize("path", WITH_EXERCISES, ids=lambda path: path.stem)
def test_no_released_lesson_holds_a_solution_and_each_exercise_has_a_point(whole_course, path):
    released = cells(whole_course / "release" / "all" / path.name)
    text = "\n".join(cell.source for cell in released)
    for solution in solutions(path):
        assert not all(line.strip() in text for line in solution.splitlines())
    assert not re.search(r"BEGIN SOLUTION|Show the solution|answer.* was \*\*\(", text)
    points = [cell.metadata.get("nbgrader", {}).get("points", 0) for cell in released]
    assert sum(points) == len(solutions(path))


def test_the_source_of_a_quiz_passes_its_own_checks(tmp_path, monkeypatch):
    assert main(["assignment", "week1", quiz(tmp_path), "--course", str(tmp_path)]) == 0
    monkeypatch.syspath_prepend(tmp_path / "source" / "week1")
    monkeypatch.setattr("sfm_teach.exercises._checking._CHECKS", {})
    names = {}
    for cell in cells(tmp_path / "source" / "week1" / "quiz.ipynb"):
        if cell.cell_type == "code":
            run(cell.source, names)
    assert (names["flow"](2, 3), names["people"]) == (6, 4711)


@pytest.mark.parametrize(
    ("words", "change", "message"),
    [
        (["1", "2"], None, "assignment's name"),
        (["../week1", "2"], None, "assignment's name"),
        (["week1", "99"], None, "no lesson or file '99'"),
        (["week1", "0"], None, "nothing to mark"),
        (["week1", "2", "--points", "many"], None, "--points takes a number"),
        (["week1", "2", "--points", "3.1=2"], None, "the exercises are 2.1"),
        (["week1"], lambda content: content.pop(4), "quiz.1 has no solution"),
        (["week1"], lambda content: content.append(code("people = 4711")), "would see the solution"),
        (["week1"], lambda content: content.extend([code(content[5].source, "exercise")]), "no solution"),
        (["week1"], lambda content: content[3].update(source="def flow(:"), "not valid Python"),
        (["week1"], lambda content: content[3].update(source="x = ..."), "ends in check"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_written(tmp_path, capsys, words, change, message):
    own = [quiz(tmp_path, change)] if change else []
    assert main(["assignment", *words, *own, "--course", str(tmp_path / "course")]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "course").exists()


def test_a_source_that_the_lecturer_has_edited_is_never_replaced(tmp_path, capsys):
    command, source = ["assignment", "week1", "2", "--course", str(tmp_path)], tmp_path / "source" / "week1"
    assert main(command) == main(command) == 0
    mine = json.dumps(json.loads((source / LESSON).read_bytes()) | {"cells": []})
    (source / LESSON).write_text(mine)
    assert main(command) == 1
    assert "already there" in capsys.readouterr().err
    assert (source / LESSON).read_text() == mine
