"""Steering. Each is called with the `State` and returns everyone's desired direction."""

from sfm_teach.engine.guidance import Around, Through, Zones
from sfm_teach.engine.routing import Route
from sfm_teach.engine.steering import Heading, Target

__all__ = ["Around", "Heading", "Route", "Target", "Through", "Zones"]
