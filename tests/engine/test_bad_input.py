"""Bad input is refused at once with its cause. Odd but meaningful input runs."""

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach import forces, models, scenes

TWO = [(0, 0), (2, 0)]
nan = float("nan")


def simulate(model=None, **scene):
    return sfm.Simulation(sfm.Scene(sfm.Crowd(TWO), **scene), model or models.helbing_1995())


def forgetful(state, velocity=None):
    pass


REFUSED = [
    (lambda: sfm.Crowd([(0, nan)]), "position contains NaN"),
    (lambda: sfm.Crowd(TWO, velocity=(np.inf, 0)), "velocity contains NaN, None or infinity"),
    (lambda: sfm.Crowd(TWO, desired_speed=None), "desired_speed contains"),
    (lambda: sfm.Crowd(TWO, radius=-0.2), "radius must be above 0"),
    (lambda: sfm.Crowd(TWO, mass=[80, 0]), "mass must be above 0"),
    (lambda: sfm.Crowd(TWO, desired_speed=-1), "desired_speed must be 0 or more"),
    (lambda: sfm.Crowd(TWO, group=0.5), "whole numbers"),
    (lambda: sfm.Crowd([(0, 0, 0)]), r"position has shape \(1, 3\)"),
    (lambda: sfm.Crowd([(0, 0), (1,)]), "rows of equal length"),
    (lambda: sfm.Crowd("here"), "position must be numbers"),
    (lambda: sfm.Crowd(TWO, radius=[0.2] * 3), r"radius has shape \(3,\)"),
    (lambda: sfm.Crowd(TWO, desired_sped=1), "Did you mean 'desired_speed'"),
    (lambda: setattr(sfm.Crowd(TWO), "positions", TWO), "Did you mean 'position'"),
    (lambda: sfm.Heading((nan, 0)), "direction contains NaN"),
    (lambda: sfm.Target((1, 2, 3)), "point has shape"),
    (lambda: sfm.Scene(TWO), "needs sfm.Crowd"),
    (lambda: simulate(steering=(1, 0)), "steering must be sfm.Heading"),
    (lambda: simulate(steering=sfm.Heading([(1, 0)] * 3)), "3 values were given for 2 people"),
    (lambda: simulate(steering=lambda state: (1, 0, 0)), "'steering' must return one"),
    (lambda: simulate(walls=[(0, 0), (5, 0)]), "list of segments"),
    (lambda: simulate(walls=[((0, 0), (nan, 0))]), "walls contains NaN"),
    (lambda: simulate(walls=[((0, 0), (1e9, 0))]), "in metres"),
    (lambda: simulate(wall=[]), "Did you mean 'walls'"),
    (lambda: simulate(period=50), r"as in \(50, None\)"),
    (lambda: simulate(period=(-5, None)), "period must be one number, above 0"),
    (lambda: simulate(leaves=True), "functions of the state"),
    (lambda: simulate(leaves=forgetful).step(), "'leaves' must return one True or False"),
    (
        lambda: sfm.Simulation(sfm.Scene(lambda random: TWO), models.helbing_1995()),
        "must return an sfm.Crowd",
    ),
    (lambda: sfm.Simulation(scenes.corridor, models.helbing_1995()), "called with brackets"),
    (
        lambda: sfm.Simulation(scenes.corridor(), models.helbing_1995(), dt=0),
        "dt must be one number, above 0",
    ),
    (lambda: sfm.Simulation(scenes.corridor(), models.helbing_1995(), dt=nan), "dt contains NaN"),
    (lambda: sfm.Simulation(scenes.corridor(), models.helbing_1995(), seed=-1), "seed must be"),
    (lambda: sfm.Simulation(scenes.corridor(), models.helbing_1995(), sed=1), "Did you mean 'seed'"),
    (lambda: simulate().run(-1), "duration must be"),
    (lambda: simulate().run(nan), "duration contains NaN"),
    (lambda: simulate().run(1e308), "shorten the run"),
    (lambda: simulate().run(1, every=0), "every must be"),
    (lambda: simulate().run(1, evry=1), "Did you mean 'every'"),
    (lambda: simulate().run(1, until=5), "until must be a function"),
    (lambda: simulate().set(strenght=1), "Did you mean 'strength'"),
    (lambda: simulate().state().neighbours(nan), "reach must be"),
    (lambda: simulate().state().walls(-1), "reach must be"),
    (lambda: models.capelle_2018(relaxaton_time=1), "Did you mean 'relaxation_time'"),
    (lambda: models.capelle_2018(relaxation_time=0), "relaxation_time .* must be above 0 s"),
    (lambda: models.capelle_2018(strength=nan), "strength contains NaN"),
    (lambda: models.capelle_2018(rear_weight=1.5), "at most 1"),
    (lambda: models.capelle_2018(look_ahead=[1, 2]), "look_ahead must be one number"),
    (lambda: models.capelle_2018(ghost_prevention="no"), "ghost_prevention must be"),
    (lambda: models.capelle_2018(ghost_prevention=2), "True or False"),
    (lambda: models.capelle_2018().without("wals"), "Did you mean 'wall'"),
    (lambda: simulate(models.capelle_2018(speed_factor=[1, 2, 3])), "3 values were given for 2 people"),
    (lambda: sfm.Model([forces.Driving]), r"an object: Driving\(\)"),
    (lambda: sfm.Model(forces.Driving()), "in lists"),
    (lambda: sfm.Model([forces.Driving(-1)]), "relaxation_time"),
    (lambda: sfm.Model([forces.Circular(), forces.Elliptical()]), "has 'people' already"),
    (lambda: simulate(sfm.Model([forgetful])), "'forgetful' .*is `return` missing"),
    (lambda: simulate(sfm.Model([], [forgetful])), "rule 'forgetful' .*is `return` missing"),
    (lambda: simulate(sfm.Model([lambda state: np.ones(2)])), r"shape \(2, 2\); got shape \(2,\)"),
    (lambda: simulate(sfm.Model([], [lambda state, velocity: velocity * nan])), "returned NaN"),
    (
        lambda: simulate(sfm.Model([forces.Attraction("shop")]), marks={"shops": (0, 0)}),
        "Did you mean 'shops'",
    ),
    (lambda: scenes.counterflow(width=-3), "width .* must be above 0 m"),
    (lambda: scenes.counterflow(density=nan), "density contains NaN"),
    (lambda: scenes.counterflow(widht=3), "Did you mean 'width'"),
    (lambda: scenes.counterflow(density=8), r"Cannot place 4000 people .* about \d+ fit"),
    (lambda: scenes.corridor(width=0.4), "about 0 fit"),
    (lambda: scenes.corridor(length=1e9), "at most 2,000,000"),
    (lambda: scenes.single_file(people=35), "34 fit"),
    (lambda: scenes.single_file(people=2.5), "whole number"),
    (lambda: scenes.scatter([(0, 0), (1, 1)], 1), "floor"),
    (lambda: scenes.scatter([(0, 0), (4, 4), (4, 0), (0, 4)], 1), "floor"),
]


@pytest.mark.parametrize(("attempt", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_refused(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


ODD = {
    "nobody": {"position": []},
    "one person": {"position": [(1, 1)]},
    "two on one spot": {"position": [(1, 1), (1, 1)]},
    "two on one spot, moving": {"position": [(1, 1), (1, 1)], "velocity": [(1, 0), (-1, 0)]},
    "on a wall": {"position": [(1, 0), (4, 0)]},
    "on a wall of no length": {"position": [(2, 2)]},
    "on the target": {"position": [(9, 3)]},
    "on another's focus": {"position": [(0, 3), (2, 3), (0.1, 3)], "velocity": [(1, 0), (0, 0), (0, 0)]},
    "no wish to move": {"position": [(1, 1), (1.4, 1)], "desired_speed": 0},
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("crowd", ODD.values(), ids=ODD)
@pytest.mark.parametrize("name", [name for name in dir(models) if name[-1].isdigit()])
def test_odd_crowds_run_with_finite_numbers(name, crowd):
    scene = sfm.Scene(sfm.Crowd(**crowd), sfm.Target((9, 3)), [((0, 0), (4, 0)), ((2, 2), (2, 2))])
    simulation = sfm.Simulation(scene, getattr(models, name)())
    run = simulation.run(20 * simulation.dt, every=5 * simulation.dt, forces=True)
    assert len(run) == 5 * len(crowd["position"])
    assert np.isfinite(run.to_frame().to_numpy(dtype=float)).all()


@pytest.mark.parametrize(
    "model", [models.helbing_1995, models.capelle_2018, models.helbing_2000, models.elliptical_2]
)
@pytest.mark.parametrize("people", [2, 3])
@pytest.mark.filterwarnings("ignore::sfm_teach.SetupWarning")
def test_people_on_one_spot_part(model, people):
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([(1, 1)] * people), sfm.Target((9, 3))), model())
    assert np.ptp(simulation.run(0.5).position[-people:], axis=0).max() > 0.2


@pytest.mark.parametrize("scene", [scenes.counterflow(density=0), scenes.single_file(people=0)], ids=repr)
def test_a_scene_with_nobody_in_it(scene):
    assert len(sfm.Simulation(scene, models.capelle_2018()).run(1).times) == 11
