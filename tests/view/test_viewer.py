"""The kernel's half of the viewer. The browser's half is in tests/browser."""

import threading

import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach.view import _panels, _turns


def corridor(seed=0, **parameters):
    return sfm.Simulation(
        sfm.scenes.counterflow(length=12, width=4), sfm.models.capelle_2018(**parameters), seed=seed
    )


def walker(dt=0.1, **scene):
    return sfm.Simulation(
        sfm.Scene(sfm.Crowd([(0, 0)], velocity=(1.34, 0)), **scene), sfm.models.helbing_1995(), dt
    )


def test_watching_does_not_change_a_noisy_run(watch):
    sim, unwatched = corridor(noise=0.5), corridor(noise=0.5)
    browser = watch(sfm.Viewer(sim))
    browser.play(1)
    browser.ask("seek", time=0.3, forces=True, selected={"panel": 0, "id": 2})
    browser.play(2)
    unwatched.run(sim.time)
    assert np.array_equal(sim.crowd.position, unwatched.crowd.position)


def test_people_are_drawn_between_steps_where_they_are_at_that_time(watch):
    browser = watch(sfm.Viewer(walker(dt=0.5)))
    assert browser.play(0.2)["time"] == pytest.approx(0.2)
    assert browser.people[0][0, 0] == pytest.approx(1.34 * 0.2)
    assert browser.ask("pause")["time"] == 0.5  # a pause shows a true state, with its true forces


def test_a_request_for_several_frames_gets_them_evenly_spaced(watch):
    browser, sent = watch(sfm.Viewer(walker())), []
    browser.ask("play")
    browser.viewer._show.stage.send = lambda reply, buffers: sent.append((reply["time"], reply["more"]))
    browser.viewer._show.answer(
        None, {"client": "tab", "serial": 2, "speed": 1, "advance": 0.06, "frames": 3}, []
    )
    assert sent == [(pytest.approx(0.02), True), (pytest.approx(0.04), True), (pytest.approx(0.06), False)]


def test_the_history_is_bounded_and_can_be_scrubbed(watch, monkeypatch):
    monkeypatch.setattr(_panels, "_MOMENTS", 20)
    browser = watch(sfm.Viewer(walker()))
    assert browser.play(10)["span"] == pytest.approx((8.1, 10))
    assert browser.ask("seek", time=0)["time"] == pytest.approx(8.1)
    assert browser.people[0][0, 0] == pytest.approx(1.34 * 8.1)
    assert browser.ask("step")["time"] == pytest.approx(8.2)
    assert browser.ask("leave")["span"] == pytest.approx((10, 10))


def test_a_large_crowd_keeps_fewer_moments(watch, monkeypatch):
    monkeypatch.setattr(_panels, "_ROWS", 5 * 14)
    assert watch(sfm.Viewer(corridor())).play(2)["span"] == pytest.approx((1.6, 2))


def test_only_the_last_to_press_play_drives(watch):
    sim = walker()
    first, second = watch(sfm.Viewer(sim), "a"), watch(sfm.Viewer(sim), "b")
    first.ask("play"), second.ask("play")
    assert first.ask(advance=0.2)["stop"]
    assert sim.time == 0
    assert not second.ask(advance=0.2)["stop"]
    assert sim.time == 0.2


def test_one_drag_of_a_slider_leaves_one_mark_and_keeps_the_crowd(watch):
    browser = watch(sfm.Viewer(sim := corridor()))
    browser.play(1)
    position = sim.crowd.position.copy()
    for value in (0.6, 0.7, 0.8):
        browser.sliders()["relaxation_time"].value = value
    assert sim.model.parameters["relaxation_time"] == 0.8
    assert np.array_equal(sim.crowd.position, position)
    assert browser.ask()["marks"] == [[pytest.approx(1), "relaxation_time", 0.8]]


def test_a_handle_snapping_to_its_step_changes_nothing(watch):
    browser = watch(sfm.Viewer(sim := corridor(falloff=0.31416), falloff=(0.1, 1, 0.1)))
    browser.sliders()["falloff"].value = 0.3
    assert sim.model.parameters["falloff"] == 0.31416


def test_panels_share_a_clock_and_restart_together(watch):
    short, long = corridor(dt=0.02), corridor()
    browser = watch(sfm.Viewer({"short": short, "long": long, "film": corridor().run(3)}, sliders=["width"]))
    browser.play(1)
    assert (short.time, long.time) == (1, 1)
    assert np.allclose(browser.people[1][:, :2], browser.people[2][:, :2])
    browser.sliders()["width"].value = 6
    assert (short.time, long.time, len(short.crowd), len(long.crowd)) == (0, 0, 22, 14)


def test_presets_start_from_the_first_settings_and_may_differ_by_panel(watch):
    a, b = corridor(), corridor()
    presets = {"one": {"noise": 1, "B": {"strength": 5}}, "two": {"width": 6}}
    browser = watch(sfm.Viewer([a, b], presets=presets))
    browser.ask("preset", name="one")
    assert [(s.settings["noise"], s.settings["strength"]) for s in (a, b)] == [(1, 21), (1, 5)]
    assert browser.sliders()["noise"].value == 1
    browser.ask("preset", name="two")
    assert (b.settings["noise"], b.settings["strength"], b.settings["width"]) == (0, 21, 6)


def test_a_faulty_force_stops_the_run_and_reset_recovers(watch):
    def fragile(state, limit=10.0):
        return np.zeros((1, 2)) + 0 / int(state.time < limit)

    sim = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0)])), sfm.Model([], dt=0.1).adding(fragile))
    browser = watch(sfm.Viewer(sim))
    browser.sliders()["limit"].value = 1
    assert "ZeroDivisionError" in browser.play(2)["error"]["text"]
    assert browser.ask("reset")["error"] is None
    assert browser.play(2)["time"] == pytest.approx(2)


def test_the_offered_step_mends_a_blow_up_and_keeps_the_other_settings(watch):
    browser = watch(
        sfm.Viewer(
            sim := sfm.Simulation(
                sfm.Scene(sfm.Crowd([(0, 0)])), sfm.Model([sfm.forces.Driving()], dt=0.3), 0.3
            ),
            sliders=["relaxation_time"],
        )
    )
    browser.sliders()["relaxation_time"].value = 0.1
    browser.ask("shorten", dt=browser.play(20)["error"]["dt"])
    assert browser.play(20)["error"] is None
    assert sim.settings["relaxation_time"] == 0.1


def test_a_cell_may_run_or_reset_the_simulation(watch):
    browser = watch(sfm.Viewer(sim := walker()))
    sim.run(5)
    assert browser.ask()["time"] == 5
    sim.reset()
    sim.set(strength=7)
    assert browser.ask()["time"] == 0
    assert browser.sliders()["strength"].value == 7


def test_a_viewer_on_another_thread_waits_for_a_running_cell(watch):
    browser = watch(sfm.Viewer(sim := walker()))
    _turns._cell_starts()
    try:
        (thread := threading.Thread(target=browser.ask, args=["step"])).start()
        thread.join(0.2)
        assert sim.time == 0
    finally:
        _turns._cell_ends()
    thread.join()
    assert sim.time == 0.1


def test_a_held_person_stays_under_the_pointer_while_the_clock_runs(watch):
    browser = watch(sfm.Viewer(sim := walker()))
    browser.ask("play")
    for _ in range(10):
        browser.ask(advance=0.1, held={"panel": 0, "id": 0, "at": [0, 2]})
    assert sim.crowd.position[0] == pytest.approx((0, 2))


def test_a_drawn_wall_stops_the_walker_and_leaves_the_users_scene_alone(watch):
    sim = walker(dt=0.05)
    scene, browser = sim.scene, watch(sfm.Viewer(sim))
    browser.ask("edit", panel=0, tool="wall", **{"with": [[3, -5], [3, 5]]})
    browser.play(15)
    assert sim.crowd.position[0, 0] == pytest.approx(3 - 0.2 * np.log(10 * 0.5 / 0.2 / 1.34), abs=0.01)
    assert len(scene.walls) == 0


def test_nobody_is_left_inside_a_new_pillar(watch):
    watch(sfm.Viewer(sim := corridor())).ask("edit", panel=0, tool="pillar", **{"with": [[6, 2], 1.2]})
    assert np.linalg.norm(sim.crowd.position - (6, 2), axis=1).min() >= 1.2 + 0.25 - 1e-6


def test_dragging_a_table_rebuilds_the_apero(watch):
    sim = sfm.Simulation(sfm.scenes.apero(guests=6), sfm.models.apero_2017())
    to = (sim.scene.marks["tables"][0] + 0.2).tolist()
    browser = watch(sfm.Viewer(sim))
    browser.play(0.5)
    assert browser.ask("edit", panel=0, tool="mark", **{"with": ["tables", 0, to]})["time"] == 0
    assert sim.scene.marks["tables"][0].tolist() == to


def test_contacts_are_drawn_between_those_who_overlap_also_across_the_seam():
    from sfm_teach.view.overlay import contacts

    crowd = sfm.Crowd([(0.1, 0), (9.62, 0), (5, 0), (5.51, 0)])
    drawn = contacts(sfm.Simulation(sfm.Scene(crowd, period=(10, None)), sfm.Model([])).run(0))
    assert np.allclose(drawn.lines, [[(0.1, 0), (-0.38, 0)]])
    assert "2.0 cm" in drawn.text


@pytest.mark.parametrize("people", [0, 1])
def test_nobody_and_one_person_play(watch, people):
    sim = sfm.Simulation(sfm.scenes.single_file(people=people), sfm.models.helbing_2000())
    viewer = sfm.Viewer({"live": sim, "recorded": sim.run(0.2)})
    assert watch(viewer).play(0.1)["error"] is None
    assert viewer._outputs()[1]["image/png"].startswith("iVBOR")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"relaxation": (0, 1)}, "Did you mean 'relaxation_time'"),
        ({"colour": "speed"}, "Did you mean 'color'"),
        ({"color": "sped"}, "Did you mean 'speed'"),
        ({"sliders": ["widht"]}, "Did you mean 'width'"),
        ({"strength": 5}, r"sim.set\(strength"),
        ({"falloff": (-1, 1)}, "above 0"),
        ({"view": (5, 0, 1, 1)}, "lower left"),
        ({"speed": 0}, "above 0"),
        ({"presets": {"a": {"densty": 1}}}, "Did you mean 'density'"),
        ({"overlay": lambda now: []}, "sfm.Overlay"),
        ({"traces": {"x": lambda now: now.position}}, "one number per frame"),
    ],
)
def test_bad_arguments_are_refused_at_once(arguments, message):
    with pytest.raises(ValueError, match=message):
        sfm.Viewer(corridor(), **arguments)


def test_a_scene_alone_cannot_be_shown():
    with pytest.raises(ValueError, match=r"sfm.Simulation\(scene, model\)"):
        sfm.Viewer(sfm.scenes.corridor())


def test_a_set_up_that_cannot_work_is_named_on_the_page(watch):
    scene = sfm.Scene(sfm.Crowd([(2, 2), (9, 2)]), walls=shapely.box(0, 0, 4, 4))
    with pytest.warns(sfm.SetupWarning):
        sim = sfm.Simulation(scene, sfm.models.helbing_1995())
    assert "erson 1" in watch(sfm.Viewer(sim)).ask()["notice"]
