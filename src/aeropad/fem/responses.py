"""The film's response to a unit u at each node, by the cheapest method that the pad allows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from aeropad.fem.algebra import dominant_modes
from aeropad.fem.gap_basis import GapBasis, knots_for
from aeropad.fem.meshing import Geometry
from aeropad.fem.system import GapPolynomial, System, at_gap, slope_of
from aeropad.physics.arrays import Array
from aeropad.physics.matrices import dense, factorise
from aeropad.physics.points import batches, groups

# A knot of a reduced basis costs as much as so many gaps that are solved by themselves.
GAPS_PER_KNOT = 3
# With more nodes than this, the basis is dearer than the factorisations that it saves.
MOST_PROJECTED_NODES = 16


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
        self, system: System, gaps: Array, motions: int
    ) -> Iterator[tuple[Array, Response]]:
        """Batches of rows of `gaps`, each with its response and at least `motions` slopes."""


def choose_responder(system: System, geometry: Geometry) -> Responder:
    if not system.pad.is_uniform:
        return Projected()
    return (
        Modal.of(system, geometry)
        if system.pad.feed.seepage
        else Scaled(_solve(system.conduction, [], 1.0, system.nodes.size))
    )


class Projected:
    """Pockets, grooves and form errors change the fields with the gap. One basis spans them all."""

    def responses(
        self, system: System, gaps: Array, motions: int
    ) -> Iterator[tuple[Array, Response]]:
        distinct, count, basis = groups(gaps), system.nodes.size, None
        span = float(gaps.min()), float(gaps.max())
        if (
            len(distinct) > GAPS_PER_KNOT * knots_for(system, *span, motions > 1)
            and count <= MOST_PROJECTED_NODES
        ):
            basis = GapBasis.of(system, *span, with_tilts=motions > 1)
        film = basis or system
        slopes = [slope_of(film.conduction), *film.tilt_slopes][:motions]
        for gap, rows in distinct:
            response = _solve(film.conduction, slopes, gap, count)
            if basis:
                small = np.hstack([response.fields, *response.field_slopes])  # type: ignore[list-item]
                fields, *changes = np.hsplit(basis.vectors @ small, 1 + len(slopes))
                response = replace(response, fields=fields, field_slopes=[*changes])
            for batch in batches(len(rows), count):
                yield rows[batch], response


@dataclass(frozen=True)
class Scaled:
    """A uniform gap between holes only scales the conductance, by h³."""

    unit: Response

    def responses(
        self, system: System, gaps: Array, motions: int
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
        self, system: System, gaps: Array, motions: int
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


def _solve(
    conduction: GapPolynomial, slopes: list[GapPolynomial], gap: float, count: int
) -> Response:
    """`count` is the number of nodes, which are the last unknowns."""
    matrix = at_gap(conduction, gap)
    free = matrix.shape[0] - count
    solve = factorise(matrix[:free, :free])
    fields = np.vstack([solve(-dense(matrix[:free, free:])), np.eye(count)])
    residuals = [at_gap(slope, gap) @ fields for slope in slopes]
    return Response(
        fields=fields,
        conductance=matrix[free:] @ fields,
        field_slopes=[np.vstack([solve(-r[:free]), np.zeros((count, count))]) for r in residuals],
        conductance_slopes=[fields.T @ residual for residual in residuals],
    )
