"""Notice when the time step, and not the model, has begun to move people.

A step that is too long overshoots, so each kick is undone by a larger one the other way. A speed limit
bounds the result but not the kicks, so the kicks are what we watch. Before raising the alarm we linearise
the forces: with stiffness k and damping γ, the step amplifies an error exactly when k·dt² + 2γ·dt > 4.

A model without inertia cannot fling anyone. There a step is too long once it misplaces someone by a radius.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sfm_teach._limits import SHORTEST_STEP
from sfm_teach.engine.crowd import with_arrays
from sfm_teach.engine.model import Model
from sfm_teach.engine.motion import all_rules, apply_rule, apply_rules, each_force, reasons, total_force
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Mask, Vectors, by_id, dot, largest, length, unit

if TYPE_CHECKING:
    from sfm_teach.trajectories import Trajectories

SPRINT = 10.0  # m/s
_SLIGHT = 0.1  # m/s: smaller kicks do no harm
_SUSPICIOUS = 20.0  # m/s: a rattle is the sum of someone's kicks, over steps that each reversed the last
_WARNINGS = 4  # unstable steps that one rattle is allowed, while nobody sprints
_ABSURD = 1e3  # m/s


class UnstableError(RuntimeError):
    """The run diverged at `time`. `dt` is a step that should do, and `run` holds what was recorded."""

    time: float
    dt: float
    run: "Trajectories | None" = None


class DivergenceCheck(NamedTuple):
    """Follows the kicks, by which the forces change each velocity, from step to step."""

    ids: Indices = np.empty(0, dtype=np.intp)
    last_kick: Vectors = np.empty((0, 2))
    rattle: Vectors = np.empty((0, 2))
    warnings: int = 0

    def after(self, model: Model, state: State, velocity: Vectors) -> "DivergenceCheck":
        """The check for the next step, given the velocity before the rules. Raises UnstableError."""
        if not model.inertia:
            return self._without_inertia(model, state, velocity)
        kick = velocity - state.crowd.velocity
        if largest(abs(kick.T)) < _SLIGHT:
            return CALM
        if not largest(abs(velocity.T)) < _ABSURD:  # written so that NaN counts
            _refuse_nan(model, state)
            kick = kick * ~_restrained(model, state, kick)[:, None]
            if largest(abs(state.crowd.velocity + kick)) >= _ABSURD:
                raise _overshoots(model, state, kick) or _runs_away(model, state)
        rattle = self._rattle(state.crowd.id, kick)
        if largest(rattle.T) <= _SUSPICIOUS:
            return DivergenceCheck(state.crowd.id, kick, rattle)
        rattle *= ~_restrained(model, state, kick)[:, None]
        if error := _overshoots(model, state, kick * (rattle.max(axis=1) > _SUSPICIOUS / 2)[:, None]):
            # A stiff moment that a speed limit rides out, as in a walkover, is not yet a divergence.
            if self.warnings == _WARNINGS or largest(abs(state.crowd.velocity)) > SPRINT:
                raise error
            return DivergenceCheck(state.crowd.id, kick, rattle, self.warnings + 1)
        if not self.warnings:
            rattle *= rattle <= _SUSPICIOUS  # it is the model's own
        return DivergenceCheck(state.crowd.id, kick, rattle, self.warnings)

    def _rattle(self, ids: Indices, kick: Vectors) -> Vectors:
        last, rattle = self.last_kick, self.rattle
        if not self.ids.size:
            return 0 * kick
        if ids.base is not self.ids.base:  # people may have come or gone
            last, rattle = by_id(self.ids, last, ids, 0), by_id(self.ids, rattle, ids, 0)
        return (rattle + abs(kick)) * (kick * last < 0)

    def _without_inertia(self, model: Model, state: State, velocity: Vectors) -> "DivergenceCheck":
        crowd, dt = state.crowd, state.dt
        if not math.isfinite(velocity.sum()):
            _refuse_nan(model, state)
        if largest(2 * length(np.maximum(abs(velocity), abs(crowd.velocity))) * dt / crowd.radius) < 1:
            return CALM  # not even a turn on the spot could misplace anyone
        velocity = apply_rules(model, _moved(state, 0.0), velocity)
        stride = length(velocity) * dt

        def misplaced(who: Mask, move: Vectors, how: str) -> None:
            for row in np.flatnonzero(who)[:1]:
                here, there = reasons(model, _moved(state, 0.0)), reasons(model, _moved(state, move))
                name = max(here, key=lambda name: length(there[name] - here[name])[row])
                cause = f"a step of {dt:g} s is too long for {name!r}: person {crowd.id[row]} {how}. Use"
                raise _error(model, state, cause, min(dt / 2, crowd.radius[row] / largest(stride) * dt))

        def velocity_after(move: Vectors) -> Vectors:
            there = _moved(state, move)
            return apply_rules(model, there, total_force(model, there))

        looks = math.ceil(min(largest(stride / crowd.radius), 8) * 2)
        for share in np.arange(1, looks) / looks:
            if (far := (1 - share) * stride > crowd.radius).any():
                stopped = dot(velocity_after(move := share * dt * velocity), velocity) <= 0
                misplaced(far & stopped, move, "would be carried past the place at which to stop")
        kick = velocity - crowd.velocity
        rattle = self._rattle(state.crowd.id, kick)
        if (rattling := rattle.max(axis=1, initial=0) > _SUSPICIOUS).any():
            zigzag = length(velocity - velocity_after(move := -dt * crowd.velocity)) * dt
            misplaced(rattling & (zigzag > crowd.radius), move, "is thrown to and fro")
        return DivergenceCheck(state.crowd.id, kick, rattle * ~rattling[:, None])


CALM = DivergenceCheck()


def _moved(state: State, move: Vectors | float = 0.0, kick: Vectors | float = 0.0) -> State:
    """With other positions or velocities, but the same desired directions."""
    crowd = state.crowd
    nudged = with_arrays(crowd, position=crowd.position + move, velocity=crowd.velocity + kick)
    return state.what_if(nudged, state.direction)


def _restrained(model: Model, state: State, kick: Vectors) -> Mask:
    """Whose acceleration a rule limits, so that no kick could shake them by as much as their radius.

    Such a rule gives itself away: its answer to a huge kick depends on the velocity before the kick.
    """
    crowd, nudge = state.crowd, 1e-3 * unit(kick)
    huge, restrained = crowd.velocity + _ABSURD * unit(kick), np.zeros(len(crowd), dtype=bool)
    for name, rule in all_rules(model, state):
        allowed, nudged = (apply_rule(name, rule, _moved(state, kick=by), huge) for by in (0.0, nudge))
        small = length(allowed - crowd.velocity) * state.dt < crowd.radius
        restrained |= small & (length(nudged - allowed) > 1e-4)
    return restrained


def _refuse_nan(model: Model, state: State) -> None:
    for name, force in each_force(model, _moved(state)).items():
        if not np.isfinite(force).all():
            cause = f"the {name} force is NaN or infinite. Look for a division by zero in it, or try"
            raise _error(model, state, cause, state.dt / 10)


def _overshoots(model: Model, state: State, kick: Vectors) -> UnstableError | None:
    """Nudge people along their kicks, to measure each force's stiffness and damping."""
    if not kick.any():
        return None
    dt, nudge = state.dt, 1e-7 * kick / np.abs(kick).max()
    before = each_force(model, _moved(state))

    def resistance(nudged: State) -> dict[str, float]:
        after = each_force(model, nudged)
        return {name: np.sum((before[name] - after[name]) * nudge) / np.sum(nudge**2) for name in before}

    stiffness, damping = resistance(_moved(state, move=nudge)), resistance(_moved(state, kick=nudge))
    excess = {name: stiffness[name] * dt**2 + 2 * damping[name] * dt for name in before}
    if not sum(excess.values()) > 4.0001:
        return None
    k, gamma = max(sum(stiffness.values()), 0), max(sum(damping.values()), 0)
    limit = 4 / (gamma + math.sqrt(gamma**2 + 4 * k))
    cause = f"a step of {dt:g} s is too long for the {max(excess, key=excess.__getitem__)} force, so"
    return _error(model, state, f"{cause} each step overshoots further than the last. Use", limit / 2)


def _runs_away(model: Model, state: State) -> UnstableError:
    found = each_force(model, _moved(state))
    strongest = max(found, key=lambda name: np.abs(found[name]).max())
    cause = f"someone is passing {_ABSURD:g} m/s, and {strongest} is the largest force. Weaken it, or try"
    return _error(model, state, cause, state.dt / 10)


def _error(model: Model, state: State, cause: str, step: float) -> UnstableError:
    step = min(step, model.dt)  # contacts stiffen as a crowd packs; the model's step allows for it
    step = _round_down(max(step, SHORTEST_STEP))
    error = UnstableError(f"The run diverged at t = {state.time:g} s: {cause} dt = {step:g} s or less.")
    error.time, error.dt = state.time, step
    return error


def _round_down(number: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    digits, exponent = f"{number:e}".split("e")
    return float(f"{max(m for m in (1, 2, 5) if m <= float(digits))}e{exponent}")
