"""Which runs are stored. `purpose` labels a row, and the rest are the arguments of the table's function.

The thesis's step is 1 ms. Where a longer one saves time, the rows labelled "step" repeat runs at 1 ms.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

from sfm_teach.experiments._apero import apero_plan, apero_row
from sfm_teach.experiments._evacuation import evacuate
from sfm_teach.experiments._stored_runs import fill, form_lanes, share_door
from sfm_teach.experiments._stored_strips import strip_plan, strip_row

Settings = dict[str, Any]

GEOMETRIES = ("straight", "funnel", "rectangle", "racetrack", "circle", "bidirectional", "intersection")
VARIANTS = ("sfm", "asfm", "msfm", "csfm")
DENSITIES = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)


def _evacuations() -> Iterator[Settings]:
    for seed, speed in product(range(3), (0.8, 1.5, 3.0, 5.0)):
        step = 0.005 if speed < 2 else 0.001
        yield {"purpose": "speed", "desired_speed": speed, "dt": step, "seed": seed}
    for seed, speed in product(range(3), (0.8, 1.5, 3.0, 5.0)):
        yield {"purpose": "no friction", "desired_speed": speed, "friction": 0.0, "dt": 0.005, "seed": seed}
    for seed, door in product(range(3), (1.5, 2.0, 3.0)):
        yield {"purpose": "door", "door": door, "dt": 0.005, "seed": seed}
    yield {"purpose": "step", "desired_speed": 0.8}
    yield {"purpose": "step", "desired_speed": 1.5}
    yield {"purpose": "step", "desired_speed": 5.0, "friction": 0.0}


def _fills(
    purpose: str, geometries: Sequence[str], variants: Sequence[str], densities: Sequence[float], **more: Any
) -> Iterator[Settings]:
    for geometry, variant, filled in product(geometries, variants, densities):
        bumpy = filled > 1.5 or geometry in ("bidirectional", "intersection")
        step = 0.002 if filled > 3 else 0.005 if bumpy else 0.01
        settings = {"purpose": purpose, "geometry": geometry, "variant": variant, "filled": filled}
        # So dense a crowd moves as one block, and settles within a second or two.
        brief = {"transient": 3.0, "duration": 3.0} if filled > 3 and geometry in GEOMETRIES[2:] else {}
        yield settings | {"dt": step} | brief | more


def _geometries() -> Iterator[Settings]:
    for geometry in GEOMETRIES:
        yield from _fills("chart", [geometry], ["sfm", "csfm"], DENSITIES)
        yield from _fills("chart", [geometry], ["asfm", "msfm"], (*DENSITIES[:6], 4.0))
    yield from _fills("step", ["straight"], ["asfm"], (1.5,), dt=0.001)
    yield from _fills("step", ["straight"], ["msfm"], (2.5,), dt=0.001)
    yield from _fills("step", ["straight"], ["sfm"], (3.5,), dt=0.001)
    yield from _fills("step", ["funnel", "rectangle"], ["sfm"], (1.5,), dt=0.001)
    yield from _fills("step", ["circle"], ["csfm"], (3.0,), dt=0.001)
    yield from _fills("step", ["intersection"], ["sfm"], (1.0,), dt=0.001)
    for seed in range(1, 5):
        yield from _fills("seeds", ["intersection"], ["sfm"], (1.0,), seed=seed)
    yield from _fills("peak", ["straight"], ["sfm"], (3.8,))
    yield from _fills("shape", ["straight"], ["sfm", "msfm"], DENSITIES[1:6], shape={"width": 1})
    for length in (10, 20):
        yield from _fills("shape", ["funnel"], ["sfm"], (1.0, 1.5), shape={"length": length})
    yield from _fills("shape", ["rectangle"], ["sfm", "asfm"], (1.0, 1.5), shape={"side_width": 1})
    yield from _fills("shape", ["racetrack"], ["msfm"], DENSITIES[1:6], shape={"width": 1})
    yield from _fills("shape", ["circle"], VARIANTS[:3], DENSITIES[1:6], shape={"outer": 2})
    for width in (2, 4):
        yield from _fills("shape", ["intersection"], ["sfm"], DENSITIES[:3], shape={"side_width": width})
    for width in (6, 7):
        yield from _fills("shape", ["bidirectional"], ["sfm"], DENSITIES[1:7], shape={"width": width})
    small = {"length": 7, "gap": 1, "width": 2}
    for spread in (0.0, 0.3):
        respect, sight = {"respect_spread": spread}, {"rear_weight_spread": spread}
        yield from _fills("spread", ["racetrack"], ["msfm"], DENSITIES[2:6], shape=small, changes=respect)
        yield from _fills("spread", ["racetrack"], ["asfm"], DENSITIES[1:5], shape=small, changes=sight)
    impatient = {"impatience": True}
    yield from _fills(
        "impatience", ["intersection"], ["sfm", "asfm", "csfm"], DENSITIES[:4], changes=impatient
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
    yield {"purpose": "density", "width": 2.5, "density": 2.0}
    yield {"purpose": "step", "width": 2.5, "density": 0.5, "dt": 0.001}


PLANS: dict[str, tuple[Callable[..., dict[str, Any]], Callable[[], Iterator[Settings]]]] = {
    "evacuations": (evacuate, _evacuations),
    "geometries": (fill, _geometries),
    "turns": (share_door, _turns),
    "lanes": (form_lanes, _lanes),
    "apero": (apero_row, apero_plan),
    "strips": (strip_row, strip_plan),
}
