"""A slip of scale is refused before it exhausts the memory. Below the limits, empty space costs nothing."""

import tracemalloc

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

import sfm_teach as sfm
from sfm_teach import models, scenes
from sfm_teach.parameters import declared


@pytest.fixture(autouse=True)
def little_memory():
    tracemalloc.start()
    yield
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


SIZES = {"people", "pushers", "pairs", "guests", "density"}
RECIPES = {name: scene for name in scenes.__all__ if hasattr(scene := getattr(scenes, name), "__wrapped__")}


@pytest.mark.parametrize(
    ("name", "key"), [(name, key) for name in RECIPES for key in sorted(SIZES & set(declared(RECIPES[name])))]
)
def test_too_many_people_in_any_scene(name, key):
    given = {"plan": sfm.Plan(shapely.box(0, 0, 9, 9), exits=[shapely.box(8, 0, 9, 1)])}
    with pytest.raises(ValueError, match="at most|Cannot place|fewer (guests|people)"):
        RECIPES[name](**{key: 10**8}, **given if name == "building" else {})


def simulate(scene, model=None, **keywords):
    return sfm.Simulation(scene, model or models.capelle_2018(), **keywords)


SLIPS = {
    "corridor": (lambda: scenes.counterflow(length=2000, width=500), "centimetres"),
    "long corridor": (lambda: scenes.doorway(length=50_000, width=1000), "metres"),
    "ring": (lambda: scenes.circle(inner=100, outer=400), "centimetres"),
    "door": (lambda: scenes.room(size=1500, door=100), "centimetres"),
    "radius": (lambda: sfm.Crowd([0, 0], radius=25), "centimetres"),
    "speed": (lambda: simulate(scenes.corridor(desired_speed=134)), "centimetres"),
    "speed later": (lambda: simulate(scenes.corridor()).set(desired_speed=134), "centimetres"),
    "range": (
        lambda: simulate(scenes.corridor(2000, 20), models.capelle_2018(falloff=30)),
        "pairs of people",
    ),
    "heap": (lambda: simulate(sfm.Scene(sfm.Crowd(np.random.default_rng(0).random((20_000, 2))))), "pairs"),
    "period": (lambda: sfm.Scene(sfm.Crowd([]), walls=[((0, 0), (50, 0))], period=(1e-6, None)), "pieces"),
    "step": (lambda: simulate(scenes.corridor(), dt=1e-9), "shortest is"),
    "steps": (lambda: simulate(scenes.room(), dt=1e-6).run(1000, every=100), "Lengthen dt"),
    "floor": (lambda: scenes.scatter(shapely.box(0, 0, 1e9, 2), 10), "metres"),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_of_scale(slip):
    with pytest.raises(ValueError, match=SLIPS[slip][1]):
        SLIPS[slip][0]()


@pytest.mark.parametrize(
    ("floor", "people"),
    [
        (shapely.LineString([(0, 0), (2000, 2000)]).buffer(1), 100),
        (shapely.LineString([(0, 300), (0, 0), (300, 0)]).buffer(0.5), 1200),
        (shapely.box(0, 0, 5, 5) | shapely.box(1e5, 1e5, 1e5 + 5, 1e5 + 5), 170),
    ],
    ids=["diagonal", "packed bend", "two rooms far apart"],
)
def test_a_floor_that_fills_little_of_its_bounding_box(floor, people):
    position = scenes.scatter(floor, people)(np.random.default_rng(0))
    assert len(position) == people
    assert shapely.contains_xy(floor.buffer(-0.249), *position.T).all()
    assert pdist(position[position[:, 1].argsort()[:1000]]).min() > 0.5 - 1e-6
    assert np.ptp(position[:, 0]) > 0.9 * floor.bounds[2]
    simulate(sfm.Scene(sfm.Crowd(position), walls=floor)).step()
