"""Limits of the restrictor laws, the film and a gas's constants, as sentences for the user."""

import numpy as np

from aeropad.physics.curves import along
from aeropad.physics.gas import GASES, STANDARD_PRESSURE, STANDARD_TEMPERATURE, Gas
from aeropad.physics.nodes import Nodes
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints

# A hole is bare while what it opens into is shallower than this share of the gap.
BARE_DEPTH = 0.5
LEAST_EXCESS = 1.02
# The Mach number past which the inertia of a leak matters.
FASTEST_LEAK = 0.5
# Standard litres are defined from 0 to 25 °C, which moves their density by up to 8 %.
DENSITY_SPREAD, VISCOSITY_SPREAD, GIVEN_VISCOSITY_SPREAD = 0.12, 0.03, 0.045


def restrictor_cautions(
    nodes: Nodes, gas: Gas, points: OperatingPoints, gap_offset: float = 0.0
) -> list[str]:
    """The orifice law is for holes in pockets; on a bare hole it overlooks the narrow curtain."""
    if nodes.restrictor is None or nodes.restrictor.kind != "orifice":
        return []
    pairs = np.unique(points.hole_diameter + 1j * points.gap)
    diameters, (rises, sections) = nodes.diameters(pairs.real), nodes.rim(pairs.real)
    gaps, depths = pairs.imag[:, None] + gap_offset, rises + sections / (np.pi * diameters)
    heights = gaps + depths
    excess = (
        nodes.restrictor.bore(gas, diameters, heights).area
        / nodes.restrictor.curtain(gas, diameters, heights, heights).area
        * (depths < BARE_DEPTH * gaps)
    )
    row, node = np.unravel_index(excess.argmax(), excess.shape)
    if excess[row, node] <= LEAST_EXCESS:
        return []
    return [
        f"at {diameters[row, node] * 1e3:.4g} mm and {pairs.imag[row] * 1e6:.4g} µm the orifice "
        f"law passes {excess[row, node]:.3g} times what the curtain πdh round a bare hole can, so "
        'it overstates flow and load. Use restrictor = "inherent", or give the holes their pocket.'
    ]


def vacuum_cautions(pad: Pad, gas: Gas, gap: float) -> list[str]:
    """The film has no inertia, so nothing chokes the gas that leaks in across the land."""
    ambient = gas.ambient_pressure
    for opening in pad.openings:
        if opening.pressure is None or opening.pressure > ambient:
            continue
        land = float(pad.shape.clearance(along(opening.shape.edges, 720)).min())
        squares = ambient**2 - opening.pressure**2
        flux = gas.film_permeance * (gap + pad.gap_offset) ** 2 * squares / land
        if flux * np.sqrt(gas.rt / gas.heat_capacity_ratio) > FASTEST_LEAK * opening.pressure:
            return [
                f"at {gap * 1e6:.4g} µm the gas enters the opening at {opening.pressure / 1e5:g} "
                "bar abs at over half the speed of sound, so the laminar film overstates the "
                "vacuum flow. Use smaller gaps, a wider land or less vacuum."
            ]
    return []


def gas_cautions(gas: Gas) -> list[str]:
    """Constants that were left beside another gas or temperature."""
    found, air = [], Gas()
    density = STANDARD_PRESSURE / (gas.gas_constant * STANDARD_TEMPERATURE)
    if abs(gas.standard_density / density - 1) > DENSITY_SPREAD:
        found.append(
            f"litres are counted at {gas.standard_density:g} kg/m³, but this gas has "
            f"{density:.4g} kg/m³ at 20 °C and 1 atm. Leave gas.standard_density out of the study."
        )
    species = gas.species or GASES["air"]
    expected = species.viscosity_at(gas.temperature)
    if gas.viscosity == air.viscosity and abs(expected / gas.viscosity - 1) > VISCOSITY_SPREAD:
        found.append(
            f"the viscosity is that of air at 20 °C, but {species.name} at {gas.temperature:g} K "
            f"has {expected:.3g} Pa s. Leave gas.viscosity out of the study."
        )
    elif gas.species is None and np.isclose(gas.viscosity, expected, 1e-9, 0):
        found.append("the gas constant is not air's, but the viscosity is. Give gas.viscosity.")
    elif gas.species and abs(expected / gas.viscosity - 1) > GIVEN_VISCOSITY_SPREAD:
        found.append(
            f"gas.viscosity is {gas.viscosity:.3g} Pa s, but {species.name} at "
            f"{gas.temperature:g} K has {expected:.3g} Pa s. Leave it out of the study, "
            "unless you mean it."
        )
    return found
