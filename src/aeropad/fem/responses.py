"""The film's response to a unit u at each node, by the cheapest method that the pad allows."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from aeropad.fem.algebra import dominant_modes, factorise
from aeropad.fem.meshing import Geometry
from aeropad.fem.system import GapPolynomial, System, at_gap
from aeropad.physics.arrays import Array
from aeropad.physics.points import batches, groups


@dataclass(frozen=True)
class Response:
    """Unit fields, a column for each node, and the conductance between the nodes, in m³.

    The slopes are derivatives by the gap, then by each tilt. A field that does not change has None.
    """

    fields: Array
    conductance: Array
    field_slopes: list[Array | None]
    conductance_slopes: list[Array]


class Responder(Protocol):
    def responses(
        self, system: System, gaps: Array, with_slopes: bool
    ) -> Iterator[tuple[Array, Response]]:
        """Batches of rows of `gaps`, each with its response. Unwanted slopes may be left out."""


def choose_responder(system: System, geometry: Geometry) -> Responder:
    if not system.pad.is_uniform:
        return PerGap()
    return (
        Modal.of(system, geometry) if system.pad.feed.seepage else Scaled(_solve(system, 1.0, []))
    )


class PerGap:
    """Pockets, grooves and form errors change the fields, so each gap is factorised."""

    def responses(
        self, system: System, gaps: Array, with_slopes: bool
    ) -> Iterator[tuple[Array, Response]]:
        for gap, rows in groups(gaps):
            response = _solve(
                system, gap, [system.gap_slope, *system.tilt_slopes] if with_slopes else []
            )
            for batch in batches(len(rows), system.nodes.size):
                yield rows[batch], response


@dataclass(frozen=True)
class Scaled:
    """A uniform gap between holes only scales the conductance, by h³."""

    unit: Response

    def responses(
        self, system: System, gaps: Array, with_slopes: bool
    ) -> Iterator[tuple[Array, Response]]:
        for rows in batches(len(gaps), system.nodes.size):
            gap = gaps[rows, None, None]
            conductance = gap**3 * self.unit.conductance
            yield rows, Response(self.unit.fields, conductance, [None], [3 * conductance / gap])


@dataclass(frozen=True)
class Modal:
    """A uniform porous film solves (h³ K + S) u = source, and a few modes cover every h."""

    rates: Array
    modes: Array
    sources: Array
    seepage: float
    """The layer's conductance over the whole pad."""

    @classmethod
    def of(cls, system: System, geometry: Geometry) -> "Modal":
        free, seepage = system.free, system.pad.feed.seepage
        layer = system.conduction[0]
        source = -layer[:free, free:].toarray()
        # 1/h³ matters from where the film's slowest mode lies to where the mesh ends.
        span = (3 / system.pad.shape.breadth**2 / seepage, 1 / geometry.edge_size**2 / seepage)
        rates, modes = dominant_modes(
            system.conduction[3][:free, :free], layer[:free, :free], source, span
        )
        return cls(rates, modes, (modes.T @ source)[:, 0], float(layer[free, free]))

    def responses(
        self, system: System, gaps: Array, with_slopes: bool
    ) -> Iterator[tuple[Array, Response]]:
        for gap, rows in groups(gaps):
            amplitudes = self.sources / (1 + gap**3 * self.rates)
            slopes = -3 * gap**2 * self.rates * amplitudes / (1 + gap**3 * self.rates)
            response = Response(
                fields=np.append(self.modes @ amplitudes, 1.0)[:, None],
                conductance=np.array([[self.seepage - self.sources @ amplitudes]]),
                field_slopes=[np.append(self.modes @ slopes, 0.0)[:, None]],
                conductance_slopes=[np.array([[-self.sources @ slopes]])],
            )
            yield rows, response


def _solve(system: System, gap: float, slopes: list[GapPolynomial]) -> Response:
    free, count = system.free, system.nodes.size
    matrix = at_gap(system.conduction, gap)
    solve = factorise(matrix[:free, :free])
    fields = np.vstack([solve(-matrix[:free, free:].toarray()), np.eye(count)])
    residuals = [at_gap(slope, gap) @ fields for slope in slopes]
    return Response(
        fields=fields,
        conductance=matrix[free:] @ fields,
        field_slopes=[np.vstack([solve(-r[:free]), np.zeros((count, count))]) for r in residuals],
        conductance_slopes=[fields.T @ residual for residual in residuals],
    )
