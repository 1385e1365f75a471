"""A design: one pad, with one size of hole and one supply, held at a gap or carrying a load."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.errors import InputError
from aeropad.physics.points import GAP_LIMITS
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.study.variables import Variable, full_key

LOAD = Variable("load", "load", units.FORCE)
GAP = Variable("gap", "sweep.gap", units.LENGTH)
DIAMETER = Variable("hole_diameter", "sweep.hole_diameter", units.LENGTH)
SUPPLY = Variable("supply_pressure", "sweep.supply_pressure", units.PRESSURE)


@dataclass(frozen=True)
class Design:
    study: Study
    """Its sweep has one diameter and one supply, and a gap at which no form touches."""
    gap: float | None
    load: float | None
    mass: float | None = None
    """None stands for the load over g."""

    @classmethod
    def of(
        cls,
        study: Study,
        hole_diameter: Quantity | None,
        supply_pressure: Quantity | None,
        gap: Quantity | None,
        load: Quantity | None,
        mass: Quantity | None,
        varied: Collection[str] = (),
    ) -> "Design":
        """What the study has only one of may be left out, and so may a key that is `varied`."""
        keys = {full_key(name) for name in varied}
        for variable, value in (
            (DIAMETER, hole_diameter or None),
            (SUPPLY, supply_pressure),
            (GAP, gap),
            (LOAD, load),
        ):
            if value is not None and variable.key in keys:
                raise InputError(f"{variable.name} is both given and varied. Leave one out.")
        gap, load = arguments.gap_or_load(
            study.gaps[0] if GAP.key in keys else gap,
            1.0 if LOAD.key in keys else load,
            study.gaps,
        )
        changes = _one_point(study, hole_diameter, supply_pressure, keys)
        return cls(study.replace(changes), gap, load, arguments.optional("mass", mass, units.MASS))

    @property
    def diameter(self) -> float:
        return float(self.study.diameters[0])

    @property
    def supply(self) -> float:
        return float(self.study.supplies[0])

    def variable(self, name: str) -> Variable | None:
        """None for a key that holds no number."""
        if (key := full_key(name)) in (LOAD.key, GAP.key):
            return replace(LOAD if key == LOAD.key else GAP, name=name)
        if key.startswith(("optimise.", "tolerances.", "valve.")):
            raise InputError(f"'{name}' is no part of the pad. Name a key that is.")
        if key == DIAMETER.key and not self.diameter:
            raise InputError("this pad has no holes of the swept diameter. Name another key.")
        return Variable.find(self.study, name)

    def read(self, variable: Variable) -> float:
        if variable.key not in (LOAD.key, GAP.key):
            return variable.read(self.study)
        if (value := self.load if variable.key == LOAD.key else self.gap) is None:
            other = "gap" if variable.key == LOAD.key else "load"
            raise InputError(f"the pad is at a given {other}, so its {variable.name} is a result.")
        return value

    def changed(
        self, values: Mapping[Variable, float], words: Mapping[str, Any] | None = None
    ) -> "Design":
        """An InputError says why these values make no pad. `words` are set as they stand."""
        duty, changes = {GAP.key: self.gap, LOAD.key: self.load}, dict[str, Any]()
        for variable, value in values.items():
            if variable.key in duty:
                duty[variable.key] = value
            else:
                changes |= variable.changes(self.study, value)
        changes |= words or {}
        study = self.study.replace(changes) if changes else self.study
        return Design(study, duty[GAP.key], duty[LOAD.key], self.mass)

    def with_form(self) -> "Design":
        """Its mesh covers the whole pad, and it reports moments and angular stiffness."""
        return self if self.study.pad.form else self.changed({}, {"form": {}})

    def reason(self, error: Exception) -> str:
        return str(error).removeprefix(f"{self.study.label}: ")


def without_numbers(message: str) -> str:
    """What is left tells one kind of caution or complaint from another."""
    return re.sub(r"[-+]?\d[\d.]*(e[-+]?\d+)?", "", message)


def _one_point(
    study: Study, diameter: Quantity | None, supply: Quantity | None, varied: set[str]
) -> dict[str, Any]:
    changes = GAP.changes(study, GAP_LIMITS[1])
    if study.is_published:
        # Its supplies are labels, which differ from the true ones.
        changes |= {"identify.procedure": "default"} | SUPPLY.changes(study, study.supplies[0])
    diameter = arguments.diameter(diameter, ()) or None
    supply = None if supply is None else arguments.supply(supply, study.gas, ())
    for variable, given, axis, option in (
        (DIAMETER, diameter, study.diameters, "--diameter 0.3mm"),
        (SUPPLY, supply, study.supplies, "--supply 6bara"),
    ):
        if given is None and len(axis) > 1 and variable.key not in varied:
            raise InputError(
                f"{study.label}: sweep.{variable.name} has {len(axis)} values. Give one, as in "
                f"{option}, or vary it."
            )
        if given is not None or len(axis) > 1:
            changes |= variable.changes(study, axis[0] if given is None else given)
    return changes
