"""Each paper's model, with its values. Any parameter is a keyword: `helbing_2000(relaxation_time=0.4)`.

Print a model to see its parameters.
"""

from sfm_teach.models._apero import apero_2017
from sfm_teach.models._helbing import capelle_2018, elliptical_2, helbing_1995, helbing_2000
from sfm_teach.models._kretz import kretz_2018
from sfm_teach.models._later import moussaid_2009, tordeux_2016
from sfm_teach.models._time_gap import time_gap
from sfm_teach.models._trigo import trigo_2017

__all__ = [
    "apero_2017",
    "capelle_2018",
    "elliptical_2",
    "helbing_1995",
    "helbing_2000",
    "kretz_2018",
    "moussaid_2009",
    "time_gap",
    "tordeux_2016",
    "trigo_2017",
]
