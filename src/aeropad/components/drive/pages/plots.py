"""Charts of a table's columns."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import pandas as pd

from aeropad.results.report.charts import PALETTE, Chart, Trace, axis, chart, line

Summary = Mapping[str, Any]


def plot(
    table: pd.DataFrame,
    x: tuple[str, str],
    title: str,
    y: str,
    columns: str | Mapping[str, str],
    **layout: Any,
) -> Chart:
    """`x` is a column and its axis title. `columns` is one, or several with their legends."""
    named = {columns: title} if isinstance(columns, str) else columns
    traces = [
        line(name, table[x[0]], table[column], colour)
        for (column, name), colour in zip(named.items(), PALETTE, strict=False)
    ]
    return chart(title, x[1], y, traces, **layout)


def drawing(title: str, traces: Iterable[Trace]) -> Chart:
    return chart(title, "x (mm)", axis("y (mm)", scaleanchor="x"), traces)


def facts_of(summary: Summary, templates: Mapping[str, str]) -> dict[str, str]:
    """Each template filled in. One that needs a figure that is absent or None is left out."""
    known = {key: value for key, value in summary.items() if value is not None}
    facts = {}
    for label, template in templates.items():
        with suppress(KeyError):
            facts[label] = template.format_map(known)
    return facts
