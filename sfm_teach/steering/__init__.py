"""Steering. Each is called with the `State` and returns everyone's desired direction."""

from sfm_teach.engine.heading import Heading
from sfm_teach.steering.guidance import Around, Through, Zones
from sfm_teach.steering.routing import Route
from sfm_teach.steering.target import Target

__all__ = ["Around", "Heading", "Route", "Target", "Through", "Zones"]
