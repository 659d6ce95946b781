"""An independent implementation of the 2000 model, in C++."""

import jupedsim as jps
import numpy as np
import shapely

import sfm_teach as sfm


def test_25_people_follow_jupedsim_within_a_millimetre_for_5_seconds():
    apart, _ = cross(slowest=1.1, fastest=1.6)
    assert apart < 1e-3


def test_without_our_cut_off_even_collisions_agree_within_a_micrometre(monkeypatch):
    """Collisions magnify the pushes below 1e-4 m/s² that we leave out. Nothing else differs."""
    monkeypatch.setattr("sfm_teach.engine.state._NEGLIGIBLE", 1e-10)
    apart, touches = cross(slowest=2, fastest=4)
    assert touches
    assert apart < 1e-6


def cross(slowest, fastest):
    """Two groups walk through each other. No wall is near: JuPedSim's wall friction has the other sign."""
    random = np.random.default_rng(0)
    position = np.indices((5, 5)).reshape(2, -1).T * 0.9 + random.uniform(-0.08, 0.08, (25, 2))
    targets, group = np.array([(60.0, 2), (-60, 3)]), (position[:, 0] > 2.2).astype(int)
    crowd = sfm.Crowd(
        position,
        0,
        random.uniform(slowest, fastest, 25),
        random.uniform(0.25, 0.35, 25),
        random.uniform(60, 90, 25),
    )
    ours = sfm.Simulation(sfm.Scene(crowd, sfm.Target(targets[group])), sfm.models.helbing_2000(), dt=0.002)

    theirs = jps.Simulation(model=jps.SocialForceModel(), geometry=shapely.box(-99, -99, 99, 99), dt=0.002)
    stages = [theirs.add_waypoint_stage(tuple(target), 1) for target in targets]
    journeys = [theirs.add_journey(jps.JourneyDescription([stage])) for stage in stages]
    ids = [
        theirs.add_agent(
            jps.SocialForceModelAgentParameters(
                position=tuple(position[i]),
                orientation=(1, 0),
                journey_id=journeys[group[i]],
                stage_id=stages[group[i]],
                desired_speed=crowd.desired_speed[i],
                radius=crowd.radius[i],
                mass=crowd.mass[i],
            )
        )
        for i in range(25)
    ]

    apart = touches = 0
    for _ in range(50):
        for _ in range(50):
            ours.step()
        theirs.iterate(50)
        touches += len(ours.state().touching[0])
        offset = ours.crowd.position - [theirs.agent(id).position for id in ids]
        apart = max(apart, np.linalg.norm(offset, axis=1).max())
    assert ours.time == 5
    return apart, touches
