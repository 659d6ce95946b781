"""Make a slider from a parameter's declaration."""

import dataclasses
import html
import math
import re
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import numpy as np

from sfm_teach._checks import finite
from sfm_teach.engine.model import TIME_STEP
from sfm_teach.engine.simulation import Simulation
from sfm_teach.parameters import Parameter, declared

_PACE = Parameter("v₀", "m/s", "desired speed", slider=(0, 5), valid=(0, math.inf))


def adjustable(simulation: Simulation) -> dict[str, Parameter]:
    """The declaration of every setting that can have a slider."""
    recipe, dt = simulation.scene.recipe, simulation.dt
    of_scene = {name: about for name, (about, _) in declared(recipe).items()} if recipe else {}
    return {
        **simulation.model.declarations,
        "dt": dataclasses.replace(TIME_STEP, slider=(dt / 5, 20 * dt)),
        **of_scene,
        "desired_speed": _PACE,
    }


def restarts(simulation: Simulation, name: str) -> bool:
    in_mid_walk = (*simulation.model.parameters, *simulation.scene.in_mid_walk, "desired_speed")
    return name in simulation.scene.arguments and name not in in_mid_walk


class Slider:
    """One setting of one panel. Its `control` has the symbol before the value, and the unit after it."""

    def __init__(
        self,
        name: str,
        about: Parameter,
        value: Any,
        on_change: Callable[[str, Any], None],
        span: Any = None,
        restarts: bool = False,
        panel: int | None = None,
    ) -> None:
        self.name, self._about, self._on_change, self._quiet = name, about, on_change, False
        self._value = about.kind(np.mean(value))
        self.words = (
            f"<b>{html.escape(about.meaning)}</b>{' (restarts)' * restarts} <code>{html.escape(name)}</code>"
        )
        self.control = _control(name, about, self._value, span)
        self.control.description_allow_html, self.control.description = True, _label(about, panel)
        self.control.tooltip = about.meaning
        if about.kind is not bool:
            self.control.continuous_update = not restarts
        self.control.add_class("sfm-control").observe(self._moved, "value")

    def show(self, value: Any) -> None:
        """Follow a change that was made elsewhere."""
        value, control = self._about.kind(np.mean(value)), self.control
        if value != self._value:
            self._value, self._quiet = value, True
            if self._about.kind is not bool:
                control.min, control.max = (
                    min(control.min, self._place(value)),
                    max(control.max, self._place(value)),
                )
            control.value, self._quiet = value, False

    def _place(self, value: float) -> float:
        return math.log10(value) if isinstance(self.control, widgets.FloatLogSlider) else value

    def _moved(self, change: Any) -> None:
        # The browser moves a handle to the nearest step unasked. That must not change the setting.
        near = abs(self._place(change.new) - self._place(self._value)) < 0.51 * getattr(
            self.control, "step", 1
        )
        if not (self._quiet or near):
            digits = 2 if isinstance(self.control, widgets.FloatLogSlider) else 10
            self._value = self._about.kind(float(f"{change.new:.{digits}g}"))
            self._on_change(self.name, self._value)


def blocks(sliders: list[Slider]) -> list[widgets.Widget]:
    """Plain words and the Python name, and under them a slider for each panel that has that setting."""
    alike: dict[str, list[Slider]] = {}
    for slider in sliders:
        alike.setdefault(slider.words, []).append(slider)
    return [
        widgets.Box([widgets.HTML(words).add_class("sfm-meaning"), *(slider.control for slider in each)])
        .add_class("sfm-slider")
        .add_class(f"sfm-slider-{each[0].name}")
        for words, each in alike.items()
    ]


def _label(about: Parameter, panel: int | None) -> str:
    """HTML in which t_R gets a subscript and s^1.5 a superscript. A widget's label drops <sub> and <sup>."""
    symbol = re.sub(r"_([^\W_]+)", r'<span class="sfm-sub">\1</span>', html.escape(about.symbol))
    unit = re.sub(
        r"\^(-?[\d.]+)", r'<span class="sfm-sup">\1</span>', html.escape(re.sub("^1/", "/", about.unit))
    )
    badge = "" if panel is None else f'<span class="sfm-badge sfm-badge-{panel % 4}">{chr(65 + panel)}</span>'
    if about.kind is bool:
        return badge
    equals = f"{symbol} =" if symbol else ""
    return f'{badge}<span class="sfm-symbol">{equals}</span><span class="sfm-unit">{unit}</span>'


def _control(name: str, about: Parameter, value: float, span: Any) -> Any:
    if about.kind is bool:
        return widgets.Checkbox(bool(value), indent=False)
    ends = finite(f"The range of {name}", about.slider if span is None else span)
    if ends.shape not in [(2,), (3,)] or ends[0] >= ends[1] or (ends[2:] <= 0).any():
        raise ValueError(
            f"Give a slider's range as {name}=(low, high) or (low, high, step); got {span!r}. "
            f"To set its value, use sim.set({name}=...)."
        )
    if span is not None:
        about.checked(name, ends[0]), about.checked(name, ends[1])
    low, high = min(ends[0], value), max(ends[1], value)
    if about.kind is int:
        return widgets.IntSlider(int(value), int(low), int(high), int(max([1, *ends[2:]])))
    if name == "dt" and high > 50 * low and len(ends) == 2:
        ends = np.log10([low, high])
        return widgets.FloatLogSlider(value, min=ends[0], max=ends[1], step=0.02, readout_format=".2g")
    step = ends[2] if len(ends) == 3 else 10.0 ** math.floor(math.log10((high - low) / 40))
    if len(ends) == 2 and any(abs(math.remainder(x, step)) > 1e-9 for x in (low, value)):
        step /= 10
    decimals = len(f"{step:.10f}".rstrip("0").split(".")[1])
    return widgets.FloatSlider(value, min=low, max=high, step=step, readout_format=f".{decimals}f")
