"""Drag each slider of each lecture demonstration to both ends with the mouse, while the crowd walks.

The viewer must carry on, or else explain itself and play again after Reset.
"""

from collections import Counter
from typing import Any

from _jupyter import notebook

from sfm_teach.view.demos import _DEMOS


def main() -> None:
    outcomes = Counter[str]()
    for name in _DEMOS:
        with notebook(f"import sfm_teach as sfm\nsfm.demo({name!r})") as book:
            view = book.viewer(0)
            _play(view)
            for slider in view.root.locator(".sfm-control:visible").all():
                for end in (-0.1, 1.1):
                    _drag(view, slider, end)
                    outcome = _outcome(view)
                    outcomes[outcome.partition(":")[0]] += 1
                    if outcome != "carries on":
                        setting = slider.locator("..").locator("code").inner_text()
                        print(f"{name}, {setting} {'low' if end < 0 else 'high'}: {outcome}", flush=True)
            assert book.script_errors == [], book.script_errors
    print(f"{len(_DEMOS)} demonstrations, {outcomes.total()} drags: {dict(outcomes)}")


def _drag(view: Any, slider: Any, end: float) -> None:
    if slider.get_by_role("checkbox").count():
        slider.get_by_role("checkbox").set_checked(end > 0)
    else:
        view.drag_handle(slider, end)
    view.canvas.scroll_into_view_if_needed()  # a viewer that is out of sight rests


def _outcome(view: Any) -> str:
    _watch(view)
    playing = view.playing()  # first, in case it stops just now
    said = view.message.inner_text() if view.message.is_visible() else ""
    if playing and view.playing():
        return f"refused, and carries on: {said}" if said else "carries on"
    if not said and view.status.is_visible():  # the scene has emptied or settled
        view.status.get_by_role("button").first.click()
        view.until(view.playing)
        return "carries on"
    assert said, f"The viewer stopped without a word: {view.root.inner_text()}"
    view.press("Reset")
    view.until(lambda: not view.message.is_visible())
    _play(view)
    return f"stops, and recovers: {said}"


def _play(view: Any) -> None:
    view.press("Play")
    _watch(view)
    assert view.playing() or view.status.is_visible(), view.message.inner_text()


def _watch(view: Any) -> None:
    """Until the viewer stops, or its clock has gone forwards over twenty more frames."""
    view.page.wait_for_timeout(500)  # for the change to arrive
    frames, time = view.frames(), view.time()
    view.until(lambda: not view.playing() or (view.frames() > frames + 20 and view.time() != time))
