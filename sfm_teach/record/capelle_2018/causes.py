"""Capelle 2018: tests of why our results differ. A test that repeats a claim keeps its bound."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes

from sfm_teach import Crowd, Scene, Simulation, forces, measure, models, scenes, theory
from sfm_teach.engine.model import Model
from sfm_teach.experiments._single_file import PEOPLE, ring_speeds
from sfm_teach.record._claim import Claim
from sfm_teach.record.capelle_2018.validation import _linked, _settling_time

_LANES = (0.2, 1)
_WIDTH = 10  # m, of the corridor


def single_file_causes(full: bool, ax: Axes) -> Iterator[Claim]:
    """Why the ring is faster than Seyfried's people when it is thin, and walks backwards when it is dense.

    The runs of `single_file_validation`, with 20 seeds in place of five (quick: three, of 40 s). Seyfried's
    people walk at 1.25 m/s when they are free, as Kretz et al. (2018) quote it, and the thesis's want 1.34.
    """
    real, end = theory.SEYFRIED_2005.speed, 200 if full else 40

    def runs(people: int, seeds: int, **values: Any) -> pd.DataFrame:
        speeds = [
            ring_speeds(people, seed, 0.75 * end, end, **values) for seed in range(seeds if full else 3)
        ]
        return pd.DataFrame(speeds, columns=["size", "signed"])

    for i, density in enumerate(["0.78", "1.07"]):
        for change, speed in [("More seeds", 1.34), ("Wanting 1.25 m/s", 1.25)]:
            size = runs(PEOPLE[i], 20, desired_speed=speed)["size"]
            yield Claim("fig. 4.2", f"{change}: mean |v| near {density} /m", real[i], size, "m/s", 0.2)
    claim = "With equal pushes from ahead and behind, people go forwards: signed speed near 1.38 /m"
    yield Claim("fig. 4.2", claim, (0, np.inf), runs(PEOPLE[2], 5, rear_weight=1)["signed"], "m/s")


def counterflow_causes(full: bool, ax: Axes) -> Iterator[Claim]:
    """Why lanes, pairs and the time to settle are not the thesis's.

    Counterflow in 50 m × 10 m at 0.3 /m², measured over the second half of 300 s with three seeds (quick:
    60 s, one seed). The thesis's code is not to be had, so we try what it may have done. It places people
    anywhere, even on each other. And if it left the factor 1/σ out of the gradient, its pushes were 0.3
    times ours. The run at a step of 0.02 s lasts half as long, and has two seeds.
    """
    end = 300 if full else 60

    def runs(seeds: int = 3, end: float = end, **changes: Any) -> pd.DataFrame:
        return pd.DataFrame([_counterflow(seed, end, **changes) for seed in range(seeds if full else 1)])

    pairs = float(theory.capelle_pairs(_WIDTH))
    for change, found in [("Placed anywhere", runs(anywhere=True)), ("Pushes × 0.3", runs(strength=6.3))]:
        yield Claim("3.1.3", f"{change}: the sum settles after", 100, found["settled"], "s", 0.5)
        yield Claim("fig. 4.4", f"{change}: linked pairs at Y = 10 m", pairs, found["pairs"], "", 0.2)
    claim = "With equal desired speeds: share of the links that hold for 20 s"
    yield Claim("3.1.3", claim, (0.5, 1), runs(speed_spread=0)["kept"])
    claim = "Counting every link whose follower is in the window: pairs per metre at 30 m, over that at 10 m"
    yield Claim("3.3.1", claim, 1, runs()["per metre"], "", 0.2)

    walls: dict[str, Any] = {"strength": 2.1, "wall_strength": 100}
    claim = "A single picture would show no lanes at U⁰ = 100: share of frames with an order under 0.2"
    yield Claim("fig. 3.10", claim, (0.5, 1), runs(**walls, walkover_prevention=False)["without lanes"])
    ruled = runs(**walls)
    remark = f"But only because nobody moves: the mean speed is {ruled['speed'].mean():.2f} m/s."
    claim = "With walkover prevention, U⁰ = 100 forms no lanes: order"
    yield Claim("fig. 3.10", claim, (-1, 0.2), ruled["order"], reason=remark)
    for change, found in [
        ("a step of 0.02 s", runs(2, end / 2, strength=210, walkover_prevention=False, dt=0.02)),
        ("pushes × 0.3", runs(strength=63, walkover_prevention=False)),
    ]:
        remark = f"The mean speed is {found['speed'].mean():.2f} m/s."
        yield Claim("fig. 3.10", f"V⁰ = 210 with {change}: order", _LANES, found["order"], reason=remark)


def one_walker_causes(full: bool, ax: Axes) -> Iterator[Claim]:
    """Where one or two people differ from the thesis's words, its own equations give our number.

    Each row sets a run beside the exact result of the thesis's equations, or repeats it with a shorter step.
    """

    def from_rest(dt: float, steps: int) -> np.ndarray:
        """The gap to the desired speed, as a share of it, under the driving force alone."""
        simulation = Simulation(Scene(Crowd((0, 0))), Model([forces.Driving()]), dt)
        return 1 - simulation.run(steps * dt, every=dt, progress=False).velocity[:, 0] / 1.34

    gap = from_rest(1.0, 6)
    claim = "At Δt = 2τ = 1 s the error in speed never shrinks: that after six steps over that at the start"
    yield Claim("3.1.2", claim, 1, gap[-1] / gap[0], "", 0.001)
    claim = "The share reached after τ is 1 − 1/e"
    yield Claim("2.3.2", claim, 1 - np.exp(-1), 1 - from_rest(0.001, 500)[-1], "", 0.01)

    def push(distance: float, speed: float = 0, **values: float) -> float:
        simulation = Simulation(scenes.approach(distance), models.capelle_2018(**values))
        simulation.crowd.velocity[0, 0] = speed
        return float(simulation.accelerations()["people"][1, 0])

    decay = [np.log(push(0.6, falloff=c) / push(0.8, falloff=c)) for c in (0.4, 0.2)]
    yield Claim(
        "eq. 3.3",
        "The rate of decay is 1/c: that at 0.4 m over that at 0.2 m",
        0.5,
        decay[0] / decay[1],
        "",
        0.01,
    )
    b = np.sqrt(1 - 0.134)  # equation 3.5 straight ahead: b² = r·(r − s), and so db/dr = (2r − s) / 2b
    exact = np.exp((1 - b) / 0.3) * (2 - 0.134) / (2 * b)
    claim = "The push at 1 m with a step of 0.134 m, over that without, is what equation 3.5 gives"
    yield Claim("eq. 3.5", claim, exact, push(1, 1.34) / push(1), "", 0.01)

    model = models.capelle_2018(strength=2.1, rear_weight=1, dt=0.01)
    run = Simulation(scenes.pushed_over(2), model).run(6, every=0.01, progress=False)
    claim = "At a step of 0.01 s the rule keeps centres d apart: least distance"
    yield Claim("fig. 3.14", claim, 0.5, -run.position[run.id == 0, 0].max(), "m", 0.1)


def _counterflow(seed: int, end: float, anywhere: bool = False, **values: Any) -> dict[str, float]:
    """What the thesis measures in its corridor, over the second half of one run."""
    simulation = Simulation(scenes.counterflow(width=_WIDTH), models.capelle_2018(), seed=seed)
    simulation.set(**values)
    if anywhere:
        places = np.random.default_rng([seed, 1]).uniform(0, (50, _WIDTH), (len(simulation.crowd), 2))
        simulation.crowd.position[:] = places
    whole = simulation.run(end, every=1, forces=True, progress=False)
    run = whole.between(end / 2, end)
    order = measure.lane_order(run) - measure.lane_order(measure.shuffled(run))
    x = run.position[measure.links(run).follower, 0]
    before, after = _linked(run, end - 20), _linked(run, end)
    return {
        "order": order.mean(),
        "without lanes": (order < 0.2).mean(),
        "speed": measure.signed_speed(run).mean(),
        "pairs": measure.linked_pairs(run, shapely.box(15, 0, 35, _WIDTH)).mean(),
        "per metre": np.sum(abs(x - 25) < 15) / max(np.sum(abs(x - 25) < 5), 1) / 3,
        "settled": _settling_time(whole),
        "kept": len(before & after) / max(len(before), 1),
    }
