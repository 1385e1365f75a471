"""The causes of scatter that [tolerances] names, and a design that they have displaced."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aeropad.errors import InputError, blaming
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.variables import Variable, full_key
from aeropad.sizing.choices import check_distinct
from aeropad.sizing.design import DIAMETER, Design
from aeropad.sizing.tolerancing import holes

EACH_HOLE = "each_hole_diameter"


@dataclass(frozen=True)
class Cause:
    name: str
    variable: Variable
    amount: float
    """Plus or minus: in SI units, or as a share of the nominal value."""
    is_share: bool = False

    @property
    def is_of_holes(self) -> bool:
        return self.variable.key == DIAMETER.key

    def nominal(self, design: Design) -> float:
        if self.is_of_holes:
            return float(holes.diameters(design).mean())
        return design.read(self.variable)

    def size(self, design: Design) -> float:
        return self.amount * abs(self.nominal(design)) if self.is_share else self.amount

    def show(self, design: Design) -> str:
        return f"±{self.variable.show_difference(self.size(design))}"


def causes_of(design: Design) -> list[Cause]:
    study = design.study
    if not (section := study.sections.get("tolerances")) or not section.root:
        raise InputError(
            f"{study.label}: has no tolerances. Add a [tolerances] section, or give them as in "
            "--set tolerances.hole_diameter=10um."
        )
    with blaming(f"{study.label}: tolerances"):
        check_distinct(list(section.root))
    causes = []
    for name, entry in section.root.items():
        try:
            causes.append(_cause(design, name, entry))
        except InputError as error:
            raise InputError(f"{study.label}: tolerances.{name}: {design.reason(error)}") from error
    return causes


def _cause(design: Design, name: str, entry: Any) -> Cause:
    variable: Variable | None = replace(DIAMETER, name=name)
    if name != EACH_HOLE and full_key(name) != DIAMETER.key:
        variable = design.variable(name)
    elif not len(design.study.pad.centres):
        raise InputError("this pad has no holes. Remove the key.")
    if variable is None or variable.is_count:
        raise InputError("only a measure or a plain number can have a tolerance. Remove the key.")
    if isinstance(entry, str):
        entry = re.sub(r"^\s*(±|\+/?-)\s*", "", entry).strip()
    if is_share := isinstance(entry, str) and entry.endswith("%"):
        amount = replace(variable, dimension=None).parse_difference(entry[:-1]) / 100
    else:
        amount = variable.parse_difference(entry)
    if amount < 0:
        raise InputError("a tolerance is plus or minus. Write it without a sign.")
    cause = Cause(name, variable, amount, is_share)
    cause.nominal(design)
    return cause


def displaced(
    design: Design, causes: Sequence[Cause], shares: Sequence[float], offsets: Array | None = None
) -> Design:
    """With each cause at a share of its tolerance, from -1 to 1, and each hole wider by its offset.

    As a cause, `each_hole_diameter` moves all the holes together.
    """
    values, widening = {}, 0.0
    for cause, share in zip(causes, shares, strict=True):
        if cause.is_of_holes:
            widening += share * cause.size(design)
        elif share:
            values[cause.variable] = cause.nominal(design) + share * cause.size(design)
    if widening and (holes.diameters(design) == design.diameter).all():
        values[DIAMETER], widening = design.diameter + widening, 0.0
    moved = design.changed(values)
    if widening or offsets is not None:
        own = holes.diameters(moved) + widening + (np.zeros(1) if offsets is None else offsets)
        return holes.with_diameters(moved, own)
    return moved


def each_side(count: int) -> list[tuple[float, ...]]:
    """The shares for each cause alone: all at plus, then all at minus."""
    return [tuple(row) for row in np.vstack([np.eye(count), 0.0 - np.eye(count)]).tolist()]
