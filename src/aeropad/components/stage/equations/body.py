"""A rigid body in small motions.

A motion is the shift of the origin, then the rotation about it. A wrench is a force, then its
moment about the origin.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from aeropad.physics.arrays import Array

AXES = ("x", "y", "z", "rx", "ry", "rz")
# A motion held less firmly than this share of the firmest is free: typed directions are rounded.
FREE_SHARE = 3e-4


def following(place: Array) -> Array:
    """From the body's motion to the shift of a place on it; transposed, from a force there."""
    x, y, z = place
    return np.array([[1, 0, 0, 0, z, -y], [0, 1, 0, -z, 0, x], [0, 0, 1, y, -x, 0]], dtype=float)


def about(place: Array) -> Array:
    """From the body's motion to the shift and the rotation at a place."""
    return np.vstack([following(place), np.eye(6)[3:]])


def along(place: Array, direction: Array) -> Array:
    """The wrench of a unit force, which also gives the shift of its place along it."""
    return direction @ following(place)


@dataclass(frozen=True, eq=False)
class Body:
    mass: float
    centre: Array
    inertia: Array
    """About the centre of mass."""

    @cached_property
    def mass_matrix(self) -> Array:
        at_centre = linalg.block_diag(self.mass * np.eye(3), self.inertia)
        return about(self.centre).T @ at_centre @ about(self.centre)


@dataclass(frozen=True, eq=False)
class Freedom:
    """The motions that nothing holds. A drive holds them with forces at one place, and torques."""

    motions: Array
    """A column for each: the translations, of unit length, then the rotations, of one radian."""
    translations: int
    held: Array
    """Columns that span the other motions, and carry no momentum along the free ones."""
    drive_place: Array

    @classmethod
    def of(cls, restraints: Array, body: Body, reach: float, drive_place: Array) -> "Freedom":
        """Each row of `restraints` gives, from a motion, a length that something holds."""
        # About the centre of mass and in lengths, the verdict is the same for any origin.
        natural = np.linalg.inv(about(body.centre)) / np.repeat([1.0, reach], 3)
        free = _null_space(restraints @ natural)
        sliding = _null_space(free[3:], FREE_SHARE)
        turning = natural @ free @ _null_space(sliding.T)
        directions = _aligned(free[:3] @ sliding)
        turning = turning @ np.linalg.lstsq(turning[3:], _aligned(turning[3:] * reach))[0]
        turning[:3] -= directions @ (directions.T @ turning[:3])
        motions = np.hstack([np.pad(directions, [(0, 3), (0, 0)]), turning])
        momenta = motions.T @ body.mass_matrix @ natural
        momenta /= np.linalg.norm(momenta, axis=1, keepdims=True)
        held = natural @ _null_space(momenta, 1e-12)
        return cls(motions, directions.shape[1], held, drive_place)

    @property
    def count(self) -> int:
        return int(self.motions.shape[1])

    @property
    def directions(self) -> Array:
        """A row for each free motion: its direction, or its axis."""
        return np.vstack(
            [self.motions[:3, : self.translations].T, self.motions[3:, self.translations :].T]
        )

    @cached_property
    def efforts(self) -> Array:
        """From a wrench to the forces and torques with which the drive holds against it."""
        return -np.linalg.solve(self.motions.T @ self._wrenches, self.motions.T)

    @cached_property
    def holding(self) -> Array:
        """From a wrench to what is left of it for the pads. Transposed, from a motion to the one
        with the same gaps that leaves the drive where it was."""
        return np.eye(6) + self._wrenches @ self.efforts

    def at_origin(self, motion: Array) -> Array:
        """The motion with the same gaps in which the origin has no free shift or rotation."""
        gauge = self._unit_wrenches(np.zeros(3)).T
        return motion - self.motions @ np.linalg.solve(gauge @ self.motions, gauge @ motion)

    def includes(self, direction: Array, is_rotation: bool = False) -> bool:
        own = np.split(self.directions, [self.translations])[is_rotation]
        return bool(np.linalg.norm(direction - own.T @ (own @ direction)) < 10 * FREE_SHARE)

    @cached_property
    def _wrenches(self) -> Array:
        return self._unit_wrenches(self.drive_place)

    def _unit_wrenches(self, place: Array) -> Array:
        forces, torques = np.split(self.directions, [self.translations])
        return about(place).T @ linalg.block_diag(forces.T, torques.T)


def direction_name(direction: Array) -> str:
    """ "x" for an axis, or else the three components."""
    if np.abs(direction).max() > 1 - 1e-7:
        return "-" * bool(direction.sum() < 0) + AXES[np.abs(direction).argmax()]
    return f"({', '.join(f'{round(part, 3) + 0.0:g}' for part in direction)})"


def _null_space(rows: Array, least: float | None = None) -> Array:
    if not rows.size:
        return np.eye(rows.shape[1])
    _, sizes, directions = np.linalg.svd(rows)
    return directions[np.count_nonzero(sizes > (least or FREE_SHARE * sizes[0])) :].T


def _aligned(vectors: Array) -> Array:
    """Unit columns with the same span, as near to the machine's axes as it allows."""
    if not (count := vectors.shape[1]):
        return vectors
    basis = linalg.orth(vectors)
    axes, _, order = linalg.qr(basis @ basis.T, pivoting=True)
    axes = axes[:, :count] * np.sign(axes[order[:count], range(count)])
    return axes[:, np.argsort(order[:count])]
