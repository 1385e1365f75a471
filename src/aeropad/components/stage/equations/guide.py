"""A guide that is not straight. Each film feels the plane that best fits the guide under it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from aeropad.components.stage.equations.linear import Linear
from aeropad.components.stage.equations.supports import Support, named
from aeropad.errors import InputError
from aeropad.lumped.dynamic.signals import smooth
from aeropad.physics.arrays import Array
from aeropad.physics.form import tilt_arms

FEWEST_STATIONS, MOST_STATIONS, STATIONS_PER_PAD = 101, 4001, 16


@dataclass(frozen=True, eq=False)
class Profile:
    """How far the guide lies from its place, along x, y and z, at positions along the travel."""

    source: str
    positions: Array
    deviations: Array

    @cached_property
    def at(self) -> CubicHermiteSpline:
        return smooth(self.positions, self.deviations)


@dataclass(frozen=True, eq=False)
class Track:
    """What one pad meets, with a row for each station of the carriage."""

    offsets: Array
    """What the guide adds to the pad's position."""
    heights: Array
    """Of the guide under the pad's centre, toward the pad."""
    waviness: Array
    """The highest crest above the fitted plane."""

    @classmethod
    def of(
        cls, support: Support, profile: Profile | None, direction: Array, stations: Array
    ) -> "Track":
        film, level = support.film, np.zeros(len(stations))
        if profile is None:
            return cls(np.zeros((len(stations), film.motions)), level, level)
        _check_cover(support, profile, direction, stations)
        under = stations[:, None] + support.in_space(np.append(film.face.places, 0)) @ direction
        heights = profile.at(under) @ support.axes[2]
        heights, central = heights[:, :-1], heights[:, -1]
        arms = np.array([np.ones(len(film.face.places)), *tilt_arms(film.face.places)])
        weighted = arms * film.face.shares
        planes = np.linalg.lstsq(weighted @ arms.T, weighted @ heights.T)[0].T
        felt = planes[:, : film.motions] * (support.rates > 0)
        return cls(-felt, central, (heights - planes @ arms).max(axis=1))


@dataclass(frozen=True, eq=False)
class Guide:
    stations: Array
    """Ascending places of the carriage's origin along the travel."""
    tracks: list[Track]

    @classmethod
    def of(
        cls,
        supports: tuple[Support, ...],
        profiles: list[Profile | None],
        direction: Array,
        ends: tuple[float, float],
    ) -> "Guide":
        step = min(support.film.face.reach for support in supports) * 2 / STATIONS_PER_PAD
        count = int(np.clip(np.ptp(ends) / step, FEWEST_STATIONS, MOST_STATIONS))
        stations = np.linspace(min(ends), max(ends), count)
        pairs = zip(supports, profiles, strict=True)
        return cls(stations, [Track.of(*pair, direction, stations) for pair in pairs])

    @cached_property
    def offsets_at(self) -> CubicSpline:
        """Of all pads, one after the other."""
        return CubicSpline(self.stations, np.hstack([track.offsets for track in self.tracks]))

    def error_motion(self, linear: Linear, start: float) -> Array:
        """The carriage's motion at each station in a slow move, counted from that at `start`."""
        carriage = linear.carriage
        changes = carriage.by_pad((self.offsets_at(self.stations) - self.offsets_at(start)).T)
        parts = zip(carriage.couplings, linear.pad_stiffnesses, changes, strict=True)
        wrenches = np.sum([-coupling.T @ own @ change for coupling, own, change in parts], axis=0)
        return (linear.flexibility @ wrenches).T


def _check_cover(support: Support, profile: Profile, direction: Array, stations: Array) -> None:
    extent = support.in_space(support.film.face.outline) @ direction
    low, high = stations[0] + np.nanmin(extent), stations[-1] + np.nanmax(extent)
    first, last = profile.positions[[0, -1]]
    if low < first - 1e-9 or high > last + 1e-9:
        raise InputError(
            f"{profile.source}: covers {first * 1e3:.6g} to {last * 1e3:.6g} mm, but "
            f"{named([support])} sweeps {low * 1e3:.6g} to {high * 1e3:.6g} mm. Shorten the move, "
            "or shift it with move.start."
        )
