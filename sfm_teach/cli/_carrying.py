"""Carry a student's work from their notebook into a newer version of the lesson."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count

from sfm_teach.cli._notebooks import Cell, cleared, exercise_in, is_code, new_cell, tagged
from sfm_teach.cli._versions import Origin, fingerprint


@dataclass
class Carried:
    """The new cells, and what to tell the student about them."""

    cells: list[Cell]
    answers: list[str] = field(default_factory=list)  # the numbers of their exercises
    others: int = 0  # how many other cells were carried over
    left: list[Cell] = field(default_factory=list)


def has_work(cells: list[Cell], origin: Origin) -> bool:
    return any(cell["source"].strip() and fingerprint(cell) not in origin.cells.values() for cell in cells)


def carry(old: list[Cell], origin: Origin, new: list[Cell]) -> Carried:
    """Answers go to their exercises, and the student's own cells to the same neighbours as before."""
    old = [cell for cell in old if cell["source"].strip()]
    missing = set(origin.cells.values()) - set(map(fingerprint, old))
    stubs = {number: n for n, c in enumerate(new) if tagged(c, "exercise") and (number := exercise_in(c))}
    places = {fingerprint(cell): n for n, cell in enumerate(new)}
    exercises = _exercises(old, origin, {number: new[n] for number, n in stubs.items()})

    carried = Carried(list(new))
    anchors: dict[int, int] = {}  # from an old cell's place to its new one
    own: list[int] = []
    added: dict[int, list[Cell]] = defaultdict(list)  # by the place of the new cell that they go before
    for n, cell in enumerate(old):
        was = origin.cells.get(cell["id"], "")
        untouched = fingerprint(cell) in origin.cells.values()
        if n in exercises:
            place = anchors[n] = stubs[exercises[n]]
            if not untouched:
                carried.cells[place] = _answered(new[place], cell)
                carried.answers.append(exercises[n])
                added[place + 1] += _new_names(cell, new[place], new[place + 1 :])
        elif untouched:
            if fingerprint(cell) in places and not tagged(cell, "exercise"):
                anchors[n] = places[fingerprint(cell)]
        elif was not in missing or (tagged(cell, "exercise") and exercise_in(cell) in (None, *stubs)):
            own.append(n)
        elif was in places:  # the student has changed this cell of the lesson, and we have not
            place = anchors[n] = places[was]
            carried.cells[place] = cleared(cell) | {"id": new[place]["id"]}
            carried.others += 1
        else:
            carried.left.append(cell)
            added[next((k + 1 for k, c in enumerate(new) if is_code(c)), 0)] += _imports(cell, new)

    place = 0
    for n in own:
        place = _place(n, own, anchors, exercises, len(new), place)
        added[place].append(old[n])
    carried.others += len(own)
    taken = {cell["id"] for cell in new}
    ids = (name for n in count(1) if (name := f"own-{n}") not in taken)
    lesson, carried.cells = carried.cells, []
    for place in range(len(lesson) + 1):
        carried.cells += [cleared(cell) | {"id": next(ids)} for cell in added[place]]
        carried.cells += lesson[place : place + 1]
    return carried


def _exercises(old: list[Cell], origin: Origin, stubs: dict[str, Cell]) -> dict[int, str]:
    """The place of the one cell that stands for each exercise. Of several, it is the first with an answer."""
    found = {}
    for number, stub in stubs.items():
        checked = [n for n, cell in enumerate(old) if exercise_in(cell) == number]
        unchecked = [
            n
            for n, cell in enumerate(old)
            if tagged(cell, "exercise") and is_code(cell) and not exercise_in(cell) and n not in found
            if any(_defines(cell, name) for name in _checked_names(stub))
        ]
        if cells := [n for n in checked if tagged(old[n], "exercise")] or unchecked or checked:
            found[min(cells, key=lambda n: fingerprint(old[n]) in origin.cells.values())] = number
    return found


def _place(
    n: int, own: list[int], anchors: dict[int, int], exercises: dict[int, str], end: int, latest: int
) -> int:
    """Where the student's own cell goes: between the same two exercises, and in the same order as before."""
    before, after = n, n
    while before in own:
        before -= 1
    while after in own:
        after += 1
    if after in exercises:
        return anchors[after]
    first = next((anchors[k] + 1 for k in range(n, -1, -1) if k in exercises), 0)
    last = next((anchors[k] - 1 for k in sorted(exercises) if k > n), end)  # above the next question
    following = min((k for k in anchors if k > n), default=-1)
    wanted = 0 if before < 0 else anchors[before] + 1 if before in anchors else anchors.get(following, end)
    return min(max(wanted, first, latest), max(last, 0))


def _answered(stub: Cell, answer: Cell) -> Cell:
    lost_check = "" if exercise_in(answer) else "\n\n\n" + stub["source"][stub["source"].rindex("check(") :]
    return stub | {"source": answer["source"] + lost_check}


def _checked_names(cell: Cell) -> list[str]:
    calls = re.findall(r"^check\([^,\n]*,([\w\s,]*)\)", cell["source"], flags=re.MULTILINE)
    return re.findall(r"\w+", calls[-1]) if calls else []


def _defines(cell: Cell, name: str) -> bool:
    return bool(re.search(rf"^(def {name}\b|{name} *=)", cell["source"], flags=re.MULTILINE))


def _new_names(answer: Cell, stub: Cell, later: list[Cell]) -> list[Cell]:
    """A cell that gives the answer the name by which the rest of the lesson knows it, if that differs."""
    lines = [
        f"{new} = {old}  # the lesson uses your answer under this name"
        for old, new in zip(_checked_names(answer), _checked_names(stub), strict=False)
        if new != old and not _defines(answer, new)
        if any(is_code(cell) and re.search(rf"\b{new}\b", cell["source"]) for cell in later)
    ]
    return [new_cell("code", "\n".join(lines), "")] if lines else []


def _imports(cell: Cell, lesson: list[Cell]) -> list[Cell]:
    """A cell with the imports that a student put into one of ours, as their answers may need them."""
    pattern = re.compile(r"^((?:import|from [\w.]+ import) [^(\\#\n]+?) *(?:#.*)?$", re.MULTILINE)
    ours = {line for other in lesson for line in pattern.findall(other["source"])}
    lines = [line for line in pattern.findall(cell["source"]) if line not in ours]
    lines = [line for line in lines if "sfm_teach.exercises" not in line]
    return [new_cell("code", "\n".join(lines), "")] if lines and is_code(cell) else []
