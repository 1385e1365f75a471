"""The dynamic network: a film on a few fields and points, with the range that it was built for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from aeropad.lumped.dynamic.running import History, quickness
from aeropad.lumped.surrogate import ROUNDING, Span, ValidRange
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm
from aeropad.physics.points import OperatingPoints

NAME = "dynamic-network"
# A network is built for tilts that close up to this share of the clearance,
TILT_SHARE = 0.5
# and for motions up to this frequency, in Hz.
TOP_FREQUENCY = 1e3
QUICKNESS_MARGIN = 1.2


@dataclass(frozen=True)
class Scope:
    """What a network must cover. The gaps are true ones."""

    gaps: Span
    supplies: Span
    top_frequency: float = TOP_FREQUENCY
    tilt_share: float = TILT_SHARE


@dataclass(frozen=True)
class DynamicNetwork:
    film: DynamicFilm
    scope: Scope
    gap_offset: float = 0.0
    """The true gap less the stated one. `film` works with true gaps."""
    study: str = ""
    pad: str = ""
    cautions: tuple[str, ...] = ()
    errors: Mapping[str, float] = field(default_factory=dict)
    """The worst that were measured against the finite elements, by quantity."""

    @property
    def valid(self) -> ValidRange:
        """In stated gaps."""
        low, high = (gap - self.gap_offset for gap in self.scope.gaps)
        return ValidRange((self.film.diameter,) * 2, self.scope.supplies, (low, high))

    def complaints(self, history: History) -> list[str]:
        """A sentence for each quantity that leaves the range, with its farthest value."""
        valid, positions, supplies, found = self.valid, history.positions, history.supplies, []
        inside = OperatingPoints.of(*(span[0] for span in vars(valid).values()))
        for name, values in (
            ("supply_pressure", supplies),
            ("gap", positions[:, 0] - self.gap_offset),
        ):
            for end in np.unique([values.min(), values.max()]):
                found += valid.complaints(replace(inside, **{name: np.array([end])}))
        share = max(tilt_share(self.film, position) for position in positions)
        if share > self.scope.tilt_share * (1 + ROUNDING):
            found.append(
                f"the tilt closes {100 * share:.0f} % of the clearance, past the model's range of "
                f"{100 * self.scope.tilt_share:.0f} %, so the result is an extrapolation."
            )
        quickest = max(quickness(history.times, values) for values in positions.T)
        if quickest > QUICKNESS_MARGIN * self.scope.top_frequency:
            found.append(
                f"the motion is as quick as a sine of {quickest:.0f} Hz, and the model was "
                f"measured up to {self.scope.top_frequency:g} Hz. Check it with --fem."
            )
        return found


def tilt_share(film: DynamicFilm, position: Array) -> float:
    """How much of the clearance a position's tilt takes."""
    level = position * (np.arange(len(position)) == 0)
    return 1 - film.clearance(position) / film.clearance(level)


def tilted(film: DynamicFilm, gap: float, share: float, direction: float) -> Array:
    """The position whose tilt, about the axis at the angle `direction`, takes `share`."""
    if film.motions == 1:
        return np.array([gap])
    axis = np.array([0.0, np.cos(direction), np.sin(direction)])
    closing = -axis @ film.arms(film.lookouts)
    room = gap + film.lookout_rises - (1 - share) * (gap + film.lookout_rises.min())
    return axis * (room[closing > 0] / closing[closing > 0]).min() + (gap, 0.0, 0.0)
