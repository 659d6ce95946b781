"""A slip of scale is refused before anything runs."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach import experiments, models, scenes
from sfm_teach.experiments import _limits


class Started(Exception):
    pass


def start(**_):
    raise Started


@pytest.mark.parametrize(
    ("grid", "seeds", "message"),
    [
        ({"a": range(10**4), "b": range(10**3)}, 1, "10,000 values of 'a' × 1,000 values of 'b'"),
        (dict.fromkeys("abcdefghijklmnopqrstuvwxyz", range(10)), None, "10,000,000 runs"),
        ({"a": range(10**7)}, 1, "too many values in the grid's 'a'"),
        ({"a": range(10**30)}, 1, "too many"),
        ({"a": np.broadcast_to(1.0, 10**9)}, 1, "too many"),
        ({"a": itertools.count()}, 1, "generator"),
        (({"a": a} for a in itertools.count()), 1, "generator"),
        ([{"a": 1}] * 1_000_001, None, "too many values in the grid"),
        ({}, 10**7, "too many values in seeds"),
        ({}, 10**30, "too many values in seeds"),
        ({}, range(10**7), "too many values in seeds"),
        ({}, itertools.count(), "generator"),
        ({"a": range(1000)}, 1001, "1,000 settings with 1,001 seeds each make 1,001,000 runs"),
    ],
)
def test_too_large_a_sweep(grid, seeds, message):
    with pytest.raises(ValueError, match=message):
        sfm.sweep(start, grid, seeds)


def test_a_generator_of_large_values_is_refused_early():
    megabyte = np.zeros(125_000)
    with pytest.raises(ValueError, match="not ended after 500[.]"):
        sfm.sweep(start, ({"a": megabyte} for _ in range(10**7)))


def test_a_slow_generator_is_refused_early_unless_it_is_short(monkeypatch):
    monkeypatch.setattr(_limits, "time", SimpleNamespace(monotonic=itertools.count(step=10).__next__))
    with pytest.raises(ValueError, match="not ended after 1,001[.]"):
        sfm.sweep(start, {"a": iter(range(10**7))})
    with pytest.raises(Started):
        sfm.sweep(start, {"a": iter(range(1000))})


def test_a_sweep_at_the_limit_starts():
    with pytest.raises(Started):
        sfm.sweep(start, {"a": range(1000), "b": iter(range(100))}, 10)


def test_generators_below_the_limit_give_every_row():
    table = sfm.sweep(lambda a, seed: 10 * a + seed, ({"a": a} for a in (1, 2)), iter([3, 4]))
    assert table.value.tolist() == [13, 14, 23, 24]


def diagram(*densities, dt=0.001, **more):
    return experiments.measure_diagram(scenes.straight(), models.trigo_2017(dt=dt), *densities, **more)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sfm.sweep(start, {}, n_jobs=10**5), "n_jobs"),
        (lambda: experiments.evacuate(dt=1e-9), "dt"),
        (lambda: experiments.evacuate(size=1500, door=100), "in metres"),
        (lambda: experiments.evacuate(patience=1e9), "patience"),
        (lambda: experiments.score_apero(patience=1e9), "patience"),
        (lambda: experiments.score_apero(model=models.apero_2017(dt=1e-9)), "dt"),
        (lambda: experiments.measure_queue(scenes.red_light(30, 1e9), models.kretz_2018()), "red"),
        (lambda: experiments.measure_queue(scenes.red_light(30, 0), models.kretz_2018(dt=1e-9)), "dt"),
        (
            lambda: experiments.refine_calibration(
                scenes.red_light(30), models.kretz_2018(), 0.8, 2, rounds=10**7
            ),
            "rounds",
        ),
        (lambda: diagram(range(10**10)), "too many values in densities"),
        (lambda: diagram(itertools.repeat(1.0)), "too many values in densities"),
        (lambda: diagram(np.ones((100, 100))), "1,000 densities"),
        (lambda: diagram([]), "1,000 densities"),
        (lambda: diagram(dt=1e-9), "dt"),
        (lambda: diagram(duration=500_000), "duration"),
        (lambda: diagram(transient=10_000), "transient"),
        (lambda: diagram(every=0.01), "lengthen `every`"),
    ],
)
def test_too_large_an_experiment(call, message, monkeypatch):
    monkeypatch.setattr(sfm.Simulation, "step", lambda _: start())
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "geometry", ["straight", "funnel", "rectangle", "racetrack", "circle", "bidirectional", "intersection"]
)
def test_the_thesis_protocol_is_within_the_limits(geometry, monkeypatch):
    monkeypatch.setattr(sfm.Simulation, "step", lambda _: start())
    with pytest.raises(Started):
        experiments.measure_diagram(getattr(scenes, geometry)(), models.trigo_2017())
