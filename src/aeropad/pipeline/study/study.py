"""A checked study, in SI units."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from aeropad.errors import InputError, suggest
from aeropad.fitting.published import LABEL_OVER_SUPPLY
from aeropad.lumped.laws import check_gap_count
from aeropad.lumped.plateau import RatioKind
from aeropad.lumped.surrogate import ValidRange
from aeropad.physics.arrays import Array
from aeropad.physics.cautions import gas_cautions, restrictor_cautions, vacuum_cautions
from aeropad.physics.gas import Gas
from aeropad.physics.layout import layout_cautions
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints, check_diameters, check_gaps, check_supplies
from aeropad.pipeline.study import extensions, reading, schema
from aeropad.pipeline.study.assembly import Assembly
from aeropad.pipeline.study.base import BaseStudy, Source, at_key, label_of
from aeropad.pipeline.study.drawing import copy_drawings
from aeropad.pipeline.study.fields import length_axis, pressure_axis

MOST_POINTS, MOST_CURVES, MOST_DIAMETERS = 250_000, 2500, 100


@dataclass(frozen=True, eq=False, repr=False)
class Study(BaseStudy):
    """A pad, a gas and a sweep. Make one with `load_study`; `name` and `replace` are public."""

    document: schema.Document
    sections: Mapping[str, Any]
    """Those that other packages add to a study, checked, by their names."""
    pad: Pad
    gas: Gas
    diameters: Array
    supplies: Array
    gaps: Array

    @classmethod
    def checked(cls, path: Path | None, table: reading.Table) -> "Study":
        return _checked(path, table)

    def describe(self) -> str:
        parts, species = [self.pad.describe()], self.gas.species
        if offset := self.pad.gap_offset:
            parts.append(f"gap offset {offset * 1e6:+g} µm")
        if species is None or species.name != "air":
            parts.append(f"in {species.name if species else 'a gas of its own'}")
        return "; ".join(parts)

    def _facts(self) -> dict[str, str]:
        return ValidRange.of(self.points).facts() | {
            "Points": f"{len(self.points):,}",
            "Mesh": self.document.mesh.quality,
        }

    def _cautions(self) -> list[str]:
        return self.cautions

    @property
    def points(self) -> OperatingPoints:
        return OperatingPoints.grid(self.diameters, self.supplies, self.gaps)

    @property
    def refinements(self) -> int:
        return schema.QUALITIES.index(self.document.mesh.quality)

    @property
    def is_published(self) -> bool:
        return self.document.identify.procedure == "published"

    @property
    def ratio(self) -> RatioKind:
        return self.document.identify.ratio or ("absolute" if self.is_published else "gauge")

    def check_enough_gaps(self) -> None:
        with at_key(self.label, "sweep.gap"):
            check_gap_count(len(self.gaps))

    @property
    def cautions(self) -> list[str]:
        return self.cautions_at(self.points)

    @property
    def standing_cautions(self) -> list[str]:
        """Those that hold at every point."""
        cautions = gas_cautions(self.gas) + Assembly(self.label, self.document).cautions()
        if max(self.pad.held, default=0.0) > self.gas.ambient_pressure:
            cautions.append(
                "the gas that an opening above ambient lets in is not part of the flow."
            )
        return cautions

    def pad_cautions(self, points: OperatingPoints) -> list[str]:
        """All but those of the restrictors, which a saved model finds from its own nodes."""
        return [
            *self.standing_cautions,
            *layout_cautions(self.pad, np.unique(points.hole_diameter)),
            *vacuum_cautions(self.pad, self.gas, float(points.gap.max())),
        ]

    def cautions_at(self, points: OperatingPoints) -> list[str]:
        """Each limit of the model that can change the answer at these points."""
        return self.unsolved_cautions_at(points) + self.film_cautions_at(points)

    def unsolved_cautions_at(self, points: OperatingPoints) -> list[str]:
        """Those that take no solution of the film."""
        nodes = self.pad.nodes(points.hole_diameter)
        at_holes = restrictor_cautions(nodes, self.gas, points, self.pad.gap_offset)
        return self.pad_cautions(points) + at_holes

    def film_cautions_at(self, points: OperatingPoints) -> list[str]:
        """Those on slip, rarefaction and turbulence, which take a coarse mesh to find."""
        from aeropad.fem.moving.limits import film_cautions

        return film_cautions(self.pad, self.gas, self.document.gas.free_path(self.gas), points)

    @property
    def is_moving(self) -> bool:
        """Whether the guide slides or the gas slips, so that the film is not linear in p²."""
        return bool(self.pad.motion)

    def defaults(self) -> dict[str, reading.Table]:
        return {
            "gas": self.document.gas.written_out(),
            "mesh": dict(self.document.mesh),
            "identify": dict(self.document.identify) | {"ratio": self.ratio},
            "validate": dict(self.document.validation),
        }

    def digest(self, stage: str) -> str:
        """A hash of the SI values that a stage depends on.

        Result folders store it, so it must stay the same in every release.
        """
        sections = {"pad", "feed", "grooves", "recesses", "openings", "form", "motion", "mesh"}
        values = self.document.model_dump(include=sections, exclude_none=True)
        values["gas"] = self.document.gas.values()
        values["sweep"] = [axis.tolist() for axis in (self.diameters, self.supplies, self.gaps)]
        if stage != "sweep":
            values["identify"] = [self.ratio, self.document.identify.procedure]
        if stage not in ("sweep", "identify"):
            values["validate"] = self.document.validation.seed
        return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def load_study(source: Source | Study = "rectangle", overrides: Iterable[str] | None = ()) -> Study:
    """From a TOML file, a bundled study's name, or a mapping shaped like the file.

    Overrides are as in 'mesh.quality=fine'.
    """
    return Study.load(source, overrides)


def _checked(path: Path | None, table: reading.Table) -> Study:
    label = label_of(path)
    sections = _added_sections(label, table)
    with at_key(label):
        copy_drawings(path, table)
        own = {key: value for key, value in table.items() if key not in sections}
        document = schema.Document.model_validate(own)
    with at_key(label, "gas"):
        gas = document.gas.build()
    assembly = Assembly(label, document)
    pad = assembly.pad(gas)
    with at_key(label, "sweep.hole_diameter"):
        diameters = _diameters(document.sweep.hole_diameter, pad, assembly.drawn_diameter())
    with at_key(label, "sweep.supply_pressure"):
        supplies = pressure_axis(document.sweep.supply_pressure, gas.ambient_pressure)
        check_supplies(supplies, gas, pad.held)
    with at_key(label, "sweep.gap"):
        gaps = length_axis(document.sweep.gap)
        check_gaps(gaps)
        pad.check_gap(gaps[0])
    with at_key(label, "sweep"):
        _check_size(len(diameters), len(supplies), len(gaps))
    with at_key(label):
        pad.check_layout(diameters[-1])
    if document.identify.procedure == "published":
        with at_key(label, "identify.procedure"):
            if document.identify.ratio == "gauge" or pad.why_no_plateau:
                raise InputError('"published" needs a pad with holes and ratio = "absolute".')
            supplies = supplies - LABEL_OVER_SUPPLY
            check_supplies(supplies, gas)
    return Study(
        document.name, path, table, document, sections, pad, gas, diameters, supplies, gaps
    )


def _added_sections(label: str, table: reading.Table) -> dict[str, Any]:
    known = [field.alias or name for name, field in schema.Document.model_fields.items()]
    sections = {}
    # A study with no pad may have a section of a name that a pad's has too, such as [motion].
    foreign = [key for key in table if key not in known or "pad" not in table]
    for key in foreign:
        types, commands = map(extensions.declared, ("PAD_SECTIONS", "OWN_SECTIONS"))
        if owners := [commands[other] for other in foreign if other in commands]:
            raise InputError(f"{label}: is no study of a pad. Give it to `aeropad {owners[0]}`.")
        if key in known:
            continue
        if key not in types:
            raise InputError(f"{label}: unknown key '{key}'. {suggest(key, [*known, *types])}")
        with at_key(label, key):
            sections[key] = types[key].model_validate(table[key])
    return sections


def _diameters(entry: object, pad: Pad, drawn: float | None) -> Array:
    if not pad.feed.centres:
        if entry is not None:
            raise InputError("a porous pad has no holes. Remove this key.")
        return np.zeros(1)
    ratios, fixed = pad.hole_sizes
    if entry is not None:
        diameters = length_axis(entry)
    elif drawn or not ratios.any():
        diameters = np.array([drawn or fixed[0]])
    else:
        raise InputError('is missing. Add it, as in hole_diameter = "0.5 mm".')
    check_diameters(np.append(diameters, pad.hole_diameters(diameters[0])))
    return diameters


def _check_size(diameters: int, supplies: int, gaps: int) -> None:
    for count, limit, what in (
        (diameters, MOST_DIAMETERS, "hole diameters"),
        (diameters * supplies * gaps, MOST_POINTS, "points"),
        (diameters * supplies, MOST_CURVES, "pairs of diameter and supply"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {what} are past the limit of {limit:,}. Use larger steps.")
