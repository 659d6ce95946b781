"""Moussaïd's force against a plain loop, and Tordeux's model against JuPedSim."""

import math

import jupedsim as jps
import numpy as np
import pytest
import shapely

import sfm_teach as sfm


def test_moussaids_force_is_the_papers_equation():
    random = np.random.default_rng(0)
    position, velocity = random.uniform(0, 5, (12, 2)), random.normal(0, 1, (12, 2))
    expected = np.zeros((12, 2))
    for i in range(12):
        for j in set(range(12)) - {i}:
            d = math.dist(position[i], position[j])
            u = (position[j] - position[i]) / d
            interaction = 2 * (velocity[i] - velocity[j]) + u
            t, b = interaction / math.hypot(*interaction), 0.35 * math.hypot(*interaction)
            theta = math.remainder(math.atan2(u[1], u[0]) - math.atan2(t[1], t[0]), math.tau) + b * 0.005
            turn = math.copysign(math.exp(-((2 * b * theta) ** 2)), theta) * np.array([-t[1], t[0]])
            expected[i] -= 4.5 * math.exp(-d / b) * (math.exp(-((3 * b * theta) ** 2)) * t + turn)
    sim = sfm.Simulation(sfm.Scene(sfm.Crowd(position, velocity)), sfm.models.moussaid_2009())
    assert sim.accelerations()["sidestep"] == pytest.approx(expected, abs=1e-12)


def test_moussaids_walls_and_relaxation_have_the_published_values():
    scene = sfm.Scene(sfm.Crowd([(0, 0.45)], desired_speed=1.29), walls=[((-3, 0), (3, 0))])
    found = sfm.Simulation(scene, sfm.models.moussaid_2009()).accelerations()
    assert found["wall"][0] == pytest.approx((0, 3 * math.exp(-0.2 / 0.1)))
    assert found["driving"][0] == pytest.approx((1.29 / 0.54, 0))


@pytest.mark.parametrize("side", [1, -1])
def test_two_who_meet_head_on_pass_on_the_preferred_side(side):
    scene = sfm.Scene(sfm.Crowd([(-4, 0), (4, 0)]), sfm.Heading([(1, 0), (-1, 0)]))
    sim = sfm.Simulation(scene, sfm.models.moussaid_2009(keep_right=0.005 * side))
    sim.run(6)
    x, y = sim.crowd.position[0]
    assert x > 2
    assert -side * y > 0.15


@pytest.mark.parametrize(("front_heads_for", "seconds"), [(60, 3), (-60, 1)])
def test_tordeux_follows_jupedsim_within_a_millimetre(front_heads_for, seconds):
    """Unlike people in a corridor. A head-on jam magnifies rounding errors to millimetres in 1.5 s."""
    random = np.random.default_rng(0)
    position = (
        np.indices((6, 5)).reshape(2, -1).T * (0.9, 0.7) + (0, 0.32) + random.uniform(-0.07, 0.07, (30, 2))
    )
    targets = np.column_stack([np.where(position[:, 0] < 2.2, 60, front_heads_for), position[:, 1]])
    crowd = sfm.Crowd(position, 0, random.uniform(1, 1.6, 30), random.uniform(0.15, 0.22, 30))
    floor = shapely.box(-70, 0, 70, 3.44)
    ours = sfm.Simulation(sfm.Scene(crowd, sfm.Target(targets), floor), sfm.models.tordeux_2016())

    theirs, ids = jps.Simulation(model=jps.CollisionFreeSpeedModel(), geometry=floor, dt=0.01), []
    stage = theirs.add_direct_steering_stage()
    journey = theirs.add_journey(jps.JourneyDescription([stage]))
    for at, target, speed, radius in zip(position, targets, crowd.desired_speed, crowd.radius, strict=True):
        person = jps.CollisionFreeSpeedModelAgentParameters(
            position=tuple(at), desired_speed=speed, radius=radius, journey_id=journey, stage_id=stage
        )
        ids.append(theirs.add_agent(person))
        theirs.agent(ids[-1]).target = tuple(target)

    by_walls = 0
    for _ in range(10 * seconds):
        ours.run(0.1)
        theirs.iterate(10)
        by_walls = max(by_walls, np.abs(ours.accelerations()["wall"]).max())
        assert np.abs(ours.crowd.position - [theirs.agent(id).position for id in ids]).max() < 1e-3
    assert by_walls > 0.1
    assert np.abs(ours.crowd.position - position).max() > 0.4 * seconds


@pytest.mark.parametrize("people", [8, 20, 30])
def test_tordeuxs_ring_settles_at_the_gap_over_the_time_gap(people):
    scene = sfm.scenes.single_file(people, speed_spread=0, radius=0.15, in_line=True)
    run = sfm.Simulation(scene, sfm.models.tordeux_2016(strength=0, dt=0.05)).run(40).between(30, 40)
    assert run.velocity[:, 0].mean() == pytest.approx(min(17.3 / people - 0.3, 1.34), rel=0.01)
