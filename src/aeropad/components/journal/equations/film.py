"""The film of one journal bearing: solved at an offset, under a load, or down to a least film."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import linalg, sparse

from aeropad.components.journal.equations.bearing import RPM, Holes, Journal
from aeropad.components.journal.equations.foil import Corrugation
from aeropad.components.journal.equations.meshing import cells_around, space_of
from aeropad.components.journal.equations.running import Running
from aeropad.components.journal.equations.walls import Lining, lining_of
from aeropad.errors import ComputationError, InputError
from aeropad.fem.mesh import nearest_of
from aeropad.fem.moving.equation import Freedoms, Mismatch, Problem, State
from aeropad.fem.moving.newton import NoSolutionError, continued, solve
from aeropad.fem.moving.space import Space
from aeropad.physics.arrays import Array

# No surface is flat enough for a film thinner than this share of the clearance.
THINNEST = 0.005


class OverloadError(InputError):
    """The film closes, or passes its greatest force, before it carries the load."""

    reached: Running


@dataclass(frozen=True, eq=False)
class JournalFilm:
    journal: Journal
    refinements: int
    space: Space
    lining: Lining | None

    def at_offset(self, speed: float, offset: complex, near: Running | None = None) -> Running:
        journal = self.journal
        if journal.rigid_film(offset) < THINNEST * journal.clearance and not self.lining:
            raise InputError(
                f"at {_place(offset)} the shaft touches the sleeve, or all but. Keep it within "
                f"the clearance of {journal.clearance * 1e6:g} µm, misalignment included."
            )
        first_speed, first_offset = (near.speed, near.offset) if near else (speed, 0j)

        def problem_at(share: float) -> Problem:
            own = first_offset + share * (offset - first_offset)
            return self._problem(first_speed + share * (speed - first_speed), own, self.lining)

        start = near.state if near else State(problem_at(0.0), *self._at_rest)
        try:
            return Running(self, speed, offset, continued(problem_at, start))
        except NoSolutionError as error:
            raise ComputationError(
                f"the film has no solution at {speed / RPM:.6g} rpm and {_place(offset)}. Use a "
                "smaller offset or a finer mesh.quality."
            ) from error

    def under_load(self, speed: float, load: float, near: Running | None = None) -> Running:
        """The load acts along -y."""
        if not (speed or self.journal.feed):
            raise InputError("a bearing with no feed carries nothing at rest. Give it a speed.")
        # A centred foil has no pressure to say where it lifts, so it starts off centre.
        guess = cmath.rect(0.2 * self.journal.clearance, -math.pi / 4) if self.journal.foil else 0j
        origin = near or self.at_offset(speed, guess)

        def problem_at(share: float) -> Problem:
            force = origin.force + share * (1j * load - origin.force)
            shaft = _Shaft(self.shaft_shapes, self.shaft_loading, force)
            own = origin.speed + share * (speed - origin.speed)
            return self._problem(own, 0j, _Joined([shaft, self.lining]) if self.lining else shaft)

        position = np.concatenate([[origin.offset.real, origin.offset.imag], origin.state.position])
        try:
            found = self._running(
                speed, continued(problem_at, State(problem_at(0.0), origin.state.square, position))
            )
            if found.least_film >= THINNEST * self.journal.clearance:
                return found
        except NoSolutionError as error:
            found = self._running(speed, error.reached) if error.reached else origin
        overload = OverloadError(
            f"at {speed / RPM:.6g} rpm no film was found that carries {load:.6g} N. The last was "
            f"{max(found.least_film, 0) * 1e6:.2g} µm thick under {abs(found.force):.4g} N. Use a "
            "smaller load or a higher speed."
        )
        overload.reached = found
        raise overload

    @cached_property
    def motions(self) -> Array:
        """How the gap grows as the shaft moves along x and y, and turns about them."""
        places = self.space.points.places
        angles = places.real / self.journal.radius
        along_x, along_y = -np.cos(angles), -np.sin(angles)
        return np.array([along_x, along_y, -places.imag * along_y, places.imag * along_x])

    @cached_property
    def shaft_shapes(self) -> sparse.csr_array:
        return sparse.csr_array(self.motions[:2].T)

    @cached_property
    def shaft_loading(self) -> sparse.csr_array:
        return sparse.csr_array(self.motions[:2] * self.space.points.weights)

    @property
    def give(self) -> float:
        """Of a foil that gives way to the local pressure alone."""
        foil = self.journal.foil
        if foil is None or isinstance(foil.support, Corrugation) or self.lining:
            return 0.0
        return 1 / foil.support

    @cached_property
    def _centred_gap(self) -> Array:
        journal, space = self.journal, self.space
        gap = (
            journal.clearance + np.array([-journal.skew.imag, journal.skew.real]) @ self.motions[2:]
        )
        if isinstance(journal.feed, Holes) and (pocket := journal.feed.pocket):
            distance = nearest_of(space.node_places, space.points.places)[0]
            gap += pocket.depth * (distance < pocket.diameter / 2)
        return gap

    @cached_property
    def _wakes(self) -> Array | None:
        """The rings behind pockets, where a fast, thin film has layers too thin for a mesh."""
        holes = self.journal.feed
        if not (isinstance(holes, Holes) and holes.pocket):
            return None
        apart = np.abs(self.space.points.places.imag[:, None] - holes.rows).min(axis=1)
        return apart < holes.pocket.diameter

    @cached_property
    def _seepage(self) -> sparse.csr_array | None:
        return self.space.seepage(self.journal.seepage) if self.journal.seepage else None

    @cached_property
    def _at_rest(self) -> tuple[Array, Array]:
        """The centred film with no sliding, and the foil's coordinates."""
        square = np.zeros(self.space.size)
        if self.journal.feed:
            square = solve(self._problem(0.0, 0j, None)).square
        return square, np.zeros(self.lining.shapes.shape[1] if self.lining else 0)

    def _problem(self, speed: float, offset: complex, freedoms: Freedoms | None) -> Problem:
        journal = self.journal
        return Problem(
            space=self.space,
            gas=journal.gas,
            gap=self._centred_gap + np.array([offset.real, offset.imag]) @ self.motions[:2],
            supply=journal.supply,
            velocity=speed * journal.radius,
            mean_free_path=journal.mean_free_path,
            conduction=self._seepage,
            give=self.give,
            freedoms=freedoms,
            lifts=journal.foil is not None,
            smoothed=self._wakes,
        )

    def _running(self, speed: float, loaded: State) -> Running:
        """From a state whose first two coordinates are the shaft's."""
        offset = complex(*loaded.position[:2])
        problem = self._problem(speed, offset, self.lining)
        return Running(self, speed, offset, State(problem, loaded.square, loaded.position[2:]))


@lru_cache(maxsize=3)
def film_of(journal: Journal, refinements: int) -> JournalFilm:
    space = space_of(journal, refinements)
    lining = lining_of(journal, space.points, cells_around(journal, refinements))
    return JournalFilm(journal, refinements, space, lining)


@dataclass(frozen=True)
class _Shaft:
    """It moves until the film gives this force."""

    shapes: sparse.csr_array
    loading: sparse.csr_array
    force: complex

    def mismatch(self, position: Array, loads: Array) -> Mismatch:
        return Mismatch(loads - [self.force.real, self.force.imag], np.zeros((2, 2)), np.eye(2))


class _Joined:
    def __init__(self, parts: Sequence[Freedoms]) -> None:
        self.parts = parts
        self.shapes = sparse.hstack([part.shapes for part in parts], format="csr")
        self.loading = sparse.vstack([part.loading for part in parts], format="csr")

    def mismatch(self, position: Array, loads: Array) -> Mismatch:
        positions = np.split(position, np.cumsum([part.shapes.shape[1] for part in self.parts]))
        shares = np.split(loads, np.cumsum([part.loading.shape[0] for part in self.parts]))
        found = [p.mismatch(*own) for p, *own in zip(self.parts, positions, shares, strict=False)]
        return Mismatch(
            np.concatenate([own.value for own in found]),
            linalg.block_diag(*(own.by_position for own in found)),
            linalg.block_diag(*(own.by_load for own in found)),
        )


def _place(offset: complex) -> str:
    return f"x = {offset.real * 1e6:.4g} µm, y = {offset.imag * 1e6:.4g} µm"
