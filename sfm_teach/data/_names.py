"""What people call their columns and units."""

import re
import unicodedata
from typing import NamedTuple

# How many of each make a metre, or a second.
LENGTHS = {"m": 1.0, "cm": 100.0, "mm": 1000.0}
TIMES = {"s": 1.0, "ms": 1000.0, "us": 1e6, "ns": 1e9, "min": 1 / 60, "h": 1 / 3600, "days": 1 / 86_400}

_NAMES = {  # in lower case, without spaces or punctuation
    "id": "id pid ped pedid pedestrian pedestrianid person personid persid agent agentid track trackid "
    "objectid particle particleid participant participantid subject subjectid",
    "frame": "frame frames fr frameid frameno framenr framenum framenumber frameindex frameidx timestep",
    "time": "time t timestamp simtime seconds sec zeit",
    "x": "x posx xpos positionx xposition xcoord xcoordinate coordx",
    "y": "y posy ypos positiony yposition ycoord ycoordinate coordy",
    "z": "z posz zpos positionz zposition zcoord zcoordinate coordz",
    "vx": "vx velx xvel velocityx xvelocity",
    "vy": "vy vely yvel velocityy yvelocity",
    "radius": "radius",
    "group": "group",
    "density": "density rho ρ linedensity dichte",
    "speed": "speed velocity v vel meanspeed geschwindigkeit",
    **{name: name for name in ("endtime", "startx", "starty", "endx", "endy")},  # Vadere's footsteps
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_SPELLINGS = [
    (r"millimet(?:er|re)s?", "mm"),
    (r"[cz]entimet(?:er|re)s?", "cm"),
    (r"met(?:er|re)[sn]?", "m"),
    (r"milliseconds?|msec", "ms"),
    (r"microseconds?|μs", "us"),
    (r"nanoseconds?", "ns"),
    (r"seconds?|secs?", "s"),
    (r"minutes?", "min"),
    (r"\s", ""),
]
_UNIT = (
    r"(?:[cm]?m|(?:milli|[cz]enti)?met(?:er|re)[sn]?|px|pixels?|ft|feet|km|"
    r"[mnuμ]?s|secs?|(?:milli)?seconds?|min)"
)
_WITH_UNIT = re.compile(rf"(.+?)(?:\s*[\[(](?:in )?(.*)[\])]|\s*/(.+)| in (.+)|[_ ]({_UNIT}(?:[_/]s)?))")


class Name(NamedTuple):
    """A column's name as written, what it holds if we know, and its unit if one is given."""

    text: str = ""
    role: str | None = None
    unit: str | None = None


def parse_name(text: str) -> Name:
    """'Pos_X [cm]' holds x, in cm."""
    text = plain(text)
    bare, unit = re.sub(r"-pid\d+$", "", text[:100]), None
    if found := _WITH_UNIT.fullmatch(bare):
        bare, unit = found[1], parse_unit(found[found.lastindex or 0])
    return Name(text, _ROLES.get(re.sub(r"[\W_]", "", bare)), unit)


def parse_unit(text: str) -> str | None:
    """'[Metres]' is 'm'. A dash, or nothing, is None."""
    text = plain(text).strip("[]() ").removeprefix("in ").replace("_", "/")
    for spelling, short in _SPELLINGS:
        text = re.sub(spelling, short, text)
    return text if text.strip("-–") else None


def is_unit(text: str) -> bool:
    """Whether a cell could belong to a row of units."""
    unit = parse_unit(text)
    return unit is not None and bool(re.fullmatch(rf"(?:\w*/)?{_UNIT}\^?-?[12]?|km/h", unit))


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("\ufeff", "").lower().split())


def stated_units(line: str) -> set[str]:
    """The units of length that a comment or title gives for the coordinates."""
    line = plain(line[:500])
    patterns = [
        r"\bx ?[/\[(] ?({})\b",
        r"\bunits?\b ?[:=,;]? ?({})\b",
        r"(?:\bx\b|coordinat|position|length|units?\b|\ball\b).*?\bin ({})\b",
        r"^\W*in ({})\b",
    ]
    found = (re.search(pattern.format(_UNIT) + "(?!/)", line) for pattern in patterns)
    return {unit for match in found if match and (unit := parse_unit(match[1])) and unit not in TIMES}


def stated_rates(line: str) -> set[float]:
    """The frame rate that a comment or title gives."""
    line, number = plain(line[:500]), r"(-?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)(?: ?/ ?([1-9]\d{0,8}))?"
    found = re.search(
        rf"(?:\bframe[ _-]?rate|^\W*fps|\bfps(?= ?[:=]))(?: ?[\[(]\w+[\])])?[\"' :=,;]*{number}", line
    ) or re.search(rf"(?<![\w.-]){number} ?(?:fps|frames per second|frames/s)(?![\w.]\w)", line)
    return {float(found[1].replace(",", ".")) / int(found[2] or 1)} if found else set()
