"""`journal bumps`: one bump strip alone, under given loads or deflections."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.components.journal.equations import bumps
from aeropad.components.journal.equations.foil import Corrugation
from aeropad.components.journal.pages.strip import strip_page
from aeropad.components.journal.study import JournalStudy, load_study
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.results.report.page import Page

# A foot that has moved less than this has stuck.
STUCK = 1e3 * bumps.NO_CREEP


@dataclass(frozen=True, eq=False, repr=False)
class Strip(Result):
    """In SI units, from the weld to the free end."""

    PAGE = "bumps.html"
    loads: Array
    deflections: Array
    _chain: bumps.Chain
    _corrugation: Corrugation
    _pitch: float

    @property
    def spring(self) -> float:
        """The stiffness across one bump's feet."""
        return self._chain.bump.spring

    @property
    def table(self) -> pd.DataFrame:
        """The content of bumps.csv. A bump's foot is the one toward the free end."""
        chain, deflects = self._chain, self.deflections > 0
        stiffness = np.divide(
            self.loads, self.deflections, np.full(len(deflects), np.nan), where=deflects
        )
        return pd.DataFrame(
            {
                "bump": np.arange(1, len(deflects) + 1),
                "load_N": self.loads,
                "deflection_um": self.deflections * 1e6,
                "stiffness_N_per_um": stiffness / 1e6,
                "half_spread_um": _settled(chain.half_spread) * 1e6,
                "link_angle_deg": np.degrees(np.arctan(chain.slope)),
                "spring_force_N": 2 * self.spring * _settled(chain.half_spread),
                "top_friction_N": chain.top_force.round(6) + 0.0,
                "foot_travel_um": _settled(chain.travel) * 1e6,
                "foot_contact_N": chain.contact_force,
                "foot_friction_N": chain.sleeve_force.round(6) + 0.0,
                "foot": np.where(_settled(chain.travel), "slides", "sticks"),
            }
        )

    def _files(self) -> dict[str, Content]:
        return {"bumps.csv": self.table}

    def _layout(self) -> Page:
        return strip_page(self.table, self._corrugation, self._pitch)


def analyse_bumps(
    study: JournalStudy | Source = "journal-foil", *, load: Any = None, deflection: Any = None
) -> Strip:
    """Each is one value for all bumps, two for a ramp from the weld, or one for each bump."""
    study = load_study(study)
    if not (study.journal.foil and (own := study.journal.foil.corrugation)):
        raise InputError(
            f"{study.label}: has no [foil.bumps]. `aeropad init journal-foil` shows it."
        )
    if (load is None) == (deflection is None):
        raise InputError(
            "give either a load, as in --load 25N, or a deflection, as in --deflection 20um."
        )
    if load is not None:
        chain = _loaded(own.bump, _per_bump("load", load, units.FORCE, own.per_strip))
    else:
        wanted = _per_bump("deflection", deflection, units.LENGTH, own.per_strip)
        if wanted.max() >= 0.99 * own.bump.height:
            raise InputError(
                f"deflection: would flatten bumps {own.bump.height * 1e3:.4g} mm high. Use less."
            )
        chain = bumps.under_deflections(own.bump, wanted)
        if chain.loads.min() < 0:
            raise InputError(
                f"deflection: bump {chain.loads.argmin() + 1} would have to be pulled, which a top "
                "foil cannot do. Use deflections that differ less."
            )
    pitch = math.pi * study.journal.diameter / own.count
    return Strip(study, chain.loads, _settled(chain.deflection), chain, own, pitch).warned()


def _loaded(bump: bumps.Bump, loads: Array) -> bumps.Chain:
    try:
        return bumps.under_loads(bump, loads)[0]
    except bumps.CollapseError as error:
        raise InputError(f"load: {error} Use smaller ones, or give deflections.") from error


def _per_bump(name: str, given: Any, dimension: units.Dimension, count: int) -> Array:
    entries = given if isinstance(given, list | tuple) else [given]
    values = np.concatenate(
        [[], *(arguments.si_array(name, entry, dimension).ravel() for entry in entries)]
    )
    if len(values) not in (1, 2, count):
        raise InputError(f"{name}: has {len(values)} values. Give 1, 2 for a ramp, or all {count}.")
    if not (np.isfinite(values).all() and values.min() >= 0 < values.max()):
        raise InputError(
            f"{name}: needs values that press on the bumps. Write it like '{dimension.example}'."
        )
    return values if len(values) == count else np.linspace(values[0], values[-1], count)


def _settled(lengths: Array) -> Array:
    return np.where(np.abs(lengths) < STUCK, 0.0, lengths)
