"""The film of each pad of a stage. Equal pads are reduced once."""

from dataclasses import replace

import numpy as np

from aeropad.analyses.networks import cautions_in_time, measured_network, scope_of
from aeropad.components.stage.equations.films import Cautions, Face, Film, NetworkFilm, StaticFilm
from aeropad.components.stage.study import PadKind, StageStudy
from aeropad.fem.domain import Domain
from aeropad.fitting.dynamic.building import TOLERANCE
from aeropad.lumped.dynamic.network import DynamicNetwork, Scope
from aeropad.physics.curves import Circle, sample
from aeropad.physics.form import Form
from aeropad.physics.points import OperatingPoints
from aeropad.physics.shapes import Shape
from aeropad.pipeline.cache import Cache
from aeropad.pipeline.study.base import at_key
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.pipeline.workers.solver import Solver

# A film that tilts needs several times the fields, and each of them costs more.
TILTING_TOLERANCE = 1e-2
# One pad opens as its opposite closes, so a level film is learnt this far past its study's gaps.
OPENING = 2.0
FACE_GRID = 48
# A static model does not know its size, and is drawn as a disc of this radius.
NOMINAL_RADIUS = 0.02


def films_of(study: StageStudy, cache: bool, runner: Runner) -> list[Film]:
    made: dict[object, Film] = {}
    films = []
    for number, (kind, entry) in enumerate(zip(study.kinds, study.document.pads, strict=True), 1):
        source = kind.source
        tilts = isinstance(source, Study) and (entry.mount == "rigid" or _leans(source, kind))
        pad = source.digest("sweep") if isinstance(source, Study) else id(source)
        if (key := (pad, kind.diameter, tilts)) not in made:
            with at_key(study.label, f"pads.{number}"):
                made[key] = _film(study, kind, tilts, Cache(cache), runner)
        films.append(made[key])
    return films


def _film(stage: StageStudy, kind: PadKind, tilts: bool, cache: Cache, runner: Runner) -> Film:
    source = kind.source
    if isinstance(source, Study):
        tolerance = stage.document.stage.tolerance or (TILTING_TOLERANCE if tilts else TOLERANCE)
        network, _ = measured_network(
            Solver(source, cache, runner),
            kind.diameter,
            _scope(stage, source, tilts),
            tilts,
            tolerance,
        )
        cautions_at = _cautions(source, network, stage.supply)
        return NetworkFilm.of(network, stage.supply, _face_of_shape(source.pad.shape), cautions_at)
    if isinstance(source, DynamicNetwork):
        return NetworkFilm.of(
            source, stage.supply, _face_of_network(source), lambda _: source.cautions
        )
    face = Face(sample(Circle(0j, NOMINAL_RADIUS), 24), np.zeros(1, dtype=complex), np.ones(1))
    return StaticFilm.of(source, kind.diameter, stage.supply, face)


def _cautions(study: Study, network: DynamicNetwork, supply: float) -> Cautions:
    """The network's own hold for its whole range, most of which a stage never visits."""
    diameter, valid = network.film.diameter, network.valid
    everywhere = OperatingPoints.grid([diameter], valid.supply_pressure, np.linspace(*valid.gap, 5))
    of_range = cautions_in_time(study, everywhere)
    of_fit = [caution for caution in network.cautions if caution not in of_range]
    return lambda gaps: cautions_in_time(study, OperatingPoints.of(diameter, supply, gaps)) + of_fit


def _leans(study: Study, kind: PadKind) -> bool:
    """Whether the pad may tilt on a ball, as one does that lacks two mirror lines."""
    form = study.pad.form or Form()
    return bool(form.tilt_x or form.tilt_y) or len(Domain(study.pad, kind.diameter).mirrors) < 2


def _scope(stage: StageStudy, study: Study, tilts: bool) -> Scope:
    """Neither the loads nor a supply within the study's own enter it, so they reuse the cache."""
    scope = scope_of(study)
    return replace(
        scope,
        gaps=(scope.gaps[0], scope.gaps[1] * (1.0 if tilts else OPENING)),
        supplies=(min(scope.supplies[0], stage.supply), max(scope.supplies[1], stage.supply)),
        top_frequency=stage.document.stage.top_frequency,
    )


def _face_of_shape(shape: Shape) -> Face:
    steps = (np.arange(FACE_GRID) + 0.5) * 2 / FACE_GRID - 1
    places = (steps[:, None] * shape.corner.real + 1j * steps * shape.corner.imag).ravel()
    places = places[shape.clearance(places) > 0]
    outline = np.concatenate([np.append(sample(edge, 24), np.nan) for edge in shape.edges])
    return Face(outline, places, np.full(len(places), 1 / len(places)))


def _face_of_network(network: DynamicNetwork) -> Face:
    """From its integration points, which for a level film may lie in one quarter."""
    film = network.film
    on_face = film.points.areas > 0
    places, areas = film.points.places[on_face], film.points.areas[on_face]
    if film.motions == 1:
        places = np.concatenate([places, -places, places.conj(), -places.conj()])
        areas = np.tile(areas, 4)
    half_x, half_y = np.abs(places.real).max(), np.abs(places.imag).max()
    outline = half_x * np.array([1, -1, -1, 1, 1]) + 1j * half_y * np.array([1, 1, -1, -1, 1])
    return Face(outline, places, areas / areas.sum())
