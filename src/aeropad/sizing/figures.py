"""The figures by which a design is judged, and limits on them."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeropad import units
from aeropad.errors import InputError, suggest
from aeropad.physics.arrays import Values
from aeropad.pipeline.study.variables import Unit

ANGULAR_STIFFNESS = units.Dimension("angular stiffness", "N*m/rad", "5000 N*m/rad")
MICROMETRE, LITRES = Unit("µm", 1e-6), Unit("l/min", 1 / 60_000)
SIGNS = {">=": True, ">": True, "≥": True, "<=": False, "<": False, "≤": False}


@dataclass(frozen=True)
class Figure:
    name: str
    label: str
    dimension: units.Dimension | None
    unit: Unit
    small: float
    """A size, in SI units, below which only its difference from zero matters."""
    is_dynamic: bool = False

    @property
    def header(self) -> str:
        return self.unit.header(self.name).replace("l_per_min", "l_min").replace("kg_per_s", "kg_s")

    @property
    def title(self) -> str:
        return self.unit.title(self.label.capitalize())

    def graded(self, value: Values) -> Any:
        """On a logarithmic scale that passes through zero: 0.01 more is 1 % more, of any figure."""
        return np.arcsinh(np.divide(value, self.small))

    def show(self, value: float, digits: int = 4) -> str:
        if math.isnan(value):
            return "none"
        # Four digits would put an exponent on an ordinary angular stiffness.
        whole_digits = len(f"{abs(value / self.unit.size):.0f}")
        return self.unit.show(value, max(digits, whole_digits))


def _angular(name: str, label: str) -> Figure:
    return Figure(name, label, ANGULAR_STIFFNESS, Unit("N m/rad"), 1.0)


FIGURES = {
    figure.name: figure
    for figure in (
        Figure("gap", "gap", units.LENGTH, MICROMETRE, 1e-7),
        Figure("least_clearance", "least clearance", units.LENGTH, MICROMETRE, 1e-7),
        Figure("load", "load", units.FORCE, Unit("N"), 1.0),
        Figure("stiffness", "stiffness", units.STIFFNESS, Unit("N/µm", 1e6), 1e5),
        Figure("flow", "flow", units.VOLUME_FLOW, LITRES, 1e-8),
        Figure("mass_flow", "mass flow", units.MASS_FLOW, Unit("kg/s"), 1e-8),
        Figure("vacuum_flow", "vacuum flow", units.VOLUME_FLOW, LITRES, 1e-8),
        _angular("angular_stiffness", "angular stiffness"),
        _angular("angular_stiffness_x", "angular stiffness about x"),
        _angular("angular_stiffness_y", "angular stiffness about y"),
        Figure("damping_ratio", "damping ratio", None, Unit(""), 0.5, True),
        Figure("natural_frequency", "natural frequency", units.FREQUENCY, Unit("Hz"), 1.0, True),
    )
}
DAMPING = FIGURES["damping_ratio"]


def figure_named(name: Any) -> Figure:
    word = str(name).strip().lower()
    if word not in FIGURES:
        raise InputError(f"'{name}' is not a figure of a pad. {suggest(word, FIGURES)}")
    return FIGURES[word]


@dataclass(frozen=True)
class Limit:
    figure: Figure
    is_least: bool
    bound: float
    is_hammer: bool = False
    """The limit on the damping that holds unless hammer is allowed."""

    @classmethod
    def parse(cls, figure: Figure, text: Any) -> "Limit":
        """As in ">= 10 um"."""
        match = re.fullmatch(r"\s*([<>]=?|[≥≤])\s*(\S.*)", text) if isinstance(text, str) else None
        example = figure.dimension.example if figure.dimension else "0.1"
        if match is None:
            raise InputError(f'needs a sign and a value, in quotes, like ">= {example}".')
        if figure.dimension:
            return cls(figure, SIGNS[match[1]], units.parse_quantity(match[2], figure.dimension))
        if not re.fullmatch(r"[-+]?(0?[.,]\d+|[01]([.,]0*)?)", number := match[2].strip()):
            raise InputError(f'needs a plain number between -1 and 1, like ">= {example}".')
        return cls(figure, SIGNS[match[1]], float(number.replace(",", ".")))

    def margin(self, figures: Mapping[str, Any]) -> Any:
        """Positive where the limit is met; about the share by which it is."""
        excess = self.figure.graded(figures[self.figure.name]) - self.figure.graded(self.bound)
        return excess if self.is_least else -excess

    def describe(self) -> str:
        if self.is_hammer:
            return "no hammer"
        sign = "≥" if self.is_least else "≤"
        return f"{self.figure.label} {sign} {self.figure.show(self.bound, 6)}"


def no_hammer(least_damping: float = 0.0) -> Limit:
    return Limit(DAMPING, True, least_damping, is_hammer=True)


def needs_form(figures: list[Figure]) -> bool:
    """Only a pad with a form, even an empty one, reports its angular stiffness."""
    return any(figure.dimension == ANGULAR_STIFFNESS for figure in figures)


def check_known(figures: list[Figure], known: Mapping[str, float]) -> None:
    """Refuses a figure that this pad does not have."""
    for figure in figures:
        if figure.name not in known and figure.is_dynamic:
            raise InputError(
                "optimise.mass: is missing. With a load that is not positive, hammer and damping "
                'need the moving mass, as in mass = "2 kg".'
            )
        if figure.name not in known:
            raise InputError(f"optimise: this pad has no {figure.label}. Remove {figure.name}.")


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
