"""Newton's method for a moving film, and continuation for when it starts too far away."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from aeropad.errors import ComputationError
from aeropad.fem.moving.bordered import Border, Solver, film_solver
from aeropad.fem.moving.equation import Problem, State
from aeropad.physics.arrays import Array

TOLERANCE = 1e-9
MOST_STEPS = 120
SMALLEST_DAMPING = 1 / 64
# A factorisation serves on for as long as each step is this much shorter than the last.
GOOD_CONTRACTION = 0.2
SMALLEST_ADVANCE = 1 / 512
# With more freedoms than this, their border costs more than the film does.
FEW_FREEDOMS = 10


class NoSolutionError(ComputationError):
    """`reached` is the last state that continuation solved, if there is one."""

    def __init__(self, reached: State | None = None) -> None:
        super().__init__("the film's equation did not converge.")
        self.reached = reached


def solve(problem: Problem, square: Array | None = None, position: Array | None = None) -> State:
    """The steady film, from a guess of u and of the freedoms' coordinates, or from ambient."""
    square = np.zeros(problem.space.size) if square is None else square
    if position is None:
        position = np.zeros(problem.freedoms.shapes.shape[1] if problem.freedoms else 0)
    held = problem.held_squares
    state = State(problem, np.where(np.isnan(held), square, held), position)
    if state.is_physical:
        with suppress(np.linalg.LinAlgError):
            return _iterate(state)
    raise NoSolutionError


def continued(problem_at: Callable[[float], Problem], start: State | None = None) -> State:
    """Solves problem_at(1), by way of as many shares between 0 and 1 as it takes.

    `start` solves problem_at(0), or nearly; without it that problem is solved from ambient.
    """
    state, done, advance = start or solve(problem_at(0.0)), 0.0, 1.0
    while done < 1:
        share = min(1.0, done + advance)
        try:
            state = solve(problem_at(share), state.square, state.position)
            done, advance = share, 2 * (share - done)
        except NoSolutionError:
            advance = (share - done) / 4
            if advance < SMALLEST_ADVANCE:
                raise NoSolutionError(state) from None
    return state


@dataclass(frozen=True)
class _Tangent:
    """The equations linearised at `origin`, whose lifted nodes stay lifted."""

    origin: State
    film: Solver
    border: Border | None
    is_exact: bool

    @classmethod
    def at(cls, state: State, border: Border | None = None) -> "_Tangent":
        """An earlier tangent's `border` saves most of the work, and makes this one inexact."""
        problem, live = state.problem, ~state.is_fixed
        matrix = state.by_square
        if problem.give:
            matrix = matrix + problem.give * (state.by_gap @ state.pressure_slope)
        rows = matrix[live]
        solver, coupling = film_solver(rows[:, live]), rows[:, ~live]

        def film(sides: Array) -> Array:
            found = sides.copy()
            found[live] = solver(sides[live] - coupling @ sides[~live])
            return found

        if (freedoms := problem.freedoms) is None:
            return cls(state, film, None, True)
        right = (state.by_gap @ freedoms.shapes).toarray() * live[:, None]
        if border:
            return cls(state, film, replace(border, right=right), False)
        below = state.mismatch.by_load @ (freedoms.loading @ state.pressure_slope)
        return cls(state, film, Border.of(film, right, below, state.mismatch.by_position), True)

    def step(self, state: State) -> Array:
        off_target = state.square - np.nan_to_num(state.problem.held_squares)
        residual = np.where(self.origin.is_fixed, off_target, state.residual)
        if self.border is None:
            return -self.film(residual)
        return -np.concatenate(self.border.solve(self.film, residual, state.mismatch.value))

    def length(self, step: Array) -> float:
        """The root mean square of the relative changes in p² and in the gap."""
        origin, problem = self.origin, self.origin.problem
        size, scale = problem.space.size, np.abs(origin.square) + problem.gas.ambient_pressure**2
        length = np.mean((step[:size] / scale) ** 2)
        if problem.freedoms:
            length += np.mean((problem.freedoms.shapes @ step[size:] / origin.gap) ** 2)
        return float(np.sqrt(length))


def _iterate(state: State) -> State:
    """Damped by Deuflhard's test: the next step, with the same matrix, must be the shorter."""
    tangent = _Tangent.at(state)
    step = tangent.step(state)
    for _ in range(MOST_STEPS):
        length = tangent.length(step)
        if length < TOLERANCE:
            return _moved(state, step)
        state, step = _damped(tangent, state, step)
        is_slow = tangent.length(step) > max(GOOD_CONTRACTION * length, TOLERANCE)
        has_lifted = not np.array_equal(state.is_fixed, tangent.origin.is_fixed)
        if is_slow or (has_lifted and length > 100 * TOLERANCE):
            keeps_border = not is_slow and len(state.position) > FEW_FREEDOMS
            tangent = _Tangent.at(state, tangent.border if keeps_border else None)
            step = tangent.step(state)
    raise NoSolutionError


def _damped(tangent: _Tangent, state: State, step: Array) -> tuple[State, Array]:
    """The state after as much of the step as does good, and the step that would follow."""
    length, damping = tangent.length(step), 1.0
    while damping >= SMALLEST_DAMPING:
        trial = _moved(state, damping * step)
        with suppress(np.linalg.LinAlgError):
            if trial.is_physical:
                following = tangent.step(trial)
                if tangent.length(following) < (1 - damping / 4) * length:
                    return trial, following
        if state is not tangent.origin or not tangent.is_exact:
            return state, step  # The matrix is stale, and a step no shorter has it renewed.
        damping /= 2
    raise NoSolutionError


def _moved(state: State, step: Array) -> State:
    problem, space = state.problem, state.problem.space
    square = state.square + step[: space.size]
    if problem.inflow:
        nodes = slice(space.free, space.size)
        square[nodes] = problem.inflow.stepped(state.square[nodes], step[nodes])
    return State(problem, square, state.position + step[space.size :])
