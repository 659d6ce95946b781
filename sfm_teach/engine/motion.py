"""What a model makes of one state: its forces, their sum, and the velocity after the rules."""

import math

import numpy as np

from sfm_teach._checks import answer, refuse_change, returned
from sfm_teach.engine.model import Model, Rule
from sfm_teach.engine.parts import name_of
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors


def each_force(model: Model, state: State) -> dict[str, Vectors]:
    shape = state.crowd.position.shape
    return {name: answer("force", name, shape, force, state) for name, force in model.forces.items()}


def total_force(model: Model, state: State) -> Vectors:
    """The sum of `each_force`, written out because every step pays for it."""
    total, shape, array = state.no_force(), state.crowd.position.shape, np.ndarray
    for name, force in model.forces.items():
        try:
            push = force(state)
        except ValueError as error:
            refuse_change("force", name, error)
            raise
        total += push if type(push) is array and push.shape == shape else returned("force", name, shape, push)
    return total


def all_rules(model: Model, state: State) -> list[tuple[str, Rule]]:
    """The model's rules and then the scene's, with their names."""
    return [*model.rules.items(), *[(name_of(rule), rule) for rule in state.scene.rules]]


def apply_rule(name: str, rule: Rule, state: State, velocity: Vectors) -> Vectors:
    """The rule gets a copy of the velocities, which it may change."""
    corrected = answer("rule", name, velocity.shape, rule, state, np.array(velocity, float, order="F"))
    if not math.isfinite(np.vdot(corrected.T, corrected.T)):
        raise ValueError(f"The rule {name!r} returned NaN or infinity. Look for a division by zero.")
    return corrected


def apply_rules(model: Model, state: State, velocity: Vectors) -> Vectors:
    if model.rules or state.scene.rules:
        for name, rule in all_rules(model, state):
            velocity = apply_rule(name, rule, state, velocity)
        return np.array(velocity, float, order="F")  # our own, whatever the rule does with its array later
    return velocity


def reasons(model: Model, state: State) -> dict[str, Vectors]:
    """Why people move: each force. Without inertia also what each rule changes, so that all add up to v."""
    found = each_force(model, state)
    if not model.inertia:
        velocity = sum(found.values(), state.no_force())
        for name, rule in all_rules(model, state):
            before, velocity = velocity, apply_rule(name, rule, state, velocity)
            found[name] = found.get(name, 0) + velocity - before
    return found
