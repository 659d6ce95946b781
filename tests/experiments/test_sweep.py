import os
import signal
import subprocess
import sys
import textwrap

import joblib
import numpy as np
import pandas as pd
import pytest

import sfm_teach as sfm
from sfm_teach.engine.recording import InterruptedWarning

GRID = {"people": [5, 12], "dt": [0.1, 1.5]}  # 1.5 s is beyond the stability limit 2τ = 1 s


def notebook_function():
    """A function that, like one typed into a notebook, no worker can import."""
    namespace = {"__name__": "__main__", "sfm": sfm}
    source = """
    def ring(people, dt, seed):
        model = sfm.models.helbing_1995(noise=0.2).without("speed_limit")
        run = sfm.Simulation(sfm.scenes.single_file(people), model, dt, seed).run(100 * dt)
        return {"speed": run.velocity[:, 0].mean(), "rows": len(run)}
    """
    exec(textwrap.dedent(source), namespace)
    return namespace["ring"]


@pytest.fixture(scope="module")
def alone():
    return sfm.sweep(notebook_function(), GRID, seeds=2)


def test_one_row_per_setting_and_seed_in_grid_order():
    table = sfm.sweep(lambda a, b, seed: 100 * a + 10 * b + seed, {"a": [1, 2], "b": range(3, 5)}, [7, 5])
    assert list(table.columns) == ["a", "b", "seed", "value", "diverged", "reason"]
    assert table.value.tolist() == [137, 135, 147, 145, 237, 235, 247, 245]


def test_a_list_of_settings_fixed_values_and_no_seed():
    assert sfm.sweep(lambda a, b=10: a + b, [{"a": 1}, {"a": 2, "b": 3}], None).value.tolist() == [11, 5]
    assert sfm.sweep(lambda a, word: a * word, {"a": [1, 2], "word": "ab"}, None).value.tolist() == [
        "ab",
        "abab",
    ]
    assert sfm.sweep(lambda seed: seed, {}, 2).value.tolist() == [0, 1]


def test_tables_and_time_series_become_rows():
    table = sfm.sweep(lambda a: pd.DataFrame({"x": [a, 2 * a]}), {"a": [1, 5]}, None)
    assert table[["a", "x"]].to_numpy().tolist() == [[1, 1], [1, 2], [5, 5], [5, 10]]
    series = pd.Series([3.0, 4.0], pd.Index([0.0, 0.1], name="time"), name="speed")
    assert sfm.sweep(lambda a: a * series, {"a": [2]}, None)[["time", "speed"]].to_numpy().tolist() == [
        [0, 6],
        [0.1, 8],
    ]


def test_a_diverged_run_is_a_marked_row(alone):
    assert alone.diverged.tolist() == (alone.dt > 1).tolist()
    assert alone.speed.isna().tolist() == alone.diverged.tolist()
    assert alone.reason[alone.diverged].str.contains("diverged at t =").all()
    assert alone.speed.dropna().nunique() == 4


@pytest.mark.parametrize("backend", ["loky", "threading"])
def test_results_do_not_depend_on_the_workers(alone, backend):
    with joblib.parallel_config(backend=backend):
        pd.testing.assert_frame_equal(
            sfm.sweep(notebook_function(), GRID, 2, n_jobs=2), alone, check_exact=True
        )


def test_the_same_sweep_on_a_dask_cluster(alone):
    distributed = pytest.importorskip("distributed")
    where = {"host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **where
        ) as cluster,
        distributed.Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        table = sfm.sweep(notebook_function(), GRID, 2)
        processes = sfm.sweep(lambda seed: os.getpid(), {}, 2).value
    pd.testing.assert_frame_equal(table, alone, check_exact=True)
    assert os.getpid() not in processes.tolist()


def test_a_function_that_changes_its_argument_does_not_change_the_next_call():
    def greedy(bag, seed):
        bag.append(seed)
        return len(bag)

    assert sfm.sweep(greedy, {"bag": [[]]}, 3).value.tolist() == [1, 1, 1]


def test_a_run_cut_short_by_an_interrupt_is_not_a_row():
    def walk(stop, seed):
        def finger(state):
            if state.time > stop:
                raise KeyboardInterrupt
            return np.zeros_like(state.crowd.position)

        return sfm.Simulation(sfm.scenes.single_file(2), sfm.Model([finger], dt=0.1)).run(1).times[-1]

    with pytest.warns(InterruptedWarning, match="after 2 of 6 runs"):
        table = sfm.sweep(walk, {"stop": [9, 0.5, 9]}, 2)
    assert table.value.tolist() == [1, 1]


@pytest.mark.skipif(sys.platform == "win32", reason="interrupts a process group, as Jupyter does on POSIX")
def test_a_real_interrupt_keeps_what_two_workers_had_finished():
    script = """
    import signal, time, sfm_teach as sfm
    signal.signal(signal.SIGINT, signal.default_int_handler)
    def walk(duration, seed):
        if duration > 1:
            time.sleep(1)
            print("walking", flush=True)
        sim = sfm.Simulation(sfm.scenes.single_file(2), sfm.models.helbing_1995())
        return sim.run(duration, every=1, progress=False).times[-1]
    print(sfm.sweep(walk, {"duration": [1, 1e5]}, 2, n_jobs=2, progress=False).value.tolist())
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as child:
        assert [child.stdout.readline() for _ in range(2)] == ["walking\n"] * 2
        os.killpg(child.pid, signal.SIGINT)
        output, errors = child.communicate(timeout=60)
    assert output.strip() == "[1.0, 1.0]"
    assert "Interrupted after 2 of 4 runs" in errors


def test_an_error_says_where_and_keeps_the_finished_rows():
    with pytest.raises(ZeroDivisionError, match="at a=0") as caught:
        sfm.sweep(lambda a: 1 / a, {"a": [2, 0]}, None)
    assert caught.value.finished.value.tolist() == [0.5]


@pytest.mark.parametrize(
    ("function", "grid", "seeds", "message"),
    [
        (lambda width, seed: 1, {"widht": [1]}, 1, "Did you mean 'width'"),
        (lambda width: 1, {"width": [1]}, 1, "seeds=None"),
        (lambda width, length, seed: 1, {"width": [1]}, 1, "length"),
        (lambda width, seed: None, {"width": [1]}, 1, "`return` missing"),
        (lambda width, seed: {"width": 2}, {"width": [1]}, 1, "measured_width"),
        (lambda width, seed: 1, {"width": []}, 1, "no values"),
        (lambda width, seed: 1, [1, 2], 1, "name its values"),
        (lambda seed: 1, {"seed": [1]}, 1, "seeds="),
        (lambda seed: 1, {}, 0, "count"),
        (lambda seed: 1, {}, [0.5], "whole numbers"),
        (lambda seed: 1, {}, [1, 1], "repeat"),
        (3.0, {}, 1, "without brackets"),
    ],
)
def test_bad_input(function, grid, seeds, message):
    with pytest.raises(ValueError, match=message):
        sfm.sweep(function, grid, seeds)
