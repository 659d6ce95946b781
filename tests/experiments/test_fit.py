"""Fitting, on models whose best values are known in closed form."""

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach.cli import main
from sfm_teach.engine.recording import InterruptedWarning

FILES = ["single file 0.81", "single file 1.63"]
DENSITY, REAL = np.array([0.81, 1.63]), np.array([1.053, 0.229])


def by_density(state, top=1.0, slope=0.1, wobbly=False):
    """v = top − slope · density."""
    return (top - slope * len(state.crowd) / state.scene.period[0]) * state.direction


MODEL = sfm.Model([by_density], dt=0.5, inertia=False)


def test_two_parameters_go_through_two_figures():
    best = sfm.fit(MODEL, {"top": (0.5, 3), "slope": (0, 2)}, FILES, seeds=1)
    slope, top = np.polyfit(DENSITY, REAL, 1)
    assert best.values == pytest.approx({"top": top, "slope": -slope}, abs=1e-3)
    assert best.model.parameters["top"] == best.values["top"]
    assert best.card.error.abs().max() < 1e-3
    assert best.tried.iloc[0].tolist() == pytest.approx(
        [1, 0.1, np.sqrt(np.mean(((1 - 0.1 * DENSITY) / REAL - 1) ** 2))]
    )


def test_one_speed_for_two_figures_is_the_least_squares_compromise_within_its_range():
    flat = MODEL.replace(slope=0)
    compromise = np.sum(1 / REAL) / np.sum(1 / REAL**2)
    assert sfm.fit(flat, "top", FILES, seeds=1).values["top"] == pytest.approx(compromise, abs=1e-3)
    assert sfm.fit(flat, {"top": (0.5, 0.9)}, FILES, seeds=1).values["top"] == pytest.approx(0.5)


def test_walking_through_people_adds_to_the_misfit():
    model = MODEL.replace(top=1.008, slope=0)
    tried = sfm.fit(model, "top", "two ways 1.00", seeds=1, rounds=1).tried
    assert tried.misfit.iloc[0] == pytest.approx(1 - np.exp(-0.5 * np.pi * 0.25**2) - 0.05, abs=0.025)


def test_an_interrupt_returns_the_best_so_far():
    def tiring(state, top=1.0):
        if top < 0.9:
            raise KeyboardInterrupt
        return top * state.direction

    with pytest.warns(InterruptedWarning, match="after 2 scorecards"):
        best = sfm.fit(sfm.Model([tiring], dt=0.5, inertia=False), "top", FILES, seeds=1)
    assert best.values == {"top": 1}


def test_a_model_that_always_diverges_is_reported():
    with pytest.warns(UserWarning, match="diverges even with the best"):
        sfm.fit(sfm.models.helbing_2000(dt=0.3), "falloff", "one way 2.52", seeds=1, rounds=1)


@pytest.mark.parametrize(
    ("parameters", "more", "message"),
    [
        ("slop", {}, "Did you mean 'slope'"),
        ([], {}, "at least one parameter"),
        ("wobbly", {}, "a switch"),
        ({"top": 1}, {}, r"as \(low, high\)"),
        ({"top": (2, 1)}, {}, r"as \(low, high\)"),
        ("top", {"rounds": 0.5}, "whole number"),
    ],
)
def test_bad_input_is_explained(parameters, more, message):
    with pytest.raises(ValueError, match=message):
        sfm.fit(MODEL, parameters, FILES, **more)


def test_the_command_fits_to_the_fitted_figures_only(shared_data, monkeypatch, capsys):
    seen = []

    def pretend(model, figure, seed):
        """As if only the time gap mattered, and should be 0.9 s."""
        seen.append((figure, seed))
        value = sfm.theory.REAL_FIGURES[figure].real * 0.9 / model.parameters["time_gap"]
        return {"value": value, "frozen": 0, "close": 0, "wall_crossings": 0}

    monkeypatch.setenv("SFM_TEACH_DATA", str(shared_data))
    monkeypatch.setattr("sfm_teach.experiments._scorecard.trial", pretend)
    monkeypatch.setattr("sfm_teach.experiments._scorecard.cpu_count", lambda: 1)
    assert main(["fit"]) == 0
    row = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("time_gap"))
    assert float(row.split()[2]) == pytest.approx(0.9, abs=0.01)
    fitting, judging = seen[:-45], seen[-45:]
    assert not any(sfm.theory.REAL_FIGURES[figure].left_out for figure, _ in fitting)
    assert not {seed for _, seed in fitting} & {seed for _, seed in judging}
