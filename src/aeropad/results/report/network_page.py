"""The page of `aeropad reduce`."""

import numpy as np

from aeropad.fitting.dynamic.trials import LEAST_SWING, Measured
from aeropad.lumped.dynamic.network import NAME, DynamicNetwork
from aeropad.lumped.dynamic.running import History, Inputs
from aeropad.physics.points import describe_point
from aeropad.results.report.charts import BLACK, BLUE, Chart, chart, dots, line
from aeropad.results.report.page import Page, Section, Table
from aeropad.results.summary import percent


def network_page(network: DynamicNetwork, measured: Measured) -> Page:
    film, errors = network.film, network.errors
    worst = max(errors, key=lambda name: errors[name])
    reach = f"{network.valid.describe()}, and motions up to {network.scope.top_frequency:g} Hz"
    if film.motions > 1:
        reach += (
            f", with tilts that close up to {100 * network.scope.tilt_share:g} % of the clearance"
        )
    return Page(
        kind="dynamic network",
        verdict=(
            f"On motions that it was not built from, {NAME}.json differs from the finite elements "
            f"by at most {percent(errors[worst])}, in {worst}. It holds for {reach}."
        ),
        facts={"States": str(film.size), "Integration points": str(len(film.points.areas))}
        | {f"Error in {name}": percent(error) for name, error in errors.items()},
        cautions=network.cautions,
        sections=[_large_motions(network, measured), _small_motions(network, measured)],
    )


def _large_motions(network: DynamicNetwork, measured: Measured) -> Section:
    text = (
        "Each trial goes from rest to a second state and back. Both models take the same steps. An "
        f"error in force or moment is over its swing, or over {percent(LEAST_SWING)} of the force "
        "if that is more, and one in flow is over its peak."
    )
    names = [name for name in ("force", "moment", "flow") if name in network.errors]
    rows, charts = [], []
    for (swing, wanted), found, errors in zip(
        measured.trials.swings, measured.histories, measured.swing_errors, strict=True
    ):
        ends = [_describe(network, inputs) for inputs in (swing.start, swing.turn)]
        shown = (percent(errors.get(name)) for name in names)
        rows.append([swing.name, *ends, f"{swing.frequency:.3g}", *shown])
        charts.append(_chart(f"{swing.name.capitalize()}: force", "Force (N)", wanted, found, 0))
        if "moment" in errors:
            axis = 1 + int(np.ptp(wanted.forces[:, 1:], axis=0).argmax())
            title = f"{swing.name.capitalize()}: moment about {' xy'[axis]}"
            charts.append(_chart(title, "Moment (N m)", wanted, found, axis))
    headers = ["Trial", "From", "To", "Frequency (Hz)", *(f"Error in {name}" for name in names)]
    return Section("Large motions", [text], [Table(headers, rows, (0, 1, 2))], charts, 3)


def _small_motions(network: DynamicNetwork, measured: Measured) -> Section:
    text = (
        "The linearised network against the linearised finite elements, along each motion that it "
        "has. An error in stiffness is over the size of the complex response, and one in damping "
        "is over the damping itself, except close to where that changes sign."
    )
    rows = [
        [
            _describe(network, motion.at),
            ", ".join(f"{frequency:g}" for frequency in motion.frequencies),
            *map(percent, errors.values()),
        ]
        for (motion, _), errors in zip(measured.trials.small, measured.small_errors, strict=True)
    ]
    headers = ["About", "Frequencies (Hz)", "Error in stiffness", "Error in damping"]
    return Section("Small motions", [text], [Table(headers, rows, (0, 1))])


def _describe(network: DynamicNetwork, inputs: Inputs) -> str:
    tilt = float(np.linalg.norm(inputs.position[1:]))
    point = describe_point(0.0, inputs.supply, inputs.position[0] - network.gap_offset)
    return f"{point}, {tilt * 1e6:.0f} µrad" if tilt else point


def _chart(title: str, y: str, wanted: History, found: History, column: int) -> Chart:
    traces = [
        line(NAME, found.times * 1e3, found.forces[:, column], BLUE),
        dots("FEM", wanted.times * 1e3, wanted.forces[:, column], BLACK),
    ]
    return chart(title, "Time (ms)", y, traces, height=320, showlegend=True)
