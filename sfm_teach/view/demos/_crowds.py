"""Demonstrations with crowds. `show` is `Viewer`, with the function's docstring as its title."""

from collections.abc import Callable

import numpy as np

from sfm_teach import data, experiments, measure, models, scenes, theory
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, dot, left_of
from sfm_teach.parameters import parameter
from sfm_teach.trajectories import Trajectories
from sfm_teach.view.live_plots import Diagram, SpaceTime
from sfm_teach.view.overlay import Overlay
from sfm_teach.view.viewer import Viewer


def lanes(show: Callable[..., Viewer]) -> Viewer:
    """Lanes form by themselves"""
    return show(
        Simulation(scenes.counterflow(length=30, density=0.2, speed_spread=0.1), models.capelle_2018()),
        sliders=["noise", "density", "width"],
        presets={"lanes": {}, "busy": {"density": 0.4}, "jam": {"density": 0.8}, "melted": {"noise": 1.5}},
        traces={"lane order": measure.lane_order},
        speed=5,
        trails=3,
    )


def clusters(show: Callable[..., Viewer]) -> Viewer:
    """Who follows whom depends on the thresholds"""
    return show(
        Simulation(scenes.counterflow(length=30, width=8), models.capelle_2018()),
        sliders=["noise"],
        presets={"busy": {}, "quiet": {"density": 0.2}},
        overlay=_links,
        traces={"lanes": measure.lanes},
        speed=3,
    )


def _links(
    now: Trajectories,
    max_along: float = parameter(5, "r_x", "m", "furthest link along the corridor", slider=(0, 15)),
    max_across: float = parameter(0.5, "r_y", "m", "furthest link across it", slider=(0, 3)),
) -> Overlay:
    found = measure.links(now, max_along=max_along, max_across=max_across)
    text = f"{len(found.lines)} linked pairs in {len(set(found.cluster) - {-1})} clusters"
    return Overlay(found.lines, labels=found.cluster, text=text)


def bunches(show: Callable[..., Viewer]) -> Viewer:
    """Equal speeds make files, and mixed speeds make bunches"""
    spreads = {"equal": 0, "mixed": 1}
    return show(
        {
            k: Simulation(scenes.corridor(30, 6, speed_spread=v), models.capelle_2018())
            for k, v in spreads.items()
        },
        panels=["everyone likes the same speed", "slow and fast walkers"],
        sliders=["speed_spread"],
        presets={"roomy": {}, "crowded": {"density": 0.6}},
        color="speed",
        speed=4,
    )


def ghosts(show: Callable[..., Viewer]) -> Viewer:
    """Squeezed through a wall"""
    model = models.capelle_2018(rear_weight=1, walkover_prevention=False, ghost_prevention=False)
    return show(
        Simulation(scenes.dead_end(), model, 0.02),
        sliders=["ghost_prevention", "walkover_prevention"],
        presets={"ghosts": {}, "solid walls": {"ghost_prevention": True}},
        traces={"people outside the walls": _outside},
        view=(8, -2, 27, 4),
    )


def _outside(now: Trajectories) -> int:
    corners = now.walls.reshape(-1, 2)
    beside = (now.position[:, 1] < corners[:, 1].min()) | (now.position[:, 1] > corners[:, 1].max())
    return int(np.sum(beside | (now.position[:, 0] > corners[:, 0].max())))


def stop_and_go(show: Callable[..., Viewer]) -> Viewer:
    """A jam from nowhere travels backwards"""
    return show(
        Simulation(scenes.single_file(people=20), models.capelle_2018(strength=2.1)),
        sliders=["people", "reaction_time", "desired_speed"],
        presets={"free": {"people": 6}, "waves": {}, "jam": {"people": 30}},
        traces={"where everyone is (m)": SpaceTime(60), "flow (1/s)": _flow},
        color="speed",
        speed=3,
    )


def diagram(show: Callable[..., Viewer]) -> Viewer:
    """Add people, and the diagram draws itself"""
    real, density = theory.SEYFRIED_2005, "density (people per metre)"
    speeds, flows = [{"real people": (real.density, y)} for y in (real.speed, real.density * real.speed)]
    return show(
        Simulation(scenes.single_file(people=8), models.capelle_2018(strength=2.1, reaction_time=0.7)),
        people=(2, 33),
        sliders=["people", "reaction_time"],
        presets={f"{people} people": {"people": people} for people in (8, 14, 19, 24, 31)},
        traces={
            "speed (m/s)": Diagram(measure.line_density, measure.signed_speed, density, speeds),
            "flow (1/s)": Diagram(measure.line_density, _flow, density, flows),
        },
        color="speed",
        speed=10,
    )


def _flow(now: Trajectories) -> float:
    return (measure.line_density(now) * measure.signed_speed(now)).item()


def backwards(show: Callable[..., Viewer]) -> Viewer:
    """The mean speed hides a crowd that walks backwards"""
    return show(
        Simulation(scenes.single_file(people=24), models.capelle_2018()),
        sliders=["strength", "rear_weight", "reaction_time"],
        presets={"the thesis": {}, "fixed": {"strength": 2.1, "reaction_time": 0.7}},
        traces={
            "mean of |v| (m/s)": measure.speed,
            "signed speed (m/s)": measure.signed_speed,
            "where everyone is (m)": SpaceTime(20),
        },
        select=0,
        speed=2,
    )


def red_light(show: Callable[..., Viewer]) -> Viewer:
    """Quick or slow to react, the queue is the same"""
    street, times = scenes.red_light(people=40, red=15), {"brisk": 0.15, "sluggish": 0.4}
    return show(
        {
            k: Simulation(street, models.kretz_2018(relaxation_time=t, strength=3.824 / t), 0.05)
            for k, t in times.items()
        },
        panels=["quick to react", "slow to react"],
        sliders=["strength", "falloff"],
        presets={"calibrated": {}, "longer range": {"falloff": 0.8}},
        view=(-12, -0.6, 3, 1.2),
        color="speed",
        speed=2,
    )


def pavement(show: Callable[..., Viewer]) -> Viewer:
    """A calibration for single file fails in the plane"""
    model = models.kretz_2018(neighbours=6, strength=10.72, falloff=1.01)
    return show(
        Simulation(scenes.red_light_strip(people=150, red=60), model, 0.04),
        sliders=["strength", "falloff"],
        presets={"from single file": {}, "half the range": {"falloff": 0.5}},
        traces={
            "density (1/m²); real queues have 5.4": lambda now: measure.density(
                now, [(-5, -2), (0, -2), (0, 2), (-5, 2)]
            )
        },
        view=(-16, -3, 4, 3),
        color="speed",
        speed=2,
    )


def arches(show: Callable[..., Viewer]) -> Viewer:
    """Arches of force block a door"""
    return show(
        Simulation(scenes.room(people=120, size=10, desired_speed=5), models.helbing_2000()),
        sliders=["desired_speed", "friction", "door"],
        presets={
            "panic": {},
            "calm": {"desired_speed": 1.5},
            "no friction": {"friction": 0},
            "too big a step": {"dt": 0.01},
        },
        overlay="contacts",
        traces={"people out": lambda now: 120 - len(now)},
    )


def faster_is_slower(show: Callable[..., Viewer]) -> Viewer:
    """Who gets out first?"""
    paces = {"walking": (1.5, 0.005), "running": (5, 0.001)}  # only a crush needs the short step
    return show(
        {
            name: Simulation(scenes.room(people=150, size=11, desired_speed=pace), models.helbing_2000(), dt)
            for name, (pace, dt) in paces.items()
        },
        sliders=["friction", "door"],
        presets={"with friction": {}, "no friction": {"friction": 0}},
        traces={"people out": lambda now: 150 - len(now)},
        speed=3,
    )


def turns(show: Callable[..., Viewer]) -> Viewer:
    """Two streams take turns at a door"""
    return show(
        Simulation(scenes.two_rooms(people=60, size=7), models.helbing_2000()),
        sliders=["door", "desired_speed"],
        presets={"one at a time": {}, "a wide door": {"door": 3}},
        traces={"lead of those going right (people)": lambda now: _waiting(now, 1) - _waiting(now, 0)},
        speed=2,
    )


def _waiting(now: Trajectories, group: int) -> int:
    return int(np.sum((now.extra["group"] == group) & ((now.position[:, 0] > 7) == group)))


def four_models(show: Callable[..., Viewer]) -> Viewer:
    """One corridor and one density, and four answers"""
    variants = ["sfm", "asfm", "msfm", "csfm"]
    return show(
        {name: Simulation(scenes.straight(density=2.5), models.trigo_2017(name), 0.005) for name in variants},
        panels=[
            "the plain model",
            "people mind those ahead most",
            "people stop behind someone",
            "people mind who closes in",
        ],
        sliders=[],
        presets={"1 /m²": {"density": 1}, "2.5 /m²": {}, "3 /m²": {"density": 3}},
        color="speed",
    )


def geometries(show: Callable[..., Viewer]) -> Viewer:
    """One model and one density, on other floors"""
    floors = [scenes.funnel, scenes.racetrack]
    return show(
        {f.__name__: Simulation(f(density=1.5), models.trigo_2017("msfm"), 0.005) for f in floors},
        panels=["a corridor that narrows", "round a track"],
        sliders=["respect_factor"],
        presets={"busy": {}, "roomy": {"density": 0.5}},
        color="speed",
    )


def impatience(show: Callable[..., Viewer]) -> Viewer:
    """Impatient people get over a crossing sooner"""
    crossing, model = scenes.intersection(density=1), models.trigo_2017("sfm", impatience=True)
    return show(
        {
            "patient": Simulation(crossing, model.replace(impatient_share=0), 0.005),
            "impatient": Simulation(crossing, model, 0.005),
        },
        sliders=["impatient_share"],
        presets={"busy": {}, "roomy": {"density": 0.5}},
        speed=2,
    )


def apero(show: Callable[..., Viewer]) -> Viewer:
    """The buffet jams, and the tables fill from the front"""
    return show(
        Simulation(scenes.apero(), models.apero_2017()),
        sliders=["guests", "food_separation"],
        presets={"circle": {}, "rectangle": {"tables": "rectangle"}, "one buffet": {"food_separation": 0}},
        speed=2,
    )


def real_crowd(show: Callable[..., Viewer]) -> Viewer:
    """Given the same entries, the model clogs"""
    real = data.available("counterflow")
    run = data.load("counterflow") if real else experiments.stand_in("counterflow")
    model = Simulation(scenes.replay(run), models.helbing_1995())
    return show(
        {"experiment" if real else "SIMULATED stand-in (run sfm-teach data)": run, "model": model},
        panels=["real people" if real else "SIMULATED stand-in (run sfm-teach data)", "the 1995 model"],
        sliders=["look_ahead", "strength"],
        presets={"as published": {}, "short look-ahead": {"look_ahead": 0.5}},
        view=(-7, -0.5, 6, 4.5),
        speed=3,
    )


def keep_right(show: Callable[..., Viewer]) -> Viewer:
    """One small habit makes two lanes"""

    def habit(
        state: State,
        politeness: float = parameter(0.5, "K", "m/s²", "push to the right", slider=(-2, 2), valid=(-9, 9)),
    ) -> Vectors:
        pairs = state.neighbours(9)
        heading = pairs.mine(state.direction)
        meeting = (dot(heading, pairs.theirs(state.direction)) < 0) & (dot(heading, pairs.offset) < 0)
        return pairs.total(
            -left_of(heading) * (politeness * np.exp(-pairs.distance / 1.5) * meeting)[:, None]
        )

    return show(
        Simulation(scenes.counterflow(length=30, width=8), models.capelle_2018().adding(habit)),
        sliders=["politeness", "density"],
        presets={"keep right": {}, "no habit": {"politeness": 0}, "keep left": {"politeness": -0.5}},
        speed=3,
        trails=3,
    )
