"""The page of `show`: what was read, so that a slip shows before anything is solved."""

from aeropad.physics.curves import along
from aeropad.physics.pad import Pad
from aeropad.physics.shapes.contour import Contour
from aeropad.results.report.pad_charts import MeshView, layout_chart, mesh_chart
from aeropad.results.report.page import Page, Section, Table


def pad_page(view: MeshView, elements: int, cautions: list[str]) -> Page:
    pad = view.pad
    rim = along(pad.shape.edges, 7200) * 1e3
    size = (part.max() - part.min() for part in (rim.real, rim.imag))
    facts = {
        "Size": "{:.4g} × {:.4g} mm".format(*size),
        "Area": f"{pad.shape.area * 1e6:.6g} mm²",
        "Centroid": "({}, {}) mm".format(*_coordinates(pad.origin)),
        "Elements": f"{elements:,}",
    }
    charts = [layout_chart(pad, view.diameter), mesh_chart(view)]
    sections = [Section("The pad and its mesh", [view.mesh_note], charts=charts)]
    if rows := _features(pad, view.diameter):
        table = Table(["Feature", "x (mm)", "y (mm)", "What it is"], rows, (0, 3))
        text = "A groove is placed by its first point, a recess or an opening by its centroid."
        sections.append(Section("Features", [text], [table]))
    verdict = "The pad's features fit together, and it has a mesh. Nothing is solved yet."
    return Page("pad and mesh", verdict, facts, sections, cautions)


def _features(pad: Pad, diameter: float) -> list[list[str]]:
    found = [
        ("hole", centre, f"{own * 1e3:.4g} mm across")
        for centre, own in zip(pad.centres, pad.hole_diameters(diameter), strict=True)
    ]
    for groove in pad.grooves:
        how = "a line" if groove in pad.line_grooves else "a region"
        size = f"{groove.width * 1e3:g} mm wide, {groove.depth * 1e6:g} µm deep"
        found.append(
            ("groove", groove.path[0].at(0.0), f"{groove.section}, {size}; solved as {how}")
        )
    for recess in pad.recesses:
        text = f"{_area(recess.shape)}, {recess.depth * 1e6:g} µm deep"
        found.append(("recess", recess.shape.centroid, text))
    for opening in pad.openings:
        state = "ambient" if opening.pressure is None else f"{opening.pressure / 1e5:g} bar abs"
        found.append(("opening", opening.shape.centroid, f"{_area(opening.shape)} at {state}"))
    return [[name, *_coordinates(place + pad.origin), text] for name, place, text in found]


def _area(region: Contour) -> str:
    return f"{region.area * 1e6:.4g} mm²"


def _coordinates(place: complex) -> list[str]:
    return [f"{round(float(part) * 1e3, 3) + 0.0:g}" for part in (place.real, place.imag)]
