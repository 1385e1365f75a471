"""Where the carriage comes to rest, by Newton's method down the slope of its energy."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import linalg

from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.films import Film, Steady
from aeropad.components.stage.equations.supports import Support, named
from aeropad.errors import ComputationError, InputError
from aeropad.lumped.dynamic.running import CONTACT_CLEARANCE
from aeropad.physics.arrays import Array

MOST_ITERATIONS, MOST_HALVINGS, SETTLED = 150, 8, 1e-9
# No clearance changes by more than this factor in one step.
STRIDE = 2.0


@dataclass(frozen=True, eq=False)
class Pose:
    """The carriage held still at some coordinates, under a wrench beside its own loads."""

    carriage: Carriage
    coordinates: Array
    wrench: Array
    offsets: list[Array]
    """What the guide's form adds to each pad's position."""
    is_rough: bool = False
    """Whether the films' forces may be interpolated, which is quicker over many poses."""

    @property
    def motion(self) -> Array:
        return self.coordinates[:6]

    @cached_property
    def positions(self) -> list[Array]:
        parts = zip(self.carriage.supports, self.carriage.selections, self.offsets, strict=True)
        return [own.base + offset + chosen @ self.coordinates for own, chosen, offset in parts]

    @cached_property
    def clearances(self) -> list[Array]:
        return [support.film.clearances(position) for support, position in self.placed]

    @property
    def least_clearances(self) -> Array:
        return np.array([own.min() for own in self.clearances])

    @property
    def placed(self) -> list[tuple[Support, Array]]:
        return list(zip(self.carriage.supports, self.positions, strict=True))

    @cached_property
    def films(self) -> list[Steady]:
        return [_with_contact(own.film, position, self.is_rough) for own, position in self.placed]

    @property
    def drive_efforts(self) -> Array:
        return self.carriage.freedom.efforts @ (self.carriage.load + self.wrench)

    @cached_property
    def imbalance(self) -> Array:
        """The net force along each coordinate."""
        carriage = self.carriage
        load = carriage.freedom.holding @ (carriage.load + self.wrench)
        total = np.concatenate([load, *(-support.preloads for support in carriage.supports)])
        total -= self._springs @ self.coordinates
        return total + sum(
            film.forces @ chosen
            for film, chosen in zip(self.films, carriage.selections, strict=True)
        )

    @cached_property
    def firmness(self) -> Array:
        """The least eigenvalue of the stiffness, and the greatest, with the mounts in lengths."""
        return linalg.eigvalsh(self._stiffness + self._stiffness.T)[[0, -1]] / 2

    def yielded(self, forces: Array) -> Array:
        """The change of the coordinates under these forces; along them, even past a peak."""
        if not self._basis.size:
            return np.zeros_like(forces)
        least, most = self.firmness
        shift = max(0.0, -2 * least) + 1e-14 * abs(most) * (least <= 0)
        stiffness = self._stiffness + shift * np.eye(len(self._stiffness))
        return self._basis @ np.linalg.solve(stiffness, self._basis.T @ forces)

    def openings(self, change: Array) -> list[Array]:
        """What a change of the coordinates adds to each pad's clearances."""
        pairs = zip(self.carriage.supports, self.carriage.selections, strict=True)
        return [chosen @ change @ support.film.arms for support, chosen in pairs]

    def moved(self, change: Array) -> "Pose":
        return replace(self, coordinates=self.coordinates + change)

    @cached_property
    def _springs(self) -> Array:
        rates = np.concatenate([support.own_rates for support in self.carriage.supports])
        return linalg.block_diag(self.carriage.spring_stiffness, np.diag(rates))

    @cached_property
    def _basis(self) -> Array:
        lengths = np.concatenate([s.film.lengths @ s.yielding for s in self.carriage.supports])
        return linalg.block_diag(self.carriage.freedom.held, np.diag(1 / lengths))

    @cached_property
    def _stiffness(self) -> Array:
        pairs = zip(self.films, self.carriage.selections, strict=True)
        whole = self._springs + sum(chosen.T @ film.stiffness @ chosen for film, chosen in pairs)
        return self._basis.T @ whole @ self._basis


def equilibrium(
    carriage: Carriage, wrench: Array | None = None, offsets: list[Array] | None = None
) -> Pose:
    """Raises InputError, naming the pads, for a carriage that grounds, tips or lifts off."""
    pose = _first_pose(carriage, np.zeros(6) if wrench is None else wrench, offsets)
    for _ in range(MOST_ITERATIONS):
        step = pose.yielded(pose.imbalance)
        shares = np.concatenate(pose.openings(step)) / np.concatenate(pose.clearances)
        if np.abs(shares).max() < SETTLED:
            pose = pose.moved(step)
            _check_afloat(pose)
            return pose
        step /= max(1.0, shares.max() / (STRIDE - 1), -shares.min() / (1 - 1 / STRIDE))
        pose = _downhill(pose, step)
        _check_carried(pose, step)
    nearest = carriage.supports[pose.least_clearances.argmin()]
    raise ComputationError(
        f"the carriage finds no rest. The search ended with {named([nearest])} nearest its guide, "
        f"at {pose.least_clearances.min() * 1e6:.3g} µm. Check the loads and the gaps."
    )


def _downhill(pose: Pose, step: Array) -> Pose:
    """The step, halved until it does not end far up the other side of the valley."""
    for halvings in range(MOST_HALVINGS):
        after = pose.moved(step / 2**halvings)
        if step @ after.imbalance > -(step @ pose.imbalance):
            break
    return after


def _first_pose(carriage: Carriage, wrench: Array, offsets: list[Array] | None) -> Pose:
    """A mount that yields starts with its film in the middle of the model's range."""
    supports = carriage.supports
    offsets = offsets or [np.zeros(support.film.motions) for support in supports]
    deflections = [
        (own.film.level(sum(own.film.gaps) / 2) - own.base - offset) @ own.yielding
        for own, offset in zip(supports, offsets, strict=True)
    ]
    pose = Pose(carriage, np.concatenate([np.zeros(6), *deflections]), wrench, offsets)
    if closed := _where(supports, pose.least_clearances <= 0):
        raise InputError(
            f"with the carriage at zero, the film of {named(closed)} is closed. Widen the gap."
        )
    return pose


def _with_contact(film: Film, position: Array, is_rough: bool) -> Steady:
    """A wall near contact lets the search slide along it, and find which pads truly touch."""
    clearances = film.clearances(position)
    if (sunk := CONTACT_CLEARANCE - clearances.min()) <= 0:
        return film.nearly_steady(position) if is_rough else film.steady(position)
    steady = film.steady(position + film.level(sunk))
    depths = np.maximum(CONTACT_CLEARANCE / clearances - 1, 0.0)
    strength = film.supply * film.face.reach**2
    slopes = 2 * strength * depths * CONTACT_CLEARANCE / clearances**2
    return replace(
        steady,
        forces=steady.forces + film.arms @ (strength * depths**2),
        stiffness=steady.stiffness + film.arms * slopes @ film.arms.T,
    )


def _check_afloat(pose: Pose) -> None:
    if touching := _where(pose.carriage.supports, pose.least_clearances < CONTACT_CLEARANCE):
        raise InputError(
            f"the carriage grounds on {named(touching)}, where the clearance falls under "
            f"{CONTACT_CLEARANCE * 1e6:g} µm. Lessen or move the load, raise the supply, or use "
            "larger pads."
        )


def _check_carried(pose: Pose, step: Array) -> None:
    supports = pose.carriage.supports
    shares = np.array([at[0] / max(own.film.lift_off, 2 * own.gap) for own, at in pose.placed])
    if shares.max() < 1:
        return
    rises = np.array([(chosen @ step)[0] for chosen in pose.carriage.selections])
    leaving = _where(supports, (shares > 0.25) & (rises > 0) | (shares >= 1))
    if pose.least_clearances[shares.argmax()] < 2 * CONTACT_CLEARANCE:
        raise InputError(
            f"the carriage tips, and grounds on the edge of {named([supports[shares.argmax()]])}. "
            "Bring the centre of mass and the loads over the pads, or add a pad."
        )
    normal = supports[shares.argmax()].axes[2]
    if any(own.axes[2] @ normal > 0.99 and own not in leaving for own in supports):
        raise InputError(
            f"the carriage tips, and lifts off {named(leaving)}. Bring the centre of mass and the "
            "loads between the pads, or preload it there."
        )
    raise InputError(
        f"the carriage lifts off {named(leaving)}, as too little presses it on. Add weight, a "
        "magnet, vacuum or an opposed pad, and check which way each pad pushes."
    )


def _where(supports: tuple[Support, ...], chosen: Array) -> list[Support]:
    return [supports[number] for number in np.flatnonzero(chosen)]
