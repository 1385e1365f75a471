"""A cam as DXF, in millimetres."""

import io
import math

import ezdxf
import numpy as np

from aeropad.components.drive.equations.cam import Cam
from aeropad.physics.arrays import Array

VERTICES = 3600


def cam_drawing(cam: Cam) -> str:
    """The layer PROFILE is what is cut. A cam that undercuts has none, and says so."""
    angle = np.linspace(0, math.tau, VERTICES, endpoint=False)
    outline = cam.outline(angle, cam.programme.at(angle))
    drawing = ezdxf.new(units=ezdxf.units.MM)
    space = drawing.modelspace()

    def draw(layer: str, places: Array, colour: int) -> None:
        drawing.layers.add(layer, color=colour)
        points = np.column_stack([places.real, places.imag, np.zeros((VERTICES, 3))]) * 1e3
        # Added one by one, as `add_lwpolyline` does, each vertex would copy all before it.
        space.add_lwpolyline([], close=True, dxfattribs={"layer": layer}).lwpoints.set(points)

    if cam.undercuts:
        space.add_text("NO PROFILE: THIS CAM UNDERCUTS", height=cam.pitch_radius * 50)
    else:
        draw("PROFILE", outline.profile, 7)
    draw("PITCH", outline.pitch, 8)
    space.add_point((0, 0))
    drawing.write(stream := io.StringIO())
    return stream.getvalue()
