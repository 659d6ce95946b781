"""Each force against the numerical gradient of its potential, or against a loop over the paper's formula."""

import math

import numpy as np
import pytest
import shapely
from numpy.linalg import norm
from numpy.testing import assert_allclose

import sfm_teach as sfm
from sfm_teach import forces

N = 14
CUT = 1e-3  # m/s²: the engine leaves out pushes below 1e-4, and a person can have several
WALLS = [((-1, -0.1), (6, -0.1)), ((5.2, 1), (5.2, 3)), ((-0.3, 4), (2, 5.5))]


@pytest.fixture(params=[0, 1, 2])
def scene(request):
    """Unequal people, some of them touching, among three separate walls."""
    random = np.random.default_rng(request.param)
    position = sfm.scenes.scatter(shapely.box(-0.1, -0.1, 5.2, 4), N - 4, 0.2)(random)
    position = np.vstack([position, [(1, 0.08), (5.05, 3.1), (7, 2), (7.2, 2.3)]])
    crowd = sfm.Crowd(
        position,
        velocity=random.normal(0, 0.7, (N, 2)),
        desired_speed=random.uniform(0.5, 2, N),
        radius=random.uniform(0.2, 0.35, N),
        mass=random.uniform(50, 100, N),
    )
    return sfm.Scene(crowd, sfm.Heading(random.normal(size=(N, 2))), WALLS)


def acceleration(scene, force, dt=0.01):
    (found,) = sfm.Simulation(scene, sfm.Model([force], dt=dt)).accelerations().values()
    return found


def downhill(potential, point, h=1e-6):
    return np.array([potential(point - step) - potential(point + step) for step in h * np.eye(2)]) / (2 * h)


def over_pairs(push):
    return np.array([sum(push(i, j) for j in range(N) if j != i) for i in range(N)])


def over_walls(push):
    return np.array([sum(push(i, shapely.LineString(wall)) for wall in WALLS) for i in range(N)])


def semi_minor(r, stride):
    """Capelle's equation 2.13, as printed."""
    return math.sqrt((norm(r) + norm(r - stride)) ** 2 - stride @ stride) / 2


def test_driving(scene):
    crowd, tau = scene.crowd, np.linspace(0.2, 1, N)
    wanted = [
        (crowd.desired_speed[i] * scene.steering.direction[i] - crowd.velocity[i]) / tau[i] for i in range(N)
    ]
    assert_allclose(acceleration(scene, forces.Driving(tau)), wanted)


@pytest.mark.parametrize("own", [False, True], ids=["one for all", "per person"])
def test_circular(scene, own):
    crowd = scene.crowd
    a, b = (
        (np.linspace(500, 3000, N), np.linspace(0.3, 0.08, N)) if own else (np.full(N, 2e3), np.full(N, 0.2))
    )

    def push(i, j):
        bodies = crowd.radius[i] + crowd.radius[j]
        r = crowd.position[i] - crowd.position[j]
        return downhill(lambda r: a[i] * b[i] * math.exp((bodies - norm(r)) / b[i]), r) / crowd.mass[i]

    force = forces.Circular(a, b) if own else forces.Circular(2000, 0.2)
    assert_allclose(acceleration(scene, force), over_pairs(push), rtol=1e-6, atol=CUT)


@pytest.mark.parametrize("look_ahead", [0, 0.1, 2])
def test_elliptical(scene, look_ahead):
    crowd, strength = scene.crowd, np.linspace(2, 21, N)

    def push(i, j):
        stride, r = crowd.velocity[j] * look_ahead, crowd.position[i] - crowd.position[j]
        return downhill(lambda r: strength[i] * math.exp(-semi_minor(r, stride) / 0.3), r)

    found = acceleration(scene, forces.Elliptical(strength, 0.3, look_ahead))
    assert_allclose(found, over_pairs(push), rtol=1e-5, atol=CUT)


@pytest.mark.parametrize("strength", [2000, np.linspace(500, 3000, N)], ids=["one for all", "per person"])
def test_elliptical_2(scene, strength):
    crowd, a = scene.crowd, np.broadcast_to(strength, N)

    def push(i, j):
        stride, r = (crowd.velocity[j] - crowd.velocity[i]) * 0.5, crowd.position[i] - crowd.position[j]
        bodies = crowd.radius[i] + crowd.radius[j]
        return downhill(lambda r: a[i] * 0.25 * math.exp((bodies - semi_minor(r, stride)) / 0.25), r)

    found = acceleration(scene, forces.EllipticalII(strength, 0.25, look_ahead=0.5))
    assert_allclose(found, over_pairs(push) / crowd.mass[:, None], rtol=1e-5, atol=CUT)


def test_elliptical_2_is_circular_when_all_move_alike(scene):
    scene.crowd.velocity = (1, 0.5)
    assert_allclose(
        acceleration(scene, forces.EllipticalII()), acceleration(scene, forces.Circular()), atol=CUT
    )


def test_elliptical_2_counts_a_foreseen_overlap_for_three_falloffs_at_most():
    crowd = sfm.Crowd([(0, 0), (1, 0.01)], velocity=[(2, 0), (-2, 0)])
    found = acceleration(sfm.Scene(crowd), forces.EllipticalII())
    assert norm(found[0]) == pytest.approx(2000 / 80 * math.exp(3), rel=1e-3)


def test_elliptical_2_fires_nobody_off_from_a_random_start():
    run = sfm.Simulation(sfm.scenes.counterflow(), sfm.models.elliptical_2()).run(0.1, every=0.001)
    assert norm(run.velocity, axis=1).max() < 3


@pytest.mark.parametrize("attracted", [False, True])
def test_field_of_view(scene, attracted):
    """Equations 2.15 to 2.17: a repulsion is seen against its direction, and an attraction along it."""
    crowd, phi, c = scene.crowd, np.linspace(20, 160, N), np.linspace(0, 0.9, N)
    places = np.array([(2.0, 2.0), (-1, 3)])

    def weighed(i, push, seen):
        angle = math.degrees(math.acos(scene.steering.direction[i] @ seen / max(norm(seen), 1e-300)))
        return push * (1 if angle <= phi[i] else c[i])

    def repulsion(i, j):
        stride, r = crowd.velocity[j] * 2, crowd.position[i] - crowd.position[j]
        push = downhill(lambda r: 2.1 * math.exp(-semi_minor(r, stride) / 0.3), r)
        return weighed(i, push, -push)

    def attraction(i, place):
        pull = downhill(lambda r: -5 * math.exp(-norm(r) / 2), crowd.position[i] - place)
        return weighed(i, pull, pull)

    sight = forces.FieldOfView(phi, c)
    if attracted:
        wanted = [sum(attraction(i, place) for place in places) for i in range(N)]
        force = forces.Attraction(places, 5, 2, sight=sight)
    else:
        wanted, force = over_pairs(repulsion), forces.Elliptical(sight=sight)
    assert_allclose(acceleration(scene, force), wanted, rtol=1e-5, atol=CUT)


@pytest.mark.parametrize("face_velocity", [True, False])
def test_cosine(scene, face_velocity):
    """Trigo's equations 10 to 12. Person 0 is at rest, and faces the way they want to go."""
    crowd, rear = scene.crowd, np.linspace(0, 1, N)
    crowd.velocity[0] = 0

    def push(i, j):
        ahead = crowd.velocity[i] if face_velocity and i else scene.steering.direction[i]
        r = crowd.position[i] - crowd.position[j]
        weight = rear[i] + (1 - rear[i]) * (1 - ahead @ r / norm(ahead) / norm(r)) / 2
        size = 2000 * math.exp((crowd.radius[i] + crowd.radius[j] - norm(r)) / 0.08)
        return weight * size * r / norm(r) / crowd.mass[i]

    force = forces.Circular(sight=forces.Cosine(rear, face_velocity))
    assert_allclose(acceleration(scene, force), over_pairs(push), atol=CUT)


def test_wall(scene):
    def push(i, wall):
        return downhill(
            lambda p: 10 * math.exp(-wall.distance(shapely.Point(p)) / 0.2), scene.crowd.position[i]
        )

    assert_allclose(acceleration(scene, forces.Wall()), over_walls(push), rtol=1e-6, atol=CUT)


def test_wall_ends_can_be_switched_off():
    scene = sfm.Scene(sfm.Crowd([(1, 0.3), (4, 0.3), (8.3, 0)]), walls=[((0, 0), (4, 0)), ((4, 0), (8, 0))])
    push = 50 * math.exp(-1.5)
    assert_allclose(acceleration(scene, forces.Wall()), [(0, push), (0, push), (push, 0)], atol=1e-9)
    without = acceleration(scene, forces.Wall(wall_ends=False))
    assert_allclose(without, [(0, push), (0, push), (0, 0)], atol=1e-9)


def test_body_wall(scene):
    crowd, a, b = scene.crowd, np.linspace(500, 3000, N), np.linspace(0.3, 0.08, N)

    def push(i, wall):
        def potential(p):
            return a[i] * b[i] * math.exp((crowd.radius[i] - wall.distance(shapely.Point(p))) / b[i])

        return downhill(potential, crowd.position[i]) / crowd.mass[i]

    assert_allclose(acceleration(scene, forces.BodyWall(a, b)), over_walls(push), rtol=1e-6, atol=CUT)


def touches(scene, i):
    """Offset, sum of radii and velocity of each other person and each wall, as person i has them."""
    crowd = scene.crowd
    for j in set(range(N)) - {i}:
        yield crowd.position[i] - crowd.position[j], crowd.radius[i] + crowd.radius[j], crowd.velocity[j]
    for wall in map(shapely.LineString, WALLS):
        foot = wall.interpolate(wall.project(shapely.Point(crowd.position[i])))
        yield crowd.position[i] - foot.coords[0], crowd.radius[i], np.zeros(2)


def test_contact_and_friction(scene):
    """Trigo's equations 3 and 4."""
    crowd, squeeze, drag = scene.crowd, np.zeros((N, 2)), np.zeros((N, 2))
    for i in range(N):
        for r, bodies, velocity in touches(scene, i):
            overlap, n = max(bodies - norm(r), 0), r / norm(r)
            t = np.array([-n[1], n[0]])
            squeeze[i] += 1.2e5 * overlap * n / crowd.mass[i]
            drag[i] += 2.4e5 * overlap * ((velocity - crowd.velocity[i]) @ t) * t / crowd.mass[i]
    assert norm(drag[-4:], axis=1).all()  # against a wall, a wall's end, and each other
    assert_allclose(acceleration(scene, forces.Contact()), squeeze, atol=1e-9)
    assert_allclose(acceleration(scene, forces.Friction()), drag, atol=1e-9)


def test_core_is_the_second_term_of_the_two_scale_potential(scene):
    """Capelle's equation 5.1, with A₂ = U₂·exp(distance at contact / c₂)."""

    def push(r, bodies):
        return downhill(lambda r: 2 * math.exp(bodies / 0.05) * math.exp(-norm(r) / 0.05), r)

    wanted = [sum(push(r, bodies) for r, bodies, _ in touches(scene, i)) for i in range(N)]
    assert_allclose(acceleration(scene, forces.Core(2, 0.05)), wanted, rtol=1e-6, atol=CUT)


def test_attraction_fades_from_the_moment_of_entry():
    crowd = sfm.Crowd([(0, 3), (0, -3)], entry_time=[0, 5])
    scene = sfm.Scene(crowd, marks={"busker": (0, 0)})
    model = sfm.Model([forces.Attraction("busker", 4, 2, interest_time=10)], [lambda state, v: 0 * v], dt=1)
    simulation = sfm.Simulation(scene, model)
    simulation.run(8)
    pull = 4 / 2 * math.exp(-3 / 2)
    wanted = [(0, -pull * math.exp(-0.8)), (0, pull * math.exp(-0.3))]
    assert_allclose(simulation.accelerations()["attraction"], wanted)
    scene.marks["busker"] = np.array([(0, 6.0)])
    assert simulation.accelerations()["attraction"][0, 1] == pytest.approx(pull * math.exp(-0.8))


@pytest.mark.parametrize("dt", [0.1, 0.01])
def test_noise_spreads_velocities_by_the_root_of_time_at_any_step(dt):
    crowd = sfm.Crowd(np.indices((50, 40)).reshape(2, -1).T)
    simulation = sfm.Simulation(sfm.Scene(crowd), sfm.Model([forces.Noise(0.3)], dt=dt))
    simulation.run(2, every=2)
    covariance = np.cov(simulation.crowd.velocity.T)
    assert_allclose(covariance, 0.3**2 * 2 * np.eye(2), atol=4 * 0.18 * math.sqrt(2 / 2000))


@pytest.mark.parametrize("force", [forces.Circular(falloff=3), forces.Elliptical(falloff=3, look_ahead=0)])
def test_the_reach_follows_the_falloff(force):
    at_contact = 25 * math.exp(0.5 / 3) if isinstance(force, forces.Circular) else 2.1 / 3
    found = acceleration(sfm.Scene(sfm.Crowd([(0, 0), (24, 0)])), force)
    assert found[1, 0] == pytest.approx(at_contact * math.exp(-8))


def test_the_reach_follows_a_long_stride():
    crowd = sfm.Crowd([(0, 0), (20.2, 0)], velocity=[(10, 0), (0, 0)])
    wanted = downhill(lambda r: 2.1 * math.exp(-semi_minor(r, np.array([20, 0])) / 0.3), np.array([20.2, 0]))
    assert_allclose(acceleration(sfm.Scene(crowd), forces.Elliptical())[1], wanted, rtol=1e-5, atol=1e-9)
