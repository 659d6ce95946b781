"""The papers' set-ups. Every argument is a keyword, with the paper's value as its default."""

from sfm_teach.scenes._apero import apero
from sfm_teach.scenes._bottleneck import bottleneck
from sfm_teach.scenes._building import building
from sfm_teach.scenes._corridors import corridor, counterflow, single_file
from sfm_teach.scenes._doors import doorway, room, two_rooms
from sfm_teach.scenes._encounters import approach, dead_end, destination, pushed_over, tailback, wall_corner
from sfm_teach.scenes._geometries import (
    bidirectional,
    circle,
    funnel,
    intersection,
    racetrack,
    rectangle,
    straight,
)
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._queues import red_light, red_light_strip
from sfm_teach.scenes._recipe import recipe
from sfm_teach.scenes._replay import replay

__all__ = [
    "apero",
    "approach",
    "bidirectional",
    "bottleneck",
    "building",
    "circle",
    "corridor",
    "counterflow",
    "dead_end",
    "destination",
    "doorway",
    "funnel",
    "intersection",
    "pushed_over",
    "racetrack",
    "recipe",
    "rectangle",
    "red_light",
    "red_light_strip",
    "replay",
    "room",
    "scatter",
    "single_file",
    "straight",
    "tailback",
    "two_rooms",
    "wall_corner",
]
