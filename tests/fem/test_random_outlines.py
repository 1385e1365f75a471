"""Seeded properties over random polygons with recesses and openings."""

import cmath

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from skfem import Basis, ElementTriP2, MeshTri2
from support import AIR

from aeropad import InputError, load_study
from aeropad.fem.film import Film
from aeropad.fem.mesh import NODE_COORDINATES, jacobians, plane, shape_functions
from aeropad.fem.meshing import Geometry
from aeropad.fem.system import at_gap, local_rise, poiseuille
from aeropad.physics.restrictors import isentropic_flux

DIAMETER, SUPPLY, GAP = 4e-4, 6e5, 1e-5


def written(place):
    return [f"{place.real} mm", f"{place.imag} mm"]


def snapped(random, place):
    """Half are on a grid, so that sides meet, overlap and touch as they do in drawings."""
    return complex(np.round(place / 2) * 2 if random.random() < 0.5 else place)


def random_place(random):
    return snapped(random, complex(*random.uniform(-25, 25, 2)))


def random_figure(random, size, kinds):
    count = random.integers(3, 9)
    angles = (np.arange(count) + random.uniform(0, 0.8, count)) * 2 * np.pi / count
    star = [snapped(random, cmath.rect(size * random.uniform(0.3, 0.6), a)) for a in angles]
    length, width = 2 * np.round(size * random.uniform(0.3, 0.5, 2))
    rounded = {"corner_radius": f"{size / 30} mm"} if random.random() < 0.4 else {}
    ring = {"diameter": f"{length} mm", "inner_diameter": f"{length * 0.4} mm"}
    figures = {
        "polygon": {"points": [*map(written, star)]} | rounded,
        "rectangle": {"length": f"{length} mm", "width": f"{width} mm"} | rounded,
        "sector": ring | {"angle": f"{random.uniform(40, 300)} deg"},
        "circle": {"diameter": f"{length} mm"},
        "annulus": ring,
    }
    kind = str(random.choice(kinds or list(figures)))
    return figures[kind] | {"shape": kind}


def random_part(random):
    turn = random.choice([0.0, random.uniform(0, 6)])
    placed = {"centre": written(random_place(random)), "rotation": f"{turn} rad"}
    return random_figure(random, random.uniform(8, 30), ()) | placed


def random_study(seed):
    """Features are added one by one, and those that the study refuses are dropped."""
    random = np.random.default_rng(seed)
    sweep = {"hole_diameter": f"{DIAMETER} m", "supply_pressure": "6 bar abs", "gap": "10 um"}
    study = None
    while study is None:
        holes = {"positions": [written(random_place(random)) for _ in range(2)]}
        outline = random_figure(random, 80, ["polygon", "polygon", "polygon", "sector"])
        study = if_valid(load_study, {"pad": outline, "feed": {"holes": holes}, "sweep": sweep})
    for _ in range(random.integers(1, 4)):
        recess = random_part(random) | {"depth": f"{random.uniform(3, 60)} um"}
        study = with_entry(study, "recesses", recess)
    for pressure in ("0.4 bar abs", "0 bar gauge")[random.integers(3) :]:
        study = with_entry(study, "openings", random_part(random) | {"pressure": pressure})
    if random.random() < 0.3:
        points = [written(random_place(random)) for _ in range(3)]
        study = with_entry(study, "grooves", {"points": points, "width": "2 mm", "depth": "30 um"})
    return study


def if_valid(make, *arguments):
    try:
        return make(*arguments)
    except InputError:
        return None


def with_entry(study, key, entry):
    return if_valid(study.replace, {key: [*study.table.get(key, []), entry]}) or study


def check_film(pad):
    film = Film.of(Geometry(pad, DIAMETER, 0))
    system, mesh, copies = film.system, film.system.mesh, 2 ** len(film.mirrors)
    assert jacobians(mesh.nodes[mesh.elements], NODE_COORDINATES[3:]).min() > 0
    if all(opening.pressure for opening in pad.openings):
        assert system.face.weights.sum() == pytest.approx(pad.shape.area, rel=1e-4)
    # No element straddles a step of a recess.
    if not pad.grooves:
        depths = local_rise(pad, mesh.nodes[mesh.elements] @ INNER_POINTS)
        assert not np.ptp(depths, axis=1).any()

    # The restrictors' own law gives what enters; the film's residual, what leaves at each edge.
    state, square = film.steady_state(AIR, SUPPLY, GAP)
    throat = system.nodes.throat(AIR, DIAMETER, GAP)
    flux = isentropic_flux(SUPPLY, state.pressure[0], AIR, 1 - 1e-12)
    supplied = throat.mass_flow(flux) @ system.nodes.counts
    residual = AIR.film_permeance * (at_gap(system.conduction, GAP) @ square)
    assert np.abs(residual[: system.free]).sum() < 1e-5 * supplied
    pumped = -residual[len(residual) - len(pad.held) :].sum()
    vented = copies * AIR.film_permeance * flow_to_ambient(system, square)
    assert (vented + pumped) / supplied == pytest.approx(1, rel=1e-5)


INNER_POINTS = shape_functions(0.7 * NODE_COORDINATES[:3] + 0.1)[0]


def flow_to_ambient(system, square):
    """The reaction at the nodes on ambient edges, from a matrix that is assembled afresh."""
    triangles = MeshTri2(plane(system.mesh.nodes).T.copy(), system.mesh.elements.T.copy())
    basis = Basis(triangles, ElementTriP2())
    x, y = np.asarray(basis.global_coordinates())
    matrix = poiseuille.assemble(basis, conductivity=(GAP + system.pad.depth(x + 1j * y)) ** 3)
    return -(matrix @ (system.spread @ square))[system.spread.sum(axis=1) == 0].sum()


@settings(max_examples=15)
@given(st.integers(0, 2**32 - 1))
def test_every_valid_outline_with_recesses_meshes_and_conserves_mass(seed):
    check_film(random_study(seed).pad)
