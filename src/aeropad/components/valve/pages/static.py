"""The pages of `valve design` and `valve static`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from aeropad.components.valve.equations.checks import Hammer
from aeropad.components.valve.equations.design import Design
from aeropad.components.valve.equations.statics import BAND_HALF_WIDTH
from aeropad.components.valve.files import DESIGN_HEADERS, design_rows, hammer_sentence
from aeropad.results.report.charts import (
    BLUE,
    FLOW_AXIS,
    GAP_AXIS,
    GREEN,
    GREY,
    LOAD_AXIS,
    ORANGE,
    PALETTE,
    STIFFNESS_AXIS,
    VERMILION,
    Chart,
    Trace,
    axis,
    band,
    chart,
    line,
)
from aeropad.results.report.page import Page, Section, Table

_ZONE_COLOURS = {"bypass": "#000000", "regulation": GREEN, "saturation": ORANGE}


@dataclass(frozen=True)
class StaticView:
    """The frames are in the columns of static.csv."""

    gap: float
    supply: float
    law: str
    chosen: str
    designs: Mapping[str, Design]
    hammers: Mapping[str, Hammer]
    curves: Mapping[str, pd.DataFrame]
    bare: pd.DataFrame
    bare_band: tuple[float, float]
    cautions: list[str]

    def sentence(self) -> str:
        design, bare = self.designs[self.chosen], self.bare_band[1] - self.bare_band[0]
        aim = f"the gap within {100 * BAND_HALF_WIDTH:g} % of {self.gap * 1e6:g} µm"
        held = f"holds {aim} from {design.band[0]:.0f} to {design.band[1]:.0f} N, "
        held += f"{design.band_width / bare:.1f} times the bare pad's band"
        text = f"At {self.supply / 1e5:g} bar abs the {self.chosen} design "
        text += f"{held}." if design.band_width else f"holds {aim} at no load."
        curve = self.curves[self.chosen]
        if len(loads := curve["load_N"][curve["overcompensated"]]):
            text += f" It overcompensates from {loads.min():.0f} to {loads.max():.0f} N: "
            text += "there the gap grows with the load."
        hammer = hammer_sentence(self.chosen, self.hammers[self.chosen])
        return f"{text} {hammer[0].upper()}{hammer[1:]}"

    def zones(self) -> dict[str, tuple[float, float]]:
        loads = self.curves[self.chosen].groupby("zone", sort=False)["load_N"]
        return {zone: (own.min(), own.max()) for zone, own in loads}


def design_page(view: StaticView) -> Page:
    text = (
        "The two-point rule draws the diaphragm's line through two ideal points. The widest design "
        "uses the whole tolerance on the gap and stays statically stable under a dead load. The "
        "monotonic one is the widest whose gap never grows with the load."
    )
    table = Table(
        DESIGN_HEADERS,
        design_rows(view.designs, view.hammers, view.bare_band),
        marked_row=list(view.designs).index(view.chosen),
    )
    traces = [*_lines(view, "gap_um", view.curves), _bare(view, "gap_um")]
    gap, tolerance = view.gap * 1e6, _tolerance(view)
    spans = [load for design in view.designs.values() for load in design.band if load]
    close_x = axis(LOAD_AXIS, range=[0.6 * min(spans), 1.12 * max(spans)])
    charts = [
        chart(
            "Gap against load",
            LOAD_AXIS,
            axis(GAP_AXIS, range=[0, 2.5 * gap]),
            traces,
            shapes=[tolerance],
        ),
        chart(
            "The regulation band",
            close_x,
            axis(GAP_AXIS, range=[0.9 * gap, 1.1 * gap]),
            traces,
            shapes=[tolerance],
        ),
    ]
    section = Section("The designs", [text, f"The pad follows {view.law}."], [table], charts)
    return Page(
        "valve design",
        view.sentence(),
        _facts(view),
        [section],
        view.cautions,
    )


def static_page(view: StaticView) -> Page:
    curve = view.curves[view.chosen]
    edges = [*(low for low, _ in view.zones().values()), curve["load_N"].max()]
    zones = [
        band(edges[at], edges[at + 1], zone, _ZONE_COLOURS[zone])
        for at, zone in enumerate(view.zones())
    ]
    rising = curve["overcompensated"]

    def against_load(title: str, column: str, y: Any, *shapes: Any) -> Chart:
        values = curve[column].abs()
        traces = [
            line(
                "with the valve",
                curve["load_N"],
                values.mask(rising & (column == "stiffness_N_per_um")),
                BLUE,
            )
        ]
        if rising.any():
            traces.append(
                line("overcompensated", curve["load_N"], values.where(rising), VERMILION, width=3.5)
            )
        traces += [_bare(view, column)] if column in view.bare else []
        return chart(title, LOAD_AXIS, y, traces, shapes=[*zones, *shapes], showlegend=True)

    charts = [
        against_load(
            "Gap", "gap_um", axis(GAP_AXIS, range=[0, 2.5e6 * view.gap]), _tolerance(view)
        ),
        against_load("Flow", "flow_l_min", FLOW_AXIS),
        against_load("Size of the stiffness", "stiffness_N_per_um", axis(STIFFNESS_AXIS, log=True)),
        against_load("Nozzle opening", "opening_um", "Opening (µm)"),
    ]
    text = (
        "In the bypass zone the nozzle is shut and only leaks. In regulation it is choked, "
        "and in saturation no longer choked. Where the valve overcompensates, the stiffness is "
        f"negative. The pad follows {view.law}."
    )
    section = Section("The static curve", [text], charts=charts)
    return Page(
        "valve static curve",
        view.sentence(),
        _facts(view),
        [section],
        view.cautions,
    )


def _facts(view: StaticView) -> dict[str, str]:
    design = view.designs[view.chosen]
    diaphragm = design.pad.diaphragm
    return {
        "Diaphragm stiffness": f"{diaphragm.stiffness / 1e6:.4g} N/µm",
        "Reference pressure": f"{diaphragm.reference_pressure / 1e5:.4g} bar abs",
        "Rest opening": f"{diaphragm.rest_opening * 1e6:.3g} µm",
        "Regulation band": f"{design.band_width:.0f} N",
        "Bare pad's band": f"{view.bare_band[1] - view.bare_band[0]:.0f} N",
    }


def _lines(view: StaticView, column: str, curves: Mapping[str, pd.DataFrame]) -> list[Trace]:
    return [
        line(name, curve["load_N"], curve[column], colour, width=3 if name == view.chosen else 1.5)
        for (name, curve), colour in zip(curves.items(), PALETTE, strict=False)
    ]


def _bare(view: StaticView, column: str) -> Trace:
    return line("bare pad", view.bare["load_N"], view.bare[column], GREY, "dash", 1.5)


def _tolerance(view: StaticView) -> dict[str, Any]:
    low, high = (view.gap * 1e6 * (1 + side * BAND_HALF_WIDTH) for side in (-1, 1))
    return band(low, high, "", BLUE, across="y")
