"""The ratios P0/P2, their laws and the laws' coefficients."""

from aeropad.results.report.charts import (
    BLACK,
    BLUE,
    GAP_AXIS,
    GREEN,
    SUPPLY_AXIS,
    VERMILION,
    Chart,
    Trace,
    chart,
    dots,
    line,
    numbers,
)
from aeropad.results.report.curve_charts import model_style, unmeasured_gaps
from aeropad.results.report.view import RunView

COEFFICIENTS = (
    ("gaussian", "a", "–"),
    ("gaussian", "b", "µm"),
    ("gaussian", "c", "µm"),
    ("exponential", "a", "–"),
    ("exponential", "b", "–"),
)


def ratio_chart(view: RunView, source: str) -> Chart:
    traces: list[Trace] = [
        dots(
            view.reference_name,
            rows["gap"] * 1e6,
            rows[f"{source}_ratio"],
            BLACK,
            meta=meta,
            zorder=1,
        )
        for meta, rows in view.by_curve(view.reference.dropna(subset=f"{source}_ratio"))
    ]
    for meta, rows in view.by_curve(view.laws):
        gaps = rows["gap"] * 1e6
        traces += [
            line(f"{kind} law", gaps, rows[f"{kind} {source}"], *model_style(kind), meta=meta)
            for kind in ("gaussian", "exponential")
        ]
        if "empirical" in rows:
            traces.append(
                line(
                    "empirical 1 − 0.02<sup>5 µm / h</sup>",
                    gaps,
                    rows["empirical"],
                    GREEN,
                    "dash",
                    meta=meta,
                )
            )
    ratio = "(P<sub>0</sub> − p<sub>a</sub>) / (P<sub>2</sub> − p<sub>a</sub>)"
    ratio = ratio if view.ratio == "gauge" else "P<sub>0</sub> / P<sub>2</sub>"
    return chart(
        f"Ratio from {source}", GAP_AXIS, f"{ratio} (–)", traces, shapes=unmeasured_gaps(view)
    )


def coefficient_chart(view: RunView, kind: str, name: str, unit: str) -> Chart:
    traces = []
    for meta, rows in view.by_diameter(view.coefficients[view.coefficients["law"] == kind]):
        for source, colour, symbol in (("load", BLUE, "circle"), ("flow", VERMILION, "diamond")):
            own = rows[rows["source"] == source]
            is_sound = own["status"] == "ok"
            errors = {
                "array": numbers(own[f"{name}_error"].where(is_sound)),
                "thickness": 1,
                "width": 3,
            }
            trace = dots(
                f"from {source}",
                own["supply_pressure"] / 1e5,
                own[name],
                colour,
                meta=meta,
                error_y=errors,
            )
            trace["marker"]["symbol"] = [symbol if sound else "x-thin" for sound in is_sound]
            traces.append(
                trace | {"mode": "lines+markers", "line": {"width": 1}, "text": list(own["status"])}
            )
    return chart(
        f"{kind.capitalize()} law: {name}", SUPPLY_AXIS, f"{name} ({unit})", traces, height=300
    )
