"""The moving film's core, on a wide slider and on a pad."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_bvp
from support import AIR

from aeropad import load_study
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry, mesh_pad
from aeropad.fem.moving.equation import Problem
from aeropad.fem.moving.grid import grid_mesh
from aeropad.fem.moving.linear import linearise
from aeropad.fem.moving.newton import NoSolutionError, continued, solve
from aeropad.fem.moving.space import Space
from aeropad.fem.system import assemble
from aeropad.fem.vibration import linearise as linearise_still
from aeropad.physics.balance import Nodes
from aeropad.physics.points import OperatingPoints

AMBIENT = AIR.ambient_pressure
LENGTH, WIDTH, OUTLET = 0.02, 0.001, 5e-6


def slider(bearing_number, cells, mean_free_path=0.0):
    """A strip with closed sides, whose gap halves toward the outlet."""
    xs = LENGTH * (1 - np.linspace(1, 0, cells + 1) ** 3)
    mesh = grid_mesh(xs, np.array([0, WIDTH]))
    columns = np.unique(mesh.nodes.real.round(14), return_inverse=True)[1]
    unknown = np.where(columns == columns.max(), 0, columns) - 1
    space = Space.numbered(mesh, unknown, Nodes(None), np.zeros(1, complex))
    speed = bearing_number * AMBIENT * OUTLET**2 / (6 * AIR.viscosity * LENGTH)
    gap = OUTLET * (2 - space.points.places.real / LENGTH)
    return Problem(space, AIR, gap, AMBIENT, speed, mean_free_path)


def mean_gauge(state):
    return state.force(np.ones(len(state.gap))) / (LENGTH * WIDTH * AMBIENT)


def collocated(bearing_number, knudsen=0.0):
    """The slider's mean gauge pressure over ambient, from its ordinary differential equation."""

    def slopes(x, y, flow):
        p, h = y[0], 2 - x
        return [(bearing_number * p * h - flow[0]) / (p * h**3 + 6 * knudsen * h**2), p - 1]

    def ends(start, end, _):
        return [start[0] - 1, end[0] - 1, start[1]]

    x = np.linspace(0, 1, 200)
    found = solve_bvp(slopes, ends, x, [1 + 0 * x, 0 * x], [bearing_number], tol=1e-8)
    return found.y[1, -1]


@pytest.mark.parametrize("knudsen", [0.0, 0.1])
def test_the_wide_slider_converges_at_fourth_order(knudsen):
    exact = collocated(10, knudsen)
    errors = [abs(mean_gauge(solve(slider(10, n, knudsen * OUTLET))) / exact - 1) for n in (6, 12)]
    assert errors[1] < 1e-5
    assert np.log2(errors[0] / errors[1]) > 3.5


def test_at_high_speed_pressure_times_gap_is_constant():
    assert mean_gauge(solve(slider(1e4, 64))) == pytest.approx(2 * np.log(2) - 1, rel=1e-3)


def test_a_closed_film_has_no_solution_and_continuation_says_how_far_it_came():
    problem = slider(1, 8)
    with pytest.raises(NoSolutionError) as stop:
        continued(lambda share: replace(problem, gap=problem.gap - 2 * share * OUTLET))
    assert 0 < stop.value.reached.gap.min() < 0.1 * OUTLET


@pytest.fixture(scope="module")
def geometry():
    return Geometry(load_study().pad, 0.5e-3, 0)


def pad_problem(system, copies, gap, supply=6e5, **more):
    space = Space(
        system.mesh, system.spread, system.face, system.nodes, system.node_places, 0.5e-3, copies
    )
    return Problem(space, AIR, np.full(len(space.points.places), gap), supply, **more)


@pytest.mark.parametrize("gap", [2e-6, 10e-6, 26e-6])
def test_a_still_pad_gives_what_the_linear_solver_gives(geometry, gap):
    film = Film.of(geometry)
    state = solve(pad_problem(film.system, 4, gap))
    still, lift = film.evaluate(AIR, OperatingPoints.of(0.5e-3, 6e5, gap)), state.gap[None] / gap
    assert_allclose(state.force(lift), still.load, rtol=1e-7)
    assert_allclose(state.feed_flow.sum(), still.mass_flow, rtol=1e-6)
    frequencies, linear = [0, 30, 1e3, 1e4], linearise(state, lift)
    expected = linearise_still(film, AIR, 6e5, gap, 1e4).response(frequencies)
    assert_allclose(linear.response(frequencies).ravel(), expected, rtol=1e-4)
    assert_allclose(linear.reduced(10, 1e4).response(frequencies).ravel(), expected, rtol=1e-3)


def test_the_stiffness_is_the_slope_of_the_force_while_gas_is_driven_back_into_holes(geometry):
    system = assemble(mesh_pad(geometry).whole())
    flat = pad_problem(system, 1, 6e-6, 1.3e5, velocity=20 + 5j, mean_free_path=66e-9)
    places = flat.space.points.places
    motions = np.array([np.ones(len(places)), places.real / 0.0375])
    problem = replace(flat, gap=flat.gap - 3e-6 * motions[1])
    state = solve(problem)
    assert state.feed_flow.min() < 0 < state.feed_flow.max()
    slopes = [
        np.subtract(
            *(
                solve(replace(problem, gap=problem.gap + step * motion), state.square).force(
                    motions
                )
                for step in (-1e-9, 1e-9)
            )
        )
        / 2e-9
        for motion in motions
    ]
    assert_allclose(linearise(state, motions).response(0.0)[0], np.transpose(slopes), rtol=1e-4)
