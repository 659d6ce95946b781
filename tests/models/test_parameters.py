"""Every declared parameter of every model changes some outcome, and so does every argument of every scene."""

import inspect
from functools import cache

import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach.parameters import declared

MODELS = {name: make() for name, make in inspect.getmembers(sfm.models, inspect.isfunction)}
MODELS |= {variant: sfm.models.trigo_2017(variant) for variant in ("asfm", "msfm", "csfm")}
MODELS["impatient"] = sfm.models.trigo_2017(impatience=True, memory_time=0.02)
MODELS["extras"] = sfm.models.helbing_1995(dt=0.005).adding(
    sfm.forces.Core(), sfm.forces.Attraction([(3, 3)])
)

SCENES = {
    name: make
    for name, make in inspect.getmembers(sfm.scenes, inspect.isfunction)
    if hasattr(make, "__wrapped__")
    and all(p.default is not p.empty for p in inspect.signature(make).parameters.values())
}


def another(value, about):
    """A different valid value, not far away."""
    if about.kind is bool:
        return not value
    if about.kind is int:
        return value + 1 if value < 3 else value - 1
    return 0.8 * value if value else about.slider[1] / 4


def trials():
    """Between them, these bring every force and rule into play."""
    random = np.random.default_rng(0)
    position = sfm.scenes.scatter(shapely.box(0, 0, 4, 4), 25, 0.22)(random)
    walls = [((0, 0), (4, 0)), ((0, 0), (0, 2)), ((4, 1), (4, 3))]
    crowd = sfm.Crowd(position, random.normal(0, 1, (25, 2)))
    yield sfm.Scene(crowd, sfm.Heading(random.normal(size=(25, 2))), walls, marks={"tables": [(2, 4.5)]})
    yield sfm.Scene(sfm.Crowd([(1, 0.055), (9, 9)], [(0, -20), (20, 0)], mass=1e6), walls=walls)
    yield sfm.Scene(sfm.Crowd([(0, 0), (0.45, 0)], (1.7, 0), [1.34, 4]))
    yield sfm.Scene(sfm.Crowd([(1, 0.3)], (0, -1.7), 5), sfm.Heading((0, -1)), walls)


TRIALS = list(trials())


def outcome(model, scene):
    simulation = sfm.Simulation(scene, model)
    for _ in range(25):
        simulation.step()
    return simulation.crowd.position


@cache
def usual_outcome(name, trial):
    return outcome(MODELS[name], TRIALS[trial])


@pytest.mark.parametrize(("name", "key"), [(name, key) for name in MODELS for key in MODELS[name].parameters])
def test_a_models_parameter_changes_where_people_go(name, key):
    model = MODELS[name]
    other = model.replace(**{key: another(model.parameters[key], model.declarations[key])})
    assert any(
        np.abs(outcome(other, scene) - usual_outcome(name, trial)).max() > 1e-9
        for trial, scene in enumerate(TRIALS)
    )


@pytest.mark.parametrize("name", MODELS)
def test_a_declaration_is_complete_and_its_slider_is_valid(name):
    model = MODELS[name]
    for key, about in model.declarations.items():
        assert about.meaning
        assert about.slider[0] < about.slider[1]
        for end in about.slider:
            assert model.replace(**{key: end}).parameters[key] == end


@pytest.mark.parametrize("name", MODELS)
def test_the_same_value_for_each_person_is_the_same_as_one_for_all(name):
    model = MODELS[name]
    each = {
        key: [model.parameters[key]] * 25 for key, about in model.declarations.items() if about.per_person
    }
    assert outcome(model.replace(**each), TRIALS[0]) == pytest.approx(usual_outcome(name, 0), abs=1e-7)


def moments(scene):
    """The floor, and then the crowd after each step of a walk in which nobody minds anybody."""
    yield [scene.walls, scene.period, scene.region, len(scene.rules), *scene.marks.values()]
    simulation = sfm.Simulation(scene, sfm.Model([sfm.forces.Driving(0.5)], dt=0.5))
    while simulation.time < 400:
        yield [*vars(simulation.crowd).values()]
        simulation.step()


@pytest.mark.filterwarnings("ignore:Walls cut someone off")  # nothing keeps people out of the walls here
@pytest.mark.parametrize(("name", "key"), [(name, key) for name in SCENES for key in declared(SCENES[name])])
def test_a_scenes_argument_changes_the_floor_or_the_walk(name, key):
    about, default = declared(SCENES[name])[key]
    try:
        other = SCENES[name](**{key: another(default, about)})
    except ValueError:  # less of it does not fit
        other = SCENES[name](**{key: default + 1})
    assert any(
        len(ours) != len(theirs) or not all(map(np.array_equal, ours, theirs))
        for ours, theirs in zip(moments(SCENES[name]()), moments(other), strict=True)
    )
