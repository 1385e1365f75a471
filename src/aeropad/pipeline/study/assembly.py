"""From a study's sections to its pad, which has the centroid of its outline at the origin."""

from dataclasses import dataclass

from aeropad.errors import InputError
from aeropad.physics.curves import Circle
from aeropad.physics.feeds.holes import HoleSize
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.regions import Opening, Recess
from aeropad.physics.shapes import Shape
from aeropad.physics.shapes.contour import Contour
from aeropad.pipeline.study.base import at_key
from aeropad.pipeline.study.drawing import role_of
from aeropad.pipeline.study.figures import DrawnOutline, OpeningSection, Placed
from aeropad.pipeline.study.geometry import Hole
from aeropad.pipeline.study.motion import motion_of
from aeropad.pipeline.study.schema import Document

LEAST_PRESSURE = 1e3
MOST_CURVES = 2000
# What a drawing cannot say about each kind of layer.
NEEDS = {
    "recesses": 'depth = "20 um"',
    "grooves": 'width = "0.3 mm" and depth = "50 um"',
    "openings": 'pressure = "0.4 bar abs"',
}


@dataclass(frozen=True)
class Assembly:
    label: str
    document: Document

    def pad(self, gas: Gas) -> Pad:
        document = self.document
        with at_key(self.label, "pad"):
            shape, holes = self.document.pad.outline(self._taken), self._holes()
            vents = self._drawn_vents()
        origin = _centroid(shape)
        with at_key(self.label, "feed.holes"):
            feed = document.feed.build(shape, holes, origin)
        grooves, recesses, openings = [], [], [Opening(vent.moved(-origin)) for vent in vents]
        for number, groove in enumerate(document.grooves, 1):
            with at_key(self.label, f"grooves.{number}"):
                grooves += [groove.build(document.pad).moved(-origin)] if groove.depth else []
        for number, recess in enumerate(document.recesses or (), 1):
            with at_key(self.label, f"recesses.{number}"):
                placed = self._placed(recess, origin)
                recesses += [Recess(own, recess.depth) for own in placed if recess.depth]
        for number, opening in enumerate(document.openings or (), 1):
            with at_key(self.label, f"openings.{number}"):
                pressure = _pressure(opening, gas)
                openings += [Opening(own, pressure) for own in self._placed(opening, origin)]
        pad = Pad(
            shape=shape.moved(-origin) if isinstance(shape, Contour) else shape,
            feed=feed,
            grooves=tuple(grooves),
            form=document.form.build() if document.form else None,
            gap_offset=document.pad.gap_offset,
            recesses=tuple(recesses),
            openings=tuple(openings),
            origin=origin,
            motion=motion_of(document.motion, document.gas, gas),
        )
        if len(pad.open_edges) + sum(len(r.shape.edges) for r in recesses) > MOST_CURVES:
            raise InputError(
                f"{self.label}: more than the limit of {MOST_CURVES:,} sides. Use fewer."
            )
        return pad

    def drawn_diameter(self) -> float | None:
        """That of a drawing's smallest hole, which the swept diameter stands in for."""
        return min((round(2 * circle.radius, 9) for circle in self._circles()), default=None)

    def cautions(self) -> list[str]:
        if not isinstance(drawing := self.document.pad, DrawnOutline):
            return []
        unused = [*drawing.sheet.unread, *self._unclaimed(drawing)]
        if not (
            names := [layer for layer in unused if role_of(layer) in (None, "outline", "holes")]
        ):
            return []
        return [
            f"the drawing's curves on {', '.join(map(repr, names))} are no part of the pad. Name "
            "a layer in the study if it is; `aeropad show` draws what was read."
        ]

    @property
    def _taken(self) -> set[str]:
        """The layers of the pad's drawing that recesses, openings and grooves name."""
        document = self.document
        entries = [*document.grooves, *(document.recesses or ()), *(document.openings or ())]
        own = (entry for entry in entries if getattr(entry, "file", None) is None)
        return {layer for entry in own if (layer := getattr(entry, "layer", None))}

    def _unclaimed(self, drawing: DrawnOutline) -> list[str]:
        taken = self._taken
        used = {*taken, *drawing.outline_layers(taken), *drawing.hole_layers(taken)}
        return [layer for layer in drawing.sheet.paths if layer not in used]

    def _circles(self) -> list[Circle]:
        drawing = self.document.pad
        if not isinstance(drawing, DrawnOutline) or not (
            layers := drawing.hole_layers(self._taken)
        ):
            return []
        return drawing.sheet.circles(layers, drawing.tolerance)

    def _holes(self) -> list[Hole]:
        least = min((circle.radius for circle in self._circles()), default=1.0)
        return [(c.centre, HoleSize(round(c.radius / least, 4))) for c in self._circles()]

    def _drawn_vents(self) -> list[Contour]:
        """Any other layer that is named for a feature needs an entry, for what it cannot say."""
        if not isinstance(drawing := self.document.pad, DrawnOutline):
            return []
        vents = []
        for layer in self._unclaimed(drawing):
            if (role := role_of(layer)) == "openings" and "vacuum" not in layer:
                vents += drawing.sheet.regions([layer], drawing.tolerance, "drawing")
            elif role in NEEDS:
                raise InputError(
                    f"the drawing has {role} on layer '{layer}'. Add [[{role}]] with "
                    f'layer = "{layer}" and {NEEDS[role]}.'
                )
        return vents

    def _placed(self, section: Placed, origin: complex) -> list[Contour]:
        return [contour.moved(-origin) for contour in section.contours(self.document.pad)]


def _centroid(shape: Shape) -> complex:
    if not isinstance(shape, Contour):
        return 0j
    parts = shape.centroid.real, shape.centroid.imag
    return complex(*(part if abs(part) > 1e-11 * shape.reach else 0.0 for part in parts))


def _pressure(section: OpeningSection, gas: Gas) -> float | None:
    if section.pressure is None:
        return None
    if (pressure := section.pressure.absolute(gas.ambient_pressure)) == gas.ambient_pressure:
        return None
    if pressure < LEAST_PRESSURE:
        raise InputError(
            f"a pressure of {pressure / 1e5:g} bar abs is below the limit of "
            f'{LEAST_PRESSURE / 1e5:g} bar abs. Write it like "0.4 bar abs" or "-0.6 bar gauge".'
        )
    return pressure
