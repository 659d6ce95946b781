"""Notice when the time step, and not the model, has begun to move people.

A step that is too long overshoots, so each kick is undone by a larger one the other way. A speed limit
bounds the result but not the kicks, so the kicks are what we watch. Before raising the alarm we linearise
the forces: with stiffness k and damping γ, the step amplifies an error exactly when k·dt² + 2γ·dt > 4.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from sfm_teach.engine.vectors import Vectors, largest, zeros

if TYPE_CHECKING:
    from sfm_teach.data.trajectories import Trajectories
    from sfm_teach.engine.simulation import Simulation

_SUSPICIOUS = 20.0  # m/s: the sum of one person's kicks, over steps that each reversed the one before
_SLIGHT = 0.1  # m/s: smaller kicks do no harm
_ABSURD = 1e3  # m/s


class UnstableError(RuntimeError):
    """The run diverged at `time`. `dt` is a step that should do, and `run` holds what was recorded."""

    time: float
    dt: float
    run: "Trajectories | None" = None


class Watch:
    """Follows the kicks, a·dt, from step to step."""

    def __init__(self, people: int) -> None:
        self._last_kick = zeros(people)
        self._rattle: Vectors | float = 0.0

    def check(self, simulation: "Simulation", kick: Vectors, velocity: Vectors) -> None:
        if largest(abs(kick.T)) < _SLIGHT:
            self._last_kick, self._rattle = kick, 0.0
            return
        if not largest(abs(velocity.T)) < _ABSURD:  # written so that NaN counts
            _diagnose(simulation, kick, runaway=True)
        rattle = (self._rattle + abs(kick)) * (kick * self._last_kick < 0)
        if largest(rattle.T) > _SUSPICIOUS:
            _diagnose(simulation, kick * (rattle.max(axis=1) > _SUSPICIOUS / 2)[:, None], runaway=False)
            rattle *= rattle <= _SUSPICIOUS
        self._last_kick, self._rattle = kick, rattle


def _diagnose(simulation: "Simulation", kick: Vectors, runaway: bool) -> None:
    """Raise UnstableError, unless a nudge along the kicks shows that the step is stable after all."""
    crowd, dt = simulation.crowd, simulation.dt
    before = simulation._peek(crowd)
    for name, acceleration in before.items():
        if not np.isfinite(acceleration).all():
            cause = f"the {name} force is NaN or infinite. Look for a division by zero in it, or try"
            raise _error(simulation, cause, dt / 10)

    nudge = 1e-7 * kick / max(np.abs(kick).max(), 1e-300)
    moved = simulation._peek(crowd._with(position=crowd.position + nudge))
    hurried = simulation._peek(crowd._with(velocity=crowd.velocity + nudge))
    size = max(np.sum(nudge**2), 1e-300)
    stiffness = {name: np.sum((a - moved[name]) * nudge) / size for name, a in before.items()}
    damping = {name: np.sum((a - hurried[name]) * nudge) / size for name, a in before.items()}
    excess = {name: stiffness[name] * dt**2 + 2 * damping[name] * dt for name in before}

    if sum(excess.values()) > 4.0001:
        k, gamma = max(sum(stiffness.values()), 0), max(sum(damping.values()), 0)
        limit = 4 / (gamma + math.sqrt(gamma**2 + 4 * k))
        cause = f"a step of {dt:g} s is too long for the {max(excess, key=excess.__getitem__)} force, so"
        raise _error(simulation, f"{cause} each step overshoots further than the last. Use", limit / 2)
    if runaway:
        strongest = max(before, key=lambda name: np.abs(before[name]).max(), default="(no)")
        cause = f"someone is passing {_ABSURD:g} m/s, and {strongest} is the largest force. Weaken it, or try"
        raise _error(simulation, cause, dt / 10)


def _error(simulation: "Simulation", cause: str, step: float) -> UnstableError:
    step = min(step, simulation.model.dt)  # contacts stiffen as a crowd packs; the model's step allows for it
    decade = 10.0 ** math.floor(math.log10(step * 1.001))
    step = float(f"{max(m for m in (1, 2, 5) if m * decade <= step * 1.001) * decade:.0e}")
    error = UnstableError(f"The run diverged at t = {simulation.time:g} s: {cause} dt = {step:g} s or less.")
    error.time, error.dt = simulation.time, step
    return error
