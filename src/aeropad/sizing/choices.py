"""The values that a key is to take: a list, or a range in steps."""

import json
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from aeropad.errors import InputError
from aeropad.pipeline.study import reading
from aeropad.pipeline.study.fields import MOST_VALUES, axis
from aeropad.pipeline.study.variables import Unit, Variable, full_key
from aeropad.results.complaints import first_complaint
from aeropad.sizing.design import Design


@dataclass(frozen=True)
class Choices:
    name: str
    variable: Variable | None
    """None for a key that holds a word, a list or a table."""
    values: tuple[Any, ...]
    """Numbers are in SI units."""

    @classmethod
    def of(cls, design: Design, name: str, entry: Any) -> "Choices":
        """From a list, a single value or a range, as a study writes them."""
        variable, study = design.variable(name), design.study
        entries = entry if isinstance(entry, list) else [entry]
        if not 0 < len(entries) <= MOST_VALUES:
            raise InputError(f"give 1 to {MOST_VALUES:,} values.")
        if variable is None:
            return cls(name, None, tuple(entries))
        if not isinstance(entry, dict):
            values = [variable.parse(value, study) for value in entries]
            return cls(name, variable, tuple(dict.fromkeys(values)))
        if variable.is_count and not entry.keys() & {"step", "count"}:
            entry = entry | {"step": 1}
        try:
            steps = axis(entry, lambda end: variable.parse(end, study), variable.parse_difference)
        except ValidationError as error:
            raise InputError(first_complaint(error)) from error
        whole = steps.round() if variable.is_count else steps
        return cls(name, variable, tuple(dict.fromkeys(whole.tolist())))

    @property
    def unit(self) -> Unit:
        return self.variable.unit(self.values) if self.variable else Unit("")

    def show(self, value: Any) -> str:
        if self.variable:
            return self.unit.show(value, 6)
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def with_choices(design: Design, chosen: list[tuple[str, Variable | None, Any]]) -> Design:
    """The design with a value for each key, given with its name and its variable."""
    return design.changed(
        {variable: value for _, variable, value in chosen if variable},
        {full_key(name): value for name, variable, value in chosen if not variable},
    )


def check_distinct(names: list[str]) -> None:
    keys = [full_key(name) for name in names]
    if twice := [name for name, key in zip(names, keys, strict=True) if keys.count(key) > 1]:
        raise InputError(f"{twice[-1]} is there twice. Keep one.")


def entry_of(text: str) -> Any:
    """'5mm,8mm', '5mm:20mm:5mm' or TOML, as a study would hold it."""
    if (text := text.strip()).startswith(("[", "{")):
        return _as_set(text)
    if len(ends := text.split(":")) in (2, 3) and not any(map(str.isalpha, text[:1])):
        return dict(zip(("from", "to", "step"), map(_as_set, ends), strict=False))
    # Semicolons leave the comma free to mark decimals.
    return [_as_set(part) for part in text.split(";" if ";" in text else ",") if part.strip()]


def _as_set(text: str) -> Any:
    """As --set reads a value."""
    table: reading.Table = {"value": ""}
    reading.apply_overrides(table, [f"value={text}"])
    return table.get("value", "")
