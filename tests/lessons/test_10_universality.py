"""What lesson 10 says, asserted on its own cells and on the stored runs that it shows."""

import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check
from sfm_teach.experiments import stored

ONE_WAY = ["straight", "funnel", "rectangle", "racetrack", "circle"]


@pytest.fixture(scope="module")
def runs():
    return stored("geometries")


@pytest.fixture(scope="module")
def speed(runs):
    return runs[runs.purpose == "chart"].pivot(
        index=["variant", "filled"], columns="geometry", values="speed"
    )


@pytest.mark.parametrize(
    ("variant", "density", "low", "high"),
    [
        ("asfm", 1.5, 0.4, 1),
        ("asfm", 2, 0, 0.1),
        ("msfm", 2.5, 0.5, 1.2),
        ("msfm", 3, 0, 0.2),
        ("sfm", 3, 1, 1.4),
    ],
)
def test_where_each_model_stops_in_the_corridor(speed, variant, density, low, high):
    sim = sfm.Simulation(sfm.scenes.straight(density), sfm.models.trigo_2017(variant), dt=0.005, seed=5)
    assert low <= sfm.measure.signed_speed(sim.run(10).between(7, 10)).mean() < high
    assert low <= speed.straight[variant, density] < high


def test_every_model_fills_every_floor_without_leaks(runs, speed):
    assert speed.xs(4.0, level="filled").count().tolist() == 7 * [4]
    assert runs.leaks.sum() == 0


def test_the_floor_sets_the_speed_and_the_model_the_stop(speed):
    for variant in ("sfm", "asfm", "msfm", "csfm"):
        at_one_density = speed.loc[variant, 1.5]
        assert at_one_density.max() - at_one_density.min() > 0.5
    for variant, moving, stopped in [("asfm", 1, 2), ("msfm", 2, 3), ("sfm", 3, 4), ("csfm", 3, 4)]:
        assert speed.loc[variant, moving][ONE_WAY].min() > 0.3
        assert speed.loc[variant, stopped][ONE_WAY].max() < 0.2


def test_the_throat_is_faster_than_anyone_wants(speed):
    assert speed.funnel["sfm"].max() > 1.5


def test_the_longer_steps_change_little(runs):
    table = run(cell_with("10", "repeats ="), {"stored": runs, "chart": runs[runs.purpose == "chart"]})
    one_way, crossing = table[table.geometry.isin(ONE_WAY)], table[table.geometry == "intersection"]
    assert len(one_way) >= 5
    assert one_way.overall.tolist() == pytest.approx(one_way["overall at 1 ms"].tolist(), rel=0.1)
    seeds = runs[runs.purpose == "seeds"].overall
    assert seeds.min() < crossing["overall at 1 ms"].item() < seeds.max()


def test_the_naive_error_is_too_small():
    lesson = solved("10")
    for text in ("141 / 80", "as if independent"):
        run(cell_with("10", text), lesson)
    assert lesson["mean"].error > 2 * lesson["steady"].sem()
    assert 0.3 < lesson["mean"].correlation_time < 3


def test_the_live_curve_starts_well_and_stops_too_soon():
    lesson = solved("10")
    run(cell_with("10", "live ="), lesson)
    first, last = lesson["live"].iloc[0], lesson["live"].iloc[-1]
    assert first.speed == pytest.approx(sfm.theory.weidmann_speed(first.density), abs=0.15)
    assert last.speed < 0.1 < 0.5 < sfm.theory.weidmann_speed(last.density)


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("10.1", "prediction", '"d"', '"a"', "corner"),
        ("10.2", "must_stop", "me + size * direction", "me", "centred on the person"),
        ("10.2", "must_stop", "me + size", "me - size", "behind"),
        ("10.2", "must_stop", "< size + radius", "< size", "body counts"),
        ("10.2", "must_stop", "factor * radius", "factor", "not a length"),
        ("10.2", "must_stop", "< size + radius", "> size + radius", "who may walk"),
        ("10.2", "must_stop", "factor * radius", "0.7 * radius", "usual sizes only"),
        ("10.3", "autocorrelation", "v - v.mean()", "v", "Subtract the mean"),
        ("10.3", "autocorrelation", " / v.var()", "", "lag of 0"),
        ("10.3", "autocorrelation", "v.var()", "v.std()", "not by s"),
        (
            "10.3",
            "autocorrelation",
            "np.mean(off[:-lag] * off[lag:])",
            "off[:-lag] @ off[lag:] / len(v)",
            "n − j",
        ),
        ("10.3", "autocorrelation", "np.mean(", "np.sum(", "not their sum"),
        ("10.4", "impatient_speed", "usual, 0, 1)", "usual, None, 1)", "at 0 too"),
        ("10.4", "impatient_speed", "usual, 0, 1)", "usual, 0, None)", "at 1 too"),
        ("10.4", "impatient_speed", "usual, 0, 1)", "usual, -9, 9)", "Clip it"),
        ("10.4", "impatient_speed", "1 - recent", "recent", "all goes well"),
    ],
)
def test_a_usual_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("10", right, slip)[name])
    assert not verdict
    assert hint in verdict.message
