"""The page of `aeropad calibrate`."""

import math
from itertools import cycle, islice

import pandas as pd

from aeropad.physics.points import describe_point
from aeropad.results.calibration import PARAMETER_HEADERS, CalibrationView
from aeropad.results.report.charts import GAP_AXIS, PALETTE, Chart, Trace, chart, dots, line
from aeropad.results.report.page import Page, Section, Selector, Table
from aeropad.tables import maps

MOST_CURVES, MOST_POINTS = 14, 400


def calibration_page(view: CalibrationView) -> Page:
    names = [parameter.name for parameter in view.parameters]
    correlations = [
        [name, *("unknown" if math.isnan(value) else f"{value:.3f}" for value in row)]
        for name, row in zip(names, view.correlations, strict=True)
    ]
    tables = [Table(PARAMETER_HEADERS, view.rows(), (0, 4))]
    tables += [Table(["Correlation", *names], correlations)] if len(names) > 1 else []
    errors = (
        "The fit is on the relative errors of loads and flows alike. The standard errors assume "
        "that the residuals are noise, of any size; where they show a pattern below, the model "
        "lacks something and the true uncertainty is larger."
    )
    diameters = sorted(set(view.residuals["hole_diameter"]))
    selectors = [Selector("diameter", "Hole diameter", [f"{d * 1e3:.4g} mm" for d in diameters])]
    quantities = [name for name in ("load", "flow") if view.rms("after", name) is not None]
    values = ", ".join(f"{p.name} = {p.value:.4g} {p.unit}".strip() for p in view.parameters)
    return Page(
        kind="calibration report",
        verdict=f"The data give {values}. calibrated.toml is the study with these values.",
        facts=view.facts(),
        cautions=view.cautions,
        sections=[
            Section("Parameters", [errors], tables),
            Section(
                "The model and the data",
                ["Points are data. The model is dotted before, and solid after."],
                charts=[_chart(view, diameters, name, is_residual=False) for name in quantities],
                selectors=selectors if len(diameters) > 1 else (),
            ),
            Section(
                "Residuals",
                ["The model less the data, over the data. Crosses are before the calibration."],
                charts=[_chart(view, diameters, name, is_residual=True) for name in quantities],
            ),
        ],
    )


def _chart(
    view: CalibrationView, diameters: list[float], quantity: str, is_residual: bool
) -> Chart:
    column, traces = maps.columns(view.gas)[quantity], []
    known = view.residuals.dropna(subset=f"{quantity}_reference").sort_values("gap", kind="stable")
    for diameter, own in known.groupby("hole_diameter"):
        for (supply, rows), colour in zip(
            islice(own.groupby("curve_supply"), MOST_CURVES), cycle(PALETTE)
        ):
            name = describe_point(0.0, supply)
            drawn = (
                _residuals(rows, quantity, name, colour)
                if is_residual
                else _curves(rows, quantity, column, name, colour)
            )
            traces += [
                t | {"legendgroup": name, "meta": {"diameter": diameters.index(diameter)}}
                for t in drawn
            ]
    if is_residual:
        return chart(f"Residual in {quantity}", GAP_AXIS, "Residual (%)", traces, showlegend=True)
    return chart(column.label, GAP_AXIS, f"{column.label} ({column.unit})", traces, showlegend=True)


def _halves(rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    step = math.ceil(len(rows) / 2 / MOST_POINTS)
    return rows[rows["model"] == "before"][::step], rows[rows["model"] == "after"][::step]


def _curves(
    rows: pd.DataFrame, quantity: str, column: maps.Column, name: str, colour: str
) -> list[Trace]:
    before, after = _halves(rows)
    gaps, model = after["gap"] * 1e6, f"{quantity}_prediction"
    return [
        dots(name, gaps, after[f"{quantity}_reference"] / column.si_value, colour),
        line("after", gaps, after[model] / column.si_value, colour, showlegend=False),
        line("before", gaps, before[model] / column.si_value, colour, "dot", 1.2, showlegend=False),
    ]


def _residuals(rows: pd.DataFrame, quantity: str, name: str, colour: str) -> list[Trace]:
    before, after = _halves(rows)
    gaps, error = after["gap"] * 1e6, f"{quantity}_error"
    return [
        dots(
            "before", gaps, 100 * before[error], colour, "x-thin", 6, showlegend=False, opacity=0.6
        ),
        dots(name, gaps, 100 * after[error], colour, "circle"),
    ]
