"""Ctrl+C never turns half a run into a result, and what was finished is kept."""

import signal
import warnings
from contextlib import suppress

import joblib
import pytest

import sfm_teach as sfm
from sfm_teach.engine.recording import InterruptedWarning
from sfm_teach.exercises import check
from sfm_teach.experiments import _stored_settings, remake, stored


def walk(seconds=1, seed=0):
    """How long a run of so many seconds really lasted."""
    sim = sfm.Simulation(sfm.scenes.single_file(2), sfm.models.helbing_1995(), dt=0.1)
    return float(sim.run(seconds).times[-1])


def silenced(seconds):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return walk(seconds)


def forgiving(seconds):
    with suppress(BaseException):
        return walk(seconds)
    return -1


def failing_on_half_a_run(seconds):
    assert silenced(seconds) == seconds
    return seconds


def nested(seconds):
    return sfm.sweep(walk, {"seconds": seconds}, 1).value.sum()


@pytest.mark.parametrize("function", [walk, silenced, forgiving, failing_on_half_a_run, nested])
def test_a_sweep_stops_whatever_its_function_makes_of_the_interrupt(function, ctrl_c):
    ctrl_c(lambda sim: sim.time > 1.5)
    with pytest.warns(InterruptedWarning, match="after 1 of 3 runs"):
        table = sfm.sweep(function, {"seconds": [1, 2, 1]}, None)
    assert table.value.tolist() == [1]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("backend", ["loky", "threading"])
def test_a_run_that_is_cut_off_in_a_worker_is_not_a_row(backend):
    def cut_off(seed):
        def finger(state):
            if state.time > 0.5:
                raise KeyboardInterrupt
            return 0 * state.crowd.position

        return sfm.Simulation(sfm.scenes.single_file(2), sfm.Model([finger], dt=0.1)).run(1).times[-1]

    with joblib.parallel_config(backend=backend), pytest.warns(InterruptedWarning, match="after 0 of 2"):
        assert sfm.sweep(cut_off, {}, 2, n_jobs=2).empty


@pytest.mark.parametrize(
    "experiment",
    [
        lambda: sfm.experiments.score_apero(guests=6),
        lambda: sfm.experiments.stand_in("corridor_sparse"),
        lambda: sfm.experiments.evacuate(people=2, leaving=2, dt=0.01),
        lambda: sfm.experiments.measure_queue(sfm.scenes.red_light(30, 60), sfm.models.kretz_2018()),
        lambda: check("6.4", {"strength": 1.2345}),
    ],
)
def test_an_experiment_with_one_result_gives_none(experiment, ctrl_c):
    ctrl_c(lambda sim: sim.time > 0.5)
    with pytest.raises(KeyboardInterrupt):
        experiment()


def diagram(*more_forces):
    """36 m², all of it measured, and nothing that pushes."""
    scene, model = sfm.scenes.straight(measured=12), sfm.Model([sfm.forces.Driving(), *more_forces], dt=0.5)
    return sfm.experiments.measure_diagram(scene, model, [0.5, 1, 2], transient=0, duration=30)


@pytest.mark.parametrize(("people", "finished"), [(18, []), (72, [0.5, 1])])
def test_a_diagram_keeps_its_finished_densities(people, finished, ctrl_c):
    ctrl_c(lambda sim: len(sim.crowd) == people and sim.time > 20)
    with pytest.warns(InterruptedWarning, match=f"after {len(finished)} of 3 densities"):
        table = diagram()
    assert table.density.tolist() == pytest.approx(finished)
    assert table.samples.tolist() == [31] * len(finished)


def test_a_diagram_keeps_them_after_an_error_too():
    def faulty(state):
        return 0 * state.crowd.position * (1 // (len(state.crowd) < 72 or state.time < 20))

    with pytest.raises(ZeroDivisionError) as caught:
        diagram(faulty)
    assert caught.value.finished.density.tolist() == pytest.approx([0.5, 1])


def test_a_calibration_keeps_its_finished_rounds(ctrl_c):
    runs = []

    def in_the_second_round(sim):
        runs.extend([sim] * (sim not in runs))
        return len(runs) == 2

    ctrl_c(in_the_second_round)
    scene, model = sfm.scenes.red_light(30, 30), sfm.models.kretz_2018(dt=0.05)
    with pytest.warns(InterruptedWarning, match="after 1 of at most 8 rounds"):
        rounds = sfm.experiments.refine_calibration(scene, model, 0.8, 2.0, tolerance=1e-9)
    assert rounds.matches.tolist() == [False]


def test_remake_saves_no_row_of_a_run_that_was_cut_off(ctrl_c, tmp_path, monkeypatch, capsys):
    plan = (lambda seconds: {"lasted": walk(seconds)}, lambda: ({"seconds": s} for s in (1, 2)))
    monkeypatch.setitem(_stored_settings.PLANS, "lanes", plan)
    ctrl_c(lambda sim: sim.time > 1.5)
    with pytest.raises(SystemExit, match="130"):
        remake.main([str(tmp_path), "--only", "lanes"])
    assert "Stopped" in capsys.readouterr().err
    assert stored("lanes", tmp_path).lasted.tolist() == [1]
    remake.main([str(tmp_path), "--only", "lanes"])
    assert stored("lanes", tmp_path).lasted.tolist() == [1, 2]
