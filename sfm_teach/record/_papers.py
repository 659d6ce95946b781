"""Which studies there are, by paper.

A study reruns part of a paper. It is a function `name(full, ax)` that yields Claims and may draw one plot on
`ax`. Every function in the modules below is one, unless its name starts with an underscore. The first line
of its docstring is its title, and the rest says how the numbers were obtained.
"""

import inspect
from collections.abc import Callable, Iterator
from typing import NamedTuple

from matplotlib.axes import Axes

from sfm_teach.record import kretz_2015, kretz_2018, kretz_2018_causes, kucuktabak_2017
from sfm_teach.record._claim import Claim
from sfm_teach.record.capelle_2018 import causes as capelle_causes
from sfm_teach.record.capelle_2018 import corridors, parameters, validation, walkover
from sfm_teach.record.capelle_2018 import doors as capelle_doors
from sfm_teach.record.rimea import studies as rimea
from sfm_teach.record.trigo_2017 import causes as trigo_causes
from sfm_teach.record.trigo_2017 import doors as trigo_doors
from sfm_teach.record.trigo_2017 import geometries, walls

PAPERS = {
    "Capelle 2018": [corridors, capelle_doors, parameters, validation, walkover, capelle_causes],
    "Kretz 2015": [kretz_2015],
    "Kretz 2018": [kretz_2018, kretz_2018_causes],
    "Küçüktabak 2017": [kucuktabak_2017],
    "Trigo López 2017": [trigo_doors, geometries, walls, trigo_causes],
    "RiMEA 4.1.1": [rimea],
}


class Study(NamedTuple):
    paper: str
    function: Callable[[bool, Axes], Iterator[Claim]]


def studies() -> dict[str, Study]:
    """Every study by its name, in the order of the record."""
    found: dict[str, Study] = {}
    for paper, modules in PAPERS.items():
        for module in modules:
            for name, member in vars(module).items():
                if inspect.isfunction(member) and member.__module__ == module.__name__ and name[0] != "_":
                    if name in found:
                        raise ValueError(f"Two studies are called {name!r}. Rename the one of {paper}.")
                    found[name] = Study(paper, member)
    return found
