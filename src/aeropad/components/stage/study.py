"""The study of a stage, with the studies and models of its pads."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from pydantic import Field

from aeropad.components.stage import keys
from aeropad.errors import InputError
from aeropad.lumped.dynamic.network import DynamicNetwork
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, check_points, check_supplies
from aeropad.pipeline.study import reading
from aeropad.pipeline.study.base import BaseStudy, Heading, at_key, beside, label_of
from aeropad.pipeline.study.fields import as_written
from aeropad.pipeline.study.study import Study
from aeropad.results.model_file import read_model
from aeropad.results.network_file import is_network_file, read_network

PadSource: TypeAlias = Study | DynamicNetwork | Surrogate
FEW = Field(max_length=keys.MOST_ENTRIES)


class StageDocument(Heading):
    stage: keys.StageSection
    pads: Annotated[list[keys.PadEntry], Field(min_length=1), FEW]
    forces: Annotated[list[keys.ForceEntry], FEW] = as_written([])
    springs: Annotated[list[keys.SpringEntry], FEW] = as_written([])
    tool: keys.ToolSection | None = None
    drive: keys.DriveSection | None = None
    move: keys.MoveSection = as_written({})


@dataclass(frozen=True, eq=False)
class PadKind:
    source: PadSource
    diameter: float


@dataclass(frozen=True, eq=False, repr=False)
class StageStudy(BaseStudy):
    document: StageDocument
    kinds: tuple[PadKind, ...]
    """One for each pad. Pads that name the same source share its object."""
    gas: Gas
    supply: float

    @classmethod
    def checked(cls, path: Path | None, table: reading.Table) -> Self:
        label = label_of(path)
        if not table.keys() & keys.OWN_SECTIONS.keys():
            raise InputError(f"{label}: is no study of a stage. `aeropad init table` prints one.")
        with at_key(label):
            document = StageDocument.model_validate(table)
        sources: dict[str, PadSource] = {}
        kinds: list[PadKind] = []
        for number, entry in enumerate(document.pads, 1):
            with at_key(label, f"pads.{number}"):
                if (key := repr((entry.study, entry.model, entry.overrides))) not in sources:
                    sources[key] = _source(path, entry)
                kinds.append(PadKind(sources[key], _diameter(sources[key], entry)))
                _check_mount(sources[key], entry)
                _check_same_gas(gas := _gas(kinds[0].source), _gas(sources[key]))
        with at_key(label, "stage.supply_pressure"):
            supply = document.stage.supply_pressure.absolute(gas.ambient_pressure)
            check_supplies(np.array([supply]), gas)
        return cls(document.name, path, table, document, tuple(kinds), gas, supply)

    @property
    def tool_name(self) -> str:
        return self.document.tool.name if self.document.tool else "centre of mass"

    def describe(self) -> str:
        count = len(self.kinds)
        return (
            f"a carriage of {self.document.stage.mass:g} kg on {count} pad{'s' * (count > 1)}, "
            f"at {self.supply / 1e5:.4g} bar abs"
        )


def load_study(source: Any = "table", overrides: Any = ()) -> StageStudy:
    """From a TOML file, a bundled name or a mapping. Overrides are as in "pads.2.gap=10um"."""
    return StageStudy.load(source, overrides)


def _source(path: Path | None, entry: keys.PadEntry) -> PadSource:
    written = entry.model or entry.study or ""
    found = beside(path, written)
    if entry.model or written.lower().endswith(".json"):
        if entry.overrides:
            raise InputError("a saved model takes no overrides. Give its study instead.")
        return read_network(found) if is_network_file(found) else read_model(found)
    source = found if found.is_file() else written
    if isinstance(entry.overrides, list):
        return Study.load(source, entry.overrides)
    return Study.load(source).replace(dict(_flat(entry.overrides)))


def _flat(changes: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted mesh.quality as a table, which is not meant to replace the section."""
    for section, value in changes.items():
        if isinstance(value, dict) and "." not in section:
            yield from ((f"{section}.{key}", inner) for key, inner in value.items())
        else:
            yield section, value


def _diameter(source: PadSource, entry: keys.PadEntry) -> float:
    is_study = isinstance(source, Study)
    choices = source.diameters if isinstance(source, Study) else source.valid.hole_diameter
    diameter = entry.hole_diameter or float(choices[0])
    if entry.hole_diameter is None and np.ptp(choices):
        raise InputError(
            f"its {'study' if is_study else 'model'} has several hole diameters. Choose one, as in "
            'hole_diameter = "0.5 mm".'
        )
    if isinstance(source, DynamicNetwork) and not np.isclose(diameter, choices[0], 1e-9, 0):
        raise InputError("a dynamic network has its own hole diameter. Remove hole_diameter.")
    gas = _gas(source)
    check_points(OperatingPoints.of(diameter, 2 * gas.ambient_pressure, 1e-5), gas, choices[0] > 0)
    if isinstance(source, Study):
        source.pad.check_layout(diameter)
    return diameter


def _check_mount(source: PadSource, entry: keys.PadEntry) -> None:
    is_level = isinstance(source, DynamicNetwork) and source.film.motions == 1
    if entry.mount == "rigid" and (is_level or isinstance(source, Surrogate)):
        raise InputError(
            "a rigid mount needs a model that feels tilt, and this one does not. Give the pad's "
            "study, or a model from `aeropad reduce --tilt`."
        )


def _gas(source: PadSource) -> Gas:
    return source.film.gas if isinstance(source, DynamicNetwork) else source.gas


def _check_same_gas(first: Gas, own: Gas) -> None:
    for name in ("ambient_pressure", "gas_constant", "standard_density"):
        if not np.isclose(getattr(own, name), getattr(first, name), 1e-3, 0):
            raise InputError(
                f"its gas.{name} differs from that of pad 1, but the pads share one supply and "
                "one room. Give them the same gas."
            )
