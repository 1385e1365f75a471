"""A dynamic network as C99 or MATLAB source, or as an FMU."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from aeropad.lumped.dynamic.network import QUICKNESS_MARGIN, DynamicNetwork
from aeropad.physics.stepping import TOLERANCE
from aeropad.results.export import variables
from aeropad.results.export.films import STATUSES, film_context
from aeropad.results.export.fmu import Fmu, Variable
from aeropad.results.export.rendering import environment

_TEMPLATES = {"c": ("pad.h", "pad.c"), "matlab": ("pad_init.m", "pad_step.m")}
# A stroke under this share of the gap is too small to be called too quick.
_LEAST_STROKE = 1e-3
_GRAVITY = 9.81


def source_files(
    network: DynamicNetwork, language: str, name: str, mass: float | None
) -> dict[str, str]:
    """The text of each file, by its name."""
    templates, context = environment(), _context(network, name, mass)
    return {
        file.replace("pad", name): templates.get_template(f"dynamic/{file}.jinja").render(context)
        for file in _TEMPLATES[language]
    }


def as_fmu(network: DynamicNetwork, name: str, mass: float | None) -> Fmu:
    context = _context(network, name, mass)
    parameters = [Variable("tolerance", "", "of each inner step, over the swing", TOLERANCE)]
    if mass:
        parameters.append(Variable("mass", "kg", "moved by the force less the load", mass))
    return Fmu(
        name=name,
        description=(
            f"The dynamic network of an aerostatic pad. Study: {network.study}. "
            f"Pad: {network.pad}. Range: {context['valid_range']}."
        ),
        inputs=context["inputs"],
        parameters=tuple(parameters),
        outputs=context["outputs"],
        sources=source_files(network, "c", name, mass),
        adapter=environment().get_template("fmu/dynamic_pad.c.jinja").render(context),
        cautions=network.cautions,
    )


def _context(network: DynamicNetwork, name: str, mass: float | None) -> dict[str, Any]:
    film, scope = network.film, network.scope
    gap, supply = variables.inputs_within(network.valid)
    inputs, outputs = [gap, supply], [variables.FORCE, variables.MASS_FLOW]
    valid_range = f"{network.valid.describe()}, motions up to {scope.top_frequency:g} Hz"
    if mass:
        inputs[0] = replace(variables.LOAD, start=_first_load(network, supply.start, mass))
        outputs = [gap, variables.VELOCITY, *outputs]
    if film.motions > 1:
        inputs += variables.TILTS
        outputs += variables.MOMENTS
        valid_range += f", tilts that close up to {100 * scope.tilt_share:g} % of the clearance"
    return film_context([network], is_coupled=bool(mass)) | {
        "name": name,
        "network": network,
        "film": film,
        "mass": mass,
        "inputs": tuple(inputs),
        "outputs": tuple(outputs),
        "input_count": len(inputs),
        "unknown_count": film.size + 2 * bool(mass),
        "valid_range": valid_range,
        "codes": {status.name: status.code for status in STATUSES},
        "least_stroke": _LEAST_STROKE,
        "steepest_sine": math.pi * QUICKNESS_MARGIN * scope.top_frequency,
    }


def _first_load(network: DynamicNetwork, supply: float, mass: float) -> float:
    """The weight, if the pad carries that within its range; else a load that it does carry."""
    film = network.film
    most, usual, least = (
        film.placed(np.pad([gap], (0, film.motions - 1))).rest(supply).forces[0]
        for gap in np.geomspace(*network.scope.gaps, 3)
    )
    return float(f"{mass * _GRAVITY if least < mass * _GRAVITY < most else usual:.6g}")
