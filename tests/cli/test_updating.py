"""Newer lessons reach a student's folder, and none of their work is lost."""

import json
import shutil
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from notebooks import ROOT, cells, python_blocks, run, setup, tagged

from sfm_teach.cli import _folder, main

# Never to be made again: lesson 1 from the first release, and `edition(1)` with an answer, in format 1.
RELEASED, STAMPED = (ROOT / "tests" / "data" / "samples" / f"lesson_{n}.json" for n in (0, 1))
NAME = "01_forces.ipynb"
ANSWER = 'def wall(y):\n    return 2 * y  # é\n\n\ncheck("1.2", wall)'


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def text(source, *tags):
    return new_markdown_cell(source, metadata={"tags": list(tags)})


def edition(n):
    """A small lesson. All of its ids change from one edition to the next, and so does most of its text."""
    return [
        text(f"# Forces {n}"),
        code(f"import numpy as np  # {n}"),
        text("Predict."),
        code('guess = ...\ncheck("1.1", guess)', "exercise"),
        text(f"Solution one {n}", "solution"),
        code("speed = 1"),
        text(f"Write the wall {n}."),
        code(f'def wall(y):\n    return ...  # {n}\n\n\ncheck("1.2", wall)', "exercise"),
        text(f"Solution two {n}", "solution"),
        code(f'if check("1.2", wall):\n    print(wall({n}))'),
        text(f"Summary {n}"),
    ]


def write(path, content):
    nbformat.write(new_notebook(cells=content), path)


def sources(content):
    return [cell.source for cell in content]


def files(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


class Student:
    def __init__(self, root, capsys):
        self.course, self.folder, self.capsys = root / "course", root / "my lessons", capsys
        self.path = self.folder / NAME
        self.course.mkdir()

    def install(self, content, name=NAME):
        write(self.course / name, content)

    def lab(self, *flags, status=0):
        assert main(["lab", str(self.folder), "--copy-only", *flags]) == status
        return self.capsys.readouterr().out

    def edit(self, change):
        notebook = nbformat.read(self.path, 4)
        change(notebook.cells)
        nbformat.write(notebook, self.path)

    def answer(self):
        self.edit(lambda content: content[7].update(source=ANSWER))

    def update(self, *flags):
        """What is said, and the new sources. The old notebook must be kept, and the new one be valid."""
        before = self.path.read_bytes()
        said = self.lab("--update", *flags)
        assert before in [path.read_bytes() for path in self.folder.glob(f"old-*/{NAME}")]
        raw = json.loads(self.path.read_bytes())
        assert len({cell["id"] for cell in raw["cells"]}) == len(raw["cells"])
        nbformat.validate(raw)
        assert "newer" not in self.lab()
        return said, sources(cells(self.path))


@pytest.fixture
def student(tmp_path, capsys, monkeypatch):
    """Has edition 1 in their folder, and edition 2 installed."""
    student = Student(tmp_path, capsys)
    monkeypatch.setattr(_folder, "lessons", lambda: sorted(student.course.iterdir()))
    student.install(edition(1))
    student.lab()
    student.install(edition(2))
    return student


NEW = sources(edition(2))
SOLVED = [*NEW[:7], ANSWER, *NEW[8:]]


def test_a_newer_version_is_named_and_nothing_is_changed(student):
    before = files(student.folder)
    said = student.lab()
    assert f"newer version:\n  {NAME}" in said
    assert "my lessons' --update" in said.replace('"', "'")
    assert files(student.folder) == before


def test_work_alone_makes_no_notebook_old(student):
    student.install(edition(1))
    student.answer()
    before = files(student.folder)
    assert "up to date" in student.lab("--update")
    assert files(student.folder) == before


def test_a_new_sketch_is_a_new_version(student):
    lesson = edition(1)
    lesson[0].attachments = {"a.png": {"image/png": "AAAA"}}
    student.install(lesson)
    student.update()
    assert cells(student.path)[0].attachments == lesson[0].attachments


def test_a_notebook_that_was_only_run_and_saved_becomes_the_new_lesson(student):
    def run_all(content):
        content[5].update(execution_count=1, outputs=[nbformat.v4.new_output("stream", text="1")])
        content[7].source += "\n"
        content.append(code(""))

    student.edit(run_all)
    said, after = student.update()
    assert after == NEW
    assert f"Updated {NAME}.\n" in said


def test_an_answer_follows_its_exercise_to_a_new_place(student):
    student.answer()
    lesson = edition(2)
    student.install([*lesson[:2], *lesson[6:9], *lesson[2:6]])
    said, after = student.update()
    assert after == [*NEW[:2], *SOLVED[6:9], *NEW[2:6]]
    assert "your answers to 1.2" in said


def test_added_cells_keep_their_neighbours(student):
    def work(content):
        content[7].source = ANSWER
        for place, cell in [(11, text("end")), (7, code("a = 1")), (7, code("b = 1")), (6, text("why?"))]:
            content.insert(place, cell)
        content.insert(0, text("My name"))

    student.edit(work)
    said, after = student.update()
    assert after == ["My name", *NEW[:6], "why?", NEW[6], "b = 1", "a = 1", *SOLVED[7:], "end"]
    assert "5 cells that you added" in said
    student.install(edition(3))
    third = dict(zip(NEW, sources(edition(3)), strict=True))
    assert student.update()[1] == [third.get(source, source) for source in after]


def test_a_helper_stays_above_the_next_answer_when_its_neighbours_move(student):
    student.edit(lambda content: content.insert(6, code("helper = 1")))
    lesson = edition(2)
    student.install([*lesson[:5], *lesson[6:], lesson[5]])
    after = student.update()[1]
    assert after.index(NEW[3]) < after.index("helper = 1") < after.index(NEW[7])


TOP, BOTTOM = ANSWER.split("\n\n\n")
OTHER = ANSWER.replace("2 *", "3 *")


@pytest.mark.parametrize(
    ("mine", "expected"),
    [
        pytest.param([code(TOP, "exercise"), code(BOTTOM, "exercise")], [TOP, BOTTOM], id="split"),
        pytest.param([code(ANSWER, "exercise"), code(OTHER, "exercise")], [ANSWER, OTHER], id="copied"),
        pytest.param([edition(1)[7], code(ANSWER, "exercise")], [ANSWER], id="answered in a copy"),
        pytest.param([edition(1)[7], code(ANSWER)], [NEW[7], ANSWER], id="answered below"),
        pytest.param([code(ANSWER)], [ANSWER], id="typed again"),
        pytest.param([code(TOP, "exercise")], [ANSWER], id="check deleted"),
        pytest.param([], [NEW[7]], id="deleted"),
    ],
)
def test_an_exercise_cell_that_was(student, mine, expected):
    student.edit(lambda content: content.__setitem__(slice(7, 8), mine))
    assert student.update()[1] == [*NEW[:7], *expected, *NEW[8:]]


def test_a_change_to_our_cell_is_kept_unless_we_changed_it_too_and_then_it_is_named(student):
    def work(content):
        content[1].source += "\nimport math"
        content[5].source = "speed = 7"
        content[9].source += "  # mine"

    student.edit(work)
    said, after = student.update()
    assert after == [*NEW[:2], "import math", *NEW[2:5], "speed = 7", *NEW[6:]]
    assert [line.split("change to ")[1][:7] for line in said.splitlines() if "Not carried" in line] == [
        "cell 2,",
        "cell 10",
    ]


def test_an_answer_to_an_exercise_that_has_gone_is_named(student):
    student.answer()
    student.install(edition(2)[:6])
    said, after = student.update()
    assert after == NEW[:6]
    assert "Not carried over" in said
    assert "def wall(y):" in said


def test_later_cells_find_an_answer_whose_name_has_changed(student):
    student.answer()
    lesson = edition(2)
    for cell in lesson:
        cell.source = cell.source.replace("wall", "push")
    student.install(lesson)
    names = {"check": lambda *_: True}
    for source in student.update()[1][7:9]:
        exec(source, names)
    assert names["push"](4) == 8


def test_no_old_copy_is_ever_overwritten(student):
    student.answer()
    first = student.path.read_bytes()
    student.update()
    second = student.path.read_bytes()
    student.install(edition(3))
    assert ANSWER in student.update()[1]
    assert [path.read_bytes() for path in sorted(student.folder.glob("old-*/*"))] == [first, second]


def test_work_comes_from_a_renamed_notebook_which_stays_as_it_is(student):
    student.answer()
    renamed = student.path.rename(student.folder / "mine.ipynb")
    before = renamed.read_bytes()
    assert "newer version:\n  mine.ipynb" in student.lab()
    said, after = student.update()
    assert (after, renamed.read_bytes()) == (SOLVED, before)
    assert "came from mine.ipynb" in said


def test_a_spare_copy_is_named_and_left(student):
    student.answer()
    spare = shutil.copy(student.path, student.folder / "spare.ipynb")
    student.edit(lambda content: content[7].update(source=OTHER))
    said, after = student.update()
    assert after[7] == OTHER
    assert cells(spare)[7].source == ANSWER
    assert "Not carried over: your work in spare.ipynb" in said


def restamp(path, **changes):
    notebook = nbformat.read(path, 4)
    notebook.metadata.sfm_teach.update(changes)
    nbformat.write(notebook, path)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:300]), "damaged"),
        (lambda path: path.write_text(""), "damaged"),
        (lambda path: path.write_text('{"metadata": {}, "cells": [3]}'), "damaged"),
        (lambda path: path.write_bytes(b"\xff\xfe\xfd"), "damaged"),
        (lambda path: write(path, [text("My own"), code("x = 1")]), "not the lesson"),
        (lambda path: path.unlink() or path.mkdir(), "cannot be read"),
        (lambda path: path.chmod(0o444), "write-protected"),
        (lambda path: restamp(path, package="99.0"), "newer sfm_teach"),
        (lambda path: restamp(path, format=2), "newer sfm_teach"),
    ],
)
def test_what_cannot_be_updated_is_named_and_left_and_the_rest_goes_on(student, spoil, reason):
    student.install([text("One"), text("Two")], "02_next.ipynb")
    student.lab()
    student.install([text("One"), text("Three")], "02_next.ipynb")
    spoil(student.path)
    before = files(student.folder).get(NAME)
    (line,) = [line for line in student.lab("--update", status=1).splitlines() if NAME in line]
    assert reason in line
    assert files(student.folder).get(NAME) == before
    assert sources(cells(student.folder / "02_next.ipynb")) == ["One", "Three"]


def test_an_older_installation_does_not_undo_an_update(student):
    student.update()
    student.install(edition(1))
    before = files(student.folder)
    assert "newer sfm_teach" in student.lab("--update", status=1)
    assert files(student.folder) == before


def test_no_solutions_is_remembered_for_updates_and_for_new_lessons(student):
    student.answer()
    assert student.update("--no-solutions")[1] == [s for s in SOLVED if "Solution" not in s]
    student.install(edition(3))
    student.install([text("New"), text("Solution", "solution")], "14_new.ipynb")
    assert len(student.update()[1]) == len(NEW) - 2
    assert sources(cells(student.folder / "14_new.ipynb")) == ["New"]


@pytest.mark.parametrize("stop", ["killed", "Ctrl+C"])
def test_an_interruption_at_any_line_loses_nothing(student, tmp_path, stop):
    student.answer()
    student.install([text("New")], "14_new.ipynb")
    old, start = student.path.read_bytes(), shutil.copytree(student.folder, tmp_path / "start")

    def states(stop_at=None):
        """What is on the disk at each line that follows a change: just what a killed process leaves."""
        seen = [files(student.folder)]

        def trace(frame, event, _):
            if not frame.f_code.co_filename.endswith(("_folder.py", "_files.py", "_notebooks.py")):
                return None
            if frame.f_code.co_name in ("save", "replacing", "_update") and files(student.folder) != seen[-1]:
                seen.append(files(student.folder))
                if len(seen) == stop_at:
                    raise KeyboardInterrupt
            return trace

        usual = sys.gettrace()
        sys.settrace(trace)
        try:
            student.lab("--update", status=130 if stop_at else 0)
        finally:
            sys.settrace(usual)
        return seen

    every = states()
    assert len(every) >= 10  # three files, each as an empty draft, a full one, and in place
    for n, state in enumerate(every[1:], start=2):
        shutil.rmtree(student.folder)
        if stop == "killed":
            for name, content in state.items():
                (student.folder / name).parent.mkdir(parents=True, exist_ok=True)
                (student.folder / name).write_bytes(content)
        else:
            shutil.copytree(start, student.folder)
            states(stop_at=n)
        assert ANSWER in sources(cells(student.path))
        assert old in files(student.folder).values()
        student.lab("--update")
        assert sources(cells(student.path)) == SOLVED
        assert sources(cells(student.folder / "14_new.ipynb")) == ["New"]
        assert old in [path.read_bytes() for path in student.folder.glob(f"old-*/{NAME}")]


def test_format_1_is_still_read(student):
    shutil.copy(STAMPED, student.path)
    assert student.update()[1] == SOLVED


@pytest.mark.parametrize("solutions", [True, False])
def test_a_folder_of_the_first_release_gets_todays_course_and_its_answers_pass(tmp_path, capsys, solutions):
    student, old = Student(tmp_path, capsys), cells(RELEASED)
    for n in (3, 23, 26):  # 1.4 is left as it was
        old[n].source = python_blocks(old[n + 1].source)[0] + old[n].source.splitlines()[-1]
    student.folder.mkdir()
    write(student.path, [cell for cell in old if solutions or not tagged(cell, "solution")])
    assert f"newer version:\n  {NAME}\nTo get" in student.lab()
    said, after = student.update()
    assert "your answers to 1.1, 1.2, 1.3.\n" in said
    assert "Not carried" not in said

    names, today = {}, cells(ROOT / "lessons" / NAME)
    today = [cell for cell in today if solutions or not tagged(cell, "solution")]
    assert [new for new, cell in zip(after, today, strict=True) if new != cell.source] == [
        old[n].source for n in (3, 23, 26)
    ]
    for source in setup(student.path):
        run(source, names)
    verdicts = [run(cell.source, names).status for cell in cells(student.path) if tagged(cell, "exercise")]
    assert verdicts[:4] == ["right", "right", "right", "blank"]
    assert any(tagged(cell, "solution") for cell in cells(student.folder / "02_time_step.ipynb")) == solutions
