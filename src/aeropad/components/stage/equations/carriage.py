"""The whole machine. Its coordinates are the carriage's motion, then each mount's deflections."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from aeropad.components.stage.equations.body import Body, Freedom, along, following
from aeropad.components.stage.equations.supports import Support
from aeropad.physics.arrays import Array


@dataclass(frozen=True, eq=False)
class Force:
    place: Array
    force: Array
    moment: Array

    @property
    def wrench(self) -> Array:
        return self.force @ following(self.place) + np.pad(self.moment, (3, 0))


@dataclass(frozen=True, eq=False)
class Spring:
    """Slack with the carriage at zero. A drive's far end follows a move, and a cable's stays."""

    place: Array
    direction: Array
    stiffness: float
    damping: float
    is_drive: bool

    @property
    def row(self) -> Array:
        return along(self.place, self.direction)


@dataclass(frozen=True, eq=False)
class Carriage:
    body: Body
    supports: tuple[Support, ...]
    forces: tuple[Force, ...]
    """The weight among them."""
    springs: tuple[Spring, ...]
    tool: Array
    drive_place: Array | None = None

    @cached_property
    def reach(self) -> float:
        """From the centre of mass to the farthest edge of a pad."""
        return max(
            float(np.linalg.norm(support.place - self.body.centre)) + support.film.face.reach
            for support in self.supports
        )

    @cached_property
    def guided(self) -> Freedom:
        """What the pads alone leave free."""
        return self._freedom(())

    @cached_property
    def freedom(self) -> Freedom:
        return self._freedom(self.springs)

    @cached_property
    def couplings(self) -> list[Array]:
        """Each pad's, cleared of what rounding leaves along the free motions."""
        free, mass = self.guided.motions, self.body.mass_matrix
        clearing = np.eye(6) - free @ np.linalg.solve(free.T @ mass @ free, free.T @ mass)
        return [support.coupling @ clearing for support in self.supports]

    @cached_property
    def load(self) -> Array:
        """The wrench of all that is constant."""
        preloads = [support.constant_wrench for support in self.supports]
        return np.sum([*preloads, *(force.wrench for force in self.forces)], axis=0)

    @cached_property
    def spring_stiffness(self) -> Array:
        return spring_matrices(self.springs)[0]

    @cached_property
    def spring_damping(self) -> Array:
        return spring_matrices(self.springs)[1]

    @cached_property
    def selections(self) -> list[Array]:
        """For each pad, from the coordinates to the change of its position."""
        deflections = linalg.block_diag(*(support.yielding for support in self.supports))
        whole = np.hstack([np.vstack(self.couplings), deflections])
        return self.by_pad(whole)

    def by_pad(self, values: Array) -> list[Array]:
        """Parts an array that has a row for each motion of each pad."""
        return np.split(values, np.cumsum([s.film.motions for s in self.supports])[:-1])

    def _freedom(self, springs: tuple[Spring, ...]) -> Freedom:
        rows = [support.coupling * support.film.lengths[:, None] for support in self.supports]
        restraints = np.vstack([*rows, *(spring.row for spring in springs)])
        place = self.body.centre if self.drive_place is None else self.drive_place
        return Freedom.of(restraints, self.body, self.reach, place)


def spring_matrices(springs: tuple[Spring, ...]) -> tuple[Array, Array]:
    """The stiffness and the damping."""
    rows = np.array([spring.row for spring in springs]).reshape(-1, 6)
    return (
        rows.T * [spring.stiffness for spring in springs] @ rows,
        rows.T * [spring.damping for spring in springs] @ rows,
    )
