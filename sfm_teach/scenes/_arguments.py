"""Arguments that many scenes share, declared once. Each scene gives its own default."""

from functools import partial

import numpy as np
import shapely

from sfm_teach._limits import MOST_ON_WIDE_FLOOR, WIDE_FLOOR, refuse_people
from sfm_teach.engine.vectors import Numbers
from sfm_teach.parameters import parameter
from sfm_teach.rules import KeepInLine

length = partial(parameter, symbol="X", unit="m", meaning="length", slider=(10, 100), positive=True)
width = partial(parameter, symbol="Y", unit="m", meaning="width", slider=(2, 20), positive=True)
density = partial(parameter, symbol="ρ", unit="1/m²", meaning="people per square metre", slider=(0.05, 2))
people = partial(parameter, symbol="N", unit="", meaning="number of people", slider=(1, 300), whole=True)
radius = partial(parameter, symbol="r", unit="m", meaning="body radius", slider=(0.1, 0.35), positive=True)
desired_speed = partial(parameter, symbol="v₀", unit="m/s", meaning="desired speed", slider=(0, 5))
speed_spread = partial(
    parameter, symbol="√θ", unit="m/s", meaning="standard deviation of desired speeds", slider=(0, 1)
)
in_line = partial(parameter, False, "", "", "people cannot step aside")


def head_count(people: float, floor: shapely.Geometry) -> int:
    """The whole number of people who fill a floor, unless that many point to a slip of scale."""
    refuse_people(people)
    if people > MOST_ON_WIDE_FLOOR and 2 * floor.area / floor.length > WIDE_FLOOR:
        raise ValueError(
            f"Filling {floor.area:,.0f} m² takes {people:,.0f} people, and so wide a floor may have "
            f"at most {MOST_ON_WIDE_FLOOR:,}. Are its lengths in centimetres? Give them in metres."
        )
    return round(people)


def file_rules(in_line: bool) -> list[KeepInLine]:
    return [KeepInLine()] if in_line else []


def normal_speeds(random: np.random.Generator, count: int, mean: float, spread: float) -> Numbers:
    """Normally distributed, except that nobody wants less than a tenth of the mean."""
    return np.maximum(mean + spread * random.standard_normal(count), mean / 10)
