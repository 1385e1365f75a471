"""A DXF file as paths of lines and arcs, layer by layer. The only user of ezdxf."""

import codecs
import io
import logging
import math
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
from ezdxf import recover
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.path import make_path

from aeropad.errors import InputError
from aeropad.files import read_bytes
from aeropad.physics.arrays import Array
from aeropad.physics.curves import bulged

LIMIT_MB, MOST_ENTITIES, DEEPEST_BLOCK = 20, 50_000, 12
# Splines and ellipses are followed by arcs to this share of their size.
FIT_TOLERANCE = 2e-5
BINARY = b"AutoCAD Binary DXF"
POLYLINES, FREE_CURVES = ("LWPOLYLINE", "POLYLINE"), ("SPLINE", "ELLIPSE")
# The metres in each unit that $INSUNITS can name and a pad can be drawn in.
UNITS = {1: 0.0254, 2: 0.3048, 4: 1e-3, 5: 1e-2, 6: 1.0, 8: 2.54e-8, 9: 2.54e-5, 13: 1e-6, 14: 0.1}
# x, y, and the bulge of the way to the next vertex. A closed path ends on its first vertex.
Vertices = list[tuple[float, float, float]]

# What ezdxf mends in a file is of no use to a user, and would go to the terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_dxf(path: Path) -> tuple[dict[str, list[Vertices]], float | None]:
    """The paths on each layer, by its name in lower case, and the file's unit if it states one."""
    content = _plain(read_bytes(path, LIMIT_MB))
    if content.startswith(b"AC10"):
        raise InputError("is a DWG file. Save the drawing as DXF.")
    layers: dict[str, list[Vertices]] = {}
    try:
        document = _document(content)
        entities = list(islice(_entities(document.modelspace(), "0", 0), MOST_ENTITIES + 1))
        if len(entities) > MOST_ENTITIES:
            raise InputError(f"has more than {MOST_ENTITIES:,} entities. Export the face alone.")
        for layer, entity in entities:
            if vertices := _vertices(entity):
                layers.setdefault(layer.strip().lower(), []).append(vertices)
    except InputError:
        raise
    except Exception as error:  # A damaged file raises whatever the parser runs into.
        raise InputError(f"is no DXF file, or a damaged one ({error}). Export it again.") from error
    if not layers:
        raise InputError("has no lines, arcs or circles in its model space. Export the face again.")
    # Release 12 has no units, but ezdxf fills in metres.
    is_stated = b"$INSUNITS" in content
    return layers, UNITS.get(document.header.get("$INSUNITS", 0)) if is_stated else None


def _plain(content: bytes) -> bytes:
    """Without what an editor may have done to a text file."""
    if content.startswith(BINARY):
        return content
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    lines = content.removeprefix(codecs.BOM_UTF8).strip().splitlines()
    return b"".join(line.rstrip() + b"\n" for line in lines)


def _document(content: bytes) -> Any:
    if content.startswith(BINARY):
        return ezdxf.document.Drawing.load(binary_tags_loader(content))
    # ezdxf would recover the part of a file that is there, and the pad would lack the rest.
    if b"EOF" not in content[-4096:]:
        raise InputError("is no DXF file, or is cut short. Export it again.")
    return recover.read(io.BytesIO(content))[0]


def _entities(entities: Iterable[Any], outer_layer: str, depth: int) -> Iterator[tuple[str, Any]]:
    """With blocks opened. What a block has on layer 0 takes the layer that it is inserted on."""
    if depth > DEEPEST_BLOCK:
        raise InputError("has blocks nested too deeply. Explode them.")
    for entity in entities:
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
        layer = outer_layer if layer == "0" else layer
        yield layer, entity
        if entity.dxftype() == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _entities(insert.virtual_entities(), layer, depth + 1)


def _vertices(entity: Any) -> Vertices:
    """Nothing for text, dimensions, hatches and the like."""
    kind = entity.dxftype()
    if kind == "LINE":
        return [(point.x, point.y, 0.0) for point in (entity.dxf.start, entity.dxf.end)]
    if kind in ("CIRCLE", "ARC"):
        return _round(entity)
    if kind in POLYLINES:
        return _polyline(entity)
    if kind in FREE_CURVES:
        return _free_curve(entity)
    return []


def _sense(entity: Any) -> float:
    """A mirrored entity is stored as seen from below."""
    normal = entity.dxf.extrusion.normalize()
    if abs(normal.z) < 1 - 1e-9:
        raise InputError(
            f"has a {entity.dxftype()} that is not parallel to the xy plane. Export the face flat."
        )
    return math.copysign(1.0, normal.z)


def _round(entity: Any) -> Vertices:
    first, sweep = 0.0, 360.0
    if entity.dxftype() == "ARC":
        first, sweep = entity.dxf.start_angle, (entity.dxf.end_angle - entity.dxf.start_angle) % 360
        sweep = sweep or 360.0 * (entity.dxf.end_angle != first)
    parts = 2 if sweep > 180 else 1
    bulge = _sense(entity) * math.tan(math.radians(sweep / parts) / 4)
    points = entity.vertices(first + sweep * part / parts for part in range(parts + 1))
    vertices = [(point.x, point.y, bulge) for point in points]
    return [*vertices[:-1], vertices[0]] if sweep == 360 else vertices


def _polyline(entity: Any) -> Vertices:
    if entity.dxftype() == "LWPOLYLINE":
        points, bulges = entity.vertices_in_wcs(), [b for (b,) in entity.get_points("b")]
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        own = [v for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
        points = entity.ocs().points_to_wcs(vertex.dxf.location for vertex in own)
        bulges = [vertex.dxf.bulge for vertex in own]
    else:
        return []
    sense = _sense(entity)
    vertices = [(p.x, p.y, sense * float(b)) for p, b in zip(points, bulges, strict=True)]
    return vertices + vertices[: int(entity.is_closed)] if len(vertices) > 1 else []


def _free_curve(entity: Any) -> Vertices:
    hull = np.array([(point.x, point.y) for point in make_path(entity).control_vertices()])
    tolerance = FIT_TOLERANCE * float(np.ptp(hull, axis=0).max())
    if not tolerance:
        return []
    places = np.array([complex(p.x, p.y) for p in entity.flattening(tolerance / 8, segments=16)])
    return [*_arcs(places, tolerance), (places[-1].real, places[-1].imag, 0.0)]


def _arcs(places: Array, tolerance: float) -> Vertices:
    """The arc through the first, middle and last place if it fits, or else those of each half."""
    start, middle, end = places[0], places[len(places) // 2], places[-1]
    if len(places) < 3:
        return [(start.real, start.imag, 0.0)]
    bulge = math.tan(np.angle((end - middle) * np.conj(middle - start)) / 2)
    is_short = abs(bulge) < 0.5 and start != end
    if is_short and bulged(start, end, bulge).distance(places).max() <= tolerance:
        return [(start.real, start.imag, bulge)]
    half = len(places) // 2
    return _arcs(places[: half + 1], tolerance) + _arcs(places[half:], tolerance)
