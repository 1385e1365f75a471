"""The network model, reduced from the finite-element films of a few diameters."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fitting.corrections import SUPPLY_STEP, corrections_of
from aeropad.fitting.cubature import choose_terms
from aeropad.fitting.mapper import Mapper
from aeropad.lumped.network import LEAST_SQUARE, Network
from aeropad.lumped.surrogate import Span, ValidRange
from aeropad.lumped.tables import Table
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints

# Steps in the logarithm at which cubic interpolation is good to about 1e-4.
DIAMETER_STEP, GAP_STEP = 0.42, 0.16
GAP_MARGIN = 1.05
# The cubature is trained on more than the valid range, so that it extrapolates gently.
TRAINING_REACH = 2.0
TRAINING_GAPS, TRAINING_SUPPLIES, CANDIDATES_PER_FIELD = 7, 9, 60


def geometries_for(pad: Pad, valid: ValidRange, refinements: int) -> list[Geometry]:
    """The geometries whose films `reduce_films` needs."""
    return [
        Geometry.for_gap(pad, float(diameter), refinements, valid.gap[0])
        for diameter in _knots(valid.hole_diameter, DIAMETER_STEP)
    ]


def reduce_films(
    films: Sequence[Film], gas: Gas, valid: ValidRange, mapper: Mapper = map
) -> Network:
    pad = films[0].geometry.pad
    diameters = np.array([film.geometry.diameter for film in films])
    low, high = (gap - pad.closing_gap for gap in valid.gap)
    clearances = np.ones(1)
    if pad.feed.seepage or not pad.is_uniform:
        clearances = _knots((low / GAP_MARGIN, high * GAP_MARGIN), GAP_STEP)
    if pad.motion:
        lowest, highest = (supply - gas.ambient_pressure for supply in valid.supply_pressure)
        supplies = _knots((lowest, highest), SUPPLY_STEP)
        at_rest = [Film.of(film.stilled().geometry) for film in films]
        still = reduce_films(at_rest, gas, valid, mapper)
        return replace(still, corrections=corrections_of(films, gas, supplies, clearances, mapper))
    squares, fractions = _training_set(films, gas, valid)
    solved = mapper(partial(_solve, gas, clearances + pad.contact_gap, squares), films)
    resistances, loads, gross = (np.concatenate(values) for values in zip(*solved, strict=True))
    ambient = gas.ambient_pressure
    terms = np.sqrt(np.maximum(ambient**2 + squares @ fractions.T, LEAST_SQUARE)) - ambient
    chosen, weights = choose_terms(terms, loads.T, gross.T)
    system = films[0].system

    def tables(values: Array, sizes: Array) -> tuple[Table, Table]:
        """A logarithmic scale over the gap, and the values relative to it."""
        grid = len(diameters), len(clearances)
        scale = np.log(sizes).reshape(grid).mean(axis=0, keepdims=True)
        values = values.reshape(grid + values.shape[1:])
        relative = (values.T / np.exp(scale).T).T
        return Table(np.ones(1), clearances, scale), Table(diameters, clearances, relative)

    return Network(
        gas,
        pad.nodes(diameters, system.node_places, system.nodes.counts),
        *tables(resistances, np.trace(resistances, axis1=1, axis2=2)),
        *tables(weights, gross.mean(axis=1) / ambient),
        field_scale=Table.constant(0.0),
        fractions=fractions[chosen],
        contact_gap=pad.contact_gap,
    )


def _knots(span: Span, step: float) -> Array:
    low, high = span
    if low == high:
        return np.array([low])
    return np.geomspace(low, high, max(4, 1 + math.ceil(math.log(high / low) / step)))


def _solve(gas: Gas, gaps: Array, squares: Array, film: Film) -> tuple[Array, Array, Array]:
    """At each gap: the resistances between the nodes, and the load for each row of `squares`.

    The last are the loads with no part cancelling, as if every opening were above ambient.
    """
    resistances, loads, gross = [], [], []
    for gap, (fields, conductance) in zip(gaps, film.unit_fields_at(gaps), strict=True):
        resistances.append(gap**3 * np.linalg.inv(conductance))
        loads.append(film.loads(gas, fields, squares))
        gross.append(film.loads(gas, fields, abs(squares)) if squares.min() < 0 else loads[-1])
    return np.array(resistances), np.array(loads), np.array(gross)


def _training_set(films: Sequence[Film], gas: Gas, valid: ValidRange) -> tuple[Array, Array]:
    """Values of u at the nodes that occur, and candidate rows of the unit fields."""
    pad, ambient = films[0].geometry.pad, gas.ambient_pressure
    floor = max([ambient, *pad.held]) * (1.001 if pad.held else 1.0)
    gauge = _widened(
        valid.supply_pressure, max([ambient, *pad.held]), TRAINING_REACH, TRAINING_SUPPLIES
    )
    clearances = _widened(valid.gap, pad.closing_gap, TRAINING_REACH**0.5, TRAINING_GAPS)
    random = np.random.default_rng(0)
    squares, fractions = [], []
    for film in (films[number] for number in sorted({0, len(films) // 2, len(films) - 1})):
        if not pad.is_uniform:
            # These are only samples, and each gap of such a pad costs a factorisation.
            film = Film.of(replace(film.geometry, refinements=0))
        face = film.system.face
        for gap in clearances + pad.contact_gap:
            fields, conductance = film.unit_fields(gap)
            supplies = floor + gauge * random.uniform(0.9, 1.1)
            points = OperatingPoints.of(film.geometry.diameter, supplies, gap)
            squares.append(film.balance(gas, points, conductance).square)
            places = random.integers(len(face.weights), size=CANDIDATES_PER_FIELD)
            fractions.append(face.sampler[places] @ fields)
    # The force on an opening is one exact term.
    nodes = films[0].system.nodes
    fractions.append(np.eye(nodes.size)[len(nodes.counts) :])
    # Five decimals keep the saved model short; the weights are fitted to the rounded rows.
    rows = np.vstack(fractions).clip(min=0.0).round(5)
    return np.vstack(squares), rows[rows.sum(axis=1) > 1e-3]


def _widened(span: Span, zero: float, factor: float, count: int) -> Array:
    return np.geomspace((span[0] - zero) / factor, (span[1] - zero) * factor, count)
