"""`valve design` and `valve static`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.components.valve.equations import design, statics
from aeropad.components.valve.equations.checks import hammer_of
from aeropad.components.valve.equations.design import METHODS, Design
from aeropad.components.valve.files import design_json, hammer_sentence, static_table
from aeropad.components.valve.pages.static import StaticView, design_page, static_page
from aeropad.components.valve.setup import Setup
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.results.report.page import Page


@dataclass(frozen=True, eq=False, repr=False)
class StaticResult(Result):
    """The chosen design, and the static curve that it gives."""

    PAGE = "static.html"
    _view: StaticView

    @property
    def diaphragm_stiffness(self) -> float:
        return float(self._design.pad.diaphragm.stiffness)

    @property
    def reference_pressure(self) -> float:
        return float(self._design.pad.diaphragm.reference_pressure)

    @property
    def band(self) -> tuple[float, float]:
        return self._design.band

    @property
    def hammers(self) -> bool:
        """On the true film, anywhere in the band, with the load as a mass."""
        return self._view.hammers[self._view.chosen].span is not None

    @property
    def curve(self) -> pd.DataFrame:
        """Load, gap, mass flow, stiffness and zone, in SI units."""
        table = self._view.curves[self._view.chosen]
        return pd.DataFrame(
            {
                "load": table["load_N"],
                "gap": table["gap_um"] / 1e6,
                "mass_flow": table["mass_flow_kg_s"],
                "stiffness": table["stiffness_N_per_um"] * 1e6,
                "zone": table["zone"],
            }
        )

    @property
    def _design(self) -> Design:
        return self._view.designs[self._view.chosen]

    def _files(self) -> dict[str, Content]:
        return {"static.csv": self._view.curves[self._view.chosen]}

    def _layout(self) -> Page:
        return static_page(self._view)


@dataclass(frozen=True, eq=False, repr=False)
class DesignResult(StaticResult):
    PAGE = "design.html"
    _content: dict[str, object]

    def _files(self) -> dict[str, Content]:
        return {"design.json": self._content}

    def _layout(self) -> Page:
        return design_page(self._view)


def compare_designs(
    study: Study | Source = "valve", *, optimise: bool = False, model: str | Path | None = None
) -> DesignResult:
    """The diaphragm by each method. Only the chosen one must succeed."""
    setup = Setup.of(study, optimise, model)
    designs: dict[str, Design] = {}
    left_out = []
    for method in METHODS:
        try:
            designs[method] = design.design(setup.circuit, setup.target, method)
        except InputError as error:
            if method == setup.section.design:
                raise
            left_out.append(f"the {method} design is left out, as {error}")
    if given := setup.given():
        designs["given"] = given
    view = _view(setup, setup.section.design, designs, left_out)
    points = design.design_loads(setup.circuit, setup.target.gap)
    content = design_json(
        view.chosen, designs, view.hammers, setup.target.gap, view.bare_band, points
    )
    content |= {"study": setup.study.name, "pad_law": setup.law, "cautions": view.cautions}
    return DesignResult(setup.study, view, content).warned()


def static(
    study: Study | Source = "valve", *, optimise: bool = False, model: str | Path | None = None
) -> StaticResult:
    """Gap, flow and stiffness against load."""
    setup = Setup.of(study, optimise, model)
    name, chosen = setup.chosen()
    return StaticResult(setup.study, _view(setup, name, {name: chosen}, [])).warned()


def round_loads(setup: Setup, most: int) -> Array:
    """Up to `most` loads over the pad's range, at a round step."""
    low, high = statics.load_range(setup.circuit, 2)
    decade = 10 ** np.floor(np.log10(high / most))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor * most >= high)
    return step * np.arange(np.ceil(low / step), high // step + 1)


def _view(setup: Setup, chosen: str, designs: dict[str, Design], cautions: list[str]) -> StaticView:
    circuit, loads = setup.circuit, round_loads(setup, 400)
    gaps = statics.bare_gaps(circuit, loads)
    bare = pd.DataFrame(
        {
            "load_N": loads,
            "gap_um": gaps * 1e6,
            "flow_l_min": circuit.demand(loads, gaps).mass_flow / circuit.gas.litres_per_minute,
            "stiffness_N_per_um": -np.gradient(loads, gaps) / 1e6,
        }
    )
    if designs[chosen].band_width:
        cautions = cautions + setup.cautions(designs[chosen].pad, designs[chosen].band)
    hammers = {name: hammer_of(own, setup.true_film) for name, own in designs.items()}
    if hammers[chosen].span:
        cautions = [*cautions, hammer_sentence(chosen, hammers[chosen])]
    return StaticView(
        gap=setup.target.gap,
        supply=circuit.supply_pressure,
        law=setup.law,
        chosen=chosen,
        designs=designs,
        hammers=hammers,
        curves={
            name: static_table(statics.static_curve(own.pad, loads), circuit.gas)
            for name, own in designs.items()
        },
        bare=bare,
        bare_band=statics.bare_band(circuit, setup.target.gap),
        cautions=cautions,
    )
