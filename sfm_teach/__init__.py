"""Learn the Social Force Model of pedestrian dynamics.

import sfm_teach as sfm
sim = sfm.Simulation(sfm.scenes.counterflow(), sfm.models.capelle_2018())
sfm.Viewer(sim)
"""

from importlib import import_module
from typing import Any

from sfm_teach import forces, models, rules, scenes, steering
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.model import Model
from sfm_teach.engine.problems import SetupWarning
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.stability import UnstableError
from sfm_teach.engine.state import State
from sfm_teach.parameters import parameter
from sfm_teach.steering import Heading, Route, Target

__version__ = "0.2.0"

# These load pandas, Matplotlib or the widgets, so each is imported when it is first used.
_LAZY = {
    "Diagram": "view.live_plots:Diagram",
    "Overlay": "view.overlay:Overlay",
    "SpaceTime": "view.live_plots:SpaceTime",
    "Plan": "data.plans:Plan",
    "Trajectories": "trajectories:Trajectories",
    "Viewer": "view.viewer:Viewer",
    "data": "data",
    "demo": "view.demos:demo",
    "exercises": "exercises",
    "experiments": "experiments",
    "film": "view.film:film",
    "fit": "experiments._fit:fit",
    "measure": "measure",
    "notebook": "view.notebook",
    "plot": "view.plot",
    "read_plan": "data.plans:read_plan",
    "read_trajectories": "data:read_trajectories",
    "scorecard": "experiments._scorecard:scorecard",
    "sweep": "experiments._sweep:sweep",
    "theory": "theory",
}

__all__ = [
    "Crowd",
    "Heading",
    "Model",
    "Route",
    "Scene",
    "SetupWarning",
    "Simulation",
    "State",
    "Target",
    "UnstableError",
    "forces",
    "models",
    "parameter",
    "rules",
    "scenes",
    "steering",
    *_LAZY,
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'sfm_teach' has no attribute {name!r}")
    module, _, attribute = _LAZY[name].partition(":")
    found = import_module(f"sfm_teach.{module}")
    return getattr(found, attribute) if attribute else found


def __dir__() -> list[str]:
    return sorted(__all__)
