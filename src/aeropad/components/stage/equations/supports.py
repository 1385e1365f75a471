"""A pad on its mount. The pad has no mass, so its mount always bears the film's forces."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from aeropad.components.stage.equations.body import along
from aeropad.components.stage.equations.films import Film
from aeropad.errors import InputError
from aeropad.lumped.dynamic.running import CONTACT_CLEARANCE
from aeropad.physics.arrays import Array


@dataclass(frozen=True, eq=False)
class Support:
    """position = base + coupling @ motion + yielding @ deflections.

    Where the mount yields, the film's force is its preload plus its rate times its deflection.
    """

    label: str
    """The pad's number, with its name if it has one."""
    film: Film
    place: Array
    axes: Array
    """The pad's x, y and z as rows; z is the way that it pushes."""
    gap: float
    """The true one, with the carriage at zero and the mount undeflected."""
    rates: Array
    """The mount's stiffness along each of the film's motions, from 0 to infinite."""
    preload: float = 0.0

    @cached_property
    def base(self) -> Array:
        return self.film.level(self.gap)

    @cached_property
    def geometry(self) -> Array:
        """From the carriage's motion to that of the pad's seat; transposed, to the pad's wrench."""
        tilts = np.pad(self.axes[:2], [(0, 0), (3, 0)])
        return np.vstack([along(self.place, self.axes[2]), tilts])[: self.film.motions]

    @property
    def coupling(self) -> Array:
        """A mount of no stiffness passes no motion on."""
        return self.geometry * (self.rates > 0)[:, None]

    @cached_property
    def yielding(self) -> Array:
        return np.eye(self.film.motions)[:, np.isfinite(self.rates)]

    @cached_property
    def own_rates(self) -> Array:
        return self.rates[np.isfinite(self.rates)]

    @cached_property
    def preloads(self) -> Array:
        return self.film.level(self.preload) @ self.yielding

    @property
    def constant_wrench(self) -> Array:
        return self.geometry[0] * (self.preload if self.rates[0] == 0 else 0.0)

    def compliance(self, stiffness: Array) -> Array:
        """How far the pad gives way, for each force, between its mount and a film this stiff."""
        own = self.yielding.T @ stiffness @ self.yielding + np.diag(self.own_rates)
        return self.yielding @ np.linalg.solve(own, self.yielding.T)

    def in_space(self, places: Array) -> Array:
        """A row for each place on the face."""
        return self.place + np.column_stack([places.real, places.imag]) @ self.axes[:2]


def gap_under(film: Film, load: float) -> float:
    """The true gap at which a level pad carries this load."""

    def excess(gap: float) -> float:
        return float(film.steady(film.level(gap)).forces[0]) - load

    gaps = np.geomspace(CONTACT_CLEARANCE, film.lift_off, 14) - film.rises.min()
    excesses = np.array([*map(excess, gaps)])
    if excesses.max() <= 0 or excesses[-1] >= 0:
        raise InputError(
            f"the pad carries {excesses[-1] + load:.4g} N to {excesses.max() + load:.4g} N, and "
            f"not {load:.4g} N. Change the preload, the pad or the supply."
        )
    last = np.flatnonzero(excesses > 0)[-1]
    return float(brentq(excess, gaps[last], gaps[last + 1], xtol=1e-16))


def named(supports: Sequence[Support]) -> str:
    """As in "pad 2" or "pads 1, 2 and 4"."""
    *others, last = (support.label for support in supports)
    return f"pads {', '.join(others)} and {last}" if others else f"pad {last}"


def by_pad(remarks: Iterable[tuple[Support, Iterable[str]]]) -> list[str]:
    """Each distinct remark once, after the pads that it is about."""
    owners: dict[str, dict[Support, None]] = {}
    for support, own in remarks:
        for remark in own:
            owners.setdefault(remark, {})[support] = None
    return [f"{named([*supports])}: {remark}" for remark, supports in owners.items()]
