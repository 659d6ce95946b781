import re

import numpy as np
import pytest
from notebooks import ROOT, cells

import sfm_teach as sfm
from sfm_teach.view.demos import _DEMOS


def test_the_lecture_notebook_has_one_line_for_each_demonstration():
    code = [
        cell.source for cell in cells(ROOT / "lessons" / "lecture_demos.ipynb") if cell.cell_type == "code"
    ]
    assert [re.fullmatch(r'sfm\.demo\("(\w+)"\)', line)[1] for line in code[1:]] == list(_DEMOS)


def test_a_misspelt_name_suggests_the_right_one():
    with pytest.raises(ValueError, match="Did you mean 'lanes'"):
        sfm.demo("lane")


def carries_on(browser, frames=3):
    start = browser.ask("play")["time"]
    for _ in range(frames):
        reply = browser.ask(advance=0.25)
    finite = all(np.isfinite(people).all() for people in browser.people)
    return not reply["error"] and reply["time"] > start and finite


@pytest.mark.parametrize("name", _DEMOS)
def test_every_slider_at_both_ends_carries_on_or_explains_itself_and_recovers(name, watch):
    viewer = sfm.demo(name)
    browser = watch(viewer)
    assert carries_on(browser)
    shared = {slider.name: slider.control for slider in viewer._show.controls.of_overlay}
    for control in (browser.sliders() | shared).values():
        first, base = control.value, getattr(control, "base", None)
        ends = [False, True] if isinstance(first, bool) else [control.min, control.max]
        for end in ends:
            control.value = base**end if base else end
            if not carries_on(browser):
                assert "diverged" in browser.reply["error"]["text"]
                browser.ask("reset")
                assert carries_on(browser)
        control.value = first
    for preset in viewer._show.stage.options["presets"]:
        assert browser.ask("preset", name=preset)["notice"] == ""
