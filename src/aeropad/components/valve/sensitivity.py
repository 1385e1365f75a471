"""`valve sensitivity`: a design for each supply, gap and nozzle, as a cached parallel sweep."""

from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.components.valve.equations import design, statics
from aeropad.components.valve.equations.checks import hammer_of
from aeropad.components.valve.equations.circuit import Circuit
from aeropad.components.valve.equations.design import Method, Target
from aeropad.components.valve.equations.true_film import TrueFilm
from aeropad.components.valve.feedback import true_film
from aeropad.components.valve.files import SENSITIVITY_COLUMNS, design_values, hammer_values
from aeropad.components.valve.pages.sensitivity import sensitivity_page
from aeropad.components.valve.setup import Setup
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.points import check_gaps, check_supplies
from aeropad.pipeline.cache import Cache, key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.stages.folder import file_hash
from aeropad.pipeline.study.base import Source, at_key
from aeropad.pipeline.study.fields import length_axis, number_axis, pressure_axis
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.results.report.page import Page
from aeropad.units import tidy

MOST_CASES = 5000
Case = tuple[Circuit, Target, Method, TrueFilm]


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity(Result):
    PAGE = "sensitivity.html"
    table: pd.DataFrame
    """In the columns of sensitivity.csv, whose names give their units."""

    def _files(self) -> dict[str, Content]:
        return {"sensitivity.csv": self.table}

    def _layout(self) -> Page:
        return sensitivity_page(self.table)


def sensitivity(
    study: Study | Source = "valve",
    *,
    optimise: bool = False,
    model: str | Path | None = None,
    jobs: int | None = None,
    cache: bool = True,
    progress: bool = False,
) -> Sensitivity:
    """A design for each supply, design gap and nozzle size."""
    setup, runner = Setup.of(study, optimise, model, cache), Runner(jobs, shows_progress=progress)
    circuit = setup.circuit
    supplies, gaps, ratios = (axis.tolist() for axis in _axes(setup))
    grid, reach = list(product(supplies, gaps, ratios)), ((gaps[0], gaps[-1]), supplies[-1])
    truth = true_film(setup.study, setup.section, circuit.film.diameter, *reach, cache)
    circuit = replace(circuit, true_film=circuit.true_film and truth)
    cases: list[Case] = [
        (
            replace(circuit, supply_pressure=supply, nozzle_diameter=ratio * circuit.film.diameter),
            replace(setup.target, gap=gap),
            setup.section.design,
            truth,
        )
        for supply, gap, ratio in grid
    ]
    # A spline has no repr that shows its values, so what it was made from stands for it.
    law = setup.law, setup.model_path and file_hash(setup.model_path)
    film = setup.study.digest("sweep"), setup.section.model_dump(exclude={"sensitivity"})
    keys = [key_of(fingerprint(), law, film, reach, point) for point in grid]
    results = Cache(cache).get_or_compute(
        keys,
        lambda missing: runner.as_finished(
            _design_case, (cases[at] for at in missing), len(missing), "Designs"
        ),
    )
    rows = [
        {
            "supply_pressure_bar_abs": tidy(supply / 1e5),
            "design_gap_um": tidy(gap * 1e6),
            "nozzle_ratio": ratio,
        }
        | result
        for (supply, gap, ratio), result in zip(grid, results, strict=True)
    ]
    table = pd.DataFrame(rows, columns=SENSITIVITY_COLUMNS)
    if (table["status"] != "ok").all():
        raise InputError(
            f"none of the {len(table)} cases has a design. The first: {table['status'][0]}"
        )
    return Sensitivity(setup.study, table).warned()


def _axes(setup: Setup) -> tuple[Array, Array, Array]:
    """An axis that the study leaves out spreads around the design's own value."""
    circuit, label, entries = setup.circuit, setup.study.label, setup.section.sensitivity
    spread = np.array([0.8, 1.0, 1.2])
    supplies, gaps = circuit.supply_pressure * spread, setup.target.gap * spread
    ratios = np.round(circuit.nozzle_diameter / circuit.film.diameter * spread, 6)
    with at_key(label, "valve.sensitivity.supply_pressure"):
        if entries.supply_pressure is not None:
            supplies = pressure_axis(entries.supply_pressure, circuit.gas.ambient_pressure)
        check_supplies(supplies, circuit.gas)
    with at_key(label, "valve.sensitivity.design_gap"):
        gaps = gaps if entries.design_gap is None else length_axis(entries.design_gap)
        check_gaps(gaps)
    with at_key(label, "valve.sensitivity.nozzle_ratio"):
        ratios = ratios if entries.nozzle_ratio is None else number_axis(entries.nozzle_ratio)
    if (count := len(supplies) * len(gaps) * len(ratios)) > MOST_CASES:
        raise InputError(
            f"{label}: valve.sensitivity: {count:,} cases are past the limit of "
            f"{MOST_CASES:,}. Use larger steps."
        )
    return supplies, gaps, ratios


def _design_case(case: Case) -> dict[str, object]:
    circuit, target, method, truth = case
    low, high = statics.bare_band(circuit, target.gap)
    try:
        own = design.design(circuit, target, method)
        found = design_values(own) | hammer_values(hammer_of(own, truth)) | {"status": "ok"}
    except InputError as error:
        found = {"status": str(error)}
    return found | {"bare_band_N": high - low}
