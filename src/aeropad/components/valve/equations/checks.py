"""A design held against the true film, whatever law of the pad it was made with."""

from dataclasses import dataclass, replace

import numpy as np

from aeropad.components.valve.equations import statics
from aeropad.components.valve.equations.circuit import CompensatedPad
from aeropad.components.valve.equations.design import Design
from aeropad.components.valve.equations.true_film import TrueFilm, steady_states
from aeropad.physics.arrays import Array
from aeropad.physics.gas import GRAVITY

LOADS = 9


@dataclass(frozen=True)
class Hammer:
    """Over the regulation band, with each load as a mass."""

    loads: Array
    hammers: Array
    least_damping_ratio: float | None

    @property
    def span(self) -> tuple[float, float] | None:
        loads = self.loads[self.hammers]
        return (float(loads.min()), float(loads.max())) if len(loads) else None


def on_true_film(pad: CompensatedPad, film: TrueFilm) -> CompensatedPad:
    return replace(pad, circuit=replace(pad.circuit, true_film=film))


def hammer_of(design: Design, film: TrueFilm) -> Hammer:
    """Over all loads that the film carries, if it carries none of the band's."""
    pad = on_true_film(design.pad, film)
    carried = statics.load_range(pad.circuit, 2)
    low, high = np.clip(design.band, *carried)
    loads = np.linspace(low, high, LOADS) if high > low else statics.load_range(pad.circuit, LOADS)
    rests = statics.rest_states(pad, loads)
    verdicts = [rest.linearised().stability(rest.load / GRAVITY) for rest in rests]
    ratios = [own.damping_ratio for own in verdicts if own.damping_ratio is not None]
    return Hammer(loads, np.array([own.hammers for own in verdicts]), min(ratios, default=None))


@dataclass(frozen=True)
class Disagreement:
    """The state in which a law's load is farthest from the true film's."""

    gap: float
    inlet: float
    load: float
    true_load: float

    @property
    def share(self) -> float:
        return abs(self.load / self.true_load - 1)


def worst_load(pad: CompensatedPad, loads: Array, film: TrueFilm) -> Disagreement:
    curve = statics.static_curve(pad, loads)
    found = (
        Disagreement(
            gap, inlet, load, float(steady_states(film.network, gap, np.array([inlet]))[0, 0])
        )
        for gap, inlet, load in zip(curve.gap, curve.inlet_pressure, loads, strict=True)
    )
    return max(found, key=lambda own: own.share)
