"""Forces. Each is called with the `State` and returns accelerations, shape (N, 2), in m/s²."""

from sfm_teach.forces.attraction import Attraction
from sfm_teach.forces.centrifugal import Centrifugal
from sfm_teach.forces.collision_free import TurnFromPeople, TurnFromWalls, Wish
from sfm_teach.forces.contact import Contact, Core, Friction
from sfm_teach.forces.driving import Driving
from sfm_teach.forces.impatience import Impatience, ImpatientJostling, Jostling
from sfm_teach.forces.inverse_square import Tables, WallPoints
from sfm_teach.forces.nearest import Nearest
from sfm_teach.forces.noise import Noise
from sfm_teach.forces.people import Circular, Elliptical, EllipticalII
from sfm_teach.forces.red_light import RedLight
from sfm_teach.forces.respect import AdaptiveDriving, Respect
from sfm_teach.forces.sidestep import Sidestep, SidestepNearby
from sfm_teach.forces.sight import Cosine, FieldOfView
from sfm_teach.forces.time_gap import TimeGap
from sfm_teach.forces.varied_sight import VariedCosine
from sfm_teach.forces.wall import BodyWall, Wall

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
    "Sidestep",
    "SidestepNearby",
    "Tables",
    "TimeGap",
    "TurnFromPeople",
    "TurnFromWalls",
    "VariedCosine",
    "Wall",
    "WallPoints",
    "Wish",
]
