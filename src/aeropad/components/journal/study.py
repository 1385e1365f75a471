"""A checked study of a journal bearing, in SI units."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from aeropad import units
from aeropad.components.journal import keys
from aeropad.components.journal.equations.bearing import Holes, Journal
from aeropad.components.journal.equations.bumps import Bump
from aeropad.components.journal.equations.foil import Corrugation, Foil
from aeropad.components.journal.equations.top_foil import TopFoil
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.gas import Gas
from aeropad.physics.points import check_supplies
from aeropad.physics.restrictors import Restrictor
from aeropad.pipeline.study import reading
from aeropad.pipeline.study.base import BaseStudy, Source, at_key, label_of
from aeropad.pipeline.study.fields import axis
from aeropad.pipeline.study.geometry import PorousFeedSection
from aeropad.pipeline.study.schema import QUALITIES

MOST_POINTS = 2500
# No rotor's surface moves at twice the speed of sound in air, but a speed in the wrong unit may.
FASTEST_SURFACE = 700.0


@dataclass(frozen=True, eq=False, repr=False)
class JournalStudy(BaseStudy):
    document: keys.JournalDocument
    journal: Journal
    speeds: Array
    loads: Array
    """Both are empty without a [sweep]."""

    @classmethod
    def checked(cls, path: Path | None, table: reading.Table) -> "JournalStudy":
        label = label_of(path)
        if "journal" not in table:
            raise InputError(
                f"{label}: has no [journal] section. `aeropad init journal-spindle` shows one."
            )
        with at_key(label):
            document = keys.JournalDocument.model_validate(table)
        journal = _journal(label, document)
        speeds, loads = _sweep(label, document.sweep, journal)
        return cls(document.name, path, table, document, journal, speeds, loads)

    def describe(self) -> str:
        return self.journal.describe()

    @property
    def gas(self) -> Gas:
        return self.journal.gas

    @property
    def refinements(self) -> int:
        return QUALITIES.index(self.document.mesh.quality)

    def defaults(self) -> dict[str, reading.Table]:
        return {"gas": self.document.gas.written_out(), "mesh": dict(self.document.mesh)}

    def check_sweep(self) -> None:
        if self.document.sweep is None:
            raise InputError(
                f"{self.label}: has no [sweep]. Add one with the keys speed and load, as "
                "`aeropad init journal-spindle` shows."
            )


def load_study(
    source: Source | JournalStudy = "journal-spindle", overrides: Iterable[str] | None = ()
) -> JournalStudy:
    """From a TOML file, a bundled name or a mapping. Each override is section.key=VALUE."""
    return JournalStudy.load(source, overrides)


def check_speed(journal: Journal, speed: float) -> None:
    if speed < 0:
        raise InputError(
            "is negative. The shaft turns from +x toward +y; for the other way, mirror x."
        )
    if speed == 0 and not journal.feed:
        raise InputError("a bearing with no feed carries nothing at rest. Give it a speed above 0.")
    if (surface := speed * journal.radius) > FASTEST_SURFACE:
        raise InputError(
            f"moves the shaft's surface at {surface:.4g} m/s, past the limit of "
            f"{FASTEST_SURFACE:g} m/s. Check its unit: Hz counts turns a second."
        )


def check_load(journal: Journal, load: float) -> None:
    if load < 0:
        raise InputError("is negative. A load acts along -y; give its size.")
    if load == 0 and journal.foil:
        raise InputError("a foil bearing has no stiffness without a load. Give one above 0.")


def _journal(label: str, document: keys.JournalDocument) -> Journal:
    own = document.journal
    with at_key(label, "gas"):
        gas = document.gas.build()
    with at_key(label, "journal.supply_pressure"):
        supply = _supply(document, gas)
    with at_key(label, "journal.hole_diameter"):
        if isinstance(document.feed, keys.RowFeedSection) != bool(own.hole_diameter):
            raise InputError(
                "is for holes only. Remove it." if own.hole_diameter else "is missing. Add it."
            )
    with at_key(label, "feed"):
        feed = _feed(document.feed, own)
    with at_key(label, "foil"):
        if document.foil and feed:
            raise InputError("a foil bearing is self-acting. Remove [feed], or [foil].")
        foil = _foil(document.foil, own) if document.foil else None
    return Journal(
        diameter=own.diameter,
        length=own.length,
        clearance=own.clearance,
        gas=gas,
        supply=supply,
        feed=feed,
        foil=foil,
        skew=complex(own.tilt_y, -own.tilt_x),
        mean_free_path=document.gas.free_path(gas) if document.gas.slip else 0.0,
    )


def _supply(document: keys.JournalDocument, gas: Gas) -> float:
    given = document.journal.supply_pressure
    if (given is None) != (document.feed is None):
        raise InputError(
            "needs a [feed] to go through. Add one, or remove the key."
            if given
            else "is missing. Add it."
        )
    if given is None:
        return gas.ambient_pressure
    check_supplies(np.array([supply := given.absolute(gas.ambient_pressure)]), gas)
    return supply


def _feed(
    section: keys.RowFeedSection | PorousFeedSection | None, own: keys.JournalSection
) -> Holes | PorousFeed | None:
    if section is None:
        return None
    if isinstance(section, PorousFeedSection):
        skin_share = section.skin_share or 0.0
        return PorousFeed(section.permeability, section.thickness, section.porosity, skin_share)
    rows, pocket = section.holes, section.pocket
    holes = Holes(
        count=rows.count,
        rows=tuple(sorted(rows.rows)),
        diameter=own.hole_diameter or 0.0,
        restrictor=Restrictor(section.restrictor, section.discharge_scale),
        pocket=Pocket(pocket.diameter, pocket.depth) if pocket and pocket.depth else None,
        first_angle=rows.first_angle,
    )
    name, wall = "pockets" if holes.pocket else "holes", 0.1 * holes.reach
    if rows.count * len(rows.rows) > keys.MOST_HOLES:
        raise InputError(
            f"more than the limit of {keys.MOST_HOLES} holes. Use fewer, or a porous feed."
        )
    if holes.pocket and holes.pocket.diameter < 1.1 * holes.diameter:
        raise InputError("the pockets are no wider than their holes. Widen them.")
    if max(map(abs, holes.rows)) + holes.reach + wall > own.length / 2:
        raise InputError(
            f"the {name} reach the bearing's end. Move the rows inward; they count from its middle."
        )
    if min(rows.spacing, math.pi * own.diameter / rows.count) < 2 * (holes.reach + wall):
        raise InputError(
            f"the {name} touch or overlap. Use fewer or smaller ones, or part the rows."
        )
    return holes


def _foil(section: keys.FoilSection, own: keys.JournalSection) -> Foil:
    support = (
        _corrugation(section.bumps, section.top, own)
        if section.bumps
        else section.stiffness_per_area
    )
    return Foil(support or 0.0, section.deflection, section.weld_angle, section.loss_factor)


def _corrugation(
    bumps: keys.BumpsSection, top: keys.TopSection | None, own: keys.JournalSection
) -> Corrugation:
    bump = Bump(width=own.length, **bumps.model_dump(exclude={"count", "strips"}))
    if 2 * bump.half_length * bumps.count > math.pi * own.diameter:
        raise InputError(
            f"{bumps.count} bumps, each {2e3 * bump.half_length:.4g} mm long, do not fit round the "
            "shaft. Use fewer or smaller ones."
        )
    if bump.slope(0.0) * max(bump.sleeve_friction, bump.top_friction) >= 1:
        raise InputError(
            "friction locks bumps this steep. Use a smaller half_angle or less friction."
        )
    top = top or keys.TopSection.model_validate({})
    foil = TopFoil(
        top.thickness or bumps.thickness,
        top.youngs_modulus or bumps.youngs_modulus,
        "five-node" if top.sag == "five-node" else "three-node",
    )
    return Corrugation(bump, bumps.count, bumps.strips, foil, sags=top.sag != "none")


def _sweep(
    label: str, section: keys.SpeedsAndLoads | None, journal: Journal
) -> tuple[Array, Array]:
    if section is None:
        return np.zeros(0), np.zeros(0)
    with at_key(label, "sweep.speed"):
        speeds = _axis(section.speed, units.ROTATION)
        check_speed(journal, speeds[0])
        check_speed(journal, speeds[-1])
    with at_key(label, "sweep.load"):
        loads = _axis(section.load, units.FORCE)
        check_load(journal, loads[0])
    if len(speeds) * len(loads) > MOST_POINTS:
        raise InputError(
            f"{label}: sweep: more than the limit of {MOST_POINTS:,} points. Use larger steps."
        )
    return speeds, loads


def _axis(entry: Any, dimension: units.Dimension) -> Array:
    def value(text: Any) -> float:
        if not isinstance(text, str):
            raise InputError(
                f'needs numbers with their unit, in quotes, like "{dimension.example}".'
            )
        return units.parse_quantity(text, dimension)

    return axis(entry, value, value)
