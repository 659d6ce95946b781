"""Forces. Each is called with the `State` and returns accelerations, shape (N, 2), in m/s²."""

from sfm_teach.engine.forces.attraction import Attraction
from sfm_teach.engine.forces.centrifugal import Centrifugal
from sfm_teach.engine.forces.contact import Contact, Core, Friction
from sfm_teach.engine.forces.driving import Driving
from sfm_teach.engine.forces.impatience import Impatience, ImpatientJostling, Jostling
from sfm_teach.engine.forces.inverse_square import Tables, WallPoints
from sfm_teach.engine.forces.nearest import Nearest
from sfm_teach.engine.forces.noise import Noise
from sfm_teach.engine.forces.people import Circular, Elliptical, EllipticalII
from sfm_teach.engine.forces.red_light import RedLight
from sfm_teach.engine.forces.respect import AdaptiveDriving, Respect
from sfm_teach.engine.forces.sight import Cosine, FieldOfView
from sfm_teach.engine.forces.varied_sight import VariedCosine
from sfm_teach.engine.forces.wall import BodyWall, Wall

__all__ = [
    "AdaptiveDriving",
    "Attraction",
    "BodyWall",
    "Centrifugal",
    "Circular",
    "Contact",
    "Core",
    "Cosine",
    "Driving",
    "Elliptical",
    "EllipticalII",
    "FieldOfView",
    "Friction",
    "Impatience",
    "ImpatientJostling",
    "Jostling",
    "Nearest",
    "Noise",
    "RedLight",
    "Respect",
    "Tables",
    "VariedCosine",
    "Wall",
    "WallPoints",
]
