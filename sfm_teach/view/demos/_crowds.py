"""Demonstrations with crowds. Each docstring is the viewer's title."""

import numpy as np

from sfm_teach import data, experiments, measure, models, scenes
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, dot, left_of
from sfm_teach.parameters import parameter
from sfm_teach.trajectories import Trajectories
from sfm_teach.view.overlay import Overlay
from sfm_teach.view.viewer import Viewer


def lanes(title: str) -> Viewer:
    """Lanes form by themselves"""
    return Viewer(
        Simulation(scenes.counterflow(length=40, density=0.2), models.capelle_2018()),
        sliders=["noise", "density", "width"],
        presets={"lanes": {}, "busy": {"density": 0.3}, "jam": {"density": 0.8}, "melted": {"noise": 1.5}},
        traces={"lane order": measure.lane_order},
        speed=5,
        trails=3,
        title=title,
    )


def clusters(title: str) -> Viewer:
    """Who follows whom depends on the thresholds"""
    return Viewer(
        Simulation(scenes.counterflow(length=30, width=8), models.capelle_2018()),
        sliders=["noise"],
        presets={"busy": {}, "quiet": {"density": 0.2}},
        overlay=_links,
        traces={"lanes": measure.lanes},
        speed=3,
        title=title,
    )


def _links(
    now: Trajectories,
    max_along: float = parameter(5, "r_x", "m", "furthest link along the corridor", slider=(0, 15)),
    max_across: float = parameter(0.5, "r_y", "m", "furthest link across it", slider=(0, 3)),
) -> Overlay:
    found = measure.links(now, max_along=max_along, max_across=max_across)
    text = f"{len(found.lines)} linked pairs in {len(set(found.cluster) - {-1})} clusters"
    return Overlay(found.lines, labels=found.cluster, text=text)


def bunches(title: str) -> Viewer:
    """Equal speeds make files, and mixed speeds make bunches"""
    spreads = {"equal": 0, "mixed": 1}
    return Viewer(
        {
            k: Simulation(scenes.corridor(30, 6, speed_spread=v), models.capelle_2018())
            for k, v in spreads.items()
        },
        sliders=["speed_spread"],
        presets={"roomy": {}, "crowded": {"density": 0.6}},
        color="speed",
        speed=4,
        title=title,
    )


def ghosts(title: str) -> Viewer:
    """Squeezed through a wall"""
    model = models.capelle_2018(rear_weight=1, walkover_prevention=False, ghost_prevention=False)
    return Viewer(
        Simulation(scenes.dead_end(), model, 0.02),
        sliders=["ghost_prevention", "walkover_prevention"],
        presets={"ghosts": {}, "solid walls": {"ghost_prevention": True}},
        view=(8, -2, 27, 4),
        title=title,
    )


def stop_and_go(title: str) -> Viewer:
    """A jam from nowhere travels backwards"""
    return Viewer(
        Simulation(scenes.single_file(people=20), models.capelle_2018(strength=2.1)),
        sliders=["people", "reaction_time", "desired_speed"],
        presets={"free": {"people": 6}, "waves": {}, "jam": {"people": 30}},
        traces={
            "speed (m/s)": measure.speed,
            "flow (1/s)": lambda now: measure.line_density(now) * measure.speed(now),
        },
        color="speed",
        speed=3,
        title=title,
    )


def backwards(title: str) -> Viewer:
    """The mean of |v| hides a crowd that walks backwards"""
    return Viewer(
        Simulation(scenes.single_file(people=24), models.capelle_2018()),
        sliders=["strength", "rear_weight", "reaction_time"],
        presets={"the thesis": {}, "mended": {"strength": 2.1, "reaction_time": 0.7}},
        traces={"mean of |v| (m/s)": measure.speed, "signed speed (m/s)": measure.signed_speed},
        select=0,
        speed=2,
        title=title,
    )


def red_light(title: str) -> Viewer:
    """The same α gives the same queue"""
    street, times = scenes.red_light(people=40, red=15), {"brisk": 0.15, "sluggish": 0.4}
    return Viewer(
        {
            k: Simulation(street, models.kretz_2018(relaxation_time=t, strength=3.824 / t), 0.05)
            for k, t in times.items()
        },
        sliders=["strength", "falloff"],
        presets={"calibrated": {}, "longer range": {"falloff": 0.8}},
        overlay=lambda now: Overlay(text="red" if now.times[0] < 15 else "green"),
        view=(-12, -0.8, 3, 1.2),
        color="speed",
        speed=2,
        title=title,
    )


def pavement(title: str) -> Viewer:
    """A calibration for single file fails in the plane"""
    model = models.kretz_2018(neighbours=6, strength=10.72, falloff=1.01)
    return Viewer(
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
        title=title,
    )


def arches(title: str) -> Viewer:
    """Arches of force block a door"""
    return Viewer(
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
        title=title,
    )


def faster_is_slower(title: str) -> Viewer:
    """Who gets out first?"""
    paces = {"walking": (1.5, 0.005), "running": (5, 0.001)}  # only a crush needs the short step
    return Viewer(
        {
            name: Simulation(scenes.room(people=150, size=11, desired_speed=pace), models.helbing_2000(), dt)
            for name, (pace, dt) in paces.items()
        },
        sliders=["friction", "door"],
        presets={"with friction": {}, "no friction": {"friction": 0}},
        traces={"people out": lambda now: 150 - len(now)},
        speed=3,
        title=title,
    )


def turns(title: str) -> Viewer:
    """Two streams take turns at a door"""
    return Viewer(
        Simulation(scenes.two_rooms(people=60, size=7), models.helbing_2000()),
        sliders=["door", "desired_speed"],
        presets={"one at a time": {}, "a wide door": {"door": 3}},
        traces={"passed to the right, less to the left": lambda now: _waiting(now, 1) - _waiting(now, 0)},
        speed=2,
        title=title,
    )


def _waiting(now: Trajectories, group: int) -> int:
    return int(np.sum((now.extra["group"] == group) & ((now.position[:, 0] > 7) == group)))


def four_models(title: str) -> Viewer:
    """One corridor and one density, and four answers"""
    variants = ["sfm", "asfm", "msfm", "csfm"]
    return Viewer(
        {name: Simulation(scenes.straight(density=2.5), models.trigo_2017(name), 0.005) for name in variants},
        sliders=[],
        presets={"1 /m²": {"density": 1}, "2.5 /m²": {}, "3 /m²": {"density": 3}},
        color="speed",
        title=title,
    )


def geometries(title: str) -> Viewer:
    """One model and one density, on other floors"""
    floors = [scenes.funnel, scenes.racetrack]
    return Viewer(
        {f.__name__: Simulation(f(density=1.5), models.trigo_2017("msfm"), 0.005) for f in floors},
        sliders=["respect_factor"],
        presets={"busy": {}, "roomy": {"density": 0.5}},
        color="speed",
        title=title,
    )


def impatience(title: str) -> Viewer:
    """Impatient people get over a crossing sooner"""
    crossing, model = scenes.intersection(density=1), models.trigo_2017("sfm", impatience=True)
    return Viewer(
        {
            "patient": Simulation(crossing, model.replace(impatient_share=0), 0.005),
            "impatient": Simulation(crossing, model, 0.005),
        },
        sliders=["impatient_share"],
        presets={"busy": {}, "roomy": {"density": 0.5}},
        speed=2,
        title=title,
    )


def apero(title: str) -> Viewer:
    """The buffet jams, and the tables fill from the front"""
    return Viewer(
        Simulation(scenes.apero(), models.apero_2017()),
        sliders=["guests", "food_separation"],
        presets={"circle": {}, "rectangle": {"tables": "rectangle"}, "one buffet": {"food_separation": 0}},
        speed=2,
        title=title,
    )


def real_crowd(title: str) -> Viewer:
    """Given the same entries, the model clogs"""
    real = data.available("counterflow")
    run = data.load("counterflow") if real else experiments.stand_in("counterflow")
    model = Simulation(scenes.replay(run), models.helbing_1995())
    return Viewer(
        {"experiment" if real else "SIMULATED stand-in (run sfm-teach data)": run, "model": model},
        sliders=["look_ahead", "strength"],
        presets={"as published": {}, "short look-ahead": {"look_ahead": 0.5}},
        view=(-7, -0.5, 6, 4.5),
        speed=3,
        title=title,
    )


def keep_right(title: str) -> Viewer:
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

    return Viewer(
        Simulation(scenes.counterflow(length=30, width=8), models.capelle_2018().adding(habit)),
        sliders=["politeness", "density"],
        presets={"keep right": {}, "no habit": {"politeness": 0}, "keep left": {"politeness": -0.5}},
        speed=3,
        trails=3,
        title=title,
    )
