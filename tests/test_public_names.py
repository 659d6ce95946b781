"""A program written against a release keeps working. public_names.txt lists what it may rely on.

`python tests/test_public_names.py` prints today's list. Add its new lines to the file, and change none.
"""

import inspect
from functools import cached_property
from pathlib import Path

import sfm_teach as sfm
from sfm_teach import exercises
from sfm_teach.engine.pairs import Pairs

RECORDED = Path(__file__).with_name("public_names.txt")


def public():
    """Each name with its arguments: those that may be given by position, and after a * the others."""
    found = {}

    def visit(name, thing):
        found[name] = ""
        if inspect.ismodule(thing):
            for member in thing.__all__:
                visit(f"{name}.{member}", getattr(thing, member))
        elif inspect.isfunction(thing):
            found[name] = arguments(thing)
        elif inspect.isclass(thing) and not issubclass(thing, BaseException):
            found[name] = (
                "" if thing in (Pairs, sfm.State) else arguments(thing)
            )  # the engine makes those two
            for member, value in vars(thing).items():
                if member[0] != "_" and (
                    inspect.isfunction(value) or isinstance(value, property | cached_property)
                ):
                    visit(f"{name}.{member}", value)

    visit("sfm", sfm), visit("exercises", exercises), visit("Pairs", Pairs)
    return found


def arguments(function):
    every = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    placed = [p.name for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    named = [p.name for p in every if p.kind is p.KEYWORD_ONLY]
    return " ".join(placed + ["*"] * bool(named) + named)


def recorded():
    lines = [line.partition(" ") for line in RECORDED.read_text(encoding="utf-8").splitlines()]
    return [(name, given) for name, _, given in lines]


def test_nothing_that_was_released_has_gone_or_moved():
    today = public()
    for name, given in recorded():
        placed, _, named = (part.split() for part in given.partition("*"))
        assert today[name].split()[: len(placed)] == placed, name
        assert set(named) <= set(today[name].split()), name


def test_every_public_name_is_listed():
    assert sorted(set(public().items()) - set(recorded())) == []


if __name__ == "__main__":
    print("\n".join(f"{name} {given}".strip() for name, given in sorted(public().items())))
