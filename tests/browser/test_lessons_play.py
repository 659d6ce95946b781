"""nbval runs no JavaScript, so only this shows that a lesson's viewers draw."""

from pathlib import Path

import pytest

LESSONS = sorted(path.name for path in (Path(__file__).parents[2] / "lessons").glob("*.ipynb"))


@pytest.mark.parametrize("name", LESSONS)
def test_every_viewer_plays(lab, browser, name):
    with lab.open(browser, name) as notebook:
        notebook.run_all()
        cells = notebook.cells_showing("<Viewer")
        assert cells
        for cell in cells:
            view = notebook.viewer(cell)
            start, still = view.time(), view.pixels()
            view.press("Play")
            view.until(lambda: view.time() > start and view.pixels() != still)  # noqa: B023
            assert view.message.is_hidden() or "diverged" in view.message.inner_text()
            view.press("Reset")
        assert notebook.script_errors == []
