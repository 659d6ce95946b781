"""Let a scene remember the function that made it, so that a slider can make it again."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from sfm_teach._checks import suggests_spelling
from sfm_teach.engine.scene import Scene
from sfm_teach.parameters import declared


def recipe(function: Callable[..., Scene]) -> Callable[..., Scene]:
    """Decorate a function that returns a Scene. Its arguments are then checked, and can have sliders."""
    signature, declarations = inspect.signature(function), declared(function)

    @suggests_spelling("scene argument")
    @wraps(function)
    def make(*positional: Any, **keywords: Any) -> Scene:
        call = signature.bind(*positional, **keywords)
        call.apply_defaults()
        arguments = dict(call.arguments)
        for name, (declaration, default) in declarations.items():
            if arguments[name] is signature.parameters[name].default:
                arguments[name] = default
            arguments[name] = declaration.checked(name, arguments[name])
        scene = function(**arguments)
        scene.arguments, scene.recipe = arguments, make
        scene.as_made = {key: value for key, value in vars(scene).items() if _is_local(value)}
        return scene

    return make


def _is_local(value: Any) -> bool:
    """Whether it is a lambda, or a function that was defined inside another."""
    return inspect.isfunction(value) and "<" in value.__qualname__ and not hasattr(value, "__wrapped__")
