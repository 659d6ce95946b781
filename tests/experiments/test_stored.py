"""The stored tables are what their plans say, and a sample of each comes out the same when run again."""

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach.experiments import _stored_settings, evacuate, measure_diagram, remake, stored
from sfm_teach.experiments._stored import compute, planned


def again(name, **which):
    """A stored row, and the same run made now."""
    settings = next(settings for settings in planned(name) if which.items() <= settings.items())
    return next(row for row in stored(name).to_dict("records") if settings.items() <= row.items()), compute(
        name, settings
    )


@pytest.mark.parametrize("name", ["evacuations", "geometries", "turns", "lanes"])
def test_a_table_holds_its_plan_and_nothing_else(name):
    rows, plan = stored(name).to_dict("records"), planned(name)
    assert len(rows) == len(plan)
    assert all(any(settings.items() <= row.items() for row in rows) for settings in plan)


# Another processor rounds differently and chaos does the rest, so the tolerances are those between seeds.
@pytest.mark.parametrize(
    "which",
    [
        {"purpose": "speed", "desired_speed": 1.5},
        {"purpose": "no friction", "desired_speed": 5.0},
        {"door": 3.0},
    ],
)
def test_a_sample_of_the_evacuations(which):
    kept, now = again("evacuations", **which)
    assert now["time"] == pytest.approx(kept["time"], rel=0.15)
    assert now["leaks"] == 0


def test_the_start_of_a_stored_crush():
    kept = stored("evacuations").query("purpose == 'speed' and desired_speed == 5 and seed == 0").iloc[0]
    assert evacuate(5, leaving=3)["exits"] == pytest.approx(kept.exits[:3], abs=0.3)


@pytest.mark.parametrize(
    ("geometry", "variant", "filled"),
    [
        ("straight", "asfm", 1.0),
        ("straight", "sfm", 3.5),
        ("rectangle", "csfm", 1.5),
        ("circle", "msfm", 3.0),
    ],
)
def test_a_sample_of_the_chart(geometry, variant, filled):
    kept, now = again("geometries", geometry=geometry, variant=variant, filled=filled)
    assert now["overall"] == pytest.approx(kept["overall"], abs=0.08)
    assert now["density"] == pytest.approx(kept["density"], rel=0.2)


def test_a_sample_of_the_turns():
    kept, now = again("turns", paper="capelle", purpose="turns")
    assert now["signs"][:3] == kept["signs"][:3]
    assert now["times"][:3] == pytest.approx(kept["times"][:3], abs=1)
    assert sum(now["turns"]) == len(now["signs"])


def test_a_sample_of_the_lanes():
    kept, now = again("lanes", density=0.1)
    assert now["speed"] == pytest.approx(kept["speed"], abs=0.1)
    assert now["chance"] == pytest.approx(kept["chance"], abs=0.2)


def test_remake_saves_each_row_and_goes_on_after_an_interrupt(tmp_path, monkeypatch):
    calls = []

    def double(x, seed=0):
        calls.append(x)
        if calls == [1, 2, 3]:
            raise KeyboardInterrupt
        return {"y": 2.0 * x if x > 1 else np.nan}

    monkeypatch.setitem(_stored_settings.PLANS, "lanes", (double, lambda: ({"x": x} for x in (1, 2, 3))))
    arguments = [str(tmp_path / "new"), "--only", "lanes"]
    with pytest.raises(SystemExit, match="130"):
        remake.main(arguments)
    assert len(stored("lanes", tmp_path / "new")) == 2
    remake.main(arguments)
    table = stored("lanes", tmp_path / "new")
    assert calls == [1, 2, 3, 3]
    assert table.y.tolist() == pytest.approx([np.nan, 4, 6], nan_ok=True)
    assert table.seed.tolist() == [0, 0, 0]


def test_remake_leaves_a_file_that_it_cannot_read(tmp_path, capsys):
    (tmp_path / "lanes.jsonl").write_text("my notes")
    with pytest.raises(SystemExit, match="1"):
        remake.main([str(tmp_path), "--only", "lanes"])
    assert "not a table of results" in capsys.readouterr().err
    assert (tmp_path / "lanes.jsonl").read_text() == "my notes"


def test_a_lone_walker_leaves_when_the_closed_form_says():
    x, y = sfm.Simulation(sfm.scenes.room(1, door=15), sfm.Model([])).crowd.position[0]
    assert 1.5 < y < 13.5  # clear of the walls
    found = evacuate(2, people=1, leaving=1, door=15, dt=0.005)
    assert found["time"] == pytest.approx((15.5 - x) / 2 + 0.5, abs=0.05)


def test_a_blocked_door_gives_nan():
    found = evacuate(people=2, leaving=1, size=3, door=0.2, dt=0.01, patience=4)
    assert np.isnan(found["time"])
    assert found["exits"] == []


def test_a_leak_is_counted(monkeypatch):
    ghosts = sfm.Model([sfm.forces.Driving(), lambda state: 0 * state.crowd.position + (-10, 0)])
    monkeypatch.setattr(sfm.models, "helbing_2000", lambda **_: ghosts)
    assert evacuate(people=3, leaving=1, size=3, dt=0.01, patience=3)["leaks"] == 3


def test_the_protocol_samples_once_a_second_after_the_transient():
    """Without any pushes, everyone walks at their desired speed, and all of the corridor is measured."""
    scene, model = sfm.scenes.straight(measured=12), sfm.Model([sfm.forces.Driving()], dt=0.5)
    table = measure_diagram(scene, model, progress=False)
    assert table.samples.tolist() == 14 * [501]
    assert table.density.to_numpy() == pytest.approx(np.round(144 * np.arange(1, 15) / 14) / 36)
    crowd = sfm.Simulation(scene.replace(density=4), model).crowd
    assert table.speed.iloc[-1] == pytest.approx(crowd.desired_speed.mean())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stored("geometry"), "Did you mean 'geometries'"),
        (lambda: stored("lanes", "nowhere"), "remake"),
        (lambda: evacuate(people=100), "Lower `leaving`"),
        (lambda: evacuate(leaving=2.5), "whole number"),
        (lambda: measure_diagram(sfm.scenes.room(), sfm.models.trigo_2017()), "needs a region"),
        (lambda: measure_diagram(sfm.scenes.straight(), sfm.models.trigo_2017(), [1, 9]), "at most 6"),
        (lambda: measure_diagram(sfm.scenes.straight(), sfm.models.trigo_2017(), bin_width=-1), "bin_width"),
        (lambda: measure_diagram(sfm.scenes.straight(), sfm.models.trigo_2017(), durration=1), "'duration'"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(call, message):
    with pytest.raises(ValueError, match=message):
        call()
