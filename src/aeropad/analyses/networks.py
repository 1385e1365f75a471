"""A study's film in time, on its mesh or as a dynamic network, through the cache."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from aeropad.fem.in_time import dynamic_film, pore_cautions, tiltable, with_port
from aeropad.fem.meshing import Geometry
from aeropad.fem.vibration import resolving
from aeropad.fitting.dynamic.building import STAGES, TOLERANCE, network_of, smallest_network
from aeropad.fitting.dynamic.fields import learn_fields
from aeropad.fitting.dynamic.trials import Measured
from aeropad.lumped.dynamic.network import TOP_FREQUENCY, DynamicNetwork, Scope
from aeropad.physics.dynamic_film import DynamicFilm
from aeropad.physics.points import OperatingPoints
from aeropad.pipeline.cache import key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import one_thread
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.summary import percent

# A study's gaps are widened until their clearances span this factor, so that the pad can move.
LEAST_SPAN = 2.0
CODE = ("physics", "fem", "lumped", "fitting")
Built = TypeVar("Built")


def scope_of(study: Study) -> Scope:
    """The study's gaps and supplies."""
    near, far = study.gaps[[0, -1]] - study.pad.closing_gap
    reach = max(1.0, LEAST_SPAN * near / far) ** 0.5
    low, high = (float(own + study.pad.contact_gap) for own in (near / reach, far * reach))
    return Scope((low, high), (float(study.supplies[0]), float(study.supplies[-1])))


def film_in_time(
    solver: Solver,
    diameter: float,
    least_gap: float,
    tilts: bool = False,
    frequency: float = TOP_FREQUENCY,
) -> DynamicFilm:
    """The finite elements, on a mesh for this true gap and all larger ones, up to `frequency`."""
    (film,) = solver.films([_geometry(solver, diameter, least_gap, tilts, frequency)])
    return dynamic_film(film, solver.study.gas, tilts)


def measured_network(
    solver: Solver, diameter: float, scope: Scope, tilts: bool = False, tolerance: float = TOLERANCE
) -> tuple[DynamicNetwork, Measured]:
    """The smallest network that is within `tolerance` of the finite elements in the trials."""

    def build(full: DynamicFilm) -> tuple[DynamicFilm, Measured]:
        with solver.runner.progress("Dynamic network", STAGES) as advance:
            return smallest_network(full, scope, tolerance, advance)

    film, measured = _cached(solver, diameter, scope, tilts, ("measured", tolerance), build)
    network, errors = _labelled(solver.study, film, scope), measured.errors
    cautions = list(network.cautions)
    if errors[worst := max(errors, key=lambda name: errors[name])] > tolerance:
        cautions.append(
            f"no network of the sizes tried meets the tolerance of {percent(tolerance)}: the best "
            f"is {percent(errors[worst])} off in {worst}. Narrow the study's gaps and supplies."
        )
    return replace(network, cautions=tuple(cautions), errors=errors), measured


def sized_network(
    solver: Solver, diameter: float, scope: Scope, modes: int, tilts: bool = False
) -> DynamicNetwork:
    """With no trials, for a caller that compares it with the finite elements itself."""

    def build(full: DynamicFilm) -> DynamicFilm:
        return network_of(full, learn_fields(full, scope), modes)

    return _labelled(solver.study, _cached(solver, diameter, scope, tilts, modes, build), scope)


def ported_film(solver: Solver, diameter: float, scope: Scope, modes: int) -> DynamicFilm:
    """The network of a pad whose one held opening is let float, as a port."""

    def build(full: DynamicFilm) -> DynamicFilm:
        ported = with_port(full)
        return network_of(ported, learn_fields(ported, scope), modes)

    return _cached(solver, diameter, scope, False, ("port", modes), build)


def cautions_in_time(study: Study, points: OperatingPoints) -> list[str]:
    """The pad's own, and those that hold for any verdict on its motion."""
    return study.cautions_at(points) + pore_cautions(study.pad)


def _labelled(study: Study, film: DynamicFilm, scope: Scope) -> DynamicNetwork:
    offset = study.pad.gap_offset
    gaps = np.linspace(*scope.gaps, 5) - offset
    cautions = cautions_in_time(study, OperatingPoints.grid([film.diameter], scope.supplies, gaps))
    return DynamicNetwork(film, scope, offset, study.name, study.describe(), tuple(cautions))


def _cached(
    solver: Solver,
    diameter: float,
    scope: Scope,
    tilts: bool,
    recipe: object,
    build: Callable[[DynamicFilm], Built],
) -> Built:
    mesh_for = diameter, scope.gaps[0], tilts, scope.top_frequency
    key = key_of(
        fingerprint(*CODE), _geometry(solver, *mesh_for), solver.study.gas, scope, tilts, recipe
    )
    if (found := solver.cache.get(key)) is None:
        with one_thread():
            found = build(film_in_time(solver, *mesh_for))
        solver.cache.put(key, found)
    return found


def _geometry(
    solver: Solver, diameter: float, true_gap: float, tilts: bool, frequency: float
) -> Geometry:
    study, gap = solver.study, true_gap - solver.study.pad.gap_offset
    study.pad.check_layout(diameter)
    geometry = resolving(solver.geometry(diameter, gap), study.gas, gap, frequency)
    return tiltable(geometry) if tilts else geometry
