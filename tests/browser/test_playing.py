"""The viewer's life in JupyterLab, with widget messages on the kernel's main thread and on another."""

import pytest
from lab import Lab, Notebook

SETUP = """import threading, numpy as np, sfm_teach as sfm
threads, made = set(), []
def spy(state):
    threads.add(threading.current_thread() is threading.main_thread())
    return np.zeros_like(state.crowd.position)
def simulation():
    model = sfm.models.capelle_2018().adding(spy)
    made.append(sfm.Simulation(sfm.scenes.counterflow(length=20, width=4), model))
    return made[-1]"""
VIEWER = 'viewer = sfm.Viewer(simulation(), sliders=["desired_speed", "width"], traces={})\nviewer'


@pytest.fixture(scope="module", params=["disabled", "perCommTarget"])
def session(request, browser, tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("lab"), subshells=request.param) as lab:
        name = lab.write(SETUP, VIEWER, VIEWER.replace("viewer", "other"), "viewer")
        with lab.open(browser, name, viewport={"width": 800, "height": 1900}) as notebook:
            notebook.run_all()
            yield notebook, request.param
            assert notebook.script_errors == []


@pytest.fixture
def notebook(session):
    notebook = session[0]
    for cell in range(4):
        notebook.run(cell)
    return notebook


def test_pixels_move_on_play_and_stop_on_pause(notebook, session):
    view = notebook.viewer(1)
    view.settle()
    start = view.pixels()
    assert notebook.value("made[0].time") == 0  # no autoplay
    notebook.value("threads.clear()")
    view.press("Play")
    view.until(lambda: view.time() > 0.5)
    view.press("Pause")
    view.settle()
    paused = view.pixels(), notebook.value("made[0].time")
    notebook.page.wait_for_timeout(500)
    assert paused[0] != start
    assert (view.pixels(), notebook.value("made[0].time")) == paused
    assert view.time() == pytest.approx(paused[1], abs=0.006)
    assert notebook.value("list(threads)") == [session[1] == "disabled"]  # the setting did take effect


def test_a_slider_changes_the_run_and_a_scene_slider_restarts_it(notebook):
    view = notebook.viewer(1)
    view.press("Play")
    view.until(lambda: view.time() > 1)
    assert notebook.value("abs(made[0].crowd.velocity).max()") > 0.5
    before = view.time()
    view.slide("desired_speed", -0.1)
    view.until(lambda: notebook.value("abs(made[0].crowd.velocity).max()") == 0)
    assert view.playing()
    assert view.time() >= before
    view.press("Pause")
    view.type("width", 8)
    view.until(lambda: view.time() == 0)
    assert notebook.value("len(made[0].crowd)") == 0.3 * 20 * 8


def test_running_the_cell_again_leaves_nothing_running(notebook):
    view = notebook.viewer(2)
    view.press("Play")
    view.until(lambda: view.time() > 0.3)
    notebook.run(2)
    view = notebook.viewer(2)
    view.settle()
    stopped = notebook.value("made[1].time")
    notebook.page.wait_for_timeout(1000)
    assert notebook.value("[made[1].time, made[2].time]") == [stopped, 0]
    assert not view.playing()


def test_two_viewers_do_not_disturb_each_other(notebook):
    first, second = notebook.viewer(1), notebook.viewer(2)
    second.settle()
    still = second.pixels()
    first.press("Play")
    first.type("desired_speed", 2)
    first.until(lambda: first.time() > 0.5)
    assert (second.pixels(), second.time()) == (still, 0)
    assert notebook.value("[sim.settings['desired_speed'] for sim in made]") == [2, 1.34]
    second.press("Play")
    first.press("Pause")
    second.until(lambda: second.time() > 1)
    second.press("Pause")
    second.settle()
    # However its steps were interleaved with the other's, the run is the one that its seed gives.
    alone = "simulation().run(made[1].time).at(1e9).position"
    assert notebook.value(f"abs({alone} - made[1].crowd.position).max()") < 1e-9


def test_a_viewer_shown_twice_has_one_clock(notebook):
    first, twin = notebook.viewer(1), notebook.viewer(3)
    started = notebook.page.evaluate("performance.now()")
    twin.press("Play")
    first.until(lambda: first.time() > 1.5)
    first.press("Pause")
    elapsed = (notebook.page.evaluate("performance.now()") - started) / 1000
    twin.settle()
    assert not twin.playing()
    assert twin.time() == first.time() <= elapsed + 0.11  # never faster than asked, however slow the machine


def test_another_browser_tab_follows_buttons_and_sliders(lab, browser):
    name = lab.write(f"{SETUP}\n{VIEWER}")
    with lab.open(browser, name) as notebook:
        notebook.run(0)
        notebook.command("docmanager:save")
        here = notebook.viewer(0)
        there = Notebook(notebook.page.context.new_page(), lab.link(name)).viewer(0)
        here.press("Step")
        there.until(lambda: there.time() == 0.1)
        here.type("width", 8)
        for view in (here, there):
            view.until(lambda view=view: "48 people" in view.root.inner_text())
