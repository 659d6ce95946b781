"""Forces. Each is called with the `State` and returns accelerations, shape (N, 2), in m/s²."""

from sfm_teach.engine.forces.attraction import Attraction
from sfm_teach.engine.forces.contact import Contact, Core, Friction
from sfm_teach.engine.forces.driving import Driving
from sfm_teach.engine.forces.noise import Noise
from sfm_teach.engine.forces.people import Circular, Elliptical, EllipticalII
from sfm_teach.engine.forces.sight import Cosine, FieldOfView
from sfm_teach.engine.forces.wall import BodyWall, Wall
from sfm_teach.engine.forces.inverse_square import *  # noqa: F403
from sfm_teach.engine.forces.nearest import *  # noqa: F403
from sfm_teach.engine.forces.respect import *  # noqa: F403

__all__ = [
    "Attraction",
    "BodyWall",
    "Circular",
    "Contact",
    "Core",
    "Cosine",
    "Driving",
    "Elliptical",
    "EllipticalII",
    "FieldOfView",
    "Friction",
    "Noise",
    "Wall",
]
