"""The page of `seal curve`, and the charts that the other pages share."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from aeropad.results.report.charts import PALETTE, Chart, Trace, axis, chart, line
from aeropad.results.report.page import Page, Section

Summary = Mapping[str, Any]
TITLES = {
    "friction_N": ("Friction of one seal", "Friction (N)"),
    "leak_l_min": ("Leak of the pair", "Leak (l/min)"),
    "contact_force_N": ("Contact force", "Force (N)"),
    "gap_um": ("Equivalent gap", "Gap (µm)"),
}
EVIDENCE = (
    "The default laws rest on five values of friction and about one of leak, from one pair of "
    "virgin PTFE seals. Unless they were fitted to your own seal, take the leak as an order of "
    "magnitude."
)


def against_pressure(
    column: str, curves: Mapping[str, pd.DataFrame], more: Sequence[Trace] = ()
) -> Chart:
    traces = [
        line(name, table["pressure_bar_gauge"], table[column], colour)
        for (name, table), colour in zip(curves.items(), PALETTE, strict=False)
    ]
    is_open = any(table["lifted"].any() for table in curves.values())
    title, label = TITLES[column]
    y = axis(label, log=is_open and column in ("leak_l_min", "gap_um"), rangemode="tozero")
    return chart(title, "Pressure (bar gauge)", y, [*traces, *more])


def lift_off(summary: Summary) -> str:
    if (pressure := summary["lift_off_pressure_bar_gauge"]) is None:
        return "not found: the fitted force saturates below the preload"
    return f"{pressure:.2f} bar gauge"


def curve_page(summary: Summary, table: pd.DataFrame) -> Page:
    verdict = (
        "At {pressure_bar_gauge:g} bar gauge one seal has a friction of {friction_N:.3g} N, and "
        "the pair leaks {leak_l_min:.4g} l/min."
    ).format_map(table.iloc[-1])
    facts = {
        "Lift-off pressure": lift_off(summary),
        "Spring's preload": f"{summary['spring_preload_N']:.4g} N",
        "Model": f"variant {summary['variant']}, {summary['force_law']} force law, "
        + ("with slip" if summary["slip"] else "no slip"),
    }
    charts = [against_pressure(column, {"seal": table}) for column in TITLES]
    sections = [Section("Against pressure", [EVIDENCE], charts=charts)]
    return Page("seal curve", verdict, facts, sections, summary["warnings"])
