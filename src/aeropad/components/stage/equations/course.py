"""What acts on the carriage in time, seen from a frame that follows the commanded move."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from aeropad.components.drive.equations.laws import Law, Motion
from aeropad.components.stage.equations.body import about, along
from aeropad.components.stage.equations.carriage import Carriage, spring_matrices
from aeropad.components.stage.equations.guide import Guide
from aeropad.components.stage.equations.statics import Pose, equilibrium
from aeropad.components.stage.equations.transient import Acting
from aeropad.lumped.dynamic.signals import smooth
from aeropad.physics.arrays import Array

FEWEST_STEPS = 40


@dataclass(frozen=True, eq=False)
class Move:
    law: Law
    direction: Array
    distance: float
    duration: float
    start: float = 0.0

    def at(self, time: Array | float) -> Motion:
        """At a jump of the acceleration, the value before it, as a step that ends there needs."""
        share = np.asarray(time) / self.duration * (1 - 1e-13) - 1e-15
        return self.law.at(share).scaled(self.distance, self.duration)


@dataclass(frozen=True, eq=False)
class ForceTable:
    """Forces and moments at the tool point, from time 0. The last row holds on."""

    times: Array
    values: Array

    @cached_property
    def _signal(self) -> CubicHermiteSpline:
        return smooth(self.times, self.values)

    def at(self, time: Array | float) -> Array:
        return self._signal(np.minimum(time, self.times[-1]))

    @property
    def last_change(self) -> float:
        changing = np.flatnonzero((self.values != self.values[-1]).any(axis=1))
        return float(self.times[changing[-1] + 1]) if len(changing) else 0.0


@dataclass(frozen=True, eq=False)
class Course:
    carriage: Carriage
    move: Move | None = None
    forces: ForceTable | None = None
    guide: Guide | None = None

    @cached_property
    def rest(self) -> Pose:
        """The drive holds the first row of the forces, as it holds the constant loads."""
        return equilibrium(self.carriage, self._table_wrench(0.0), self._offsets(0.0))

    @property
    def last_change(self) -> float:
        ends = self.move and self.move.duration, self.forces and self.forces.last_change
        return max(end or 0.0 for end in ends)

    @cached_property
    def is_fed_forward(self) -> bool:
        """Whether a force drives the move; if not, the drive's springs alone pull the carriage."""
        if self.move is None:
            return False
        pulling = (
            abs(s.direction @ self.move.direction) for s in self.carriage.springs if s.is_drive
        )
        return self.carriage.drive_place is not None or bool(max(pulling, default=0.0) < 0.01)

    def times(self, end: float) -> Array:
        """Where steps must end: at each row and break, and often enough to miss no crest."""
        parts = [np.linspace(0, end, FEWEST_STEPS + 1)]
        if self.forces:
            parts.append(self.forces.times)
        if self.move:
            count = max(FEWEST_STEPS, len(self.guide.stations) // 2 if self.guide else 0)
            parts += [self.move.law.breaks * self.move.duration]
            parts += [np.linspace(0, self.move.duration, count + 1)]
        times = np.unique(np.concatenate(parts))
        return times[np.append(True, np.diff(times) > 1e-14 * end)]

    def __call__(self, time: float) -> Acting:
        wrench = self._constant + self._table_wrench(time)
        if self.move:
            command = self.move.at(time)
            return Acting(wrench + self._driven(command), self._offsets(float(command.position)))
        return Acting(wrench, self._offsets(0.0))

    def final_motion(self, time: float) -> Array:
        """Where the carriage comes to rest under what acts at this time."""
        acting = self(time)
        return equilibrium(self.carriage, acting.wrench - self.carriage.load, acting.offsets).motion

    def drive_force(self, times: Array, motions: Array) -> Array:
        """Along the move: what is fed forward or held, and what the drive's springs pull."""
        if self.move is None:
            raise ValueError("a course with no move has no drive")
        held = self._constant - self.carriage.load
        fed = -self._resisting(self.move.at(times))[:3].T * self.is_fed_forward
        stiffness, damping = spring_matrices(tuple(s for s in self.carriage.springs if s.is_drive))
        rates = np.gradient(motions, times, axis=0) if len(times) > 1 else 0 * motions
        pulled = -(motions @ stiffness + rates @ damping)[:, :3]
        return (held[:3] + fed + pulled) @ self.move.direction

    @cached_property
    def _constant(self) -> Array:
        first = self.rest.wrench
        return self.carriage.freedom.holding @ (self.carriage.load + first) - first

    def _table_wrench(self, time: float) -> Array:
        return self.forces.at(time) @ about(self.carriage.tool) if self.forces else np.zeros(6)

    def _offsets(self, travel: float) -> list[Array]:
        if self.guide is None or self.move is None:
            return [np.zeros(support.film.motions) for support in self.carriage.supports]
        return self.carriage.by_pad(self.guide.offsets_at(self.move.start + travel))

    @cached_property
    def _resistances(self) -> Array:
        """The wrenches of the cables and inertia, per unit of travel, speed and acceleration."""
        cables = spring_matrices(tuple(s for s in self.carriage.springs if not s.is_drive))
        direction = self.move.direction if self.move else np.zeros(3)
        return -np.array([*cables, self.carriage.body.mass_matrix])[:, :, :3] @ direction

    def _resisting(self, command: Motion) -> Array:
        return self._resistances.T @ np.array(command[:3])

    def _driven(self, command: Motion) -> Array:
        wrench, freedom = self._resisting(command), self.carriage.freedom
        if self.move and self.is_fed_forward:
            direction = self.move.direction
            wrench = wrench - along(freedom.drive_place, direction) * (wrench[:3] @ direction)
        return freedom.holding @ wrench
