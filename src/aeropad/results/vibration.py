"""Frequency responses, motions and stability as tables and JSON, for a pad or a valve."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from aeropad.lumped.excitation import SineResponse
from aeropad.lumped.transient import Motion
from aeropad.physics.arrays import Array
from aeropad.physics.linear import Stability, StateSpace

FORMAT = 1
THIN_MARGIN = 0.01


@dataclass(frozen=True)
class Verdict:
    """Whether a mass is stable on a linear model."""

    stability: Stability
    static_stiffness: float
    critical_mass: float | None

    def as_json(self) -> dict[str, Any]:
        return {
            "stable": self.stability.is_stable,
            "mass_kg": self.stability.mass,
            "static_stiffness_N_per_um": self.static_stiffness / 1e6,
            "natural_frequency_Hz": self.stability.natural_frequency,
            "damping_ratio": self.stability.damping_ratio,
            "critical_mass_kg": self.critical_mass,
        }

    def facts(self) -> dict[str, str]:
        frequency, ratio = self.stability.natural_frequency, self.stability.damping_ratio
        no_limit = "no limit" if self.stability.is_stable else "not found"
        return {
            "Stability": "stable" if self.stability.is_stable else "unstable",
            "Mass": f"{self.stability.mass:.4g} kg",
            "Static stiffness": f"{self.static_stiffness / 1e6:.4g} N/µm",
            "Natural frequency": f"{frequency:.4g} Hz" if frequency else "none: overdamped",
            "Damping ratio": "above 1" if ratio is None else f"{ratio:.3g}",
            "Critical mass": f"{self.critical_mass:.4g} kg" if self.critical_mass else no_limit,
        }

    def cautions(self) -> list[str]:
        ratio = self.stability.damping_ratio
        if ratio is None or not self.stability.is_stable or ratio >= THIN_MARGIN:
            return []
        return [
            f"a damping ratio of {ratio:.2g} leaves almost no margin, so the real pad may hammer."
        ]

    def sentence(self) -> str:
        mass = f"With a mass of {self.stability.mass:.4g} kg the pad"
        limit = f" It hammers above {self.critical_mass:.4g} kg." if self.critical_mass else ""
        if self.stability.is_stable:
            return f"{mass} is stable.{limit}"
        if self.stability.poles[0].imag:
            return f"{mass} is unstable: its oscillation grows (pneumatic hammer).{limit}"
        return f"{mass} is unstable: it drifts away from this gap without oscillating."


def response_table(responses: Mapping[str, tuple[Array, Array]]) -> pd.DataFrame:
    """From each model's frequencies and complex H."""
    return pd.concat(
        pd.DataFrame(
            {
                "model": name,
                "frequency_Hz": frequencies,
                "stiffness_N_per_um": response.real / 1e6,
                "damping_N_s_per_m": response.imag / (2 * np.pi * frequencies),
            }
        )
        for name, (frequencies, response) in responses.items()
    )


def motion_table(name: str, motion: Motion, gap_offset: float) -> pd.DataFrame:
    gap = (motion.gap - gap_offset) * 1e6
    columns = {
        "time_s": motion.time,
        "gap_um": gap,
        "load_N": motion.load,
        "film_force_N": motion.force,
    }
    return pd.DataFrame({"model": name} | columns)


def sine_json(sine: SineResponse | None) -> dict[str, float] | None:
    if sine is None or sine.response is None:
        return None
    return {
        "frequency_Hz": sine.frequency,
        "stiffness_N_per_um": sine.response.real / 1e6,
        "damping_N_s_per_m": sine.response.imag / (2 * np.pi * sine.frequency),
    }


def state_space_json(model: StateSpace) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "input": "decrease of the gap, m",
        "output": "increase of the film's force, N",
        "A": model.a.tolist(),
        "B": model.b[:, None].tolist(),
        "C": [model.c.tolist()],
        "D": [[model.d]],
    }
