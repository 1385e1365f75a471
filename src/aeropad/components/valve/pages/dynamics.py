"""The page of `valve dynamics`."""

from dataclasses import dataclass

import pandas as pd

from aeropad.results.report.charts import (
    BLUE,
    LOAD_AXIS,
    VERMILION,
    Chart,
    axis,
    chart,
    dots,
    line,
    numbers,
)
from aeropad.results.report.page import Page, Section
from aeropad.results.report.vibration_charts import response_charts, time_section
from aeropad.results.vibration import Verdict


@dataclass(frozen=True)
class ValveDynamicsView:
    design: str
    load: float
    gap: float
    verdict: Verdict
    response: pd.DataFrame
    step_size: float
    step: pd.DataFrame
    sine: pd.DataFrame | None
    sine_result: dict[str, float] | None
    along_load: pd.DataFrame
    cautions: list[str]
    truth: Verdict | None
    """With the same diaphragm, load and mass on the true film."""

    def sentence(self) -> str:
        loads, unstable = self.along_load["load_N"], ~self.along_load["stable"]
        runs = loads[unstable].groupby((~unstable).cumsum()[unstable])
        spans = " and ".join(f"from {run.min():g} to {run.max():g} N" for _, run in runs)
        reach = (
            f"unstable {spans}" if spans else f"stable from {loads.min():g} to {loads.max():g} N"
        )
        return (
            f"The {self.design} design carries {self.load:g} N at {self.gap * 1e6:.4g} µm. "
            f"{self.verdict.sentence()} Along the load range it is {reach}."
        )


def valve_dynamics_page(view: ValveDynamicsView) -> Page:
    response = (
        "The line is the linearised model. Each point is a nonlinear simulation of a small sine, "
        "read from its fundamental; an unstable point has none. The valve stiffens the pad only at "
        "frequencies that its feedback chamber can follow."
    )
    along = "The pad is stable where every pole has a negative real part."
    return Page(
        kind="valve dynamics",
        verdict=view.sentence(),
        facts=view.verdict.facts() | _true_facts(view.truth),
        cautions=view.cautions,
        sections=[
            Section(
                "Stiffness and damping",
                [response],
                charts=response_charts(view.response, "nonlinear"),
            ),
            time_section("nonlinear", view.step_size, view.step, view.sine, view.sine_result),
            Section(
                "Along the load range",
                [along],
                charts=[_damping_chart(view.along_load), _pole_chart(view.along_load)],
            ),
        ],
    )


def _true_facts(truth: Verdict | None) -> dict[str, str]:
    if truth is None:
        return {}
    return {
        "On the true film": "{Stability}, damping ratio {Damping ratio}".format_map(truth.facts())
    }


def _damping_chart(table: pd.DataFrame) -> Chart:
    unstable = table[~table["stable"]]
    traces = [line("least damped oscillation", table["load_N"], table["damping_ratio"], BLUE)]
    if len(unstable):
        traces.append(
            dots("unstable", unstable["load_N"], unstable["damping_ratio"], VERMILION, "x-thin")
        )
    return chart(
        "Damping ratio",
        LOAD_AXIS,
        axis("Damping ratio (–)", rangemode="tozero"),
        traces,
        showlegend=True,
    )


def _pole_chart(table: pd.DataFrame) -> Chart:
    """The fastest pole, which lies far to the left, is left out."""
    real, imaginary = (table.filter(like=part).to_numpy()[:, :-1] for part in ("_real_", "_imag_"))
    trace = dots("pole", real.ravel(), imaginary.ravel(), BLUE, "circle", 6)
    loads = numbers(table["load_N"].repeat(real.shape[1]))
    bar = {"title": {"text": LOAD_AXIS, "side": "right"}, "thickness": 12}
    trace["marker"] = {"size": 6, "color": loads, "colorscale": "Viridis", "colorbar": bar}
    return chart(
        "The slower poles",
        axis("Real part (1/s)", rangemode="tozero"),
        "Imaginary part (1/s)",
        [trace],
    )
