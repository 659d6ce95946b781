import pickle
from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sfm_teach as sfm
from sfm_teach import forces

PAIR = sfm.Scene(sfm.Crowd([(0, 0), (3, 4)]))


def test_replacing_makes_a_copy_and_reaches_a_forces_sight():
    model = sfm.models.capelle_2018()
    other = model.replace(rear_weight=0.2, reaction_time=0.5, dt=0.05)
    assert (other.forces["people"].sight.rear_weight, other.parameters["reaction_time"], other.dt) == (
        0.2,
        0.5,
        0.05,
    )
    assert (model.parameters["rear_weight"], model.dt) == (0.5, 0.1)


def test_without():
    model = sfm.models.capelle_2018().without("people", "walkover_prevention")
    assert [*model.forces, *model.rules] == ["driving", "wall", "noise", "speed_limit", "ghost_prevention"]
    assert "strength" not in [*model.parameters, *model.sliders]


def test_a_plain_function_is_a_force_whose_defaults_are_parameters():
    def friend(state, pull=0.5, whom=1):
        return pull * (state.crowd.position[whom] - state.crowd.position)

    model = sfm.models.helbing_1995().adding(friend)
    assert model.sliders[:2] == ("pull", "whom")
    simulation = sfm.Simulation(PAIR, model)
    assert_allclose(simulation.accelerations()["friend"], [(1.5, 2), (0, 0)])
    simulation.set(pull=-2)
    simulation.set(strength=1)
    assert_allclose(simulation.accelerations()["friend"], [(-6, -8), (0, 0)])


def test_declared_parameters_of_a_function_are_checked_and_keep_their_kind():
    times, size = (
        sfm.parameter(2, "n", "", "times", whole=True),
        sfm.parameter(1, "a", "", "size", per_person=True),
    )

    def push(state, times=times, size=size):
        return sum(state.direction for _ in range(times)) * np.reshape(state.each(size), (-1, 1))

    model = sfm.Model([push])
    assert_allclose(sfm.Simulation(PAIR, model).accelerations()["push"][:, 0], [2, 2])
    assert_allclose(
        sfm.Simulation(PAIR, model.replace(times=3.0, size=[1, 2])).accelerations()["push"][:, 0], [3, 6]
    )
    with pytest.raises(ValueError, match="whole number"):
        model.replace(times=2.5)


def test_a_dataclass_of_ones_own_is_a_force():
    @dataclass(frozen=True, slots=True)
    class Slope:
        gradient: float = 0.1

        def __call__(self, state):
            return [(-9.81 * self.gradient, 0)] * len(state.crowd)

    simulation = sfm.Simulation(PAIR, sfm.Model([Slope()]).replace(gradient=1))
    assert simulation.accelerations()["slope"].tolist() == [[-9.81, 0]] * 2


def test_two_forces_may_share_a_sight_but_not_a_name_with_two_meanings():
    def wind(state, strength=1.0):
        return strength * state.direction

    model = sfm.models.helbing_1995()
    shared = model.adding(forces.Attraction([(0, 0)], sight=forces.FieldOfView())).replace(view_angle=30)
    assert shared.forces["attraction"].sight.view_angle == shared.forces["people"].sight.view_angle == 30
    with pytest.raises(ValueError, match="'strength' already. Rename the one in 'wind'"):
        model.adding(wind)
    with pytest.raises(ValueError, match="'view_angle' already"):
        model.adding(forces.Attraction([(0, 0)], sight=forces.FieldOfView(view_angle=30)))


def test_printing_a_model_shows_symbol_value_unit_and_meaning():
    line = repr(sfm.models.helbing_2000(relaxation_time=0.4)).splitlines()[1]
    assert " ".join(line.split()) == "relaxation_time τ 0.4 s time to recover the desired velocity"


def test_a_model_can_be_sent_to_another_process():
    model = sfm.models.capelle_2018(strength=3)
    assert pickle.loads(pickle.dumps(model)).parameters == model.parameters
