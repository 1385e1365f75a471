"""The diaphragm that holds a wanted gap over the widest range of load."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from aeropad.components.valve.equations import statics
from aeropad.components.valve.equations.circuit import Circuit, CompensatedPad, Diaphragm
from aeropad.errors import InputError
from aeropad.physics.restrictors import ellipse_constants

Method = Literal["two-point", "widest", "monotonic"]
METHODS: tuple[Method, ...] = get_args(Method)
# A monotonic design keeps -dh/dF above this share of h/F, clear of overcompensation.
LEAST_COMPLIANCE = 0.005
# An optimum would graze the band's edges, so it is sought within this share of the band.
INSIDE_BAND = 0.98
KNEES = 4


@dataclass(frozen=True)
class Target:
    """With a reference pressure the rest opening is found; without one, the other way round."""

    gap: float
    rest_opening: float = 0.0
    reference_pressure: float | None = None


@dataclass(frozen=True)
class Design:
    pad: CompensatedPad
    band: tuple[float, float]
    is_statically_stable: bool
    is_overcompensated: bool

    @property
    def band_width(self) -> float:
        return self.band[1] - self.band[0]


def design_loads(circuit: Circuit, gap: float) -> tuple[float, float]:
    """The load at which the ideal opening is the bypass, and that at which the nozzle unchokes."""
    refusal = f"no valve can hold {gap * 1e6:g} µm at {circuit.supply_pressure / 1e5:g} bar abs"
    choking = ellipse_constants(circuit.gas)[1] * circuit.supply_pressure
    if choking <= circuit.gas.ambient_pressure:
        least = circuit.gas.ambient_pressure * circuit.supply_pressure / choking
        raise InputError(
            f"{refusal}: the nozzle never chokes. Supply more than {least / 1e5:.3g} bar abs."
        )
    last = statics.load_at_inlet(circuit, choking, gap)
    widest = _ideal_opening(circuit, last, gap)
    if widest <= circuit.bypass_opening * 1.001:
        raise InputError(
            f"{refusal}: the pad needs an opening of at most {widest * 1e6:.3g} µm, and the shut "
            "nozzle leaks more. Use a smaller bypass_opening or nozzle_diameter, or a larger gap."
        )
    if widest > circuit.nozzle_diameter / 4:
        raise InputError(
            f"{refusal}: the pad needs an opening of {widest * 1e6:.3g} µm, and beyond a quarter "
            "of its diameter a nozzle opens no further. Use a larger nozzle or a smaller gap."
        )
    return _knee_load(circuit, gap), last


def two_point(circuit: Circuit, target: Target, stiffness: float | None = None) -> Design:
    """The diaphragm's line runs through both design loads, or through the first at `stiffness`."""
    first, last = design_loads(circuit, target.gap)
    knee, end = (float(circuit.demand(load, target.gap).plateau) for load in (first, last))
    travel = _ideal_opening(circuit, last, target.gap) - circuit.bypass_opening
    stiffness = stiffness or circuit.diaphragm_area * (end - knee) / travel
    return _checked(assess(_opening_from(circuit, target, knee, stiffness), target.gap))


def optimised(circuit: Circuit, target: Target, may_overcompensate: bool) -> Design:
    """The widest band of a statically stable pad.

    The nozzle must start to open while the gap is still in the band. For each such knee the
    softest allowed diaphragm carries the most, so the knee is all there is to search.
    """
    rule_stiffness = two_point(circuit, target).pad.diaphragm.stiffness
    edges = target.gap * (1 + INSIDE_BAND * statics.BAND_HALF_WIDTH * np.array([-1, 1]))
    all_loads = statics.load_range(circuit)

    @cache
    def softest(knee_gap: float) -> CompensatedPad:
        knee_load = _knee_load(circuit, knee_gap)
        knee = float(circuit.demand(knee_load, knee_gap).plateau)
        loads = np.append(1.0001 * knee_load, all_loads[all_loads > 1.0001 * knee_load])

        def pad_at(log_factor: float) -> CompensatedPad:
            return _opening_from(circuit, target, knee, rule_stiffness * math.exp(log_factor))

        def margin(log_factor: float) -> float:
            pad = pad_at(log_factor)
            curve = statics.static_curve(pad, loads)
            if may_overcompensate:
                return min(1 + 1e-6 - curve.gap.max() / edges[1], curve.restoring.min())
            return float((curve.compliance * curve.load / curve.gap).min() - LEAST_COMPLIANCE)

        return pad_at(-2.0 if margin(-2.0) > 0 else brentq(margin, -2.0, 8.0, xtol=1e-4))

    def narrowness(knee_gap: float) -> float:
        low, high = statics.regulation_band(softest(knee_gap), target.gap)
        return low - high

    best = min(np.linspace(edges[0], edges[1], KNEES), key=narrowness)
    if edges[0] < best < edges[1]:
        found = minimize_scalar(narrowness, bounds=edges, options={"xatol": 1e-2 * np.ptp(edges)})
        best = min(best, found.x, key=narrowness)
    return _checked(assess(softest(best), target.gap))


def design(circuit: Circuit, target: Target, method: Method) -> Design:
    if method == "two-point":
        return two_point(circuit, target)
    return optimised(circuit, target, may_overcompensate=method == "widest")


def assess(pad: CompensatedPad, gap: float) -> Design:
    curve = statics.static_curve(pad, statics.load_range(pad.circuit))
    band = statics.regulation_band(pad, gap)
    return Design(
        pad, band, bool((curve.restoring > 0).all()), bool(curve.is_overcompensated.any())
    )


def _knee_load(circuit: Circuit, gap: float) -> float:
    """The load at which the bypass alone holds this gap."""
    most = 0.9999 * statics.load_at_inlet(circuit, circuit.supply_pressure, gap)
    return float(
        brentq(lambda load: _ideal_opening(circuit, load, gap) - circuit.bypass_opening, 0, most)
    )


def _ideal_opening(circuit: Circuit, load: float, gap: float) -> float:
    demand = circuit.demand(load, gap)
    # A nozzle's flow at a given flux is proportional to its opening.
    needed = circuit.nozzle(circuit.bypass_opening).flux_for(demand.mass_flow)
    return float(
        circuit.bypass_opening * needed / circuit.flux(circuit.supply_pressure, demand.inlet)
    )


def _opening_from(
    circuit: Circuit, target: Target, knee: float, stiffness: float
) -> CompensatedPad:
    """The valve that starts to open when the film reaches the pressure `knee`."""
    give = circuit.diaphragm_area / stiffness
    if (reference := target.reference_pressure) is None:
        reference = knee - (circuit.bypass_opening - target.rest_opening) / give
        return CompensatedPad(circuit, Diaphragm(stiffness, reference, target.rest_opening))
    rest_opening = circuit.bypass_opening - give * (knee - reference)
    return CompensatedPad(circuit, Diaphragm(stiffness, reference, rest_opening))


def _checked(design: Design) -> Design:
    if (reference := design.pad.diaphragm.reference_pressure) <= 0:
        raise InputError(
            f"no such valve can be built: its reference pressure would be {reference / 1e5:.3g}"
            " bar abs. Set valve.reference_pressure, and the rest opening is found instead."
        )
    return design
