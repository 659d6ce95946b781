"""A viewer's sliders: the chosen ones at once, and the rest when they are asked for."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets

from sfm_teach._checks import known
from sfm_teach.parameters import declared
from sfm_teach.view._director import Director
from sfm_teach.view._panels import Live
from sfm_teach.view._sliders import Slider, adjustable, blocks, restarts
from sfm_teach.view._turns import turn

_OPTIONS = "sliders color trails speed view select traces overlay presets title loop"


class Controls(widgets.Box):
    """`refresh` is called after each change, to show its effect."""

    children: Sequence[widgets.Widget]

    def __init__(
        self,
        director: Director,
        named: Sequence[str] | None,
        ranges: dict[str, Any],
        refresh: Callable[[], None],
    ) -> None:
        self._director, self._ranges, self._refresh = director, ranges, refresh
        self.sliders: list[tuple[Live, Slider]] = []
        of_overlay = declared(director.overlay) if director.overlay else {}
        self._offered = [*dict.fromkeys(name for p in director.live for name in adjustable(p.simulation))]
        known(ranges, [*of_overlay, *self._offered, *_OPTIONS.split()], "setting or option")
        known(named or (), [*of_overlay, *self._offered], "setting")
        if named is None and not ranges:
            named = [*(name for p in director.live for name in p.simulation.model.sliders), "desired_speed"]
        self.of_overlay = [
            Slider(name, about, default, self._change_overlay, ranges.get(name))
            for name, (about, default) in of_overlay.items()
        ]
        super().__init__([*blocks(self.of_overlay), *self._make([*(named or ()), *ranges])])
        self.add_class("sfm-controls")

    def unfold(self) -> None:
        """Add every other setting. Dozens of sliders take a while to draw, so they wait for this."""
        self.children = [
            *self.children,
            *(block.add_class("sfm-rest") for block in self._make(self._offered)),
        ]

    def follow(self) -> None:
        """Let the sliders show what a preset, a refusal or a cell has made of the settings."""
        settings = {panel: panel.simulation.settings for panel in self._director.live}
        for panel, slider in self.sliders:
            slider.show(settings[panel][slider.name])

    def _make(self, names: Sequence[str]) -> list[widgets.Widget]:
        panels, there = self._director.panels, {slider.name for _, slider in self.sliders}
        offers = {
            panel: (adjustable(panel.simulation), panel.simulation.settings) for panel in self._director.live
        }
        made = [
            (panel, Slider(
                name, offered[name], settings[name], partial(self._change, panel), self._ranges.get(name),
                restarts(panel.simulation, name), panels.index(panel) if len(panels) > 1 else None,
            ))
            for name in dict.fromkeys(names)
            for panel, (offered, settings) in offers.items()
            if name in offered and name not in there
        ]  # fmt: skip
        self.sliders += made
        return blocks([slider for _, slider in made])

    def _change(self, panel: Live, name: str, value: Any) -> None:
        with turn():
            self._director.change(panel, name, value)
            self._refresh()

    def _change_overlay(self, name: str, value: Any) -> None:
        with turn():
            self._director.overlay_settings[name], self._director.error = value, None
            self._refresh()
