"""The page of `seal identify`."""

from collections.abc import Mapping

import pandas as pd

from aeropad.components.seal.pages.curve import Summary, against_pressure, lift_off
from aeropad.results.report.charts import BLACK, dots
from aeropad.results.report.page import Page, Section, Table

METHOD = (
    "The force law is fitted to the friction, and then the gap law to the logarithm of the leak. "
    "A leave-one-out error is the largest at a pressure that the fit has not seen. The standard "
    "errors take the study's preload and friction coefficient as exact."
)


def _errors(errors: Mapping[str, float]) -> str:
    forms = {"friction_N": "{:.2g} N in friction", "leak_percent": "{:.1f} % in leak"}
    return ", ".join(forms[name].format(error) for name, error in errors.items())


def _facts(figures: Summary) -> dict[str, str]:
    facts = {}
    for key, own in figures["parameters"].items():
        error = "" if own["standard_error"] is None else f" ± {own['standard_error']:.2g}"
        facts[key] = f"{own['value']:.5g}{error} {own['unit']}".strip()
    return facts | {
        "Largest error": _errors(figures["max_error"]),
        "Leave-one-out error": _errors(figures["max_leave_one_out_error"]),
        "Lift-off pressure": lift_off(figures),
    }


def identify_page(
    summary: Summary, residuals: pd.DataFrame, curves: Mapping[str, pd.DataFrame]
) -> Page:
    laws, chosen = summary["laws"], summary["force_law"]
    verdict = f"calibrated.toml holds the fit with the {chosen} force law."
    misses = {law: own["max_leave_one_out_error"].get("friction_N", 0) for law, own in laws.items()}
    if misses[best := min(misses, key=misses.__getitem__)] < 0.8 * misses[chosen]:
        verdict += f" The {best} one predicts left-out friction better."
    each = pd.DataFrame({law: _facts(laws[law]) for law in reversed(laws)}).fillna("")
    table = Table(["", *each.columns], each.reset_index().to_numpy().tolist())
    charts = [
        against_pressure(
            str(column),
            curves,
            [dots("measured", rows["pressure_bar_gauge"], rows["measured"], BLACK)],
        )
        for column, rows in residuals[residuals["force_law"] == chosen].groupby("quantity")
    ]
    sections = [Section("The force laws beside the data", [METHOD], [table], charts)]
    return Page("seal identify", verdict, _facts(summary), sections, summary["warnings"])
