import numpy as np

import sfm_teach as sfm

DOOR = [(0, -1), (0, 1)]


def passing(signs):
    """Person k passes the door at k + 0.5 s, in the direction given."""
    ids = np.repeat(np.arange(len(signs)), 2)
    after = np.tile([0, 1], len(signs))
    return sfm.Trajectories(ids, ids + after, np.outer(np.repeat(signs, 2) * (2 * after - 1), (1, 0)))


def test_a_turn_is_an_unbroken_series_in_one_direction():
    table = sfm.measure.turns(passing([1, 1, 1, -1, 1, 1]), DOOR)
    assert table.to_dict("list") == {
        "start": [0.5, 3.5, 4.5],
        "end": [2.5, 3.5, 5.5],
        "sign": [1, -1, 1],
        "people": [3, 1, 2],
    }


def test_random_order_gives_turns_of_two():
    signs = np.random.default_rng(0).choice([-1, 1], 4000)
    assert abs(sfm.measure.turns(passing(signs), DOOR).people.mean() - 2) < 0.1


def test_no_passage_gives_an_empty_table():
    table = sfm.measure.turns(passing([1]), [(5, 0), (5, 1)])
    assert (len(table), list(table)) == (0, ["start", "end", "sign", "people"])
