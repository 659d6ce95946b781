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
    from sfm_teach.engine.simulation import Simulation
    from sfm_teach.trajectories import Trajectories

_SLIGHT = 0.1  # m/s: smaller kicks do no harm
_SUSPICIOUS = 20.0  # m/s: a rattle is the sum of someone's kicks, over steps that each reversed the last
_WARNINGS = 4  # unstable steps that one rattle is allowed, while nobody goes faster than ...
_SPRINT = 10.0  # m/s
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
        self._warnings = 0

    def check(self, simulation: "Simulation", kick: Vectors, velocity: Vectors) -> None:
        if largest(abs(kick.T)) < _SLIGHT:
            self._last_kick, self._rattle, self._warnings = kick, 0.0, 0
            return
        if not largest(abs(velocity.T)) < _ABSURD:  # written so that NaN counts
            raise _not_finite(simulation) or _overshoots(simulation, kick) or _runs_away(simulation)
        rattle = (self._rattle + abs(kick)) * (kick * self._last_kick < 0)
        if largest(rattle.T) <= _SUSPICIOUS:
            self._warnings = 0
        elif error := _overshoots(simulation, kick * (rattle.max(axis=1) > _SUSPICIOUS / 2)[:, None]):
            # A stiff moment that a speed limit rides out, as in a walkover, is not yet a divergence.
            if self._warnings == _WARNINGS or largest(abs(simulation.crowd.velocity)) > _SPRINT:
                raise error
            self._warnings += 1
        elif not self._warnings:
            rattle *= rattle <= _SUSPICIOUS  # it is the model's own
        self._last_kick, self._rattle = kick, rattle


def _not_finite(simulation: "Simulation") -> UnstableError | None:
    for name, acceleration in simulation.accelerations().items():
        if not np.isfinite(acceleration).all():
            cause = f"the {name} force is NaN or infinite. Look for a division by zero in it, or try"
            return _error(simulation, cause, simulation.dt / 10)
    return None


def _overshoots(simulation: "Simulation", kick: Vectors) -> UnstableError | None:
    """Nudge people along their kicks, to measure each force's stiffness and damping."""
    crowd, dt = simulation.crowd, simulation.dt
    nudge = 1e-7 * kick / np.abs(kick).max()
    before = _accelerations(simulation)

    def resistance(**nudged: Vectors) -> dict[str, float]:
        after = _accelerations(simulation, **nudged)
        return {name: np.sum((before[name] - after[name]) * nudge) / np.sum(nudge**2) for name in before}

    stiffness = resistance(position=crowd.position + nudge)
    damping = resistance(velocity=crowd.velocity + nudge)
    excess = {name: stiffness[name] * dt**2 + 2 * damping[name] * dt for name in before}
    if not sum(excess.values()) > 4.0001:
        return None
    k, gamma = max(sum(stiffness.values()), 0), max(sum(damping.values()), 0)
    limit = 4 / (gamma + math.sqrt(gamma**2 + 4 * k))
    cause = f"a step of {dt:g} s is too long for the {max(excess, key=excess.__getitem__)} force, so"
    return _error(simulation, f"{cause} each step overshoots further than the last. Use", limit / 2)


def _accelerations(simulation: "Simulation", **nudged: Vectors) -> dict[str, Vectors]:
    """With other positions or velocities, but the same desired directions."""
    state = simulation.state()
    state.crowd, state.direction = state.crowd._with(**nudged), simulation.state().direction
    return simulation._accelerations(state)


def _runs_away(simulation: "Simulation") -> UnstableError:
    found = simulation.accelerations()
    strongest = max(found, key=lambda name: np.abs(found[name]).max())
    cause = f"someone is passing {_ABSURD:g} m/s, and {strongest} is the largest force. Weaken it, or try"
    return _error(simulation, cause, simulation.dt / 10)


def _error(simulation: "Simulation", cause: str, step: float) -> UnstableError:
    step = min(step, simulation.model.dt)  # contacts stiffen as a crowd packs; the model's step allows for it
    step = _round_down(max(step, 1e-9))
    error = UnstableError(f"The run diverged at t = {simulation.time:g} s: {cause} dt = {step:g} s or less.")
    error.time, error.dt = simulation.time, step
    return error


def _round_down(number: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    digits, exponent = f"{number:e}".split("e")
    return float(f"{max(m for m in (1, 2, 5) if m <= float(digits))}e{exponent}")
