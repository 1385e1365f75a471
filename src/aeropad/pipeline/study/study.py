"""A checked study, in SI units."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import tomli_w
from pydantic import ValidationError

from aeropad.errors import InputError, blaming
from aeropad.fitting.published import LABEL_OVER_SUPPLY
from aeropad.lumped.laws import check_gap_count
from aeropad.lumped.plateau import RatioKind
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints, check_diameters, check_gaps, check_supplies
from aeropad.pipeline.study import reading, schema
from aeropad.pipeline.study.fields import length_axis, pressure_axis
from aeropad.results.complaints import first_complaint

MOST_POINTS, MOST_CURVES, MOST_DIAMETERS = 250_000, 2500, 100


@dataclass(frozen=True, eq=False)
class Study:
    """A pad, a gas and a sweep. Make one with `load_study`; only `name` is public."""

    name: str
    path: Path
    table: reading.Table = field(repr=False)
    document: schema.Document = field(repr=False)
    pad: Pad = field(repr=False)
    gas: Gas = field(repr=False)
    diameters: Array = field(repr=False)
    supplies: Array = field(repr=False)
    gaps: Array = field(repr=False)

    @property
    def label(self) -> str:
        """How messages name the study, and how a command line does."""
        return _label(self.path)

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
        return self.pad.bore_cautions(self.diameters[0], self.gaps[-1])

    def folder(self, chosen: Path | None) -> Path:
        return chosen or Path(
            "results", re.sub(r"[^\w.+-]+", "_", self.name).strip("._")[:60] or "study"
        )

    def as_toml(self) -> str:
        """With every override applied, and the defaults of the gas, mesh and fits written out."""
        defaults: reading.Table = {
            "gas": {name: entry.default for name, entry in schema.GasSection.model_fields.items()},
            "mesh": dict(self.document.mesh),
            "identify": dict(self.document.identify) | {"ratio": self.ratio},
            "validate": dict(self.document.validation),
        }
        filled = {name: keys | self.table.get(name, {}) for name, keys in defaults.items()}
        text = tomli_w.dumps({"format": schema.FORMAT} | self.table | filled)
        # tomli-w gives every entry of a list a line of its own.
        return re.sub(r",\n +", ", ", re.sub(r"(?<=\[)\n +|,\n *(?=\])", "", text))

    def digest(self, stage: str) -> str:
        """A hash of the SI values that a stage depends on.

        Result folders store it, so it must stay the same in every release.
        """
        sections = {"pad", "feed", "grooves", "form", "gas", "mesh"}
        values = self.document.model_dump(include=sections, exclude_none=True)
        values["sweep"] = [axis.tolist() for axis in (self.diameters, self.supplies, self.gaps)]
        if stage != "sweep":
            values["identify"] = [self.ratio, self.document.identify.procedure]
        if stage not in ("sweep", "identify"):
            values["validate"] = self.document.validation.seed
        return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def load_study(source: str | Path = "rectangle", overrides: Iterable[str] = ()) -> Study:
    """A TOML file or a bundled study's name, with overrides such as 'mesh.quality=fine'."""
    path = reading.locate(source)
    table = reading.read_table(path)
    table.setdefault("name", path.stem)
    reading.apply_overrides(table, [overrides] if isinstance(overrides, str) else overrides)
    return study_of(path, table)


def study_of(path: Path, table: reading.Table) -> Study:
    label = _label(path)
    if isinstance(version := table.get("format"), int) and version > schema.FORMAT:
        raise InputError(f"{label}: has format {version}, from a newer aeropad. Upgrade aeropad.")
    with at_key(label):
        document = schema.Document.model_validate(table)
    gas, shape = Gas(**dict(document.gas)), document.pad.build()
    with at_key(label, "feed.holes"):
        feed = document.feed.build(shape)
    grooves = tuple(groove.build() for groove in document.grooves if groove.depth)
    form = document.form.build() if document.form else None
    pad = Pad(shape, feed, grooves, form, document.pad.gap_offset)
    with at_key(label, "sweep.hole_diameter"):
        diameters = _diameters(document.sweep.hole_diameter, pad)
    with at_key(label, "sweep.supply_pressure"):
        supplies = pressure_axis(document.sweep.supply_pressure, gas.ambient_pressure)
        check_supplies(supplies, gas)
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
            if document.identify.ratio == "gauge" or not feed.centres:
                raise InputError('"published" needs a pad with holes and ratio = "absolute".')
            supplies = supplies - LABEL_OVER_SUPPLY
            check_supplies(supplies, gas)
    return Study(document.name, path, table, document, pad, gas, diameters, supplies, gaps)


@contextmanager
def at_key(source: str, key: str = "") -> Iterator[None]:
    """As `blaming`, for pydantic's errors too."""
    try:
        with blaming(f"{source}: {key}" if key else source):
            yield
    except ValidationError as error:
        raise InputError(f"{source}: {first_complaint(error, key)}") from error


def _label(path: Path) -> str:
    return path.stem if path.parent == reading.BUNDLED else str(path)


def _diameters(entry: object, pad: Pad) -> Array:
    if not pad.feed.centres:
        if entry is not None:
            raise InputError("a porous pad has no holes. Remove this key.")
        return np.zeros(1)
    if entry is None:
        raise InputError('is missing. Add it, as in hole_diameter = "0.5 mm".')
    check_diameters(diameters := length_axis(entry))
    return diameters


def _check_size(diameters: int, supplies: int, gaps: int) -> None:
    for count, limit, what in (
        (diameters, MOST_DIAMETERS, "hole diameters"),
        (diameters * supplies * gaps, MOST_POINTS, "points"),
        (diameters * supplies, MOST_CURVES, "pairs of diameter and supply"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {what} are past the limit of {limit:,}. Use larger steps.")
