"""`valve design` and `valve static`."""

from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.components.valve.equations import design, statics
from aeropad.components.valve.equations.design import METHODS, Design
from aeropad.components.valve.files import design_json, static_table
from aeropad.components.valve.pages.static import StaticView, design_page, static_page
from aeropad.components.valve.setup import Setup
from aeropad.errors import InputError
from aeropad.files import write_csv, write_json
from aeropad.physics.arrays import Array
from aeropad.pipeline.pages import publish


def write_design(folder: Path, setup: Setup) -> tuple[StaticView, Path]:
    """All methods side by side. Only the chosen one must succeed."""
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
    content = design_json(view.chosen, designs, setup.target.gap, view.bare_band, points)
    write_json(folder / "design.json", content | {"study": setup.study.name, "pad_law": setup.law})
    return view, publish(folder / "design.html", setup.study, design_page, view)


def write_static(folder: Path, setup: Setup) -> tuple[StaticView, Path]:
    name, chosen = setup.chosen()
    view = _view(setup, name, {name: chosen}, [])
    write_csv(folder / "static.csv", view.curves[name])
    return view, publish(folder / "static.html", setup.study, static_page, view)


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
    return StaticView(
        gap=setup.target.gap,
        supply=circuit.supply_pressure,
        law=setup.law,
        chosen=chosen,
        designs=designs,
        curves={
            name: static_table(statics.static_curve(own.pad, loads), circuit.gas)
            for name, own in designs.items()
        },
        bare=bare,
        bare_band=statics.bare_band(circuit, setup.target.gap),
        cautions=cautions,
    )
