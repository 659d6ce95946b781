"""A model is a list of forces, a list of rules and a time step."""

import dataclasses
import inspect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from sfm_teach._checks import known
from sfm_teach.engine.rules import Rule
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors
from sfm_teach.parameters import Parameter, declared

Force = Callable[[State], Vectors]

TIME_STEP = Parameter("dt", "s", "time step", slider=(0.001, 1.5), valid=(0, np.inf), positive=True)


class Model:
    """Forces and rules by name, and the time step that suits them. Its methods return changed copies.

    A force is a dataclass or a plain function. Its numbers with defaults are the model's parameters.
    `sliders` names the parameters that a viewer offers unasked.
    """

    def __init__(
        self,
        forces: Sequence[Force],
        rules: Sequence[Rule] = (),
        dt: float = 0.01,
        *,
        name: str = "model",
        sliders: Sequence[str] = (),
    ) -> None:
        self.forces: dict[str, Force] = _by_name(forces)
        self.rules: dict[str, Rule] = _by_name(rules)
        self.dt: float = TIME_STEP.checked("dt", dt)
        self.name = name
        self.parameters: dict[str, Any] = {}
        self.declarations: dict[str, Parameter] = {}
        for part in [*self.forces.values(), *self.rules.values()]:
            for key, declaration, value in _parameters(part):
                # Two forces may share one field of view, say. Otherwise a name has one meaning.
                twin = self.declarations.get(key)
                if key == "dt" or twin and (twin is not declaration or np.any(self.parameters[key] != value)):
                    raise ValueError(f"The model has a parameter {key!r} already. Rename {_name(part)}'s.")
                self.declarations[key], self.parameters[key] = declaration, value
        self.sliders = tuple(key for key in sliders if key in self.parameters)

    def replace(self, **changes: Any) -> "Model":
        """The same model with other values for some parameters, or for `dt`."""
        known(changes, [*self.parameters, "dt"])
        forces = [_changed(force, changes) for force in self.forces.values()]
        rules = [_changed(rule, changes) for rule in self.rules.values()]
        return Model(forces, rules, changes.get("dt", self.dt), name=self.name, sliders=self.sliders)

    def adding(self, *forces: Force, rules: Sequence[Rule] = ()) -> "Model":
        """The same model with more forces or rules. Their parameters get sliders."""
        added = [key for part in _by_name([*forces, *rules]).values() for key, _, _ in _parameters(part)]
        forces, rules = (*self.forces.values(), *forces), (*self.rules.values(), *rules)
        return Model(
            forces, rules, self.dt, name=self.name, sliders=[*dict.fromkeys([*added, *self.sliders])]
        )

    def without(self, *names: str) -> "Model":
        """The same model with the named forces or rules left out."""
        known(names, [*self.forces, *self.rules], "force or rule")
        forces = [force for name, force in self.forces.items() if name not in names]
        rules = [rule for name, rule in self.rules.items() if name not in names]
        return Model(forces, rules, self.dt, name=self.name, sliders=self.sliders)

    def __repr__(self) -> str:
        lines = [f"{self.name}: {' + '.join(self.forces)}; rules: {', '.join(self.rules) or 'none'}"]
        for key, about in {**self.declarations, "dt": TIME_STEP}.items():
            value = self.parameters.get(key, self.dt)
            shown = "per person" if np.ndim(value) else f"{value} {about.unit}"
            lines.append(f"  {key:<20} {about.symbol:<9} {shown:<18} {about.meaning}")
        return "\n".join(lines)


def _name(part: Any) -> str:
    part = part.func if isinstance(part, partial) else part
    return getattr(part, "name", None) or getattr(part, "__name__", type(part).__name__.lower())


def _by_name(parts: Sequence[Any]) -> dict[str, Any]:
    named = {}
    for part in parts:
        if not callable(part) or inspect.isclass(part):
            raise ValueError(
                f"{part!r:.80} is not a force or rule. Give a function, or an object: Driving()."
            )
        if _name(part) in named:
            raise ValueError(f"The model has {_name(part)!r} already. Rename one, or use model.without(...).")
        named[_name(part)] = _changed(part, {})
    return named


def _parameters(part: Any) -> Iterator[tuple[str, Parameter, Any]]:
    """Name, declaration and value of each parameter of a force or rule, and of the parts inside it."""
    if dataclasses.is_dataclass(part):
        for key, (declaration, _) in declared(type(part)).items():
            yield key, declaration, getattr(part, key)
        for inner in _inner_parts(part).values():
            yield from _parameters(inner)
    else:
        function, given = (part.func, part.keywords) if isinstance(part, partial) else (part, {})
        for key, (declaration, default) in declared(function).items():
            yield key, declaration, given.get(key, default)


def _inner_parts(part: Any) -> dict[str, Any]:
    return {key: value for key, value in vars(part).items() if dataclasses.is_dataclass(value)}


def _changed(part: Any, changes: dict[str, Any]) -> Any:
    """A copy with those of the changes that concern it, and with every value checked."""
    values = {key: about.checked(key, changes.get(key, value)) for key, about, value in _parameters(part)}
    if not dataclasses.is_dataclass(part):
        return partial(part, **values) if values else part
    inner = {key: _changed(value, changes) for key, value in _inner_parts(part).items()}
    return dataclasses.replace(part, **{key: values[key] for key in declared(type(part))}, **inner)  # type: ignore[type-var]
