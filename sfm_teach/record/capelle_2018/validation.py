"""Capelle 2018: convergence (3.1.3), the single file (4.1), lanes (4.2) and better clusters (5.4)."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes

from sfm_teach import Simulation, measure, models, scenes, theory
from sfm_teach.experiments._single_file import LENGTH, PEOPLE, error, ring_speeds
from sfm_teach.record._claim import Claim
from sfm_teach.trajectories import Trajectories

_ABOVE_ONE = (1, np.inf)


def convergence(full: bool, ax: Axes) -> Iterator[Claim]:
    """The sum of effects levels off.

    Counterflow in 50 m × 10 m at 0.3 /m² for 300 s, with five seeds (quick: three). The sum has settled when
    its mean over the next 10 s first comes within 20 % of its mean from 150 s on.
    """
    runs = [_counterflow(10, seed, 300) for seed in _seeds(full)]
    sums = [measure.sum_of_effects(run) for run in runs]
    for axis in "xy":
        ratio = [each[axis].loc[200:].mean() / each[axis].loc[100:200].mean() for each in sums]
        claim = f"The sum along {axis} is level after 100 s: its mean at 200–300 s, over that at 100–200 s"
        yield Claim("fig. 3.3", claim, 1, ratio, tolerance=0.2)
    settled = [_settling_time(run) for run in runs]
    reason = (
        "The thesis reads the time off one plot. Here most of the fall takes a few seconds, as those who "
        "start too close move apart. Why the thesis's took longer is not known."
    )
    yield Claim("3.1.3", "The sum settles after about", 100, settled, "s", 0.5, reason)
    kept = [len(_linked(run, 200) & _linked(run, 220)) / len(_linked(run, 200)) for run in runs]
    claim = "People then keep their relative places: share of the links at 200 s that hold at 220 s"
    reason = "Desired speeds differ, so people keep overtaking, and lanes break up and form again."
    yield Claim("3.1.3", claim, (0.5, 1), kept, reason=reason)
    for axis, color in zip("xy", ["C0", "C1"], strict=True):
        for seed, each in enumerate(sums):
            ax.plot(each[axis], color=color, linewidth=0.6, label=None if seed else f"along {axis}")
    ax.set(xlabel="time (s)", ylabel="sum of effects (m/s²)", ylim=(0, 200))
    ax.legend()


def single_file_validation(full: bool, ax: Axes) -> Iterator[Claim]:
    """The ring matches Seyfried's experiment in |v|, but people walk backwards.

    13, 19, 24, 31 and 34 people on 17.3 m, measured from 150 to 200 s with five seeds (quick: 20 to 40 s
    with three). The first four are nearest to the densities of Seyfried's runs. Where the thesis says that
    it agrees with him, his run mean stands as the paper's value.
    """
    counts, span, real = [*PEOPLE, 34], (150, 200) if full else (20, 40), theory.SEYFRIED_2005

    def speeds(**values: float) -> np.ndarray:
        """|v| and the signed speed, each by seed and head count."""
        found = [[ring_speeds(people, seed, *span, **values) for people in counts] for seed in _seeds(full)]
        return np.moveaxis(np.array(found), -1, 0)

    (size, signed), quick, slow = speeds(), speeds(reaction_time=0.5)[0], speeds(reaction_time=3)[0]
    mended = speeds(strength=2.1, reaction_time=0.7)[1]
    unhurried = "Seyfried's people were told not to hurry, and ours want 1.34 m/s."
    for i, (density, reason) in enumerate(zip(real.density, [unhurried, unhurried, ""], strict=False)):
        yield Claim(
            "fig. 4.2", f"Mean |v| near {density:.2f} /m", real.speed[i], size[:, i], "m/s", 0.2, reason
        )
    off = [error(each.mean(axis=0)[:4]) for each in (size, signed, mended)]
    reason = (
        "The push from ahead is twice that from behind, and at V⁰ = 21 the difference beats the driving "
        f"force. Equation 3.12 drops the sign. Against the four means, |v| is off by {off[0]:.2f} m/s RMS "
        f"and the signed speed by {off[1]:.2f}; with V⁰ = 2.1 and t_R = 0.7 s "
        f"the latter is off by {off[2]:.2f}."
    )
    flow = real.density[2] * real.speed[2]
    claim = f"Flow near {real.density[2]:.2f} /m"
    yield Claim("fig. 4.2", f"{claim}, from |v|", flow, size[:, 2] * counts[2] / LENGTH, "1/s", 0.2)
    yield Claim("fig. 4.2", f"{claim}, signed", flow, signed[:, 2] * counts[2] / LENGTH, "1/s", 0.2, reason)
    claim = "Above 1.5 /m the model is slower than Seyfried's people: mean |v| at 1.8 /m"
    yield Claim("4.1, 5.3.1", claim, (0, float(real.speed[3])), size[:, 3], "m/s")
    yield Claim("4.1", "The speed goes to zero: mean |v| at 2 /m", (0, 0.1), size[:, 4], "m/s")
    for name, faster, slower in [("0.5 s over 1.5 s", quick, size), ("1.5 s over 3 s", size, slow)]:
        claim = f"A longer reaction time is slower: mean |v| over all densities, t_R = {name}"
        yield Claim("fig. 4.3", claim, _ABOVE_ONE, faster.mean(axis=1) / slower.mean(axis=1))
    falls = [np.mean(np.diff(each.mean(axis=0)) < 0) for each in (quick, size, slow)]
    yield Claim(
        "fig. 4.3, 5.3.1", "For each t_R, |v| falls with density: share of steps", (1, 1), np.mean(falls)
    )

    curves = {"|v|": size, "signed": signed, "signed, V⁰ = 2.1 and t_R = 0.7 s": mended}
    for label, each in curves.items():
        ax.errorbar(np.divide(counts, LENGTH), each.mean(axis=0), each.std(axis=0, ddof=1), label=label)
    ax.errorbar(real.density, real.speed, real.spread, fmt="ks", label="Seyfried et al. 2005")
    ax.axhline(0, color="grey", linewidth=0.8)
    ax.set(xlabel="line density (1/m)", ylabel="speed (m/s)")
    ax.legend()


def lanes_against_width(full: bool, ax: Axes) -> Iterator[Claim]:
    """Pairs, clusters and lanes grow with the width, and so do those of a shuffled crowd.

    Counterflow in 50 m at 0.3 /m², counted in the middle 20 m. Widths from 2 to 20 m in steps of 2 m,
    150 to 300 s, five seeds (quick: steps of 6 m, 60 to 100 s, three seeds). Each seed gives one line.
    """
    widths, rows = list(range(2, 21, 2 if full else 6)), []
    for width in widths:
        for seed in _seeds(full):
            run, area = _steady(width, seed, full), _window(width)
            control = measure.shuffled(run, area, seed=seed)
            found = {
                "linked pairs": measure.linked_pairs(run, area),
                "clusters": measure.clusters(run, area),
                "lanes": measure.lanes(run, area),
                "shuffled lanes": measure.lanes(control, area),
                "shuffled pairs": measure.linked_pairs(control, area),
                "order": measure.lane_order(run, area) - measure.lane_order(control, area),
            }
            rows.append({"width": width, "seed": seed} | {name: s.mean() for name, s in found.items()})
    table = pd.DataFrame(rows).pivot(index="width", columns="seed")

    def straightness(name: str) -> float:
        return float(np.corrcoef(widths, table[name].mean(axis=1))[0, 1] ** 2)

    pairs, lanes = (np.polyfit(widths, table[name], 1) for name in ("linked pairs", "lanes"))
    reason = (
        "The cause is not known. Pairs grow as the square of the local density and so depend on how people "
        "bunch, and we do not have the thesis's code."
    )
    yield Claim("fig. 4.4", "Linked pairs per metre of width", 4.4, pairs[0], "1/m", 0.2, reason)
    claim = "Linked pairs at Y = 10 m, from the fitted line"
    yield Claim("fig. 4.4", claim, float(theory.capelle_pairs(10)), pairs.T @ (10, 1), "", 0.2, reason)
    yield Claim("4.2, 5.3.2", "Pairs grow in a straight line: r²", (0.9, 1), straightness("linked pairs"))
    caveat = "Helbing and Molnár define no lane. Ours are bands of one direction, smoothed over 0.35 m."
    yield Claim(
        "fig. 4.4", "Helbing and Molnár's lanes per metre of width", 0.36, lanes[0], "1/m", 0.2, caveat
    )
    claim = "Their lanes at Y = 10 m, from the fitted line"
    yield Claim("fig. 4.4", claim, float(theory.helbing_lanes(10)), lanes.T @ (10, 1), "", 0.2)
    yield Claim("4.2", "Lanes are not one body wide, at 2 per metre: the slope", (0, 1), lanes[0], "1/m")
    claim = "The straight line is not trivial: r² of the pairs in a shuffled crowd"
    reason = "A wider corridor holds more people, so a crowd with no order gives a straight line too."
    yield Claim("4.2", claim, (0, 0.9), straightness("shuffled pairs"), reason=reason)
    claim = "Lanes form: order above that of the shuffled crowd, mean over the widths"
    yield Claim("4.2", claim, (0.2, 1), table["order"].mean())

    for name in ("linked pairs", "clusters", "lanes", "shuffled lanes"):
        ax.errorbar(widths, table[name].mean(axis=1), table[name].std(axis=1), fmt="o", label=name)
    fine = np.linspace(2, 20)
    ax.plot(fine, theory.capelle_pairs(fine), "--", color="C0", linewidth=1, label="4.4·Y − 1.1")
    ax.plot(fine, theory.helbing_lanes(fine), "--", color="C2", linewidth=1, label="0.36·Y + 0.59")
    ax.set(xlabel="width Y (m)", ylabel="number in the window", yscale="log", xticks=widths)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def better_clusters(full: bool, ax: Axes) -> Iterator[Claim]:
    """The thesis's three proposals for its cluster analysis, tried out.

    Counterflow in 50 m × 10 m at 0.3 /m², counted in the middle 20 m from 150 to 300 s, with five seeds
    (quick: three). To try a direction other than x, the people in the window are turned through 45°.
    """
    area, windows, rows, by_window = _window(10), [5, 10, 15, 20, 30, 40], [], []
    turn = np.array([(1, 1), (-1, 1)]) / np.sqrt(2)
    for seed in _seeds(full):
        run = _steady(10, seed, full=True)
        by_window.append(measure.lanes_by_window(run, windows))
        run = run.where(measure.inside(run, area))
        turned = Trajectories(run.id, run.time, run.position @ turn, run.velocity @ turn, times=run.times)
        found = {
            "turned": measure.linked_pairs(turned),
            "aligned": measure.linked_pairs(run, aligned=True),
            "aligned, turned": measure.linked_pairs(turned, aligned=True),
            "uninterrupted": measure.linked_pairs(run, uninterrupted=True),
        }
        rows.append({name: series.mean() for name, series in found.items()} | dict(by_window[-1].loc[20]))
    mean = pd.DataFrame(rows)
    claim = "The five criteria suit flow along x only: pairs after turning, over those before"
    yield Claim("5.4", claim, (0, 0.5), mean["turned"] / mean["linked_pairs"])
    claim = "Aligned with the heading they suit any: pairs after turning, over those before"
    yield Claim("5.4", claim, 1, mean["aligned, turned"] / mean["aligned"], tolerance=0.01)
    claim = "The method links across interruptions: share of its pairs that are uninterrupted"
    caveat = (
        "As printed, anyone in the corridor would interrupt. We admit only those within criteria 1 and 2."
    )
    yield Claim("5.4", claim, (0, 0.9), mean["uninterrupted"] / mean["linked_pairs"], reason=caveat)
    excess = mean[["clusters", "linked_pairs"]].sub(mean["lanes"], axis=0).abs()
    claim = "Whole clusters are nearer the number of lanes: their distance from it, over that of the pairs"
    caveat = f"There are still {(mean['clusters'] / mean['lanes']).mean():.1f} clusters to a lane."
    yield Claim("5.4", claim, (0, 1), excess["clusters"] / excess["linked_pairs"], reason=caveat)

    claim = "Pairs are not proportional to every W_C: pairs per metre at 5 m, over that at 20 m"
    yield Claim("5.4", claim, (0, 0.8), [4 * t.linked_pairs[5] / t.linked_pairs[20] for t in by_window])
    growth = pd.DataFrame([table.loc[30] / table.loc[10] for table in by_window])
    claim = "A better definition depends less on W_C: growth of clusters from 10 to 30 m, over that of pairs"
    yield Claim("5.4", claim, (0, 0.9), growth["clusters"] / growth["linked_pairs"])
    for name in growth:
        relative = np.array([table[name] / table[name][20] for table in by_window])
        spread = relative.std(axis=0, ddof=1)
        ax.errorbar(windows, relative.mean(axis=0), spread, fmt="o-", label=name.replace("_", " "))
    ax.set(xlabel="window W_C (m)", ylabel="count, over that at 20 m")
    ax.legend()


def _seeds(full: bool) -> range:
    return range(5 if full else 3)


def _window(width: float) -> shapely.Polygon:
    return shapely.box(15, 0, 35, width)


def _steady(width: float, seed: int, full: bool) -> Trajectories:
    start, end = (150, 300) if full else (60, 100)
    return _counterflow(width, seed, end).between(start, end)


@lru_cache(maxsize=5)
def _counterflow(width: float, seed: int, duration: float) -> Trajectories:
    """Remembered, because two studies use the same runs of the 10 m corridor."""
    simulation = Simulation(scenes.counterflow(width=width), models.capelle_2018(), seed=seed)
    return simulation.run(duration, every=1, forces=True, progress=False)


def _settling_time(run: Trajectories) -> float:
    total = measure.sum_of_effects(run).sum(axis=1)
    level = total.loc[run.times[-1] / 2 :].mean()
    return float((total.rolling(10).mean().shift(-9) < 1.2 * level).idxmax())


def _linked(run: Trajectories, time: float) -> set[frozenset[int]]:
    now = run.at(time)
    found = measure.links(now)
    return set(map(frozenset, zip(now.id[found.follower], now.id[found.leader], strict=True)))
