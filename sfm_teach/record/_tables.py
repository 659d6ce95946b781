"""The tables of slow runs that studies draw on."""

from functools import cache

import pandas as pd

from sfm_teach.experiments._stored import compute, planned, stored


@cache
def results(name: str, afresh: bool) -> pd.DataFrame:
    """The table for a study: computed now if `afresh`, and otherwise as stored."""
    return pd.DataFrame([compute(name, settings) for settings in planned(name)]) if afresh else stored(name)
