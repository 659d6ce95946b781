"""Demonstrations with a few people. `show` is `Viewer`, with the function's docstring as its title."""

from collections.abc import Callable

from sfm_teach import models, scenes
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.forces import Attraction, Driving
from sfm_teach.steering import Heading
from sfm_teach.view.viewer import Viewer


def forces(show: Callable[..., Viewer]) -> Viewer:
    """The forces on one person"""
    crowd = Crowd([(2, 0.7), (2.8, 1.0), (9, 2.2)], [(0.6, 0), (0, 0), (-1, 0)], group=[0, 0, 1])
    walls = [((0, 0), (12, 0)), ((0, 4), (12, 4))]
    scene = Scene(crowd, Heading([(1, 0), (1, 0), (-1, 0)]), walls, (12, None), marks={"musician": (6, 3)})
    return show(
        Simulation(scene, models.helbing_1995(look_ahead=0.5).adding(Attraction("musician"))),
        sliders=["strength", "rear_weight", "attraction"],
        presets={"in a hurry": {"attraction": 0}, "a good musician": {"attraction": 25}},
        select=0,
        trails=3,
        traces={},
    )


def time_step(show: Callable[..., Viewer]) -> Viewer:
    """One walker, and too long a time step"""
    return show(
        Simulation(Scene(Crowd([(2, 0)]), period=(16, None)), Model([Driving()], dt=0.1), dt=0.9),
        dt=(0.05, 1.5),
        relaxation_time=(0.1, 1),
        presets={"small step": {"dt": 0.1}, "zigzag": {"dt": 0.9}, "too big a step": {"dt": 1.1}},
        select=0,
    )


def overshoot(show: Callable[..., Viewer]) -> Viewer:
    """Nobody stops at their destination"""
    return show(
        Simulation(scenes.destination(distance=1), Model([Driving(1.5)], dt=0.02)),
        sliders=["relaxation_time", "dt"],
        presets={"sluggish": {}, "brisk": {"relaxation_time": 0.3}, "a tiny step": {"dt": 0.002}},
        traces={"x (m)": lambda now: now.position[0, 0]},
        view=(-2, -0.6, 2, 0.6),
        select=0,
    )


def bouncing(show: Callable[..., Viewer]) -> Viewer:
    """Two people bounce, unless they mind each other's speed"""
    meeting = scenes.approach(distance=4, both_walk=True)
    kinds = {"circular": models.helbing_2000, "elliptical II": models.elliptical_2}
    return show(
        {
            name: Simulation(meeting, kind(falloff=0.2, relaxation_time=1), 0.01)
            for name, kind in kinds.items()
        },
        panels=["they mind distance only", "they mind speed too"],
        sliders=["relaxation_time", "falloff"],
        presets={"bouncy": {}, "calm": {"relaxation_time": 0.05, "falloff": 0.55}},
        traces={"blue's velocity (m/s)": lambda now: now.velocity[0, 0]},
    )


def orbit(show: Callable[..., Viewer]) -> Viewer:
    """A sluggish walker circles the goal"""
    return show(
        Simulation(scenes.destination(3, 3), models.capelle_2018(relaxation_time=5)),
        relaxation_time=(0.05, 5),
        presets={
            "sluggish": {},
            "usual": {"relaxation_time": 0.5},
            "too big a step": {"relaxation_time": 0.05},
        },
        view=(-4, -3.5, 3, 1.5),
        trails=30,
        speed=3,
    )


def personal_space(show: Callable[..., Viewer]) -> Viewer:
    """Strength and range set how wide people pass"""
    meeting = scenes.approach(distance=8, offset=0.2, both_walk=True)
    strengths = {"Helbing and Molnár": 2.1, "Capelle": 21}
    return show(
        {
            k: Simulation(meeting, models.capelle_2018(strength=v).without("walkover_prevention"), 0.02)
            for k, v in strengths.items()
        },
        panels=["a gentle push", "ten times the push"],
        sliders=["strength", "falloff"],
        presets={"short range": {}, "long range": {"falloff": 0.7}},
        view=(-5, -1.8, 5, 1.8),
        trails=10,
        traces={},
        loop=True,
    )


def walkover(show: Callable[..., Viewer]) -> Viewer:
    """Pushed through someone who stands"""
    points = models.capelle_2018(strength=2.1, rear_weight=1, walkover_prevention=False)
    return show(
        Simulation(scenes.pushed_over(), points, 0.02),
        sliders=["pushers", "walkover_prevention"],
        presets={"walkover": {}, "alone": {"pushers": 0}, "prevented": {"walkover_prevention": True}},
        view=(-4.5, -0.8, 2.5, 0.8),
        speed=0.5,
        traces={},
    )


def tailback(show: Callable[..., Viewer]) -> Viewer:
    """One stop causes the next"""
    return show(
        Simulation(scenes.tailback(people=5), models.capelle_2018(strength=2.1), 0.02),
        sliders=["reaction_time", "leader_speed"],
        presets={"waiting": {}, "no waiting": {"reaction_time": 0}},
        color="speed",
        view=(-5.5, -0.8, 3.5, 0.8),
    )
