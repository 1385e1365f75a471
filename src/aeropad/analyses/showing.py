"""`show`: the pad and its mesh, before anything is solved."""

from dataclasses import dataclass

from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.errors import blaming
from aeropad.fem.meshing import Geometry, mesh_pad
from aeropad.fem.pictures import drawn_mesh
from aeropad.physics.points import OperatingPoints, check_points
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study, load_study
from aeropad.results.report.pad_charts import MeshView
from aeropad.results.report.pad_page import pad_page
from aeropad.results.report.page import Page


@dataclass(frozen=True, eq=False, repr=False)
class Layout(Result):
    PAGE = "pad.html"
    hole_diameter: float
    area: float
    """Inside the outline, openings included."""
    centroid: tuple[float, float]
    elements: int
    """Of the part that mirror symmetry leaves."""
    _page: Page

    def _files(self) -> dict[str, Content]:
        return {}

    def _layout(self) -> Page:
        return self._page


def show(study: Study | Source, *, hole_diameter: Quantity | None = None) -> Layout:
    """The pad as it was read, and the mesh of its sweep. The holes are the sweep's middle ones."""
    study = load_study(study)
    pad, middle = study.pad, study.diameters[(len(study.diameters) - 1) // 2]
    diameter = arguments.diameter(hole_diameter, [middle])
    points = OperatingPoints.grid([diameter], study.supplies[:1], study.gaps)
    check_points(points, study.gas, bool(pad.feed.centres))
    with blaming(study.label):
        part = mesh_pad(Geometry.for_gap(pad, diameter, study.refinements, study.gaps[0]))
    view, elements = MeshView(pad, diameter, *drawn_mesh(part)), len(part.mesh.elements)
    return Layout(
        study=study,
        hole_diameter=diameter,
        area=pad.shape.area,
        centroid=(pad.origin.real, pad.origin.imag),
        elements=elements,
        _page=pad_page(view, elements, study.unsolved_cautions_at(points)),
    ).warned()
