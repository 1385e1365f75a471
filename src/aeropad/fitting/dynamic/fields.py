"""The few fields that span a film's states, from its linearised responses."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from aeropad.fitting.dynamic.swings import Swing, inputs_in
from aeropad.lumped.dynamic.network import Scope
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm, FilmState
from aeropad.physics.matrices import factorise

# Gap and supply, as shares of their ranges, of the states that every network learns from.
LEVEL_STATES = ((0.35, 0.5), (0.0, 1.0), (1.0, 0.0), (0.0, 0.0), (0.7, 1.0), (1.0, 1.0))
TILTED_STATES = (
    (0.0, 0.2),
    (1.0, 0.9),
    (0.4, 0.0),
    (0.15, 0.8),
    (0.8, 0.3),
    (0.6, 1.0),
    (0.25, 0.5),
)
TRAINING_STEPS = 6
MOST_MODES = 160
# Real values of s, over the top angular frequency.
SHIFTS = (0.0, 0.1, 2.0)
# A falling supply or a hard squeeze takes the pressure this factor past its range.
PRESSURE_REACH = 1.25


@dataclass(frozen=True)
class Fields:
    """Columns over all of a film's x."""

    modes: Array
    """The most needed first. They vanish at the feed's nodes and in the openings."""
    unit_fields: Array
    responses: Array
    """What the modes were made from, each of unit energy."""
    states: list[FilmState]

    def basis(self, modes: int) -> Array:
        return np.hstack([self.modes[:, :modes], self.unit_fields])


def learn_fields(film: DynamicFilm, scope: Scope, is_linear: bool = False) -> Fields:
    """`is_linear` if they need only serve small motions."""
    ambient, (low, high) = film.gas.ambient_pressure, scope.supplies
    gauges = (low - ambient) / PRESSURE_REACH, (high - ambient) * PRESSURE_REACH
    scope = replace(scope, supplies=(ambient + gauges[0], ambient + gauges[1]))
    rests, top, inner = _rests(film, scope), 2 * np.pi * scope.top_frequency, film.interior
    # Galerkin's error goes with the square of what the fields miss in this norm.
    energy = rests[0].resistance + SHIFTS[1] * top * rests[0].capacity
    unit_fields = rests[0].frame.unit_fields()

    def of_unit_energy(fields: Array) -> Array:
        """Without the part that the held nodes account for."""
        live = (
            fields[: film.size]
            - unit_fields[: film.size, film.size - inner :] @ fields[film.size :]
        )
        sizes = np.sqrt(np.einsum("ij,ij->j", live, energy @ live))
        return live[:, sizes > 0] / sizes[sizes > 0]

    responses = of_unit_energy(np.hstack([_responses(rest, top) for rest in rests]))
    states = rests if is_linear else rests + _moving_states(film, scope)
    seen = np.column_stack([state.x for state in states])
    seen = np.hstack(
        [responses, of_unit_energy(seen[:, 1:] - seen[:, :1]), of_unit_energy(seen[:, :2])]
    )
    left = seen[:inner] - unit_fields[:inner, : film.size - inner] @ seen[inner:]
    weights, mixtures = linalg.eigh(left.T @ (energy[:inner, :inner] @ left))
    modes = left @ mixtures[:, np.flatnonzero(weights > 1e-13 * weights[-1])[::-1][:MOST_MODES]]
    return Fields(
        np.pad(modes / np.abs(modes).max(axis=0), [(0, film.nodes.size), (0, 0)]),
        unit_fields,
        np.pad(responses, [(0, len(film.intake) - film.size), (0, 0)]),
        states,
    )


def _rests(film: DynamicFilm, scope: Scope) -> list[FilmState]:
    plans = [inputs_in(film, scope, *shares) for shares in LEVEL_STATES]
    if film.motions > 1:
        axes = 2 * np.pi * (np.arange(len(TILTED_STATES)) + 0.25) / len(TILTED_STATES)
        pairs = zip(TILTED_STATES, axes, strict=True)
        plans[3:] = [inputs_in(film, scope, *shares, 1.0, axis) for shares, axis in pairs]
    return [film.placed(plan.position).rest(plan.supply) for plan in plans]


def _moving_states(film: DynamicFilm, scope: Scope) -> list[FilmState]:
    """Far from rest, the gas is where no small motion puts it."""
    start, turn = inputs_in(film, scope, 0.65, 0.95), inputs_in(film, scope, 0.25, 0.0, 0.8, 0.6)
    states: list[FilmState] = []
    Swing("training", start, turn, scope.top_frequency / 7).on(film, TRAINING_STEPS, states.append)
    return states[1:]


def _responses(rest: FilmState, top: float) -> Array:
    """To each motion and to the supply, and the adjoint ones, which make the forces exact."""
    film = rest.film
    loads = np.column_stack([rest.opening, rest.squeeze, rest.force_slopes.T, rest.feeding])
    if film.port is not None:
        loads = np.column_stack([film.port, loads])
    held = np.zeros((len(film.intake) - film.size, loads.shape[1]))
    if not film.nodes.restrictor:
        held[0, -1] = 2 * rest.supply
    shifted = (rest.resistance + shift * top * rest.capacity for shift in SHIFTS)
    return np.hstack([np.vstack([factorise(matrix)(loads), held]) for matrix in shifted])
