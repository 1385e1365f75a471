"""The geometry of a drawing, which is copied into its study so that the file is needed once."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from aeropad import units
from aeropad.errors import InputError, blaming, suggest
from aeropad.physics.curves import Circle, Curve, describe
from aeropad.physics.shapes.contour import Contour, Loop
from aeropad.physics.shapes.loops import regions
from aeropad.physics.shapes.strokes import Stroke, loops_of, welded
from aeropad.pipeline.study.base import beside
from aeropad.pipeline.study.fields import LARGEST_LENGTH, Section
from aeropad.pipeline.study.reading import Table

MOST_STROKES, SMALLEST_DRAWING = 1500, 0.5e-3
BUNDLED = Path(__file__).with_name("bundled")
# What a layer is for, if its name has one of these words. The first role that fits counts.
ROLES = {
    "annotation": "dims?|dimensions?|text|notes?|cent(er|re)(lines?|marks?)?|axis|axes|defpoints"
    "|hatch|title|construction",
    "holes": "holes?|orifices?",
    "grooves": "grooves?",
    "openings": "openings?|vents?|vacuum",
    "recesses": "recess(es)?|pockets?",
    "outline": "outlines?|contours?|profile|edges?|pad",
}
Vertex = tuple[float, float, float]


def role_of(layer: str) -> str | None:
    words = re.findall("[a-z]+", layer)
    fitting = (role for role, names in ROLES.items() if any(re.fullmatch(names, w) for w in words))
    return next(fitting, None)


class Drawn(Section):
    """In metres. A path is a list of x, y and the bulge of the way to the next vertex."""

    source: str
    paths: dict[str, list[Annotated[list[Vertex], Field(min_length=2)]]]
    unread: list[str] = Field(default_factory=list)

    def named(self, role: str) -> list[str]:
        return [layer for layer in self.paths if role_of(layer) == role]

    def regions(self, layers: list[str], tolerance: float, name: str) -> list[Contour]:
        return regions(self._loops(layers, tolerance), name)

    def circles(self, layers: list[str], tolerance: float) -> list[Circle]:
        found = []
        for first, *_ in self._loops(layers, tolerance):
            if not isinstance(first, Circle):
                raise InputError(
                    f"{_place(layers)}: the hole at {describe(complex(first.at(0.0)))} is no "
                    "circle. Draw it as one, or move it to a layer of recesses or openings."
                )
            found.append(first)
        return found

    def curves(self, layer: str, tolerance: float) -> tuple[Curve, ...]:
        strokes = welded([stroke for path in self._strokes([layer]) for stroke in path], tolerance)
        return tuple(stroke.curve() for stroke in strokes)

    def _loops(self, layers: list[str], tolerance: float) -> list[Loop]:
        strokes = self._strokes(layers)
        with blaming(_place(layers)):
            if not (loops := loops_of(strokes, tolerance)):
                raise InputError("has no closed shape. Draw one.")
        return loops

    def _strokes(self, layers: list[str]) -> list[list[Stroke]]:
        for layer in layers:
            if layer not in self.paths:
                known = suggest(layer, [*self.paths, *self.unread])
                raise InputError(f"the drawing has no curves on a layer '{layer}'. {known}")
        return [
            [Stroke(complex(*a[:2]), complex(*b[:2]), a[2]) for a, b in pairwise(path)]
            for layer in layers
            for path in self.paths[layer]
        ]


def copy_drawings(path: Path | None, table: Table) -> None:
    """Gives each entry that names a file the key `drawn`, unless it has that of the same file."""
    entries = list(_entries(table))
    for key, entry in entries:
        file, shape = entry.get("file"), str(entry.get("shape", "drawing"))
        if not isinstance(file, str) or shape.strip().lower() != "drawing":
            continue
        users = [e for _, e in entries if e is entry or (key == "pad" and "file" not in e)]
        wanted = {layer for user in users for layer in _layers_named(user)}
        source = f"{file} in {entry['unit']}" if "unit" in entry else file
        kept = entry["drawn"] if isinstance(entry.get("drawn"), dict) else {}
        unread = kept["unread"] if isinstance(kept.get("unread"), list) else []
        if kept.get("source") == source and not any(layer in unread for layer in wanted):
            continue
        with blaming(f"{key}.file"):
            drawn = _read(_located(path, file), entry.get("unit"), wanted)
        entry["drawn"] = {"source": source, **drawn}


def _entries(table: Table) -> Iterator[tuple[str, Table]]:
    if isinstance(table.get("pad"), dict):
        yield "pad", table["pad"]
    for key in ("recesses", "openings", "grooves"):
        entries = table[key] if isinstance(table.get(key), list) else []
        yield from ((f"{key}.{n}", e) for n, e in enumerate(entries, 1) if isinstance(e, dict))


def _layers_named(entry: Table) -> list[str]:
    names = [*entry["layers"].values()] if isinstance(entry.get("layers"), dict) else []
    return [name.strip().lower() for name in (*names, entry.get("layer")) if isinstance(name, str)]


def _located(study: Path | None, written: str) -> Path:
    """The drawings of the bundled studies are found from anywhere, for `aeropad init`."""
    path = beside(study, written)
    return BUNDLED / written if not path.exists() and (BUNDLED / written).is_file() else path


def _read(path: Path, unit: Any, wanted: set[str]) -> Table:
    # ezdxf takes half a second to import.
    from aeropad.pipeline.study.dxf import read_dxf

    if not path.is_file():
        raise InputError(f"{path}: no such drawing. Put it beside the study, or give its path.")
    with blaming(str(path)):
        layers, scale = read_dxf(path)
        scale = scale if unit is None else units.unit_factor(str(unit), units.LENGTH)
        if scale is None:
            raise InputError(
                'does not state its units. Add unit = "mm" or unit = "in" beside file.'
            )
        used = _used_layers(list(layers), wanted)
        paths = {
            layer: [
                [[_tidy(x * scale), _tidy(y * scale), float(bulge)] for x, y, bulge in vertices]
                for vertices in layers[layer]
            ]
            for layer in used
        }
        _check_size([vertices for layer in paths.values() for vertices in layer])
    return {"paths": paths, "unread": [layer for layer in layers if layer not in used]}


def _tidy(length: float) -> float:
    """To a femtometre, which is far below the tolerance of any drawing or mesh."""
    return round(float(length), 15) + 0.0


def _used_layers(layers: list[str], wanted: set[str]) -> list[str]:
    """Those that are asked for or named for a role; and a lone other, which may be the outline."""
    used = [x for x in layers if x in wanted or role_of(x) not in (None, "annotation")]
    others = [layer for layer in layers if layer not in used and role_of(layer) is None]
    has_outline = any(role_of(layer) == "outline" for layer in used)
    return used + others if len(others) == 1 and not has_outline else used


def _check_size(paths: list[list[list[float]]]) -> None:
    if sum(len(path) - 1 for path in paths) > MOST_STROKES:
        raise InputError(
            f"has more than the limit of {MOST_STROKES:,} lines and arcs. Export curves as arcs, "
            "not as short lines."
        )
    coordinates = [[vertex[axis] for path in paths for vertex in path] for axis in (0, 1)]
    size = max((max(values) - min(values) for values in coordinates if values), default=1.0)
    if not SMALLEST_DRAWING <= size <= LARGEST_LENGTH:
        raise InputError(
            f'is {size * 1e3:.4g} mm across, so its units must be wrong. Add unit = "mm" or '
            'unit = "in" beside file.'
        )


def _place(layers: list[str]) -> str:
    return "layer " + " and ".join(f"'{layer}'" for layer in layers)
