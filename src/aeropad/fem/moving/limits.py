"""Where a pad's film leaves the laminar continuum that it is solved as, in sentences for the user.

The limits depend on the whole pressure field, so they are measured on the coarsest mesh, at the
points nearest to the corners of the range.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from aeropad.errors import ComputationError
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fem.moving.equation import State
from aeropad.fem.moving.pads import settled
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints

MOST_SLIP, MOST_KNUDSEN = 0.01, 0.1
# Of the flow that pressure drives, on twice the gap, and of the flow that shear drives, on the gap.
POISEUILLE_REYNOLDS, COUETTE_REYNOLDS = 2000.0, 1000.0
# A discharge coefficient covers the fast flow just round its hole.
MOST_TURBULENT_AREA = 0.02
FINEST_EDGE = 1 / 128


@dataclass(frozen=True)
class Regime:
    slip: float
    """The change in load that slip would make, over the integral of |p - pa|."""
    knudsen: float
    turbulent_area: float
    """As a share of the film's."""


def film_cautions(pad: Pad, gas: Gas, free_path: float, points: OperatingPoints) -> list[str]:
    """`free_path` is the gas's mean free path at ambient, whether the pad has slip or not."""
    points = points[points.gap > pad.closing_gap]
    if not len(points):
        return []
    points = points[_corners(points)]
    try:
        regimes = [
            _surveyed(_coarse(pad, diameter, points.gap.min()), gas, free_path, supply, gap)
            for diameter, supply, gap in zip(*vars(points).values(), strict=True)
        ]
    except ComputationError as error:
        return [f"slip and turbulence could not be checked: on the coarse mesh, {error}"]

    def worst(name: str) -> tuple[float, str]:
        values = [getattr(regime, name) for regime in regimes]
        row = int(np.abs(values).argmax())
        return values[row], points.describe(row)

    found = []
    change, where = worst("slip")
    if abs(change) > MOST_SLIP:
        found.append(
            f"slip at the walls is left out, and would {'raise' if change > 0 else 'lower'} the "
            f"load by about {100 * abs(change):.1f} % at {where}. Set gas.slip = true to have it "
            "in solve, run and dynamics."
        )
    knudsen, where = worst("knudsen")
    if knudsen > MOST_KNUDSEN:
        found.append(
            f"the Knudsen number reaches {knudsen:.3g} at {where}. Past {MOST_KNUDSEN:g} the gas "
            "leaks faster than even gas.slip allows for, so load and flow are rough."
        )
    area, where = worst("turbulent_area")
    if area > MOST_TURBULENT_AREA:
        found.append(
            f"the flow would not be laminar over {100 * area:.0f} % of the film at {where}. It is "
            "solved as laminar, which overstates the flow and understates the drag."
        )
    return found


def _corners(points: OperatingPoints) -> Array:
    """The rows nearest to the corners of the range, and to its edges at the middle gap."""
    logs = np.log1p(np.column_stack([*vars(points).values()]) * 1e12)
    places = (logs - logs.min(axis=0)) / (np.ptp(logs, axis=0) + 1e-12)
    targets = product((0, 1), (0, 1), (0, 0.5, 1))
    return np.unique([np.abs(places - target).sum(axis=1).argmin() for target in targets])


def _coarse(pad: Pad, diameter: float, gap: float) -> Geometry:
    geometry = Geometry.for_gap(pad, float(diameter), 0, gap)
    return replace(geometry, edge_size=max(geometry.edge_size, FINEST_EDGE * pad.shape.breadth))


_film = lru_cache(maxsize=2)(Film.of)


@lru_cache(maxsize=256)
def _surveyed(geometry: Geometry, gas: Gas, free_path: float, supply: float, gap: float) -> Regime:
    """Fast sliding can be too much for the coarsest mesh."""
    with suppress(ComputationError):
        return _regime(geometry, gas, free_path, supply, gap)
    return _regime(replace(geometry, refinements=1), gas, free_path, supply, gap)


def _regime(geometry: Geometry, gas: Gas, free_path: float, supply: float, gap: float) -> Regime:
    pad, film = geometry.pad, _film(geometry)
    square = film.moving.from_system(film.steady_state(gas, supply, gap)[1])
    state = State(film.moving.problem(gas, supply, gap + pad.gap_offset), square)
    at_edge = 1 / (film.system.nodes.lowest_pressure(gas) * (gap - pad.closing_gap))
    rarity = max(at_edge, (1 / (state.pressure * state.gap)).max())
    return Regime(
        slip=0.0 if pad.motion.mean_free_path else _slip_effect(state, free_path),
        knudsen=free_path * gas.ambient_pressure * rarity,
        turbulent_area=_turbulent_area(state),
    )


def _slip_effect(state: State, free_path: float) -> float:
    """From one Newton step toward the film with slip."""
    slipping = State(replace(state.problem, mean_free_path=free_path), state.square)
    step = settled(slipping, slipping.residual - state.residual)
    points = state.problem.space.points
    square = np.maximum(state.pressure**2 + points.sampler @ step, 0.0)
    change = points.weights @ (np.sqrt(square) - state.pressure)
    return float(change / (points.weights @ np.abs(state.gauge)))


def _turbulent_area(state: State) -> float:
    problem, space, gas = state.problem, state.problem.space, state.problem.gas
    gap, pressure = state.gap[space.flux_points], state.pressure[space.flux_points]
    pushed = gas.film_permeance * gap**3 * np.abs(space.gradient @ state.square)
    sheared = pressure / gas.rt * abs(problem.velocity) * gap
    excess = (2 * pushed / POISEUILLE_REYNOLDS + sheared / COUETTE_REYNOLDS) / gas.viscosity
    return float(space.areas @ (excess > 1) / space.areas.sum())
