"""A mesh's film with all the gas that it stores, ready to be stepped or linearised."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.quadrature import over_film
from aeropad.fem.system import System, local_rise
from aeropad.fem.tilting import tilt_terms
from aeropad.physics.arrays import Array
from aeropad.physics.curves import sample
from aeropad.physics.dynamic_film import DynamicFilm, Points
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.form import Form
from aeropad.physics.gas import Gas
from aeropad.physics.matrices import Matrix, MatrixPolynomial
from aeropad.physics.pad import Pad

LOOKOUTS_PER_EDGE = 48
Terms = dict[tuple[int, ...], Matrix]


def tiltable(geometry: Geometry) -> Geometry:
    """With a form, even a zero one, the whole pad is meshed."""
    return replace(geometry, pad=replace(geometry.pad, form=geometry.pad.form or Form()))


def dynamic_film(film: Film, gas: Gas, tilts: bool = False) -> DynamicFilm:
    """A film that `tilts` must be of a `tiltable` geometry."""
    system, pad = film.system, film.system.pad
    pad.motion.refuse("the nonlinear model in time")
    terms: Terms = {(power,): matrix for power, matrix in system.conduction.items()}
    if tilts:
        terms = tilt_terms(film)
    points = _film_points(system)
    if isinstance(pad.feed, PorousFeed) and pad.feed.porosity:
        terms, points = _with_pores(film, pad.feed, terms, points)
    intake = np.zeros(points.sampler.shape[1])
    if pad.feed.seepage:
        constant = next(matrix for powers, matrix in terms.items() if not any(powers))
        intake = constant[[-system.nodes.size]].toarray()[0]
    lookouts = _lookouts(pad, tilts)
    return DynamicFilm(
        gas=gas,
        diameter=film.geometry.diameter,
        nodes=system.nodes,
        node_places=system.node_places,
        conduction=MatrixPolynomial.of_sparse(list(terms), list(terms.values())),
        points=points,
        intake=intake,
        lookouts=lookouts,
        lookout_rises=pad.rise(lookouts),
    )


def with_port(film: DynamicFilm) -> DynamicFilm:
    """The film whose one held opening is let float, so that it is the last interior unknown."""
    count, inner = len(film.intake), film.interior
    order = np.r_[:inner, count - 1, inner : count - 1]
    terms = [term[order][:, order] for term in film.conduction.matrices()]
    return replace(
        film,
        nodes=replace(film.nodes, held=()),
        conduction=MatrixPolynomial.of_sparse(film.conduction.powers.tolist(), terms),
        points=replace(film.points, sampler=film.points.sampler[:, order]),
        port=1.0 * (np.arange(count) == inner),
    )


def pore_cautions(pad: Pad) -> list[str]:
    if not isinstance(pad.feed, PorousFeed) or pad.feed.porosity is not None:
        return []
    return [
        "the study gives no feed.porosity, so the gas in the layer's pores is left out of its "
        "dynamics. That gas can make the pad hammer: give the porosity, and feed.skin_share for a "
        "dense skin."
    ]


def _film_points(system: System) -> Points:
    face, grooves = system.face, system.groove_volumes
    volumes = [face.weights * local_rise(system.pad, face.places), *(g.weights for g in grooves)]
    return Points(
        sampler=sparse.vstack([rule.sampler for rule in (face, *grooves)], format="csr"),
        areas=np.concatenate([face.weights, *(np.zeros(len(g.weights)) for g in grooves)]),
        volumes=np.concatenate(volumes),
        places=np.concatenate([rule.places for rule in (face, *grooves)]),
    )


def _with_pores(film: Film, feed: PorousFeed, terms: Terms, points: Points) -> tuple[Terms, Points]:
    """Adds a field for each level inside the layer, between the free unknowns and the feed's."""
    system, ladder, free = film.system, feed.ladder(), film.system.free
    layer = over_film(system.mesh, np.zeros(len(system.mesh.nodes), dtype=bool))
    layer = replace(layer, weights=2 ** len(film.mirrors) * layer.weights)
    columns, nodes, levels = system.spread.shape[1], len(system.mesh.nodes), len(ladder.depths) - 2
    total = columns + levels * nodes
    moved = np.where(np.arange(columns) < free, 0, levels * nodes) + np.arange(columns)
    widen = sparse.eye_array(total, format="csr")[moved]
    at_nodes = [
        system.spread @ widen,
        *(sparse.eye_array(nodes, total, k=free + level * nodes) for level in range(levels)),
        widen[np.full(nodes, free)],
    ]
    # The steady film has the straight way from the film to the back, which the ladder replaces.
    rungs = ladder.conduction.copy()
    rungs[np.ix_([0, -1], [0, -1])] -= [[1, -1], [-1, 1]]
    stacked = sparse.vstack(at_nodes, format="csr")
    pores = stacked.T @ sparse.kron(rungs, layer.gram(feed.seepage), format="csr") @ stacked
    terms = {powers: widen.T @ matrix @ widen for powers, matrix in terms.items()}
    terms[next(powers for powers in terms if not any(powers))] += pores
    storing = np.flatnonzero(ladder.depths[:-1])
    return terms, Points(
        sampler=sparse.vstack(
            [points.sampler @ widen, *(layer.sampler @ at_nodes[level] for level in storing)],
            format="csr",
        ),
        areas=np.pad(points.areas, (0, len(storing) * len(layer.weights))),
        volumes=np.append(points.volumes, np.outer(ladder.depths[storing], layer.weights)),
        places=np.append(points.places, np.tile(layer.places, len(storing))),
    )


def _lookouts(pad: Pad, tilts: bool) -> Array:
    rim = [sample(edge, LOOKOUTS_PER_EDGE) for edge in pad.shape.edges] if tilts else []
    return np.unique(np.concatenate([[pad.lowest_place], *rim]))
