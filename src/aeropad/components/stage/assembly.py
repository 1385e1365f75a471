"""From a stage's study to its carriage, and the cautions that hold for every command."""

import math

import numpy as np

from aeropad.components.stage.equations.body import Body, direction_name
from aeropad.components.stage.equations.carriage import Carriage, Force, Spring
from aeropad.components.stage.equations.films import Film, NetworkFilm
from aeropad.components.stage.equations.linear import Linear
from aeropad.components.stage.equations.statics import Pose
from aeropad.components.stage.equations.supports import Support, by_pad, gap_under, named
from aeropad.components.stage.keys import PadEntry
from aeropad.components.stage.pads import films_of
from aeropad.components.stage.study import StageStudy
from aeropad.errors import InputError
from aeropad.lumped.dynamic.network import QUICKNESS_MARGIN
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.base import at_key
from aeropad.pipeline.workers.parallel import Runner

# Past these, the motion's second order is no longer small beside a gap.
MOST_ROTATION, MOST_SHIFT = 2e-3, 1e-3
STATIC_CURE = "Give its study, or a model from `aeropad reduce`."


def carriage_of(study: StageStudy, cache: bool, runner: Runner) -> Carriage:
    document, stage, none = study.document, study.document.stage, np.zeros(3)
    supports = []
    for number, film in enumerate(films_of(study, cache, runner), 1):
        with at_key(study.label, f"pads.{number}"):
            supports.append(_support(number, document.pads[number - 1], film))
    forces = [
        Force(*(none if part is None else part for part in (own.at, own.force, own.moment)))
        for own in document.forces
    ]
    return Carriage(
        body=Body(stage.mass, stage.centre_of_mass, stage.inertia),
        supports=tuple(supports),
        forces=(Force(stage.centre_of_mass, stage.mass * stage.gravity, none), *forces),
        springs=tuple(
            Spring(own.at, own.along, own.stiffness, own.damping, own.kind == "drive")
            for own in document.springs
        ),
        tool=document.tool.at if document.tool else stage.centre_of_mass,
        drive_place=document.drive.at if document.drive else None,
    )


def require_dynamic(study: StageStudy) -> None:
    for number, kind in enumerate(study.kinds, 1):
        if isinstance(kind.source, Surrogate):
            raise InputError(
                f"{study.label}: pads.{number}: a static model knows nothing of time. {STATIC_CURE}"
            )


def static_pads(carriage: Carriage) -> list[Support]:
    return [own for own in carriage.supports if not isinstance(own.film, NetworkFilm)]


def top_frequency(carriage: Carriage) -> float:
    """Up to which the dynamic networks were measured."""
    films = (own.film for own in carriage.supports)
    tops = (film.network.scope.top_frequency for film in films if isinstance(film, NetworkFilm))
    return min(tops, default=math.inf)


def is_stable(rest: Pose, linear: Linear) -> bool | None:
    """None where a static model leaves it unknown."""
    if _toppling_axes(rest.carriage):
        return False
    return None if static_pads(rest.carriage) else linear.is_stable


def cautions_of(rest: Pose, linear: Linear, positions: list[Array] | None = None) -> list[str]:
    """`positions` are the rows that each pad went through; by default, its place of rest."""
    carriage = rest.carriage
    positions = positions or [at[None] for at in rest.positions]
    visited = list(zip(carriage.supports, positions, strict=True))
    return [
        *_stability_cautions(rest, linear),
        *_film_cautions(visited),
        *by_pad((own, own.film.complaints(rows)) for own, rows in visited),
        *_body_cautions(rest),
        *too_quick(carriage, "the highest mode is at", [mode.frequency for mode in linear.modes]),
    ]


def too_quick(carriage: Carriage, what: str, frequencies: Array | list[float]) -> list[str]:
    highest, top = max(frequencies, default=0.0), top_frequency(carriage)
    if highest <= QUICKNESS_MARGIN * top:
        return []
    return [
        f"{what} {highest:.0f} Hz, and the pads' models were measured up to {top:g} Hz. "
        "Raise stage.top_frequency."
    ]


def _support(number: int, entry: PadEntry, film: Film) -> Support:
    if entry.gap is None:
        gap, rate = gap_under(film, entry.preload or 0.0), entry.stiffness or 0.0
    else:
        gap, rate = entry.gap + film.gap_offset, entry.stiffness or math.inf
    tilt_rate = 0.0 if entry.mount == "ball" else entry.tilt_stiffness or math.inf
    return Support(
        label=f"{number} ({entry.name})" if entry.name else str(number),
        film=film,
        place=entry.at,
        axes=entry.axes,
        gap=gap,
        rates=np.array([rate, tilt_rate, tilt_rate][: film.motions]),
        preload=entry.preload or 0.0,
    )


def _film_cautions(visited: list[tuple[Support, Array]]) -> list[str]:
    """Once for each kind of pad, over the gaps that its pads have."""
    remarks = {}
    for film in dict.fromkeys(own.film for own, _ in visited):
        gaps = np.concatenate([rows[:, 0] for own, rows in visited if own.film is film])
        remarks[film] = film.cautions_at(np.unique([gaps.min(), gaps.max()]) - film.gap_offset)
    return by_pad((own, remarks[own.film]) for own, _ in visited)


def _stability_cautions(rest: Pose, linear: Linear) -> list[str]:
    carriage = rest.carriage
    found = [
        f"the carriage tips about {direction_name(axis)}, which is not held by "
        f"{named(carriage.supports)}, and its loads lie above that axis. Add a pad off the axis, "
        'or use mount = "rigid".'
        for axis in _toppling_axes(carriage)
    ]
    if static := static_pads(carriage):
        return [
            *found,
            f"{named(static)}: a static model has no damping and no stiffening with frequency, so "
            "stability is unknown, and the modes and the compliance over frequency are estimates. "
            f"{STATIC_CURE}",
        ]
    if growing := [mode for mode in linear.modes if mode.damping_ratio <= 0]:
        mode = min(growing, key=lambda mode: mode.damping_ratio)
        s = np.array([2j * np.pi * mode.frequency])
        seats = (coupling @ mode.shape for coupling in carriage.couplings)
        pairs = zip(linear.pads, seats, strict=True)
        losses = [(seat.conj() @ pad.response(s)[0] @ seat).imag for pad, seat in pairs]
        found.append(
            f"the carriage is unstable: it hammers at {mode.frequency:.4g} Hz, fed most by "
            f"{named([carriage.supports[np.argmin(losses)]])}. Lessen the gas that pockets, "
            "grooves or pores hold, or change the gap."
        )
    elif not linear.is_stable:
        found.append(
            "the carriage is unstable: it creeps away from this state of rest, as some stiffness "
            "is negative. Check the springs, and each pad's stiffness."
        )
    return found


def _toppling_axes(carriage: Carriage) -> list[Array]:
    """Free rotations that the loads, as they turn with the carriage, drive further."""
    freedom, found = carriage.freedom, []
    held = (freedom.holding @ carriage.load - carriage.load)[:3]
    forces = [*carriage.forces, Force(freedom.drive_place, held, np.zeros(3))]
    scale = carriage.reach * sum(np.linalg.norm(own.force) for own in forces)
    for shift, axis in freedom.motions.T[freedom.translations :].reshape(-1, 2, 3):
        # A place that turns about the axis is drawn toward it, to second order.
        inward = (np.cross(axis, shift + np.cross(axis, own.place)) for own in forces)
        if sum(own.force @ way for own, way in zip(forces, inward, strict=True)) > 1e-3 * scale:
            found.append(axis)
    return found


def _body_cautions(rest: Pose) -> list[str]:
    found, carriage = [], rest.carriage
    moments = np.linalg.eigvalsh(carriage.body.inertia)
    if moments[2] > 1.02 * (moments[0] + moments[1]):
        found.append(
            "no body has this inertia: one principal moment exceeds the sum of the other two. "
            "Check stage.inertia."
        )
    shift = rest.motion[:3] + np.cross(rest.motion[3:], carriage.body.centre)
    if np.linalg.norm(shift) > MOST_SHIFT or np.linalg.norm(rest.motion[3:]) > MOST_ROTATION:
        found.append(
            f"the carriage comes to rest {np.linalg.norm(shift) * 1e3:.3g} mm from zero, turned by "
            f"{np.linalg.norm(rest.motion[3:]) * 1e6:.0f} µrad, and the model is for small "
            "motions. Check the springs, and that the pads' directions leave the travel free."
        )
    return found
