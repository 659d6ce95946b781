"""A model is a list of forces, a list of rules and a time step."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from sfm_teach._checks import known
from sfm_teach.engine.parts import by_name, changed, parameters_of
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors
from sfm_teach.parameters import Parameter

Force = Callable[[State], Vectors]
Rule = Callable[[State, Vectors], Vectors]

TIME_STEP = Parameter("dt", "s", "time step", slider=(0.001, 1.5), valid=(0, np.inf), positive=True)


class Model:
    """Forces and rules by name, and the time step that suits them. Its methods return changed copies.

    A force is a dataclass or a plain function. Its numbers with defaults are the model's `parameters`, and
    `declarations` says what each means. `sliders` names those that a viewer offers unasked.

    Without `inertia`, the forces are velocities in m/s: their sum is the new velocity, whatever the old was.
    """

    def __init__(
        self,
        forces: Sequence[Force],
        rules: Sequence[Rule] = (),
        dt: float = 0.01,
        *,
        name: str = "model",
        sliders: Sequence[str] = (),
        inertia: bool = True,
    ) -> None:
        self.forces: dict[str, Force] = by_name(forces)
        self.rules: dict[str, Rule] = by_name(rules)
        self.dt: float = TIME_STEP.checked("dt", dt)
        self.name, self.inertia = name, bool(inertia)
        for clash in () if inertia else self.forces.keys() & self.rules.keys():
            raise ValueError(f"A force and a rule are both called {clash!r}. Rename one.")
        self.parameters: dict[str, Any] = {}
        self.declarations: dict[str, Parameter] = {}
        for owner, part in [*self.forces.items(), *self.rules.items()]:
            for key, declaration, value in parameters_of(part):
                self._declare(owner, key, declaration, value)
        self.sliders = tuple(key for key in dict.fromkeys(sliders) if key in self.parameters)

    @property
    def unit(self) -> str:
        """The unit of what the forces return, and so of `Simulation.accelerations`."""
        return "m/s²" if self.inertia else "m/s"

    def replace(self, **changes: Any) -> "Model":
        """The same model with other values for some parameters, or for `dt`."""
        known(changes, [*self.parameters, "dt"])
        forces = [changed(force, changes) for force in self.forces.values()]
        rules = [changed(rule, changes) for rule in self.rules.values()]
        dt = changes.get("dt", self.dt)
        return Model(forces, rules, dt, name=self.name, sliders=self.sliders, inertia=self.inertia)

    def adding(self, *forces: Force, rules: Sequence[Rule] = ()) -> "Model":
        """The same model with more forces or rules. Their parameters get sliders."""
        new = Model(forces, rules).parameters
        return self._with([*self.forces.values(), *forces], [*self.rules.values(), *rules], sliders=new)

    def without(self, *names: str) -> "Model":
        """The same model with the named forces or rules left out."""
        known(names, [*self.forces, *self.rules], "force or rule")
        forces = [force for name, force in self.forces.items() if name not in names]
        rules = [rule for name, rule in self.rules.items() if name not in names]
        return self._with(forces, rules)

    def __repr__(self) -> str:
        lines = [f"{self.name}: {' + '.join(self.forces)}; rules: {', '.join(self.rules) or 'none'}"]
        for key, about in {**self.declarations, "dt": TIME_STEP}.items():
            value = self.parameters.get(key, self.dt)
            shown = "per person" if np.ndim(value) else f"{value} {about.unit}"
            lines.append(f"  {key:<20} {about.symbol:<9} {shown:<18} {about.meaning}")
        return "\n".join(lines)

    def _with(self, forces: list[Force], rules: list[Rule], sliders: Iterable[str] = ()) -> "Model":
        sliders = [*sliders, *self.sliders]
        return Model(forces, rules, self.dt, name=self.name, sliders=sliders, inertia=self.inertia)

    def _declare(self, owner: str, key: str, declaration: Parameter, value: Any) -> None:
        """A name has one meaning and one value. Two forces may share it, as with one field of view."""
        shared = self.declarations.get(key) is declaration and np.array_equal(self.parameters[key], value)
        if key == "dt" or (key in self.parameters and not shared):
            raise ValueError(f"The model has a parameter {key!r} already. Rename the one in {owner!r}.")
        self.declarations[key], self.parameters[key] = declaration, value
