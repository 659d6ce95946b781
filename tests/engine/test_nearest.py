"""The push from the nearest few, against a loop over people."""

import numpy as np
import pytest

import sfm_teach as sfm


def pushes(position, heading=(1, 0), period=None, **parameters):
    scene = sfm.Scene(sfm.Crowd(position, velocity=(-1, 0.3)), sfm.Heading(heading), period=period)
    return sfm.Simulation(scene, sfm.models.kretz_2018(**parameters)).accelerations()["people"]


def by_hand(position, heading, period, choose, strength, falloff=0.4937, rear_weight=0.1):
    total = np.zeros_like(position)
    for i, here in enumerate(position):
        towards = np.delete(position, i, axis=0) - here
        if period:
            towards[:, 0] = (towards[:, 0] + period[0] / 2) % period[0] - period[0] / 2
        for to in choose(sorted(towards, key=np.linalg.norm), heading[i]):
            d = np.linalg.norm(to)
            weight = rear_weight + (1 - rear_weight) * (1 + heading[i] @ to / d) / 2
            total[i] -= weight * strength[i] * np.exp(-d / falloff) * to / d
    return total


def one_each_side(others, ahead):
    return [to for to in others if to @ ahead > 0][:1] + [to for to in others if to @ ahead <= 0][:1]


@pytest.mark.parametrize("period", [None, (6, None)])
@pytest.mark.parametrize(
    ("parameters", "choose"),
    [
        ({}, one_each_side),
        ({"one_each_side": False}, lambda others, _: others[:2]),
        ({"neighbours": 0}, lambda others, _: []),
        ({"neighbours": 6}, lambda others, _: others[:6]),
        ({"neighbours": 100}, lambda others, _: others),
    ],
)
def test_against_a_loop(parameters, choose, period):
    random = np.random.default_rng(1)
    position, angle, strength = (
        random.uniform(0, 6, (40, 2)),
        random.uniform(0, 7, 40),
        random.uniform(5, 30, 40),
    )
    heading = np.column_stack([np.cos(angle), np.sin(angle)])
    got = pushes(position, heading, period, strength=strength, **parameters)
    assert got == pytest.approx(by_hand(position, heading, period, choose, strength), abs=3e-4)


def test_in_single_file_a_distant_leader_counts_before_a_second_follower():
    file, values = [(0, 0), (-0.5, 0), (-1, 0), (2, 0)], {"strength": 10, "falloff": 1, "rear_weight": 0.5}
    assert pushes(file, **values)[0, 0] == pytest.approx(5 * np.exp(-0.5) - 10 * np.exp(-2))
    assert pushes(file, **values, one_each_side=False)[0, 0] == pytest.approx(
        5 * np.exp(-0.5) + 5 * np.exp(-1)
    )


def test_of_two_people_equally_near_ahead_only_one_pushes():
    push = pushes([(0, 0), (0.6, 0.8), (0.6, -0.8)], strength=1, falloff=1, rear_weight=1)[0]
    assert np.hypot(*push) == pytest.approx(np.exp(-1))


@pytest.mark.parametrize("neighbours", [2, 6])
def test_nobody_one_person_and_people_on_one_spot(neighbours):
    assert pushes([], neighbours=neighbours).shape == (0, 2)
    assert not pushes([(1, 1)], neighbours=neighbours).any()
    assert np.prod(pushes([(1, 1)] * 2, neighbours=neighbours)[:, 0]) < 0
    heap = pushes([(1, 1)] * 20, neighbours=neighbours)
    assert np.abs(heap).max() <= neighbours * 19.12
