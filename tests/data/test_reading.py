"""Files as people save them give the result of a clean one; bad ones say where and what to do."""

import ast
import bz2
import datetime
import gzip
import io
import json
import lzma
import re
import sqlite3
import warnings
import zipfile
from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import sfm_teach as sfm
from sfm_teach.data import DataWarning, _source

pytestmark = pytest.mark.filterwarnings("error::sfm_teach.data.DataWarning")

# Person 1 walks at (1.25, 0) m/s and person 2 at (-1, 0.25) m/s, for 12 frames at 10 per second.
ROWS = [(1, f, round(0.125 * f, 3), 0.5) for f in range(12)]
ROWS += [(2, f, round(4 - 0.1 * f, 3), round(1.5 + 0.025 * f, 3)) for f in range(12)]


def body(form, rows=ROWS, scale=1):
    return "".join(
        form.format(id=i, f=f, t=f / 10, ms=f * 100, x=f"{x * scale:g}", y=f"{y * scale:g}") + "\n"
        for i, f, x, y in rows
    )


PETRACK = "# framerate: 10 fps\n# id frame x/m y/m z/m\n" + body("{id} {f} {x} {y} 1.7")
CSV = "id,time,x [m],y [m]\n" + body("{id},{t},{x},{y}")
GERMAN = CSV.replace(",", ";").replace(".", ",")
BARE = body("{id} {f} {x} {y}")
BOTH = {"fps": 10, "unit": "m"}


@pytest.fixture
def read(tmp_path):
    def read(content, reader=sfm.read_trajectories, **arguments):
        path = tmp_path / "walk.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(path, **arguments)

    return read


def assert_is_the_walk(run, rows=ROWS):
    expected = np.array([(i, f / 10, x, y, *((1.25, 0) if i == 1 else (-1, 0.25))) for i, f, x, y in rows])
    found = run.to_frame().sort_values(["id", "time"])[["id", "time", "x", "y", "vx", "vy"]]
    np.testing.assert_allclose(found.to_numpy(float), expected, atol=1e-9)


def stamped(form, stamp, start="2024-02-29 23:59:59.5"):
    """The rows with {t} as a date or a time of day, which pass midnight and the end of a month."""
    clock = [datetime.datetime.fromisoformat(start) + datetime.timedelta(seconds=f / 10) for f in range(12)]
    return "".join(form.format(id=i, t=clock[f].strftime(stamp), x=x, y=y) + "\n" for i, f, x, y in ROWS)


def zipped(**files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return packed.getvalue()


SWAPPED = body("{f} {id} {y} {x}")
FORMS = {
    "commented names": ("# frame id y x\n" + SWAPPED, BOTH),
    "names after a word": ("# Format: frame id y x\n" + SWAPPED.replace("\n", " 7\n"), BOTH),
    "names in brackets": ("% [frame_number pedestrian_ID pos_y pos_x]\n" + SWAPPED, BOTH),
    "names after another sign": ("! frame id y x\n" + SWAPPED, BOTH),
    "names with another separator": ("#frame;id;y;x\n" + SWAPPED, BOTH),
    "numbered names": ("# 1:frame 2:id 3:y 4:x\n" + SWAPPED, BOTH),
    "a comment for each name": ("# col 1: frame\n# col 2: id\n# col 3: y\n# col 4: x\n" + SWAPPED, BOTH),
    "a sentence of four words": ("# filmed in the hall\n" + BARE, BOTH),
    "iso stamps": ("id,time,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%Y-%m-%dT%H:%M:%S.%f+01:00"), {}),
    "stamps between spaces": ("time id x/m y/m\n" + stamped("{t} {id} {x} {y}", "%Y-%m-%d %H:%M:%S.%f"), {}),
    "date and time": ("date time id x/m y/m\n" + stamped("{t} {id} {x} {y}", "%Y/%m/%d %H:%M:%S.%f"), {}),
    "stamps and no header": (stamped("{id} {t} {x} {y}", "%Y-%m-%d %H:%M:%S.%f"), {"unit": "m"}),
    "german stamps": ("id;Datum;x/m;y/m\n" + stamped("{id};{t};{x};{y}", "%d.%m.%Y %H:%M:%S,%f"), {}),
    "american stamps": ("id,t,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%m/%d/%y %I:%M:%S.%f %p"), {}),
    "one unclear day": (
        "id,t,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%d/%m/%Y %H:%M:%S.%f", "2024-02-01"),
        {},
    ),
    "stopwatch": ("id,t [mm:ss],x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%M:%S.%f", "2024-02-01"), {}),
    "gzip": (gzip.compress(PETRACK.encode("utf-16")), {}),
    "bzip2": (bz2.compress(CSV.encode()), {}),
    "xz": (lzma.compress(CSV.encode()), {}),
    "zip": (zipped(walk=CSV), {}),
    "petrack": (PETRACK, {}),
    "centimetres": ("#FrameRate: 10\n# id frame x/cm y/cm\n" + body("{id} {f} {x} {y}", scale=100), {}),
    "unit in prose": ("#framerate: 10\n#X,Y: the coordinates (in metres)\n#ID\tFR\tX\tY\n" + BARE, {}),
    "no header": (body("{id} {f} {x} {y} 1700", scale=1000), {"fps": 10, "unit": "mm"}),
    "more columns than names": (PETRACK.replace(" 1.7\n", " 1.7 761 3\n"), {}),
    "aligned": (PETRACK.replace(" 0.5", " \t  0.5").replace("\n1", "\n   1"), {}),
    "remarks": (PETRACK.replace("1.7\n", "1.7 # seen\n", 1) + "# the end\n", {}),
    "frame first": (body("{f}.0\t{id}.0\t{x}\t{y}"), BOTH | {"columns": ["frame", "id", "x", "y"]}),
    "skipped column": (body("{f} {id} {x} 0 {y}"), BOTH | {"columns": ["frame", "id", "x", None, "y"]}),
    "foreign names": (
        "wer,wann,ost,nord\n" + body("{id},{t},{x},{y}"),
        {"columns": ["id", "t", "x/m", "y/m"]},
    ),
    "csv": (CSV, {}),
    "any order": ("Pos_Y\tFrame No\tTrack ID\tPos_X\n" + body("{y}\t{f}\t{id}\t{x}"), BOTH),
    "milliseconds": ("person,time_ms,x_cm,y_cm\n" + body("{id},{ms},{x},{y}", scale=100), {}),
    "units between spaces": ("id t [s] x [m] y [m]\n" + body("{id} {t} {x} {y}"), {}),
    "capitals": (CSV.upper(), {}),
    "quoted": (re.sub(r"[^,\n]+", r'"\g<0>"', CSV), {}),
    "quoted decimal commas": (re.sub(r"[^;\n]+", r'"\g<0>"', GERMAN).replace(";", ","), {}),
    "semicolons": (GERMAN, {}),
    "tabs and decimal commas": (GERMAN.replace(";", "\t"), {}),
    "spaces and decimal commas": (PETRACK.replace(".", ","), {}),
    "separator hint": ("sep=;\n" + GERMAN, {}),
    "title": ("Run 3 of 12, 2024\n\n" + CSV, {}),
    "title with the rate": ("Hall (10 fps);;;\nid;frame;x;y\n" + body("{id};{f};{x};{y}"), {"unit": "m"}),
    "title and no header": ("Run 3 in the hall\n" + BARE, BOTH),
    "units row": ("id,t,x,y\n,ms,cm,cm\n" + body("{id},{ms},{x},{y}", scale=100), {}),
    "short units row": ("id frame x y\n[cm] [cm]\n" + body("{id} {f} {x} {y}", scale=100), {"fps": 10}),
    "blank rows": ("\n" + CSV.replace("\n", "\n,,,\n \n"), {}),
    "trailing separators": (CSV.replace("\n", ",,\n"), {}),
    "pandas index": (",id,time,x/m,y/m\n" + body("{f},{id},{t},{x},{y}"), {}),
    "unsorted": ("id,time,x/m,y/m\n" + body("{id},{t},{x},{y}", ROWS[1::2][::-1] + ROWS[::2]), {}),
    "line break in a cell": ("id,t,x/m,y/m,note\n" + body('{id},{t},{x},{y},"a,\nb"'), {}),
    "no final line break": (CSV.rstrip(), {}),
    "crlf": (PETRACK.replace("\n", "\r\n"), {}),
    "cr": (CSV.replace("\n", "\r"), {}),
    **{
        name: (PETRACK.encode(name), {})
        for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    },
    "cp1252": (("Jülich, Halle Süd\n" + GERMAN).encode("cp1252"), {}),
    "cp1251": (("Опыт\n" + GERMAN).encode("cp1251"), {}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_walk(read, form):
    content, arguments = FORMS[form]
    assert_is_the_walk(read(content, **arguments))


@pytest.mark.parametrize(
    "content",
    [
        body("{f} {id} {x} {y}"),
        body("{f} {id} {x} 0 {y} 0.3 0 0.1"),  # ETH's obsmat
        body("{t} P{id} {x} {y}"),
        body("{id} {t} {x} {y}"),
        body("{x} {y} {id} {f}"),
        "wer wann ost nord\n" + BARE,
        "wann wer ost nord\n" + body("{f} {id} {x} {y}"),
        "#wer,wann,hoch,ost,nord\n" + body("{id},{t},1.7,{x},{y}"),
        "y,x,tag,time [ms]\n" + body("{y},{x},{id},{ms}"),
        "id frame x y\n" + body("{id} {f} 1.7 {x} {y}"),
    ],
)
def test_the_advice_in_an_error_works(read, content):
    with pytest.raises(ValueError, match="columns=") as told:
        read(content, **BOTH)
    columns = ast.literal_eval(re.search(r"columns=(\[.*?\])", str(told.value))[1])
    assert_is_the_walk(read(content, columns=columns, unit="m", fps=10 if "frame" in columns else None))


def test_a_height_that_is_read_as_y_is_reported(read):
    content = body("{id} {f} {y} 0 {x}")
    for columns in (None, ["id", "frame", "x", "y"]):
        with pytest.warns(DataWarning, match=r'Nobody moves along y.*\["id", "frame", "x", "z", "y"\]'):
            read(content, columns=columns, **BOTH)
    read(body("{id} {f} {x} 0 1.{id}"), **BOTH)  # single file along x, with everyone's height


def test_a_comment_that_may_name_the_columns_is_reported(read):
    with pytest.warns(DataWarning, match="line 1: If this comment names the columns"):
        assert_is_the_walk(read("# wer wann ost nord\n" + BARE, **BOTH))


@pytest.mark.parametrize(
    ("content", "arguments"),
    [
        ("mass_A\nt\tx\ty\n" + body("{t}\t{x}\t{y}", ROWS[:12]), {}),
        ("# t x y\n" + body("{t} {x} {y}", ROWS[:12]), {}),
        (",mass A,,,\nt,x,y,step,r\n" + body("{t},{x},{y},{f},{x}", ROWS[:12]), {}),
        ("frame,x,y\n" + body("{f},{x},{y}", ROWS[:12]), {"fps": 10}),
        (body("{t} {x} {y}", ROWS[:12]), {"columns": ["time", "x", "y"]}),
    ],
)
def test_one_walker_needs_no_id(read, content, arguments):
    assert_is_the_walk(read(content, unit="m", **arguments), ROWS[:12])


def test_stamps_count_from_the_first_and_a_time_of_day_goes_on_past_midnight(read):
    run = read("id,t,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%F %T.%f"))
    assert run.info["clock_start"] == "2024-02-29 23:59:59.500000"
    assert_is_the_walk(read("id,t,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%T.%f")).shifted(-86_399.5))
    summer = "t,x/m,y/m\n2024-03-31T01:59:59+01:00,0,0\n2024-03-31T03:00:00+02:00,1,0\n"
    assert read(summer).times.tolist() == [0, 1]


@pytest.mark.parametrize("per_second", [10, 10**3, 10**6, 10**9])
def test_unix_times_tell_their_unit(read, per_second):
    rows = [(i, (17_000_000_000 + f) * per_second // 10, x, y) for i, f, x, y in ROWS]
    run = read(
        "id,timestamp,x/m,y/m\n" + body("{id},{t},{x},{y}" if per_second == 10 else "{id},{f},{x},{y}", rows)
    )
    np.testing.assert_allclose(run.times - 1.7e9, np.arange(12) / 10, atol=1e-6)


def test_a_spreadsheets_days_are_no_seconds(read):
    rows = [(i, 45_366.5 + f / 864_000, x, y) for i, f, x, y in ROWS]
    run = read("id,t,x/m,y/m\n" + body("{id},{f},{x},{y}", rows))
    assert_is_the_walk(run)
    assert run.info["clock_start"] == "2024-03-15 12:00:00"


def test_a_lost_marker_is_a_gap(read):
    rows = [(2, f, 0, 0) if i == 2 and f in (5, 6) else (i, f, x, y) for i, f, x, y in ROWS]
    with pytest.warns(DataWarning, match="line 18: Person 2 jumps at .* to or from exactly 0, 0.* 2 in all"):
        run = read(body("{id} {f} {x} {y}", rows), **BOTH)
    assert_is_the_walk(run, ROWS[:17] + ROWS[19:])
    assert sfm.measure.crossings(run, [(3.45, 0), (3.45, 3)]) == pytest.approx([0.55])


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["Notes on the experiment", 2024])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_workbooks(read):
    start = datetime.datetime(2024, 5, 1, 9)
    head = [["Hall, first try"], [], [None, "id", "time", "x [m]", "y [m]", "my note"]]
    rows = [[None, i, start + datetime.timedelta(seconds=f / 10), x, y] for i, f, x, y in ROWS]
    rows[3].append('a "long"\tnote\nin 2 lines')
    assert_is_the_walk(read(workbook(walk=head + rows)))
    both = workbook(walk=head + rows, alone=head + rows[:12])
    assert_is_the_walk(read(both, sheet="alone"), ROWS[:12])
    with pytest.warns(DataWarning, match="sheet='alone'"):
        assert_is_the_walk(read(both))
    with pytest.raises(ValueError, match="no sheet 'run'.*'walk', 'alone'"):
        read(both, sheet="run")
    with pytest.raises(ValueError, match=r"row 28: x \[m\] should be a number"):
        read(workbook(walk=[*head, *rows, [None, 3, start, "?", 1]]))
    points = read(workbook(ring=[["rho", "v"], [1.25, 0.5], [0.75, 0.9]]), sfm.data.read_points)
    assert points.to_dict("list") == {"density": [1.25, 0.75], "speed": [0.5, 0.9]}


def test_gaps_and_empty_frames(read):
    rows = [row for row in ROWS if not 4 <= row[1] <= 8]
    run = read(body("{id} {f} {x} {y}", rows), **BOTH)
    assert_is_the_walk(run, rows)
    np.testing.assert_allclose(run.times, np.arange(12) / 10)


def test_only_every_tenth_frame(read):
    run = read(body("{id} {f}0 {x} {y}"), fps=100, unit="m")
    assert_is_the_walk(run)
    assert len(run.times) == 12


def test_rows_without_a_position_are_gaps(read):
    with pytest.warns(DataWarning, match="line 5: Rows with no position"):
        run = read(CSV.replace("0.375,0.5", "NaN,"))
    assert_is_the_walk(run, ROWS[:3] + ROWS[4:])


def test_other_columns_are_kept(read):
    form = "P{id},{t},{x},{y},170,20,team {id},761,ok"
    run = read("id,t,x,y,z,radius,group,MarkerID,note\n" + body(form, scale=100), unit="cm")
    assert_is_the_walk(run)
    row = {name: values[1] for name, values in run.extra.items()}
    assert row == {"z": 1.7, "radius": 0.2, "group": 1, "markerid": 761, "note": "ok", "label": "P2"}
    assert run.info["groups"] == ["team 1", "team 2"]


BAD = {
    "no rate": (BARE, {"unit": "m"}, "line 1: The frame rate is not stated.*fps=25.$"),
    "no unit": (BARE, {"fps": 10}, "line 1: The unit is not stated.*unit="),
    "neither": (BARE, {}, "fps=.*unit="),
    "two rates": ("# fps: 25\n" + PETRACK, {}, "line 1: .*both 25.0 and 10.0.*fps="),
    "zero rate": (PETRACK.replace("10 fps", "0 fps"), {}, "line 1: .*fps="),
    "pixels": (CSV.replace("[m]", "[px]"), {}, "line 1: Positions are in 'px'.*unit="),
    "duplicate": (CSV + "1,0.2,9,9\n", {}, "line 26: .*duplicate.*line 4.*skip_bad_rows=True"),
    "cut off": (PETRACK + "2 12 2.8 1.", {}, "line 27: .*cut off.*skip_bad_rows=True"),
    "cut off after a comma": (CSV + "2,1.2,2.8,", {}, r"line 26: y \[m\] should be a number"),
    "cut off in a number": (body("{id} {f} {x} 1.250")[:-3], BOTH, "line 24: .*cut off"),
    "cut off first row": ("1 0\n" + BARE, BOTH, "line 1: .*cut off"),
    "spoilt first row": (BARE.replace("0.5", "?", 1), BOTH, "line 1: y should be a number"),
    "spoilt id": (CSV.replace("\n2,0.3", "\n2_1,0.3"), {}, "line 17: id should be a number"),
    "spreadsheet error": (CSV.replace("\n2,0.3", "\n#REF!,0.3"), {}, "line 17: id should be a number"),
    "too long": (CSV.replace("0.375", "0,375"), {}, "line 5: .*stray separator"),
    "stray quote": (CSV.replace("0.375", '"0.375'), {}, "line 5: "),
    "infinity": (CSV.replace("0.375", "inf"), {}, "line 5: .*'inf'"),
    "two decimal marks": (GERMAN.replace("0,375", "0.375"), {}, "line 5: .*one decimal mark"),
    "thousands": ("id;frame;x;y\n1;1;987;5\n1;2;1.012;5\n", BOTH, "line 3: .*thousands"),
    "frame first": (body("{f}.0 {id}.0 {x} {y}"), BOTH, "line 1: .*frame seems to come first.*columns="),
    "position first": (body("{x} {y} {id} {f}"), BOTH, "line 2: .*whole number.*columns="),
    "foreign names": ("wer wann ost nord\n" + BARE, BOTH, "line 1: No column holds the id.*columns="),
    "shifted names": ("id frame x y\n" + body("7 {id} {f} {x} {y}"), BOTH, "4 names for 5 columns.*columns="),
    "two ids": ("id,track,t,x,y\n" + body("{f},{id},{t},{x},{y}"), {}, "line 1: Both 'id' and 'track'"),
    "too many names": (BARE, {"columns": list("abcde")}, "5 names, but there are 4 columns"),
    "points": ("1.0 0.5\n1.2 0.4\n", {}, "read_points"),
    "empty": ("", {}, "no rows"),
    "header only": ("id,time,x,y\n", {}, "no rows"),
    "workbook": (b"PK\x03\x04...", {}, "save the sheet as CSV"),
    "cut off gzip": (gzip.compress(CSV.encode())[:-20], {}, "damaged or cut off"),
    "two files in a zip": (zipped(one=CSV, other=CSV), {}, "holds 2 files"),
    "damaged workbook": (zipped(**{"xl/workbook.xml": "?"}), {}, "workbook cannot be read"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(99), {}, r"\.xls\).*CSV"),
    "parquet": (b"PAR1" + bytes(99), {}, "Parquet"),
    "xml": (f"<walk>\n{body('<at id={id!r} t={t!r} x={x!r} y={y!r}/>')}</walk>", BOTH, "XML"),
    "json": (json.dumps(ROWS, indent=1), BOTH, "JSON"),
    "json lines": (gzip.compress(body('{{"p": {id}, "f": {f}, "x": {x}}}').encode()), BOTH, "JSON"),
    "commented foreign names": ("# frame wer ost nord\n" + BARE, BOTH, "line 1: No column holds the id"),
    "several people and no id": ("t,x,y\n" + body("{t},{x},{y}"), {}, "Add a column"),
    "day or month": (
        "id,t,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%d/%m/%Y %H:%M:%S.%f", "2024-02-01 23:59:59.5"),
        {},
        "line 2: .*day or the month.*year first",
    ),
    "spoilt stamp": (
        "id,t,x/m,y/m\n" + stamped("{id},{t},{x},{y}", "%F %T.%f").replace("02-29", "02-30", 1),
        {},
        "line 2: t should be a time",
    ),
    "units in cells": ("t\tx\ty\n" + body("{t}\t{x} m\t{y}", ROWS[:12]), {}, "line 2: x should be a number"),
    "no y": ("t\tx\n" + body("{t}\t{x}", ROWS[:12]), {}, "line 1: No column holds the y"),
    "coarse times": ("id,frame,t,x/m,y/m\n" + body("{id},{f},0,{x},{y}"), {}, "rounded too much, give fps="),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not text"),
    "broken hdf5": (b"\x89HDF\r\n\x1a\n" + bytes(99), {}, "damaged"),
    "broken sqlite": (b"SQLite format 3\0" + bytes(99), {}, "not a complete JuPedSim"),
}


@pytest.mark.parametrize("case", BAD)
def test_a_bad_file_is_named_with_its_line_and_the_remedy(read, case):
    content, arguments, message = BAD[case]
    with pytest.raises(ValueError, match=f"walk.dat.*{message}"):
        read(content, **arguments)


@pytest.mark.parametrize("row", ["1,0.2,9,9", "2,1.2,2.8", "Total,1,2,3", "2,1.2,x,1", "1.5,1.2,2,1"])
def test_bad_rows_can_be_skipped_with_a_warning(read, row):
    with pytest.warns(DataWarning, match="line 26: .*left out"):
        assert_is_the_walk(read(f"{CSV}{row}\n", skip_bad_rows=True))


@pytest.mark.parametrize("arguments", [{"fps": 0}, {"fps": "fast"}, {"unit": "inch"}, {"columns": "id x y"}])
def test_bad_arguments(read, arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        read(PETRACK, **arguments)


def test_not_a_file(tmp_path):
    for path, message in [(tmp_path / "lost.txt", "no such file"), (tmp_path, "folder"), (3, "path")]:
        with pytest.raises(ValueError, match=message):
            sfm.read_trajectories(path)
    with pytest.raises(FileNotFoundError):
        sfm.read_trajectories(tmp_path / "lost.txt")


@pytest.mark.parametrize(
    ("content", "unit", "message"),
    [
        (body("{id} {f} {x} {y}", scale=100), "m", "125 m/s.*too fast.*unit="),
        (BARE, "cm", "too slow.*unit="),
        (BARE + "3 0 0 0\n3 1 9 0\n", "m", "Person 3 jumps at 90 m/s"),
    ],
)
def test_inhuman_speeds_give_a_warning(read, content, unit, message):
    with pytest.warns(DataWarning, match=message) as caught:
        read(content, fps=10, unit=unit)
    assert caught[0].filename == __file__


def test_an_argument_overrules_the_file_aloud(read):
    with pytest.warns(DataWarning, match="line 1: The file gives the frame rate as 20"):
        assert_is_the_walk(read(PETRACK.replace("10 fps", "20 fps"), fps=10))


def test_velocity_columns_are_used_only_if_they_fit_the_positions(read):
    header = "id,t,x/m,y/m,vx,vy\n"
    assert (read(header + body("{id},{t},{x},{y},1.3,0", ROWS[:12])).velocity == (1.3, 0)).all()
    with pytest.warns(DataWarning, match="do not match"):
        assert_is_the_walk(read(header + body("{id},{t},{x},{y},0.125,0", ROWS[:12])), ROWS[:12])


def test_limits(read, tmp_path, monkeypatch):
    monkeypatch.setattr(_source, "MAX_ROWS", 20)
    with pytest.raises(ValueError, match="rows are over the limit"):
        read(CSV)
    monkeypatch.setattr(_source, "MAX_BYTES", 100)
    monkeypatch.setattr(
        type(tmp_path), "read_text", lambda *_: pytest.fail("The size alone should settle it.")
    )
    with pytest.raises(ValueError, match="MB is over the limit"):
        read(CSV)
    with pytest.raises(ValueError, match="Unpacked, it is over the limit"):
        read(gzip.compress(bytes(9999)))


def test_data_frames():
    table = pd.DataFrame(ROWS, columns=["ID", "Frame", "x", "y"])
    original = table.copy()
    run = sfm.read_trajectories(table, **BOTH)
    assert_is_the_walk(run)
    assert_is_the_walk(sfm.read_trajectories(run.to_frame()))
    assert_is_the_walk(sfm.read_trajectories(table.set_index(["ID", "Frame"]), **BOTH))
    assert_is_the_walk(sfm.read_trajectories(table.convert_dtypes(), **BOTH))
    assert_is_the_walk(sfm.read_trajectories(pd.DataFrame(ROWS), columns=["id", "frame", "x", "y"], **BOTH))
    clock = pd.Timestamp("2020-01-01") + pd.to_timedelta(table.Frame * 100, "ms")
    assert_is_the_walk(sfm.read_trajectories(table.assign(time=clock), unit="m"))
    pd.testing.assert_frame_equal(table, original)
    with pytest.raises(ValueError, match="DataFrame, row 24: .*duplicate"):
        sfm.read_trajectories(pd.concat([table, table]), **BOTH)


def jupedsim_file(path, version):
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(
            "CREATE TABLE trajectory_data (id, frame, pos_x, pos_y); CREATE TABLE metadata (key, value);"
            "CREATE TABLE geometry (wkt); INSERT INTO geometry VALUES ('POLYGON ((0 0, 5 0, 5 3, 0 0))');"
        )
        database.executemany("INSERT INTO trajectory_data VALUES (?, ?, ?, ?)", ROWS)
        database.executemany("INSERT INTO metadata VALUES (?, ?)", [("version", version), ("fps", "10.0")])
    return path


def test_the_jupedsim_versions(tmp_path):
    from jupedsim.sqlite_serialization import update_database_to_latest_version

    path = jupedsim_file(tmp_path / "odd #name%20.db", "1")
    for _ in range(2):
        run = sfm.read_trajectories(path)
        assert_is_the_walk(run)
        assert run.walls.tolist() == [[[0, 0], [5, 0]], [[5, 0], [5, 3]], [[5, 3], [0, 0]]]
        with closing(sqlite3.connect(path, isolation_level=None)) as database:
            update_database_to_latest_version(database)
            assert dict(database.execute("SELECT * FROM metadata"))["version"] in (2, "2")
    assert_is_the_walk(sfm.read_trajectories(jupedsim_file(tmp_path / "third.sqlite", "3")))
    with pytest.raises(ValueError, match="version 4"):
        sfm.read_trajectories(jupedsim_file(tmp_path / "later.sqlite", "4"))


def test_hdf5_that_is_not_from_the_archive(tmp_path):
    import h5py

    with h5py.File(tmp_path / "other.h5", "w") as file:
        file["temperature"] = [1, 2]
    with pytest.raises(ValueError, match="no table called 'trajectory'"):
        sfm.read_trajectories(tmp_path / "other.h5")


STEPS = (
    "pedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 endX-PID1 endY-PID1\n"
    "1 1.5 2.0 1 0 1 0.5\n1 0.0 1.0 0 0 1 0\n2 0.2 1.2 5 5 6 5\n"
)


def test_footsteps_are_resampled_and_people_stand_between_them(read):
    run = read(STEPS, fps=2)
    assert run.position[run.id == 1].tolist() == [[0, 0], [0.5, 0], [1, 0], [1, 0], [1, 0.5]]
    np.testing.assert_allclose(run.position[run.id == 2], [[5.3, 5], [5.8, 5]])
    with pytest.raises(ValueError, match="over the limit"):
        read(STEPS.replace("2.0", "2e9"))


ARGUMENTS = {"uo-": {"fps": 16, "unit": "cm"}, "n34": {"fps": 25, "unit": "m"}}


def test_the_samples_agree_with_pedpys_counts_and_speeds(shared_data):
    reference = json.loads((shared_data / "reference.json").read_text(encoding="utf-8"))["files"]
    assert len(reference) == 14
    for name, facts in reference.items():
        if "vadere" in name:
            continue
        run = sfm.read_trajectories(shared_data / name, **ARGUMENTS.get(name.split("/")[1][:3], {}))
        frame = np.rint(run.time * facts["frame_rate"])
        assert (len(run), len(set(run.id))) == (facts["rows"], facts["pedestrians"]), name
        assert (frame[0], frame[-1]) == (facts["first_frame"], facts["last_frame"]), name
        ranges = np.transpose([run.position.min(axis=0), run.position.max(axis=0)])
        np.testing.assert_allclose(ranges, [facts["x_range_m"], facts["y_range_m"]], atol=1e-4)
        assert len(run.walls) == {"h5": 12, "sqlite": 11}.get(name.split(".")[-1], 0)
        if "area_polygon_m" in facts:
            corners, (first, last) = np.array(facts["area_polygon_m"]), facts["frame_range"]
            inside = ((run.position > corners.min(axis=0)) & (run.position < corners.max(axis=0))).all(axis=1)
            velocity, way = (
                run.velocity[inside & (frame >= first) & (frame <= last)],
                facts["movement_direction"],
            )
            speed = velocity @ way if way else np.hypot(*velocity.T)
            assert speed.mean() == pytest.approx(facts["mean_speed_pooled"], rel=0.01), name


def test_vaderes_sample_agrees_with_pedpy(shared_data):
    import pedpy

    path = shared_data / "simulated/vadere_postvis.traj"
    theirs = pedpy.load_trajectory_from_vadere(trajectory_file=path, frame_rate=24.0).data
    ours = sfm.read_trajectories(path, fps=24).to_frame()
    both = ours.assign(frame=(ours.time * 24).round().astype(int)).merge(theirs, on=["id", "frame"])
    assert len(both) == len(theirs)  # PedPy ends each track before its last step, so we have more rows
    assert np.hypot(both.x_x - both.x_y, both.y_x - both.y_y).median() < 0.001


POINTS = "1.25\t0.5\n0.75\t0.9\n1.8\t0.15\n"


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("#rho\tvelocity\r\n" + POINTS, None),
        (POINTS, ["density", "speed"]),
        ("Speed [cm/s],Density [1/m²]\n50,1.25\n90,0.75\n15,1.8\n", None),
        (("Ring\nρ;v\n1/m;m/s\n" + POINTS.replace("\t", ";").replace(".", ",")).encode("utf-16"), None),
    ],
)
def test_points(read, content, columns):
    points = read(content, sfm.data.read_points, columns=columns)
    assert points.to_dict("list") == {"density": [1.25, 0.75, 1.8], "speed": [0.5, 0.9, 0.15]}


def test_bad_points(read):
    for content, columns, message in [
        (POINTS, None, "line 1: .*columns="),
        ("#rho\tv\nNaN\t0.3\n" + POINTS, None, "line 2: rho should be a number"),
        ("?\t0.3\n" + POINTS, ["density", "speed"], "line 1: density should be a number"),
        ("rho\tv\n" + POINTS + "-1\t1\n", None, "line 5: .*negative"),
        ("rho\tv [mph]\n" + POINTS, None, "line 1: Speeds are in 'mph'"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(content, sfm.data.read_points, columns=columns)
    with pytest.warns(DataWarning, match="line 2: .*speed of 50.*units"):
        read("rho v\n1.2 50\n", sfm.data.read_points)


def test_seyfrieds_points(shared_data):
    reference = json.loads((shared_data / "reference.json").read_text(encoding="utf-8"))
    for facts in reference["single_file"]["seyfried2005"]["table"]:
        points = sfm.data.read_points(shared_data / facts["file"])
        assert len(points) == facts["points"]
        assert list(points.mean()) == pytest.approx([facts["line_density"], facts["mean_speed"]], abs=1e-4)


SCRAPS = [
    *'\n\t ,;"#.-_[]{}\0\r',
    "",
    "nan",
    "1e999",
    "1e-320",
    "9" * 30,
    "id",
    "x",
    "frame",
    "group",
    "fps: 0",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 30), st.sampled_from(SCRAPS) | st.text(max_size=5)), max_size=5
)
SEEDS = [content for content, _ in FORMS.values() if isinstance(content, str)] + [STEPS, "rho v\n" + POINTS]
FUZZ = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))


def edited(text, edits):
    for place, cut, scrap in edits:
        at = int(place**2 * len(text))  # mostly near the top, where the decisions are made
        text = text[:at] + scrap + text[at + cut :]
    return text


def result_or_value_error(read, content, **arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        try:
            result = read(content, **arguments)
        except ValueError as error:
            result = error
    if isinstance(result, ValueError):
        assert "walk.dat" in str(result)  # ours, and not some library's
    else:
        table = result if isinstance(result, pd.DataFrame) else result.to_frame().iloc[:, :6]
        assert np.isfinite(table.to_numpy(float)).all()


@settings(FUZZ, max_examples=500)
@given(
    st.sampled_from(SEEDS),
    EDITS,
    st.sampled_from([{}, BOTH, {"reader": sfm.data.read_points}]),
    st.booleans(),
)
def test_fuzzed_tables(read, seed, edits, arguments, skip):
    result_or_value_error(read, edited(seed, edits), skip_bad_rows=skip, **arguments)


@settings(FUZZ, max_examples=200)
@given(st.sampled_from(["txt", "csv"]), EDITS, st.booleans())
def test_fuzzed_saved_runs(read, request, suffix, edits, skip):
    text = (request.path.parent / f"samples/format_1.{suffix}").read_text(encoding="utf-8")
    result_or_value_error(read, edited(text, edits), skip_bad_rows=skip)


@settings(FUZZ, max_examples=200)
@given(st.binary() | st.lists(st.sampled_from([*SCRAPS, "1", "2 ", "3.5,"]), max_size=60).map("".join))
def test_fuzzed_bytes(read, content):
    result_or_value_error(read, content, **BOTH)


def test_stamps_that_repeat_for_each_tag_get_advice_that_works(tmp_path):
    rows = [f"2024-03-31 01:59:55.{n:03},{tag},{n / 1000},{tag}" for tag in (1, 2) for n in range(250)]
    (file := tmp_path / "tags.csv").write_text("\n".join(["timestamp,badge,x (m),y (m)", *rows]))
    with pytest.raises(ValueError, match="time.*id.*x.*y"):
        sfm.read_trajectories(file)
    run = sfm.read_trajectories(file, columns=["time", "id", "x", "y"])
    assert run.velocity.mean(axis=0) == pytest.approx([1, 0], abs=1e-3)
