"""The ordinary way: Newton's method in p on the whole mesh, for each operating point.

It shares only the mesh and the sparse factorisation with aeropad, so the tests use it as a second
opinion.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2, Functional, MeshTri2
from skfem.helpers import dot, grad

from aeropad.fem.algebra import factorise
from aeropad.fem.meshing import Geometry, mesh_pad

AMBIENT, RT, K, VISCOSITY = 101325.0, 287.053 * 293.15, 1.4, 1.81e-5
CRITICAL = (2 / (K + 1)) ** (K / (K - 1))
TOLERANCE = 1e-5


@BilinearForm
def tangent(u, v, w):
    return w.conductivity * dot(w.p * grad(u) + u * grad(w.p), grad(v))


@Functional
def lift(w):
    return (w.p - AMBIENT) * w.arm


def inherent_flow(hole, supply, diameter, gap, groove_section=0.0):
    """Mass flow through a hole's curtain, or its bore if that is narrower, by fixed points."""
    ratio = np.maximum(hole / supply, CRITICAL)
    area = np.pi * diameter * gap + groove_section
    psi = np.sqrt(2 * K / (K - 1) * (ratio ** (2 / K) - ratio ** ((K + 1) / K)))
    bore = 0.85 * (1 - np.exp(-8.2 * area / (np.pi * diameter**2))) * np.pi * diameter**2 / 4
    is_curtain = 1.05 * area < bore
    decay = np.where(is_curtain, 0.005 * gap / area, 0.004 / (np.pi * diameter)) / VISCOSITY
    flow = ideal = np.minimum(1.05 * area, bore) * supply / np.sqrt(RT) * psi
    for _ in range(20):
        flow = ideal * (1 - 0.3 * np.exp(-decay * flow))
    return flow


@dataclass(frozen=True)
class Solution:
    load: float
    mass_flow: float
    moment_x: float
    moment_y: float
    iterations: int


class NewtonPad:
    """A pad with inherent holes. Each solve starts from the one before."""

    def __init__(self, geometry: Geometry, rise: Callable = lambda x, y: 0 * x, groove_section=0.0):
        whole, pad = mesh_pad(geometry).whole().mesh, geometry.pad
        mesh = MeshTri2(np.array([whole.nodes.real, whole.nodes.imag]), whole.elements.T.copy())
        self.basis = Basis(mesh, ElementTriP2())
        self.centres, self.diameter = pad.centres, geometry.diameter
        self.rise, self.groove_section = rise, groove_section
        places = self.basis.doflocs[0] + 1j * self.basis.doflocs[1]
        distance = np.abs(places[:, None] - self.centres)
        on_rim = distance.min(axis=1) < 0.500001 * self.diameter
        inside = ~on_rim & (pad.shape.clearance(places) > 1e-9)
        self.holes = np.arange(len(self.centres)) + inside.sum()
        unknown = np.where(on_rim, self.holes[distance.argmin(axis=1)], np.cumsum(inside) - 1)
        rows = np.flatnonzero(inside | on_rim)
        shape = len(places), self.holes[-1] + 1
        self.spread = sparse.csr_array((np.ones(len(rows)), (rows, unknown[rows])), shape)
        self.gauge = None

    def solve(self, supply: float, gap: float) -> Solution:
        x, y = np.asarray(self.basis.global_coordinates())
        conductivity = (gap + self.rise(x, y)) ** 3 / (12 * VISCOSITY * RT)
        hole_gaps = gap + self.rise(self.centres.real, self.centres.imag) * (
            not self.groove_section
        )
        if self.gauge is None:
            self.gauge = self._first_guess(conductivity, 0.9 * supply)

        def inflow(hole):
            return inherent_flow(hole, supply, self.diameter, hole_gaps, self.groove_section)

        for iteration in range(1, 60):
            pressure = AMBIENT + self.spread @ self.gauge
            matrix = tangent.assemble(
                self.basis, conductivity=conductivity, p=self.basis.interpolate(pressure)
            )
            # The residual is quadratic in p, so the tangent gives it without a second assembly.
            residual = self.spread.T @ (matrix @ pressure) / 2
            hole = AMBIENT + self.gauge[self.holes]
            residual[self.holes] -= inflow(hole)
            nudge, slope = 1e-6 * (supply - hole), np.zeros(len(residual))
            slope[self.holes] = (inflow(hole - nudge) - inflow(hole)) / nudge
            step = -_solve(
                self.spread.T @ matrix @ self.spread + sparse.diags_array(slope), residual
            )
            # No hole may step past the supply, where its law has no value.
            closing = (step[self.holes] / (supply - hole)).max()
            self.gauge = self.gauge + step / max(1.0, closing / 0.9)
            change = max(
                np.abs(step).max() / supply, np.abs(step[self.holes] / (supply - hole)).max()
            )
            if change**2 < TOLERANCE:
                return self._results(inflow(AMBIENT + self.gauge[self.holes]).sum(), iteration)
        raise RuntimeError("Newton's method did not converge")

    def _first_guess(self, conductivity, hole):
        """With a constant p in the tangent, this is the linear problem for p²."""
        ones = self.basis.interpolate(np.ones(self.basis.N))
        matrix = (
            self.spread.T
            @ tangent.assemble(self.basis, conductivity=conductivity, p=ones)
            @ self.spread
        )
        free = self.holes[0]
        share = _solve(matrix[:free, :free], -matrix[:free, free:].sum(axis=1))
        share = np.append(share.clip(0, 1), np.ones(len(self.holes)))
        return np.sqrt(AMBIENT**2 + share * (hole**2 - AMBIENT**2)) - AMBIENT

    def _results(self, mass_flow, iterations):
        pressure = self.basis.interpolate(AMBIENT + self.spread @ self.gauge)
        x, y = np.asarray(self.basis.global_coordinates())
        mouths = np.pi * self.diameter**2 / 4 * self.gauge[self.holes]
        load, moment_x, moment_y = (
            lift.assemble(self.basis, p=pressure, arm=arm) + np.sum(mouths * hole_arm)
            for arm, hole_arm in ((1 + 0 * x, 1), (y, self.centres.imag), (-x, -self.centres.real))
        )
        return Solution(load, mass_flow, moment_x, moment_y, iterations)


def _solve(matrix, vector):
    """The same tuned factorisation as aeropad's; the tangent is close enough to symmetric."""
    return factorise(sparse.csr_array(matrix))(vector)
