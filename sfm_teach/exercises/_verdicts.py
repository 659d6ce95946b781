"""How an exercise's outcome looks, as text and in a notebook."""

import html
from collections.abc import Mapping
from dataclasses import dataclass

_LOOKS = {
    "right": ("✓", "Right.", "#009E73"),
    "wrong": ("✗", "Not yet.", "#D55E00"),
    "blank": ("○", "Your turn.", "#888888"),
}


def _box(status: str, content: str, style: str = "") -> str:
    color = _LOOKS[status][2]
    style = f"border-left: 4px solid {color}; background: {color}1a; padding: 6px 12px; {style}"
    return f'<div class="sfm-verdict tex2jax_ignore mathjax_ignore" style="{style}">{content}</div>'


@dataclass(frozen=True, repr=False)
class Verdict:
    """`status` is "right", "wrong" or "blank". A verdict is true when the answer is right."""

    status: str
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return " ".join((*_LOOKS[self.status][:2], self.message))

    def _repr_html_(self) -> str:
        advice, _, details = html.escape(self.message).partition("\n")
        details = details and f'<pre style="margin: 6px 0 0; background: none">{details}</pre>'
        return _box(self.status, f"<b>{' '.join(_LOOKS[self.status][:2])}</b> {advice}{details}")


@dataclass(frozen=True, repr=False)
class Progress:
    """`status` has each exercise's latest status, by its name. It is true when all are right."""

    status: Mapping[str, str]

    def __bool__(self) -> bool:
        return all(status == "right" for status in self.status.values())

    def _summary(self) -> str:
        done = f"{list(self.status.values()).count('right')} of {len(self.status)} exercises done."
        return done if self else f"{done} One counts once you have run its cell in this sitting."

    def __repr__(self) -> str:
        marks = "  ".join(f"{_LOOKS[status][0]} {name}" for name, status in self.status.items())
        return f"{marks}\n{self._summary()}"

    def _repr_html_(self) -> str:
        style = "display: inline-block; margin: 0 6px 6px 0"
        marks = (_box(s, f"{_LOOKS[s][0]} {html.escape(name)}", style) for name, s in self.status.items())
        return f"<div>{''.join(marks)}</div><div>{self._summary()}</div>"
