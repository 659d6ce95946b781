"""The apéro's obstacles, against the report's sum over point sources."""

import numpy as np
import pytest

import sfm_teach as sfm

WALLS = np.array([((0, 0), (4, 0)), ((4, 0), (7, 4)), ((1, 2), (1.3, 2.4))], dtype=float)
PEOPLE = np.array([(1, 0.3), (3.9, 0.4), (-1, 0), (2, 2), (7, -3)], dtype=float)


def forces(position, walls=(), tables=(), period=None, **parameters):
    scene = sfm.Scene(sfm.Crowd(position), walls=walls, period=period, marks={"tables": tables})
    return sfm.Simulation(scene, sfm.models.apero_2017(**parameters)).accelerations()


def from_points(sources, strength):
    away = PEOPLE[:, None] - sources
    return strength * (away / np.linalg.norm(away, axis=2, keepdims=True) ** 3).sum(axis=1)


@pytest.mark.parametrize(("strength", "spacing"), [(3e-4, 1e-3), (1e-3, 2e-3)])
def test_a_wall_pushes_like_its_row_of_points(strength, spacing):
    sources = []
    for a, b in WALLS:
        count = round(np.linalg.norm(b - a) / spacing)
        sources += [a + (b - a) * (i + 0.5) / count for i in range(count)]
    got = forces(PEOPLE, WALLS, wall_strength=strength, wall_spacing=spacing)["wall"]
    assert got == pytest.approx(from_points(np.array(sources), strength), rel=1e-5)


def test_it_does_not_matter_how_a_wall_is_cut():
    pieces = [(a + (b - a) * s, a + (b - a) * t) for a, b in WALLS for s, t in [(0, 0.3), (1, 0.3)]]
    assert forces(PEOPLE, pieces)["wall"] == pytest.approx(forces(PEOPLE, WALLS)["wall"])


def test_an_endless_wall_pushes_alike_all_along_and_across_the_seam():
    push = forces([(0.1, 0.5), (25, 0.5), (49.9, 0.5)], [((0, 0), (50, 0))], period=(50, None))["wall"]
    assert push == pytest.approx(np.array([(0, 2 * 0.3 / 0.5)] * 3), abs=2e-3)


def test_a_table_is_one_point():
    tables = np.array([(0, 1), (3, 3)])
    assert forces(PEOPLE, tables=tables)["tables"] == pytest.approx(from_points(tables, 0.05))


def test_on_a_table_a_wall_or_a_wall_of_no_length_the_push_is_bounded():
    found = forces([(2, 0), (2, 1e-9), (4, 0), (9, 9)], [*WALLS, ((9, 9), (9, 9))], [(2, 0)])
    assert np.abs(found["wall"]).max() <= 12 + 1e-9
    assert np.abs(found["tables"]).max() <= 20 + 1e-9
