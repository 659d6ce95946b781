"""Drawing a plan: the kernel's half."""

import numpy as np
import pytest
import shapely
from notebooks import run

import sfm_teach as sfm

ROOM = sfm.Plan(shapely.box(0, 0, 10, 6))
EXITS = [shapely.box(0, 2, 0.5, 4), shapely.box(9.5, 2, 10, 4)]


def draw(browser, tool, *details):
    return browser.ask("edit", panel=0, tool=tool, **{"with": details})


def problem(browser):
    return browser.ask()["panels"][0]["floor"]["problem"]


def test_a_drawing_passes_through_states_that_cannot_be_simulated(watch):
    browser = watch(viewer := sfm.Viewer(ROOM))
    assert "Draw an exit" in problem(browser)
    draw(browser, "start", [1, 1], [4, 5])
    draw(browser, "exit", [10, 2], [9, 4])
    assert (problem(browser), len(viewer.source.crowd)) == ("", 20)
    draw(browser, "wall", [5, 0], [5, 6])
    assert "no way" in problem(browser)
    assert run(viewer.code(), {}).plan == viewer.plan
    draw(browser, "floor", [4.5, 2.5], [5.5, 3.5])
    assert viewer.plan.floor.area == pytest.approx(60 - 0.2 * (6 - 1))
    assert browser.play(120)["ending"] == "Everyone has left."


def test_erasing_and_undo_give_back_the_plan_that_was(watch):
    first = ROOM.replace(exits=EXITS)
    browser = watch(viewer := sfm.Viewer(first))
    for tool, *details in [
        ("pillar", [5, 3], 0.5),
        ("block", [4, 2], [6, 4]),
        ("exit", [4, 2], [6, 4]),
        ("start", [2, 1], [8, 5]),
    ]:
        draw(browser, tool, *details)
        drawn = viewer.plan
        assert drawn != first
        draw(browser, "erase", [5, 3], 0.1)
        assert viewer.plan == first
        browser.ask("undo")
        assert viewer.plan == drawn
        browser.ask("undo")
    assert viewer.plan == first
    assert "stands free" in draw(browser, "erase", [5, 3], 0.1)["notice"]
    assert "no floor" in draw(browser, "block", [-1, -1], [11, 7])["notice"]
    assert viewer.plan == first


def test_a_preset_keeps_the_drawing_and_the_code_repeats_it(watch):
    stairs = [(shapely.box(7, 0, 8, 6), 0.5)]
    sim = sfm.Simulation(
        sfm.scenes.building(ROOM.replace(exits=EXITS), slow_zones=stairs), sfm.models.time_gap()
    )
    browser = watch(viewer := sfm.Viewer(sim, presets={"few": {"people": 5}}))
    draw(browser, "block", [4, 2], [6, 4])
    browser.ask("preset", name="few")
    assert (viewer.plan.floor.area, len(sim.crowd)) == (56, 5)
    again = run(viewer.code(), {}).source
    assert np.array_equal(again.run(1).position, sim.run(1).position)


def test_an_exit_closes_and_opens_while_the_crowd_walks(watch):
    plan = ROOM.replace(exits=EXITS, starts=[shapely.box(3, 1, 4, 5)])
    sim = sfm.Simulation(sfm.scenes.building(plan, people=3), sfm.models.time_gap())
    browser = watch(sfm.Viewer(sim, sliders=["arrivals"]))
    browser.play(0.5)
    assert draw(browser, "toggle", 0)["time"] == pytest.approx(0.5)
    assert draw(browser, "toggle", 1)["notice"]  # the last one stays open
    browser.play(3)
    assert (sim.crowd.velocity[:, 0] > 0.5).all()
    draw(browser, "toggle", 0)
    browser.sliders()["arrivals"].value = 1
    assert (list(sim.settings["closed"]), browser.ask()["time"]) == ([], pytest.approx(3.5))
