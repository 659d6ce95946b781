"""What a model makes of one state: its forces, their sum, and the velocity after the rules."""

import math

import numpy as np

from sfm_teach._checks import answer
from sfm_teach.engine.model import Model, Rule
from sfm_teach.engine.parts import name_of
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, zeros


def each_force(model: Model, state: State) -> dict[str, Vectors]:
    shape = state.crowd.position.shape
    return {name: answer("force", name, shape, force, state) for name, force in model.forces.items()}


def total_force(model: Model, state: State) -> Vectors:
    total = zeros(len(state.crowd))
    for name, force in model.forces.items():
        total += answer("force", name, total.shape, force, state)
    return total


def all_rules(model: Model, state: State) -> list[tuple[str, Rule]]:
    """The model's rules and then the scene's, with their names."""
    return [*model.rules.items(), *[(name_of(rule), rule) for rule in state.scene.rules]]


def apply_rule(name: str, rule: Rule, state: State, velocity: Vectors) -> Vectors:
    corrected = answer("rule", name, velocity.shape, rule, state, velocity.copy("F"))
    if not math.isfinite(corrected.sum()):
        raise ValueError(f"The rule {name!r} returned NaN or infinity. Look for a division by zero.")
    return np.array(corrected, float, order="F")  # our own, whatever the rule does with its array later


def apply_rules(model: Model, state: State, velocity: Vectors) -> Vectors:
    for name, rule in all_rules(model, state):
        velocity = apply_rule(name, rule, state, velocity)
    return velocity


def reasons(model: Model, state: State) -> dict[str, Vectors]:
    """Why people move: each force. Without inertia also what each rule changes, so that all add up to v."""
    found = each_force(model, state)
    if not model.inertia:
        velocity = sum(found.values(), zeros(len(state.crowd)))
        for name, rule in all_rules(model, state):
            before, velocity = velocity, apply_rule(name, rule, state, velocity)
            found[name] = found.get(name, 0) + velocity - before
    return found
