"""The scorecard: its real figures against the recordings, and its measures against closed forms."""

import json
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import sfm_teach as sfm
from sfm_teach.cli import main
from sfm_teach.experiments import rank, scorecard_scene, stored_scorecards
from sfm_teach.experiments._trials import close, fingerprint
from sfm_teach.theory import REAL_FIGURES

QUICK = {"seeds": 1, "n_jobs": 1}


def marching(speed):
    """Everyone walks at one speed, whatever is in the way."""

    def march(state):
        return speed * state.direction

    return sfm.Model([march], dt=0.1, inertia=False)


@pytest.fixture
def downloaded(shared_data, monkeypatch):
    monkeypatch.setenv("SFM_TEACH_DATA", str(shared_data))
    return shared_data


@pytest.mark.parametrize(
    ("name", "experiment", "axis", "seconds"),
    [
        ("single file 0.81", "single_file_14", 0, None),
        ("single file 1.15", "single_file_20", 0, None),
        ("single file 1.30", "single_file_24", 0, None),
        ("single file 1.63", "single_file_30", 0, None),
        ("one way 0.50", "corridor_sparse", 1, None),
        ("one way 1.14", "corridor_busy", 1, None),
        ("one way 2.06", "corridor_dense", 1, None),
        ("two ways 1.00", "counterflow", 0, None),
        ("replay", "counterflow", 0, (20, 60)),
    ],
)
def test_the_real_figures_are_those_of_the_recordings(name, experiment, axis, seconds, downloaded):
    whole, figure = sfm.data.load(experiment), REAL_FIGURES[name]
    run, area = whole.between(*seconds or whole.info["steady"]), whole.info["area"]
    way = np.sign(np.bincount(whole.id, whole.velocity[:, axis]))[run.id]
    inside = sfm.measure.inside(run, area)
    assert np.mean((way * run.velocity[:, axis])[inside]) == pytest.approx(figure.real, abs=6e-4)
    assert sfm.measure.density(run, area).mean() == pytest.approx(figure.density, abs=6e-3)
    assert close(run)[inside].mean() < 0.005

    file = sfm.data.catalogue().file[experiment]
    assert file.split("/")[1].removesuffix(".txt") in figure.source
    pedpy = json.loads((downloaded / "reference.json").read_text())["files"][file]["mean_speed_pooled"]
    assert figure.real == pytest.approx(pedpy, rel=0.025)  # PedPy's includes the sideways part


def test_the_figures_left_out_of_the_fit_stay_as_they_were_first_chosen():
    left_out = [name for name, figure in REAL_FIGURES.items() if figure.left_out]
    assert left_out == [
        "single file 1.30",
        "one way 0.50",
        "one way 2.06",
        "two ways 0.43",
        "bottleneck 1.00",
    ]


@pytest.mark.parametrize("name", [name for name in REAL_FIGURES if name[:3] in ("sin", "one", "two")])
def test_each_set_up_has_the_density_of_the_real_run(name):
    scene, figure = scorecard_scene(name), REAL_FIGURES[name]
    people = len(sfm.Simulation(scene, marching(1)).crowd)
    room = scene.period[0] * (np.ptp(scene.walls[..., 1]) if len(scene.walls) else 1)
    assert people / room == pytest.approx(figure.density, rel=0.005)


def test_marchers_score_their_own_speed_and_are_caught_walking_through_each_other():
    card = sfm.scorecard(marching(0.8), ["single file 1.15", "one way 1.14", "two ways 1.58"], 2, n_jobs=1)
    assert card.model.tolist() == pytest.approx([0.8] * 3)
    assert card.error.tolist() == pytest.approx([0.8 / 0.602 - 1, 0.8 / 1.195 - 1, 0.8 / 0.792 - 1])
    assert card.spread.max() < 1e-9
    assert card.fault.tolist() == ["", "", "too close"]
    assert card.close.iloc[2] == pytest.approx(1 - np.exp(-1.58 / 2 * np.pi * 0.25**2), abs=0.03)


def test_the_spread_is_over_seeds():
    free = sfm.Model([sfm.forces.Driving()], dt=0.1)
    card = sfm.scorecard(free, "single file 0.81", [4, 5, 6]).iloc[0]
    scene = scorecard_scene("single file 0.81")
    wishes = [sfm.Simulation(scene, free, seed=seed).crowd.desired_speed.mean() for seed in (4, 5, 6)]
    assert (card.model, card.spread, card.seeds) == pytest.approx(
        (np.mean(wishes), np.std(wishes, ddof=1), 3)
    )


def test_the_flow_is_per_metre_and_leaves_out_the_first_and_the_last_five():
    def one_by_one(state, velocity):
        """Person k is put on the middle line, and reaches the passage after 5 + k / 2 seconds."""
        place = np.outer(state.time + state.dt - 5 - state.crowd.id / 2, (1, 0))
        return (place - state.crowd.position) / state.dt

    model = sfm.Model([], [one_by_one], dt=0.1)
    card = sfm.scorecard(model, ["bottleneck 0.80", "bottleneck 1.20"], **QUICK)
    assert card.model.tolist() == pytest.approx([2 / 0.8, 2 / 1.2])


def test_standing_still_and_leaving_through_a_wall_are_faults():
    still = sfm.scorecard(marching(0), ["one way 0.50", "bottleneck 0.80"], **QUICK)
    assert (still.error.tolist(), still.frozen.tolist()) == ([-1, -1], [1, 1])
    assert set(still.fault) == {"freezes"}
    sideways = sfm.Model([lambda state: state.direction + (0, 0.1)], dt=0.1, inertia=False)
    card = sfm.scorecard(sideways, "one way 0.50", **QUICK).iloc[0]
    assert (card.wall_crossings, card.fault) == (18, "crosses walls")


def test_closeness_agrees_with_all_distances():
    position = np.random.default_rng(0).uniform(0, 3, (2, 40, 2))
    run = sfm.Trajectories(np.tile(np.arange(40), 2), np.repeat([0, 10], 40), position.reshape(-1, 2))
    nearest = [(squareform(pdist(frame)) + 9 * np.eye(40)).min(axis=1) for frame in position]
    assert close(run).tolist() == (np.concatenate(nearest) < 0.25).tolist()


def test_a_model_that_diverges_gets_that_as_its_result_and_ranks_last():
    wild = sfm.scorecard(sfm.models.helbing_2000(dt=0.3), "one way 2.52", **QUICK)
    assert (wild.fault.tolist(), wild.error.isna().all()) == (["diverges"], True)
    assert "diverged" in wild.reason.iloc[0]
    cheat, slow = (
        sfm.scorecard(marching(v), name, **QUICK) for v, name in [(1, "two ways 1.00"), (0.5, "one way 0.50")]
    )
    cards = {"wild": wild, "$cheat$": cheat, "slow": slow}
    assert list(rank(cards).index) == ["slow", "$cheat$", "wild"]
    assert rank(cards)["mean"].tolist() == pytest.approx([1 - 0.5 / 1.334, 1 - 1 / 1.008, np.inf])

    ax = sfm.plot.scorecard(cards)
    assert [text.get_text() for text in ax.get_legend().texts][::2][:2] == [
        "wild: diverges",
        "slow: 63 % off",
    ]
    assert ax.containers[-1][0].get_xdata() == pytest.approx([100 * (0.5 / 1.334 - 1)])
    assert sum(len(line.get_xdata()) for line in ax.lines if line.get_marker() == "x") == 2
    ax.figure.canvas.draw()
    plt.close(ax.figure)


def test_the_replay_is_scored_only_where_its_recording_is(downloaded, tmp_path, monkeypatch):
    def names():
        return list(sfm.scorecard(sfm.models.helbing_2000(relaxation_time=1e-4, dt=0.5), **QUICK).index)

    assert names() == list(REAL_FIGURES)
    monkeypatch.setenv("SFM_TEACH_DATA", str(tmp_path))
    assert names() == list(REAL_FIGURES)[:-1]
    with pytest.raises(FileNotFoundError, match="sfm-teach data"):
        sfm.scorecard(marching(1), "replay")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sfm.scorecard(sfm.models.time_gap), "with brackets"),
        (lambda: sfm.scorecard(marching(1), "singel file"), "Did you mean 'single file'"),
        (lambda: sfm.scorecard(marching(1), []), "at least one"),
        (lambda: sfm.scorecard(marching(1), seed=1), "Did you mean 'seeds'"),
        (lambda: sfm.scorecard(marching(1), seeds=0), "seeds must be"),
        (lambda: sfm.scorecard(sfm.models.time_gap(dt=1e-6)), "Lengthen dt"),
        (lambda: sfm.plot.scorecard(sfm.models.time_gap()), "table from sfm.scorecard"),
        (lambda: scorecard_scene("one way"), "no figure"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name", sfm.models.__all__)
def test_each_stored_scorecard_is_whole_and_is_of_the_present_model(name):
    stored, model = stored_scorecards()[name], getattr(sfm.models, name)()
    assert stored.real.to_dict() == {key: figure.real for key, figure in REAL_FIGURES.items()}
    for figure in ("single file 1.15", "one way 2.06", "two ways 1.58", "bottleneck 1.00"):
        assert fingerprint(model, figure) == pytest.approx(stored.fingerprint[figure], rel=1e-3)


def test_the_command_prints_and_saves_scorecards(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sfm_teach.cli._score.scorecard", partial(sfm.scorecard, figures="single file 1.15"))
    assert main(["score", "time_gap", "helbing_1995", "--seeds", "2", "--out", str(tmp_path / "a.csv")]) == 0
    assert capsys.readouterr().out.splitlines()[-2].startswith("time_gap")
    monkeypatch.setattr("sfm_teach.experiments._scorecard.STORED", tmp_path / "a.csv")
    assert [card.seeds.item() for card in stored_scorecards().values()] == [2, 2]
    assert main(["score", "timegap"]) == 1
    assert "Did you mean 'time_gap'" in capsys.readouterr().err
