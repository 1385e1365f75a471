"""A bump strip as a chain of links and springs with friction, after Feng and Kaneko.

Each bump is two rigid links hinged at the apex, with a spring across its feet. Bump 1 is at the
weld, and foot i lies between bumps i and i + 1. The load is taken to grow in one step from zero,
so friction opposes a contact's whole travel. A contact slides at its limit, or else it sticks.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array, Values

# A contact's friction is its limit times travel / hypot(travel, creep). This one is Coulomb's law.
NO_CREEP = 1e-13
MOST_STEPS = 100


class CollapseError(ComputationError):
    """The bumps cannot carry the loads."""


@dataclass(frozen=True)
class Bump:
    radius: float
    half_angle: float
    width: float
    """Along the shaft."""
    thickness: float
    youngs_modulus: float
    poisson_ratio: float
    sleeve_friction: float
    top_friction: float
    ends: Literal["blocked", "free"] = "blocked"
    """Whether the arch's ends can turn."""

    @property
    def height(self) -> float:
        return self.radius * (1 - math.cos(self.half_angle))

    @property
    def half_length(self) -> float:
        return self.radius * math.sin(self.half_angle)

    @property
    def rigidity(self) -> float:
        return self.youngs_modulus * self.thickness**3 / (12 * (1 - self.poisson_ratio**2))

    @property
    def bending_compliance(self) -> float:
        """Of the arch across its feet, by Castigliano's theorem."""
        angle, sine, cosine = self.half_angle, math.sin(self.half_angle), math.cos(self.half_angle)
        if self.ends == "blocked":
            shape = angle + sine * cosine - 2 * sine**2 / angle
        else:
            shape = angle + 2 * angle * cosine**2 - 3 * sine * cosine
        return self.radius**3 * shape / (self.rigidity * self.width)

    @property
    def axial_compliance(self) -> float:
        shape = self.half_angle + math.sin(2 * self.half_angle) / 2
        return self.radius * shape / (self.thickness * self.width * self.youngs_modulus)

    @cached_property
    def spring(self) -> float:
        return 1 / (self.bending_compliance + self.axial_compliance)

    def half_spread(self, deflection: Values) -> Array:
        growth = deflection * (2 * self.height - deflection)
        return growth / (np.sqrt(self.half_length**2 + growth) + self.half_length)

    def deflection(self, half_spread: Array) -> Array:
        growth = half_spread * (2 * self.half_length + half_spread)
        return growth / (np.sqrt(self.height**2 - growth) + self.height)

    def slope(self, deflection: Values) -> Array:
        """The tangent of the links' angle."""
        return (self.height - deflection) / (self.half_length + self.half_spread(deflection))

    def free_stiffness(self, deflection: Values) -> Array:
        """The slope of load against deflection for a bump without friction."""
        slope, spread = self.slope(deflection), self.half_spread(deflection)
        softening = spread * (1 + slope**2) / (self.half_length + spread)
        return 4 * self.spring * (slope**2 - softening)


@dataclass(frozen=True)
class Chain:
    """A state of the strip, which need not be in balance. Friction is a share of its limit."""

    bump: Bump
    loads: Array
    travel: Array
    """Of each foot, toward the free end."""
    sleeve_share: Array
    top_share: Array

    @cached_property
    def half_spread(self) -> Array:
        return np.diff(self.travel, prepend=0.0) / 2

    @cached_property
    def deflection(self) -> Array:
        return self.bump.deflection(self.half_spread)

    @cached_property
    def slope(self) -> Array:
        return self.bump.slope(self.deflection)

    @property
    def spring_force(self) -> Array:
        return 2 * self.bump.spring * self.half_spread

    @property
    def top_force(self) -> Array:
        """The top foil's friction on each apex, toward the weld."""
        return self.bump.top_friction * self.top_share * self.loads.clip(0)

    @cached_property
    def reactions(self) -> tuple[Array, Array]:
        """The sleeve's, under the foot toward the weld and under the other."""
        shift = self.top_force * self.slope
        return (self.loads + shift) / 2, (self.loads - shift) / 2

    @cached_property
    def contact_force(self) -> Array:
        """Between each foot and the sleeve."""
        near, far = self.reactions
        return (far + _next(near)).clip(0)

    @property
    def sleeve_force(self) -> Array:
        """The sleeve's friction on each foot, toward the weld."""
        return self.bump.sleeve_friction * self.sleeve_share * self.contact_force

    @property
    def imbalance(self) -> Array:
        """The net force on each foot, toward the free end."""
        near, far = (reaction / self.slope - self.spring_force for reaction in self.reactions)
        return far - _next(near) - self.sleeve_force


def under_deflections(bump: Bump, deflections: Array) -> Chain:
    """Deflections fix every travel, so the loads follow from the free end, one by one.

    A contact that has not moved could hold any friction, and is given none.
    """
    spread, slope = bump.half_spread(deflections), bump.slope(deflections)
    travel = np.cumsum(2 * spread)
    sleeve, top = np.sign(travel), np.sign(travel - spread)
    loads, spring = np.zeros(len(travel)), 2 * bump.spring * spread
    near, pushed = 0.0, 0.0
    for at in reversed(range(len(loads))):
        friction, shift = bump.sleeve_friction * sleeve[at], bump.top_friction * top[at] * slope[at]
        drive = (1 / slope[at] - friction) * (1 - shift) / 2
        loads[at] = (spring[at] + pushed + friction * near) / drive
        near = loads[at] * (1 + shift) / 2
        pushed = near / slope[at] - spring[at]
    return Chain(bump, loads, travel, sleeve, top)


def under_loads(bump: Bump, loads: Array, creep: float = NO_CREEP) -> tuple[Chain, Array]:
    """The strip in balance, and the derivatives of its deflections by its loads.

    Newton's method takes the shares of friction as unknowns beside the travels, which keeps it
    convergent however sharp the law of friction is (Chan, Golub and Mulet, 1999).
    """
    none = np.zeros(len(loads))
    chain = Chain(bump, loads, none, none, none)
    for _ in range(MOST_STEPS):
        slopes = _Slopes(chain, creep)
        step = np.linalg.solve(slopes.by_travel, -slopes.imbalance)
        chain = slopes.stepped(step)
        if np.abs(step).max() < 1e-3 * creep + 1e-13 * np.abs(chain.travel).max():
            travel = np.linalg.solve(slopes.by_travel, -slopes.by_load)
            return chain, np.diff(travel, axis=0, prepend=0.0) / (2 * chain.slope[:, None])
    raise CollapseError("the bumps find no balance under these loads.")


def _next(values: Array) -> Array:
    """Each bump's neighbour toward the free end, and nothing beyond the last."""
    return np.concatenate([values[1:], np.zeros_like(values[:1])])


class _Slopes:
    """The chain's equations linearised, with the shares of friction eliminated."""

    def __init__(self, chain: Chain, creep: float) -> None:
        bump, loads, slope = chain.bump, chain.loads, chain.slope
        own = np.eye(len(loads))
        self.chain, self.spreading = chain, (own - np.eye(len(loads), k=-1)) / 2
        self.sleeve = _Contact(chain.sleeve_share, chain.travel, creep)
        self.top = _Contact(chain.top_share, chain.travel - chain.half_spread, creep)
        self.apex = own - self.spreading
        limit = bump.top_friction * loads.clip(0)
        slope_rate = -(slope + 1 / slope) / (bump.half_length + chain.half_spread)
        tilting = slope_rate[:, None] * self.spreading
        thrust = -(loads / (2 * slope**2))[:, None] * tilting - 2 * bump.spring * self.spreading
        gripping = (limit * self.top.stiffness)[:, None] * self.apex
        self.by_travel = self._gathered(thrust, gripping, 0.0, chain.top_force[:, None] * tilting)
        self.by_travel -= np.diag(
            bump.sleeve_friction * chain.contact_force * self.sleeve.stiffness
        )
        grip = np.diag(bump.top_friction * chain.top_share * (loads > 0))
        self.by_load = self._gathered(np.diag(0.5 / slope), grip, own, 0.0)
        lagging = self._gathered(0 * own[:, :1], (limit * self.top.lag)[:, None], 0.0, 0.0)[:, 0]
        sleeve_lag = bump.sleeve_friction * chain.contact_force * self.sleeve.lag
        self.imbalance = chain.imbalance + lagging - sleeve_lag

    def stepped(self, step: Array) -> Chain:
        chain, bump = self.chain, self.chain.bump
        spread = chain.half_spread + self.spreading @ step
        if (spread * (2 * bump.half_length + spread)).max() >= bump.height**2:
            raise CollapseError("a bump snaps through under these loads.")
        shares = self.sleeve.stepped(step), self.top.stepped(self.apex @ step)
        return Chain(bump, chain.loads, chain.travel + step, *shares)

    def _gathered(self, thrust: Array, grip: Array, load: Values, tilt: Values) -> Array:
        """The change of imbalance, from those of each bump's thrust, top friction and load."""
        chain = self.chain
        shift = chain.slope[:, None] * grip + tilt
        pressing = (load - shift + _next(load + shift)) / 2
        friction = chain.bump.sleeve_friction * chain.sleeve_share * (chain.contact_force > 0)
        return thrust - grip / 2 - _next(thrust + grip / 2) - friction[:, None] * pressing


class _Contact:
    """share hypot(travel, creep) = travel, linearised: the share grows by lag + stiffness step."""

    def __init__(self, share: Array, travel: Array, creep: float) -> None:
        size = np.hypot(travel, creep)
        self.share, self.lag = share, travel / size - share
        self.stiffness = (1 - share * travel / size) / size

    def stepped(self, step: Array) -> Array:
        return (self.share + self.lag + self.stiffness * step).clip(-1, 1)
