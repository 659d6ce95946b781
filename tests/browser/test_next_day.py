"""What is left of a notebook without its kernel: after a restart, when it is reopened, and when exported."""

import re
import subprocess
import sys

import nbformat
import pytest
from fitting import LAPTOP
from lab import Notebook, expect
from notebooks import NOTEBOOKS, cells

SLOW = (
    "import time\nsfm.sweep(lambda x, seed: {'y': time.sleep(0.4) or x}, {'x': range(4)}, seeds=1, n_jobs=1);"
)
CELLS = [
    next(cell.source for cell in cells(NOTEBOOKS[0]) if cell.cell_type == "code"),
    "sfm.demo('lanes')",
    "sfm.notebook.explore(lambda ax, slope=1.0: ax.plot([0, slope]))",
    "plt.plot([1, 2]);",  # after ipympl has been loaded
    SLOW,
    "sfm.notebook.download_button()",
]
TALL = {"width": 1366, "height": 2600}


def shows_only_stills(page):
    pictures = page.locator(".jp-OutputArea-output img:visible")
    expect(pictures).to_have_count(3)
    assert pictures.evaluate_all("all => all.every(image => image.naturalWidth > 300)")
    said = " ".join(page.locator(".jp-OutputArea-child:visible").all_inner_texts())
    assert "Run this cell to play" in said
    assert "Run this cell to move the sliders" in said
    assert not re.search("Error|not found|Loading|%", said)


def test_a_reopened_notebook_shows_stills_and_plays_again(lab, browser):
    name = lab.write(*CELLS)
    with lab.open(browser, name, viewport=TALL) as notebook:
        notebook.run_all()
        notebook.viewer(1)
        expect(notebook.page.locator(".sfm-still:visible")).to_have_count(0)
        notebook.command("docmanager:save")
    saved = nbformat.read(lab.folder / name, 4).cells
    assert [output.data for output in saved[4].outputs] == [{}]  # a bar was shown, and nothing is left of it
    assert set(saved[3].outputs[0].data) == {"image/png", "text/plain"}

    with lab.open(browser, name, viewport=TALL) as notebook:
        notebook.page.wait_for_function("document.body.textContent.includes('model not found')")
        shows_only_stills(notebook.page)
        notebook.run(0), notebook.run(1)
        view = notebook.viewer(1)
        view.press("Play")
        view.until(lambda: view.time() > 1)
        expect(notebook.cell(1).locator(".sfm-still")).to_be_hidden()


@pytest.mark.parametrize("ending", ["restartKernel", "shutdown"])
def test_without_its_kernel_a_viewer_keeps_its_picture_and_says_what_to_do(lab, browser, ending):
    with lab.open(
        browser, lab.write("import sfm_teach as sfm\nsfm.demo('lanes')"), viewport=LAPTOP
    ) as notebook:
        notebook.run(0)
        view = notebook.viewer(0)
        view.press("Play")
        view.until(lambda: view.time() > 1)
        view.press("Pause")
        view.settle()
        sliders = view.root.locator(".sfm-controls")
        before = view.pixels(), sliders.bounding_box()
        notebook.page.evaluate(f"jupyterapp.shell.currentWidget.sessionContext.{ending}().then(() => {{}})")
        expect(view.root.get_by_text("run this cell to play")).to_be_visible()
        view.canvas.press(" ")
        assert not view.playing()
        assert (view.pixels(), sliders.bounding_box()) == before
        assert notebook.script_errors == []


def test_reloading_the_page_finds_the_viewer_where_it_was(lab, browser):
    name = lab.write("import sfm_teach as sfm\nsfm.demo('lanes')")
    with lab.open(browser, name) as notebook:
        notebook.run(0)
        notebook.viewer(0).press("Step")
        notebook.command("docmanager:save")
        view = Notebook(notebook.page, lab.link(name)).viewer(0)
        view.until(lambda: view.time() == 0.1)


def test_an_exported_notebook_shows_every_picture_offline(lab, browser, tmp_path):
    file = lab.folder / lab.write(*CELLS)
    export = ["-m", "nbconvert", "--execute", "--to", "html", "--output-dir", tmp_path, file]
    subprocess.run([sys.executable, *export], check=True, capture_output=True)
    page = browser.new_page(offline=True)
    page.goto((tmp_path / file.with_suffix(".html").name).as_uri())
    shows_only_stills(page)
    page.close()
