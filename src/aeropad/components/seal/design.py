"""`seal design`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.components.seal.equations import design as equations
from aeropad.components.seal.equations.design import VARIABLES, Target
from aeropad.components.seal.equations.lip import Seal
from aeropad.components.seal.files import curve_table
from aeropad.components.seal.keys import MaterialSection
from aeropad.components.seal.pages.design import design_page
from aeropad.components.seal.study import SealStudy, check_pressures, lift_off_in_bar
from aeropad.errors import InputError, suggest
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source, at_key
from aeropad.results.report.page import Page

# For each variable: its unit as people write it, as a column names it, and that unit's SI value.
UNITS = {
    "lip_thickness": ("mm", "mm", 1e-3),
    "modulus": ("MPa", "MPa", 1e6),
    "spring_stiffness": ("N/mm", "N_per_mm", 1e3),
    "interference": ("mm", "mm", 1e-3),
}
THINNEST_LIP, THICKEST_SHARE, MOST_PRELOAD = 2e-4, 0.1, 5.0


@dataclass(frozen=True, eq=False, repr=False)
class DesignResult(Result):
    PAGE = "design.html"
    study: SealStudy
    designed: SealStudy
    variable: str
    materials: pd.DataFrame
    """As design.csv: the study's own material, and then each one that it lists."""
    _target: Target

    @property
    def value(self) -> float:
        return float(getattr(self.designed.seal, self.variable))

    def summary(self) -> dict[str, Any]:
        """The content of design.json."""
        seal, target = self.designed.seal, self._target
        # Just short of the margin, where the lip may be designed to lift.
        cautions = self.designed.cautions_at(target.pressure * np.array([1, 0.999 + target.margin]))
        if fault := _unrealistic(seal, self.study.seal):
            cautions.insert(0, f"{fault}. Vary another key, or change the target.")
        return self.study.heading(cautions) | {
            "variable": self.variable,
            "target_leak_l_min": units.tidy(target.mass_flow / seal.gas.litres_per_minute),
            "pressure_bar_gauge": target.pressure / 1e5,
            "margin": target.margin,
            **_figures(seal, self.variable, target),
        }

    def _files(self) -> dict[str, Content]:
        return {
            "design.csv": self.materials,
            "design.json": self.summary(),
            "designed.toml": self.designed.as_toml(),
        }

    def _layout(self) -> Page:
        pressures = np.linspace(0, self._target.pressure * (1 + self._target.margin), 61)[:-1]
        studies = {"designed": self.designed, "as given": self.study}
        curves = {name: curve_table(study.seal, pressures) for name, study in studies.items()}
        unit, suffix, _ = UNITS[self.variable]
        return design_page(
            self.summary(), self.materials, curves, unit, f"{self.variable}_{suffix}"
        )


def design(
    study: SealStudy | Source = "seal",
    *,
    vary: str | Sequence[str] | None = None,
    leak: arguments.Quantity | None = None,
    pressure: arguments.Quantity | None = None,
    margin: float | None = None,
) -> DesignResult:
    """One variable for a target leak. The arguments take the place of those in [seal.design]."""
    study = SealStudy.load(study)
    changes: dict[str, Any] = {"vary": vary or None, "margin": margin}
    if leak is not None:
        changes["leak"] = f"{arguments.si('leak', leak, units.VOLUME_FLOW) * 6e4:.12g} l/min"
    if pressure is not None:
        absolute = arguments.supply(pressure, study.seal.gas, (), "pressure")
        changes["pressure"] = f"{(absolute - study.seal.gas.ambient_pressure) / 1e5:.12g} bar gauge"
    study = study.replace({f"seal.design.{k}": v for k, v in changes.items() if v is not None})
    with at_key(study.label, "seal.design"):
        variable, target = _one_variable(study.section.design.vary), _target(study)
        found = equations.design(study.seal, variable, target)
    unit, _, size = UNITS[variable]
    designed = study.replace({f"seal.{variable}": f"{getattr(found, variable) / size:.12g} {unit}"})
    rows = [
        _row(study.seal, own, variable, target) for own in (None, *study.section.design.materials)
    ]
    return DesignResult(study, designed, variable, pd.DataFrame(rows), target).warned()


def _one_variable(vary: str | list[str]) -> str:
    text = vary if isinstance(vary, str) else ",".join(vary)
    names = list(dict.fromkeys(text.lower().replace("-", "_").replace(",", " ").split())) or [""]
    if len(names) > 1:
        count = {2: "two", 3: "three", 4: "four"}.get(len(names), len(names))
        raise InputError(
            f"one target cannot fix {count} variables, as endless designs leak the same. Vary one "
            f"of {', '.join(VARIABLES)}, and set the others."
        )
    if names[0] not in VARIABLES:
        raise InputError(f"'{names[0]}' cannot be varied. {suggest(names[0], VARIABLES)}")
    return names[0]


def _target(study: SealStudy) -> Target:
    wanted = study.section.design
    if wanted.leak is None or wanted.pressure is None:
        raise InputError("the target is missing. Give it as in --leak 0.2l/min --pressure 6barg.")
    check_pressures(np.array([pressure := study.gauge(wanted.pressure)]))
    if study.seal.force_law.at(pressure) <= study.seal.reference_force or not pressure:
        raise InputError("the air does not open the lip at this pressure. Give a higher one.")
    return Target(wanted.leak * study.seal.gas.standard_density, pressure, wanted.margin)


def _figures(seal: Seal, variable: str, target: Target) -> dict[str, Any]:
    state, (_, suffix, size) = seal.at(target.pressure), UNITS[variable]
    return {
        f"{variable}_{suffix}": getattr(seal, variable) / size,
        "leak_l_min": float(state.mass_flow) / seal.gas.litres_per_minute,
        "friction_N": float(state.friction),
        "lift_off_pressure_bar_gauge": lift_off_in_bar(seal),
    }


def _row(
    seal: Seal, material: MaterialSection | None, variable: str, target: Target
) -> dict[str, Any]:
    if material:
        seal = replace(seal, **material.model_dump(exclude={"name"}, exclude_none=True))
    row = {
        "material": material.name if material else "as in the study",
        "material_modulus_MPa": seal.modulus / 1e6,
        "leak_as_given_l_min": _figures(seal, variable, target)["leak_l_min"],
    }
    try:
        is_fixed = material and variable == "modulus"
        found = seal if is_fixed else equations.design(seal, variable, target)
    except InputError as error:
        return row | {"status": str(error)}
    figures = _figures(found, variable, target)
    is_tight = found.at(target.pressure).mass_flow <= target.mass_flow * (1 + 1e-6)
    status = _unrealistic(found, seal) or ("ok" if is_tight else "leaks more than the target")
    return row | figures | {"status": status}


def _unrealistic(seal: Seal, given: Seal) -> str | None:
    if seal.lip_thickness < THINNEST_LIP:
        return "the lip is too thin to make"
    if seal.lip_thickness > THICKEST_SHARE * seal.bore:
        return "the lip is too thick for its bore"
    if seal.lifting_force > MOST_PRELOAD * given.lifting_force:
        return f"the preload grows {seal.lifting_force / given.lifting_force:.0f}-fold"
    return None
