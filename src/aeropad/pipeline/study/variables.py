"""Any numeric key of a study, read and set in SI units.

No list of keys is kept here. The study is offered a value that suits no key, and its complaint
tells what the key wants, so a key that is added anywhere can be varied at once.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError

from aeropad import units
from aeropad.errors import InputError, suggest
from aeropad.pipeline.study.study import Study

SHORT_NAMES = {
    "hole_diameter": "sweep.hole_diameter",
    "supply_pressure": "sweep.supply_pressure",
    "gap": "sweep.gap",
    "discharge_scale": "feed.discharge_scale",
    "permeability": "feed.permeability",
    "gap_offset": "pad.gap_offset",
}
NO_QUANTITY = "1 unheard_of"
# A flatness error has no sign of its own: below zero, it is the other profile.
FLATNESS, PROFILE = "form.flatness", "form.profile"


@dataclass(frozen=True)
class Unit:
    symbol: str
    size: float = 1.0
    """In SI units."""

    @property
    def plain(self) -> str:
        return self.symbol.replace("µ", "u")

    def show(self, value: float, digits: int = 4) -> str:
        return f"{value / self.size:.{digits}g} {self.symbol}".rstrip()

    def title(self, name: str) -> str:
        return f"{name} ({self.symbol or '–'})"

    def header(self, name: str) -> str:
        """Of a column of a result file, as in gap_um."""
        words = re.findall(r"[A-Za-z0-9]+", self.plain.replace("/", " per ").replace("^", ""))
        return "_".join([name, *words])


@dataclass(frozen=True)
class Variable:
    name: str
    """As the user wrote it."""
    key: str
    dimension: units.Dimension | None
    """None for a plain number."""
    is_count: bool = False

    @classmethod
    def of(cls, study: Study, name: str) -> "Variable":
        if (variable := cls.find(study, name)) is None:
            raise InputError(f"'{name}' does not hold a number. Name a key that does.")
        return variable

    @classmethod
    def find(cls, study: Study, name: str) -> "Variable | None":
        """None for a key that holds a word, a list or a table. An unknown key is an InputError."""
        key = full_key(name)
        if "." not in key and key not in _members(study.document) | study.sections.keys():
            known = [*SHORT_NAMES, *_keys(study.table)]
            whole = [other for other in known if other.endswith(f".{key}")]
            hint = f"Did you mean '{whole[0]}'?" if whole else suggest(key, known)
            raise InputError(f"'{name}' is not a key of the study. {hint}")
        try:
            study.replace({key: NO_QUANTITY})
        except InputError as error:
            return _as_complained(study, name, error)
        return None

    def read(self, study: Study) -> float:
        """The value that the study has, by default too."""
        value = _value_in(study, self.key)
        if isinstance(value, units.Pressure):
            return value.absolute(study.gas.ambient_pressure)
        if not isinstance(value, int | float):
            example = self.dimension.example if self.dimension else "1"
            raise InputError(
                f"the study has no single value for {self.name}. Give it one, as in "
                f'--set "{self.key}={example}".'
            )
        return float(value)

    def parse(self, value: Any, study: Study) -> float:
        """A value as a study would write it, in SI units."""
        if self.dimension is None:
            return self._number(value)
        text = self._text(value)
        has_kind = units.split_pressure_kind(text)[1]
        if self.dimension == units.PRESSURE and (has_kind or not self._takes_bare(study, text)):
            return units.parse_pressure(text).absolute(study.gas.ambient_pressure)
        return units.parse_quantity(text, self.dimension)

    def parse_difference(self, value: Any) -> float:
        """A step or a tolerance, in which 5 degC is 5 K and a pressure needs no kind."""
        if self.dimension is None:
            return self._number(value)
        text = units.split_pressure_kind(self._text(value))[0]
        zero = f"0 {units.split_quantity(text, self.dimension.example)[1]}"
        ends = [units.parse_quantity(end, self.dimension) for end in (zero, text)]
        return units.tidy(ends[1] - ends[0])

    def unit(self, values: Iterable[float]) -> Unit:
        """The unit that suits these values."""
        least = min((abs(value) for value in values if value), default=0.0)
        if self.dimension == units.LENGTH:
            is_small = self.key != SHORT_NAMES["hole_diameter"] and least < 1e-4
            return Unit("µm", 1e-6) if is_small or self.key == "sweep.gap" else Unit("mm", 1e-3)
        if self.dimension == units.ANGLE:
            return Unit("µrad", 1e-6) if least < 0.01 else Unit("deg", math.pi / 180)
        if self.dimension == units.PRESSURE:
            return Unit("bar abs", 1e5)
        return Unit(self.dimension.si_unit if self.dimension else "")

    def show(self, value: float) -> str:
        return self.unit([value]).show(value)

    def show_difference(self, value: float) -> str:
        is_length = self.dimension == units.LENGTH and abs(value) < 1e-4
        return (Unit("µm", 1e-6) if is_length else self.unit([value])).show(value).split(" abs")[0]

    def written(self, value: float) -> Any:
        """As a study file holds it."""
        if self.dimension is None:
            return round(value) if self.is_count else float(f"{value:.10g}")
        unit = self.unit([value])
        return f"{value / unit.size:.10g} {unit.plain}"

    def changes(self, study: Study, value: float) -> dict[str, Any]:
        """What `study.replace` needs to give the key this value."""
        if self.key != FLATNESS:
            return {self.key: self.written(value)}
        is_concave = (_value_in(study, PROFILE) == "concave") != (value < 0)
        return {FLATNESS: self.written(abs(value)), PROFILE: "concave" if is_concave else "convex"}

    def _takes_bare(self, study: Study, text: str) -> bool:
        """Whether the key is one that need not say "abs" or "gauge"."""
        try:
            study.replace({self.key: text})
        except InputError as error:
            return "absolute or gauge" not in str(error)
        return True

    def _text(self, value: Any) -> str:
        if not isinstance(value, str) and self.dimension:
            raise InputError(f'{value} has no unit. Write it like "{self.dimension.example}".')
        return str(value)

    def _number(self, value: Any) -> float:
        with suppress(ValueError, TypeError):
            number = float(value)
            is_whole = number.is_integer() or not self.is_count
            if math.isfinite(number) and is_whole and not isinstance(value, bool):
                return number
        raise InputError(f"'{value}' is not a {'whole' if self.is_count else 'plain'} number.")


def full_key(name: str) -> str:
    name = name.strip().lower()
    return SHORT_NAMES.get(name, name)


def with_values(study: Study, values: Mapping[Variable, float]) -> Study:
    changes = [variable.changes(study, value) for variable, value in values.items()]
    return study.replace({key: value for own in changes for key, value in own.items()})


def _as_complained(study: Study, name: str, error: InputError) -> Variable | None:
    key, kinds = full_key(name), set()
    for cause in _causes(error):
        if isinstance(cause, units.WrongUnit):
            return Variable(name, key, cause.dimension)
        if isinstance(cause, ValidationError):
            kinds |= {f["type"] for f in cause.errors() if f["input"] == NO_QUANTITY}
    types = {kind.partition("_")[0] for kind in kinds}
    if types & {"int", "float"}:
        return Variable(name, key, None, is_count="float" not in types)
    present = _value_in(study, key)
    if isinstance(present, int | float) and not isinstance(present, bool):
        return Variable(name, key, None, is_count=isinstance(present, int))
    if kinds or present is not None or NO_QUANTITY in str(error):
        return None
    raise error


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """The error, and all those that it was made from."""
    if error is None:
        return
    yield error
    if isinstance(error, ValidationError):
        for fault in error.errors():
            inner = fault.get("ctx", {}).get("error")
            yield from _causes(inner if isinstance(inner, BaseException) else None)
    yield from _causes(error.__cause__)


def _value_in(study: Study, key: str) -> Any:
    """None where the study has no such value."""
    section, *inner = key.split(".")
    if section == "sweep" and inner:
        axes = {"hole_diameter": study.diameters, "supply_pressure": study.supplies}
        axis = (axes | {"gap": study.gaps}).get(inner[0])
        return float(axis[0]) if axis is not None and len(axis) == 1 else None
    if section not in study.table:
        # An empty section shows its defaults.
        with suppress(InputError):
            study = study.replace({section: {}})
    value = _walk(study.sections.get(section) or _walk(study.document, [section]), inner)
    # A key that is left out may follow from others, as the viscosity does.
    return _walk(study, [section, *inner]) if value is None else value


def _walk(holder: Any, path: list[str]) -> Any:
    for step in path:
        if isinstance(holder, list | tuple):
            is_entry = step.isdecimal() and 1 <= int(step) <= len(holder)
            holder = holder[int(step) - 1] if is_entry else None
        else:
            holder = _members(holder).get(step)
    return holder


def _members(holder: Any) -> dict[str, Any]:
    if isinstance(holder, BaseModel):
        fields = type(holder).model_fields
        return {field.alias or name: getattr(holder, name) for name, field in fields.items()}
    return dict(getattr(holder, "__dict__", {}))


def _keys(table: Any, prefix: str = "") -> Iterator[str]:
    """The whole name of every key that is written in the table."""
    if isinstance(table, list) and all(isinstance(entry, dict) for entry in table):
        table = dict(enumerate(table, 1))
    if not isinstance(table, dict):
        yield prefix[:-1]
    elif not prefix.startswith(("sweep.", "optimise.", "tolerances.", "pad.drawn.")):
        for key, value in table.items():
            yield from _keys(value, f"{prefix}{key}.")
