"""The limits of the model that a run in time can meet."""

import numpy as np

from aeropad.components.stage.assembly import MOST_ROTATION, cautions_of, too_quick
from aeropad.components.stage.equations.body import direction_name
from aeropad.components.stage.equations.course import Course
from aeropad.components.stage.equations.linear import Linear
from aeropad.components.stage.equations.supports import named
from aeropad.components.stage.equations.transient import History
from aeropad.lumped.dynamic.running import quickness

# At this 6 mu U L / (supply h²), the gas that the guide drags changes a tilted pad's load by 1 %.
MOST_SLIDING = 0.25
# Crests above a pad's fitted plane, over the guide's range and over the clearance.
WAVY_SHARE, TIGHT_SHARE = 0.2, 0.1
LEAST_SWING, LEAST_DRIFT = 1e-9, 1e-6


def move_cautions(course: Course, linear: Linear, history: History) -> list[str]:
    gaps = (rows[:, 0] for rows in history.positions)
    speeds = [quickness(history.times, own) for own in gaps if np.ptp(own) > LEAST_SWING]
    return [
        *_ending(history),
        *cautions_of(course.rest, linear, history.positions),
        *too_quick(course.carriage, "the gaps move as quickly as a sine of", speeds),
        *_drift(course, history),
        *_sliding(course),
        *_waviness(course, history),
    ]


def _ending(history: History) -> list[str]:
    if history.culprit is None:
        return []
    pad = named([history.culprit])
    event = {
        "contact": f"the carriage grounds on {pad}",
        "lift-off": f"the carriage lifts off {pad}",
        "no solution": f"the equations fail, with {pad} nearest its guide,",
    }[history.ending]
    return [f"{event} after {history.times[-1] * 1e3:.6g} ms, so the run ends there."]


def _drift(course: Course, history: History) -> list[str]:
    carriage, found = course.carriage, []
    freedom, motions = carriage.freedom, history.motions - course.rest.motion
    momenta = freedom.motions.T @ carriage.body.mass_matrix
    drifts = np.abs(np.linalg.solve(momenta @ freedom.motions, momenta @ motions.T)).max(axis=1)
    for number, (direction, drift) in enumerate(zip(freedom.directions, drifts, strict=True)):
        way, unit = ("along", "µm") if number < freedom.translations else ("about", "µrad")
        if drift > LEAST_DRIFT:
            found.append(
                f"nothing holds the carriage {way} {direction_name(direction)}, and the forces "
                f"move it by {drift * 1e6:.4g} {unit}. Give the drive as one of the [[springs]]."
            )
    if (turn := np.linalg.norm(motions[:, 3:], axis=1).max()) > MOST_ROTATION:
        found.append(
            f"the carriage turns by {turn * 1e6:.0f} µrad, and the model is for small rotations."
        )
    return found


def _sliding(course: Course) -> list[str]:
    if (move := course.move) is None:
        return []
    speed, rest = move.law.cv * abs(move.distance) / move.duration, course.rest
    fast = []
    for support, clearance in zip(rest.carriage.supports, rest.least_clearances, strict=True):
        film = support.film
        extent = support.in_space(film.face.outline) @ move.direction
        drag = 6 * film.gas.viscosity * speed * (np.nanmax(extent) - np.nanmin(extent))
        if drag > MOST_SLIDING * film.supply * clearance**2:
            fast.append(support)
    if not fast:
        return []
    return [
        f"{named(fast)}: at the peak speed of {speed:.3g} m/s the guide drags gas through the "
        "film, which the model leaves out. That can change a tilted pad's load by more than 1 %."
    ]


def _waviness(course: Course, history: History) -> list[str]:
    if course.guide is None:
        return []
    tracks = zip(course.carriage.supports, course.guide.tracks, history.clearances.T, strict=True)
    wavy = {
        support: crest
        for support, track, clearances in tracks
        if (crest := track.waviness.max())
        > max(min(WAVY_SHARE * np.ptp(track.heights), TIGHT_SHARE * clearances.min()), LEAST_SWING)
    }
    if not wavy:
        return []
    return [
        f"{named([*wavy])}: the guide has waves about as short as the pad, with crests up to "
        f"{max(wavy.values()) * 1e6:.3g} µm above the plane that the film is given. The clearance "
        "is less by up to that much, and the error motion from those waves is an estimate."
    ]
