"""Print docs/parameters.md from the declarations: python docs/parameters.py > docs/parameters.md"""

from collections.abc import Iterator
from typing import Any

import sfm_teach as sfm
from sfm_teach.parameters import Parameter, declared

INTRODUCTION = """# Parameters

`python docs/parameters.py` prints this page from the declarations in the source.
`print(model)` shows one model's values. A parameter marked • also takes a list with one value per person.
[Models](models.md) has the equations."""
TRIGO = {variant: sfm.models.trigo_2017(variant) for variant in ("sfm", "asfm", "msfm", "csfm")}


def table(rows: dict[str, tuple[Parameter, Any]]) -> str:
    lines = ["| Name | Symbol | Default | Meaning |", "|---|---|---|---|"]
    for name, (about, value) in rows.items():
        shown = str(value) if isinstance(value, bool) else f"{value:g} {about.unit}".strip()
        lines.append(f"| `{name}`{' •' * about.per_person} | {about.symbol} | {shown} | {about.meaning} |")
    return "\n".join(lines)


def of(model: sfm.Model) -> dict[str, tuple[Parameter, Any]]:
    return {name: (about, model.parameters[name]) for name, about in model.declarations.items()}


def sections() -> Iterator[str]:
    yield f"{INTRODUCTION}\n\n## Models"
    for name in sfm.models.__all__:
        model = getattr(sfm.models, name)()
        yield f"### {name}\n\nThe time step is {model.dt:g} s.\n\n{table(of(model))}"
    yield "The other variants of `trigo_2017` add or change these."
    for model in [*list(TRIGO.values())[1:], sfm.models.trigo_2017(impatience=True)]:
        added = {k: v for k, v in of(model).items() if v[1] != TRIGO["sfm"].parameters.get(k)}
        yield f"`{model.name}`\n\n{table(added)}"
    yield "### Forces and rules to add"
    for force in (sfm.forces.Attraction, sfm.forces.Core, sfm.forces.Cosine, sfm.rules.AccelerationLimit):
        yield f"`{force.__name__}`\n\n{table(declared(force))}"
    yield "## Scenes"
    for name in sfm.scenes.__all__:
        if hasattr(scene := getattr(sfm.scenes, name), "__wrapped__"):
            yield f"### {name}\n\n{scene.__doc__.splitlines()[0]}\n\n{table(declared(scene))}"


if __name__ == "__main__":
    print("\n\n".join(sections()))
