"""The network with one node, fitted to nothing but loads and flows.

G = K h³ (P2² - pa²) and F = w (sqrt(pa² + f (P2² - pa²)) - pa), with K, w and f for each diameter.
If the pad is porous, or has a recess of any kind or a form error, K and f depend on the gap too.
"""

from dataclasses import replace

import numpy as np

from aeropad.fitting.least_squares import Unknown, fit
from aeropad.fitting.samples import Samples
from aeropad.lumped.network import Network
from aeropad.lumped.tables import Table
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import groups

# Up to four knots are one polynomial, whose slope has no kinks.
MOST_GAP_KNOTS = 4
GAPS_PER_KNOT = 2.5
FIRST_FRACTION = 0.5
# A faint pull toward the first guess settles what the data leave open, and moves nothing else.
PULL = 1e-4


def fit_single_node(pad: Pad, gas: Gas, samples: Samples) -> Network:
    """The samples' gaps are the true ones."""
    by_diameter = groups(samples.points.hole_diameter)
    diameters = np.array([diameter for diameter, _ in by_diameter])
    parts = [samples[rows] for _, rows in by_diameter]
    knots = _gap_knots(pad, samples, min(part.distinct_gaps() for part in parts))
    template = Network(
        gas=gas,
        nodes=pad.equal_holes(diameters),
        resistance_scale=Table.constant(0.0),
        resistance=Table.constant(np.ones((1, 1))),
        load_scale=Table.constant(0.0),
        weights=Table.constant(np.ones(1)),
        field_scale=Table.constant(0.0),
        fractions=np.ones((1, 1)),
        contact_gap=pad.contact_gap,
    )
    numbers = np.array([_fit_diameter(template, pad, knots, part) for part in parts])
    return _with_numbers(template, diameters, knots, numbers)


def _gap_knots(pad: Pad, samples: Samples, fewest_gaps: int) -> Array:
    if pad.is_uniform and pad.feed.centres:
        return np.ones(1)
    clearance = samples.points.gap - pad.contact_gap
    count = min(MOST_GAP_KNOTS, max(2, int(fewest_gaps / GAPS_PER_KNOT)))
    return np.geomspace(clearance.min(), clearance.max(), count)


def _with_numbers(template: Network, diameters: Array, knots: Array, numbers: Array) -> Network:
    """A row of `numbers` holds ln w, then ln(1/K) at each knot, then ln f at each knot."""
    resistances, fields = np.split(numbers[:, 1:], 2, axis=1)
    return replace(
        template,
        resistance_scale=Table(diameters, knots, resistances),
        load_scale=Table(diameters, np.ones(1), numbers[:, :1]),
        field_scale=Table(diameters, knots, fields),
    )


def _fit_diameter(template: Network, pad: Pad, knots: Array, samples: Samples) -> Array:
    start = _first_guess(pad, knots)

    def residual(numbers: Array) -> Array:
        model = _with_numbers(template, np.ones(1), knots, numbers[None])
        errors = samples.residuals(model.evaluate(samples.points))
        return np.concatenate([errors, PULL * (numbers - start)])

    return fit(residual, [Unknown(x, x - 10, x + 10) for x in start], x_scale=1.0).values


def _first_guess(pad: Pad, knots: Array) -> Array:
    shape = pad.shape
    if seepage := pad.feed.seepage:
        layer = np.sqrt((knots + pad.contact_gap) ** 3 / seepage)
        perimeter = sum(edge.length for edge in pad.open_edges)
        resistance = layer**2 / shape.area + layer / perimeter
        area, fraction = shape.area, 1 / (1 + layer * perimeter / shape.area) ** 2
    else:
        resistance = np.full(len(knots), 1 / pad.plateau.leakage)
        area, fraction = pad.plateau.effective_area, np.full(len(knots), FIRST_FRACTION)
    return np.log(np.concatenate([[area], resistance, fraction]))
