"""Trigo López's four variants of the 2000 model."""

from typing import Any

from sfm_teach import forces
from sfm_teach._checks import known
from sfm_teach.engine.model import Force, Model
from sfm_teach.forces.centrifugal import Centrifugal
from sfm_teach.forces.impatience import Impatience, ImpatientJostling, Jostling
from sfm_teach.forces.respect import AdaptiveDriving, Respect
from sfm_teach.forces.varied_sight import VariedCosine
from sfm_teach.rules import TopSpeed, WallClearance

__all__ = ["trigo_2017"]

_SLIDERS = {
    "sfm": ("relaxation_time", "strength", "friction"),
    "asfm": ("rear_weight", "rear_weight_spread", "strength"),
    "msfm": ("respect_factor", "respect_spread", "strength"),
    "csfm": ("centrifugal", "centrifugal_range", "strength"),
}


def trigo_2017(variant: str = "sfm", *, impatience: bool = False, **parameters: Any) -> Model:
    """The 2000 model with the values of the thesis's table 1, and at most one change.

    "sfm"   none
    "asfm"  anisotropic: people mind those behind them less
    "msfm"  modified: people stop driving forwards when someone is just ahead
    "csfm"  centrifugal: people are pushed away by anyone who is closing in

    With `impatience`, those who are held up want to go faster and jostle more, as in its section 3.2.7.
    """
    variant = str(variant).lower()
    known([variant], _SLIDERS, "variant")
    if impatience not in (True, False):
        raise ValueError(f"impatience must be True or False; got {impatience!r}. See impatient_share.")
    temper = Impatience() if impatience else None
    parts: list[Force] = [
        AdaptiveDriving(respect=Respect() if variant == "msfm" else None, impatience=temper),
        forces.Circular(sight=VariedCosine() if variant == "asfm" else None),
        *([Centrifugal(sight=VariedCosine())] if variant == "csfm" else []),
        forces.BodyWall(),
        forces.Contact(),
        forces.Friction(),
        ImpatientJostling(noise=15.0, impatience=temper) if temper else Jostling(),
    ]
    return Model(
        parts,
        [TopSpeed(), WallClearance()],
        dt=0.001,
        name=f"trigo_2017({variant!r}{', impatience=True' if impatience else ''})",
        sliders=(*_SLIDERS[variant], "impatient_share"),
    ).replace(**parameters)
