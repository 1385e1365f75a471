"""The page of `valve sensitivity`."""

from itertools import cycle

import pandas as pd

from aeropad.results.report.charts import PALETTE, Chart, axis, chart, line
from aeropad.results.report.page import Page, Section, Selector


def sensitivity_sentence(table: pd.DataFrame) -> str:
    best, refused = table.loc[table["regulation_band_N"].idxmax()], (table["status"] != "ok").sum()
    text = (
        f"Of {len(table)} cases, the widest band is {best['regulation_band_N']:.0f} N, at "
        f"{best['supply_pressure_bar_abs']:g} bar abs, a gap of {best['design_gap_um']:g} µm and a "
        f"nozzle-to-hole ratio of {best['nozzle_ratio']:g}."
    )
    hammering = int(table["hammers"].eq(True).sum())
    text += f" On the true film {hammering or 'none'} of the designs hammer"
    text += ", that one among them." if best["hammers"] else "."
    return text + f" No valve can meet {refused} of the cases; sensitivity.csv says why." * bool(
        refused
    )


def sensitivity_page(table: pd.DataFrame) -> Page:
    ratios, gaps = (sorted(set(table[name])) for name in ("nozzle_ratio", "design_gap_um"))
    table = table.assign(
        ratio=table["nozzle_ratio"].map(ratios.index), gap=table["design_gap_um"].map(gaps.index)
    )
    selectors = [
        Selector(
            "ratio",
            "Nozzle over hole diameter",
            [f"{ratio:g}" for ratio in ratios],
            len(ratios) // 2,
        ),
        Selector("gap", "Design gap", [f"{gap:g} µm" for gap in gaps], len(gaps) // 2),
    ]
    sections = [
        Section(
            title,
            [f"At the chosen {held}. A missing point is a case that no valve can meet."],
            charts=_charts(table, key, column, label),
            selectors=selectors if key == "ratio" else (),
        )
        for title, held, key, column, label in (
            ("Against the design gap", "nozzle", "ratio", "design_gap_um", "Design gap (µm)"),
            ("Against the nozzle", "gap", "gap", "nozzle_ratio", "Nozzle over hole diameter (–)"),
        )
    ]
    bands, stiffnesses = table["regulation_band_N"], table["diaphragm_stiffness_N_per_m"] / 1e6
    facts = {
        "Regulation band": f"{bands.min():.0f} to {bands.max():.0f} N",
        "Diaphragm stiffness": f"{stiffnesses.min():.3g} to {stiffnesses.max():.3g} N/µm",
    }
    return Page("valve sensitivity", sensitivity_sentence(table), facts, sections)


def _charts(table: pd.DataFrame, key: str, x: str, label: str) -> list[Chart]:
    def by_supply(title: str, column: str, scale: float, y: dict[str, object]) -> Chart:
        traces = [
            line(
                f"{supply:g} bar abs",
                rows[x],
                rows[column] * scale,
                colour,
                mode="lines+markers",
                meta={key: int(at)},
            )
            for (supply, own), colour in zip(
                table.groupby("supply_pressure_bar_abs"), cycle(PALETTE)
            )
            for at, rows in own.groupby(key)
        ]
        return chart(title, label, y, traces, showlegend=True)

    stiffness_axis = axis("Diaphragm stiffness (N/µm)", log=True)
    return [
        by_supply(
            "Regulation band", "regulation_band_N", 1.0, axis("Band (N)", rangemode="tozero")
        ),
        by_supply("Diaphragm stiffness", "diaphragm_stiffness_N_per_m", 1e-6, stiffness_axis),
    ]
