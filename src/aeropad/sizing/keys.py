"""The [optimise] and [tolerances] sections of a pad's study.

The keys that they name are looked up by the commands, once the study itself is whole.
"""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, RootModel, model_validator

from aeropad import units
from aeropad.errors import InputError, blaming
from aeropad.pipeline.study.fields import Length, Section, as_written, quantity
from aeropad.sizing.figures import Limit, figure_named

RANGE_KEYS = ("from", "to", "step", "count")


def _by_whole_key(table: Any, prefix: str = "") -> dict[str, Any]:
    """A dotted key means the same with quotes or without, which TOML reads as nested tables."""
    if not isinstance(table, dict):
        raise InputError("must be a table of keys.")
    flat: dict[str, Any] = {}
    for key, value in table.items():
        is_nested = isinstance(value, dict) and value
        flat |= _by_whole_key(value, f"{prefix}{key}.") if is_nested else {prefix + key: value}
    return flat


def _ranges(table: Any) -> dict[str, Any]:
    flat, entries = _by_whole_key(table), dict[str, Any]()
    for path, value in flat.items():
        key, _, last = path.rpartition(".")
        # "count" is also a key of a circle of holes.
        if last in RANGE_KEYS and (f"{key}.from" in flat or f"{key}.to" in flat):
            earlier = entries.get(key)
            entries[key] = (earlier if isinstance(earlier, dict) else {}) | {last: value}
        else:
            entries[path] = value
    return entries


def _limits(table: Any) -> tuple[Limit, ...]:
    limits = []
    for name, entry in _by_whole_key(table).items():
        figure = figure_named(name)
        with blaming(name):
            texts = entry if isinstance(entry, list) else [entry]
            limits += [Limit.parse(figure, text) for text in texts]
    return tuple(limits)


def _force(value: Any) -> float:
    return units.parse_quantity(str(value), units.FORCE)


FigureName = Annotated[str, BeforeValidator(lambda name: figure_named(name).name)]


class OptimiseSection(Section):
    load: Annotated[float, BeforeValidator(_force)] | None = None
    gap: Length | None = None
    mass: Annotated[float, quantity(units.MASS, 1e-9, 1e9)] | None = None
    maximise: FigureName | None = None
    minimise: FigureName | None = None
    vary: Annotated[dict[str, Any], BeforeValidator(_ranges)] = as_written({})
    require: Annotated[Any, BeforeValidator(_limits)] = as_written({})
    allow_hammer: Annotated[bool, Field(strict=True)] = False
    across_tolerances: Annotated[bool, Field(strict=True)] = False
    seed: Annotated[int, Field(strict=True, ge=0)] = 0

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> Self:
        if self.load is not None and self.gap is not None:
            raise InputError("has both load and gap. Keep one; a limit belongs in `require`.")
        if self.maximise and self.minimise:
            raise InputError("has both maximise and minimise. Make one of them a limit.")
        return self


Tolerances = RootModel[Annotated[dict[str, Any], BeforeValidator(_by_whole_key)]]

PAD_SECTIONS = {"optimise": OptimiseSection, "tolerances": Tolerances}
