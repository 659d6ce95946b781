"""Honest error bars for a time series, whose samples are not independent."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sfm_teach._checks import positive
from sfm_teach._clock import frame_steps
from sfm_teach.engine.vectors import Numbers


class Average(NamedTuple):
    """A mean over time, with its standard error."""

    mean: float
    error: float
    correlation_time: float  # s: samples twice this far apart are as good as independent
    independent_samples: float

    def __str__(self) -> str:
        decimals = max(0, 1 - int(np.floor(np.log10(self.error)))) if self.error > 1e-9 else 3
        return f"{self.mean:.{decimals}f} ± {self.error:.{decimals}f}"


def autocorrelation(series: Any, max_lag: float | None = None) -> pd.Series:
    """How much a series resembles itself a lag later: 1 at first, 0 once it has forgotten (Trigo, eq. 15).

    Lags are in the unit of the index, up to `max_lag` or half the series. NaN values are left out.
    """
    values, interval = _evenly_spaced(series)
    lags = len(values) // 2 if max_lag is None else int(positive("max_lag", max_lag) / interval + 1e-4)
    products, pairs = _lagged_products(values)
    with np.errstate(invalid="ignore", divide="ignore"):
        covariance = np.where(pairs > 0, products / pairs, np.nan)[: lags + 1]
        correlation = covariance / covariance[:1]
    lag = pd.Index(np.round(interval * np.arange(len(correlation)), 9), name="lag")
    return pd.Series(correlation, lag, name="autocorrelation")


def average(series: Any) -> Average:
    """The mean of a steady series, and a standard error that allows for its autocorrelation.

    A series of length T and correlation time t holds about T / 2t independent samples. t is the area under
    the autocorrelation, up to where that first falls to zero. With fewer than about ten independent
    samples the error is itself too small: run for longer, or compare seeds.
    """
    values, interval = _evenly_spaced(series)
    valid = values[~np.isnan(values)]
    if len(valid) < 2:
        return Average(float(valid[0]) if len(valid) else np.nan, np.nan, np.nan, float(len(valid)))
    products, pairs = _lagged_products(values)
    if not products[0]:
        return Average(float(valid.mean()), 0.0, interval / 2, float(len(valid)))
    later = (products / products[0])[1:][pairs[1:] > 0]
    alike = 1 + 2 * later[: np.argmax(np.append(later, 0) <= 0)].sum()  # samples that are worth only one
    independent = len(valid) / alike
    error = valid.std() / np.sqrt(independent - 1)
    return Average(float(valid.mean()), float(error), float(alike * interval / 2), float(independent))


def settling_time(series: Any) -> float:
    """When the start of a run is over: the cut that leaves the rest with the smallest standard error.

    This is White's marginal standard error rule. NaN if the best cut lies beyond half way, which says that
    the series is still drifting.
    """
    series = _as_series(series).dropna()
    if len(series) < 10:
        return np.nan
    backwards = series.to_numpy()[::-1] - series.iloc[-1]
    kept = np.arange(1, len(series) + 1)
    variance = np.cumsum(backwards**2) / kept - (np.cumsum(backwards) / kept) ** 2
    # The very end always looks calm, so the last fifth is never cut.
    cut = np.argmin((variance / kept)[::-1][: -(len(series) // 5)])
    return float(series.index[cut]) if cut <= len(series) / 2 else np.nan


def _lagged_products(values: Numbers) -> tuple[Numbers, Numbers]:
    """For each lag, the sum of the products of deviations from the mean, and the number of its terms."""
    valid = ~np.isnan(values)
    deviation = np.zeros(len(values))
    if valid.any() and np.ptp(values[valid]) > 1e-12 * np.abs(values[valid]).max():
        deviation[valid] = values[valid] - values[valid].mean()
    spectra = np.fft.rfft([deviation, valid], 2 * len(values) + 2)
    products, pairs = np.fft.irfft(np.abs(spectra) ** 2)[:, : len(values)]
    return products, np.rint(pairs)


def _evenly_spaced(series: Any) -> tuple[Numbers, float]:
    """The values, with NaN for any frames that are missing, and the time from one to the next."""
    series = _as_series(series)
    if len(series) < 2:
        return series.to_numpy(), 1.0
    times = series.index.to_numpy(dtype=float)
    interval, slots = frame_steps(times)
    late = np.abs(np.diff(times) - slots * interval).max()
    rounded = len(times) >= 20 and late <= max(0.45 * interval, min(0.01, 0.9 * interval))  # as to 0.01 s
    if (late > 0.1 * interval and not rounded) or slots.sum() > 10_000_000 + 100 * len(series):
        raise ValueError("The series is not evenly spaced in time. Interpolate it to even times first.")
    values = np.full(int(slots.sum()) + 1, np.nan)
    values[np.append(0, np.cumsum(slots)).astype(int)] = series
    return values, float(np.ptp(times) / slots.sum())


def _as_series(series: Any) -> pd.Series:
    try:
        series = pd.Series(series, dtype=float)
        increasing = (np.diff(series.index.to_numpy(dtype=float)) > 0).all()
    except (TypeError, ValueError):
        raise ValueError("Give one number per time, such as sfm.measure.speed(run).") from None
    if not increasing or np.isinf(series).any():
        raise ValueError(
            "The series must be finite or NaN, and its times must increase. Give one run at a time."
        )
    return series
