"""A film in time, from rest: moved along a given gap, or carrying a mass under a given load."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Literal

import numpy as np

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm, FilmState, Frame
from aeropad.physics.loading import gap_at_load
from aeropad.physics.matrices import factorise
from aeropad.physics.points import GAP_LIMITS, OperatingPoints, Performance
from aeropad.physics.stepping import TOLERANCE, Solve, integrate

Ending = Literal["completed", "contact", "lift-off", "no solution"]
# Real faces are rougher than this clearance, so a run ends there.
CONTACT_CLEARANCE = 0.5e-6
# A mass has lifted off at this many times its first gap.
LIFT_OFF = 20.0


@dataclass(frozen=True)
class Inputs:
    """What acts at one time. With a mass, `load` takes the place of the position's gap."""

    position: Array
    supply: float
    load: float = 0.0


Drive = Callable[[float], Inputs]


@dataclass(frozen=True)
class History:
    """A row for each time that was reached."""

    times: Array
    positions: Array
    supplies: Array
    forces: Array
    flows: Array
    ending: Ending
    last_unknowns: Array


@dataclass(frozen=True)
class _Limits:
    contact: float
    lift_off: float

    def room(self, frame: Frame) -> float:
        clearance = frame.film.clearance(frame.position)
        return min(clearance / self.contact - 1, 1 - frame.position[0] / self.lift_off)


@dataclass(frozen=True)
class _Driven:
    time: float
    film: FilmState
    room: float

    @property
    def unknowns(self) -> Array:
        return self.film.unknowns

    @property
    def stored(self) -> Array:
        return self.film.stored

    @property
    def rates(self) -> Array:
        return self.film.gain

    def solver(self, span: float) -> Solve:
        return factorise(self.film.capacity + span * self.film.resistance)

    def moved(self, change: Array) -> Array:
        return self.film.moved(change)

    def size(self, change: Array) -> float:
        return self.film.size(change)

    def correction(self, change: Array) -> float:
        return self.film.correction(change)


@dataclass(frozen=True)
class _Carrying:
    """The unknowns are the film's, then the gap and its rate."""

    time: float
    film: FilmState
    room: float
    unknowns: Array
    mass: float
    load: float

    @property
    def stored(self) -> Array:
        return np.concatenate([self.film.stored, self.unknowns[-2:] * (1.0, self.mass)])

    @property
    def rates(self) -> Array:
        return np.append(self.film.gain, [self.unknowns[-1], self.film.forces[0] - self.load])

    def solver(self, span: float) -> Solve:
        film = self.film
        solve_film, force = factorise(film.capacity + span * film.resistance), film.force_slopes[0]
        by_gap = solve_film(film.squeeze[:, 0] + span * film.opening[:, 0])
        stiffness = force @ by_gap

        def solve(residual: Array) -> Array:
            at_fixed_gap, (slip, impulse) = solve_film(residual[:-2]), residual[-2:]
            impulse += span * (force @ at_fixed_gap - stiffness * slip)
            velocity = impulse / (self.mass + span**2 * stiffness)
            gap = slip + span * velocity
            return np.append(at_fixed_gap - by_gap * gap, [gap, velocity])

        return solve

    def moved(self, change: Array) -> Array:
        return np.append(self.film.moved(change[:-2]), self.unknowns[-2:] + change[-2:])

    def size(self, change: Array) -> float:
        gap, film = self.unknowns[-2], self.film.film
        # The speed of a swing of one gap on a film of about ambient pressure.
        speed = np.sqrt(film.gas.ambient_pressure * film.area * gap / self.mass)
        return max(self.film.size(change[:-2]), abs(change[-2]) / gap, abs(change[-1]) / speed)

    def correction(self, change: Array) -> float:
        return max(self.size(change), self.film.correction(change[:-2]))


def run(
    film: DynamicFilm,
    drive: Drive,
    times: Array,
    mass: float | None = None,
    *,
    unknowns: Array | None = None,
    tolerance: float = TOLERANCE,
    is_adaptive: bool = True,
    gives_every_step: bool = False,
    on_row: Callable[[FilmState], None] = lambda _: None,
) -> History:
    """Starts at rest at the first position, which for a mass must be where it carries its load.

    `unknowns` give another start: the film's, and with a mass the gap and its rate.
    """
    first = drive(times[0])
    limits = _Limits(
        contact=min(CONTACT_CLEARANCE, film.clearance(first.position) / 2),
        lift_off=LIFT_OFF * first.position[0] if mass else 2 * GAP_LIMITS[1],
    )
    evaluate: Callable[[float, Array], Any] = _driver(film, drive, limits)
    if unknowns is None:
        unknowns = film.placed(first.position).rest(first.supply).unknowns
        unknowns = np.append(unknowns, [first.position[0], 0.0] if mass else [])
    if mass:
        evaluate = partial(_carrying, film, drive, limits, mass)
    if (start := evaluate(times[0], unknowns)) is None:
        raise ComputationError("the film is closed at the start.")
    rows, reached = [], 0
    ending: Ending = "completed"
    try:
        for now in integrate(evaluate, start, times, tolerance, is_adaptive, gives_every_step):
            state = now.film
            rows.append((now.time, state.frame.position, state.supply, state.forces, state.flow))
            if now.time == times[reached]:
                on_row(state)
                reached = min(reached + 1, len(times) - 1)
        if now.room <= 0:
            ending = "lift-off" if state.frame.position[0] >= limits.lift_off else "contact"
    except ComputationError:
        ending = "no solution"
    time, position, supply, forces, flow = map(np.array, zip(*rows, strict=True))
    return History(time, position, supply, forces, flow, ending, now.unknowns)


def ending_cautions(history: History) -> list[str]:
    if history.ending == "completed":
        return []
    event = {
        "contact": "the pad touches its guide",
        "lift-off": "the pad lifts off",
        "no solution": "the equations fail",
    }[history.ending]
    when = f"after {history.times[-1] * 1e3:.6g} ms ({history.ending})"
    return [f"{event} {when}, so the simulation ends there."]


def quickness(times: Array, values: Array) -> float:
    """The frequency, in Hz, of a sine with the same swing and the same steepest slope."""
    if len(times) < 2 or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return 0.0
    return float(np.abs(np.diff(values) / np.diff(times)).max() / (np.pi * np.ptp(values)))


def gap_at(film: DynamicFilm, tilts: Array, supply: float, load: float, *searches: Array) -> float:
    """The true gap at which the film carries a load at rest. Each search lists trial gaps."""

    def at_rest(points: OperatingPoints) -> Performance:
        states = [film.placed(np.append(gap, tilts)).rest(supply) for gap in points.gap]
        loads, flows = np.array([(state.forces[0], state.flow) for state in states]).T
        return Performance(loads, flows, np.zeros(len(loads)))

    closing = -film.clearance(np.append(0.0, tilts))
    trials = [gaps[gaps > closing + CONTACT_CLEARANCE / 2] for gaps in searches]
    where = (np.array([value]) for value in (film.diameter, supply, load))
    return float(gap_at_load(at_rest, *where, *(gaps for gaps in trials if len(gaps) > 1))[0])


def _driver(
    film: DynamicFilm, drive: Drive, limits: _Limits
) -> Callable[[float, Array], _Driven | None]:
    @lru_cache(maxsize=1)
    def placed_at(time: float) -> tuple[Frame, float, float] | None:
        inputs = drive(time)
        if film.clearance(inputs.position) <= 0:
            return None
        frame = film.placed(inputs.position)
        return frame, inputs.supply, limits.room(frame)

    def evaluate(time: float, unknowns: Array) -> _Driven | None:
        if (placed := placed_at(time)) is None:
            return None
        frame, supply, room = placed
        return _Driven(time, frame.state(unknowns, supply), room)

    return evaluate


def _carrying(
    film: DynamicFilm, drive: Drive, limits: _Limits, mass: float, time: float, unknowns: Array
) -> _Carrying | None:
    inputs = drive(time)
    position = np.append(unknowns[-2], inputs.position[1:])
    if not film.clearance(position) > 0:
        return None
    frame = film.placed(position)
    state = frame.state(unknowns[:-2], inputs.supply)
    return _Carrying(time, state, limits.room(frame), unknowns, mass, inputs.load)
