"""Capelle 2018, sections 3.2.2 and 5.1: people who pass through people and walls, and the remedies."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sfm_teach import Simulation, forces, measure, models, scenes
from sfm_teach.engine.vectors import length
from sfm_teach.record._claim import Claim

_NONE, _SOME = (0, 0), (1, np.inf)


def pushed_over(full: bool, ax: Axes) -> Iterator[Claim]:
    """Two people push a third over a fourth.

    `scenes.pushed_over` for 6 s, with Helbing and Molnár's V⁰ = 2.1 m²/s². Pushes from behind count in full,
    as they do in the thesis's argument. The distance is from the person in between to the one who stands, and
    is negative once they are past.
    """
    least = {}
    points = models.capelle_2018(strength=2.1, rear_weight=1, walkover_prevention=False)
    for name, pushers, model in [
        ("alone", 0, points),
        ("pushed", 2, points),
        ("pushed, V⁰ = 21 m²/s²", 2, points.replace(strength=21)),
        ("pushed, with the rule", 2, points.replace(walkover_prevention=True)),
    ]:
        run = Simulation(scenes.pushed_over(pushers), model).run(6, progress=False)
        distance = -run.position[run.id == 0, 0]
        least[name] = distance.min()
        ax.plot(run.times, distance, label=name)
    alone, pushed, stronger, ruled = least.values()
    yield Claim("fig. 3.13", "Alone, the walker stops short: least distance", (0.25, np.inf), alone, "m")
    reason = f"With the thesis's own V⁰ = 21 m²/s² two pushers are too few: {stronger:.2f} m remain."
    yield Claim(
        "fig. 3.13", "Pushed, they walk over: least distance", (-np.inf, 0), pushed, "m", reason=reason
    )
    reason = "The rule acts once bodies overlap, so they sink in by up to one step."
    yield Claim("fig. 3.14", "The rule keeps centres d apart: least distance", 0.5, ruled, "m", 0.1, reason)
    ax.axhspan(-0.5, 0.5, color="grey", alpha=0.2, linewidth=0, label="bodies overlap")
    ax.set(xlabel="time (s)", ylabel="distance (m)", ylim=(-1.5, 1.6))
    ax.legend()


def chain_of_stops(full: bool, ax: Axes) -> Iterator[Claim]:
    """One stop causes the next, and the reaction time sets the pace of a queue.

    `scenes.tailback` with V⁰ = 2.1 m²/s², as with 21 m²/s² nobody in it touches. The ring is 17.3 m long,
    with the thesis's values, and is measured from 150 to 200 s (quick: 50 to 100 s).
    """
    run = Simulation(scenes.tailback(), models.capelle_2018(strength=2.1)).run(10, progress=False)
    x, stands = run.position[:, 0].reshape(-1, 3), (run.velocity[:, 0] == 0).reshape(-1, 3)
    last, middle = stands[:, 0].argmax(), stands[:, 1].argmax()
    delay = run.times[last] - run.times[middle]
    yield Claim("fig. 3.15", "The last person stops after the middle one, by", (0.1, np.inf), delay, "s")
    yield Claim("fig. 3.15", "Walkovers in the chain", _NONE, measure.walkovers(run).sum())
    wait = 0.1 * np.argmin(stands[middle:, 1])
    yield Claim("eq. 3.6, 5.1.1", "The middle person stands for t_R", 1.5, wait, "s", 0.1)
    ax.plot(run.times, x, label=["last", "middle", "leader"])
    ax.set(xlabel="time (s)", ylabel="x (m)")
    ax.legend()

    def speeds(people: int, reaction_time: float) -> np.ndarray:
        """Mean |v| and mean signed speed, for each seed."""
        scene, model = scenes.single_file(people), models.capelle_2018(reaction_time=reaction_time)
        end = 200 if full else 100
        runs = [Simulation(scene, model, seed=seed).run(end, progress=False) for seed in range(3)]
        late = [run.between(end - 50, end) for run in runs]
        return np.array([[how(run).mean() for run in late] for how in (measure.speed, measure.signed_speed)])

    (slow, signed), (quick, _) = speeds(31, 1.5), speeds(31, 0.5)
    claim = "t_R strongly affects the speed: mean |v| of 31 on the ring at 1.5 s, over that at 0.5 s"
    yield Claim("5.1.1", claim, (0, 0.8), slow / quick)
    reason = f"Those who move mostly go backwards: the signed speed is {signed.mean():.2f} m/s."
    yield Claim(
        "5.2.2",
        "Above 1.5 /m the speed goes to zero: mean |v| at 1.8 /m",
        (0, 0.2),
        slow,
        "m/s",
        reason=reason,
    )


def crush_remedies(full: bool, ax: Axes) -> Iterator[Claim]:
    """Walkovers and wall crossings in a crush, with each remedy.

    60 people who want 3 m/s press into `scenes.dead_end` for 8 s, with the thesis's forces and its speed
    limit. Pushes from behind count in full. The step is 0.02 s, and 0.01 s for the two-scale potential. A
    jolt is the largest change of anyone's velocity in one step, after the first second.
    """
    ruled = models.capelle_2018(rear_weight=1)
    bare = ruled.replace(walkover_prevention=False, ghost_prevention=False, dt=0.02)
    variants = {
        "no remedy": bare,
        "ghost\nprevention": bare.replace(ghost_prevention=True),
        "both rules": bare.replace(ghost_prevention=True, walkover_prevention=True),
        "both rules,\nΔt = 0.1 s": ruled,
        "two scales": bare.adding(forces.Core()).replace(dt=0.01),
    }
    rows = []
    for name, model in variants.items():
        for seed in range(5 if full else 2):
            run = Simulation(scenes.dead_end(), model, seed=seed).run(8, every=model.dt, progress=False)
            jolt = length(np.diff(run.between(1, 8).velocity.reshape(-1, 60, 2), axis=0).reshape(-1, 2)).max()
            rows.append([name, measure.walkovers(run).sum(), measure.wall_crossings(run).sum(), jolt])
    table = pd.DataFrame(rows, columns=["remedy", "walkovers", "wall crossings", "jolt"])
    groups = table.groupby("remedy", sort=False)
    none, ghost, both, coarse, core = (group.reset_index() for _, group in groups)
    yield Claim("3.2.2", "Without the rules, walkovers", _SOME, none["walkovers"])
    yield Claim("3.2.2", "Without the rules, wall crossings", _SOME, none["wall crossings"])
    yield Claim("3.2.2, 5.1.1", "With ghost prevention, wall crossings", _NONE, ghost["wall crossings"])
    yield Claim("3.2.2, 5.1.1", "With both rules, walkovers", _NONE, both["walkovers"])
    reason = (
        "In this crush one step of 0.1 s can be longer than a body's radius, and the "
        "rule looks only at its start."
    )
    yield Claim("3.2.2", "The same at the thesis's Δt = 0.1 s", _NONE, coarse["walkovers"], reason=reason)
    claim = "The two-scale potential can replace both rules: walkovers and wall crossings"
    reason = "At the thesis's step of 0.1 s it diverges. The constants are ours."
    yield Claim("eq. 5.1", claim, _NONE, core["walkovers"] + core["wall crossings"], reason=reason)
    yield Claim(
        "eq. 5.1", "It is smoother: its jolt, over that of the rules", (0, 0.9), core["jolt"] / both["jolt"]
    )

    counts = groups[["walkovers", "wall crossings"]]
    counts.mean().plot.bar(yerr=counts.std(), ax=ax, rot=0, xlabel="", ylabel="events in 8 s")
    ax.set_yscale("symlog")
    ax.set_ylim(bottom=0)
