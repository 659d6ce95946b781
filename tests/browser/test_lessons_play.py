"""nbval runs every cell but no JavaScript, so only this shows that a lesson's viewers draw, and fit.

With SFM_TEACH_SCREENSHOTS set to a folder, it leaves a picture of each viewer at each size there.
"""

import os
import re
import symtable

import pytest
from fitting import LAPTOP, fits, fits_full_screen
from lab import View
from notebooks import NOTEBOOKS, cells, python_blocks, tagged

SHOWS_A_VIEWER = re.compile(r"(^|display\()sfm\.(Viewer|demo)\(", flags=re.MULTILINE)
WITH_VIEWERS = [path for path in NOTEBOOKS if path.stem not in ("primer", "symbols")]


def for_the_viewers(path):
    """The cells that make a viewer, the cells they depend on, and the text that Shift + Enter moves on to.

    Exercises count as solved. The long measurements are left to nbval.
    """
    every = cells(path)
    first = next(n for n, cell in enumerate(every) if cell.cell_type == "code")
    chosen, wanted = [], set()
    for cell, after in reversed(list(zip(every, [*every[1:], None], strict=True))[first + 1 :]):
        if cell.cell_type == "code":
            source = python_blocks(after.source)[0] if tagged(cell, "exercise") else cell.source
            scope = symtable.symtable(source, "cell", "exec")
            defined = {name.get_name() for name in scope.get_symbols() if name.is_assigned()}
            if (shows := SHOWS_A_VIEWER.search(source)) or defined & wanted:
                chosen[:0] = (
                    [source, after] if shows and after and after.cell_type == "markdown" else [source]
                )
                wanted = (wanted | globals_used(scope)) - defined
    return [every[first].source, *chosen]


def globals_used(scope):
    used = {name.get_name() for name in scope.get_symbols() if name.is_global() and name.is_referenced()}
    return used.union(*map(globals_used, scope.get_children()))


@pytest.mark.parametrize("path", WITH_VIEWERS[::-1], ids=lambda path: path.stem)  # the longest first
def test_every_viewer_fits_and_plays(lab, browser, path):
    chosen = for_the_viewers(path)
    code = {index: source for index, source in enumerate(chosen) if isinstance(source, str)}
    assert any(map(SHOWS_A_VIEWER.search, code.values()))
    with lab.open(browser, lab.write(*chosen), viewport=LAPTOP) as notebook:
        notebook.page.evaluate("jupyterapp.shell.expandLeft()")  # the file browser, as a student finds it
        for index, source in code.items():
            if SHOWS_A_VIEWER.search(source):
                notebook.shift_enter(index)
                tries_out(notebook, index, f"{path.stem}-{index:02}")
            else:
                notebook.run(index)
            assert notebook.errors() == []
        assert notebook.script_errors == []


def tries_out(notebook, index, name):
    def photograph(screen):
        if folder := os.environ.get("SFM_TEACH_SCREENSHOTS"):
            notebook.page.screenshot(path=f"{folder}/{name}-{screen['width']}.png")

    view = View(
        notebook.page.locator(f'.jp-Cell[data-windowed-list-index="{index}"] .sfm-viewer'), scroll=False
    )
    fits(view)
    start, still = view.time(), view.pixels()
    all_stand = view.root.locator(".sfm-keys .sfm-keys").first.inner_text() == "standing"
    view.press("Play")
    view.until(lambda: view.time() > start and (all_stand or view.pixels() != still))
    notebook.page.wait_for_timeout(2500 * ("SFM_TEACH_SCREENSHOTS" in os.environ))
    assert view.message.is_hidden()
    view.canvas.evaluate("canvas => canvas.focus({ preventScroll: true })")
    notebook.page.keyboard.press(".")  # which pauses, if it has not ended
    fits(view)
    photograph(LAPTOP)
    fits_full_screen(view, photograph)
