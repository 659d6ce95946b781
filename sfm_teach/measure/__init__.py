"""Measures. Each is a function of Trajectories, so it serves simulations and experiments alike.

Most return a pandas Series over time, with NaN where the measure is undefined. An area is a list of corners
or a Shapely polygon, and a line is two points. Units are m and s.
"""

from sfm_teach.measure._area import inside
from sfm_teach.measure._clusters import Links, clusters, lanes_by_window, linked_pairs, links
from sfm_teach.measure._collisions import overlaps, walkovers, wall_crossings
from sfm_teach.measure._costs import costs, stuck
from sfm_teach.measure._density import density, line_density, signed_speed, specific_flow, speed
from sfm_teach.measure._diagram import fundamental_diagram
from sfm_teach.measure._effects import sum_of_effects
from sfm_teach.measure._exits import exit_times
from sfm_teach.measure._flow import crossings, cumulative_count, flow, passages
from sfm_teach.measure._lanes import lane_order, lanes, shuffled
from sfm_teach.measure._maps import Map, density_map, flow_map, speed_map
from sfm_teach.measure._statistics import Average, autocorrelation, average, settling_time
from sfm_teach.measure._turns import turns
from sfm_teach.measure._voronoi import voronoi_cells, voronoi_density, voronoi_speed

__all__ = [
    "Average",
    "Links",
    "Map",
    "autocorrelation",
    "average",
    "clusters",
    "costs",
    "crossings",
    "cumulative_count",
    "density",
    "density_map",
    "exit_times",
    "flow",
    "flow_map",
    "fundamental_diagram",
    "inside",
    "lane_order",
    "lanes",
    "lanes_by_window",
    "line_density",
    "linked_pairs",
    "links",
    "overlaps",
    "passages",
    "settling_time",
    "shuffled",
    "signed_speed",
    "specific_flow",
    "speed",
    "speed_map",
    "stuck",
    "sum_of_effects",
    "turns",
    "voronoi_cells",
    "voronoi_density",
    "voronoi_speed",
    "walkovers",
    "wall_crossings",
]
