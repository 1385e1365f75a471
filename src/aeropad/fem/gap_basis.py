"""One reduced basis for a film's unit fields at every gap in a range.

It spans the fields' Taylor series about a few knots, each of which costs one factorisation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from aeropad.fem.system import GapPolynomial, System, at_gap
from aeropad.physics.arrays import Array
from aeropad.physics.matrices import Matrix, factorise

# A knot serves clearances that span this factor, with so many terms of each series.
KNOT_SPAN, TERMS = 16.0, 6
# The slopes by the tilts need closer knots, which in turn need fewer terms.
TILT_KNOT_SPAN, TERMS_BESIDE_TILTS, TILT_TERMS = 4.0, 4, 2
# A unit field that is farther off than this anywhere gets a further knot.
TOLERANCE, MOST_EXTRA_KNOTS = 2e-5, 4


@dataclass(frozen=True)
class GapBasis:
    """The last columns of `vectors` are unit fields, and the others vanish at every node."""

    vectors: Array
    conduction: GapPolynomial
    tilt_slopes: list[GapPolynomial]

    @classmethod
    def of(cls, system: System, least: float, most: float, with_tilts: bool) -> "GapBasis | None":
        """None where no small basis reaches the tolerance."""
        contact, count = system.pad.contact_gap, knots_for(system, least, most, with_tilts)
        ladder = contact + np.geomspace(least - contact, most - contact, 2 * count + 1)
        slopes = system.tilt_slopes if with_tilts else []
        knots = [_Knot.at(system, gap, slopes) for gap in ladder[1::2]]
        for _ in range(MOST_EXTRA_KNOTS + 1):
            vectors = _spanning(system, knots)
            basis = cls(vectors, _projected(system.conduction, vectors), [])
            errors = [basis._error(system, knots, gap) for gap in ladder[::2]]
            if max(errors) <= TOLERANCE:
                return cls(vectors, basis.conduction, [_projected(own, vectors) for own in slopes])
            knots.append(_Knot.at(system, ladder[::2][np.argmax(errors)], slopes))
        return None

    def _error(self, system: System, knots: "list[_Knot]", gap: float) -> float:
        """What one step of refinement with the nearest knot's factors would change."""
        count, contact = system.nodes.size, system.pad.contact_gap
        squares, small = 1 + np.cos(np.arange(count)), at_gap(self.conduction, gap)
        inner = -np.linalg.solve(small[:-count, :-count], small[:-count, -count:] @ squares)
        field = self.vectors @ np.append(inner, squares)
        residual: Matrix = sum(
            gap**power * (matrix @ field) for power, matrix in system.conduction.items()
        )
        knot = min(knots, key=lambda own: abs(math.log((own.gap - contact) / (gap - contact))))
        return float(
            np.abs(knot.solve(residual[: system.free])).max() * min(1, (knot.gap / gap) ** 3)
        )


def knots_for(system: System, least: float, most: float, with_tilts: bool) -> int:
    contact = system.pad.contact_gap
    return max(
        1,
        math.ceil(
            math.log((most - contact) / (least - contact))
            / math.log(TILT_KNOT_SPAN if with_tilts else KNOT_SPAN)
            - 0.05
        ),
    )


@dataclass(frozen=True)
class _Knot:
    gap: float
    matrix: Matrix
    solve: Callable[[Array], Array]
    terms: list[Array]
    """The unit fields, then the higher terms of their series and those of their tilt slopes."""

    @classmethod
    def at(cls, system: System, gap: float, tilt_slopes: list[GapPolynomial]) -> "_Knot":
        free, count = system.free, system.nodes.size
        film = _taylor(system.conduction, gap)
        solve = factorise(film[0][:free, :free])

        def answer(*series: tuple[list[Matrix], list[Array]]) -> Array:
            """The field that cancels the newest term of these products of series."""
            pairs = (zip(matrices, fields[::-1], strict=False) for matrices, fields in series)
            residual: Matrix = sum(matrix @ field for pair in pairs for matrix, field in pair)
            return np.pad(solve(-residual[:free]), [(0, count), (0, 0)])

        fields = [np.vstack([solve(-film[0][:free, free:].toarray()), np.eye(count)])]
        while len(fields) < (TERMS_BESIDE_TILTS if tilt_slopes else TERMS):
            fields.append(answer((film[1:], fields)))
        terms = list(fields)
        for slope in tilt_slopes:
            tilt, changes = _taylor(slope, gap), list[Array]()
            while len(changes) < TILT_TERMS:
                changes.append(answer((tilt, fields[: len(changes) + 1]), (film[1:], changes)))
            terms += changes
        return cls(gap, film[0], solve, terms)


def _taylor(polynomial: GapPolynomial, gap: float) -> list[Matrix]:
    """By the powers of the gap's relative change."""
    return [
        at_gap({p: math.comb(p, order) * m for p, m in polynomial.items() if p >= order}, gap)
        for order in range(max(polynomial) + 1)
    ]


def _spanning(system: System, knots: list[_Knot]) -> Array:
    middle = knots[len(knots) // 2]
    lift = middle.terms[0]
    others = [knot.terms[0] - lift for knot in knots if knot is not middle]
    vectors = np.hstack([*others, *(term for knot in knots for term in knot.terms[1:])])
    energies = vectors.T @ (middle.matrix @ vectors)
    # A term that is nothing but rounding must not be scaled up to look like a field.
    floor = 1e-16 * np.trace(lift.T @ (middle.matrix @ lift))
    sizes = np.sqrt(np.maximum(np.diag(energies), floor))
    weights, mixtures = linalg.eigh(energies / np.outer(sizes, sizes))
    kept = weights > 1e-11
    return np.hstack(
        [vectors @ (mixtures[:, kept] / np.sqrt(weights[kept]) / sizes[:, None]), lift]
    )


def _projected(polynomial: GapPolynomial, vectors: Array) -> GapPolynomial:
    return {power: vectors.T @ (matrix @ vectors) for power, matrix in polynomial.items()}
