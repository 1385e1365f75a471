"""`journal run`: the map, the lumped model, its errors and the onset of whirl."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.components.journal.equations.bearing import RPM
from aeropad.components.journal.equations.lumped import Grid, Lumped, steady_values
from aeropad.components.journal.files import record_of
from aeropad.components.journal.mapping import Mapper, cautions_of
from aeropad.components.journal.model import JournalModel
from aeropad.components.journal.pages.run import Onset, RunView, run_page
from aeropad.components.journal.study import JournalStudy, load_study
from aeropad.components.journal.tasks import Row, SolvedRow
from aeropad.components.journal.validation import QUANTITIES, errors_of, held_out_rows
from aeropad.errors import InputError
from aeropad.physics.gas import GRAVITY
from aeropad.pipeline.cache import Cache
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.workers.parallel import Runner
from aeropad.results.report.page import Page

SUMMARY_FORMAT = 1
GOOD_ERROR = 0.005


@dataclass(frozen=True, eq=False, repr=False)
class JournalRun(Result):
    PAGE = "journal.html"
    model: JournalModel
    _view: RunView

    @property
    def map(self) -> pd.DataFrame:
        """The content of journal.csv, whose columns name their units."""
        return self._view.table

    @property
    def validation(self) -> pd.DataFrame:
        """The model's relative errors at each held-out point."""
        return self._view.errors

    @property
    def onsets(self) -> list[Onset]:
        """For each load, the speed in rad/s at which the rotor starts to whirl."""
        return self._view.onsets

    @property
    def summary(self) -> dict[str, Any]:
        view = self._view
        return {
            "format": SUMMARY_FORMAT,
            "study": self.study.name,
            "held_out_max_error": view.worst_errors,
            "whirl_onset": [
                {
                    "load_N": own.load,
                    "mass_kg": own.mass,
                    "speed_rpm": own.speed and own.speed / RPM,
                }
                for own in view.onsets
            ],
            "load_capacity": [
                {
                    "speed_rpm": speed / RPM,
                    "load_N": own.load,
                    "least_film_um": own.least_film * 1e6,
                }
                for speed, own in view.capacities.items()
            ],
            "cautions": self.cautions,
        }

    def _files(self) -> dict[str, Content]:
        return {
            "journal.csv": self.map,
            "journal_model.json": self.model.as_json(),
            "journal_validation.csv": self.validation,
            "journal_summary.json": self.summary,
        }

    def _layout(self) -> Page:
        return run_page(self._view)


def run(
    study: JournalStudy | Source = "journal-spindle",
    *,
    mass: Quantity | None = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    progress: bool = False,
) -> JournalRun:
    """`mass` is the rotor's share on this bearing: by default the study's, or else load over g."""
    study = load_study(study)
    study.check_sweep()
    if len(study.speeds) * len(study.loads) == 1:
        raise InputError(f"{study.label}: sweep: is one point. Add more, or use `journal solve`.")
    rotor = arguments.optional("mass", mass, units.MASS) or study.document.journal.rotor_mass
    mapper = Mapper(study, Cache(cache), Runner.checked(jobs, scheduler, progress))
    grid = Grid.of(study.journal, study.speeds, study.loads)
    held_out = held_out_rows(mapper, grid)
    solved = mapper.solve([*_map_rows(mapper, grid), *held_out])
    rows = solved[: len(study.speeds)]

    steady = np.array([[steady_values(point) for point in row.points] for row in rows])
    lumped = Lumped(grid, steady, np.array([row.responses for row in rows]))
    errors = errors_of(lumped, held_out, solved[len(rows) :])
    worst = {name: float(errors[f"{name}_error"].max()) for name in QUANTITIES}
    journal, cautions = study.journal, cautions_of(rows) + _error_cautions(study, worst)
    view = RunView(
        journal=journal,
        lumped=lumped,
        table=pd.DataFrame(record_of(journal, point) for row in rows for point in row.points),
        errors=errors,
        worst_errors=worst,
        onsets=_onsets(lumped, rows, rotor),
        capacities={row.points[0].speed: row.capacity for row in rows if row.capacity},
        picture=next(row.picture for row in rows if row.picture),
        cautions=cautions,
    )
    litres = journal.gas.litres_per_minute
    model = JournalModel(study.name, study.describe(), cautions, journal.clearance, litres, lumped)
    return JournalRun(study, model, view).warned()


def _map_rows(mapper: Mapper, grid: Grid) -> list[Row]:
    study = mapper.study
    last, middle_load = len(study.speeds) - 1, float(study.loads[len(study.loads) // 2])
    return [
        mapper.row(
            speed,
            study.loads,
            grid.frequencies(speed),
            is_checked=at in (0, last),
            pictured_load=middle_load if at == (last + 1) // 2 else None,
            least_film=study.document.journal.least_film,
        )
        for at, speed in enumerate(study.speeds)
    ]


def _onsets(lumped: Lumped, rows: list[SolvedRow], rotor: float | None) -> list[Onset]:
    onsets = []
    for at, load in enumerate(lumped.grid.loads.values.tolist()):
        if mass := rotor or load / GRAVITY:
            limits = np.array([row.points[at].whirl.mass for row in rows])
            onsets.append(Onset(load, mass, lumped.whirl_onset(load, mass, limits)))
    return onsets


def _error_cautions(study: JournalStudy, worst: dict[str, float]) -> list[str]:
    name = max(worst, key=lambda own: worst[own])
    if worst[name] <= GOOD_ERROR:
        return []
    cure = "more speeds and loads" + ", or a finer mesh.quality" * bool(study.journal.foil)
    return [
        f"the lumped model is off by up to {100 * worst[name]:.2g} % in {name.replace('_', ' ')} "
        f"between the map's points. Give the sweep {cure}."
    ]
