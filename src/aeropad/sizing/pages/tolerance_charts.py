"""The charts of `aeropad tolerance`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from aeropad.results.report.charts import (
    BLUE,
    GREY,
    ORANGE,
    Chart,
    axis,
    chart,
    dots,
    line,
    numbers,
)
from aeropad.sizing.figures import Figure, Limit
from aeropad.sizing.pages.common import label, limit_line


def ranking(figure: Figure, names: list[str], plus: pd.DataFrame, minus: pd.DataFrame) -> Chart:
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": side,
            "x": numbers(changes.loc[names, figure.name] / figure.unit.size),
            "y": list(map(label, names)),
            "marker": {"color": colour},
        }
        for side, changes, colour in (("at plus", plus, BLUE), ("at minus", minus, ORANGE))
    ]
    return chart(
        f"What moves the {figure.label}",
        figure.unit.title(f"Change in {figure.label}"),
        axis("", False, autorange="reversed", type="category"),
        bars,
        height=190 + 40 * len(names),
    )


def histogram(figure: Figure, values: pd.Series, limits: Sequence[Limit]) -> Chart:
    bins = int(np.clip(np.sqrt(len(values)) / 2, 8, 50))
    # Rounding noise on a figure that does not move is too narrow for any bins.
    counts, edges = np.histogram(numbers(values / figure.unit.size), bins)
    bars = {
        "type": "bar",
        "x": numbers((edges[1:] + edges[:-1]) / 2),
        "y": numbers(100 * counts / len(values)),
        "marker": {"color": BLUE},
    }
    reach = values.max() - values.min()
    near = [x for x in limits if x.figure == figure and abs(x.bound - values.mean()) < 2 * reach]
    lines = [limit_line(limit, "x") for limit in near]
    title = f"Spread of the {figure.label}"
    return chart(title, figure.title, "Samples (%)", [bars], shapes=lines, bargap=0.05, height=320)


def agreement(figure: Figure, solved: pd.Series, estimated: pd.Series) -> Chart:
    x, y = solved / figure.unit.size, estimated / figure.unit.size
    ends = [x.min(), x.max()]
    return chart(
        f"Check of the {figure.label}",
        figure.unit.title("Finite elements"),
        figure.unit.title("Monte Carlo"),
        [line("equal", ends, ends, GREY, "dot", 1), dots("samples", x, y, BLUE)],
        showlegend=False,
        height=320,
    )
