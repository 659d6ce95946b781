"""Score an apéro, as Küçüktabak et al. 2017 do."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import pandas as pd

from sfm_teach._checks import positive
from sfm_teach.engine.model import Model
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.experiments._limits import check_steps
from sfm_teach.measure._costs import costs
from sfm_teach.models import apero_2017
from sfm_teach.scenes import apero


@whole_runs_only()
def score_apero(
    seed: int = 0, *, model: Model | None = None, patience: float = 60.0, **scene: Any
) -> pd.Series:
    """Hold one apéro until everyone is at a table, and return the guests' mean costs. It suits `sfm.sweep`.

    The other keywords are those of `scenes.apero`. `stuck` is how many guests had not arrived after
    `patience` seconds; their costs up to then are in the means.
    """
    sim = Simulation(apero(**scene), model or apero_2017(), seed=seed)
    if not len(sim.crowd):
        raise ValueError("An apéro with no guests has no costs. Invite at least one.")
    patience = positive("patience", patience)
    check_steps("`patience`", patience, sim.dt)
    seated = sim.scene.groups.index("at the table")
    run = sim.run(
        patience,
        until=lambda sim: bool((sim.crowd.group == seated).all()),
        every=0.2,
        forces=True,
        progress=False,
    )
    return costs(run).agg({"time": "mean", "velocity": "mean", "force": "mean", "stuck": "sum"})


def apero_row(tables: str, guests: int, food_separation: float, seed: int) -> dict[str, Any]:
    """One row of the stored table "apero"."""
    return dict(score_apero(seed, tables=tables, guests=guests, food_separation=food_separation).to_dict())


def apero_plan() -> Iterator[dict[str, Any]]:
    """The report's two sweeps, 20 times each: guests with the food 1 m apart, and the food for 72 guests."""
    cases = [(guests, 1.0) for guests in (6, 12, 18, 24, 36, 54, 72)]
    cases += [(72, metres) for metres in (0.0, 0.5, 1.5, 2.0, 2.7)]
    for seed, tables, (guests, metres) in product(range(20), ("circle", "rectangle"), cases):
        yield {"tables": tables, "guests": guests, "food_separation": metres, "seed": seed}
