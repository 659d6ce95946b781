"""The tests of how people walk: 1 to 7, and 16."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from shapely import box

from sfm_teach import measure, scenes
from sfm_teach.data.plans import Plan
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.vectors import length
from sfm_teach.record._claim import Claim
from sfm_teach.record.rimea._runs import PEOPLE, door, empty, last_out, spot, start, stuck, who_stays

_AGES = {20: 1.62, 30: 1.54, 40: 1.48, 50: 1.41, 60: 1.27, 70: 1.07}  # m/s
_BAND = np.array(  # people per metre of file, and the 10th and 90th percentile of real speeds in m/s
    [
        [0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 1.7, 1.9, 2.1],
        [0.71, 0.60, 0.45, 0.32, 0.19, 0.11, 0.07, 0.05, 0.03],
        [1.39, 1.31, 1.10, 0.84, 0.61, 0.49, 0.38, 0.31, 0.27],
    ]
)


def corridor(model: Model, full: bool) -> Iterator[Claim]:
    plan = Plan(box(-2, 0, 41, 2), [box(40, 0, 41, 2)], [spot(0, 1)])
    runs = [empty(start(plan, model, 1, seed, desired_speed=1.33, speed_spread=0)) for seed in _seeds(full)]
    yield Claim("test 1", "One person walks 40 m at 1.33 m/s: time", (26, 34), [*map(last_out, runs)], "s")


def stairs(model: Model, full: bool) -> Iterator[Claim]:
    plan = Plan(box(-4, 0, 13, 2), [box(12, 0, 13, 2)], [spot(-2, 1)])
    for test, way, speed in [(2, "up", 0.6), (3, "down", 0.7)]:
        zones, times = [(box(0, 0, 10, 2), speed / 1.34)], []
        for seed in _seeds(full):
            run = empty(start(plan, model, 1, seed, speed_spread=0, slow_zones=zones))
            times.append(np.ptp([measure.crossings(run, [(x, 0), (x, 2)])[0] for x in (0, 10)]))
        yield Claim(
            f"test {test}", f"10 m of stairs {way} at {speed} m/s: time", 10 / speed, times, "s", 0.05
        )


def diagram(model: Model, full: bool) -> Iterator[Claim]:
    size, seconds = ((20, 3), 30) if full else ((8, 2), 6)
    speed = [
        _speed(scenes.corridor(*size, n, **PEOPLE), model.replace(dt=0.02), seconds)
        for n in (0.5, 1, 2, 3, 4, 5, 6)
    ]
    remark = f"At 0.5, 1, 2, 3, 4, 5 and 6 /m²: {', '.join(f'{each:.2f}' for each in speed)} m/s."
    claim = "Speed falls with density, and nobody walks backwards: that at 6 /m² over that at 0.5 /m²"
    yield Claim("test 4", claim, (-0.02, 0.5), speed[-1] / speed[0], reason=remark)
    claim = "It never rises: largest rise from one density to the next"
    yield Claim("test 4", claim, (-np.inf, 0.02), np.diff(speed).max(), "m/s", reason=remark)


def delays(model: Model, full: bool) -> Iterator[Claim]:
    (way, exit), delay = door(4, 0, -1), np.arange(1, 11) * (10 if full else 2)
    plan, errors, runs = Plan([box(0, 0, 8, 5), way], [exit], [box(0.5, 0.5, 7.5, 4.5)]), [], []
    for seed in _seeds(full):
        runs.append(run := empty(start(plan, model, 10, seed, delay=delay), first=delay[-1]))
        walking = run.to_frame()[length(run.velocity) > PEOPLE["desired_speed"] / 2]
        errors.append(np.abs(walking.groupby("id").time.min().reindex(range(10)).to_numpy() - delay).max())
    claim = "Each sets off at their own time: largest error in when they reach half the usual speed"
    yield Claim("test 5", claim, (0, 1), errors, "s", reason=who_stays(*runs))


def corner(model: Model, full: bool) -> Iterator[Claim]:
    plan = Plan([box(0, 0, 12, 2), box(10, 0, 12, 13)], [box(10, 12, 12, 13)], [box(0, 0, 6, 2)])
    runs = [empty(start(plan, model, 20, seed)) for seed in _seeds(full)]
    yield Claim(
        "test 6", "Twenty get round a corner: people out", (20, 20), [20 - stuck(run) for run in runs]
    )
    through = [measure.wall_crossings(run).sum() for run in runs]
    yield Claim("test 6", "None goes through a wall: crossings", (0, 0), through)


def ages(model: Model, full: bool) -> Iterator[Claim]:
    people, end = (50, 30) if full else (6, 12)
    starts, wide = [spot(1, 2 * row + 2) for row in range(people)], 2 * people + 2
    simulation = start(
        Plan(box(0, 0, end + 2, wide), [box(end + 1, 0, end + 2, wide)], starts), model, people
    )
    simulation.crowd.desired_speed = given = np.resize(list(_AGES.values()), people)
    speed = empty(simulation).to_frame().query(f"5 < x < {end}").groupby("id").vx.mean()
    claim = "People walk at the speeds of their ages: largest error"
    yield Claim("test 7", claim, (0, 5), 100 * np.abs(speed.to_numpy() / given - 1).max(), "%")


def single_file(model: Model, full: bool, ax: Axes) -> Iterator[Claim]:
    (density, low, high), (metres, seconds) = _BAND, (20, 120) if full else (10, 12)
    files = [scenes.single_file(round(each * metres), metres, in_line=True, **PEOPLE) for each in density]
    speed = np.array([_speed(file, model, seconds) for file in files])
    inside = (low <= speed) & (speed <= high)
    remark = "".join(
        f"{v:.2f} m/s at {n:g} /m. " for n, v in zip(density[~inside], speed[~inside], strict=True)
    )
    claim = "Single file lies in the band of real files: densities at which it does"
    yield Claim("test 16", claim, (9, 9), inside.sum(), reason=remark and f"Outside it: {remark}".strip())
    ax.fill_between(density, low, high, color="0.85", label="real files, 10th to 90th percentile")
    ax.plot(density, speed, "o-", label=model.name)
    ax.set(xlabel="density (1/m)", ylabel="speed (m/s)", ylim=(0, 1.8), title="Test 16")
    ax.legend(loc="upper right")


def _speed(scene: Scene, model: Model, seconds: float) -> float:
    """The mean speed along x in the second half of a run."""
    run = Simulation(scene, model).run(seconds, every=0.5, progress=False)
    return run.between(seconds / 2, seconds).velocity[:, 0].mean()


def _seeds(full: bool) -> range:
    return range(3 if full else 1)
