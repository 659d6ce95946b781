import numpy as np

import sfm_teach as sfm


def order(density, seed):
    run = sfm.Simulation(sfm.scenes.counterflow(density=density), sfm.models.capelle_2018(), seed=seed).run(
        150, every=2
    )
    late = run.between(60, 150)
    return sfm.measure.lane_order(late).mean(), sfm.measure.lane_order(sfm.measure.shuffled(late)).mean()


def test_every_run_sorts_itself_and_the_quiet_ones_further():
    quiet, busy = (np.array([order(density, seed) for seed in range(3)]) for density in (0.2, 0.3))
    for runs in (quiet, busy):
        assert (runs[:, 0] > 2 * runs[:, 1]).all()
    assert quiet[:, 0].mean() > busy[:, 0].mean()
