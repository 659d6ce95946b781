"""A saved plan reads back whole, in this release and in later ones, and a plan draws itself."""

import errno
import io
import json
import os
from pathlib import Path

import numpy as np
import pytest
import shapely
from IPython.core.formatters import DisplayFormatter
from matplotlib.figure import Figure
from PIL import Image
from shapely import box

import sfm_teach as sfm

SAMPLE = Path(__file__).parents[1] / "samples" / "plan_1.json"  # never to be made again
FLOOR = shapely.MultiPolygon([box(0, 0, 10, 6) - box(2, 2, 3, 10 / 3), box(12, 0, 14, 2)])
EXITS, STARTS = [box(9.5, 2, 10, 3), box(13, 0, 14, 1)], [box(4, 1, 6, 5), box(0.1, 0.1, 1, 1)]


def test_the_first_format_still_opens_whole():
    plan = sfm.read_plan(SAMPLE)
    assert plan.replace(background=None) == sfm.Plan(FLOOR, EXITS, STARTS, head_counts=[12, None])
    assert plan.background.extent == (-1, -1, 15, 7)
    picture = Image.open(io.BytesIO(plan.background.data))
    assert (picture.size, picture.getpixel((0, 0))) == ((4, 2), (255, 165, 0))
    assert eval(plan.code()) == plan


@pytest.mark.filterwarnings("error")
def test_any_plan_reads_back_to_the_last_digit(tmp_path):
    far = shapely.Point(4e5 / 3, 5e6 / 7).buffer(np.pi)
    for plan in [sfm.read_plan(SAMPLE), sfm.Plan(FLOOR), sfm.Plan(far, [far], head_counts=[3])]:
        again = sfm.read_plan(plan.save(tmp_path / "hall é.json"))
        assert (again, again.floor.wkb, again.starts_given) == (plan, plan.floor.wkb, plan.starts_given)
    assert len(list(tmp_path.iterdir())) == 1


def test_a_failed_save_spoils_nothing(tmp_path, monkeypatch):
    (drawing := tmp_path / "hall.dxf").write_text("mine")
    with pytest.raises(ValueError, match="Name the file 'hall.json'"):
        sfm.Plan(FLOOR).save(drawing)
    path = sfm.Plan(FLOOR).save(tmp_path / "hall.json")

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="nothing was changed"):
        sfm.Plan(FLOOR, EXITS).save(path)
    assert (sfm.read_plan(path), drawing.read_text()) == (sfm.Plan(FLOOR), "mine")
    assert len(list(tmp_path.iterdir())) == 2


def test_a_damaged_or_newer_file_is_explained(tmp_path):
    content = json.loads(text := SAMPLE.read_text())
    for spoilt, message in [
        (text[:200], "cut off"),
        (json.dumps(content | {"version": 2}), "format 2.*Upgrade"),
        (json.dumps(content | {"exits": [[1, 2]]}), "damaged"),
        (json.dumps(content | {"background": {"data": "AAAA", "extent": [0, 0, 1, 1]}}), "damaged"),
        (text.replace('"starts"', '"start"'), "'starts' is missing"),
        ('{"cells": []}', "not a plan"),
    ]:
        (path := tmp_path / "plan.json").write_text(spoilt)
        with pytest.raises(ValueError, match=f"plan.json: .*{message}"):
            sfm.read_plan(path)
    with pytest.raises(ValueError, match="always in metres"):
        sfm.read_plan(SAMPLE, "mm")


def test_a_plan_is_drawn_with_numbers_a_scale_and_its_problems():
    plan = sfm.Plan(FLOOR, EXITS[:1], [STARTS[0], box(12, 0, 13, 1)], head_counts=[12, None])
    ax = sfm.plot.plan(plan, ax=Figure().subplots())
    assert [text.get_text() for text in ax.texts] == ["0 (12)", "1", "0", "2 m"]
    cross, bar = ax.lines
    assert box(12, 0, 14, 2).contains(shapely.Point(cross.get_xydata()[0]))
    assert np.ptp(bar.get_xdata()) == pytest.approx(2)


def test_a_notebook_shows_a_still_picture():
    shown, _ = DisplayFormatter().format(sfm.read_plan(SAMPLE))
    assert shown["text/plain"] == "<Plan of 62.7 m² with 2 exits and 2 start areas>"
    pixels = np.asarray(Image.open(io.BytesIO(shown["image/png"])).convert("RGB"))
    assert (pixels == (0, 158, 115)).all(axis=2).sum() > 500  # the exits' green
