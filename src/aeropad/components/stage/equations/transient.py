"""The carriage in time, on its nonlinear films.

The unknowns are the motion and its rate, then each pad's film and its mount's deflections. Each
pad is eliminated onto the six motions, so the cost of a step grows as the number of pads.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import cast

import numpy as np

from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.films import NetworkFilm
from aeropad.components.stage.equations.statics import Pose
from aeropad.components.stage.equations.supports import Support
from aeropad.errors import ComputationError
from aeropad.lumped.dynamic.running import CONTACT_CLEARANCE, Ending
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm, FilmState
from aeropad.physics.stepping import Solve, integrate

TOLERANCE = 1e-3
BODY = 12


@dataclass(frozen=True)
class Acting:
    """All that acts at one time, but for the films and the springs."""

    wrench: Array
    offsets: list[Array]


@dataclass(frozen=True)
class History:
    """A row for each step. `positions` has an array for each pad, and the others a column."""

    times: Array
    motions: Array
    positions: list[Array]
    clearances: Array
    loads: Array
    flows: Array
    ending: Ending
    culprit: Support | None


@dataclass(frozen=True, eq=False)
class Pad:
    """`gas` and `mount` are its places among the unknowns."""

    support: Support
    film: DynamicFilm
    coupling: Array
    gas: slice
    mount: slice
    lift_off: float


@dataclass(frozen=True, eq=False)
class Model:
    carriage: Carriage
    pads: list[Pad]
    restraints: Array
    """From a change of the motion to that of each gap and spring, over a usual clearance."""
    whole: Array
    """The same for all six motions, the free ones too."""
    time_scale: float

    @classmethod
    def of(cls, rest: Pose) -> "Model":
        carriage, pads, end = rest.carriage, [], BODY
        for (support, at), coupling in zip(rest.placed, carriage.couplings, strict=True):
            film = cast(NetworkFilm, support.film).network.film
            gas = slice(end, end + film.size)
            mount = slice(gas.stop, end := gas.stop + len(support.own_rates))
            top = max(support.film.lift_off, 2 * at[0])
            pads.append(Pad(support, film, coupling, gas, mount, top))
        usual = float(rest.least_clearances.min())
        rows = [pad.coupling * pad.support.film.lengths[:, None] for pad in pads]
        restraints = np.vstack([*rows, *(spring.row for spring in carriage.springs)]) / usual
        whole = np.repeat([1.0, carriage.reach], 3) / usual
        force = sum(pad.film.gas.ambient_pressure * pad.film.area for pad in pads)
        return cls(carriage, pads, restraints, whole, (carriage.body.mass * usual / force) ** 0.5)

    def first_unknowns(self, rest: Pose) -> Array:
        parts, used = [rest.motion, np.zeros(6)], 6
        for pad, position in zip(self.pads, rest.positions, strict=True):
            parts.append(pad.film.placed(position).rest(pad.support.film.supply).unknowns)
            parts.append(rest.coordinates[used : (used := used + len(pad.support.own_rates))])
        return np.concatenate(parts)

    def at(self, time: float, unknowns: Array, acting: Acting) -> "_Instant | None":
        films, clearances = [], []
        for pad, offset in zip(self.pads, acting.offsets, strict=True):
            support = pad.support
            position = support.base + offset + pad.coupling @ unknowns[:6]
            position += support.yielding @ unknowns[pad.mount]
            clearances.append(pad.film.clearance(position))
            if not clearances[-1] > 0:
                return None
            films.append(pad.film.placed(position).state(unknowns[pad.gas], support.film.supply))
        return _Instant(self, time, unknowns, acting.wrench, films, np.array(clearances))


@dataclass(frozen=True, eq=False)
class _Instant:
    model: Model
    time: float
    unknowns: Array
    wrench: Array
    films: list[FilmState]
    clearances: Array

    @property
    def pairs(self) -> list[tuple[Pad, FilmState]]:
        return list(zip(self.model.pads, self.films, strict=True))

    @property
    def heights(self) -> Array:
        return np.array([film.frame.position[0] / pad.lift_off for pad, film in self.pairs])

    @property
    def room(self) -> float:
        return float(min(self.clearances.min() / CONTACT_CLEARANCE - 1, 1 - self.heights.max()))

    @cached_property
    def stored(self) -> Array:
        """A mount stores nothing: its balance holds at every instant."""
        stored = np.zeros_like(self.unknowns)
        stored[:6] = self.unknowns[:6]
        stored[6:BODY] = self.model.carriage.body.mass_matrix @ self.unknowns[6:BODY]
        for pad, film in self.pairs:
            stored[pad.gas] = film.stored
        return stored

    @property
    def rates(self) -> Array:
        carriage, rates = self.model.carriage, np.empty_like(self.unknowns)
        rates[:6] = velocity = self.unknowns[6:BODY]
        rates[6:BODY] = self.wrench - carriage.spring_stiffness @ self.unknowns[:6]
        rates[6:BODY] -= carriage.spring_damping @ velocity
        for pad, film in self.pairs:
            support = pad.support
            rates[6:BODY] += film.forces @ pad.coupling
            rates[pad.gas] = film.gain
            borne = support.preloads + support.own_rates * self.unknowns[pad.mount]
            rates[pad.mount] = film.forces @ support.yielding - borne
        return rates

    def solver(self, span: float) -> Solve:
        carriage = self.model.carriage
        pads = [_Eliminated.of(pad, film, span) for pad, film in self.pairs]
        stiffness = carriage.spring_stiffness + sum(pad.on_carriage for pad in pads)
        yielding = np.linalg.inv(
            carriage.body.mass_matrix + span * carriage.spring_damping + span**2 * stiffness
        )

        def solve(residual: Array) -> Array:
            change, slip = np.empty_like(residual), residual[:6]
            wrench = sum(pad.at_fixed_carriage(residual, change) for pad in pads)
            change[6:BODY] = yielding @ (residual[6:BODY] + span * (wrench - stiffness @ slip))
            change[:6] = slip + span * change[6:BODY]
            for pad in pads:
                pad.follow_carriage(change)
            return change

        return solve

    def moved(self, change: Array) -> Array:
        after = self.unknowns + change
        for pad, film in self.pairs:
            after[pad.gas] = film.moved(change[pad.gas])
        return after

    def size(self, change: Array) -> float:
        """A free motion does not count, or its travel would hide every other error."""
        held = np.abs(self.model.restraints @ self._shifts(change).T).max()
        return max(float(held), *(film.size(change[pad.gas]) for pad, film in self.pairs))

    def correction(self, change: Array) -> float:
        whole = self.model.whole
        travel = np.abs(whole * self.unknowns[:6]).max()
        sizes = [np.abs(whole * self._shifts(change)).max() / max(1.0, 1e-3 * travel)]
        for (pad, film), clearance in zip(self.pairs, self.clearances, strict=True):
            sizes.append(film.correction(change[pad.gas]))
            if pad.mount.stop > pad.mount.start:
                deflection = pad.support.yielding @ change[pad.mount] * pad.support.film.lengths
                sizes.append(np.abs(deflection).max() / clearance)
        return float(np.max(sizes))

    def _shifts(self, change: Array) -> Array:
        return change[:BODY].reshape(2, 6) * [[1.0], [self.model.time_scale]]


@dataclass(frozen=True)
class _Eliminated:
    """One pad's part of Newton's equations, solved for any motion of the carriage."""

    pad: Pad
    span: float
    inverse: Array
    force_slopes: Array
    by_position: Array
    stiffness: Array
    giving: Array
    passed: Array
    """From the carriage's motion to the pad's position, once the mount has yielded."""

    @classmethod
    def of(cls, pad: Pad, film: FilmState, span: float) -> "_Eliminated":
        # At this size a product is several times quicker than a call to a solver.
        inverse = np.linalg.inv(film.capacity + span * film.resistance)
        by_position = inverse @ (film.squeeze + span * film.opening)
        stiffness = film.force_slopes @ by_position
        giving = pad.support.compliance(stiffness)
        passed = pad.coupling - giving @ stiffness @ pad.coupling
        return cls(pad, span, inverse, film.force_slopes, by_position, stiffness, giving, passed)

    @property
    def on_carriage(self) -> Array:
        return self.pad.coupling.T @ self.stiffness @ self.passed

    def at_fixed_carriage(self, residual: Array, change: Array) -> Array:
        """Writes the pad's part of `change`, and gives the wrench that it adds."""
        pad, yielding = self.pad, self.pad.support.yielding
        gas = self.inverse @ residual[pad.gas]
        forces = self.force_slopes @ gas
        deflection = self.giving @ (forces + yielding @ residual[pad.mount] / self.span)
        change[pad.gas] = gas - self.by_position @ deflection
        change[pad.mount] = deflection @ yielding
        return (forces - self.stiffness @ deflection) @ pad.coupling

    def follow_carriage(self, change: Array) -> None:
        pad, position = self.pad, self.passed @ change[:6]
        change[pad.gas] -= self.by_position @ position
        change[pad.mount] += (position - pad.coupling @ change[:6]) @ pad.support.yielding


def run(
    rest: Pose,
    acting: Callable[[float], Acting],
    times: Array,
    *,
    tolerance: float = TOLERANCE,
    is_adaptive: bool = True,
    on_time: Callable[[float], None] = lambda _: None,
) -> History:
    """From rest, with a step ending at each of `times`, and as many more as the motion needs."""
    model, acting = Model.of(rest), lru_cache(maxsize=1)(acting)

    def evaluate(time: float, unknowns: Array) -> _Instant | None:
        return model.at(time, unknowns, acting(time))

    now = start = cast(_Instant, evaluate(times[0], model.first_unknowns(rest)))
    rows, positions, culprit = [], [], None
    ending: Ending = "completed"
    try:
        for now in integrate(evaluate, start, times, tolerance, is_adaptive, gives_every_step=True):
            loads, flows = zip(*((film.forces[0], film.flow) for film in now.films), strict=True)
            rows.append((now.time, now.unknowns[:6].copy(), now.clearances, loads, flows))
            positions.append([film.frame.position for film in now.films])
            on_time(now.time)
    except ComputationError:
        ending, culprit = "no solution", model.pads[now.clearances.argmin()].support
    if now.heights.max() >= 1:
        ending, culprit = "lift-off", model.pads[now.heights.argmax()].support
    elif now.room <= 0:
        ending, culprit = "contact", model.pads[now.clearances.argmin()].support
    reached, motions, clearances, all_loads, all_flows = map(np.array, zip(*rows, strict=True))
    by_pad = [np.array(own) for own in zip(*positions, strict=True)]
    return History(reached, motions, by_pad, clearances, all_loads, all_flows, ending, culprit)
