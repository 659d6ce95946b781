import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from sfm_teach import measure


def memory(seed, samples=4000, keep=0.9):
    """An AR(1) process at 10 Hz, with variance 1 and autocorrelation keep ** lag."""
    noise = np.random.default_rng(seed).standard_normal(samples + 200)
    return pd.Series(lfilter([np.sqrt(1 - keep**2)], [1, -keep], noise)[200:], np.arange(samples) / 10)


def test_autocorrelation_is_trigos_equation_15():
    series = memory(0, 60)
    v = series.to_numpy() - series.mean()
    expected = [sum(v[t] * v[t + k] for t in range(60 - k)) / ((60 - k) * v.var()) for k in range(21)]
    found = measure.autocorrelation(series, max_lag=2)
    assert found.to_numpy() == pytest.approx(expected)
    assert found.index[-1] == 2


def test_gaps_do_not_shift_the_lags():
    series = memory(1, 40_000)
    kept = np.random.default_rng(0).random(len(series)) < 0.7
    for holed in (series.where(kept), series[kept]):
        assert measure.autocorrelation(holed, 2)[1.0] == pytest.approx(0.9**10, abs=0.04)


@pytest.mark.parametrize("keep", [0, 0.9])
def test_the_error_is_the_true_scatter_of_the_mean(keep):
    found = pd.DataFrame(measure.average(memory(seed, keep=keep)) for seed in range(100))
    assert found.error.mean() == pytest.approx(np.sqrt((1 + keep) / (1 - keep) / 4000), rel=0.1)
    assert found.correlation_time.mean() == pytest.approx(0.05 * (1 + keep) / (1 - keep), rel=0.15)
    assert (found["mean"].abs() < 2 * found.error).mean() >= 0.9


def test_constant_short_and_empty_series():
    assert measure.average([0.1] * 50)[:2] == pytest.approx((0.1, 0))
    assert measure.autocorrelation([0.1] * 50).isna().all()
    assert measure.average([1, 3])[:2] == pytest.approx((2, 1))
    np.testing.assert_equal(measure.average([np.nan, 2])[:2], (2, np.nan))
    assert str(measure.average([])) == "nan ± nan"
    assert str(measure.Average(1.23456, 0.0123, 1, 10)) == "1.235 ± 0.012"


def test_settling_time_finds_the_end_of_a_transient_and_refuses_a_drift():
    noise = memory(2, keep=0.5)
    time = noise.index.to_numpy()
    assert 100 <= measure.settling_time(noise + 10 * (time < 100)) < 110
    assert measure.settling_time(noise) < 20
    assert np.isnan(measure.settling_time(noise + time / 10))


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (pd.Series([1, 2, 3, 4], [0, 1, 2, 3.5]), "evenly spaced"),
        (pd.Series([1, 2, 3], [0, 1, 0]), "one run at a time"),
        (pd.DataFrame({"x": [1, 2], "y": [1, 2]}), "one number per time"),
    ],
)
def test_bad_input(series, message):
    with pytest.raises(ValueError, match=message):
        measure.average(series)
