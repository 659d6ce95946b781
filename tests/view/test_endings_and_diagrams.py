import gc
import weakref

import ipywidgets
import numpy as np
import pytest

import sfm_teach as sfm

DRIVING = sfm.Model([sfm.forces.Driving()], dt=0.1)


def walker(crowd=None, **scene):
    return sfm.Simulation(sfm.Scene(crowd or sfm.Crowd([(0, 0)], velocity=(1.34, 0)), **scene), DRIVING)


def test_an_empty_floor_stops_the_clock_and_play_starts_again(watch):
    browser = watch(sfm.Viewer(walker(leaves=lambda state: state.crowd.position[:, 0] > 2)))
    reply = browser.play(10)
    assert (reply["ending"], reply["stop"]) == ("Everyone has left.", True)
    assert 2 / 1.34 < reply["time"] < 2 / 1.34 + 0.3
    assert browser.ask("seek", time=1)["ending"] == ""
    browser.ask("seek", time=10)
    assert (browser.ask("play")["time"], browser.reply["stop"]) == (0, False)


def test_walking_out_of_the_picture_is_an_ending_but_walking_towards_it_is_not(watch):
    browser = watch(sfm.Viewer(walker(), view=(8, -1, 10, 1)))
    assert [browser.play(seconds)["ending"] for seconds in (5, 2)] == ["", ""]
    assert browser.play(1)["ending"] == "Everyone has walked out of the picture."


def test_a_crowd_at_rest_says_so_and_a_slider_wakes_it(watch):
    browser = watch(sfm.Viewer(walker(sfm.Crowd([(0, 0)], desired_speed=0))))
    assert browser.play(3)["ending"] == ""
    assert (browser.play(2)["ending"], browser.reply["stop"]) == ("Everyone has come to rest.", False)
    browser.sliders()["desired_speed"].value = 1
    assert [browser.ask()["ending"], browser.play(6)["ending"]] == ["", ""]


def test_waiting_for_green_or_for_a_latecomer_is_no_ending(watch):
    queue = sfm.Simulation(sfm.scenes.red_light(people=1, red=30), sfm.models.kretz_2018())
    late = walker(
        sfm.Crowd([(0, 0), (0, 0)], entry_time=[0, 30]), leaves=lambda s: s.crowd.position[:, 0] > 1
    )
    assert [watch(sfm.Viewer(each)).play(20)["ending"] for each in (queue, late)] == ["", ""]


def test_panels_end_together(watch):
    near, far = (walker(leaves=lambda state, x=x: state.crowd.position[:, 0] > x) for x in (1, 5))
    browser = watch(sfm.Viewer([near, far]))
    assert [browser.play(2)["ending"], browser.play(3)["ending"]] == ["", "Everyone has left."]


def test_dots_are_means_that_outlast_a_restart_and_fade_on_another_curve(watch):
    ring = sfm.Simulation(sfm.scenes.single_file(people=2), DRIVING)
    diagram = sfm.Diagram(len, lambda now: now.times[0], seconds=2)
    browser = watch(sfm.Viewer(ring, sliders=["people", "relaxation_time"], traces={"time": diagram}))

    def dots(reply):
        return np.array(reply["panels"][0]["dots"][0]).round(6).tolist()

    # The first 2 s are left out. The frames at 2.0, 2.1, ... 3.9 s have the mean time 2.95 s.
    assert dots(browser.play(6.5)) == [[2, 2.95, True], [2, 4.95, True]]
    browser.sliders()["people"].value = 3
    assert dots(browser.play(4.5))[1:] == [[2, 4.95, True], [3, 2.95, True]]
    browser.sliders()["relaxation_time"].value = 1
    assert [current for *_, current in dots(browser.play(4.5))] == [False, False, False, True]
    assert dots(browser.ask("clear")) == []


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sfm.Diagram("density", len), "two functions"),
        (lambda: sfm.Diagram(len, len, measured=([1], [2])), "x values, y values"),
        (lambda: sfm.Diagram(len, len, measured={"a": [1, 2, 3]}), "x values, y values"),
        (lambda: sfm.SpaceTime(0), "above 0"),
        (lambda: sfm.SpaceTime(axis="z"), "axis"),
        (lambda: sfm.Viewer(walker(), overlay=3), "a map"),
        (lambda: sfm.Viewer(walker(), overlay=lambda now: sfm.Overlay(cells=[1])), "Shapely polygons"),
    ],
)
def test_bad_plots_and_layers_are_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_recording_with_unix_times_plays_from_zero_and_says_when_that_is(watch):
    time = 1_700_000_000 + np.arange(26) / 25
    browser = watch(sfm.Viewer(sfm.Trajectories([1] * 26, time, np.outer(np.arange(26) / 25, (1, 0)))))
    assert "2023-11-14 22:13:20 UTC" in browser.ask()["panels"][0]["floor"]["note"]
    assert [browser.ask("step")["time"] for _ in range(3)] == pytest.approx([0.04, 0.08, 0.12], abs=1e-6)
    assert browser.play(2)["ending"] == "The recording ends here."


def test_a_map_is_sent_once(watch):
    run = walker().run(1)
    browser = watch(sfm.Viewer(run, overlay=sfm.measure.density_map(run)))
    first = browser.ask()["panels"][0]["map"]
    assert "shades" in first
    assert browser.ask(have=[first["version"]])["panels"][0]["map"] == {"version": first["version"]}


def test_a_setting_called_loop_still_gets_its_range(watch):
    sim = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0)])), DRIVING.adding(spin))
    assert watch(sfm.Viewer(sim, loop=(0, 7))).sliders()["loop"].max == 7


def spin(state, loop=1.0):
    return 0 * state.crowd.position


def test_closing_lets_go_of_the_recording_and_of_every_widget(watch):
    gc.collect()
    before = set(ipywidgets.widgets.widget._instances)
    run = walker().run(1)
    alive, viewer, tour = weakref.ref(run), sfm.Viewer([run, walker()]), sfm.demo("orbit")
    watch(viewer).ask(unfold=True)
    watch(tour).ask(turn=1)
    viewer.close(), tour.close()
    del run
    gc.collect()
    assert alive() is None
    assert set(ipywidgets.widgets.widget._instances) <= before
    with pytest.raises(ValueError, match="closed"):
        viewer.code()
