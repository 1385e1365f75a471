"""`journal solve`: one point by finite elements."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.components.journal.arguments import frequency_of, load_of, speed_of
from aeropad.components.journal.equations.capacity import at_least_film
from aeropad.components.journal.equations.cautions import cautions_at
from aeropad.components.journal.equations.film import film_of
from aeropad.components.journal.equations.points import Point
from aeropad.components.journal.equations.running import Running
from aeropad.components.journal.files import Record, point_facts, record_of
from aeropad.components.journal.study import JournalStudy, load_study
from aeropad.components.journal.tasks import Capacity
from aeropad.errors import InputError, warn
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.base import Source
from aeropad.results.notebook import Displayed


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Point, Displayed):
    """In SI units. `offset`, `force` and `moment` are complex numbers, x + i y."""

    study: JournalStudy
    capacity: Capacity | None
    """At the study's least film, if it states one."""
    cautions: list[str]
    _running: Running

    @property
    def eccentricity_ratio(self) -> float:
        return abs(self.offset) / self.study.journal.clearance

    @property
    def record(self) -> Record:
        """What `--json` prints."""
        record = record_of(self.study.journal, self)
        record["bearing_number"] = self.study.journal.bearing_number(self.speed)
        if self.capacity:
            record["load_capacity_N"] = self.capacity.load
            record["film_at_capacity_um"] = self.capacity.least_film * 1e6
        return record

    def response(self, frequencies: Any) -> Array:
        """K + j nu C at each of the frequencies, in Hz, as 2 by 2 matrices."""
        return self._running.linear.response(
            arguments.si_array("frequencies", frequencies, units.FREQUENCY)
        )

    def facts(self) -> dict[str, str]:
        record = self.record
        facts = point_facts(record) | {"Bearing number": f"{record['bearing_number']:.4g}"}
        if own := self.capacity:
            facts["Load capacity"] = (
                f"{own.load:.4g} N, at a least film of {own.least_film * 1e6:.3g} µm"
            )
        return facts

    def _headline(self) -> str:
        return f"{self.study.name}: {self.study.describe()}"

    def _facts(self) -> dict[str, str]:
        return self.facts()

    def _cautions(self) -> list[str]:
        return self.cautions


def solve(
    study: JournalStudy | Source,
    *,
    speed: Quantity,
    x: Quantity | None = None,
    y: Quantity | None = None,
    load: Quantity | None = None,
    least_film: Quantity | None = None,
    frequency: Quantity | None = None,
) -> Solution:
    """At an offset, under a load along -y, or under the load that leaves a least film.

    A bare speed is in rad/s, and a bare frequency in Hz. The frequency is that of the whirl, and
    the shaft's own unless given.
    """
    study = load_study(study)
    spin = speed_of(study.journal, speed)
    whirl = frequency_of(frequency, spin)
    running = _running(study, spin, x, y, load, least_film)
    point = running.point(whirl, running.response_to(whirl))
    cautions = [caution for kind in cautions_at(running).values() for caution in kind]
    capacity = None
    if (stated := study.document.journal.least_film) and least_film is None:
        capacity = Capacity.of(running, stated)
    if (mass := study.document.journal.rotor_mass) and mass > point.whirl.mass:
        cautions.append(
            f"the rotor of {mass:g} kg is unstable here, as the bearing holds only "
            f"{point.whirl.mass:.3g} kg without whirling."
        )
    warn(*cautions)
    return Solution(
        **vars(point), study=study, capacity=capacity, cautions=cautions, _running=running
    )


def forces(
    study: JournalStudy | Source, *, speed: Quantity, x: Any = 0.0, y: Any = 0.0
) -> pd.DataFrame:
    """The steady film at many offsets, without its coefficients: a load curve, in SI units."""
    study = load_study(study)
    spin, film = speed_of(study.journal, speed), film_of(study.journal, study.refinements)
    offsets = np.ravel(
        arguments.si_array("x", x, units.LENGTH) + 1j * arguments.si_array("y", y, units.LENGTH)
    )
    if not (len(offsets) and np.isfinite(offsets).all()):
        raise InputError("x and y: give at least one offset, and only finite ones.")
    rows, near, thinnest = [], None, None
    for offset in offsets.tolist():
        near = film.at_offset(spin, offset, near)
        thinnest = near if thinnest is None or near.least_film < thinnest.least_film else thinnest
        steady = near.force.real, near.force.imag, near.mass_flow, near.torque, near.least_film
        rows.append((offset.real, offset.imag, *steady))
    if thinnest:
        warn(
            *(
                caution
                for kind in cautions_at(thinnest, is_steady=True).values()
                for caution in kind
            )
        )
    return pd.DataFrame(
        rows, columns=["x", "y", "force_x", "force_y", "mass_flow", "torque", "least_film"]
    )


def _running(
    study: JournalStudy,
    speed: float,
    x: Quantity | None,
    y: Quantity | None,
    load: Quantity | None,
    least_film: Quantity | None,
) -> Running:
    journal, has_offset = study.journal, x is not None or y is not None
    if has_offset + (load is not None) + (least_film is not None) != 1:
        raise InputError(
            "give one of an offset, as in --x 0um --y -4um, a load, as in --load 50N, or a least "
            "film, as in --least-film 5um."
        )
    film = film_of(journal, study.refinements)
    if load is not None:
        return film.under_load(speed, load_of(journal, load))
    if least_film is not None:
        return at_least_film(film, speed, arguments.si("least_film", least_film, units.LENGTH))
    along_x, along_y = (
        arguments.optional(*own, units.LENGTH, signed=True) or 0.0 for own in (("x", x), ("y", y))
    )
    running = film.at_offset(speed, complex(along_x, along_y))
    if journal.foil and not running.force:
        raise InputError(
            "the foil carries nothing at this offset, so it has no stiffness. Give a load."
        )
    return running
