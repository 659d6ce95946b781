"""Which runs are stored. `purpose` labels a row, and the rest are the arguments of the table's function.

The thesis's step is 1 ms. Where a longer one saves time, the rows labelled "step" repeat runs at 1 ms.
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

from sfm_teach.experiments._evacuation import evacuate
from sfm_teach.experiments._trials import fill, form_lanes, share_door

Settings = dict[str, Any]

GEOMETRIES = ("straight", "funnel", "rectangle", "racetrack", "circle", "bidirectional", "intersection")
VARIANTS = ("sfm", "asfm", "msfm", "csfm")
DENSITIES = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
SPEEDS = (5.0, 1.5, 0.8, 3.0)


def _evacuations() -> Iterator[Settings]:
    for seed, speed in product(range(3), SPEEDS):
        yield {"purpose": "speed", "desired_speed": speed, "seed": seed}
    for seed, speed in product(range(3), SPEEDS):
        yield {"purpose": "no friction", "desired_speed": speed, "friction": 0.0, "dt": 0.005, "seed": seed}
    for seed, door in product(range(3), (1.0, 1.5, 2.0, 3.0)):
        yield {"purpose": "door", "door": door, "dt": 0.005, "seed": seed}
    for seed in range(2):
        yield {"purpose": "step", "desired_speed": 5.0, "friction": 0.0, "seed": seed}


def _fills(purpose: str, geometry: Any, variant: Any, filled: Any, **more: Any) -> Iterator[Settings]:
    for shape, model, density in product(geometry, variant, filled):
        step = 0.005 if density < 3 else 0.002
        yield {"purpose": purpose, "geometry": shape, "variant": model, "filled": density, "dt": step, **more}


def _geometries() -> Iterator[Settings]:
    yield from _fills("chart", GEOMETRIES, VARIANTS, DENSITIES)
    yield from _fills("step", ["straight"], VARIANTS[:3], (1.5, 2.5, 3.5), dt=0.001)
    yield from _fills("step", GEOMETRIES[1:], ["sfm"], (2.5,), dt=0.001)
    yield from _fills("step", ["funnel", "circle"], ["csfm"], (3.5,), dt=0.001)
    for seed in (1, 2):
        yield from _fills("seeds", ["straight"], VARIANTS[:3], DENSITIES, seed=seed)
    yield from _fills("peak", ["straight"], ["sfm"], (3.25, 3.8))
    yield from _fills("shape", ["straight"], ["sfm", "msfm"], DENSITIES, shape={"width": 1})
    for length in (10, 20):
        yield from _fills("shape", ["funnel"], ["sfm"], (1.0, 2.0), shape={"length": length})
    yield from _fills("shape", ["rectangle"], ["sfm", "asfm"], (1.0, 2.0), shape={"side_width": 1})
    yield from _fills("shape", ["racetrack"], ["msfm"], DENSITIES[:6], shape={"width": 1})
    yield from _fills("shape", ["circle"], VARIANTS[:3], DENSITIES[:6], shape={"outer": 2})
    for width in (2, 4):
        yield from _fills("shape", ["intersection"], ["sfm"], DENSITIES[:4], shape={"side_width": width})
    small = {"length": 7, "gap": 1, "width": 2}
    for spread in (0.0, 0.3):
        respect, sight = {"respect_spread": spread}, {"rear_weight_spread": spread}
        yield from _fills("spread", ["racetrack"], ["msfm"], DENSITIES[2:6], shape=small, changes=respect)
        yield from _fills("spread", ["racetrack"], ["asfm"], DENSITIES[1:5], shape=small, changes=sight)
    impatient = {"impatience": True}
    yield from _fills(
        "impatience", ["intersection"], ["sfm", "asfm", "csfm"], DENSITIES[:5], changes=impatient
    )


def _turns() -> Iterator[Settings]:
    for seed in range(3):
        yield {"purpose": "turns", "paper": "capelle", "duration": 300, "wall_ends": False, "seed": seed}
        yield {"purpose": "posts", "paper": "capelle", "duration": 300, "seed": seed}
        yield {"purpose": "turns", "paper": "trigo", "duration": 60, "seed": seed}


def _lanes() -> Iterator[Settings]:
    for seed in range(2):
        for width in (2.5, 5, 10):
            yield {"purpose": "width", "width": width, "density": 0.5, "seed": seed}
        yield {"purpose": "noise", "width": 5, "density": 0.5, "noise": 1.0, "seed": seed}
        yield {"purpose": "density", "width": 5, "density": 0.1, "seed": seed}
    yield {"purpose": "density", "width": 5, "density": 2.0}
    yield {"purpose": "step", "width": 5, "density": 0.5, "dt": 0.001}


PLANS: dict[str, tuple[Callable[..., dict[str, Any]], Callable[[], Iterator[Settings]]]] = {
    "evacuations": (evacuate, _evacuations),
    "geometries": (fill, _geometries),
    "turns": (share_door, _turns),
    "lanes": (form_lanes, _lanes),
}
