"""The page beside the files for ROSS."""

from aeropad.components.journal.equations.bearing import RPM
from aeropad.components.journal.pages.coefficients import (
    DAMPING_AXIS,
    SPEED_AXIS,
    coefficient_lines,
)
from aeropad.physics.arrays import Array
from aeropad.results.report.charts import STIFFNESS_AXIS, chart
from aeropad.results.report.page import Page, Section

USE = 'bearing = ross.BearingElement.load("bearing_ross3.toml")'


def export_page(
    load: float,
    node: int,
    speeds: Array,
    frequencies: Array,
    synchronous: tuple[Array, Array],
    cautions: list[str],
) -> Page:
    rpm, (stiffness, damping) = speeds / RPM, synchronous
    facts = {
        "Load": f"{load:g} N",
        "Node": str(node),
        "Speeds": f"{rpm[0]:.6g} to {rpm[-1]:.6g} rpm",
        "Whirl frequencies": f"{frequencies[0]:.4g} to {frequencies[-1]:.4g} Hz",
    }
    charts = [
        chart(
            "Synchronous stiffness",
            SPEED_AXIS,
            STIFFNESS_AXIS,
            coefficient_lines("k", rpm, stiffness / 1e6),
        ),
        chart(
            "Synchronous damping", SPEED_AXIS, DAMPING_AXIS, coefficient_lines("c", rpm, damping)
        ),
    ]
    note = (
        "ROSS 2 takes only these synchronous values, which suit the response to unbalance. A gas "
        "film's coefficients change with the whirl frequency, so judge stability with ROSS 3."
    )
    verdict = (
        "bearing_ross2.toml and bearing_ross3.toml are for ROSS 2 and 3, and the CSV for any other."
    )
    return Page(
        "Bearing for ROSS",
        verdict,
        facts,
        [Section("Coefficients", [note], charts=charts, listing=USE)],
        cautions,
    )
