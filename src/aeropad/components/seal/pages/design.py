"""The page of `seal design`."""

from collections.abc import Mapping

import pandas as pd

from aeropad.components.seal.pages.curve import EVIDENCE, Summary, against_pressure, lift_off
from aeropad.results.report.page import Page, Section, Table


def design_page(
    summary: Summary,
    materials: pd.DataFrame,
    curves: Mapping[str, pd.DataFrame],
    unit: str,
    column: str,
) -> Page:
    """`column` names the designed variable, and `unit` is its unit."""
    name = summary["variable"].replace("_", " ")
    verdict = (
        f"With the {name} at {summary[column]:.4g} {unit} the pair leaks "
        f"{summary['leak_l_min']:.3g} l/min at {summary['pressure_bar_gauge']:g} bar gauge."
    )
    if summary["leak_l_min"] < 0.999 * summary["target_leak_l_min"]:
        verdict += " That is below the target: the margin to lift-off sets this value."
    facts = {
        "Friction of one seal": f"{summary['friction_N']:.3g} N",
        "Lift-off": lift_off(summary),
    }
    headers = {
        "material": "Material",
        "material_modulus_MPa": "Its modulus\n(MPa)",
        "leak_as_given_l_min": "Leak as given\n(l/min)",
        column: f"{name.capitalize()}\n({unit})",
        "leak_l_min": "Leak\n(l/min)",
        "friction_N": "Friction\n(N)",
        "status": "Status",
    }
    rows = [
        [cell if isinstance(cell, str) else "" if pd.isna(cell) else f"{cell:.4g}" for cell in row]
        for row in materials[list(headers)].to_numpy()
    ]
    same = "Every material is given the study's laws, so the comparison shows only a trend."
    charts = [against_pressure(own, curves) for own in ("leak_l_min", "friction_N")]
    sections = [
        Section("Materials", [same], [Table(list(headers.values()), rows, (0, 6), 0)]),
        Section("Against pressure", [EVIDENCE], charts=charts),
    ]
    return Page("seal design", verdict, facts, sections, summary["warnings"])
