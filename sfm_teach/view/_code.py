"""Write the Python that recreates a simulation's present settings and seed."""

import ast
import dataclasses
import inspect
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

import sfm_teach as sfm
from sfm_teach.data.plans import Plan
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.parameters import declared
from sfm_teach.view._drawing import Unfinished


class _Nameless(Exception):
    """A part is a lambda, or a function inside another, so no code can refer to it."""


def recreate(simulations: Mapping[str, Simulation], panels: int, origin: str = "") -> str:
    """The user's own functions are called by name, so the code must run where they are defined.

    `origin` is the call that made the viewer, if that is known, and `panels` counts its replays too.
    """
    for simulation in simulations.values():
        if isinstance(simulation.scene, Unfinished):
            return f"import sfm_teach as sfm\n\nplan = {simulation.settings['plan'].code()}\nsfm.Viewer(plan)"
    try:
        return _from_scratch(simulations)
    except _Nameless:
        first = ["import sfm_teach as sfm", f"viewer = {origin}"]
        lines = (
            first if origin else ["# A part has no name to call. Make `viewer` as you did before, and then:"]
        )
    for label, simulation in simulations.items():
        settings = {
            k: v
            for k, v in simulation.settings.items()
            if k != "desired_speed" or simulation.roster.set_speed is not None
        }
        lines += [
            "",
            f"sim = viewer.source{f'[{label!r}]' * (panels > 1)}",
            _call("sim.set", _keywords(settings)),
        ]
        lines += [
            f"sim.scene.walls = {_source(simulation.scene.walls)}",
            f"sim.seed = {simulation.seed}",
            "sim.reset()",
        ]
    return "\n".join([*lines, "viewer"])


def _from_scratch(simulations: Mapping[str, Simulation]) -> str:
    lines, names = ["import sfm_teach as sfm"], {}
    for number, (label, simulation) in enumerate(simulations.items(), 1):
        names[label] = name = "sim" if len(simulations) == 1 else f"sim_{number}"
        explicit = ["explicit=True"] * simulation.explicit
        arguments = ["scene", "model", f"dt={simulation.dt!r}", f"seed={simulation.seed}", *explicit]
        lines += ["", *_scene(simulation.scene), *_model(simulation.model)]
        lines.append(f"{name} = {_call('sfm.Simulation', arguments)}")
        if simulation.roster.set_speed is not None:
            lines.append(f"{name}.set(desired_speed={simulation.roster.set_speed!r})")
    panels = ", ".join(f"{label!r}: {name}" for label, name in names.items())
    code = "\n".join([*lines, "sfm.Viewer(sim)" if len(names) == 1 else f"sfm.Viewer({{{panels}}})"])
    return f"import shapely\n{code}" if "shapely.from_wkt" in code else code


def _scene(scene: Scene) -> list[str]:
    if scene.recipe is None:
        given = {name: getattr(scene, name) for name in list(inspect.signature(Scene).parameters)[1:]}
        wanted = [
            f"{key}={text}" for key, value in given.items() if (text := _source(value, True)) not in _NOTHING
        ]
        return [f"scene = {_call('sfm.Scene', [_source(scene.crowd), *wanted])}"]
    plans = {key: value for key, value in scene.arguments.items() if isinstance(value, Plan)}
    arguments = [f"{k}={k if k in plans else _source(v)}" for k, v in scene.arguments.items()]
    lines = [f"{key} = {plan.code()}" for key, plan in plans.items()]
    lines.append(f"scene = {_call(_name(scene.recipe), arguments)}")
    made = scene.replace()
    if not np.array_equal(made.walls, scene.walls):
        lines.append(f"scene.walls = {_source(scene.walls)}")
    moved = [
        label
        for label, points in scene.marks.items()
        if not np.array_equal(points, made.marks.get(label, ()))
    ]
    return lines + [f"scene.marks[{label!r}][:] = {_source(scene.marks[label])}" for label in moved]


def _model(model: Model) -> list[str]:
    call, base = _published(model.name, model.inertia)
    forces = [name for name, force in model.forces.items() if not _same_kind(force, base.forces.get(name))]
    rules = [name for name, rule in model.rules.items() if not _same_kind(rule, base.rules.get(name))]
    gone = [
        n for n in [*base.forces, *base.rules] if n in forces + rules or n not in model.forces | model.rules
    ]
    if gone:
        call, base = f"{call}.without({', '.join(map(repr, gone))})", base.without(*gone)
    if forces or rules:
        parts = [model.forces[name] for name in forces], [model.rules[name] for name in rules]
        call += _call(".adding", [*map(_source, parts[0]), *_keywords({"rules": parts[1]} if rules else {})])
    changes = {
        k: v for k, v in model.parameters.items() if not np.array_equal(v, base.parameters.get(k, np.nan))
    }
    if changes and call.endswith("()"):
        return [f"model = {_call(call[:-2], _keywords(changes))}"]
    return [
        f"model = {call}",
        *([f"model = {_call('model.replace', _keywords(changes))}"] if changes else []),
    ]


def _published(name: str, inertia: bool) -> tuple[str, Model]:
    """The call in sfm.models that a model's name stands for, such as "trigo_2017('asfm')", and its result."""
    function = name.partition("(")[0]
    if function not in sfm.models.__all__:
        return f"sfm.Model([]{'' if inertia else ', inertia=False'})", Model([], inertia=inertia)
    text = name if "(" in name else f"{name}()"
    call: Any = ast.parse(text, mode="eval").body
    keywords = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    return f"sfm.models.{text}", getattr(sfm.models, function)(*map(ast.literal_eval, call.args), **keywords)


def _same_kind(ours: Any, theirs: Any) -> bool:
    """Whether two forces or rules differ in nothing but the values of their parameters."""
    return theirs is not None and _source(ours) == _source(theirs)


_NOTHING = ("False", "None", "[]", "()", "{}", "(None, None)")


def _source(value: Any, whole: bool = False) -> str:
    """An expression for a value. Unless `whole`, a force's parameters are left out: the model sets those."""
    if isinstance(value, np.ndarray | np.generic):
        return repr(value.tolist())
    if isinstance(value, list):
        return f"[{', '.join(_source(each, whole) for each in value)}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_source, value))}{',' * (len(value) == 1)})"
    if isinstance(value, Plan):
        return value.code()
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key!r}: {_source(item)}' for key, item in value.items())}}}"
    if isinstance(value, sfm.Crowd):
        arrays = {key: array for key, array in vars(value).items() if key not in ("id", "like")}
        alike = {k: a.flat[0] for k, a in arrays.items() if k != "position" and len(np.unique(a)) == 1}
        return _call("sfm.Crowd", _keywords(arrays | alike))
    if isinstance(value, partial):
        return _source(value.func)
    if hasattr(value, "__name__"):
        return _name(value)
    if callable(
        value
    ):  # a force, a rule or a steering: made again from the attributes named as its arguments
        kind, skip = (
            type(value),
            declared(type(value)) if dataclasses.is_dataclass(value) and not whole else {},
        )
        names = [
            name for name in inspect.signature(kind).parameters if name not in skip and hasattr(value, name)
        ]
        return _call(_name(kind), _keywords({name: getattr(value, name) for name in names}))
    return f"shapely.from_wkt({value.wkt!r})" if hasattr(value, "wkt") else repr(value)


def _name(thing: Any) -> str:
    name = str(thing.__name__)
    for prefix, place in [
        ("sfm", sfm),
        *((f"sfm.{n}", getattr(sfm, n)) for n in ("scenes", "forces", "rules", "steering")),
    ]:
        if vars(place).get(name) is thing:
            return f"{prefix}.{name}"
    if "<" in getattr(thing, "__qualname__", ""):
        raise _Nameless
    return name


def _keywords(values: Mapping[str, Any]) -> list[str]:
    return [f"{key}={_source(value)}" for key, value in values.items()]


def _call(function: str, arguments: Iterable[str]) -> str:
    arguments = list(arguments)
    if len(line := f"{function}({', '.join(arguments)})") <= 100:
        return line
    return "\n    ".join([f"{function}(", *(f"{a},".replace("\n", "\n    ") for a in arguments)]) + "\n)"
