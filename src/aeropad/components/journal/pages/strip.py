"""The page of a bump strip."""

import numpy as np
import pandas as pd

from aeropad.components.journal.equations.foil import Corrugation
from aeropad.results.report.charts import BLUE, LOAD_AXIS, VERMILION, chart, dots, line
from aeropad.results.report.page import Page, Section, Table

BUMP_AXIS = "Bump (1 is at the weld)"
COLUMNS = {
    "bump": "Bump",
    "load_N": "Load (N)",
    "deflection_um": "Deflection (µm)",
    "stiffness_N_per_um": "Stiffness (N/µm)",
    "foot_travel_um": "Foot's travel (µm)",
    "foot_friction_N": "Its friction (N)",
}


def strip_page(table: pd.DataFrame, own: Corrugation, pitch: float) -> Page:
    area, stuck = pitch * own.bump.width, int((table["foot"] == "sticks").sum())
    load, deflection = table["load_N"].mean(), table["deflection_um"].mean() / 1e6
    sag = own.top.sag(pitch, np.array([0.5])).sum() * load / area
    facts = {
        "Spring across a bump": f"{own.bump.spring / 1e6:.5g} N/µm, with {own.bump.ends} ends",
        "Stiffness per area, without friction": f"{own.bump.free_stiffness(0.0) / area:.4g} N/m³",
        "Stiffness per area, as loaded": f"{load / deflection / area:.4g} N/m³"
        if deflection > 0
        else "rigid",
        "Mean pressure": f"{load / area / 1e3:.4g} kPa",
        "Top foil's sag under it": f"{sag * 1e6:.4g} µm",
    }
    rows = [[*map(_cell, row[list(COLUMNS)]), row["foot"]] for _, row in table.iterrows()]
    charts = [
        chart(
            title,
            BUMP_AXIS,
            axis,
            [
                line(title, table["bump"], table[name], colour),
                dots(title, table["bump"], table[name], colour),
            ],
            showlegend=False,
        )
        for title, name, axis, colour in (
            ("Deflection", "deflection_um", "Deflection (µm)", BLUE),
            ("Load", "load_N", LOAD_AXIS, VERMILION),
        )
    ]
    section = Section(
        "Along the strip", tables=[Table([*COLUMNS.values(), "Foot"], rows, (0, 6))], charts=charts
    )
    verdict = (
        f"Of {len(table)} feet, {len(table) - stuck} slide and {stuck} stick. The greatest "
        f"deflection is {table['deflection_um'].max():.4g} µm."
    )
    return Page("Bump strip", verdict, facts, [section], _cautions(table, own))


def _cell(value: float) -> str:
    return "" if np.isnan(value) else f"{round(value, 4) + 0.0:.5g}"


def _cautions(table: pd.DataFrame, own: Corrugation) -> list[str]:
    found, deflections = [], table["deflection_um"].to_numpy() / 1e6
    if (rising := int((deflections < 0).sum())) > 0:
        found.append(
            f"{rising} of the bumps are squeezed by their neighbours and rise, by up to "
            f"{-deflections.min() * 1e6:.3g} µm. A top foil would resist that, and is left out."
        )
    if own.bump.free_stiffness(deflections).min() < 0:
        found.append(
            "some bumps are past their greatest force, and would snap through under a load."
        )
    return found
