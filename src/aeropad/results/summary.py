"""summary.json: each model's errors, and the ranking that rests on the held-out ones."""

from typing import TYPE_CHECKING, Any

from aeropad.physics.points import describe_point
from aeropad.units import tidy

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
QUANTITIES = ("load", "flow", "stiffness")
Summary = dict[str, Any]


def summarise(
    validation: "pd.DataFrame", study: str, is_measured: bool, left_out: dict[str, str]
) -> Summary:
    models: dict[str, Any] = {}
    counts = {}
    for (name, points), rows in validation.groupby(["model", "points"], sort=False):
        errors = {quantity: _errors(rows, quantity) for quantity in (*QUANTITIES, "gap")}
        models.setdefault(name, {})[points], counts[points] = errors, len(rows)
    ranking = sorted(models, key=lambda name: worst_errors(models[name]["held_out"]))
    return {
        "format": FORMAT,
        "study": study,
        "reference": "data" if is_measured else "fem",
        "points": counts,
        "best_model": ranking[0],
        "models": {name: models[name] for name in ranking},
        "left_out": left_out,
    }


def percent(error: float | None) -> str:
    if error is None:
        return "n/a"
    return (
        f"{100 * error:.0f} %"
        if error >= 0.0995
        else f"{100 * error:#.2g} %"
        if error >= 1e-6
        else "< 0.0001 %"
    )


def describe_worst(errors: dict[str, Any]) -> str:
    """The worse of the load and flow errors of one set of points, with its place."""
    quantity = _worse_quantity(errors)
    worst = errors[quantity]
    return f"{percent(worst['max_error'])} in {quantity} (at {worst_point(worst)})"


def worst_point(errors: dict[str, Any]) -> str:
    if (point := errors["worst_point"]) is None:
        return "n/a"
    diameter, supply, gap = point.values()
    return describe_point((diameter or 0.0) * 1e-3, supply * 1e5, gap * 1e-6)


def error_rows(summary: Summary) -> list[list[str]]:
    """For each model: its name, held-out errors, grid errors and worst held-out point."""
    return [
        [
            name,
            *(
                percent(errors[points][q]["max_error"])
                for points in ("held_out", "grid")
                for q in QUANTITIES
            ),
            worst_point(errors["held_out"][_worse_quantity(errors["held_out"])]),
        ]
        for name, errors in summary["models"].items()
    ]


def left_out_lines(summary: Summary) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, reason in summary["left_out"].items():
        names.setdefault(reason, []).append(name)
    return [f"Left out: {', '.join(models)}, because {reason}." for reason, models in names.items()]


def _worse_quantity(errors: dict[str, Any]) -> str:
    return max(("load", "flow"), key=lambda name: errors[name]["max_error"] or 0.0)


def worst_errors(errors: dict[str, Any]) -> list[float]:
    """In load and in flow, the larger first."""
    return sorted((errors[name]["max_error"] or 0.0 for name in ("load", "flow")), reverse=True)


def _errors(rows: "pd.DataFrame", quantity: str) -> dict[str, Any]:
    errors = rows[f"{quantity}_error"].abs().dropna()
    if errors.empty:
        return dict.fromkeys(("max_error", "mean_error", "worst_point"))
    worst = rows.loc[errors.idxmax()]
    return {
        "max_error": float(errors.max()),
        "mean_error": float(errors.mean()),
        "worst_point": {
            "hole_diameter_mm": tidy(worst["hole_diameter"] * 1e3) or None,
            "supply_pressure_bar_abs": tidy(worst["supply_pressure"] / 1e5),
            "gap_um": tidy(worst["gap"] * 1e6),
        },
    }
