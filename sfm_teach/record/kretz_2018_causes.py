"""Kretz 2018: tests of why our results differ. Each changes one thing, and keeps the paper's bound."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from sfm_teach import Simulation, forces, models, scenes, theory
from sfm_teach.experiments._queueing import measure_queue
from sfm_teach.experiments._stored import stored
from sfm_teach.experiments._stored_strips import _PAPER, IMPLIED_RADIUS
from sfm_teach.record._claim import Claim
from sfm_teach.record.kretz_2018 import _TABLE_1


def queue_causes(full: bool, ax: Axes) -> Iterator[Claim]:
    """Why our queues stand closer than the paper's.

    In single file, 260 people stand for 160 s (quick: the first row of table 1 only). The paper blames its
    shortfall on swinging, which ours do too, and on a corridor that is not quite a line.

    On the strip, the runs are those of `red_light_strip` with one seed (quick: two rows of table 3). The
    paper gives its bodies a radius of 0.213 m, but the α that it states follows from its Ã only with 0.256 m,
    as `calibration_formulas` finds. Here the bodies have that radius too. Nothing is fitted to table 3.
    """
    for row in range(2 if full else 1):
        for change, found in [
            ("Starting up to 2 cm off the line", _standing(row, 160, aside=0.02)),
            ("The two nearest, on whichever side", _standing(row, 160, one_each_side=False)),
        ]:
            claim = f"{change}: standing density in row {row + 1}"
            yield Claim("table 1", claim, _TABLE_1[row][3], found, "1/m", 0.03)

    rows = np.array([*_PAPER["wide lanes"], *_PAPER["table 3"]] if full else _PAPER["table 3"][3::5])
    ours = np.array([_strip(push, falloff, IMPLIED_RADIUS, 1) for push, falloff in rows[:, :2].tolist()])
    falloff, ratio = rows[:, 1], ours / rows[:, 4:]
    for which, chosen in [
        ("lanes of 1 m", falloff == 0.51),
        *((f"B = {each} m", falloff == each) for each in (0.1, 0.3, 0.5)),
        ("B of 1 and 2 m", (falloff >= 1) & (falloff < 10)),
        ("B from 10 m", falloff >= 10),
    ]:
        for column, what in enumerate(["density", "capacity"] if chosen.any() else []):
            claim = f"Bodies of 0.256 m, {which}: {what} over the paper's"
            yield Claim("table 3", claim, 1, ratio[chosen, column], "", 0.1)
    claim = "Bodies of 0.256 m, at the largest B: the density stays below 5.4"
    yield Claim("table 3", claim, (0, 5.4), ours[-1, 0], "1/m²")
    if full:
        claim = "Bodies ten times as hard, B = 100 m: density"
        yield Claim("table 3", claim, 4.48, _strip(1.9, 100, 0.213, 10)[0], "1/m²", 0.1)

    stated = stored("strips").query("purpose == 'table 3'").groupby("falloff").max_density.mean()
    ax.semilogx(stated, "o-", label="here, radius 0.213 m")
    ax.semilogx(falloff[falloff != 0.51], ours[falloff != 0.51, 0], "^-", label="here, radius 0.256 m")
    ax.semilogx(falloff[falloff != 0.51], rows[falloff != 0.51, 4], "ks", label="table 3")
    ax.set(xlabel="B (m)", ylabel="standing density (1/m²)")
    ax.legend()


def _standing(row: int, red: float, aside: float = 0, **values: Any) -> float:
    tau, push, rear, _ = _TABLE_1[row]
    strength = theory.centre_strength(push, IMPLIED_RADIUS, 0.4937)
    model = models.kretz_2018(relaxation_time=tau, rear_weight=rear, strength=strength, **values)
    simulation = Simulation(scenes.red_light(260, red=999), model, 0.025)
    simulation.crowd.position[:, 1] = np.random.default_rng(0).uniform(-aside, aside, 260)
    simulation.run(red, every=red, progress=False)
    return np.count_nonzero(abs(simulation.crowd.position[:, 0] + 50) < 50) / 100


def _strip(push: float, falloff: float, radius: float, stiffer: float) -> tuple[float, float]:
    strength = theory.centre_strength(push, IMPLIED_RADIUS, falloff)
    model = models.kretz_2018(neighbours=6, strength=strength, falloff=falloff, dt=0.02 / stiffer**0.5)
    bodies = forces.Contact(stiffer * forces.Contact().stiffness)
    found = measure_queue(scenes.red_light_strip(300, 60, radius=radius), model.adding(bodies))
    return found.max_density, found.capacity
