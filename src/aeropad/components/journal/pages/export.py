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
        "Whirl frequencies": f"{frequencies[0]:.4g} to {frequencies[-1]:.6g} Hz",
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
        "film's coefficients change with the whirl frequency, so for stability use ROSS 3, and "
        "run_modal with matched_whirl=True."
    )
    verdict = "Judge stability with the file for ROSS 3: the synchronous one for 2 hides whirl."
    return Page(
        "Bearing for ROSS",
        verdict,
        facts,
        [Section("Coefficients", [note], charts=charts, listing=USE)],
        cautions,
    )
