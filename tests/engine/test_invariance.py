"""A run must not depend on how it is described."""

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

import sfm_teach as sfm

N = 30
ROOM = [(0, 0), (9, 0), (8, 3), (4, 3.5), (5, 7), (0, 6), (0, 0)]
WALLS = np.array([*zip(ROOM, ROOM[1:], strict=False), ((2, 0), (2, 2)), ((1, 4), (2.5, 4.5))], dtype=float)

MODELS = {
    "helbing_1995": sfm.models.helbing_1995(),
    "capelle_2018": sfm.models.capelle_2018(),
    "no wall ends": sfm.models.capelle_2018(wall_ends=False),
    "two-scale": sfm.models.helbing_1995(dt=0.005).adding(sfm.forces.Core()),
    "helbing_2000": sfm.models.helbing_2000(),
    "elliptical_2": sfm.models.elliptical_2(),
    "cosine": sfm.models.helbing_2000()
    .without("people")
    .adding(sfm.forces.Circular(sight=sfm.forces.Cosine())),
}
pytestmark = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def people(floor, period=None):
    """They are placed as if they were thinner, so some touch each other and some the walls."""
    random = np.random.default_rng(0)
    return {
        "position": sfm.scenes.scatter(floor, N, 0.21, period)(random),
        "velocity": random.normal(0, 0.7, (N, 2)),
        "heading": random.normal(size=(N, 2)),
        "desired_speed": random.uniform(1, 3, N),
        "radius": random.uniform(0.22, 0.3, N),
        "mass": random.uniform(60, 90, N),
    }


def walk(model, walls, heading, period=None, **crowd):
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd(**crowd), sfm.Heading(heading), walls, period), model)
    for _ in range(20):
        simulation.step()
    return simulation.crowd


def same(a, b):
    assert_allclose(a, b, rtol=0, atol=1e-7)


START = people(shapely.Polygon(ROOM) - shapely.MultiLineString(WALLS[-2:].tolist()).buffer(1e-3))


def test_translation(model):
    shift = np.array([123.4, -56.7])
    moved = walk(model, WALLS + shift, **START | {"position": START["position"] + shift})
    same(moved.position - shift, walk(model, WALLS, **START).position)


@pytest.mark.parametrize("mirror", [1, -1], ids=["turned", "mirrored"])
def test_rotation(model, mirror):
    turn = np.array([[np.cos(0.7), np.sin(0.7)], [-np.sin(0.7), np.cos(0.7)]]) * [mirror, 1]
    turned = {name: START[name] @ turn for name in ("position", "velocity", "heading")}
    same(walk(model, WALLS @ turn, **START | turned).velocity, walk(model, WALLS, **START).velocity @ turn)


def test_relabelling(model):
    order, tau = np.random.default_rng(1).permutation(N), np.linspace(0.3, 0.8, N)
    shuffled = walk(
        model.replace(relaxation_time=tau[order]), WALLS, **{k: v[order] for k, v in START.items()}
    )
    same(shuffled.velocity, walk(model.replace(relaxation_time=tau), WALLS, **START).velocity[order])


def test_cutting_walls_into_pieces(model):
    """The pieces also come in any order, point either way and overlap."""
    random, pieces = np.random.default_rng(2), []
    for a, b in WALLS:
        cuts = a + np.sort([0, 1, *random.random(9)])[:, None] * (b - a)
        pieces += [*zip(cuts[:-1], cuts[1:], strict=True), (cuts[7], cuts[2])]
    pieces = [piece[:: random.choice([1, -1])] for piece in random.permutation(pieces)]
    same(walk(model, pieces, **START).velocity, walk(model, WALLS, **START).velocity)


@pytest.mark.parametrize("axis", [0, 1], ids=["x", "y"])
def test_moving_the_periodic_seam(model, axis):
    """The seam passes through the crowd and through a slanted obstacle."""
    swap = slice(None, None, 1 - 2 * axis)
    walls = np.array([((0, 0), (16, 0)), ((0, 2), (16, 2)), ((7, 0), (9, 0.1))], dtype=float)
    start = people(shapely.box(0, 0, 16, 2), (16, None))
    unmoved = walk(model, walls, **start, period=(16, None))

    shift = np.array([8.3, 0])
    walls[-1] += shift
    moved = start | {"position": start["position"] + shift}
    moved |= {name: moved[name][:, swap] for name in ("position", "velocity", "heading")}
    moved = walk(model, walls[..., swap], **moved, period=(16, None)[swap])
    same(moved.velocity[:, swap], unmoved.velocity)
    assert ((moved.position[:, axis] >= 0) & (moved.position[:, axis] < 16)).all()


def test_a_crowd_across_both_seams_of_a_torus_feels_what_it_does_in_the_plane(model):
    start = people(shapely.box(-2, -2, 2, 2))
    torus = sfm.Scene(sfm.Crowd(start["position"], start["velocity"]), period=(18, 20))
    corner = sfm.Scene(sfm.Crowd(start["position"], start["velocity"]))
    on_torus, in_plane = (sfm.Simulation(scene, model).accelerations() for scene in (torus, corner))
    for name in in_plane:
        same(on_torus[name], in_plane[name])
