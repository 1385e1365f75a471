"""Responses to a load step and to a sine."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from aeropad.lumped.transient import Motion, Rest
from aeropad.physics.arrays import Array
from aeropad.physics.gas import GRAVITY
from aeropad.physics.linear import Stability, StateSpace

# A run shows this many time constants, but never more periods than the second number.
DECAYS, MOST_PERIODS = 7.0, 60
DEFAULT_SHARE = 0.02
SAMPLES_PER_PERIOD, LEAST_SAMPLES = 24, 400
PERIODS_PER_WINDOW, MOST_WINDOWS, SETTLED = 2, 20, 1e-3


@dataclass(frozen=True)
class SineResponse:
    frequency: float
    motion: Motion
    """The last periods."""
    response: complex | None
    """H from the fundamentals of force and gap; None if the motion did not become periodic."""


@dataclass(frozen=True)
class Excitation:
    """What the user asks for; None takes a default that suits the bearing."""

    mass: float | None = None
    step: float | None = None
    amplitude: float | None = None
    frequency: float | None = None

    def mass_for(self, load: float) -> float:
        return self.mass or load / GRAVITY

    def step_for(self, load: float) -> float:
        return self.step or DEFAULT_SHARE * load


@dataclass(frozen=True)
class Responses:
    stability: Stability
    step: Motion
    sine: SineResponse | None
    """None at an unstable point, whose transient never dies."""

    @property
    def cautions(self) -> list[str]:
        runs = {"load step": self.step} | ({"sine": self.sine.motion} if self.sine else {})
        events = {"contact": "touches its guide", "lift-off": "lifts off"}
        cautions = [
            f"under the {name} the pad {events[motion.ending]} after {motion.time[-1] * 1e3:.4g} ms"
            f" ({motion.ending}), so the simulation ends there."
            for name, motion in runs.items()
            if motion.ending != "completed"
        ]
        if self.sine and self.sine.response is None and self.sine.motion.ending == "completed":
            cautions.append("the response to the sine did not become periodic.")
        return cautions


def respond(rest: Rest, excitation: Excitation) -> Responses:
    mass = excitation.mass_for(rest.load)
    stability = rest.linearised().stability(mass)
    step = step_response(rest, mass, excitation.step_for(rest.load), step_times(stability))
    if not stability.is_stable:
        return Responses(stability, step, None)
    frequency = excitation.frequency or float(f"{(stability.natural_frequency or 50) / 5:.2g}")
    amplitude = excitation.amplitude or DEFAULT_SHARE * rest.load
    return Responses(stability, step, sine_response(rest, mass, amplitude, frequency))


def step_times(stability: Stability) -> Array:
    """Long enough to settle or to grow, and dense while the mass swings."""
    poles = stability.poles
    duration = DECAYS / abs(poles[0].real) / (1 if stability.is_stable else 2)
    dense = np.zeros(1)
    for pole in poles[poles.imag > np.abs(poles.real) / 4]:
        period = 2 * np.pi / pole.imag
        alive = min(duration, DECAYS / -pole.real) if pole.real < 0 else duration
        if alive > MOST_PERIODS * period:
            duration = alive = MOST_PERIODS * period
        dense = np.union1d(dense, np.arange(0, alive, period / SAMPLES_PER_PERIOD))
    return np.union1d(np.linspace(0, duration, LEAST_SAMPLES), dense[dense < duration])


def step_response(rest: Rest, mass: float, step: float, times: Array) -> Motion:
    sizes = abs(step) / rest.load * rest.scales / 10
    return rest.move(mass, lambda time: np.full(np.shape(time), step), times, sizes)


def linear_step_response(model: StateSpace, mass: float, step: float, times: Array) -> Array:
    """The change of the gap, exact at each time."""
    matrix = np.pad(model.with_mass(mass), (0, 1))
    matrix[-2, -1] = -step / mass
    return expm(times[:, None, None] * matrix)[:, -3, -1]


def gentle_amplitude(model: StateSpace, mass: float, force: float, frequency: float) -> float:
    """A load amplitude at which the film's force swings by `force`, resonance or not."""
    response = model.response(frequency)[0]
    return float(force * abs(1 - mass * (2 * math.pi * frequency) ** 2 / response))


def sine_response(rest: Rest, mass: float, amplitude: float, frequency: float) -> SineResponse:
    """Starts on the linear model's periodic motion, so that little transient is left to die."""
    rate = 2 * math.pi * frequency
    phasors = rest.phasors(mass, amplitude, rate)
    # A linear swing may be too wide to be a state of the real bearing.
    is_small = (np.abs(phasors) < 0.2 * rest.scales)[:-1].all()
    start = phasors.imag if is_small else np.zeros(len(phasors))
    window = np.linspace(
        0, PERIODS_PER_WINDOW / frequency, 2 * PERIODS_PER_WINDOW * SAMPLES_PER_PERIOD + 1
    )
    wave = np.exp(-1j * rate * window[:-1])
    previous = complex(math.inf)
    for number in range(MOST_WINDOWS):
        times = window + number * window[-1]
        motion = rest.move(
            mass, lambda t: amplitude * np.sin(rate * t), times, np.abs(phasors), start
        )
        if motion.ending != "completed":
            break
        response = complex(-(motion.force[:-1] @ wave) / (motion.gap[:-1] @ wave))
        if abs(response - previous) <= SETTLED * abs(response):
            return SineResponse(frequency, motion, response)
        previous, start = response, motion.last_offsets
    return SineResponse(frequency, motion, None)
