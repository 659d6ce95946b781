"""The Code button's Python must give the very same run."""

import numpy as np
import pytest
import shapely
from notebooks import run

import sfm_teach as sfm
from sfm_teach.view.demos import _DEMOS


def wind(state, gust=sfm.parameter(0.2, "w", "m/s²", "wind")):  # noqa: B008
    return np.full((len(state.crowd), 2), gust)


def hand_made():
    crowd = sfm.Crowd([(1, 1), (2, 1.5)], desired_speed=[1, 1.5], group=[0, 1])
    return sfm.Scene(
        crowd, sfm.Route((5, 3)), shapely.box(0, 0, 6, 4), marks={"band": (3, 3)}, groups=["a'", "b"]
    )


CASES = {
    "published": lambda: (
        sfm.scenes.counterflow(12, 4),
        sfm.models.capelle_2018(),
        {"noise": 0.4, "width": 5},
    ),
    "pace and step": lambda: (
        sfm.scenes.room(9, 5),
        sfm.models.helbing_2000(),
        {"desired_speed": 3, "dt": 0.002},
    ),
    "variant": lambda: (
        sfm.scenes.straight(),
        sfm.models.trigo_2017("asfm", impatience=True),
        {"strength": 900},
    ),
    "tables": lambda: (sfm.scenes.apero(guests=6), sfm.models.apero_2017(), {"relaxation_time": 0.4}),
    "extended": lambda: (
        hand_made(),
        sfm.models.helbing_1995()
        .without("wall")
        .adding(wind, sfm.forces.Attraction("band"), sfm.forces.BodyWall()),
        {"gust": 0.5, "relaxation_time": [0.3, 0.6]},
    ),
    "home-made": lambda: (
        sfm.Scene(sfm.Crowd([(0, 0), (1, 0.1)]), sfm.Heading([(1, 0), (-1, 0)]), period=(5, None)),
        sfm.Model(
            [sfm.forces.Driving(0.3), sfm.forces.Circular(sight=sfm.forces.Cosine(0.4))],
            [sfm.rules.SpeedLimit()],
        ),
        {},
    ),
}


def assert_same_run(original, copy):
    assert copy is not original
    original.reset()
    for _ in range(20):
        original.step(), copy.step()
    assert copy.time == original.time
    assert np.allclose(copy.crowd.position, original.crowd.position, rtol=0, atol=1e-12)


@pytest.mark.parametrize("case", CASES)
def test_the_code_recreates_the_run(case):
    scene, model, changes = CASES[case]()
    sim = sfm.Simulation(scene, model, seed=7, explicit=case == "home-made")
    sim.run(0.1)
    sim.set(**changes)
    assert_same_run(sim, run(sfm.Viewer(sim).code(), {"wind": wind}).source)


@pytest.mark.parametrize("name", _DEMOS)
def test_it_recreates_a_preset_of_every_demonstration(name, watch):
    viewer = sfm.demo(name)
    watch(viewer).ask("preset", name=viewer._show.stage.options["presets"][1])
    copy = run(viewer.code(), {})
    for ours, theirs in zip(viewer._director.live, copy._director.live, strict=True):
        assert_same_run(ours.simulation, theirs.simulation)


def test_with_a_lambda_in_it_the_code_adjusts_the_users_own_viewer():
    def make():
        return sfm.Viewer(
            sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0)])), sfm.Model([lambda s, k=1.0: [(k, 0)]]))
        )

    viewer = make()
    viewer.source.set(k=3)
    assert_same_run(viewer.source, run(viewer.code(), {"viewer": make()}).source)


def test_it_keeps_drawn_walls_and_the_labels_of_panels(watch):
    sims = {
        label: sfm.Simulation(*CASES["published"]()[:2], seed=n)
        for n, label in enumerate(['it\'s "a"', "b\n"])
    }
    browser = watch(sfm.Viewer(sims))
    browser.ask("edit", panel=1, tool="pillar", **{"with": [[6, 2], 0.5]})
    copies = run(browser.ask("code")["code"], {}).source
    for label, sim in sims.items():
        assert_same_run(sim, copies[label])


def test_a_model_without_inertia_and_a_scenes_own_rules_come_back():
    scene = sfm.Scene(
        sfm.Crowd([(0, 0), (0, 0)], entry_time=[0, 0.1]), wait=True, rules=[sfm.rules.SpeedLimit(0.5)]
    )
    sim = sfm.Simulation(scene, sfm.Model([sfm.forces.Noise(1)], inertia=False))
    names = {}
    exec(sfm.Viewer(sim).code(), names)
    assert np.array_equal(names["sim"].run(1).position, sim.run(1).position)
