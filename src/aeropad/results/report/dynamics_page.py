"""The page of `aeropad dynamics`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad.lumped.dynamic.network import NAME
from aeropad.physics.arrays import Array
from aeropad.physics.linear import StateSpace
from aeropad.results.report.charts import axis, chart, line
from aeropad.results.report.page import Page, Section, Table
from aeropad.results.report.vibration_charts import (
    COLOURS,
    FREQUENCY_AXIS,
    response_charts,
    time_section,
)
from aeropad.results.summary import percent
from aeropad.results.vibration import Verdict, response_table

CLOSE = 0.1


@dataclass(frozen=True)
class DynamicsView:
    point: str
    load: float
    frequencies: Array
    responses: Mapping[str, Array]
    """The complex H of `fem`, and of each lumped model that applies."""
    verdicts: Mapping[str, Verdict]
    state_space: StateSpace
    state_space_error: float
    band: tuple[float, float]
    single_volume_note: str
    step_size: float
    step: pd.DataFrame
    sine: pd.DataFrame | None
    sine_results: Mapping[str, dict[str, float] | None]
    cautions: list[str]

    @property
    def table(self) -> pd.DataFrame:
        return response_table({name: (self.frequencies, h) for name, h in self.responses.items()})

    @property
    def leader(self) -> str:
        """The model that gives the motions."""
        return NAME if NAME in self.responses else "state-space"

    def error(self, model: str) -> Array:
        return np.abs(self.responses[model] / self.responses["fem"] - 1)


def dynamics_page(view: DynamicsView) -> Page:
    verdict = view.verdicts["fem"]
    facts = verdict.facts()
    rows = [
        [name.replace("fem", "FEM"), *own.facts().values()] for name, own in view.verdicts.items()
    ]
    errors = [
        line(name, view.frequencies, 100 * view.error(name).clip(min=1e-6), COLOURS[name])
        for name in view.responses
        if name != "fem"
    ]
    error_axis = axis("|H − H<sub>FEM</sub>| / |H<sub>FEM</sub>| (%)", log=True)
    response = (
        "H = −F′/h′ is the film's force per unit of approach, from the linearised Reynolds "
        "equation. Stiffness is Re H and damping is Im H / ω. Negative damping drives hammer."
    )
    reduced = (
        f"The state-space model has {len(view.state_space.b)} real, stable poles and is within "
        f"{percent(view.state_space_error)} of the FEM "
        f"from {view.band[0]:g} to {view.band[1]:g} Hz."
    )
    nonlinear = (
        f"The dynamic network is nonlinear, and gives the motions below. It is within "
        f"{percent(view.error(NAME).max())} of the FEM at the frequencies shown."
        if view.leader == NAME
        else "It gives the motions below."
    )
    return Page(
        kind="dynamics report",
        verdict=f"At {view.point} the film carries {view.load:.4g} N. {verdict.sentence()}",
        facts=facts,
        cautions=view.cautions,
        sections=[
            Section("Stiffness and damping", [response], charts=response_charts(view.table, "fem")),
            Section(
                "The lumped models against the FEM",
                [reduced, nonlinear, f"{view.single_volume_note} {_reach(view)}"],
                [Table(["Model", *facts], rows, (0, 1), marked_row=0)],
                [
                    chart(
                        "Error of the complex response",
                        FREQUENCY_AXIS,
                        error_axis,
                        errors,
                        showlegend=True,
                    )
                ],
                columns=1,
            ),
            time_section(
                view.leader, view.step_size, view.step, view.sine, view.sine_results[view.leader]
            ),
        ],
    )


def _reach(view: DynamicsView) -> str:
    if "single-volume" not in view.responses:
        return ""
    errors, limit = view.error("single-volume"), percent(CLOSE)
    share = view.responses["single-volume"][0].imag / view.responses["fem"][0].imag
    damping = f"At {view.frequencies[0]:.3g} Hz its damping is {share:.2g} times the FEM's."
    if errors[0] > CLOSE:
        return f"{damping} Its H is {percent(errors[0])} off already there."
    if (errors <= CLOSE).all():
        return f"{damping} Its H is within {limit} at every frequency shown."
    last = view.frequencies[np.argmax(errors > CLOSE) - 1]
    return f"{damping} Its H is within {limit} up to {last:.3g} Hz."
