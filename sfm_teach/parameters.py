"""A parameter is declared once. Validation, sliders and the reference tables all read that declaration."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sfm_teach._checks import finite

__all__ = ["Parameter", "parameter"]


@dataclass(frozen=True)
class Parameter:
    """What a number means, which values it may take, and which of them a slider should offer."""

    symbol: str
    unit: str
    meaning: str
    slider: tuple[float, float]
    valid: tuple[float, float] = (-math.inf, math.inf)
    positive: bool = False
    per_person: bool = False
    kind: type = float

    def checked(self, name: str, value: Any) -> Any:
        """The value as a plain number, or as an array if it differs from person to person."""
        array = finite(name, value)
        if array.ndim > int(self.per_person):
            wanted = "one number, or a list with one per person" if self.per_person else "one number"
            raise ValueError(f"{name} must be {wanted}; got shape {array.shape}.")
        if self.kind is bool and float(array) not in (0, 1):
            raise ValueError(f"{name} ({self.meaning}) must be True or False; got {value}.")
        low, high = self.valid
        wrong = (array < low) | (array > high) | (self.positive & (array <= 0))
        if wrong.any():
            least = "above 0" if self.positive else f"at least {low:g}"
            most = f" and at most {high:g}" if high < math.inf else ""
            allowed = f"{least}{most} {self.unit}".strip()
            raise ValueError(f"{name} ({self.meaning}) must be {allowed}; got {array[wrong][0]:g}.")
        if self.kind is not float and (array % 1).any():
            raise ValueError(f"{name} ({self.meaning}) must be a whole number; got {value}.")
        array.setflags(write=False)  # a force is handed this very array
        return array if array.ndim else self.kind(array)


class _Default(float):
    """A default value that carries its declaration, and is otherwise an ordinary number."""

    declaration: Parameter


class _WholeDefault(int):
    declaration: Parameter


def parameter(
    default: float,
    symbol: str,
    unit: str,
    meaning: str,
    *,
    slider: tuple[float, float] | None = None,
    valid: tuple[float, float] = (0, math.inf),
    positive: bool = False,
    per_person: bool = False,
    whole: bool = False,
) -> Any:
    """Declare a parameter, as the default of a dataclass field or of a function's argument.

    `valid` includes its ends; `positive` rules out zero. `per_person` also admits one value per person,
    `whole` admits whole numbers only, and a default of True or False declares a switch.
    """
    kind = bool if isinstance(default, bool) else int if whole else float
    if kind is bool:
        slider = valid = (0, 1)
    elif slider is None:
        span = 3 * abs(default) or 1
        low = -span if default < 0 else span / 100 if positive else 0
        slider = max(valid[0], low), min(valid[1], span)
    value = _WholeDefault(default) if kind is int else _Default(default)
    value.declaration = Parameter(symbol, unit, meaning, slider, valid, positive, per_person, kind)
    return value


def declared(function: Callable[..., Any]) -> dict[str, tuple[Parameter, Any]]:
    """The parameters of a class or function, each with its default. A bare number declares itself."""
    found = {}
    for name, argument in inspect.signature(function).parameters.items():
        default = argument.default
        if type(default) in (int, float, bool):
            slider = (3 * min(default, 0), 3 * max(default, 0)) if default else (-1, 1)
            meaning = name.replace("_", " ")
            default = parameter(default, "", "", meaning, slider=slider, valid=(-math.inf, math.inf))
        if isinstance(default, _Default | _WholeDefault):
            found[name] = (default.declaration, default.declaration.kind(default))
    return found
