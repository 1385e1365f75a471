"""Motion laws: a move of length 1, from rest to rest, in a time of 1.

A move of length h in a time T has the speed h Y'/T, the acceleration h Y''/T² and the jerk
h Y'''/T³. Each law is given by the shape of its acceleration, and integrated in closed form.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from aeropad.errors import InputError, suggest
from aeropad.physics.arrays import Array

LEAST_FRACTION = 1e-3


class Motion(NamedTuple):
    position: Array
    velocity: Array
    acceleration: Array
    jerk: Array

    def scaled(self, length: float, duration: float) -> "Motion":
        """A negative duration runs the motion backward."""
        return Motion(*(length * rate / duration**order for order, rate in enumerate(self)))


class Wave(NamedTuple):
    """amplitude · sin(rate · t + phase)"""

    amplitude: float
    rate: float
    phase: float = 0.0


@dataclass(frozen=True)
class Piece:
    """A smooth stretch. Its acceleration is a polynomial plus waves, in the time since it began."""

    duration: float
    powers: tuple[float, ...] = (0.0,)
    waves: tuple[Wave, ...] = ()
    first_position: float = 0.0
    first_velocity: float = 0.0

    @cached_property
    def _polynomials(self) -> list[Array]:
        position = polynomial.polyint(np.array([*self.powers, 0.0]), 2)
        position = np.pad(position, (0, 2))
        position[:2] = self.first_position - self._waves(0, 0), self.first_velocity
        position[1] -= self._waves(0, 1)
        return [polynomial.polyder(position, order)[::-1] for order in range(4)]

    def _waves(self, time: Array | float, order: int) -> Array | float:
        return sum(
            amplitude * rate ** (order - 2) * np.sin(rate * time + phase + (order - 2) * np.pi / 2)
            for amplitude, rate, phase in self.waves
        )

    def at(self, time: Array | float) -> Motion:
        return Motion(
            *(
                np.polyval(powers, time) + self._waves(time, order)
                for order, powers in enumerate(self._polynomials)
            )
        )


@dataclass(frozen=True)
class Law:
    name: str
    fractions: tuple[float, ...]
    pieces: tuple[Piece, ...]

    @cached_property
    def breaks(self) -> Array:
        """From 0 to 1: the times between which the motion is smooth."""
        return np.array([0.0, *np.cumsum([piece.duration for piece in self.pieces[:-1]]), 1.0])

    def at(self, time: ArrayLike) -> Motion:
        """At rest before 0 and after 1. The jerk leaves out the impulses of `has_jumps`."""
        time = np.asarray(time, dtype=float)
        rates = np.zeros((4, *time.shape))
        rates[0] = time > 1
        owner = np.where(time == 1, len(self.pieces), np.searchsorted(self.breaks, time, "right"))
        for number, (start, piece) in enumerate(zip(self.breaks, self.pieces, strict=False), 1):
            if (inside := owner == number).any():
                rates[:, inside] = np.array(piece.at(time[inside] - start)) / self._length
        return Motion(*rates)

    def within(self, number: int, time: Array | float) -> Motion:
        """One piece, continued past its ends, so that an integrator never meets a jump."""
        return self.pieces[number].at(time - self.breaks[number]).scaled(1 / self._length, 1)

    @cached_property
    def _length(self) -> float:
        return float(self.pieces[-1].at(self.pieces[-1].duration).position)

    @cached_property
    def _dense(self) -> Motion:
        """Both sides of every break, and enough between them for peaks good to 1e-7."""
        times = np.linspace(self.breaks[:-1], self.breaks[1:], 20_001).T
        return Motion(*np.hstack([self.within(*each) for each in enumerate(times)]))

    @property
    def cv(self) -> float:
        """The peak of Y'."""
        return float(self._dense.velocity.max())

    @property
    def ca(self) -> float:
        """The peak of |Y''|."""
        return float(np.abs(self._dense.acceleration).max())

    @property
    def ck(self) -> float:
        """The peak of |Y' Y''|, which sets the power and the driving torque."""
        return float(np.abs(self._dense.velocity * self._dense.acceleration).max())

    @property
    def cj(self) -> float:
        """The peak of |Y'''|, infinite where the acceleration jumps."""
        return math.inf if self.has_jumps else float(np.abs(self._dense.jerk).max())

    @property
    def has_jumps(self) -> bool:
        """Whether the acceleration jumps, between pieces or from and to rest."""
        ends = [piece.at(np.array([0, piece.duration])).acceleration for piece in self.pieces]
        sides = np.hstack([0, *ends, 0])
        return bool(np.abs(sides[1::2] - sides[::2]).max() > 1e-9)

    def describe(self) -> str:
        shares = ", ".join(f"{fraction:.4g}" for fraction in self.fractions)
        return f"{self.name} ({shares})" if shares else self.name


def _constant_acceleration(speeding: float, cruising: float, braking: float) -> list[Piece]:
    return [Piece(speeding, (1 / speeding,)), Piece(cruising), Piece(braking, (-1 / braking,))]


def _modified_trapezoid(ends: float, flats: float, middle: float) -> list[Piece]:
    return [
        Piece(ends / 2, waves=(Wave(1, np.pi / ends),)),
        Piece(flats / 2, (1,)),
        Piece(middle, waves=(Wave(1, np.pi / middle, np.pi / 2),)),
        Piece(flats / 2, (-1,)),
        Piece(ends / 2, waves=(Wave(-1, np.pi / ends, np.pi / 2),)),
    ]


class _Family(NamedTuple):
    pieces: Callable[..., list[Piece]]
    fractions: tuple[float, ...] = ()
    meaning: str = ""


_FAMILIES = {
    "constant-acceleration": _Family(
        _constant_acceleration,
        (0.5, 0.0, 0.5),
        "speeding up and braking, as in 0.25,0.75, or with a cruise between, as in 0.2,0.6,0.2",
    ),
    "cycloidal": _Family(lambda: [Piece(1, waves=(Wave(1, 2 * np.pi),))]),
    "biharmonic": _Family(
        lambda: [Piece(1, waves=(Wave(1, np.pi, np.pi / 2), Wave(-1, 2 * np.pi, np.pi / 2)))]
    ),
    "polynomial-345": _Family(lambda: [Piece(1, (0, 1, -3, 2))]),
    "modified-trapezoid": _Family(
        _modified_trapezoid,
        (0.25, 0.5, 0.25),
        "the two end ramps, the two flats and the middle ramp, as in 0.2,0.5,0.3",
    ),
}
NAMES = tuple(_FAMILIES)


def motion_law(name: str, fractions: Sequence[float] | str | None = None) -> Law:
    """`fractions` are shares of the time, as numbers or as text such as "0.2,0.5,0.3"."""
    if (key := re.sub(r"[\s_]+", "-", str(name).strip().lower())) not in _FAMILIES:
        raise InputError(f"unknown law '{name}'. {suggest(key, NAMES)}")
    shares = _FAMILIES[key].fractions if fractions is None else _checked(key, fractions)
    pieces: list[Piece] = []
    for piece in _FAMILIES[key].pieces(*shares):
        if pieces:
            end = pieces[-1].at(pieces[-1].duration)
            piece = replace(
                piece, first_position=float(end.position), first_velocity=float(end.velocity)
            )
        if piece.duration:
            pieces.append(piece)
    return Law(key, shares, tuple(pieces))


def _checked(name: str, fractions: Sequence[float] | str) -> tuple[float, ...]:
    family = _FAMILIES[name]
    if not family.fractions:
        raise InputError(f"the {name} law takes no fractions. Leave them out.")
    cure = f"Give the shares of the time for {family.meaning}."
    try:
        entries = fractions.split(",") if isinstance(fractions, str) else fractions
        shares = [float(entry) for entry in entries]
    except (TypeError, ValueError):
        raise InputError(f"the fractions '{fractions}' are not plain numbers. {cure}") from None
    if len(shares) == 2 and name == "constant-acceleration":
        shares.insert(1, 0.0)
    if len(shares) != 3:
        raise InputError(f"the {name} law cannot take {len(shares)} fractions. {cure}")
    # Thirds written as 0.333 pass.
    if not abs((total := sum(shares)) - 1) <= 1.5e-3:
        raise InputError(f"the fractions add up to {total:g}, not 1. {cure}")
    if min(shares[0], shares[2]) < LEAST_FRACTION or shares[1] < 0:
        raise InputError(
            f"the first and last fractions must be at least {LEAST_FRACTION:g}, and none negative. "
            f"{cure}"
        )
    return tuple(share / math.fsum(shares) for share in shares)
