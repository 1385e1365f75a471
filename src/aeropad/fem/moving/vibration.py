"""Small vibrations of a pad over a sliding guide, or with slip."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from aeropad.errors import ComputationError
from aeropad.fem.film import Film
from aeropad.fem.moving import linear
from aeropad.fem.moving.equation import State
from aeropad.fem.moving.linear import Linearised
from aeropad.fem.quadrature import Quadrature, over_film
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.gas import Gas
from aeropad.physics.linear import SEARCH_BAND, StateSpace

SLOWEST_SHIFT = 0.1


def linearised(film: Film, gas: Gas, supply: float, gap: float) -> Linearised:
    """The motions are a lift and, for a pad with a form, the tilts about x and y."""
    pad, moving = film.system.pad, film.moving
    pad.check_gap(gap)
    point = gas, supply, gap + pad.gap_offset
    state = moving.solve(*point)
    found = linear.linearise(state, moving.motions, moving.conduction_slopes(*point))
    if isinstance(pad.feed, PorousFeed) and pad.feed.porosity:
        return with_pores(found, state, pad.feed, film.system.free)
    return found


def linearise(film: Film, gas: Gas, supply: float, gap: float, top_frequency: float) -> StateSpace:
    full = linearised(film, gas, supply, gap)
    lift = replace(
        full, opening=full.opening[:, :1], squeeze=full.squeeze[:, :1], force=full.force[:1]
    )
    found = lift.reduced(SLOWEST_SHIFT, max(top_frequency, SEARCH_BAND[1]))
    if np.linalg.eigvals(found.a).real.max() >= 0:
        raise ComputationError(
            "the mesh is too coarse for the vibrations of a film that slides this fast. Use a "
            "finer mesh.quality."
        )
    return StateSpace(found.a, found.b[:, 0], found.c[0], float(found.d[0, 0]))


def with_pores(film: Linearised, state: State, feed: PorousFeed, free: int) -> Linearised:
    """Adds a field for each level inside the layer. At rest u is linear in the resistance."""
    problem, space, ladder = state.problem, state.problem.space, feed.ladder()
    count, inner = len(space.mesh.nodes), len(ladder.depths) - 2
    layer = over_film(space.mesh, np.zeros(count, dtype=bool))
    layer = Quadrature(layer.sampler, space.copies * layer.weights, layer.places)
    shares = np.linalg.solve(ladder.conduction[1:-1, 1:-1], -ladder.conduction[1:-1, 0])
    face = problem.gas.ambient_pressure**2 + layer.sampler @ (space.spread @ state.square)
    pressures = np.sqrt(problem.supply**2 + np.outer([1.0, *shares], face - problem.supply**2))
    capacities = 12 * problem.gas.viscosity * ladder.depths[:-1, None] / pressures
    storage = [*map(layer.gram, capacities)]
    # The steady film has the straight way from the film to the back, which the ladder replaces.
    rungs = ladder.conduction[:-1, :-1].copy()
    rungs[0, 0] -= 1
    levels = sparse.block_diag([space.spread[:, :free], sparse.eye_array(inner * count)], "csr")
    widen = sparse.eye_array(levels.shape[1], free, format="csr")

    def joined(own: sparse.csr_array, of_layer: sparse.csr_array) -> sparse.csr_array:
        return (widen @ own @ widen.T + levels.T @ of_layer @ levels).tocsr()

    return Linearised(
        conduction=joined(film.conduction, sparse.kron(rungs, layer.gram(feed.seepage), "csr")),
        storage=joined(film.storage, sparse.block_diag(storage, "csr")),
        opening=widen @ film.opening,
        squeeze=widen @ film.squeeze,
        force=film.force @ widen.T,
        wall=film.wall @ widen.T,
    )
