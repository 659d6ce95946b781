import numpy as np
import pytest
from scipy import stats

import sfm_teach as sfm
from sfm_teach.forces.traits import normal_trait

VARIANTS = ["sfm", "asfm", "msfm", "csfm"]


def simulation(position, model, heading=(1, 0), walls=(), seed=0, dt=None, **crowd):
    scene = sfm.Scene(sfm.Crowd(position, **crowd), sfm.Heading(heading), walls)
    return sfm.Simulation(scene, model, dt, seed)


def far_apart(people):
    return np.outer(10.0 * np.arange(people), (0, 1))


def thesis(variant, x, v, e, r, m, v0):
    """Equations 2, 3 and 10 to 14 with table 1's values, one pair at a time."""
    total = np.zeros_like(x)
    for i in range(len(x)):
        speed = v0[i]
        for j in set(range(len(x))) - {i}:
            d = np.linalg.norm(x[i] - x[j])
            n = (x[i] - x[j]) / d
            t, overlap = np.array([-n[1], n[0]]), r[i] + r[j] - d
            w = 0.1 + 0.9 * (1 - v[i] @ n / np.linalg.norm(v[i])) / 2
            total[i] += 2000 * (w if variant == "asfm" else 1) * np.exp(overlap / 0.08) * n
            total[i] += max(overlap, 0) * (1.2e5 * n + 2.4e5 * ((v[j] - v[i]) @ t) * t)
            if variant == "csfm" and d <= 2:
                total[i] += m[i] * w * max((v[j] - v[i]) @ n, 0) ** 2 / d * n
            if variant == "msfm" and np.linalg.norm(x[i] + 0.7 * r[i] * e[i] - x[j]) < 0.7 * r[i] + r[j]:
                speed = 0
        total[i] += m[i] * (speed * e[i] - v[i]) / 0.5
    return total / m[:, None]


@pytest.mark.parametrize("variant", VARIANTS)
def test_accelerations_follow_the_thesis(variant):
    random = np.random.default_rng(1)
    x, v, e = random.uniform(0, 5, (40, 2)), random.normal(size=(40, 2)), random.normal(size=(40, 2))
    e /= np.linalg.norm(e, axis=1)[:, None]
    r, m, v0 = random.uniform((0.25, 70, 1.1), (0.29, 90, 1.5), (40, 3)).T
    model = sfm.models.trigo_2017(variant, noise=0)
    sim = simulation(x, model, e, velocity=v, radius=r, mass=m, desired_speed=v0)
    assert sum(sim.accelerations().values()) == pytest.approx(thesis(variant, x, v, e, r, m, v0), abs=2e-3)


@pytest.mark.parametrize("dt", [0.001, 0.01])
def test_noise_is_a_force_of_variance_25(dt):
    mass = np.tile([40, 160], 2000)
    sim = simulation(far_apart(4000), sfm.models.trigo_2017(), desired_speed=0, mass=mass, dt=dt)
    sim.step()
    for kg in (40, 160):
        assert sim.crowd.velocity[mass == kg].std() == pytest.approx(np.sqrt(25 * dt) / kg, rel=0.05)


def test_top_speed_is_absolute():
    sim = simulation([(0, 0)], sfm.models.trigo_2017(noise=0), (3, 4), desired_speed=30, dt=0.01)
    sim.run(1)
    assert sim.crowd.velocity[0] == pytest.approx([5.4, 7.2])


def test_a_centre_stops_five_centimetres_from_a_wall():
    model = sfm.models.trigo_2017(wall_strength=0, stiffness=0, friction=0, noise=0)
    run = simulation([(0, 0)], model, walls=[((1, -5), (1, 5))], desired_speed=3).run(1.5, every=0.001)
    assert 0.945 < run.position[:, 0].max() <= 0.95 + 1e-6


def test_respect_stops_a_follower_where_the_area_touches_the_leader():
    def wants_to_walk(gap):
        sim = simulation([(0, 0), (gap, 0)], sfm.models.trigo_2017("msfm"), radius=[0.25, 0.29])
        return (sim.accelerations()["driving"][:, 0] > 0).tolist()

    reach = 2 * 0.7 * 0.25 + 0.29
    assert wants_to_walk(reach - 0.001) == [False, True]
    assert wants_to_walk(reach + 0.001) == [True, True]


def test_a_spread_of_respect_is_a_truncated_normal():
    """Pairs 0.5 m apart, of radius 0.25 m: the follower stops if their factor is above 0.5."""
    behind = far_apart(3000)
    model = sfm.models.trigo_2017("msfm", respect_spread=0.6)
    sim = simulation(np.concatenate([behind, behind + (0.5, 0)]), model)
    stopped = sim.accelerations()["driving"][:3000, 0] == 0
    assert stopped.mean() == pytest.approx(stats.truncnorm(-0.7 / 0.6, np.inf, 0.7, 0.6).sf(0.5), abs=0.03)


def test_a_spread_of_rear_weights_is_a_truncated_normal():
    ahead = far_apart(2000)
    model = sfm.models.trigo_2017("asfm", rear_weight_spread=0.5)
    push = simulation(np.concatenate([ahead, ahead - (0.5, 0)]), model).accelerations()["people"][:, 0]
    assert push[2000:] == pytest.approx(-25)
    assert stats.kstest(push[:2000] / 25, stats.truncnorm(-0.2, 1.8, 0.1, 0.5).cdf).statistic < 0.04


def test_traits_come_from_the_seed_and_stay_with_a_person():
    def traits(seed):
        seen = []

        def watch(state):
            seen.append(dict(zip(state.crowd.id, normal_trait(state, "trait", 1.0, 0.3), strict=True)))
            return 0 * state.crowd.position

        simulation(far_apart(3), sfm.Model([watch]), seed=seed, entry_time=[0.05, 0, 0]).run(0.1)
        return seen

    first = traits(0)
    assert len(first[0]) == 2
    assert len(set(first[-1].values())) == 3
    assert first[0].items() <= first[-1].items()
    assert first == traits(0) != traits(1)


def held_up(people, seconds, progress=0.0, sim=None, **parameters):
    """People who want 1.3 m/s, and are held to `progress` m/s."""
    if sim is None:
        model = sfm.models.trigo_2017(impatience=True, **parameters)
        sim = simulation(far_apart(people), model, desired_speed=1.3, dt=0.05)
    for _ in range(round(seconds / sim.dt)):
        sim.crowd.velocity = (progress, 0)
        sim.step()
    sim.crowd.velocity = 0
    return sim


def wanted(sim):
    return sim.accelerations()["driving"][:, 0] * 0.5


def test_four_in_five_lose_patience_and_want_up_to_three_times_their_speed():
    factor = wanted(held_up(2000, 5)) / 1.3
    calm = np.isclose(factor, 1)
    assert calm.mean() == pytest.approx(0.2, abs=0.03)
    assert stats.kstest(factor[~calm], stats.uniform(1.5, 1.5).cdf).statistic < 0.04


@pytest.mark.parametrize(
    ("seconds", "progress", "panic"), [(2, 0, 0.4), (8, 0.65, 0.5), (8, -1, 1), (8, 2, 0), (8, 1.3, 0)]
)
def test_panic_is_the_share_of_five_seconds_lost(seconds, progress, panic):
    top = wanted(held_up(20, 5))
    assert wanted(held_up(20, seconds, progress)) == pytest.approx((1 - panic) * 1.3 + panic * top)


def test_panic_is_forgotten_after_five_seconds():
    sim = held_up(20, 5)
    top = wanted(sim)
    assert wanted(held_up(20, 4, 1.3, sim)) == pytest.approx(0.8 * 1.3 + 0.2 * top)
    assert wanted(held_up(20, 1, 1.3, sim)) == pytest.approx(1.3)


def test_those_who_want_to_stand_do_not_panic():
    model = sfm.models.trigo_2017(impatience=True, impatient_share=1)
    sim = simulation(far_apart(2), model, [(0, 0), (1, 0)], desired_speed=[1.3, 0], dt=0.05)
    sim.run(6)
    assert sim.state().recall("panic", np.nan) == pytest.approx(0)


def test_panic_raises_the_noise_in_step_with_the_top_speed():
    sim = held_up(4000, 5)
    top = wanted(sim)
    expected = np.where(np.isclose(top, 1.3), 15, 15 + 90 * (top - 1.65) / (4.5 - 1.65))
    scaled = sim.accelerations()["noise"] * 80 * np.sqrt(sim.dt) / expected[:, None]
    for band in (top < 1.4, (top > 1.4) & (top < 3), top > 3):
        assert scaled[band].std() == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("position", [[], [(0, 0)], [(0, 0), (0, 0)]])
def test_nobody_one_and_coincident_people_run(variant, position):
    sim = simulation(position, sfm.models.trigo_2017(variant, impatience=True))
    assert np.isfinite(sim.run(0.05, every=0.01).position).all()


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="Did you mean 'msfm'"):
        sfm.models.trigo_2017("msfn")
    with pytest.raises(ValueError, match="impatient_share"):
        sfm.models.trigo_2017(impatience=0.5)
    with pytest.raises(ValueError, match="no parameter 'respect_factor'"):
        sfm.models.trigo_2017("sfm", respect_factor=1)
    with pytest.raises(ValueError, match="respect_spread"):
        sfm.models.trigo_2017("msfm", respect_spread=-1)
