"""The 2-D runs of Kretz, Lohmiller and Sukennik 2018: their settings, their results, and ours to store."""

from collections.abc import Iterator
from typing import Any

from sfm_teach.experiments._queueing import measure_queue
from sfm_teach.forces import Contact
from sfm_teach.models import kretz_2018
from sfm_teach.scenes import red_light_strip
from sfm_teach.theory import centre_strength

# The paper lists Ã. Its values give the stated α for this radius only, not for the stated 0.228 or 0.213 m.
IMPLIED_RADIUS = 0.256

# Ã (m/s²), B (m), τ (s) and λ, and then the paper's density (1/m²) and capacity (1/(m·s)).
_PAPER = {
    "table 2": [
        (6.477, 1.02, 0.2, 0.1, 1.40, 0.43),
        (3.239, 1.02, 0.4, 0.1, 1.40, 0.43),
        (5.830, 1.02, 0.2, 0.0, 1.41, 0.43),
    ],
    "wide lanes": [(3.9, 0.51, 0.2, 0.1, 4.10, 1.56)],
    "table 3": [
        (30.0, 0.1, 0.2, 0.1, 1.99, 1.19),
        (10.0, 0.3, 0.2, 0.1, 2.82, 1.22),
        (5.0, 0.5, 0.2, 0.1, 3.49, 1.20),
        (3.0, 1.0, 0.2, 0.1, 4.02, 1.28),
        (2.5, 2.0, 0.2, 0.1, 4.04, 1.25),
        (2.0, 10.0, 0.2, 0.1, 4.43, 1.30),
        (1.9, 30.0, 0.2, 0.1, 4.51, 1.33),
        (1.9, 50.0, 0.2, 0.1, 4.49, 1.30),
        (1.9, 100.0, 0.2, 0.1, 4.48, 1.29),
        (1.9, 10000.0, 0.2, 0.1, 4.46, 1.26),
    ],
    # α = 0.2566 as in the row with B = 100 m, which the paper says gave nearly that row's results.
    "same alpha": [(0.95, 100.0, 0.4, 0.1, 4.48, 1.29), (1.71, 100.0, 0.2, 0.0, 4.48, 1.29)],
}
_SETTINGS = ("surface_strength", "falloff", "relaxation_time", "rear_weight")


def strip_row(
    surface_strength: float,
    falloff: float,
    relaxation_time: float,
    rear_weight: float,
    seed: int,
    people: int = 300,
    red: float = 60.0,
    dt: float = 0.02,
) -> dict[str, Any]:
    """One row of the stored table "strips", with the paper's result for the same settings.

    Most of table 3 has too weak a push to stop anyone, so these people have the bodies of `helbing_2000`.
    """
    strength = centre_strength(surface_strength, IMPLIED_RADIUS, falloff)
    model = kretz_2018(
        neighbours=6,
        strength=strength,
        falloff=falloff,
        relaxation_time=relaxation_time,
        rear_weight=rear_weight,
        dt=dt,
    )
    found = measure_queue(red_light_strip(people, red), model.adding(Contact()), seed)
    paper = {row[:4]: row[4:] for rows in _PAPER.values() for row in rows}
    density, capacity = paper[surface_strength, falloff, relaxation_time, rear_weight]
    return {**found.to_dict(), "paper_max_density": density, "paper_capacity": capacity}


def strip_plan() -> Iterator[dict[str, Any]]:
    for seed in range(2):
        for purpose, rows in _PAPER.items():
            for row in rows:
                yield {"purpose": purpose, **dict(zip(_SETTINGS, row[:4], strict=True)), "seed": seed}
