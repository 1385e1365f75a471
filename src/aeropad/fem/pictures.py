"""A mesh and a pressure field as plain arrays, for drawing."""

from dataclasses import replace

import numpy as np

from aeropad.fem.film import Film
from aeropad.fem.meshing import PadMesh, mesh_pad
from aeropad.fem.probing import PressureField
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas

PIXELS, MOST_DRAWN_ELEMENTS = 200, 14_000


def pressure_raster(film: Film, gas: Gas, supply: float, gap: float) -> tuple[Array, Array, Array]:
    """x, y and the absolute pressure on that grid, which is ambient outside the pad."""
    system = film.system
    corner = system.pad.shape.corner
    pitch = 2 * max(corner.real, corner.imag) / PIXELS
    x, y = (
        np.linspace(-half, half, 2 * int(half / pitch + 2) + 1)
        for half in (corner.real, corner.imag)
    )
    return x, y, PressureField.of(film, gas, supply, gap).at(x + 1j * y[:, None])


def drawn_mesh(part: PadMesh) -> tuple[Array, str]:
    """The two ends of every edge, of a coarser mesh if they are too many, and a caption."""
    mesh, refinements = part.mesh, part.geometry.refinements
    share = {0: "the whole pad", 1: "half the pad", 2: "a quarter of the pad"}[len(part.mirrors)]
    note = f"The mesh has {len(mesh.elements):,} curved quadratic triangles and covers {share}"
    note += "; mirror symmetry gives the rest." if part.mirrors else "."
    if len(mesh.elements) > MOST_DRAWN_ELEMENTS and refinements:
        mesh = mesh_pad(replace(part.geometry, refinements=0)).mesh
        note += f" Each triangle drawn here stands for {4**refinements}."
    return mesh.nodes[mesh.edges[:, ::2]], note
