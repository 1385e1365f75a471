"""The limits of the model that can change the answer at a solved point."""

import math
from dataclasses import dataclass, replace

import numpy as np

from aeropad.components.journal.equations.bearing import RPM, Holes
from aeropad.components.journal.equations.film import film_of
from aeropad.components.journal.equations.points import moving
from aeropad.components.journal.equations.running import Running
from aeropad.components.journal.equations.walls import BumpLining
from aeropad.errors import AeropadError
from aeropad.fem.moving.newton import NoSolutionError, solve
from aeropad.physics.arrays import Array
from aeropad.physics.cautions import gas_cautions, restrictor_cautions
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.motion import mean_free_path_of
from aeropad.physics.nodes import Nodes
from aeropad.physics.points import OperatingPoints

NOTICEABLE = 0.01
LARGEST_KNUDSEN, TAYLOR_LIMIT, TURBULENT_REYNOLDS = 0.1, 41.2, 1000.0
# Within these, the meshes of a rigid sleeve are good to a fraction of NOTICEABLE.
EASY_FILM, EASY_BEARING_NUMBER = 0.25, 25.0


def cautions_at(running: Running, is_steady: bool = False) -> dict[str, list[str]]:
    """By kind, so that a map can give each kind once. `is_steady` leaves the coefficients out."""
    checks = [_gas, _restrictors, _laminar, _rarefied, _slip]
    checks += [] if is_steady else [_pores, _friction, _mesh]
    return {check.__name__: found for check in checks if (found := check(running))}


def _where(running: Running) -> str:
    return f"at {running.speed / RPM:.6g} rpm and {abs(running.force):.4g} N"


def _synchronous(running: Running) -> float:
    return moving(running.speed / math.tau, running.film.journal.rate)


def _gas(running: Running) -> list[str]:
    return gas_cautions(running.film.journal.gas)


def _restrictors(running: Running) -> list[str]:
    journal = running.film.journal
    if not isinstance(holes := journal.feed, Holes):
        return []
    nodes = Nodes(holes.restrictor, gap_rises=(holes.pocket.depth if holes.pocket else 0.0,))
    gaps = np.array([running.least_film, 2 * journal.clearance - running.least_film])
    return restrictor_cautions(
        nodes, journal.gas, OperatingPoints.of(holes.diameter, journal.supply, gaps)
    )


def _laminar(running: Running) -> list[str]:
    journal, weights = running.film.journal, running.film.space.points.weights
    density = np.average(running.state.pressure, weights=weights) / journal.gas.rt
    reynolds = density * running.speed * journal.radius * journal.clearance / journal.gas.viscosity
    limit = min(TAYLOR_LIMIT * math.sqrt(journal.radius / journal.clearance), TURBULENT_REYNOLDS)
    if reynolds <= limit:
        return []
    return [
        f"{_where(running)} the film's Reynolds number is {reynolds:.0f}, and it is laminar only "
        f"up to about {limit:.0f}. The friction is understated, and the forces are uncertain."
    ]


def _free_path(running: Running) -> float:
    return running.film.journal.mean_free_path or mean_free_path_of(running.film.journal.gas)


def _rarefied(running: Running) -> list[str]:
    if (knudsen := _free_path(running) / running.least_film) <= LARGEST_KNUDSEN:
        return []
    return [
        f"{_where(running)} the Knudsen number reaches {knudsen:.2g} at the least film's ends. "
        f"Even with slip, the Reynolds equation holds only up to about {LARGEST_KNUDSEN}."
    ]


def _slip(running: Running) -> list[str]:
    state = running.state
    if state.problem.mean_free_path or not running.force:
        return []
    try:
        slipping = solve(
            replace(state.problem, mean_free_path=_free_path(running)), state.square, state.position
        )
    except NoSolutionError:
        return [f"{_where(running)} the effect of slip is unknown. Try gas.slip = true."]
    if (change := abs(replace(running, state=slipping).force / running.force - 1)) <= NOTICEABLE:
        return []
    return [
        f"{_where(running)} slip at the walls would change the force by {100 * change:.2g} %, and "
        "is left out. Set gas.slip = true."
    ]


def _pores(running: Running) -> list[str]:
    feed = running.film.journal.feed
    if not isinstance(feed, PorousFeed) or feed.porosity is not None:
        return []
    return [
        "the study gives no feed.porosity, so the gas in the sleeve's pores is left out. It can "
        "make a lighter rotor whirl or hammer: give the porosity, and feed.skin_share for a sleeve "
        "with a dense skin."
    ]


def _friction(running: Running) -> list[str]:
    lining = running.film.lining
    if not (isinstance(lining, BumpLining) and lining.corrugation.has_friction):
        return []
    stuck = running.linearised(lining.compliance(running.state.position, is_stuck=True))
    sizes = [
        np.abs(own.response(_synchronous(running)).real).max() for own in (stuck, running.linear)
    ]
    return [
        "the coefficients take the bumps to slide freely in a vibration, with friction as the loss "
        "factor. In one so small that they stick, the bearing is "
        f"{sizes[0] / sizes[1]:.2g} times as stiff {_where(running)}."
    ]


@dataclass(frozen=True)
class Change:
    share: float
    name: str


def _mesh(running: Running) -> list[str]:
    journal, refinements = running.film.journal, running.film.refinements
    is_thick = running.least_film > EASY_FILM * journal.clearance
    is_slow = journal.bearing_number(running.speed) < EASY_BEARING_NUMBER
    if is_thick and is_slow and not (journal.foil or running.state.smoothing):
        return []
    # With holes, the coarse and the standard mesh are too alike to judge each other.
    other = {0: 1, 1: 0, 2: 1}[refinements]
    other = 2 if isinstance(journal.feed, Holes) and refinements < 2 else other
    try:
        twin = film_of(journal, other).at_offset(running.speed, running.offset)
    except AeropadError:
        return [f"{_where(running)} no other mesh could check this one. Compare mesh qualities."]
    change = _largest_change(running, twin)
    # Halving the elements takes at least half of the error away.
    error = change.share * (1.0 if other > refinements else 0.5)
    if error <= NOTICEABLE:
        return []
    cure = " Use a finer mesh.quality." if refinements < 2 else ""
    return [
        f"{_where(running)} the mesh may put the {change.name} off by {100 * error:.2g} %.{cure}"
    ]


def _largest_change(running: Running, twin: Running) -> Change:
    own, other = (film.linear.response(_synchronous(running)) for film in (running, twin))
    pairs: dict[str, tuple[Array, Array]] = {
        "stiffness": (own.real, other.real),
        "damping": (own.imag, other.imag),
    }
    if running.offset:
        pairs["force"] = np.array(running.force), np.array(twin.force)
    changes = (
        Change(float(np.abs(a - b).max() / np.abs(b).max()), name) for name, (a, b) in pairs.items()
    )
    return max(changes, key=lambda change: change.share)
