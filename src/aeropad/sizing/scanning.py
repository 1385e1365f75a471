"""`scan`: any keys of a study, varied together at one gap or load."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import pandas as pd

from aeropad.analyses.arguments import Quantity
from aeropad.errors import InputError, blaming
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study import reading
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study, load_study
from aeropad.results.report.page import Page
from aeropad.sizing.bench import Bench
from aeropad.sizing.cases import Case, Outcome
from aeropad.sizing.choices import Choices, check_distinct, entry_of, with_choices
from aeropad.sizing.design import DIAMETER, GAP, LOAD, SUPPLY, Design
from aeropad.sizing.outputs import figures_table
from aeropad.sizing.pages.scan import ScanView, scan_page

MOST_CASES = 10_000
# A map has a column for each of these already.
IN_MAP = {DIAMETER.key: "hole_diameter", SUPPLY.key: "supply_pressure", GAP.key: "gap"} | {
    LOAD.key: "load"
}


@dataclass(frozen=True, eq=False, repr=False)
class Scan(Result):
    PAGE = "scan.html"
    study: Study
    frame: pd.DataFrame
    """A row for each case, in SI units: the varied keys, the figures, `reason` and `cautions`."""
    _view: ScanView

    def _files(self) -> dict[str, Content]:
        keys = {}
        for axis in _own_columns(self._view.axes):
            values = self.frame[axis.name]
            keys[axis.unit.header(axis.name)] = (
                values.map(lambda value, a=axis: float(f"{value / a.unit.size:.12g}"))
                if axis.variable
                else values
            )
        figures = figures_table(self.frame, self._view.gases)
        notes = self.frame[["reason", "cautions"]]
        return {"scan.csv": pd.concat([pd.DataFrame(keys), figures, notes], axis=1)}

    def _layout(self) -> Page:
        return scan_page(self._view)


def scan(
    study: Study | Source,
    vary: Mapping[str, Any],
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
    gap: Quantity | None = None,
    load: Quantity | None = None,
    mass: Quantity | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> Scan:
    """Every combination of the values in `vary`, as in {"pad.width": ["40 mm", "50 mm"]}.

    A case that is impossible is a row with its reason.
    """
    study = load_study(study)
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("give a key to vary, as in --vary pad.width=40mm,50mm.")
    check_distinct(list(vary))
    design = Design.of(study, hole_diameter, supply_pressure, gap, load, mass, list(vary))
    axes = [_choices(design, name, entry) for name, entry in vary.items()]
    if (count := math.prod(len(axis.values) for axis in axes)) > MOST_CASES:
        raise InputError(f"{count:,} cases are past the limit of {MOST_CASES:,}. Vary less.")
    settings = list(product(*(axis.values for axis in axes)))
    designs = [_design_or_reason(design, axes, values) for values in settings]
    cases = [Case(own, dynamics="quick") for own in designs if isinstance(own, Design)]
    solved = iter(Bench.of(jobs, cache, scheduler, progress).answers(cases, "Cases"))
    outcomes = [next(solved) if isinstance(own, Design) else Outcome(reason=own) for own in designs]
    gases = [(own if isinstance(own, Design) else design).study.gas for own in designs]
    view = ScanView(design, axes, settings, outcomes, gases)
    return Scan(study, _frame(view), view).warned()


def _choices(design: Design, name: str, entry: Any) -> Choices:
    with blaming(f"--vary {name}"):
        entry = entry_of(entry) if isinstance(entry, str) else _in_words(design, name, entry)
        return Choices.of(design, name, entry)


def _in_words(design: Design, name: str, entry: Any) -> Any:
    """Python's plain numbers are in SI units."""
    entry, variable = reading.as_table(entry), design.variable(name)

    def written(value: Any) -> Any:
        is_si = variable and variable.dimension and isinstance(value, int | float)
        return variable.written(value) if variable and is_si else value

    if isinstance(entry, dict):
        return {key: value if key == "count" else written(value) for key, value in entry.items()}
    return [written(value) for value in (entry if isinstance(entry, list) else [entry])]


def _design_or_reason(design: Design, axes: list[Choices], values: Sequence[Any]) -> Design | str:
    chosen = [(axis.name, axis.variable, value) for axis, value in zip(axes, values, strict=True)]
    try:
        return with_choices(design, chosen)
    except InputError as error:
        return design.reason(error)


def _own_columns(axes: Sequence[Choices]) -> list[Choices]:
    return [axis for axis in axes if not (axis.variable and axis.variable.key in IN_MAP)]


def _frame(view: ScanView) -> pd.DataFrame:
    design, rows = view.design, []
    point = {"hole_diameter": design.diameter, "supply_pressure": design.supply}
    point |= {
        "gap": design.gap or math.nan,
        "load": math.nan if design.load is None else design.load,
    }
    for values, outcome in zip(view.settings, view.outcomes, strict=True):
        asked = {
            IN_MAP.get(axis.variable.key, axis.name) if axis.variable else axis.name: (
                value if axis.variable else axis.show(value)
            )
            for axis, value in zip(view.axes, values, strict=True)
        }
        notes = {"reason": outcome.reason, "cautions": " ".join(outcome.cautions)}
        figures = {} if outcome.reason else dict(outcome.figures)
        rows.append(asked | point | figures | asked | notes)
    frame = pd.DataFrame(rows)
    return frame[[*frame.columns.drop(["reason", "cautions"]), "reason", "cautions"]]
