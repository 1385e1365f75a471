"""The static curve. It is walked by load, since in regulation one gap belongs to several loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root

from aeropad.components.valve.equations.circuit import Circuit, CompensatedPad
from aeropad.components.valve.equations.in_time import RestingValve, ValvedFilm
from aeropad.errors import ComputationError, InputError
from aeropad.lumped.transient import Equilibrium
from aeropad.physics.arrays import Array, Values
from aeropad.physics.points import GAP_LIMITS
from aeropad.physics.restrictors import ellipse_constants

BAND_HALF_WIDTH = 0.05
CURVE_POINTS = 200
# A gap below this counts as contact: real faces are rougher.
CONTACT_GAP = 0.5e-6


@dataclass(frozen=True)
class StaticCurve:
    load: Array
    gap: Array
    mass_flow: Array
    compliance: Array
    """-dh/dF. It passes smoothly through zero where the stiffness is infinite."""
    restoring: Array
    """Positive where a wider gap vents more than the valve adds, so a dead load sinks back."""
    opening: Array
    inlet_pressure: Array
    plateau_pressure: Array
    zone: Array

    @property
    def is_overcompensated(self) -> Array:
        """Whether the gap grows with the load."""
        return self.compliance < 0


def load_at_inlet(circuit: Circuit, inlet: float, gap: float) -> float:
    """What the pad carries with this pressure at its holes; the bare pad has the supply there."""
    most = 20 * circuit.film.pad.plateau.effective_area * inlet
    return float(
        brentq(lambda load: circuit.demand(load, gap).inlet - inlet, 0.0, most, rtol=1e-13)
    )


def load_range(circuit: Circuit, count: int = CURVE_POINTS) -> Array:
    return np.linspace(0.02, 0.98, count) * load_at_inlet(
        circuit, circuit.supply_pressure, CONTACT_GAP
    )


def bare_gaps(circuit: Circuit, loads: Array) -> Array:
    return _gaps(
        lambda load, gap: np.log(circuit.demand(load, gap).inlet / circuit.supply_pressure), loads
    )


def static_curve(pad: CompensatedPad, loads: Array) -> StaticCurve:
    circuit = pad.circuit
    gaps = _gaps(lambda load, gap: _shortfall(pad, load, gap), loads)
    up, down = 1 + 1e-6, 1 - 1e-6
    by_load = _shortfall(pad, loads * up, gaps) - _shortfall(pad, loads * down, gaps)
    by_gap = _shortfall(pad, loads, gaps * up) - _shortfall(pad, loads, gaps * down)
    demand = circuit.demand(loads, gaps)
    is_shut = pad.free_opening(demand.plateau) <= circuit.bypass_opening
    is_choked = demand.inlet <= ellipse_constants(circuit.gas)[1] * circuit.supply_pressure
    return StaticCurve(
        load=loads,
        gap=gaps,
        mass_flow=demand.mass_flow,
        compliance=by_load / by_gap * gaps / loads,
        restoring=by_gap / (up - down),
        opening=pad.opening(demand.plateau),
        inlet_pressure=demand.inlet,
        plateau_pressure=demand.plateau,
        zone=np.select([is_shut, is_choked], ["bypass", "regulation"], "saturation"),
    )


def at_rest(pad: CompensatedPad, load: float) -> Equilibrium | RestingValve:
    loads = load_range(pad.circuit, 2)
    if not 0 < load <= loads[-1]:
        raise InputError(
            f"the pad cannot float at {load:g} N. Use a positive load of at most {loads[-1]:.4g} N."
        )
    return rest_states(pad, np.array([load]))[0]


def rest_states(pad: CompensatedPad, loads: Array) -> Sequence[Equilibrium | RestingValve]:
    curve = static_curve(pad, loads)
    if pad.circuit.true_film:
        film = ValvedFilm(pad, pad.circuit.true_film.network)
        return [*map(film.at_rest, loads, curve.gap, curve.inlet_pressure, curve.plateau_pressure)]
    pressures = np.column_stack(
        [curve.inlet_pressure, curve.plateau_pressure, curve.plateau_pressure]
    )
    return [
        Equilibrium(pad, own, float(gap)) for own, gap in zip(pressures, curve.gap, strict=True)
    ]


def regulation_band(pad: CompensatedPad, gap: float) -> tuple[float, float]:
    """The widest unbroken span of load over which the gap stays within 5 % of `gap`."""
    loads = load_range(pad.circuit, 2 * CURVE_POINTS)
    edges = gap * (1 + BAND_HALF_WIDTH), gap * (1 - BAND_HALF_WIDTH)

    def margin(load: Values) -> Array:
        return np.minimum(_shortfall(pad, load, edges[0]), -_shortfall(pad, load, edges[1]))

    inside = margin(loads) > 0
    ends = [brentq(margin, *loads[at : at + 2]) for at in np.flatnonzero(np.diff(inside))]
    ends = [loads[0]] * int(inside[0]) + ends + [loads[-1]] * int(inside[-1])
    spans = zip(map(float, ends[::2]), map(float, ends[1::2]), strict=True)
    return max(spans, key=lambda span: span[1] - span[0], default=(0.0, 0.0))


def bare_band(circuit: Circuit, gap: float) -> tuple[float, float]:
    low, high = (
        load_at_inlet(circuit, circuit.supply_pressure, gap * (1 + side * BAND_HALF_WIDTH))
        for side in (1, -1)
    )
    return low, high


def _shortfall(pad: CompensatedPad, load: Values, gap: Values) -> Array:
    """ln(the supply that this state needs / the supply); it grows with the gap."""
    circuit = pad.circuit
    demand = circuit.demand(load, gap)
    nozzle = circuit.nozzle(pad.opening(demand.plateau))
    return np.log(
        circuit.inlet_for(nozzle, demand.mass_flow, demand.inlet) / circuit.supply_pressure
    )


def _gaps(shortfall: Callable[[Array, Array], Array], loads: Array) -> Array:
    root = find_root(
        lambda log_gap, load: shortfall(load, np.exp(log_gap)),
        tuple(np.log(GAP_LIMITS)),
        args=(loads,),
        tolerances={"xatol": 1e-13, "xrtol": 0.0},
    )
    if not root.success.all():
        raise ComputationError(f"no gap carries {loads[~root.success][0]:.4g} N.")
    return np.asarray(np.exp(root.x))
