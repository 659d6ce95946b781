"""The demonstration of lesson 14. `show` is `Viewer`, with the function's docstring as its title."""

from collections.abc import Callable

from sfm_teach import data, experiments, models, scenes
from sfm_teach.engine.simulation import Simulation
from sfm_teach.view.viewer import Viewer


def like_people(show: Callable[..., Viewer]) -> Viewer:
    """Keep a gap and step aside, and the corridor keeps moving"""
    real = data.available("counterflow")
    run = data.load("counterflow") if real else experiments.stand_in("counterflow")
    scene = scenes.replay(run, desired_speed=1.4, speed_spread=0.15, radius=0.18)
    return show(
        {
            "experiment" if real else "stand-in": run,
            "1995": Simulation(scene, models.helbing_1995()),
            "ours": Simulation(scene, models.time_gap()),
        },
        panels=[
            "real people" if real else "SIMULATED stand-in (run sfm-teach data)",
            "the 1995 model",
            "our model: time gap and sidestep",
        ],
        sliders=["time_gap", "keep_right", "horizon"],
        presets={
            "as fitted": {},
            "short-sighted": {"ours": {"horizon": 0.6}},
            "wary": {"ours": {"time_gap": 1.5}},
        },
        view=(-7, -0.5, 6, 4.5),
        speed=3,
    )
