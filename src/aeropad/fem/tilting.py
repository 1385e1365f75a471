"""A film's conduction as a cubic in the gap and both tilts."""

from collections.abc import Callable, Sequence
from itertools import product
from math import factorial

import numpy as np
from numpy.polynomial import Polynomial

from aeropad.fem.film import Film
from aeropad.fem.moving.space import Space
from aeropad.fem.system import local_rise
from aeropad.physics.arrays import Array
from aeropad.physics.form import tilt_arms
from aeropad.physics.matrices import Matrix
from aeropad.physics.pad import Pad


def tilt_terms(film: Film) -> dict[tuple[int, ...], Matrix]:
    """Matrices by the powers of the gap, and of the tilts about x and y, that multiply them."""
    system = film.system
    space = Space(system.mesh, system.spread, system.face, system.nodes, system.node_places, 0.0)
    places = space.points.places[space.flux_points]
    in_film = _factors((0, 0, 0, 1), system.pad, places)
    lines = [(rule, _factors(law, system.pad, rule.places)) for law, rule in system.groove_lines]
    terms: dict[tuple[int, ...], Matrix] = {
        (power, 0, 0): matrix for power, matrix in system.conduction.items()
    }
    for powers in product(range(4), repeat=3):
        if any(powers[1:]) and sum(powers) <= 3:
            matrix = space.outflow_matrix(in_film(powers), np.zeros(len(places)))
            matrix += sum(rule.gram(factor(powers)) for rule, factor in lines)
            if matrix.count_nonzero():
                terms[powers] = matrix
    return terms


def _factors(law: Sequence[float], pad: Pad, places: Array) -> Callable[[tuple[int, ...]], Array]:
    """Taylor's coefficients of a polynomial in the local gap."""
    rise, (about_x, about_y) = local_rise(pad, places), tilt_arms(places)

    def factor(powers: tuple[int, ...]) -> Array:
        arms = about_x ** powers[1] * about_y ** powers[2]
        return Polynomial(law).deriv(sum(powers))(rise) * arms / np.prod([*map(factorial, powers)])

    return factor
