"""Charts of the eight coefficients."""

from typing import Any

from aeropad.components.journal.files import PAIRS
from aeropad.physics.arrays import Array
from aeropad.results.report.charts import BLUE, GREEN, PURPLE, VERMILION, Trace, line

SPEED_AXIS, DAMPING_AXIS = "Speed (rpm)", "Damping (N·s/m)"
STYLES = ((BLUE, "solid"), (GREEN, "dash"), (PURPLE, "dash"), (VERMILION, "solid"))


def coefficient_lines(letter: str, x: Array, values: Array, **more: Any) -> list[Trace]:
    """`values` holds a 2 by 2 matrix for each x. The cross terms are dashed."""
    columns = values.reshape(-1, 4).T
    return [
        line(letter + pair, x, column, colour, dash, **more)
        for pair, column, (colour, dash) in zip(PAIRS, columns, STYLES, strict=True)
    ]
