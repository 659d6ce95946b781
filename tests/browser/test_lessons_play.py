"""nbval runs every cell but no JavaScript, so only this shows that a lesson's viewers draw."""

import re
import symtable

import pytest
from notebooks import NOTEBOOKS, cells


def for_the_viewers(path):
    """The cells that make a viewer, and those they depend on. The long measurements are left to nbval."""
    first, *rest = [cell.source for cell in cells(path) if cell.cell_type == "code"]
    chosen, wanted = [], set()
    for source in reversed(rest):
        scope = symtable.symtable(source, "cell", "exec")
        defined = {name.get_name() for name in scope.get_symbols() if name.is_assigned()}
        if re.search(r"^sfm\.(Viewer|demo)\(", source, flags=re.MULTILINE) or defined & wanted:
            chosen.insert(0, source)
            wanted = (wanted | globals_used(scope)) - defined
    return [first, *chosen]


def globals_used(scope):
    used = {name.get_name() for name in scope.get_symbols() if name.is_global() and name.is_referenced()}
    return used.union(*map(globals_used, scope.get_children()))


@pytest.mark.parametrize("path", NOTEBOOKS[::-1], ids=lambda path: path.stem)  # the longest first
def test_every_viewer_plays(lab, browser, path):
    with lab.open(browser, lab.write(*for_the_viewers(path))) as notebook:
        notebook.run_all()
        showing = notebook.cells_showing("<Viewer")
        assert showing
        for cell in showing:
            plays(notebook.viewer(cell))
        assert notebook.script_errors == []


def plays(view):
    start, still = view.time(), view.pixels()
    all_stand = view.root.locator(".sfm-keys .sfm-keys").first.inner_text() == "standing"
    view.press("Play")
    view.until(lambda: view.time() > start and (all_stand or view.pixels() != still))
    assert view.message.is_hidden()
    view.press("Reset")
