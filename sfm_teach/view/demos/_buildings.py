"""A demonstration with a floor plan. `show` is `Viewer`, with the function's docstring as its title."""

from collections.abc import Callable

from sfm_teach import experiments, models, scenes
from sfm_teach.engine.simulation import Simulation
from sfm_teach.view.viewer import Viewer


def exits(show: Callable[..., Viewer]) -> Viewer:
    """The nearest exit is not always the quickest"""
    hall = experiments.lecture_hall()
    return show(
        {
            choice: Simulation(scenes.building(hall, 120, exit_choice=choice), models.time_gap())
            for choice in ("nearest", "quickest")
        },
        panels=["nearest exit", "quickest exit"],
        sliders=["people", "arrivals"],
        people=(0, 180),
        presets={"full": {}, "half full": {"people": 60}, "side door locked": {"closed": [1]}},
        traces={"people inside": len},
        speed=2,
    )
